//! A [`Pattern`] for the indices in hand, and the passes that multiply by it.

use std::ops::Range;

use fpseries::internal::{negative, product, sum};
use fpseries::{Ring, Word};

use crate::eval::evaluator::Evaluator;
use crate::eval::stop::Run;
use crate::graph::indexed::Pattern;

/// The largest power that is taken by passes.
pub(super) const PASSES_MAX: u64 = 16;

/// Larger degrees are left to the general code, so that sums of these fit in a word.
const DEGREE_MAX: u64 = 1 << 48;

/// `coefficient · x^degree · Π (1 + Σ c·x^d)^exponent`, where each `d` is positive.
#[derive(Default)]
pub(super) struct Sparse<W> {
    pub coefficient: W,
    pub degree: i64,
    /// Each `d` and `c`.
    pub monomials: Vec<(usize, W)>,
    /// For each factor of the pattern, its monomials, and its exponent if that is a small integer.
    pub factors: Vec<(Range<usize>, Option<i64>)>,
    unsorted: Vec<(i64, W)>,
}

impl<W: Word> Evaluator<'_, W> {
    /// Sets `out`, and tells whether it could. Monomials from `x^len` on are left out of each factor.
    pub(super) fn sparse(
        &mut self,
        pattern: &Pattern,
        len: usize,
        out: &mut Sparse<W>,
    ) -> Run<bool> {
        let ring = self.ring;
        let one = self.word(1);
        let is_small = |degree: &i64| degree.unsigned_abs() < DEGREE_MAX;
        let Some(degree) = self.loops.indices.small(&pattern.leading.degree).filter(is_small)
        else {
            return Ok(false);
        };
        (out.degree, out.coefficient) = (degree, self.scalar(&pattern.leading.coefficient)?);
        out.monomials.clear();
        out.factors.clear();
        for factor in &pattern.factors {
            out.unsorted.clear();
            let (mut lowest, mut leading) = (i64::MAX, one);
            for monomial in &factor.monomials {
                let Some(degree) = self.loops.indices.small(&monomial.degree).filter(is_small)
                else {
                    return Ok(false);
                };
                let coefficient = self.scalar(&monomial.coefficient)?;
                out.unsorted.push((degree, coefficient));
                if degree <= lowest {
                    (lowest, leading) = (
                        degree,
                        if degree == lowest {
                            sum(ring, leading, coefficient)
                        } else {
                            coefficient
                        },
                    );
                }
            }
            let (exponent, mut inverse) = (self.loops.indices.small(&factor.exponent), one);
            if (lowest, leading) != (0, one) {
                let degree = exponent
                    .and_then(|exponent| lowest.checked_mul(exponent)?.checked_add(out.degree))
                    .filter(is_small);
                let (Some(exponent), Some(degree), Ok(found)) =
                    (exponent, degree, self.raised(leading, -1))
                else {
                    return Ok(false);
                };
                (out.degree, out.coefficient, inverse) = (
                    degree,
                    product(ring, out.coefficient, self.raised(leading, exponent)?),
                    found,
                );
            }
            let first = out.monomials.len();
            for &(degree, coefficient) in out
                .unsorted
                .iter()
                .filter(|(degree, _)| (1..len as i64).contains(&(degree - lowest)))
            {
                let coefficient =
                    if inverse == one { coefficient } else { product(ring, coefficient, inverse) };
                out.monomials.push(((degree - lowest) as usize, coefficient));
            }
            out.factors.push((first..out.monomials.len(), exponent));
        }
        Ok(true)
    }
}

/// The greatest common divisor of the degrees, or zero if there are none.
pub(super) fn stride<W>(monomials: &[(usize, W)]) -> usize {
    monomials.iter().map(|&(degree, _)| degree).reduce(dashu_base::Gcd::gcd).unwrap_or(0)
}

/// Multiplies a series in `x^stride` by a power of `1 + Σ c·x^d`.
pub(super) fn apply<W: Word>(
    ring: Ring<W>,
    terms: &mut [W],
    stride: usize,
    monomials: &[(usize, W)],
    exponent: i64,
) {
    let signed = |c: W| if exponent < 0 { negative(ring, c) } else { c };
    let steps: Vec<_> = monomials.iter().map(|&(degree, c)| (degree / stride, signed(c))).collect();
    let (first, len) = (steps.iter().map(|&(gap, _)| gap).min().unwrap_or(usize::MAX), terms.len());
    let mut update = |i: usize| {
        for &(gap, c) in steps.iter().filter(|&&(gap, _)| gap <= i) {
            terms[i] = sum(ring, terms[i], product(ring, c, terms[i - gap]));
        }
    };
    // A quotient reads the terms that it has changed, and a product those that it has not.
    for _ in 0..exponent.unsigned_abs() {
        if exponent < 0 {
            (first..len).for_each(&mut update)
        } else {
            (first..len).rev().for_each(&mut update)
        }
    }
}
