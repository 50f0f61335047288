//! The choice of a way to find roots.

use super::frobenius::image_of_x;
use super::graeffe::Graeffe;
use super::splitting::Splitter;
use crate::kernels::horner::evaluate;
use crate::kernels::slices::add;
use crate::modular::random::Rng;
use crate::modular::{Ring, Word};
use crate::support::tuning::TRIED_ROOTS_MAX;
use crate::{Poly, Result};

/// The roots of a polynomial that is not zero, in any order. Some may come twice.
#[inline(never)]
pub(super) fn find<W: Word>(ring: Ring<W>, terms: &[W]) -> Result<Vec<W>> {
    let (order, mut roots) = (ring.minus_one().wide(), Vec::new());
    roots.extend((terms[0] == W::ZERO).then_some(W::ZERO));
    // The other roots have x^(p−1) = 1.
    let f = Poly::from_reduced(ring, folded(ring, terms, order.try_into().unwrap_or(usize::MAX)));
    if f.is_zero() || order.saturating_mul(f.terms.len() as u64) <= TRIED_ROOTS_MAX.get() as u64 {
        let units = (1..=order).map(W::from_low);
        roots.extend(units.filter(|&x| evaluate(ring, &f.terms, x) == W::ZERO));
        return Ok(roots);
    }
    let mut units = of_monic(if f.terms.last() == Some(&W::ONE) { f } else { f.monic()? })?;
    units.retain(|&root| root != W::ZERO);
    roots.append(&mut units);
    Ok(roots)
}

/// The remainder by `x^period − 1`.
pub(super) fn folded<W: Word>(ring: Ring<W>, terms: &[W], period: usize) -> Vec<W> {
    let mut sums = terms.to_vec();
    while sums.len() > period {
        let kept = sums.len().div_ceil(2).next_multiple_of(period);
        let (low, high) = sums.split_at_mut(kept);
        add(ring, low, high);
        sums.truncate(kept);
    }
    sums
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
        let is_stuck = found.len() < missed || 8 * missed < f.terms.len();
        roots.append(&mut found);
        if missed == 0 {
            return Ok(roots);
        }
        if is_stuck {
            let image = image_of_x(&f.quotient()?)?;
            f = f.gcd(&f.less_x(&image))?;
        }
    }
    let mut splitter = Splitter::new(ring, roots);
    splitter.split(f)?;
    Ok(splitter.roots)
}
