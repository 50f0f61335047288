//! Roots of residues modulo a long prime.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;

use super::limbs::Limbs;
use super::ring::BigRing;
use crate::modular::{MAX_ROOTS, TOO_MANY_ROOTS, factorize, gcd};
use crate::{Error, Result};

/// The inverse of an integer that is coprime to the modulus.
fn inverse_mod(value: u64, modulus: &UBig) -> UBig {
    if modulus.is_one() {
        return UBig::ZERO;
    }
    let ring = ConstDivisor::new(modulus.clone());
    ring.reduce(value).inv().expect("they are coprime").residue()
}

fn product(factors: &[u64]) -> UBig {
    factors.iter().fold(UBig::ONE, |product, &factor| product * factor)
}

impl BigRing {
    fn times(self, a: &Limbs, b: &Limbs) -> Limbs {
        self.product_plus(a, b, &Limbs::ZERO)
    }

    fn raised(self, base: &Limbs, exponent: impl Into<Limbs>) -> Limbs {
        self.power(base, exponent.into().as_limbs())
    }

    fn powers(self, start: Limbs, ratio: Limbs) -> impl Iterator<Item = Limbs> {
        std::iter::successors(Some(start), move |power| Some(self.times(power, &ratio)))
    }

    /// The smallest residue whose `degree`-th power is `value`.
    pub(super) fn smallest_root(self, value: &Limbs, degree: u64) -> Result<Limbs> {
        if degree == 1 || *value <= Limbs::ONE {
            return Ok(value.clone());
        }
        // A root among the integers is the smallest, since the powers below it are not reduced.
        let integer = UBig::from(value);
        if degree < integer.bit_len() as u64 {
            let root = integer.nth_root(degree as usize);
            if root.pow(degree as usize) == integer {
                return Ok(root.into());
            }
        }
        if !self.is_probable_prime() {
            return Err(Error::Unsupported("a root modulo a composite number past 2^64"));
        }
        let order = &self.0.value - 1u8;
        let count = gcd(degree.into(), (&order % degree).into()) as u64;
        if self.raised(value, &order / count) != 1 {
            return Err(Error::no_root(degree));
        }
        if count > MAX_ROOTS {
            return Err(TOO_MANY_ROOTS);
        }
        // Powering is invertible on the part of the group whose order is coprime to the degree.
        // What that leaves wrong lies in the smooth part, where logarithms are easy.
        let (primes, mut coprime, mut steps) = (factorize(count.into()), order.clone(), Vec::new());
        for &(q, _) in &primes {
            while &coprime % q == 0 {
                coprime /= q;
                steps.push(q);
            }
        }
        let guess = self.raised(value, inverse_mod(degree, &coprime));
        if count == 1 {
            return Ok(guess);
        }
        let generates = |g: &Limbs| primes.iter().all(|&(q, _)| self.raised(g, &order / q) != 1);
        let base = (2u64..).map(Limbs::from).find(generates).expect("the units are cyclic");
        let (generator, rest) = (self.raised(&base, coprime), product(&steps) / count);
        let error = self.times(value, &self.inverse(&self.raised(&guess, degree))?);
        let exponent =
            self.logarithm(&error, &generator, &steps) / count * inverse_mod(degree / count, &rest);
        let root = self.times(&guess, &self.raised(&generator, exponent % &rest));
        let roots = self.powers(root, self.raised(&generator, rest)).take(count as usize);
        roots.min().ok_or(Error::no_root(degree))
    }

    /// The logarithm to a generator whose order is the product of these small primes: modulo the first half of them,
    /// and then the rest (Pohlig and Hellman).
    fn logarithm(self, value: &Limbs, generator: &Limbs, primes: &[u64]) -> UBig {
        if let [prime] = *primes {
            let powers = self.powers(Limbs::ONE, generator.clone()).take(prime as usize);
            return powers.take_while(|power| power != value).count().into();
        }
        let (first, second) = primes.split_at(primes.len() / 2);
        let (low_order, high_order) = (product(first), product(second));
        let low = self.logarithm(
            &self.raised(value, &high_order),
            &self.raised(generator, &high_order),
            first,
        );
        let rest = self.times(value, &self.raised(generator, &low_order * high_order - &low));
        low + self.logarithm(&rest, &self.raised(generator, &low_order), second) * low_order
    }
}
