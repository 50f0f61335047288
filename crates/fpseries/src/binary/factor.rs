//! Factoring. A square costs next to nothing, so `x^(2^i)` is reached one `i` at a time.

use super::{Bits, Divisor};
use crate::modular::factorize;
use crate::modular::random::Rng;
use crate::support::tuning::BIT_DEGREES_PER_GCD;

impl Bits {
    /// Coprime square-free factors, by increasing multiplicity. This is not zero.
    ///
    /// The gcd with the derivative is the largest square factor, so `f = odd · root²` with `odd`
    /// square-free. Its factors are then sought among those of the root.
    pub(crate) fn squarefree_parts(self) -> Vec<(Self, usize)> {
        if self.len() == 1 {
            return Vec::new();
        }
        let square = self.derivative().gcd(self.clone());
        if square.len() == 1 {
            return vec![(self, 1)];
        }
        let (mut odd, mut parts) = (self.quo(&square), Vec::new());
        for (part, multiplicity) in square.square_root().squarefree_parts() {
            let common = odd.clone().gcd(part.clone());
            if common.len() == 1 {
                parts.push((part, 2 * multiplicity));
                continue;
            }
            odd = odd.quo(&common);
            parts.push((part.quo(&common), 2 * multiplicity));
            parts.push((common, 2 * multiplicity + 1));
        }
        parts.insert(0, (odd, 1));
        parts.retain(|(part, _)| part.len() > 1);
        parts
    }

    /// Ben-Or's search for a small factor, and past that Rabin's test: `f` divides `x^(2^n) − x`,
    /// and is coprime to `x^(2^(n/r)) − x` for each prime factor `r` of its degree `n`.
    pub(crate) fn is_irreducible(&self) -> bool {
        let n = self.len().saturating_sub(1);
        if n <= 1 {
            return n == 1;
        }
        let parity = self.words.iter().fold(0, |sum, word| sum ^ word).count_ones();
        if self.words[0] & 1 == 0 || parity.is_multiple_of(2) {
            return false;
        }
        let (ring, x) = (Divisor::new(self.clone()), Self::monomial(1));
        let searched = if n < 64 { n / 2 } else { n / 4 };
        let divisors = if n < 64 { Vec::new() } else { factorize(n as u128) };
        let (mut power, mut product) = (x.clone(), Self::monomial(0));
        for i in 1..=if n < 64 { searched } else { n } {
            power = ring.mul(&power, &power);
            let is_divisor = divisors.iter().any(|&(r, _)| i * r as usize == n);
            if i <= searched || is_divisor {
                product = ring.mul(&product, &power.clone().plus(&x));
                let is_due = i >= searched || (i >= 4 && i.is_power_of_two());
                if is_due && self.clone().gcd(product.clone()).len() > 1 {
                    return false;
                }
            }
        }
        n < 64 || power == x
    }

    /// For each degree, the product of the factors of a square-free polynomial that have it.
    ///
    /// Before each batch, `power` is `x^(2^covered)`, and no factor of degree up to `covered` is left.
    pub(crate) fn split_by_degree(self) -> Vec<(Self, usize)> {
        let (mut ring, x, mut parts) = (Divisor::new(self), Self::monomial(1), Vec::new());
        let (mut power, mut covered) = (x.clone(), 0);
        while 2 * (covered + 1) < ring.poly.len() {
            let count = BIT_DEGREES_PER_GCD.get().min(covered + 4);
            let (mut product, mut differences) = (Self::monomial(0), Vec::new());
            for _ in 0..count.min((ring.poly.len() - 1) / 2 - covered) {
                power = ring.mul(&power, &power);
                let difference = power.clone().plus(&x);
                product = ring.mul(&product, &difference);
                differences.push(difference);
            }
            let (first, mut found) = (covered + 1, ring.poly.clone().gcd(product));
            covered += differences.len();
            if found.len() > 1 {
                ring = Divisor::new(ring.poly.quo(&found));
                power = ring.reduce(power);
            }
            for (difference, degree) in differences.into_iter().zip(first..) {
                if found.len() <= 2 * degree {
                    break;
                }
                let part = difference.gcd(found.clone());
                if part.len() > 1 {
                    found = found.quo(&part);
                    parts.push((part, degree));
                }
            }
            parts.extend(found.alone());
        }
        parts.extend(ring.poly.alone());
        parts
    }

    /// An irreducible with its degree, or nothing for a constant.
    fn alone(self) -> Option<(Self, usize)> {
        let degree = self.len() - 1;
        (degree > 0).then_some((self, degree))
    }

    /// Splits a product of distinct irreducibles of one degree, after Cantor and Zassenhaus. Modulo
    /// each, the trace `Σ a^(2^i)` of a random `a` is 0 or 1.
    pub(crate) fn split_equal_degree(self, degree: usize, rng: &mut Rng, out: &mut Vec<Self>) {
        if self.len() <= degree + 1 {
            return out.push(self);
        }
        let ring = Divisor::new(self);
        loop {
            let random =
                ring.reduce(Self::new(ring.poly.words.iter().map(|_| rng.word()).collect()));
            let trace =
                (1..degree).fold(random.clone(), |sum, _| ring.mul(&sum, &sum).plus(&random));
            let part = ring.poly.clone().gcd(trace);
            if (2..ring.poly.len()).contains(&part.len()) {
                ring.poly.quo(&part).split_equal_degree(degree, rng, out);
                return part.split_equal_degree(degree, rng, out);
            }
        }
    }
}
