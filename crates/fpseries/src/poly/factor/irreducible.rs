//! The test of irreducibility.
//!
//! `x^(p^i) − x` is the product of the irreducibles whose degree divides `i`. A random polynomial has
//! no factor of degree up to `i` with a chance near `0.56/i`, so those come first (Ben-Or, 1981).

use super::frobenius::{Frobenius, image_of_x};
use super::roots::folded;
use crate::domain::{Algebra, Domain, Element, Quadratic};
use crate::modular::factorize;
use crate::poly::modulus::Quotient;
use crate::support::term::Term;
use crate::support::tuning::{SOUGHT_DEGREES, TRIED_ROOTS_MAX};
use crate::{Poly, Result};

impl<M: Domain> Poly<M> {
    /// Whether this is irreducible, over a field.
    pub(super) fn has_no_factor(&self) -> Result<bool> {
        let (ring, n) = (self.modulus.algebra(), self.terms.len() - 1);
        if n <= 1 || self.terms[0] == M::Element::ZERO {
            return Ok(n == 1);
        }
        if self.modulus.algebra().suits_bits() {
            return Ok(self.packed().is_irreducible());
        }
        // No factor has a degree up to `cleared`.
        let mut cleared = 0;
        if ring.size().saturating_mul(n as u128) <= TRIED_ROOTS_MAX.get() as u128 {
            let is_root = |x| ring.evaluate(&self.terms, &ring.numbered(x)) == M::Element::ZERO;
            if (1..ring.size() as u64).any(is_root) {
                return Ok(false);
            }
            cleared = 1;
        }
        // While p^i is short of the degree, it is this polynomial that is reduced, by additions.
        while let Some(size) =
            ring.size().checked_pow(cleared as u32 + 1).filter(|&q| q <= n as u128 / 2)
        {
            let period = size as usize - 1;
            let binomial = self.less_term(&[M::Element::ONE], M::Element::ONE, period);
            if binomial.shares_a_factor(&self.with(folded(ring, &self.terms, period)))? {
                return Ok(false);
            }
            cleared += 1;
        }
        if cleared >= n / 2 {
            return Ok(true);
        }
        let quotient = self.monic()?.quotient()?;
        let mut images = vec![vec![M::Element::ZERO, M::Element::ONE], image_of_x(&quotient)?];
        if cleared == 0 && self.shares_a_factor(&self.less_x(&images[1]))? {
            return Ok(false);
        }
        // Rabin's test costs about as much as the search up to `sought`.
        let sought = SOUGHT_DEGREES.get() * n.ilog2() as usize;
        let last = if n / 2 <= 2 * sought { n / 2 } else { sought };
        if last == 1 {
            return Ok(true);
        }
        let mut frobenius = Frobenius::new(&quotient, &images[1], last.min(3))?;
        let mut product = vec![M::Element::ONE];
        for i in 2..=last {
            if i == 5 {
                frobenius = Frobenius::new(&quotient, &images[1], (last - 4).min(16))?;
            }
            images.push(frobenius.apply(&quotient, &images[i - 1])?);
            product = quotient.mul(&product, &self.less_x(&images[i]).terms)?;
            let is_due = i > cleared && (i.is_power_of_two() || i == last);
            if is_due && self.shares_a_factor(&self.with(product.clone()))? {
                return Ok(false);
            }
        }
        if last == n / 2 {
            return Ok(true);
        }
        // Rabin (1980): every factor's degree divides n, and none divides n/r for a prime r.
        let image = |i| iterate(&quotient, &frobenius, &images, i);
        let primes = factorize(n as u128);
        let mut half = None;
        let whole = if n.is_multiple_of(2) {
            let half = half.insert(image(n / 2)?);
            quotient.compose(half, half)?
        } else {
            image(n)?
        };
        if whole != images[0] {
            return Ok(false);
        }
        for i in primes.iter().map(|&(r, _)| n / r as usize).filter(|&i| i > last) {
            if self.shares_a_factor(&self.less_x(&half.take().map_or_else(|| image(i), Ok)?))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn shares_a_factor(&self, other: &Self) -> Result<bool> {
        Ok(self.gcd(other)?.terms.len() > 1)
    }
}

/// The remainder of `x^(p^i)`, given the first few. Composing one with itself doubles `i`.
fn iterate<T: Element>(
    quotient: &Quotient<T>,
    frobenius: &Frobenius<T>,
    images: &[Vec<T>],
    i: usize,
) -> Result<Vec<T>> {
    if let Some(known) = images.get(i) {
        return Ok(known.clone());
    }
    let half = iterate(quotient, frobenius, images, i / 2)?;
    let even = quotient.compose(&half, &half)?;
    if i.is_multiple_of(2) { Ok(even) } else { frobenius.apply(quotient, &even) }
}
