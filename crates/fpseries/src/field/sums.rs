//! Sums of products in a field, each reduced once.

use std::panic::RefUnwindSafe;

use super::number::FieldNumber;
use crate::kernels::matrix::{Matrix, PANEL};
use crate::modular::Exponent;
use crate::support::parts::part;
use crate::support::term::Term;

pub(super) type Pairs<'a> = &'a [(&'a FieldNumber, &'a FieldNumber)];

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
        self.sum_onto(first, &[(factor, b)])
    }

    /// `base` to the magnitude of the exponent's numerator.
    fn power(&self, base: &FieldNumber, exponent: &Exponent) -> FieldNumber {
        let times = |a: &FieldNumber, b: &FieldNumber| self.sum_onto(&FieldNumber::ZERO, &[(a, b)]);
        exponent.bits().fold(FieldNumber::ONE, |power, bit| {
            let square = times(&power, &power);
            if bit { times(&square, base) } else { square }
        })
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
        by_columns(self, factors, matrix, out);
    }

    /// `row[i] = own·row[i] + upper·other[i] + lower·other[i + 1]`, for those three factors.
    fn eliminate(
        &self,
        factors: [&FieldNumber; 3],
        row: &mut [FieldNumber],
        other: &[FieldNumber],
    ) {
        for (term, pair) in row.iter_mut().zip(other.windows(2)) {
            *term = sum_of(
                self,
                &FieldNumber::ZERO,
                factors.into_iter().zip([&*term, &pair[0], &pair[1]]),
            );
        }
    }
}

/// `first + Σ a·b`, for pairs that are gathered in batches.
#[inline]
pub(super) fn sum_of<'a>(
    form: &(impl Sums + ?Sized),
    first: &FieldNumber,
    pairs: impl Iterator<Item = (&'a FieldNumber, &'a FieldNumber)>,
) -> FieldNumber {
    const BATCH: usize = 16;
    let (mut batch, mut len, mut sum) =
        ([(FieldNumber::STATIC_ZERO, FieldNumber::STATIC_ZERO); BATCH], 0, first.clone());
    pairs.for_each(|pair| {
        if len == BATCH {
            (sum, len) = (form.sum_onto(&sum, &batch), 0);
        }
        (batch[len], len) = (pair, len + 1);
    });
    if len == 0 { sum } else { form.sum_onto(&sum, &batch[..len]) }
}

/// As [`Sums::add_matrix_product`], a sum at a time.
pub(super) fn by_columns(
    form: &(impl Sums + ?Sized),
    factors: &[FieldNumber],
    matrix: &Matrix<FieldNumber>,
    out: &mut [FieldNumber],
) {
    matrix.for_columns(factors, out, |factors, column, out| {
        *out = sum_of(form, out, factors.iter().zip(column))
    });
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

const TILE_MAX: usize = PANEL / 2;

/// A form whose factors are best unpacked once, for all the sums that they are in.
pub(super) trait Tiled: Send + Sync + RefUnwindSafe {
    type Factor: Copy;

    /// The sums that are taken together. It divides [`TILE_MAX`].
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

    /// As [`Sums::sum_onto`].
    fn sum(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber;

    /// As [`Sums::add_multiple`].
    fn add_scaled(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        self.sum(first, &[(factor, b)])
    }
}

impl<T: Tiled> Sums for T {
    fn sum_onto(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        self.sum(first, pairs)
    }

    fn add_multiple(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        self.add_scaled(first, factor, b)
    }

    fn add_product(
        &self,
        long: &[FieldNumber],
        short: &[FieldNumber],
        start: usize,
        out: &mut [FieldNumber],
    ) {
        let ([long, short], start) = reaching([long, short], start, out.len());
        let padding = std::iter::repeat_n(self.unpack(&FieldNumber::ZERO), T::TILE - 1);
        let mut unpacked = Vec::with_capacity(short.len() + long.len() + 2 * T::TILE);
        unpacked.extend(short.iter().rev().map(|term| self.unpack(term)));
        unpacked.extend(padding.clone());
        unpacked.extend(long.iter().map(|term| self.unpack(term)));
        unpacked.extend(padding);
        let (reversed, rows) = unpacked.split_at(short.len());
        for (out, k) in out.chunks_mut(T::TILE).zip((start..).step_by(T::TILE)) {
            let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + T::TILE));
            if first < end && !long.is_empty() {
                let factors = &reversed[short.len() - end..short.len() - first];
                self.add_combination(out, factors, &rows[k + T::TILE - end..], 1);
            }
        }
    }

    fn add_matrix_product(
        &self,
        factors: &[FieldNumber],
        matrix: &Matrix<FieldNumber>,
        out: &mut [FieldNumber],
    ) {
        let factors: Vec<_> = factors.iter().map(|term| self.unpack(term)).collect();
        let (height, mut rows) = (matrix.height().min(factors.len()), Vec::new());
        for (columns, panel) in matrix.panels() {
            // The panel is turned so that the rows of a tile lie together.
            for (first, offset) in columns.clone().zip(0..).step_by(T::TILE) {
                rows.clear();
                for row in panel.chunks(PANEL).take(height) {
                    rows.extend(row[offset..][..T::TILE].iter().map(|term| self.unpack(term)));
                }
                for (factors, out) in
                    factors.chunks(matrix.height()).zip(out.chunks_mut(matrix.width()))
                {
                    let out = &mut out[first..columns.end.min(first + T::TILE)];
                    self.add_combination(out, factors, &rows, T::TILE);
                }
            }
        }
    }

    fn eliminate(
        &self,
        factors: [&FieldNumber; 3],
        row: &mut [FieldNumber],
        other: &[FieldNumber],
    ) {
        let (factors, mut below) =
            (factors.map(|factor| self.unpack(factor)), self.unpack(&other[0]));
        let mut rows = [below; 3 * TILE_MAX];
        for (row, other) in row.chunks_mut(T::TILE).zip(other[1..].chunks(T::TILE)) {
            for (i, (term, other)) in row.iter_mut().zip(other).enumerate() {
                (rows[i], rows[T::TILE + i]) = (self.unpack(&std::mem::take(term)), below);
                below = self.unpack(other);
                rows[2 * T::TILE + i] = below;
            }
            self.add_combination(row, &factors, &rows, T::TILE);
        }
    }
}
