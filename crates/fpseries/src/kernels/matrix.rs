//! Sums of multiples of fixed rows, each term of which is reduced only once.

use std::iter::StepBy;
use std::slice::Iter;

use super::Sum;
use super::schoolbook::GROUP;
use crate::modular::{Ring, Word};
use crate::simd::{
    Backend, Factor, Ifma, InstructionSet, Integers, IntegersOf, MAX_WIDTH, Reducer, Sums,
    WideReducer, dispatch,
};
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::tuned;

/// Columns that lie together.
pub(crate) const PANEL: usize = MAX_WIDTH;

/// A matrix of residues, cut into panels of columns so that one stays in the cache while it is used.
#[derive(Clone)]
pub(crate) struct Matrix<T> {
    height: usize,
    width: usize,
    /// Panel by panel, and row by row within one, from `start` on, which begins a line of the cache.
    words: Vec<T>,
    start: usize,
}

impl<T: Term> Matrix<T> {
    /// All zeros. Neither dimension is zero.
    pub(crate) fn new(height: usize, width: usize) -> Self {
        let words: Vec<T> = zeros(height * width.next_multiple_of(PANEL) + PANEL);
        Self { height, width, start: words.as_ptr().align_offset(64) % PANEL, words }
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    #[cfg(feature = "big")]
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The columns in each panel, and its rows of [`PANEL`] terms.
    #[cfg(feature = "big")]
    pub(crate) fn panels(&self) -> impl Iterator<Item = (std::ops::Range<usize>, &[T])> {
        let columns =
            (0..self.width).step_by(PANEL).map(|first| first..self.width.min(first + PANEL));
        columns.zip(self.words[self.start..].chunks(self.height * PANEL))
    }

    /// Sets the first terms of a row.
    pub(crate) fn set_row(&mut self, row: usize, terms: &[T]) {
        let ((whole, rest), start) = (terms.as_chunks::<PANEL>(), self.start + row * PANEL);
        let place = |panel: usize| start + panel * self.height * PANEL;
        for (panel, terms) in whole.iter().enumerate() {
            self.words[place(panel)..][..PANEL].clone_from_slice(terms);
        }
        if !rest.is_empty() {
            self.words[place(whole.len())..][..rest.len()].clone_from_slice(rest);
        }
    }

    /// Sets the first terms of a column.
    pub(crate) fn set_column(&mut self, column: usize, terms: &[T]) {
        let place = column / PANEL * PANEL * self.height + column % PANEL;
        let words = &mut self.words[self.start + place..];
        words.iter_mut().step_by(PANEL).zip(terms).for_each(|(word, term)| word.clone_from(term));
    }

    /// Calls `kernel` with each panel, each row of factors, and the terms of `out` that they give.
    #[inline(always)]
    fn for_panels(&self, factors: &[T], out: &mut [T], kernel: impl Fn(&[T], &[T], &mut [T])) {
        for first in (0..self.width).step_by(PANEL) {
            let panel = &self.words[self.start + first * self.height..];
            let len = PANEL.min(self.width - first);
            let (mut rest, mut at) = (factors, first);
            while !rest.is_empty() {
                let (row, others) = rest.split_at(self.height.min(rest.len()));
                kernel(panel, row, &mut out[at..at + len]);
                (rest, at) = (others, at + self.width);
            }
        }
    }

    /// Calls `kernel` with each row of factors, each column, and the term of `out` that they give.
    pub(crate) fn for_columns(
        &self,
        factors: &[T],
        out: &mut [T],
        kernel: impl Fn(&[T], StepBy<Iter<T>>, &mut T),
    ) {
        self.for_panels(factors, out, |panel, factors, out| {
            for (i, out) in out.iter_mut().enumerate() {
                kernel(factors, panel[i..].iter().step_by(PANEL), out);
            }
        });
    }
}

impl<W: Word> Matrix<W> {
    /// Adds `factors · self` to `out`. Both are matrices, row by row, and the last row of `factors`
    /// may be cut short.
    #[inline(never)]
    pub(crate) fn add_product(&self, ring: Ring<W>, factors: &[W], out: &mut [W]) {
        let largest = ring.minus_one().wide();
        if !tuned::vector_kernels() {
            return self.for_panels(factors, out, |panel, factors, out| {
                in_words(ring, panel, factors, out)
            });
        }
        if ring.is_small() {
            let (ring, backend) = (ring.with_word(), Backend::for_len(self.height * self.width));
            if tuned::short_operands()
                && (largest * largest).saturating_mul(self.height as u64 + 1) >> 32 == 0
            {
                return dispatch!(backend, |S| self.for_panels(
                    factors,
                    out,
                    #[inline(always)]
                    |panel, factors, out| in_lanes::<IntegersOf<S>, W>(ring, panel, factors, out),
                ));
            }
            return dispatch!(backend, |S| self.for_panels(
                factors,
                out,
                #[inline(always)]
                |panel, factors, out| in_sums::<IntegersOf<S>, W>(ring, panel, factors, out),
            ));
        }
        dispatch!(Backend::best(), |S| self.for_panels(
            factors,
            out,
            #[inline(always)]
            |panel, factors, out| {
                if W::BITS == 32 {
                    in_halves::<IntegersOf<S>, W>(ring, panel, factors, out)
                } else if tuned::wide_primes() && S::HAS_IFMA && largest >> 52 == 0 {
                    in_52_bits::<<S as InstructionSet>::Ifma, W>(ring, panel, factors, out)
                } else {
                    in_words(ring, panel, factors, out)
                }
            },
        ))
    }
}

/// For sums below 2^32.
#[inline(always)]
fn in_lanes<V: Integers, W: Word>(ring: Ring<u32>, panel: &[W], factors: &[W], out: &mut [W]) {
    let r = Reducer::<V>::new(ring.size() as u32);
    let one = Factor { value: 1, quotient: (ring.word_reciprocal() >> 32) as u32 }.splat();
    let rows = W::narrow(panel).as_chunks::<PANEL>().0;
    for (i, out) in W::narrow_mut(out).chunks_mut(V::WIDTH).enumerate() {
        let mut sum = V::read_up_to(out);
        for (row, &factor) in rows.iter().zip(W::narrow(factors)) {
            sum = sum.add(V::read(&row[i * V::WIDTH % PANEL..]).mul_low(V::splat(factor)));
        }
        r.mul(sum, one).fold(r.p).write_up_to(out);
    }
}

/// For a modulus below 2^30.
#[inline(always)]
fn in_sums<V: Integers, W: Word>(ring: Ring<u32>, panel: &[W], factors: &[W], out: &mut [W]) {
    let p = ring.size() as u32;
    let reducer = WideReducer::<V>::new(p, ring.word_reciprocal());
    let (groups, rest) = W::narrow(factors).as_chunks::<GROUP>();
    let rows = &W::narrow(panel).as_chunks::<PANEL>().0[..factors.len()];
    let (row_groups, last_rows) = rows.as_chunks::<GROUP>();
    for (i, out) in W::narrow_mut(out).chunks_mut(V::WIDTH).enumerate() {
        let (mut sums, first) = (V::Sums::zero(), i * V::WIDTH % PANEL);
        for (rows, factors) in row_groups.iter().zip(groups) {
            for j in 0..GROUP {
                sums = sums.mul_add(V::read(&rows[j][first..]), V::splat(factors[j]));
            }
            // Eight products are below 2p·2^32, so this leaves room for eight more.
            sums = sums.fold(2 * p);
        }
        for (row, &factor) in last_rows.iter().zip(rest) {
            sums = sums.mul_add(V::read(&row[first..]), V::splat(factor));
        }
        reducer.reduce(sums).add(V::read_up_to(out)).fold(reducer.reducer.p).write_up_to(out);
    }
}

/// For any narrow modulus. Each factor is cut into halves, so that 2^16 products fit in a sum.
#[inline(always)]
fn in_halves<V: Integers, W: Word>(ring: Ring<W>, panel: &[W], factors: &[W], out: &mut [W]) {
    const RUN: usize = 1 << 16;
    let rows = W::narrow(panel).as_chunks::<PANEL>().0;
    for (rows, factors) in rows.chunks(RUN).zip(W::narrow(factors).chunks(RUN)) {
        for (i, out) in out.chunks_mut(V::WIDTH).enumerate() {
            let (mut low, mut high) = (V::Sums::zero(), V::Sums::zero());
            for (row, &factor) in rows.iter().zip(factors) {
                let terms = V::read(&row[i * V::WIDTH % PANEL..]);
                low = low.mul_add(terms, V::splat(factor & 0xffff));
                high = high.mul_add(terms, V::splat(factor >> 16));
            }
            let (mut lows, mut highs) = ([0; PANEL], [0; PANEL]);
            V::Sums::write_halves(low.low(), low.high(), &mut lows);
            V::Sums::write_halves(high.low(), high.high(), &mut highs);
            for (out, (low, high)) in out.iter_mut().zip(lows.into_iter().zip(highs)) {
                let low = u128::from(low) + u128::from(out.wide());
                *out = ring.reduce_short((u128::from(high) << 16) + low);
            }
        }
    }
}

/// For wide words of at most 52 bits.
#[inline(always)]
fn in_52_bits<V: Ifma, W: Word>(ring: Ring<W>, panel: &[W], factors: &[W], out: &mut [W]) {
    /// The most products that sum to less than `m · 2^64`, and whose halves fit in a lane.
    const RUN: usize = 1 << 11;
    let panel =
        <u64 as crate::modular::Sealed>::among(W::reveal(panel)).expect("the words are wide");
    let rows = panel.as_chunks::<PANEL>().0;
    for (rows, factors) in rows.chunks(RUN).zip(factors.chunks(RUN)) {
        for (i, out) in out.chunks_mut(2 * V::WIDTH).enumerate() {
            let mut sums = [[V::splat(0); 2]; 2];
            for (row, factor) in rows.iter().zip(factors) {
                let (row, factor) = (&row[2 * i * V::WIDTH % PANEL..], V::splat(factor.wide()));
                for (j, [low, high]) in sums.iter_mut().enumerate() {
                    let terms = V::read(&row[j * V::WIDTH..]);
                    *low = low.add_low_product(terms, factor);
                    *high = high.add_high_product(terms, factor);
                }
            }
            for (out, [low, high]) in out.chunks_mut(V::WIDTH).zip(sums) {
                let (low, high) = (low.row(), high.row());
                for ((out, &low), &high) in out.iter_mut().zip(low.as_ref()).zip(high.as_ref()) {
                    let low = u128::from(low + out.wide());
                    *out = ring.reduce_short((u128::from(high) << 52) + low);
                }
            }
        }
    }
}

/// For any modulus, two columns at a time.
#[inline(always)]
fn in_words<W: Word>(ring: Ring<W>, panel: &[W], factors: &[W], out: &mut [W]) {
    for (i, out) in out.chunks_mut(2).enumerate() {
        let mut sums = [Sum::default(); 2];
        for (row, &factor) in panel.as_chunks::<PANEL>().0.iter().zip(factors) {
            sums[0].add_product(row[2 * i % PANEL], factor);
            sums[1].add_product(row[2 * i % PANEL + 1], factor);
        }
        for (out, sum) in out.iter_mut().zip(sums) {
            *out = ring.add(*out, sum.reduce(ring));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn the_largest_sums_do_not_overflow() {
        fn check<W: Word>(ring: Ring<W>, _: &mut Rng) {
            for (height, width) in [(1, 1), (7, 33), (16, 16), (17, 9), (4100, 3), (70_000, 1)] {
                let (mut matrix, top) = (Matrix::new(height, width), ring.minus_one());
                (0..width).for_each(|column| matrix.set_column(column, &vec![top; height]));
                let mut out = vec![top; 2 * width];
                matrix.add_product(ring, &vec![top; height + 1], &mut out);
                let expected = [ring.integer(height - 1), W::ZERO].map(|sum| vec![sum; width]);
                assert_eq!(out, expected.concat(), "{ring:?} {height}");
            }
        }
        let edges = [251, 15_887, (1 << 30) - 1, 1 << 30, 1 << 32, 1 << 52, (1 << 52) + 1, 1 << 64];
        for_each_ring!(edges, check);
    }
}
