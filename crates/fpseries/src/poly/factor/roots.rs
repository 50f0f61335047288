//! The choice of a way to find roots.

use super::frobenius::image_of_x;
use super::graeffe::Graeffe;
use super::splitting::Splitter;
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::modular::random::Rng;
use crate::modular::{Ring, Word};
use crate::support::tuned;
use crate::support::tuning::{TRIED_FIELD_MAX, TRIED_ROOTS_MAX};
use crate::{Poly, Result};

/// The roots of a polynomial that is not zero, in any order. Some may come twice.
#[inline(never)]
pub(super) fn find<T: Element>(ring: T::Ring, terms: &[T]) -> Result<Vec<T>> {
    let (order, mut roots) = (usize::try_from(ring.size() - 1).unwrap_or(usize::MAX), Vec::new());
    roots.extend((terms[0] == T::ZERO).then_some(T::ZERO));
    // The other roots have x^(p−1) = 1.
    let f = Poly::from_reduced(ring, folded(ring, terms, order));
    let is_small_field = !T::IS_WORD && order <= TRIED_FIELD_MAX.get();
    if f.is_zero() || is_small_field || order.saturating_mul(f.terms.len()) <= TRIED_ROOTS_MAX.get()
    {
        let units = (1..=order).map(|x| ring.numbered(x as u64));
        roots.extend(units.filter(|x| ring.evaluate(&f.terms, x) == T::ZERO));
        return Ok(roots);
    }
    let mut f = if f.terms.last() == Some(&T::ONE) { f } else { f.monic()? };
    #[cfg(feature = "fields")]
    if ring.characteristic() == 2 {
        roots.append(&mut by_traces(&f)?);
        return Ok(roots);
    }
    let mut splitter = Splitter::new(ring);
    if tuned::graeffe_roots() && T::IS_WORD {
        let mut words = Poly::new(T::word_ring(ring), T::words(&f.terms).to_vec());
        splitter.roots = T::from_words(take_by_graeffe(&mut words)?);
        f.terms = T::from_words(words.terms);
    }
    splitter.split(f)?;
    let mut units: Vec<T> = splitter.roots;
    units.retain(|root| *root != T::ZERO);
    roots.append(&mut units);
    Ok(roots)
}

/// The roots other than zero of a monic polynomial, in characteristic 2.
#[cfg(feature = "fields")]
fn by_traces<T: Element>(f: &Poly<T::Ring>) -> Result<Vec<T>> {
    let mut factors = Vec::new();
    let linear =
        if f.terms.len() > 2 { f.gcd(&f.less_x(&image_of_x(&f.quotient()?)?))? } else { f.clone() };
    linear.split_equal_degree(1, &[], &mut Rng(0), &mut factors)?;
    let roots =
        factors.iter().filter(|factor| factor.terms.len() == 2).map(|factor| factor.coefficient(0));
    Ok(roots.filter(|root| *root != T::ZERO).collect())
}

/// The remainder by `x^period − 1`.
pub(super) fn folded<T: Element>(ring: T::Ring, terms: &[T], period: usize) -> Vec<T> {
    let mut sums = terms.to_vec();
    while sums.len() > period {
        let kept = sums.len().div_ceil(2).next_multiple_of(period);
        let (low, high) = sums.split_at_mut(kept);
        ring.add_to(low, high);
        sums.truncate(kept);
    }
    sums
}

/// Takes some roots out of a monic polynomial. Graeffe's method misses those that are repeated or that collide,
/// and is tried again on them.
fn take_by_graeffe<W: Word>(f: &mut Poly<Ring<W>>) -> Result<Vec<W>> {
    let (ring, rng, mut roots) = (f.modulus, &mut Rng(0), Vec::new());
    while let Some(graeffe) = Graeffe::new(ring, f.terms.len() - 1) {
        let (mut found, missed) = graeffe.roots(f, rng)?;
        *f = if missed > 0 { f.quo(&Poly::from_roots(ring, &found)?)? } else { Poly::one(ring) };
        // Few collide, so that otherwise roots are repeated, or most lie outside the field.
        if missed > 0 && (found.len() < missed || 8 * missed < f.terms.len()) {
            *f = f.gcd(&f.less_x(&image_of_x(&f.quotient()?)?))?;
        }
        roots.append(&mut found);
    }
    Ok(roots)
}
