//! A recurrence with integer coefficients, run from its initial terms.

use std::collections::VecDeque;

use dashu_base::BitTest;

use crate::graph::to_exponent;
use crate::modulo::{Modulo, Residues};

use crate::interface::progress::{Monitor, Progress, report};
use crate::limits::{
    MAX_RECURRENT_BITS, MAX_REDUCED_TERMS, MAX_RESULT_BITS, check_room, too_large,
};
use crate::numbers::{bits, over_one_denominator};
use crate::{Error, Integer, Natural, Rational, Result};

/// The most exact terms that are skipped one at a time, for each entry of the recurrence's matrix.
const SKIPPED_TERMS_MAX: usize = 64;

/// The bits in the product of the steps, and in all the terms, of an exact job that is only to be reduced.
const CHEAP_MATRIX_BITS: u128 = 1 << 28;
const CHEAP_RUN_BITS: u128 = 1 << 32;

/// Terms between two reports.
const REPORT_TERMS: usize = 64;

/// `Σ cᵢ(n)·a(n − i) = 0`, past some initial terms. Those before `a(0)` are zero.
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub(super) coefficients: Vec<Vec<Integer>>,
}

impl Relation {
    pub(crate) fn new(coefficients: &[Vec<Rational>]) -> Self {
        let mut integers = over_one_denominator(&coefficients.concat()).0.into_iter();
        Self {
            coefficients: coefficients
                .iter()
                .map(|c| integers.by_ref().take(c.len()).collect())
                .collect(),
        }
    }

    pub(super) fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Whether each term is a multiple of one other, so that no fractions are added.
    pub(crate) fn has_one_lag(&self) -> bool {
        self.coefficients.iter().filter(|c| !c.iter().all(Integer::is_zero)).count() <= 2
    }

    /// The coefficients, if they do not depend on `n`.
    fn constants(&self) -> Option<Vec<Integer>> {
        self.coefficients.iter().all(|c| c.len() <= 1).then(|| self.values(0))
    }

    pub(super) fn values(&self, n: usize) -> Vec<Integer> {
        let value =
            |c: &Vec<Integer>| c.iter().rev().fold(Integer::ZERO, |high, term| high * n + term);
        self.coefficients.iter().map(value).collect()
    }

    pub(crate) fn modular(
        &self,
        ring: Modulo,
        initial: &Residues,
        first: &Natural,
        count: usize,
    ) -> Result<Residues> {
        let reduced = |c: &Vec<Integer>| ring.list(c.iter().map(|term| ring.integer(term)));
        if let Some(below) = self.constants().as_ref().map(reduced) {
            let above = ring.convolve_low(initial, &below, initial.len())?;
            return Ok(ring.fraction_terms(
                [above, below],
                to_exponent(&first.clone().into())?,
                count,
            )?);
        }
        let first = first
            .try_into()
            .map_err(|_| Error::limit("the index is past the limit of 2^64 − 2"))?;
        let coefficients: Vec<_> = self.coefficients.iter().map(reduced).collect();
        Ok(ring.holonomic_terms(initial, coefficients, first, count)?)
    }

    /// Whether these exact terms take no more than some seconds, by a bound on their bits.
    pub(crate) fn is_cheap(&self, first: &Natural, count: usize) -> bool {
        let Ok(end) = u32::try_from(first + count) else { return false };
        let step_bits = self.values(end as usize).iter().map(BitTest::bit_len).fold(1, usize::max);
        let bits = step_bits as u128 * u128::from(end);
        end as usize <= MAX_REDUCED_TERMS
            || bits * self.order().pow(2) as u128 <= CHEAP_MATRIX_BITS
                && bits * count as u128 <= CHEAP_RUN_BITS
    }

    /// The residues of the exact terms, for where a step divides by a factor of the modulus.
    pub(crate) fn reduced(
        &self,
        ring: Modulo,
        initial: &[Rational],
        first: &Natural,
        count: usize,
        monitor: Monitor,
    ) -> Result<Residues> {
        ring.rationals(&self.exact(initial, first, count, monitor)?)
    }

    pub(crate) fn exact(
        &self,
        initial: &[Rational],
        first: &Natural,
        count: usize,
        monitor: Monitor,
    ) -> Result<Vec<Rational>> {
        check_room(count, size_of::<Rational>() + 16)?;
        let (known, order) = (initial.len(), self.order());
        if let Some(first) = usize::try_from(first)
            .ok()
            .filter(|&first| first <= known + SKIPPED_TERMS_MAX * (order + 1).pow(2))
        {
            return self.run(initial, 0, first..first + count, monitor);
        }
        // The terms that are found from afar, and that the others then follow.
        let leaders = count.min(order.max(1));
        if let Some(constants) = self.constants() {
            let far = |k| super::far::by_halving(&constants, initial, first + k, monitor);
            let leaders = (0..leaders).map(far).collect::<Result<Vec<_>>>()?;
            return self.run(&leaders, 0, 0..count, monitor);
        }
        let first =
            u64::try_from(first).ok().filter(|&first| first < 1 << 31).ok_or_else(too_large)?
                as usize;
        let leaders = super::far::by_splitting(self, initial, first..first + leaders, monitor)?;
        self.run(&leaders, first, first..first + count, monitor)
    }

    /// The `wanted` terms, one after another from the `known` ones, which start at `a(offset)`.
    fn run(
        &self,
        known: &[Rational],
        offset: usize,
        wanted: std::ops::Range<usize>,
        monitor: Monitor,
    ) -> Result<Vec<Rational>> {
        let (mut terms, mut recent, mut total) = (Vec::new(), VecDeque::new(), 0);
        for n in offset..wanted.end {
            let term = known
                .get(n - offset)
                .map_or_else(|| self.next(n, &recent), |term| Ok(term.clone()))?;
            if n >= wanted.start {
                total += bits(&term) as u64;
                terms.push(term.clone());
            }
            if bits(&term) > MAX_RECURRENT_BITS || total > MAX_RESULT_BITS {
                return Err(too_large());
            }
            recent.push_front(term);
            recent.truncate(self.order());
            let progress = Progress { done: terms.len(), total: wanted.len(), primes: 0 };
            if n % REPORT_TERMS == 0 {
                report(monitor, progress)?;
            }
        }
        Ok(terms)
    }

    fn next(&self, n: usize, recent: &VecDeque<Rational>) -> Result<Rational> {
        let values = self.values(n);
        if values[0].is_zero() {
            return Err(undetermined(n));
        }
        let earlier = recent.iter().zip(&values[1..]).filter(|(_, c)| !c.is_zero());
        let sum = if recent.iter().all(Rational::is_int) {
            earlier.map(|(term, c)| term.numerator() * c).sum::<Integer>().into()
        } else {
            earlier.map(|(term, c)| term * c).reduce(|sum, term| sum + term).unwrap_or_default()
        };
        Ok(if values[0].is_one() { -sum } else { sum / -&values[0] })
    }
}

pub(super) fn undetermined(n: usize) -> Error {
    Error::no_answer(format!(
        "the recurrence does not determine term {n}, since its leading coefficient is zero there; state that term"
    ))
}
