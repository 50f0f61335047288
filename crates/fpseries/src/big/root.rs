//! Roots in a field whose order may be long.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;

use super::limbs::{Limbs, integer_of};
use super::ring::BigRing;
use crate::domain::Algebra;
use crate::modular::random::Rng;
use crate::modular::{MAX_ROOTS, TOO_MANY_ROOTS, factorize, gcd};
use crate::support::term::Term;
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

fn powers<T: Term>(field: impl Algebra<T>, start: T, ratio: T) -> impl Iterator<Item = T> {
    std::iter::successors(Some(start), move |power| Some(field.mul(power, &ratio)))
}

impl BigRing {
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
        smallest_root(self, value, degree)
    }
}

/// The smallest element whose `degree`-th power is `value`, which is not zero.
pub(crate) fn smallest_root<T: Term>(field: impl Algebra<T>, value: &T, degree: u64) -> Result<T> {
    let raised = |base: &T, exponent: UBig| field.pow_magnitude(base, &exponent.into());
    let order = integer_of(field.units_over(0).limbs());
    let count = gcd(degree.into(), (&order % degree).into()) as u64;
    if count == 1 {
        return Ok(raised(value, inverse_mod(degree, &order)));
    }
    if raised(value, &order / count) != T::ONE {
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
    let (guess, rng) = (raised(value, inverse_mod(degree, &coprime)), &mut Rng(0));
    let generates = |g: &T| primes.iter().all(|&(q, _)| raised(g, &order / q) > T::ONE);
    let base = std::iter::repeat_with(|| field.random(rng)).find(generates);
    let generator = raised(&base.expect("the units are cyclic"), coprime);
    let (error, rest) =
        (field.mul(value, &field.inv(&field.pow(&guess, degree))?), product(&steps) / count);
    let exponent =
        logarithm(field, &error, &generator, &steps) / count * inverse_mod(degree / count, &rest);
    let root = field.mul(&guess, &raised(&generator, exponent % &rest));
    powers(field, root, raised(&generator, rest))
        .take(count as usize)
        .min()
        .ok_or(Error::no_root(degree))
}

/// The logarithm to a generator whose order is the product of these small primes: modulo the first half of them,
/// and then the rest (Pohlig and Hellman).
fn logarithm<T: Term>(field: impl Algebra<T>, value: &T, generator: &T, primes: &[u64]) -> UBig {
    if let [prime] = *primes {
        let powers = powers(field, T::ONE, generator.clone()).take(prime as usize);
        return powers.take_while(|power| power != value).count().into();
    }
    let raised = |base: &T, exponent: &UBig| field.pow_magnitude(base, &exponent.into());
    let (first, second) = primes.split_at(primes.len() / 2);
    let (low_order, high_order) = (product(first), product(second));
    let low = logarithm(field, &raised(value, &high_order), &raised(generator, &high_order), first);
    let rest = field.mul(value, &raised(generator, &(&low_order * high_order - &low)));
    low + logarithm(field, &rest, &raised(generator, &low_order), second) * low_order
}
