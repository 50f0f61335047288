//! Sums of products in a field, each reduced once.

use std::panic::RefUnwindSafe;

use super::number::FieldNumber;
use crate::kernels::matrix::{Matrix, PANEL};
use crate::support::parts::part;
use crate::support::term::Term;

pub(super) type Pairs<'a, 'b> = &'b mut dyn Iterator<Item = (&'a FieldNumber, &'a FieldNumber)>;

/// What each form of a field supplies.
pub(super) trait Sums: Send + Sync + RefUnwindSafe {
    /// `first + Σ a·b`.
    fn sum_onto(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber;

    /// `first + factor·b`, for a factor in the prime field.
    fn add_multiple(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        self.sum_onto(first, &mut [(factor, b)].into_iter())
    }

    /// Adds to `out` the terms from `start` on of the product, which may run past its end.
    fn add_product(
        &self,
        long: &[FieldNumber],
        short: &[FieldNumber],
        start: usize,
        out: &mut [FieldNumber],
    );

    /// As [`Quadratic::add_matrix_product`](crate::domain::Quadratic::add_matrix_product).
    fn add_matrix_product(
        &self,
        factors: &[FieldNumber],
        matrix: &Matrix<FieldNumber>,
        out: &mut [FieldNumber],
    ) {
        matrix.for_columns(factors, out, |factors, column, out| {
            *out = self.sum_onto(out, &mut factors.iter().zip(column));
        });
    }
}

/// The terms of each factor that reach `len` terms of their product from `start` on, and the place of the first of
/// those in the product of what is left.
pub(super) fn reaching<T>(
    [long, short]: [&[T]; 2],
    start: usize,
    len: usize,
) -> ([&[T]; 2], usize) {
    let [long, short] = [long, short].map(|terms| part(terms, 0, start + len));
    let skipped = |own: &[T], other: &[T]| (start + 1).saturating_sub(other.len()).min(own.len());
    let skips = [skipped(long, short), skipped(short, long)];
    ([&long[skips[0]..], &short[skips[1]..]], start.saturating_sub(skips[0] + skips[1]))
}

/// A form whose factors are best unpacked once, for all the sums that they are in.
pub(super) trait Tiled {
    type Factor: Copy;

    /// The sums that are taken together. It divides [`PANEL`].
    const TILE: usize;

    fn unpack(&self, number: &FieldNumber) -> Self::Factor;

    /// `out[i] += Σ factors[j] · rows[j·stride + i]`, for at most a tile. Each row is a whole tile.
    fn add_combination(
        &self,
        out: &mut [FieldNumber],
        factors: &[Self::Factor],
        rows: &[Self::Factor],
        stride: usize,
    );

    /// As [`Sums::add_product`].
    fn add_product_by_tiles(
        &self,
        factors: [&[FieldNumber]; 2],
        start: usize,
        out: &mut [FieldNumber],
    ) {
        let ([long, short], start) = reaching(factors, start, out.len());
        let padding = std::iter::repeat_n(self.unpack(&FieldNumber::ZERO), Self::TILE - 1);
        let mut unpacked = Vec::with_capacity(short.len() + long.len() + 2 * Self::TILE);
        unpacked.extend(short.iter().rev().map(|term| self.unpack(term)));
        unpacked.extend(padding.clone());
        unpacked.extend(long.iter().map(|term| self.unpack(term)));
        unpacked.extend(padding);
        let (reversed, rows) = unpacked.split_at(short.len());
        for (out, k) in out.chunks_mut(Self::TILE).zip((start..).step_by(Self::TILE)) {
            let (first, end) =
                ((k + 1).saturating_sub(long.len()), short.len().min(k + Self::TILE));
            if first < end && !long.is_empty() {
                let factors = &reversed[short.len() - end..short.len() - first];
                self.add_combination(out, factors, &rows[k + Self::TILE - end..], 1);
            }
        }
    }

    /// As [`Sums::add_matrix_product`].
    fn add_matrix_product_by_tiles(
        &self,
        factors: &[FieldNumber],
        matrix: &Matrix<FieldNumber>,
        out: &mut [FieldNumber],
    ) {
        let factors: Vec<_> = factors.iter().map(|term| self.unpack(term)).collect();
        let (height, mut rows) = (matrix.height().min(factors.len()), Vec::new());
        for (columns, panel) in matrix.panels() {
            // The panel is turned so that the rows of a tile lie together.
            for (first, offset) in columns.clone().zip(0..).step_by(Self::TILE) {
                rows.clear();
                for row in panel.chunks(PANEL).take(height) {
                    rows.extend(row[offset..][..Self::TILE].iter().map(|term| self.unpack(term)));
                }
                for (factors, out) in
                    factors.chunks(matrix.height()).zip(out.chunks_mut(matrix.width()))
                {
                    let out = &mut out[first..columns.end.min(first + Self::TILE)];
                    self.add_combination(out, factors, &rows, Self::TILE);
                }
            }
        }
    }
}
