//! Euclid's algorithm in O(n log² n) time, after Knuth (1970) and Schönhage (1971).
//!
//! The quotients that lower the degree by `k` depend only on the top `2k + 1` terms. So the first
//! half of them come from a recursion on short operands, as a matrix, and then the second half. All
//! the transforms for a drop of `k` have `k` words, and a matrix hands its own on to its parent. See van der
//! Hoeven, "Optimizing the half-gcd algorithm" (2022).
//!
//! Each remainder, with its cofactors, is known only up to a unit.

use super::division::quo_rem;
pub(crate) use super::euclid_steps::{Matrix, identity};
use super::euclid_steps::{Steps, Tally, Wanted};
use crate::Result;
use crate::domain::{Algebra, Element, Linear, Plan};
use crate::product::{full, is_short};
use crate::support::limits::{MAX_TRANSFORM, check_limit};
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::trim;
use crate::support::tuning::{EUCLID_DROP_MAX, EUCLID_MAX, EUCLID_WIDE_DROP_MAX, EUCLID_WIDE_MAX};
use crate::transform::{Spectrum, transform_size};

/// Two consecutive remainders, trimmed, the first of higher degree.
pub(crate) type Remainders<T> = [Vec<T>; 2];

type Spectra = [[Spectrum; 2]; 2];

/// A matrix, with its transform if that came cheaply.
struct Reduction<T: Element> {
    matrix: Matrix<T>,
    spectra: Option<Spectra>,
}

fn degree<T>(matrix: &Matrix<T>) -> usize {
    matrix[1][1].len() - 1
}

/// A run of Euclid's algorithm.
pub(crate) struct Euclid<T: Element> {
    steps: Steps<T>,
}

impl<T: Element> Euclid<T> {
    /// For operands of at most `len` terms.
    #[inline]
    pub(crate) fn new(ring: T::Ring, len: usize) -> Result<Self> {
        check_limit(transform_size(len.saturating_sub(1)), MAX_TRANSFORM)?;
        Ok(Self { steps: Steps { ring, leading: T::ONE, tally: None } })
    }

    /// The resultant of two polynomials, of which the first is no shorter and the second is not zero.
    pub(crate) fn resultant(ring: T::Ring, mut pair: Remainders<T>) -> Result<T> {
        let mut euclid = Self::new(ring, pair[0].len())?;
        euclid.steps.tally = Some(Tally::new(pair[0].len() - 1));
        euclid.run(&mut pair, 1, None)?;
        match euclid.steps.tally {
            Some(tally) if pair[0].len() == 1 => {
                Ok(ring.mul(&tally.numerator, &ring.inv(&tally.denominator)?))
            }
            _ => Ok(T::ZERO),
        }
    }

    /// Takes the steps whose divisors have at least `min_len > 0` terms, and sets `cofactors` to their
    /// matrix.
    #[inline(never)]
    pub(crate) fn run(
        &mut self,
        pair: &mut Remainders<T>,
        min_len: usize,
        mut cofactors: Option<&mut Matrix<T>>,
    ) -> Result<()> {
        let (ring, [a, b]) = (self.steps.ring, pair.each_ref().map(Vec::len));
        if b < min_len {
            cofactors.into_iter().for_each(|cofactors| *cofactors = identity());
            return Ok(());
        }
        if a < b {
            pair.swap(0, 1);
            self.run(pair, min_len, cofactors.as_deref_mut())?;
            cofactors.into_iter().flatten().for_each(|row| row.swap(0, 1));
            return Ok(());
        }
        if a - b <= 8 && self.is_short(a, cofactors.is_some()) {
            return match cofactors {
                Some(cofactors) => self.steps.take(Wanted::Both(pair, cofactors), min_len),
                None => self.steps.take(Wanted::Remainders(pair), min_len),
            };
        }
        // The degree falls to a power of two, so that every later transform is full.
        let size = (a - 1).next_power_of_two() / 2;
        let drop = (a - 1 - size).min(a - min_len);
        let mut first = identity();
        if a == b || a - b > drop || self.is_short(a, cofactors.is_some()) {
            self.step(pair, cofactors.is_some().then_some(&mut first))?;
        } else {
            let plan = Plan::new(ring, transform_size(a - 1), 4 * a)?;
            let reduction = self.reduce(&plan, [&pair[0], &pair[1]], drop, 0)?;
            *pair = self.remainders(&plan, &reduction.matrix, pair);
            first = reduction.matrix;
        }
        self.run(pair, min_len, cofactors.as_deref_mut())?;
        if let Some(cofactors) = cofactors {
            *cofactors = self.product(cofactors, &first)?;
        }
        Ok(())
    }

    /// Whether single steps are faster for operands of `len` terms.
    fn is_short(&self, len: usize, has_cofactors: bool) -> bool {
        let (ring, len) = (self.steps.ring, if has_cofactors { 2 * len } else { len });
        let limit = if ring.fits_lanes() { EUCLID_MAX.get() } else { EUCLID_WIDE_MAX.get() };
        len <= limit || ring.weighted(len) <= limit * ring.transform_cost(len).min(3)
    }

    /// One division.
    pub(crate) fn step(
        &mut self,
        pair: &mut Remainders<T>,
        cofactors: Option<&mut Matrix<T>>,
    ) -> Result<()> {
        let ring = self.steps.ring;
        let (q, r) = quo_rem(ring, &pair[0], &pair[1])?;
        self.steps.record(q.len().saturating_sub(1), pair[1][pair[1].len() - 1].clone(), T::ONE);
        *pair = [std::mem::take(&mut pair[1]), r];
        if let Some([upper, lower]) = cofactors {
            for (upper, lower) in upper.iter_mut().zip(&*lower) {
                let product = full(ring, &q, lower)?;
                upper.resize(upper.len().max(product.len()), T::ZERO);
                ring.subtract(upper, &product);
                trim(upper);
            }
            std::mem::swap(upper, lower);
        }
        Ok(())
    }

    /// The steps whose quotients have degrees that add up to at most `drop`, which is at most half the
    /// degree of `a`. The caller will want their transform at `next_size`.
    fn reduce(
        &mut self,
        plan: &Plan<T>,
        [a, b]: [&[T]; 2],
        drop: usize,
        next_size: usize,
    ) -> Result<Reduction<T>> {
        if b.is_empty() || a.len() - b.len() > drop {
            return Ok(Reduction { matrix: identity(), spectra: None });
        }
        let ignored = a.len() - (2 * drop + 1);
        let (a, b) = (&a[ignored..], &b[ignored..]);
        let base =
            if plan.ring.fits_lanes() { EUCLID_DROP_MAX.get() } else { EUCLID_WIDE_DROP_MAX.get() };
        if drop <= base
            || (plan.ring.weighted(drop) <= 2 * base && plan.ring.transform_cost(drop) > 2)
        {
            let mut matrix = Matrix::default();
            self.steps.take(Wanted::Matrix([a, b], &mut matrix), drop + 1)?;
            return Ok(Reduction { matrix, spectra: None });
        }
        let (half, size) = (drop.next_power_of_two() / 2, transform_size(drop));
        let Reduction { matrix: mut first, spectra } = self.reduce(plan, [a, b], half, size)?;
        let mut spectra = at_size(plan, &first, spectra, size);
        let mut pair = match degree(&first) {
            0 => [a.to_vec(), b.to_vec()],
            done => self.top_terms(plan, &spectra, done, [a, b]),
        };
        let rest = drop - degree(&first);
        if pair[1].is_empty() || pair[0].len() - pair[1].len() > rest {
            return Ok(Reduction { matrix: first, spectra: None });
        }
        if degree(&first) < half {
            // A quotient of high degree straddles the halves.
            self.step(&mut pair, Some(&mut first))?;
            spectra = at_size(plan, &first, None, size);
        }
        let second = self.reduce(plan, [&pair[0], &pair[1]], drop - degree(&first), size)?;
        let left = at_size(plan, &second.matrix, second.spectra, size);
        Ok(compose(plan, (&second.matrix, &left), (&first, &spectra), next_size == 2 * size))
    }

    /// The remainders after a drop of `done`, without the `done` lowest terms, which the next steps do not
    /// need. Each stretch of them is the part of a cyclic product that nothing wraps onto.
    fn top_terms(
        &self,
        plan: &Plan<T>,
        matrix: &Spectra,
        done: usize,
        column: [&[T]; 2],
    ) -> Remainders<T> {
        let (len, size) = (column[0].len() - 1 - 2 * done, matrix[0][0].size());
        let mut pair = [zeros(len + 1), zeros(len)];
        for start in (0..len).step_by(size - done) {
            let [a, b] = column.map(|terms| plan.forward(part(terms, start, size), size));
            for ([left, right], terms) in matrix.iter().zip(&mut pair) {
                plan.sum_of_products(
                    &[(left, &a), (right, &b)],
                    done,
                    &mut terms[start..len.min(start + size - done)],
                );
            }
        }
        pair[0][len] = self.steps.leading.clone();
        trim(&mut pair[1]);
        pair
    }

    /// The whole remainders after the last steps, whose matrix this is.
    fn remainders(
        &self,
        plan: &Plan<T>,
        matrix: &Matrix<T>,
        pair: &Remainders<T>,
    ) -> Remainders<T> {
        let len = pair[0].len() - 1 - degree(matrix);
        let size = transform_size(len);
        let [a, b] = pair.each_ref().map(|terms| plan.forward(terms, size));
        let [mut first, mut second] = at_size(plan, matrix, None, size).map(|[left, right]| {
            let mut terms = zeros(len + 1);
            plan.sum_of_products(&[(&left, &a), (&right, &b)], 0, &mut terms[..len]);
            terms
        });
        first[len] = self.steps.leading.clone();
        if len == size {
            first[0] = plan.ring.sub(&first[0], &first[len]);
        }
        trim(&mut second);
        [first, second]
    }

    /// `second · first`, for any two matrices.
    fn product(&self, second: &Matrix<T>, first: &Matrix<T>) -> Result<Matrix<T>> {
        let ring = self.steps.ring;
        let [long, short] = [second, first]
            .map(|matrix| matrix.as_flattened().iter().map(Vec::len).max().unwrap_or(0));
        let len = long + short - 1;
        let mut product = Matrix::default();
        if !is_short(ring, 3 * long.min(short)) && len <= MAX_TRANSFORM {
            let size = transform_size(len);
            let plan = Plan::new(ring, size, 2 * len)?;
            let right = at_size(&plan, first, None, size);
            product = at_size(&plan, second, None, size).map(|[a, b]| {
                [0, 1].map(|j| {
                    let mut terms = zeros(len);
                    plan.sum_of_products(&[(&a, &right[0][j]), (&b, &right[1][j])], 0, &mut terms);
                    terms
                })
            });
        } else {
            for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let [u, v] = [0, 1].map(|k| full(ring, &second[i][k], &first[k][j]));
                product[i][j] = ring.sum(&u?, &v?);
            }
        }
        product.as_flattened_mut().iter_mut().for_each(trim);
        Ok(product)
    }
}

/// The `known` transform of a matrix if it has this size, and otherwise a new one.
fn at_size<T: Element>(
    plan: &Plan<T>,
    matrix: &Matrix<T>,
    known: Option<Spectra>,
    size: usize,
) -> Spectra {
    known.filter(|known| known[0][0].size() == size).unwrap_or_else(|| {
        matrix.each_ref().map(|row| row.each_ref().map(|terms| plan.forward(terms, size)))
    })
}

/// `second · first`, whose degree is at most the size of their transforms.
fn compose<T: Element>(
    plan: &Plan<T>,
    (second, left): (&Matrix<T>, &Spectra),
    (first, right): (&Matrix<T>, &Spectra),
    is_doubled: bool,
) -> Reduction<T> {
    let (size, total) = (right[0][0].size(), degree(second) + degree(first));
    // Only the last entry can reach x^size. Its constant term shows what has wrapped onto it.
    let constant = |terms: &Vec<T>| terms.first().cloned().unwrap_or(T::ZERO);
    let corner = [plan.ring.dot(
        &second[1].each_ref().map(constant),
        &[constant(&first[0][1]), constant(&first[1][1])],
    )];
    let mut matrix = Matrix::default();
    let spectra = [0, 1].map(|i| {
        [0, 1].map(|j| {
            let pairs = [(&left[i][0], &right[0][j]), (&left[i][1], &right[1][j])];
            let known = if total == size && i + j == 2 { &corner[..] } else { &[] };
            let (terms, spectrum) = plan.terms_of_sum(&pairs, known, is_doubled);
            matrix[i][j] = terms;
            trim(&mut matrix[i][j]);
            spectrum
        })
    });
    let spectra = match spectra {
        [[Some(a), Some(b)], [Some(c), Some(d)]] => Some([[a, b], [c, d]]),
        _ => None,
    };
    Reduction { matrix, spectra }
}
