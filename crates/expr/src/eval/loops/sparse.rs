//! A [`Pattern`] for the indices in hand.

use std::ops::Range;

use crate::eval::evaluator::Evaluator;
use crate::eval::stop::Run;
use crate::graph::indexed::Pattern;
use crate::modulo::Number;

/// The largest power that is taken by passes.
pub(super) const PASSES_MAX: u64 = 16;

/// Larger degrees are left to the general code, so that sums of these fit in a word.
const DEGREE_MAX: u64 = 1 << 48;

/// `coefficient · x^degree · Π (1 + Σ c·x^d)^exponent`, where each `d` is positive.
#[derive(Default)]
pub(super) struct Sparse {
    pub coefficient: Number,
    pub degree: i64,
    /// Each `d` and `c`.
    pub monomials: Vec<(usize, Number)>,
    /// For each factor of the pattern, its monomials, and its exponent if that is a small integer.
    pub factors: Vec<(Range<usize>, Option<i64>)>,
    unsorted: Vec<(i64, Number)>,
}

impl Evaluator<'_> {
    /// Sets `out`, and tells whether it could. Monomials from `x^len` on are left out of each factor.
    pub(super) fn sparse(&mut self, pattern: &Pattern, len: usize, out: &mut Sparse) -> Run<bool> {
        let ring = self.ring;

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
            let (mut lowest, mut leading) = (i64::MAX, Number::ONE);
            for monomial in &factor.monomials {
                let Some(degree) = self.loops.indices.small(&monomial.degree).filter(is_small)
                else {
                    return Ok(false);
                };
                let coefficient = self.scalar(&monomial.coefficient)?;
                if degree == lowest {
                    leading = ring.sum(&leading, &coefficient);
                } else if degree < lowest {
                    (lowest, leading) = (degree, coefficient.clone());
                }
                out.unsorted.push((degree, coefficient));
            }
            let (exponent, mut inverse) = (self.loops.indices.small(&factor.exponent), Number::ONE);
            if lowest != 0 || leading != Number::ONE {
                let degree = exponent
                    .and_then(|exponent| lowest.checked_mul(exponent)?.checked_add(out.degree))
                    .filter(is_small);
                let (Some(exponent), Some(degree), Ok(found)) =
                    (exponent, degree, self.raised(&leading, -1))
                else {
                    return Ok(false);
                };
                (out.degree, out.coefficient, inverse) = (
                    degree,
                    ring.product(&out.coefficient, &self.raised(&leading, exponent)?),
                    found,
                );
            }
            let first = out.monomials.len();
            for (degree, coefficient) in out
                .unsorted
                .iter()
                .filter(|(degree, _)| (1..len as i64).contains(&(degree - lowest)))
            {
                let coefficient = if inverse == Number::ONE {
                    coefficient.clone()
                } else {
                    ring.product(coefficient, &inverse)
                };
                out.monomials.push(((degree - lowest) as usize, coefficient));
            }
            out.factors.push((first..out.monomials.len(), exponent));
        }
        Ok(true)
    }
}

/// The greatest common divisor of the degrees, or zero if there are none.
pub(super) fn stride(monomials: &[(usize, Number)]) -> usize {
    monomials.iter().map(|&(degree, _)| degree).reduce(dashu_base::Gcd::gcd).unwrap_or(0)
}

/// The monomials in `x^stride`.
pub(super) fn deflated(monomials: &[(usize, Number)], stride: usize) -> Vec<(usize, Number)> {
    monomials.iter().map(|(degree, c)| (degree / stride, c.clone())).collect()
}
