//! Linear-time operations on slices of residues, vectorised where the modulus allows.

use std::borrow::Cow;

use crate::limits::check_room;
use crate::lists::list;
use crate::memory::zeros;
use crate::modular::{Ring, Word};
use crate::simd::{Factor, LANES, Lanes, Multiplier, Reducer, dispatch, map, update, vectorized};
use crate::{Error, Result};

/// Shorter slices do not repay setting up the vector constants.
const VECTOR_MIN: usize = 16;

/// The modulus and the words, if the vector kernels suit them.
#[inline(always)]
fn small<W: Word>(ring: Ring<W>, words: &mut [W]) -> Option<(u32, &mut [u32])> {
    ring.small().filter(|_| words.len() >= VECTOR_MIN).zip(W::narrow_mut(words))
}

/// Words from a user, copied only if one of them is not a residue.
pub(crate) fn reduced<W: Word>(ring: Ring<W>, words: &[W]) -> Cow<'_, [W]> {
    if vectorized(
        #[inline(always)]
        || words.iter().fold(W::ZERO, |max, &word| max.max(word)),
    ) <= ring.minus_one()
    {
        Cow::Borrowed(words)
    } else {
        Cow::Owned(list(words.iter().map(|word| ring.reduce(word.wide()))))
    }
}

/// As [`reduced`], for words that the library may keep.
pub(crate) fn into_reduced<W: Word>(ring: Ring<W>, words: Vec<W>) -> Vec<W> {
    match reduced(ring, &words) {
        Cow::Borrowed(_) => words,
        Cow::Owned(reduced) => reduced,
    }
}

/// The terms from `start` on, at most `len` of them.
#[inline]
pub(crate) fn part<W>(terms: &[W], start: usize, len: usize) -> &[W] {
    let rest = terms.get(start..).unwrap_or_default();
    &rest[..len.min(rest.len())]
}

/// Copies as far as both go.
#[inline]
pub(crate) fn copy<W: Word>(out: &mut [W], terms: &[W]) {
    let len = out.len().min(terms.len());
    out[..len].copy_from_slice(&terms[..len]);
}

/// Exactly `len` terms: cut short, or padded with zeros.
pub(crate) fn resized<W: Word>(terms: &[W], len: usize) -> Vec<W> {
    let mut out = Vec::with_capacity(len);
    out.extend_from_slice(part(terms, 0, len));
    out.resize(len, W::ZERO);
    out
}

pub(crate) fn reversed<W: Word>(terms: &[W]) -> Vec<W> {
    terms.iter().rev().copied().collect()
}

/// Without the zeros at the high end.
pub(crate) fn trimmed<W: Word>(terms: &[W]) -> &[W] {
    &terms[..terms.iter().rposition(|&term| term != W::ZERO).map_or(0, |last| last + 1)]
}

pub(crate) fn trim<W: Word>(terms: &mut Vec<W>) {
    terms.truncate(trimmed(terms).len());
}

/// The index of the first non-zero term.
pub(crate) fn valuation<W: Word>(terms: &[W]) -> Option<usize> {
    terms.iter().position(|&term| term != W::ZERO)
}

/// `a += b`, as far as both go.
pub(crate) fn add<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W]) {
    vectorized(
        #[inline(always)]
        move || a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.add(*a, b)),
    );
}

/// `a −= b`, as far as both go.
pub(crate) fn sub<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W]) {
    vectorized(
        #[inline(always)]
        move || a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.sub(*a, b)),
    );
}

pub(crate) fn negate<W: Word>(ring: Ring<W>, a: &mut [W]) {
    vectorized(
        #[inline(always)]
        move || a.iter_mut().for_each(|a| *a = ring.neg(*a)),
    );
}

/// `a *= factor`.
pub(crate) fn scale<W: Word>(ring: Ring<W>, a: &mut [W], factor: W) {
    match small(ring, a) {
        _ if factor == W::ONE => {}
        Some((p, a)) => scale_words(p, a, factor.wide() as u32),
        None => a.iter_mut().for_each(|a| *a = ring.mul(*a, factor)),
    }
}

/// Multiplies words by `factor` modulo `p < 2^30`. They must be below `4p` if the factor is one.
pub(crate) fn scale_words(p: u32, words: &mut [u32], factor: u32) {
    #[inline(always)]
    fn kernel<L: Lanes>(p: u32, words: &mut [u32], factor: u32) {
        let r = Reducer::<L>::new(p);
        if factor == 1 {
            map(
                words,
                #[inline(always)]
                |x| r.reduce(x),
            );
        } else {
            let factor = Factor::new(factor, p).splat();
            map(
                words,
                #[inline(always)]
                |x| r.mul_reduced(x, factor),
            );
        }
    }
    dispatch!(kernel(p, words, factor));
}

/// `a += factor · b`, as far as both go.
pub(crate) fn add_scaled<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W], factor: W) {
    #[inline(always)]
    fn kernel<L: Lanes>(p: u32, a: &mut [u32], b: &[u32], factor: u32) {
        let (r, factor) = (Reducer::<L>::new(p), Factor::new(factor, p).splat());
        update(
            a,
            b,
            b,
            #[inline(always)]
            |a: L, b, _| r.reduce(a.add(r.mul(b, factor))),
        );
    }
    let len = a.len().min(b.len());
    match (small(ring, &mut a[..len]), W::narrow(b)) {
        (Some((p, a)), Some(b)) => dispatch!(kernel(p, a, b, factor.wide() as u32)),
        _ => a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.add(*a, ring.mul(b, factor))),
    }
}

/// `a[i] *= b[i]`, where `b` is at least as long.
pub(crate) fn mul_each<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W]) {
    #[inline(always)]
    fn kernel<L: Lanes>(p: u32, a: &mut [u32], b: &[u32]) {
        let m = Multiplier::<L>::new(p);
        update(
            a,
            b,
            b,
            #[inline(always)]
            |a, b, _| m.reducer.reduce(m.mul(a, b)),
        );
    }
    match (small(ring, a), W::narrow(b)) {
        (Some((p, a)), Some(b)) => dispatch!(kernel(p, a, b)),
        _ => a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.mul(*a, b)),
    }
}

/// `a[i] *= first + i`.
pub(crate) fn mul_by_index<W: Word>(ring: Ring<W>, a: &mut [W], first: usize) {
    #[inline(always)]
    fn kernel<L: Lanes>(p: u32, a: &mut [u32], first: usize) {
        let m = Multiplier::<L>::new(p);
        let row = std::array::from_fn(|i| (first + i) as u32 % p);
        let (index, step) = (std::cell::Cell::new(L::load(&row)), L::splat(row.len() as u32 % p));
        map(
            a,
            #[inline(always)]
            |a| {
                let index = index.replace(index.get().add(step).fold(m.reducer.p));
                m.reducer.reduce(m.mul(a, index))
            },
        );
    }
    match small(ring, a) {
        Some((p, a)) => dispatch!(kernel(p, a, first)),
        // An index fits in a word, and that is enough for one factor of a product.
        None => {
            a.iter_mut().zip(first as u64..).for_each(|(a, i)| *a = ring.mul(*a, W::from_low(i)))
        }
    }
}

/// `1, ratio, ratio², …`, for `len` terms.
pub(crate) fn geometric<W: Word>(ring: Ring<W>, ratio: W, len: usize) -> Vec<W> {
    let mut powers = Vec::with_capacity(len);
    powers.resize(len.min(1), W::ONE);
    while let Some(&last) = powers.last().filter(|_| powers.len() < len) {
        let known = powers.len();
        powers.extend_from_within(..known.min(len - known));
        scale(ring, &mut powers[known..], ring.mul(last, ratio));
    }
    powers
}

/// The value of a polynomial at `x`.
pub(crate) fn evaluate<W: Word>(ring: Ring<W>, terms: &[W], x: W) -> W {
    terms.iter().rev().fold(W::ZERO, |value, &term| ring.add(ring.mul(value, x), term))
}

pub(crate) fn derivative<W: Word>(ring: Ring<W>, terms: &[W]) -> Vec<W> {
    let mut out = terms.get(1..).unwrap_or_default().to_vec();
    mul_by_index(ring, &mut out, 1);
    out
}

/// The product by `x^power`. For a negative power, the terms shifted out must be zero.
pub(crate) fn mul_x_pow<W: Word>(terms: &[W], power: isize) -> Result<Vec<W>> {
    let shift = power.unsigned_abs();
    if power >= 0 {
        check_room(terms.len().saturating_add(shift), size_of::<W>())?;
        return Ok([&zeros(shift), terms].concat());
    }
    let (lower, rest) = terms.split_at(shift.min(terms.len()));
    if valuation(lower).is_some() { Err(Error::Pole) } else { Ok(rest.to_vec()) }
}

/// The first `len` terms of `f(x^step)`.
pub(crate) fn inflated<W: Word>(terms: &[W], step: usize, len: usize) -> Vec<W> {
    let mut out = zeros(len);
    out.iter_mut().step_by(step).zip(terms).for_each(|(out, &term)| *out = term);
    out
}

/// Every `step`-th term, from the first.
pub(crate) fn deflated<W: Word>(terms: &[W], step: usize) -> Vec<W> {
    list((0..terms.len().div_ceil(step)).map(|k| terms[k * step]))
}

/// The terms of even and of odd degree, of an even number.
pub(crate) fn by_parity<W: Word>(terms: &[W]) -> [Vec<W>; 2] {
    let pairs = terms.as_chunks::<2>().0;
    [pairs.iter().map(|&[even, _]| even).collect(), pairs.iter().map(|&[_, odd]| odd).collect()]
}

/// Undoes [`by_parity`].
pub(crate) fn interleaved<W: Word>(even: &[W], odd: &[W]) -> Vec<W> {
    even.iter().zip(odd).map(|(&even, &odd)| [even, odd]).collect::<Vec<_>>().into_flattened()
}

/// Swaps the two indices of a matrix with rows of `width` terms.
pub(crate) fn transposed<W: Word>(matrix: &[W], width: usize) -> Vec<W> {
    let (height, mut out) = (matrix.len() / width, zeros(matrix.len()));
    // Eight rows at a time, so that each line of the cache is used while it is there.
    let (bands, rest) = matrix.split_at(height / LANES * LANES * width);
    for (band, top) in bands.chunks(LANES * width).zip((0..).step_by(LANES)) {
        for j in 0..width {
            let column = &mut out[j * height + top..][..LANES];
            column.iter_mut().enumerate().for_each(|(i, out)| *out = band[i * width + j]);
        }
    }
    for (row, i) in rest.chunks(width).zip(height / LANES * LANES..) {
        out[i..].iter_mut().step_by(height).zip(row).for_each(|(out, &term)| *out = term);
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn kernels_reach_every_term_and_no_other_at_every_length() {
        fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
            for (len, is_extreme) in (0..=5 * LANES).flat_map(|len| [(len, false), (len, true)]) {
                let mut terms = |len| match is_extreme {
                    true => vec![ring.minus_one(); len],
                    false => rng.terms(ring, len),
                };
                let (a, b, factor) = (terms(len + 1), terms(len + 3), terms(1)[0]);
                let agree = |kernel: &dyn Fn(&mut [W]), term: &dyn Fn(usize) -> W| {
                    let mut out = a.clone();
                    kernel(&mut out[..len]);
                    assert_eq!(out, list((0..len).map(term).chain([a[len]])), "{ring:?}");
                };
                agree(&|out| scale(ring, out, factor), &|i| ring.mul(a[i], factor));
                agree(&|out| mul_each(ring, out, &b), &|i| ring.mul(a[i], b[i]));
                agree(&|out| mul_by_index(ring, out, 5), &|i| ring.mul(a[i], ring.integer(5 + i)));
                agree(&|out| add_scaled(ring, out, &b, factor), &|i| {
                    ring.add(a[i], ring.mul(b[i], factor))
                });
            }
        }
        for_each_ring!(all_moduli(), check);
    }
}
