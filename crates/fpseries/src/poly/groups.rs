//! The bottom of a subproduct tree: small groups of points, all handled at once by quadratic code.

use crate::coefficients::{add_each, horner_step, negate, part};
use crate::modular::{Ring, Word};
use crate::simd::LANES;
use crate::tuning::TREE_BASE;

/// Swaps the two indices of a matrix with rows of `width` items.
pub(super) fn transpose<T: Copy>(matrix: &[T], width: usize) -> Vec<T> {
    let (height, mut out) = (matrix.len() / width, matrix.to_vec());
    if width <= height {
        for (i, row) in matrix.chunks_exact(width).enumerate() {
            row.iter().enumerate().for_each(|(j, &item)| out[j * height + i] = item);
        }
    } else {
        for (j, column) in out.chunks_exact_mut(height).enumerate() {
            column.iter_mut().enumerate().for_each(|(i, item)| *item = matrix[i * width + j]);
        }
    }
    out
}

/// As [`transpose`], for items of eight interleaved words.
fn transpose_rows<W: Word>(matrix: &[W], width: usize) -> Vec<W> {
    transpose(matrix.as_chunks::<LANES>().0, width).into_flattened()
}

/// The groups of points at the bottom of the tree, as columns.
pub(super) struct Groups<W> {
    ring: Ring<W>,
    /// Column `i` has point `i` of every group.
    pub points: Vec<W>,
    /// Column `k` has term `k` of every group's `Π (1 − a·x)`.
    products: Vec<W>,
    /// The length of a column.
    count: usize,
}

impl<W: Word> Groups<W> {
    pub(super) fn new(ring: Ring<W>, points: &[W]) -> Self {
        let mut groups = Self {
            ring,
            points: Self::columns(points),
            products: Vec::new(),
            count: points.len() / TREE_BASE,
        };
        let mut products = vec![W::ONE; groups.count];
        (0..TREE_BASE).for_each(|i| groups.times_linear(&mut products, i));
        groups.products = products;
        groups
    }

    /// One word for each point, from their own order to columns.
    fn columns(words: &[W]) -> Vec<W> {
        transpose_rows(&transpose(words, words.len() / LANES), TREE_BASE)
    }

    /// Multiplies by `1 − a·x` for point `i` of each group, which adds a column.
    fn times_linear(&self, terms: &mut Vec<W>, i: usize) {
        let mut minus_points = part(&self.points, i * self.count, self.count).to_vec();
        negate(self.ring, &mut minus_points);
        terms.resize(terms.len() + self.count, W::ZERO);
        for k in (1..terms.len() / self.count).rev() {
            let (lower, upper) = terms.split_at_mut(k * self.count);
            add_each(
                self.ring,
                &mut upper[..self.count],
                &lower[(k - 1) * self.count..],
                &minus_points,
            );
        }
    }

    pub(super) fn leaves(&self) -> Vec<Vec<W>> {
        transpose_rows(&self.products, self.count / LANES)
            .chunks((TREE_BASE + 1) * LANES)
            .map(<[_]>::to_vec)
            .collect()
    }

    /// The values at the points, from each leaf's last terms of `F/Q`.
    pub(super) fn evaluate(&self, tails: &[W]) -> Vec<W> {
        let (ring, count, tails) = (self.ring, self.count, transpose_rows(tails, TREE_BASE));
        // Times Q they are the reversed remainder, which Horner's rule evaluates.
        let mut remainders = tails.clone();
        for (k, column) in remainders.chunks_mut(count).enumerate() {
            (0..k).for_each(|j| {
                add_each(ring, column, &tails[j * count..], &self.products[(k - j) * count..])
            });
        }
        let mut values = remainders[..count].repeat(TREE_BASE);
        for (values, points) in values.chunks_mut(count).zip(self.points.chunks(count)) {
            for terms in remainders.chunks(count).skip(1) {
                horner_step(ring, values, points, terms);
            }
        }
        transpose(&transpose_rows(&values, count / LANES), LANES)
    }

    /// Each leaf's numerator of `Σ weight/(1 − a·x)`.
    pub(super) fn numerators(&self, weights: &[W]) -> Vec<W> {
        let (ring, count, weights) = (self.ring, self.count, Self::columns(weights));
        let (mut numerators, mut products) = (Vec::new(), vec![W::ONE; count]);
        for (i, weights) in weights.chunks(count).enumerate() {
            self.times_linear(&mut numerators, i);
            for (numerators, products) in numerators.chunks_mut(count).zip(products.chunks(count)) {
                add_each(ring, numerators, products, weights);
            }
            if i + 1 < TREE_BASE {
                self.times_linear(&mut products, i);
            }
        }
        transpose_rows(&numerators, count / LANES)
    }
}
