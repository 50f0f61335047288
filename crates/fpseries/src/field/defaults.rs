//! The default modulus of each field. Stored numbers depend on it, so it must never change.

use crate::domain::{Algebra, Element};
use crate::modular::{Ring, factorize, primitive_root};
use crate::poly::Cofactors;
use crate::{Poly, PolyModulus, Result};

/// The search for a Conway polynomial tries a few times `p^(k − φ(k) − 1)` candidates, and is made if that is at most
/// this.
const CONWAY_WORK_MAX: u128 = 1 << 15;

/// The terms of the Conway polynomial, if that is the default.
pub(super) fn conway_if_quick(p: u64, k: usize) -> Result<Option<Vec<u64>>> {
    let power = |exponent: usize| u128::from(p).checked_pow(exponent as u32).unwrap_or(u128::MAX);
    let totient =
        factorize(k as u128).iter().fold(k, |rest, &(r, _)| rest / r as usize * (r as usize - 1));
    if k == 1 {
        return Ok(Some(vec![p - primitive_root(p)?, 1]));
    }
    if power(k) > 1 << 64 || power(k - totient - 1) > CONWAY_WORK_MAX {
        return Ok(None);
    }
    Ok(Some(conway(Ring::of(p.into()), k)?.iter().map(|&term| term.into()).collect()))
}

/// The primitive `x^k − c₁·x^(k−1) + c₂·x^(k−2) − …` with the least `(c₁, c₂, …)` whose root `α` is compatible: for each
/// `d` that divides `k`, `α^((p^k − 1)/(p^d − 1))` is a root of the Conway polynomial of degree `d`. For `d = 1` that makes
/// the last `c` the least primitive root. See Heath and Loehr, "New algorithms for generating Conway polynomials over
/// finite fields" (2004).
fn conway(ring: Ring<u32>, k: usize) -> Result<Poly<Ring<u32>>> {
    let (p, x, cofactors) = (ring.size(), Poly::x(ring), Cofactors::new(ring, k)?);
    let units = |degree: usize| p.pow(degree as u32) - 1;
    let mut subfields = Vec::new();
    for d in factorize(k as u128).iter().map(|&(r, _)| k / r as usize).filter(|&d| d > 1) {
        subfields.push((conway(ring, d)?, units(k) / units(d)));
    }
    let mut digits = vec![0; k];
    digits[0] = primitive_root(p as u64)? as u32;
    loop {
        let signed = |(i, &c): (usize, &u32)| if (k - i) % 2 == 1 { ring.neg(c) } else { c };
        let f = x.with(digits.iter().enumerate().map(signed).chain([1]).collect());
        let (quotient, mut is_compatible) = (PolyModulus::new(&f)?, true);
        for (smaller, exponent) in &subfields {
            is_compatible = is_compatible
                && quotient.compose(smaller, &quotient.pow(&x, *exponent)?)?.is_zero();
        }
        if is_compatible && f.is_irreducible()? && cofactors.suit_roots(&f)? {
            return Ok(f);
        }
        count_up(&mut digits[1..], ring.minus_one());
    }
}

/// Steps to the next list of digits up to `largest`, the lowest first. It is false if they wrap around to zeros.
fn count_up(digits: &mut [u32], largest: u32) -> bool {
    digits.iter_mut().any(|digit| {
        *digit = if *digit == largest { 0 } else { *digit + 1 };
        *digit > 0
    })
}

/// The irreducible `x^k + g` for which the largest term of `g` is least, and then `g(p)`. About one in `k` is
/// irreducible, so `g` is short.
pub(super) fn sparse<T: Element>(ring: T::Ring, k: usize) -> Result<Poly<T::Ring>> {
    let (mut digits, mut largest) = (vec![0; k], 1);
    loop {
        largest += u32::from(!count_up(&mut digits, largest));
        if digits[0] > 0 && digits.contains(&largest) {
            let terms = digits.iter().chain(&[1]).map(|&digit| ring.reduce(digit.into()));
            let f = Poly::from_reduced(ring, terms.collect());
            if f.is_irreducible()? {
                return Ok(f);
            }
        }
    }
}
