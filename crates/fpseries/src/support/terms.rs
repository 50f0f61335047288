//! Moving the terms of a slice about, which takes no arithmetic.

use super::limits::check_room;
use super::memory::zeros;
use super::parts::part;
use super::term::Term;
use crate::{Error, Result};

/// Copies terms to the start of a slice that is at least as long.
#[inline]
pub(crate) fn copy<T: Term>(out: &mut [T], terms: &[T]) {
    out[..terms.len()].clone_from_slice(terms);
}

/// Exactly `len` terms: cut short, or padded with zeros.
#[inline]
pub(crate) fn resized<T: Term>(terms: &[T], len: usize) -> Vec<T> {
    let mut out = Vec::with_capacity(len);
    out.extend_from_slice(part(terms, 0, len));
    out.resize(len, T::ZERO);
    out
}

#[inline]
pub(crate) fn reversed<T: Term>(terms: &[T]) -> Vec<T> {
    terms.iter().rev().cloned().collect()
}

/// Without the zeros at the high end.
#[inline]
pub(crate) fn trimmed<T: Term>(terms: &[T]) -> &[T] {
    &terms[..terms.iter().rposition(|term| *term != T::ZERO).map_or(0, |last| last + 1)]
}

#[inline]
pub(crate) fn trim<T: Term>(terms: &mut Vec<T>) {
    terms.truncate(trimmed(terms).len());
}

/// The index of the first non-zero term.
#[inline]
pub(crate) fn valuation<T: Term>(terms: &[T]) -> Option<usize> {
    terms.iter().position(|term| *term != T::ZERO)
}

/// The product by `x^power`. For a negative power, the terms shifted out must be zero.
pub(crate) fn mul_x_pow<T: Term>(terms: &[T], power: isize) -> Result<Vec<T>> {
    let shift = power.unsigned_abs();
    if power >= 0 {
        check_room(terms.len().saturating_add(shift), size_of::<T>())?;
        return Ok([&zeros(shift), terms].concat());
    }
    let (lower, rest) = terms.split_at(shift.min(terms.len()));
    if valuation(lower).is_some() { Err(Error::Pole) } else { Ok(rest.to_vec()) }
}

/// The first `len` terms of `f(x^step)`.
pub(crate) fn inflated<T: Term>(terms: &[T], step: usize, len: usize) -> Vec<T> {
    let mut out = zeros::<T>(len);
    out.iter_mut().step_by(step).zip(terms).for_each(|(out, term)| out.clone_from(term));
    out
}

/// Every `step`-th term, from the first.
pub(crate) fn deflated<T: Term>(terms: &[T], step: usize) -> Vec<T> {
    (0..terms.len().div_ceil(step)).map(|k| terms[k * step].clone()).collect::<Vec<_>>()
}

/// The terms of even and of odd degree, of an even number.
pub(crate) fn by_parity<T: Term>(terms: &[T]) -> [Vec<T>; 2] {
    debug_assert!(terms.len().is_multiple_of(2));
    let pairs = terms.as_chunks::<2>().0;
    [
        pairs.iter().map(|[even, _]| even.clone()).collect(),
        pairs.iter().map(|[_, odd]| odd.clone()).collect(),
    ]
}

/// Undoes [`by_parity`].
pub(crate) fn interleaved<T: Term>(even: &[T], odd: &[T]) -> Vec<T> {
    debug_assert_eq!(even.len(), odd.len());
    even.iter()
        .zip(odd)
        .map(|(even, odd)| [even.clone(), odd.clone()])
        .collect::<Vec<_>>()
        .into_flattened()
}

/// Swaps the two indices of a matrix with rows of `width` terms.
pub(crate) fn transposed<T: Term>(matrix: &[T], width: usize) -> Vec<T> {
    let (height, mut out) = (matrix.len() / width, zeros::<T>(matrix.len()));
    // A band of rows at a time, so that each line of the cache is used while it is there.
    const BAND: usize = 8;
    let (bands, rest) = matrix.split_at(height / BAND * BAND * width);
    for (band, top) in bands.chunks(BAND * width).zip((0..).step_by(BAND)) {
        for j in 0..width {
            let column = &mut out[j * height + top..][..BAND];
            column.iter_mut().enumerate().for_each(|(i, out)| out.clone_from(&band[i * width + j]));
        }
    }
    for (row, i) in rest.chunks(width).zip(height / BAND * BAND..) {
        out[i..].iter_mut().step_by(height).zip(row).for_each(|(out, term)| out.clone_from(term));
    }
    out
}
