//! Spectra of polynomials in `x` and `y`, whose rows, one for each power of `y`, are set twice
//! their width apart.
//!
//! The top levels of such a transform evaluate `y`, and the rest evaluate `x`. So where no CRT is
//! needed, a product is cut short in `x` while `y` stays evaluated, and only the change in the
//! number of rows travels through the top levels.

use super::butterflies::{FORWARD, INVERSE, halves};
use super::operand::{add_multiple, set_multiple};
use super::plan::Plan;
use super::scratch::Scratch;
use super::spectrum::{Pair, Spectrum, common_size};
use super::walk::{descend, top_levels};
use crate::coefficients::{by_parity, interleaved};
use crate::lists::both;
use crate::memory::zeros;
use crate::modular::Word;
use crate::parallel::for_chunks;
use crate::simd::{Factor, LANES, Lanes, Reducer, Row, dispatch, rows, rows_mut};
use crate::tuning::CACHE_BLOCK;

impl<W: Word> Plan<W> {
    /// The transform of rows of `width` terms.
    pub(crate) fn spread(&self, rows: &[W], width: usize, size: usize) -> Spectrum {
        let mut padded = zeros(2 * rows.len() - width);
        for (padded, row) in padded.chunks_mut(2 * width).zip(rows.chunks(width)) {
            padded[..width].copy_from_slice(row);
        }
        self.forward(&padded, size)
    }

    /// The rows of `Σ a·b` from term `start` of the transform on, cut to their width. If the first
    /// row is `known`, a last one has wrapped onto it.
    pub(crate) fn rows_of_sum(
        &self,
        pairs: &[Pair],
        width: usize,
        start: usize,
        known: &[W],
    ) -> Vec<W> {
        let mut terms = zeros(common_size(pairs) - start);
        self.sum_of_products(pairs, start, &mut terms);
        let len = terms.len() / 2;
        (width..len).step_by(width).for_each(|at| terms.copy_within(2 * at..2 * at + width, at));
        terms.truncate(len);
        self.unwrap(&mut terms, known);
        terms
    }

    /// The even and the odd part in `x` of [`Plan::rows_of_sum`], transformed at the same size:
    /// with half the width, and room for twice the rows.
    pub(crate) fn parts_of_sum(&self, pairs: &[Pair], width: usize, known: &[W]) -> [Spectrum; 2] {
        let size = common_size(pairs);
        if self.crt.is_some() {
            return both(by_parity(&self.rows_of_sum(pairs, width, 0, known)), |part| {
                self.spread(&part, width / 2, size)
            });
        }
        let (roots, mut words) = (self.roots(0), Scratch::new(size));
        let [old, new] = halves(&mut words);
        self.evaluated_rows(pairs, width, 1, old);
        set_multiple(roots.p, new, old, roots.reciprocal(size / 2 / width));
        top_levels::<INVERSE>(roots, rows_mut(new), 0, width / LANES);
        self.negate_wrapped(new, known, 1);
        top_levels::<FORWARD>(roots, rows_mut(new), 1, width / LANES);
        let pairs = words.as_chunks::<2>().0;
        [
            self.transform_rows(size, width / 2, &|at, out| {
                out.iter_mut().zip(&pairs[at..]).for_each(|(out, &[even, _])| *out = even)
            }),
            self.transform_rows(size, width / 2, &|at, out| {
                out.iter_mut().zip(&pairs[at..]).for_each(|(out, &[_, odd])| *out = odd)
            }),
        ]
    }

    /// The upper half of the rows of `even(x²) + x·odd(x²)`, for two products, transformed at the
    /// same size.
    pub(crate) fn upper_rows(&self, products: [Pair; 2], width: usize) -> Spectrum {
        let size = common_size(&products);
        if self.crt.is_some() {
            let [even, odd] =
                both(products, |pair| self.rows_of_sum(&[pair], width, size / 2, &[]));
            return self.spread(&interleaved(&even, &odd), 2 * width, size);
        }
        // Node 0 holds low + high, and node 1, low − high, must travel to be taken from it.
        let roots = self.roots(0);
        let [even, odd] = both(products, |pair| {
            let mut words = Scratch::new(size / 2);
            self.evaluated_rows(&[pair], width, 2, &mut words);
            let [sum, difference] = halves(&mut words);
            top_levels::<INVERSE>(roots, rows_mut(difference), 1, width / LANES);
            top_levels::<FORWARD>(roots, rows_mut(difference), 0, width / LANES);
            add_multiple(roots.p, sum, difference, roots.p - roots.reciprocal(size / 4 / width));
            words
        });
        self.transform_rows(size, 2 * width, &|at, out| {
            let pairs = even[at / 2..].iter().zip(&odd[at / 2..]);
            out.as_chunks_mut()
                .0
                .iter_mut()
                .zip(pairs)
                .for_each(|(out, (&even, &odd))| *out = [even, odd]);
        })
    }

    /// Sets `out` to `width` terms in `x` of `Σ a·b / divisor`, for each value of `y`.
    fn evaluated_rows(&self, pairs: &[Pair], width: usize, divisor: usize, out: &mut [u32]) {
        #[inline(always)]
        fn lower_halves<L: Lanes>(
            p: u32,
            out: &mut [Row],
            nodes: &[Row],
            len: usize,
            factor: Factor,
        ) {
            let (r, factor) = (Reducer::<L>::new(p), factor.splat());
            for (out, siblings) in out.chunks_mut(len).zip(nodes.chunks(2 * len)) {
                for ((out, left), right) in out.iter_mut().zip(siblings).zip(&siblings[len..]) {
                    *out = r.mul_reduced(L::load(left).add(L::load(right)), factor).row();
                }
            }
        }
        let (roots, chunk) = (self.roots(0), width.max(CACHE_BLOCK / 2).min(out.len()));
        let factor = Factor::new(self.unscale(roots, 2 * width * divisor), roots.p);
        for_chunks(out, chunk, |i, out| {
            let (mut nodes, count) = (Scratch::new(2 * chunk), 2 * chunk / width);
            self.inverse_nodes(0, pairs, i * count, count, &mut nodes);
            dispatch!(lower_halves(roots.p, rows_mut(out), rows(&nodes), width / LANES, factor));
        });
    }

    /// The transform, from `width` terms in `x` for each value of `y`, which `read` gives from an
    /// offset.
    fn transform_rows(
        &self,
        size: usize,
        width: usize,
        read: &(dyn Fn(usize, &mut [u32]) + Sync),
    ) -> Spectrum {
        let (roots, chunk) = (self.roots(0), (2 * width).max(CACHE_BLOCK).min(size));
        self.build(size, &|_, words| {
            for_chunks(words, chunk, |i, words| {
                for (row, at) in words.chunks_mut(2 * width).zip((i * chunk / 2..).step_by(width)) {
                    let [left, right] = halves(row);
                    read(at, left);
                    right.copy_from_slice(left);
                }
                let count = chunk / width;
                descend(roots, rows_mut(words), i * count, count, &|block, first| {
                    self.to_values(roots, block, first)
                });
            });
        })
    }
}
