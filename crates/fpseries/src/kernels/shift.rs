//! The Taylor shift by Horner's rule, which fills in Pascal's triangle.

use super::slices::add_scaled;
use super::sums::Scaler;
use crate::modular::{Ring, Word};
use crate::support::tuning::VECTOR_SLICE_MIN;

/// Horner's rule in `x^stride + c`, where `step(term, next)` is `term + c·next`.
#[inline(always)]
pub(crate) fn pascal_steps<T>(f: &mut [T], stride: usize, step: impl Fn(&T, &T) -> T) {
    let end = f.len().saturating_sub(stride);
    let mut first = end.next_multiple_of(stride);
    while first > 0 {
        first -= stride;
        (first..end).for_each(|j| f[j] = step(&f[j], &f[j + stride]));
    }
}

/// Shifts by `c` a polynomial in `x^stride`, whose coefficients are the blocks of `stride` terms.
pub(crate) fn pascal<W: Word>(ring: Ring<W>, f: &mut [W], stride: usize, c: W) {
    if stride >= VECTOR_SLICE_MIN.get().max(2) {
        let end = f.len().saturating_sub(stride);
        for first in (0..end).step_by(stride).rev() {
            for at in (first..end).step_by(stride) {
                let (block, next) = f[at..].split_at_mut(stride);
                add_scaled(ring, block, &next[..stride.min(end - at)], c);
            }
        }
    } else if c == W::ONE {
        pascal_steps(f, stride, |&term, &next| ring.add(term, next));
    } else if c == ring.minus_one() {
        pascal_steps(f, stride, |&term, &next| ring.sub(term, next));
    } else if W::BITS == 32 {
        pascal_steps(f, stride, |&term, &next| ring.mul_add(c, next, term));
    } else {
        let scaler = Scaler::new(ring, c);
        pascal_steps(f, stride, |&term, &next| ring.add(term, scaler.mul(next)));
    }
}
