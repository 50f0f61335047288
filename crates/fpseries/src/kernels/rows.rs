//! Linear combinations of rows of residues.

use std::ops::Range;

use super::schoolbook::{GROUP, backend, wide_reducer};
use super::sums::{Combination, OverRadix, Sum};
use crate::modular::{Ring, Word};
use crate::simd::{Factor, Integers, IntegersOf, MAX_WIDTH, Reducer, Sums, dispatch};
use crate::support::term::Term;
use crate::support::tuning::VECTOR_SLICE_MIN;

/// The words that must follow the rows of a combination.
pub(crate) const PADDING: usize = MAX_WIDTH;

/// `out[i] += Σ factors[j] · rows[j·stride + i]`. The rows are followed by [`PADDING`].
pub(crate) fn add_combination<W: Word>(
    ring: Ring<W>,
    out: &mut [W],
    factors: &[W],
    rows: &[W],
    stride: usize,
) {
    debug_assert!(
        factors.is_empty() || rows.len() >= (factors.len() - 1) * stride + out.len() + PADDING
    );
    if ring.is_small() && out.len() >= VECTOR_SLICE_MIN.get() {
        let (factors, rows, out) = (W::narrow(factors), W::narrow(rows), W::narrow_mut(out));
        return add_combination_lanes(ring.with_word(), out, factors, rows, stride);
    }
    for (i, out) in out.iter_mut().enumerate() {
        let mut sum = Sum::of(*out);
        for (j, &factor) in factors.iter().enumerate() {
            sum.add_product(factor, rows[j * stride + i]);
        }
        *out = sum.reduce(ring);
    }
}

fn add_combination_lanes(
    ring: Ring<u32>,
    out: &mut [u32],
    factors: &[u32],
    rows: &[u32],
    stride: usize,
) {
    #[inline(always)]
    fn kernel<V: Integers>(
        ring: Ring<u32>,
        out: &mut [u32],
        factors: &[u32],
        rows: &[u32],
        stride: usize,
    ) {
        let reducer = wide_reducer::<V>(ring);
        for (out, mut at) in out.chunks_mut(V::WIDTH).zip((0..).step_by(V::WIDTH)) {
            let mut sums = V::Sums::zero();
            for group in factors.chunks(GROUP) {
                for &factor in group {
                    (sums, at) = (sums.mul_add_window(&rows[at..], factor), at + stride);
                }
                sums = sums.fold(2 * ring.size() as u32);
            }
            reducer.reduce(sums).add(V::read_up_to(out)).fold(reducer.reducer.p).write_up_to(out);
        }
    }
    dispatch!(backend(), |S| kernel::<IntegersOf<S>>(ring, out, factors, rows, stride));
}

/// `out[i] = Σ a[i]·b[i]` over the pairs, which are at least as long.
pub(crate) fn sum_of_products<W: Word>(ring: Ring<W>, out: &mut [W], pairs: &[[&[W]; 2]]) {
    #[inline(always)]
    fn kernel<V: Integers, W: Word>(ring: Ring<u32>, out: &mut [u32], pairs: &[[&[W]; 2]]) {
        let reducer = wide_reducer::<V>(ring);
        for (out, at) in out.chunks_exact_mut(TILE * V::WIDTH).zip((0..).step_by(TILE * V::WIDTH)) {
            let mut sums = [V::Sums::zero(); TILE];
            for group in pairs.chunks(GROUP) {
                for [a, b] in group {
                    let a = &W::narrow(a)[at..][..out.len()];
                    let b = &W::narrow(b)[at..][..out.len()];
                    for (k, sum) in sums.iter_mut().enumerate() {
                        *sum =
                            sum.mul_add(V::read(&a[k * V::WIDTH..]), V::read(&b[k * V::WIDTH..]));
                    }
                }
                sums.iter_mut().for_each(
                    #[inline(always)]
                    |sum| *sum = sum.fold(2 * ring.size() as u32),
                );
            }
            for (out, sum) in out.chunks_exact_mut(V::WIDTH).zip(sums) {
                reducer.reduce(sum).write_up_to(out);
            }
        }
    }
    /// Vectors whose sums are held in registers together.
    const TILE: usize = 4;
    if ring.is_small() && out.len().is_multiple_of(TILE * MAX_WIDTH) {
        let (ring, out) = (ring.with_word(), W::narrow_mut(out));
        return dispatch!(backend(), |S| kernel::<IntegersOf<S>, W>(ring, out, pairs));
    }
    for (i, out) in out.iter_mut().enumerate() {
        let mut sum = Sum::default();
        pairs.iter().for_each(|[a, b]| sum.add_product(a[i], b[i]));
        *out = sum.reduce(ring);
    }
}

/// `row ← own·row + (upper·x + lower)·x^shift·other`: two terms of a quotient, in one pass.
#[derive(Clone, Copy)]
pub(crate) struct Elimination<W> {
    pub own: W,
    pub upper: W,
    pub lower: W,
    pub shift: usize,
}

/// A range of an [`Elimination`] may be widened to multiples of this.
pub(crate) const ALIGNMENT: usize = MAX_WIDTH;

impl<W: Word> Elimination<W> {
    /// Changes these ranges of `row`, each of which starts past the shift.
    #[inline]
    pub(crate) fn apply(self, ring: Ring<W>, row: &mut [W], other: &[W], ranges: &[Range<usize>]) {
        let Self { own, upper, lower, shift } = self;
        if ring.fits_lanes()
            && ranges.iter().map(Range::len).sum::<usize>() >= VECTOR_SLICE_MIN.get()
        {
            let factors = [own, upper, lower].map(|factor| factor.wide() as u32);
            return eliminate_lanes(
                ring.with_word(),
                factors,
                shift,
                W::narrow_mut(row),
                W::narrow(other),
                ranges,
            );
        }
        let combination = Combination::new(ring, [own, upper, lower]);
        self.each(row, other, ranges, |terms| combination.apply(terms));
    }
}

/// Three of Shoup's products share one quotient. Each factor's is short by less than 5/4, and each
/// term is below 2^30, so theirs is short by less than 1 + 15/16. Past that bound each is reduced by itself.
fn eliminate_lanes(
    ring: Ring<u32>,
    factors: [u32; 3],
    shift: usize,
    row: &mut [u32],
    other: &[u32],
    ranges: &[Range<usize>],
) {
    #[inline(always)]
    fn kernel<V: Integers, const IS_SMALL: bool>(
        p: u32,
        [a, b, c]: [Factor<u32>; 3],
        shift: usize,
        row: &mut [u32],
        other: &[u32],
        ranges: &[Range<usize>],
    ) {
        let r = Reducer::<V>::new(p);
        let (a, b, c) = (a.splat::<V>(), b.splat::<V>(), c.splat::<V>());
        for range in ranges {
            let start = range.start / V::WIDTH * V::WIDTH;
            let end = range.end.next_multiple_of(V::WIDTH);
            let upper = other[start - shift - 1..end - shift - 1].chunks_exact(V::WIDTH);
            let lower = other[start - shift..end - shift].chunks_exact(V::WIDTH);
            // The next step waits for the top terms, so they go first.
            for ((terms, upper), lower) in
                row[start..end].chunks_exact_mut(V::WIDTH).zip(upper).zip(lower).rev()
            {
                let (x, y, z) = (V::read(terms), V::read(upper), V::read(lower));
                let p = r.p;
                if !IS_SMALL {
                    let sum = r.mul(x, a).fold(p).add(r.mul(y, b).fold(p)).fold(p);
                    sum.add(r.mul(z, c).fold(p)).fold(p).write_up_to(terms);
                    continue;
                }
                let quotient = V::Sums::zero()
                    .mul_add(x, a.quotient)
                    .mul_add(y, b.quotient)
                    .mul_add(z, c.quotient)
                    .high();
                let sum = x.mul_low(a.value).add(y.mul_low(b.value)).add(z.mul_low(c.value));
                sum.sub(quotient.mul_low(p)).fold(p).write_up_to(terms);
            }
        }
    }
    let p = ring.size() as u32;
    if ring.is_small() {
        let factors = factors.map(|value| ring.factor(value));
        dispatch!(backend(), |S| kernel::<IntegersOf<S>, true>(
            p, factors, shift, row, other, ranges
        ));
    } else {
        let factors = factors.map(|value| Factor::new(value, p));
        dispatch!(backend(), |S| kernel::<IntegersOf<S>, false>(
            p, factors, shift, row, other, ranges
        ));
    }
}

impl<T: Term> Elimination<T> {
    /// As [`Elimination::apply`], over 2^64, for factors that are words.
    #[inline]
    pub(crate) fn apply_over<W: Word>(
        &self,
        radix: OverRadix,
        row: &mut [W],
        other: &[W],
        ranges: &[Range<usize>],
    ) {
        let factors = [&self.own, &self.upper, &self.lower].map(T::saturated);
        if radix.is_full() {
            self.each(row, other, ranges, |terms| {
                W::from_low(radix.dot::<true>(factors, terms.map(W::wide)))
            });
        } else {
            self.each(row, other, ranges, |terms| {
                W::from_low(radix.dot::<false>(factors, terms.map(W::wide)))
            });
        }
    }
    #[inline(always)]
    fn each<W: Word>(
        &self,
        row: &mut [W],
        other: &[W],
        ranges: &[Range<usize>],
        sum: impl Fn([W; 3]) -> W,
    ) {
        for range in ranges {
            let pairs = other[range.start - self.shift - 1..range.end - self.shift].windows(2);
            for (term, pair) in row[range.clone()].iter_mut().zip(pairs) {
                *term = sum([*term, pair[0], pair[1]]);
            }
        }
    }
}
