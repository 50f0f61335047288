//! Euclid's algorithm in O(n log² n) time.
//!
//! The quotients that lower the degree by `k` depend only on the top `2k + 1` terms. So the first
//! half of them come from a recursion on short operands, as a matrix, and then the second half.

use super::division::quo_rem;
use crate::Result;
use crate::modular::slices::{add_scaled, resized, sub, trim, trimmed};
use crate::modular::{Ring, Word};
use crate::product::full;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::tuning::EUCLID_MAX;
use crate::transform::{Plan, Spectrum, transform_size};

/// Two consecutive remainders, trimmed, the first of higher degree.
pub(crate) type Remainders<W> = [Vec<W>; 2];

/// The cofactors that give two consecutive remainders from two earlier ones, row by row, trimmed.
/// The last entry has the highest degree: the total degree of the quotients.
pub(crate) type Matrix<W> = [[Vec<W>; 2]; 2];

pub(crate) fn identity<W: Word>() -> Matrix<W> {
    [[vec![W::ONE], vec![]], [vec![], vec![W::ONE]]]
}

fn degree<W>(matrix: &Matrix<W>) -> usize {
    matrix[1][1].len() - 1
}

/// A run of Euclid's algorithm.
pub(crate) struct Euclid<W> {
    plan: Plan<W>,
    /// For each step so far, the quotient's degree and the divisor's leading coefficient.
    pub steps: Vec<(usize, W)>,
}

impl<W: Word> Euclid<W> {
    /// For operands of at most `len` terms.
    pub(crate) fn new(ring: Ring<W>, len: usize) -> Result<Self> {
        let size = transform_size(len.saturating_sub(1));
        Ok(Self { plan: Plan::new(ring, size, 2 * len)?, steps: Vec::new() })
    }

    /// Takes the steps whose divisors have at least `min_len > 0` terms, and keeps `cofactors` up
    /// to date.
    pub(crate) fn run(
        &mut self,
        pair: &mut Remainders<W>,
        min_len: usize,
        mut cofactors: Option<&mut Matrix<W>>,
    ) -> Result<()> {
        while pair[1].len() >= min_len {
            let drop =
                (pair[0].len().saturating_sub(1) / 2).min(pair[0].len().saturating_sub(min_len));
            if pair[0].len() <= pair[1].len() || pair[0].len() - pair[1].len() > drop {
                self.step(pair, cofactors.as_deref_mut())?;
                continue;
            }
            let matrix = self.reduce([&pair[0], &pair[1]], drop)?;
            let spectra = self.transform(&matrix, transform_size(pair[0].len() - degree(&matrix)));
            *pair = self.apply(&spectra, [&pair[0], &pair[1]], pair[0].len() - degree(&matrix));
            if let Some(cofactors) = cofactors.as_deref_mut() {
                let len = cofactors.as_flattened().iter().map(Vec::len).max().unwrap_or(0)
                    + degree(&matrix);
                let spectra = self.transform(&matrix, transform_size(len));
                let [[a, c], [b, d]] =
                    [0, 1].map(|j| self.apply(&spectra, [&cofactors[0][j], &cofactors[1][j]], len));
                *cofactors = [[a, b], [c, d]];
            }
        }
        Ok(())
    }

    /// One division.
    pub(crate) fn step(
        &mut self,
        pair: &mut Remainders<W>,
        cofactors: Option<&mut Matrix<W>>,
    ) -> Result<()> {
        let ring = self.plan.ring;
        let (q, r) = quo_rem(ring, &pair[0], &pair[1])?;
        self.steps.push((q.len().saturating_sub(1), pair[1][pair[1].len() - 1]));
        *pair = [std::mem::take(&mut pair[1]), r];
        if let Some([upper, lower]) = cofactors {
            for (upper, lower) in upper.iter_mut().zip(&*lower) {
                let product = full(ring, &q, lower)?;
                upper.resize(upper.len().max(product.len()), W::ZERO);
                sub(ring, upper, &product);
                trim(upper);
            }
            std::mem::swap(upper, lower);
        }
        Ok(())
    }

    /// The matrix of the steps whose quotients have degrees that add up to at most `drop`.
    fn reduce(&mut self, [a, b]: [&[W]; 2], drop: usize) -> Result<Matrix<W>> {
        if b.is_empty() || a.len() - b.len() > drop {
            return Ok(identity());
        }
        let ignored = a.len().saturating_sub(2 * drop + 1);
        let (a, b) = (&a[ignored..], &b[ignored..]);
        if drop <= EUCLID_MAX.get() {
            return self.reduce_directly(a, b, drop);
        }
        let half = drop.next_power_of_two() / 2;
        let mut first = self.reduce([a, b], half)?;
        let (mut pair, mut spectra) = ([a.to_vec(), b.to_vec()], None);
        if degree(&first) > 0 {
            let len = a.len() - degree(&first);
            pair = self.apply(
                spectra.insert(self.transform(&first, transform_size(len))),
                [a, b],
                len,
            );
        }
        if pair[1].is_empty() || a.len() - pair[1].len() > drop {
            return Ok(first);
        }
        if degree(&first) < half {
            // A quotient of high degree straddles the halves.
            self.step(&mut pair, Some(&mut first))?;
            spectra = None;
        }
        let second = self.reduce([&pair[0], &pair[1]], drop - degree(&first))?;
        Ok(self.compose(&second, &first, spectra))
    }

    /// As [`Euclid::reduce`], a step at a time. A remainder and its two cofactors lie in one
    /// array, so that each term of a quotient is one pass over it.
    fn reduce_directly(&mut self, a: &[W], b: &[W], drop: usize) -> Result<Matrix<W>> {
        let (ring, room) = (self.plan.ring, drop + 1);
        let row = |terms: &[W], one: usize| {
            let mut row = zeros(2 * room + a.len());
            row[one] = W::ONE;
            row[2 * room..][..terms.len()].copy_from_slice(terms);
            (row, 2 * room + terms.len())
        };
        let ((mut upper, mut upper_len), (mut lower, mut lower_len)) = (row(a, 0), row(b, room));
        while lower_len > 2 * room && 2 * room + a.len() - lower_len <= drop {
            let leading = lower[lower_len - 1];
            let minus_inverse = ring.neg(ring.inv(leading)?);
            self.steps.push((upper_len - lower_len, leading));
            for shift in (0..upper_len - lower_len + 1).rev() {
                let factor = ring.mul(upper[shift + lower_len - 1], minus_inverse);
                add_scaled(ring, &mut upper[shift..], &lower[..lower_len], factor);
            }
            (upper_len, lower_len) =
                (lower_len, 2 * room + trimmed(&upper[2 * room..lower_len]).len());
            std::mem::swap(&mut upper, &mut lower);
        }
        Ok([upper, lower]
            .map(|row| [0, room].map(|start| trimmed(part(&row, start, room)).to_vec())))
    }

    fn transform(&self, matrix: &Matrix<W>, size: usize) -> [[Spectrum; 2]; 2] {
        [0, 1].map(|i| [0, 1].map(|j| self.plan.forward(&matrix[i][j], size)))
    }

    /// The matrix times a column, where the results have at most `len` terms.
    fn apply(&self, matrix: &[[Spectrum; 2]; 2], column: [&[W]; 2], len: usize) -> Remainders<W> {
        let [a, b] = column.map(|terms| self.plan.forward(terms, transform_size(len)));
        [&matrix[0], &matrix[1]].map(|[left, right]| {
            let mut terms = zeros(len);
            self.plan.sum_of_products(&[(left, &a), (right, &b)], 0, &mut terms);
            trim(&mut terms);
            terms
        })
    }

    /// `second · first`, given a long enough transform of `first` if there is one.
    fn compose(
        &self,
        second: &Matrix<W>,
        first: &Matrix<W>,
        spectra: Option<[[Spectrum; 2]; 2]>,
    ) -> Matrix<W> {
        let (ring, total) = (self.plan.ring, degree(second) + degree(first));
        let size = transform_size(total);
        let right = spectra
            .filter(|known| known[0][0].size() >= size)
            .unwrap_or_else(|| self.transform(first, size));
        let mut product = self.transform(second, size).map(|[a, b]| {
            [0, 1].map(|j| {
                let mut terms = zeros(size.min(total + 1));
                self.plan.sum_of_products(&[(&a, &right[0][j]), (&b, &right[1][j])], 0, &mut terms);
                terms
            })
        });
        if total == size {
            // Only the last entry reaches x^size, and its top term has wrapped onto its constant
            // one.
            let top = ring.mul(second[1][1][degree(second)], first[1][1][degree(first)]);
            product[1][1] = resized(&product[1][1], size + 1);
            (product[1][1][0], product[1][1][size]) = (ring.sub(product[1][1][0], top), top);
        }
        product.as_flattened_mut().iter_mut().for_each(trim);
        product
    }
}
