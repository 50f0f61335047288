//! The choice of a way to find roots.

use super::graeffe::Graeffe;
use super::splitting::Splitter;
use crate::modular::random::Rng;
use crate::modular::slices::{add, evaluate, resized};
use crate::modular::{Ring, Word};
use crate::support::tuning::TRIED_ROOTS_MAX;
use crate::{Poly, Result};

/// The roots of a polynomial that is not zero, in any order. Some may come twice.
pub(super) fn find<W: Word>(ring: Ring<W>, terms: &[W]) -> Result<Vec<W>> {
    let (order, mut roots) = (ring.minus_one().wide(), Vec::new());
    roots.extend((terms[0] == W::ZERO).then_some(W::ZERO));
    // The other roots have x^(p−1) = 1. Short sums gain from being taken over several periods.
    let mut folded = resized(terms, terms.len().min(order.try_into().unwrap_or(usize::MAX)));
    if folded.len() < terms.len() {
        let span = folded.len() * (terms.len().isqrt() / folded.len() + 1);
        let mut sums = resized(terms, span);
        terms.chunks(span).skip(1).for_each(|chunk| add(ring, &mut sums, chunk));
        folded.fill(W::ZERO);
        sums.chunks(order as usize).for_each(|chunk| add(ring, &mut folded, chunk));
    }
    let f = Poly::from_reduced(ring, folded);
    if order.saturating_mul(f.terms.len() as u64) <= TRIED_ROOTS_MAX.get() as u64 {
        let units = (1..=order).map(W::from_low);
        roots.extend(units.filter(|&x| evaluate(ring, &f.terms, x) == W::ZERO));
        return Ok(roots);
    }
    let mut units = of_monic(f.monic()?)?;
    units.retain(|&root| root != W::ZERO);
    roots.append(&mut units);
    Ok(roots)
}

/// Graeffe's method misses the roots that are repeated or that collide, and is tried again on those.
fn of_monic<W: Word>(mut f: Poly<Ring<W>>) -> Result<Vec<W>> {
    let (ring, rng, mut roots) = (f.modulus, &mut Rng(0), Vec::new());
    while let Some(graeffe) = Graeffe::new(ring, f.terms.len() - 1) {
        let (mut found, missed) = graeffe.roots(&f, rng)?;
        if missed > 0 {
            f = f.quo(&Poly::from_roots(ring, &found)?)?;
        }
        // Few collide, so that otherwise roots are repeated, or most lie outside the field.
        let is_stuck = found.len() < missed || 16 * missed < f.terms.len();
        roots.append(&mut found);
        if missed == 0 {
            return Ok(roots);
        }
        if is_stuck {
            let image = super::frobenius::image_of_x(&f.quotient()?)?;
            f = f.gcd(&f.less_x(&image))?;
        }
    }
    let mut splitter = Splitter::new(ring, roots);
    splitter.split(f)?;
    Ok(splitter.roots)
}
