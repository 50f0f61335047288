//! Quadratic work on slices of coefficients, with one reduction for each term of a result.

use std::ops::Range;

use super::linear::Linear;
use crate::kernels::interleaved::{Across, Product, WAYS};
use crate::kernels::matrix::Matrix;
use crate::kernels::rows::Elimination;
use crate::kernels::shift::pascal_steps;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::term::Term;

/// Each default follows its formula. Words have [kernels](crate::kernels) for most.
pub(crate) trait Quadratic<T: Term>: Linear<T> {
    /// Sets `out` to the terms from `start` on of the product. They all exist.
    fn schoolbook(self, long: &[T], short: &[T], start: usize, out: &mut [T]) {
        for (out, k) in out.iter_mut().zip(start..) {
            let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
            *out = if std::ptr::eq(long, short) {
                self.dot_mirrored(&short[first..end])
            } else {
                self.dot_reversed(&short[first..end], &long[k + 1 - end..k + 1 - first])
            };
        }
    }

    /// Adds what the `known` terms give to the next few of their product with `factor`, which is at
    /// least a row longer.
    fn add_next_terms(self, factor: &[T], known: &[T], out: &mut [T]) {
        for (i, term) in out.iter_mut().enumerate() {
            *term = self.add_dots_reversed(term, &[[known, &factor[i + 1..][..known.len()]]]);
        }
    }

    /// For each `i > 0` in turn, adds `Σ weights[j] · terms[i − 1 − j]` to term `i` of each series, and sets
    /// those terms to `finish(i, sums)`. The series have one length.
    fn recur<const N: usize>(
        self,
        mut series: [&mut [T]; N],
        weights: &[T],
        finish: impl Fn(usize, [T; N]) -> [T; N],
    ) {
        for i in 1..series[0].len() {
            let weights = &weights[..i.min(weights.len())];
            let sum = |terms: &&mut [T]| {
                self.add_dots_reversed(&terms[i], &[[&terms[i - weights.len()..i], weights]])
            };
            let terms = finish(i, series.each_ref().map(sum));
            series.iter_mut().zip(terms).for_each(|(series, term)| series[i] = term);
        }
    }

    /// Divides a series in place by `1 − x·weights`.
    fn feed_back(self, terms: &mut [T], weights: &[T]) {
        self.recur([terms], weights, |_, sums| sums);
    }

    /// Sets the quotient `q` and the remainder `r` of `a` by `b`, which have the right lengths, given the inverse
    /// of the leading term of `b`.
    fn long_division(self, operands: [&[T]; 2], inverse: &T, out: [&mut [T]; 2]) {
        divide_by_sums(self, operands, inverse, out)
    }

    /// The value at `x`.
    fn evaluate(self, terms: &[T], x: &T) -> T {
        evaluate_in_blocks(self, terms, x)
    }

    /// Replaces each point by the value there.
    fn evaluate_each(self, terms: &[T], points: &mut [T]) {
        points.iter_mut().for_each(|point| *point = self.evaluate(terms, point));
    }

    /// `Σ weights[i] · points[i]^k` for each `k < count`. The weights are used up.
    ///
    /// With `k = a·steps + b`, it is the product of a row of `weight·point^(a·steps)` and one of `point^b`.
    fn weighted_power_sums(self, weights: &mut [T], points: &[T], count: usize) -> Vec<T> {
        let (len, steps, mut store) = (points.len(), count.isqrt().max(1), Local::new());
        let powers = store.zeros(steps * len);
        for at in (0..steps).map(|b| b * len) {
            powers[at..at + len].clone_from_slice(points);
            if let Some((before, row)) = (at > 0).then(|| powers.split_at_mut(at)) {
                self.mul_each(&mut row[..len], &before[at - len..]);
            }
        }
        let mut sums = zeros(count);
        for (a, sums) in sums.chunks_mut(steps).enumerate() {
            if a > 0 {
                self.mul_each(weights, &powers[(steps - 1) * len..]);
            }
            sums[0] = weights.iter().fold(T::ZERO, |sum, weight| self.add(&sum, weight));
            for (b, sum) in sums[1..].iter_mut().enumerate() {
                *sum = self.dot(weights, &powers[b * len..][..len]);
            }
        }
        sums
    }

    /// Shifts by `c` a polynomial in `x^stride`, whose coefficients are the blocks of `stride` terms.
    fn pascal(self, f: &mut [T], stride: usize, c: &T) {
        pascal_steps(f, stride, |term, next| self.mul_add(c, next, term));
    }

    /// `out[i] += Σ factors[j] · rows[j·stride + i]`. The rows are followed by
    /// [`PADDING`](crate::kernels::rows::PADDING).
    fn add_combination(self, out: &mut [T], factors: &[T], rows: &[T], stride: usize) {
        for (i, out) in out.iter_mut().enumerate() {
            *out =
                self.add(out, &self.sum_of(factors.iter().zip(rows[i..].iter().step_by(stride))));
        }
    }

    /// Adds `factors · matrix` to `out`. Both are matrices, row by row, and the last row of `factors`
    /// may be cut short.
    fn add_matrix_product(self, factors: &[T], matrix: &Matrix<T>, out: &mut [T]) {
        matrix.for_columns(factors, out, |factors, column, out| {
            *out = self.add(out, &self.sum_of(factors.iter().zip(column)));
        });
    }

    /// Takes a step of Euclid's algorithm on these ranges of `row`, each of which starts past its shift.
    fn eliminate(self, step: &Elimination<T>, row: &mut [T], other: &[T], ranges: &[Range<usize>]) {
        for i in ranges.iter().cloned().flatten() {
            let terms = [&row[i], &other[i - step.shift - 1], &other[i - step.shift]];
            row[i] = self.sum_of([&step.own, &step.upper, &step.lower].into_iter().zip(terms));
        }
    }

    /// Sets each `len` terms of `out` to those from `start` on of the next sum of interleaved products.
    fn sums_of_products<'a, const N: usize>(
        self,
        sums: impl Iterator<Item = [Product<'a, T>; N]>,
        start: usize,
        len: usize,
        out: &mut [Across<T>],
    ) {
        for (out, products) in out.chunks_exact_mut(len).zip(sums) {
            for (out, k) in out.iter_mut().zip(start..) {
                for way in 0..WAYS {
                    let pairs = products.iter().flat_map(|product| product.factors(k));
                    let sum = self.sum_of(pairs.map(|(a, b)| (&a[way], &b[way])));
                    let alone = products.iter().filter_map(|product| product.other.get(k));
                    out[way] = alone.fold(sum, |sum, term| self.add(&sum, &term[way]));
                }
            }
        }
    }
}

/// By Horner's rule in a power of `x`, whose digits are sums of products.
pub(crate) fn evaluate_in_blocks<T: Term>(ring: impl Linear<T>, terms: &[T], x: &T) -> T {
    let block = terms.len().isqrt().max(1);
    let powers = ring.geometric(x, block + 1);
    terms.chunks(block).rev().fold(T::ZERO, |value, terms| {
        ring.sum_of(terms.iter().zip(&powers).chain([(&value, &powers[block])]))
    })
}

/// As [`Quadratic::long_division`]. Each term of `a = q·b + r` gives one of theirs.
pub(crate) fn divide_by_sums<T: Term>(
    ring: impl Quadratic<T>,
    [a, b]: [&[T]; 2],
    inverse: &T,
    [q, r]: [&mut [T]; 2],
) {
    let degree = r.len();
    for k in (0..q.len()).rev() {
        let reach = degree.min(q.len() - 1 - k);
        let higher = ring.dot_reversed(&b[degree - reach..degree], &q[k + 1..][..reach]);
        q[k] = ring.mul(inverse, &ring.sub(&a[k + degree], &higher));
    }
    for (k, out) in r.iter_mut().enumerate() {
        let reach = q.len().min(k + 1);
        *out = ring.sub(&a[k], &ring.dot_reversed(&q[..reach], &b[k + 1 - reach..=k]));
    }
}
