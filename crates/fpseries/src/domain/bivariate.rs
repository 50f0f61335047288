//! Spectra of polynomials in `x` and `y`.
//!
//! Row `j` holds the `width` terms in `x` that multiply `y^j`. Rows are set twice their width apart,
//! which is Kronecker's substitution `y = x^(2·width)`, so the rows of a product do not overlap.
//!
//! The top levels of such a transform evaluate `y`, and the rest evaluate `x`. So where the modulus
//! is itself the prime, a product is cut short in `x` while `y` stays evaluated, and only the change
//! in the number of rows travels through the top levels.

use super::carrier::Carrier;
use super::element::Element;
use super::plan::Plan;
use crate::modular::Sealed;
use crate::simd::MAX_WIDTH;
use crate::support::memory::zeros;
use crate::support::terms::{by_parity, interleaved};
use crate::support::tuned;
use crate::transform::{Pair, Spectrum, common_size};

/// The fewest terms in a row.
pub(crate) const MIN_ROW: usize = MAX_WIDTH;

impl<T: Element> Plan<T> {
    /// The transform of rows of `width` terms.
    pub(crate) fn spread(&self, rows: &[T], width: usize, size: usize) -> Spectrum {
        debug_assert!(width >= MIN_ROW && rows.len().is_multiple_of(width));
        let mut padded = zeros(2 * rows.len() - width);
        for (padded, row) in padded.chunks_mut(2 * width).zip(rows.chunks(width)) {
            padded[..width].clone_from_slice(row);
        }
        self.forward(&padded, size)
    }

    /// The rows of `Σ a·b` from term `start` of the transform on, cut to their width. `known` is
    /// the true first row if a last one has wrapped onto it, which is then put back. Otherwise it is empty.
    pub(crate) fn rows_of_sum(
        &self,
        pairs: &[Pair],
        width: usize,
        start: usize,
        known: &[T],
    ) -> Vec<T> {
        let mut terms = zeros(common_size(pairs) - start);
        self.sum_of_products(pairs, start, &mut terms);
        let len = terms.len() / 2;
        for at in (width..len).step_by(width) {
            let (kept, row) = terms.split_at_mut(2 * at);
            kept[at..at + width].clone_from_slice(&row[..width]);
        }
        terms.truncate(len);
        self.unwrap(&mut terms, known);
        terms
    }

    /// The even and the odd part in `x` of [`Plan::rows_of_sum`], transformed at the same size:
    /// with half the width, and room for twice the rows.
    pub(crate) fn parts_of_sum(&self, pairs: &[Pair], width: usize, known: &[T]) -> [Spectrum; 2] {
        match self.carrier.direct() {
            Some(direct) if tuned::shared_transforms() => {
                direct.parts_of_sum(pairs, width, Sealed::reveal(T::words(known)))
            }
            _ => by_parity(&self.rows_of_sum(pairs, width, 0, known))
                .map(|part| self.spread(&part, width / 2, common_size(pairs))),
        }
    }

    /// The upper half of the rows of `even(x²) + x·odd(x²)`, for two sums of products, transformed at the
    /// same size: with twice the width, and half the rows.
    pub(crate) fn upper_rows(&self, sums: [&[Pair]; 2], width: usize) -> Spectrum {
        match self.carrier.direct() {
            Some(direct) if tuned::shared_transforms() => direct.upper_rows(sums, width),
            _ => {
                let size = common_size(sums[0]);
                let [even, odd] = sums.map(|pairs| self.rows_of_sum(pairs, width, size / 2, &[]));
                self.spread(&interleaved(&even, &odd), 2 * width, size)
            }
        }
    }
}
