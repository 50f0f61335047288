//! From the top of an inverse transform to the caller's terms.

use super::context::{Ntt, with_lanes};
use super::ends::{Scales, last_pass};
use super::family::{Family, Lanes};
use super::pipeline::INVERSE;
use super::walk::Nodes;
use crate::simd::{Factor, update};
use crate::support::parallel::{for_spans, worthwhile};
use crate::support::parts::eighths;
use crate::support::scratch::Scratch;
use crate::support::tuned;
use crate::support::tuning::TILE_BYTES;

impl<F: Family> Ntt<F> {
    /// `words` holds the tight descendants of [`Nodes::HALVES`] that [`Ntt::after_first_pass`] names.
    /// Sets `out` to the terms from `start` on, times `factor` and the gain of the levels, as integers.
    pub(crate) fn leave(
        &self,
        words: &mut [F::Word],
        factor: F::Word,
        start: usize,
        out: &mut [F::Word],
    ) {
        let size = words.len();
        debug_assert!(start + out.len() <= size);
        if tuned::fused_passes() && self.after_first_pass(Nodes::HALVES, size) != Nodes::HALVES {
            if !worthwhile(size) {
                return self.last_three_levels(words, factor, start, out);
            }
            Nodes::HALVES.each(words, |words, node| self.pass::<INVERSE>(words, node));
        }
        for_spans(out, |at, out| self.last_level(words, factor, start + at, out));
    }

    /// From the tight halves `x` and `y`: term `i` is `x[i] + y[i]`, and term `i + size/2` is `x[i] − y[i]`.
    fn last_level(&self, words: &[F::Word], factor: F::Word, start: usize, out: &mut [F::Word]) {
        let ((x, y), factor) = (words.split_at(words.len() / 2), self.twiddle_of(factor));
        let (sums, differences) = out.split_at_mut(x.len().saturating_sub(start).min(out.len()));
        let low = start.min(x.len())..start.min(x.len()) + sums.len();
        let high = start.saturating_sub(x.len())..start.saturating_sub(x.len()) + differences.len();
        with_lanes!(self, |l| {
            let factor = factor.splat();
            update(
                sums,
                &x[low.clone()],
                &y[low],
                #[inline(always)]
                |_, x, y| l.to_integers(l.mul(l.add(x, y), factor)),
            );
            update(
                differences,
                &x[high.clone()],
                &y[high],
                #[inline(always)]
                |_, x, y| l.to_integers(l.mul(l.sub(x, y), factor)),
            );
        });
    }

    /// A stretch of each eighth at a time. One that `out` does not hold in full goes to a spare tile,
    /// so the stretches break at the vectors where `out` starts and ends.
    fn last_three_levels(
        &self,
        words: &[F::Word],
        factor: F::Word,
        start: usize,
        out: &mut [F::Word],
    ) {
        let (eighth, end, width) = (words.len() / 8, start + out.len(), self.shape.width);
        let longest = eighth.min(TILE_BYTES.get() / size_of::<F::Word>());
        let (mut spare, scales, mut at) = (Scratch::new(8 * longest), self.scales(factor), 0);
        let [[a, b], [c, d]] = [start, end]
            .map(|edge| edge & (eighth - 1))
            .map(|edge| [edge & !(width - 1), (edge + width - 1) & !(width - 1)]);
        while at < eighth {
            let tile = [a, b, c, d, eighth]
                .into_iter()
                .filter(|&edge| edge > at)
                .fold(longest, |tile, edge| tile.min(edge - at));
            let firsts: [usize; 8] = std::array::from_fn(|k| k * eighth + at);
            let is_whole = |first: usize| start <= first && first + tile <= end;
            let (mut parts, mut rest, mut position) = (eighths(&mut spare), &mut *out, start);
            for (part, first) in parts.iter_mut().zip(firsts).filter(|&(_, first)| is_whole(first))
            {
                (*part, rest) = rest[first - position..].split_at_mut(tile);
                position = first + tile;
            }
            let source = firsts.map(|first| &words[first..first + tile]);
            match (start < 4 * eighth, end > 4 * eighth) {
                (true, true) => {
                    with_lanes!(self, |l| last_pass::<_, true, true>(l, &scales, source, parts))
                }
                (true, false) => {
                    with_lanes!(self, |l| last_pass::<_, true, false>(l, &scales, source, parts))
                }
                (false, _) => {
                    with_lanes!(self, |l| last_pass::<_, false, true>(l, &scales, source, parts))
                }
            }
            for (spare, first) in
                spare.chunks(longest).zip(firsts).filter(|&(_, first)| !is_whole(first))
            {
                let (from, to) = (first.max(start), (first + tile).min(end));
                if from < to {
                    out[from - start..to - start].copy_from_slice(&spare[from - first..to - first]);
                }
            }
            at += tile;
        }
    }

    fn scales(&self, factor: F::Word) -> Scales<F::Word> {
        let inverse = |node| F::residue(self.prime(), *self.roots.inverse.factor(node).value);
        let i = self.roots.inverse.factor(1);
        Scales {
            scaled: [0, 1, 2, 3]
                .map(|node| self.twiddle_of(self.ring().mul(factor, inverse(node)))),
            inverse_i: Factor { value: *i.value, quotient: *i.quotient },
        }
    }
}
