//! The evaluator, and the values that it makes.

use std::collections::HashMap;
use std::rc::Rc;

use super::outline::Outlines;
use super::state::{Caller, Decisions, Loops, Search, Tables, Whole};
use super::stop::Run;
use super::value::{Bound, FAR, Value, lower};
use crate::Rational;
use crate::graph::{Formula, Id};
use crate::limits::{MAX_TERMS, check_room};
use crate::modulo::{Modulo, Number, Residues};

/// The value of the second variable, unless another is given.
const ARBITRARY_POINT: u64 = 0x2545_f491_4f6c_dd1d;

/// Terms kept in any run at least.
pub(super) const MIN_TERMS: usize = 8;

/// For exact results: the first non-zero coefficient of a power's base, and its positive root.
pub(crate) type Roots = HashMap<Id, [Rational; 2]>;

/// What the residues are for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// They are the result, and a root starts with the smaller residue.
    Residues,
    /// They are on their way to an exact result.
    Exact(&'a Roots),
    /// They show which terms of each step are truly zero.
    Sketch(&'a Roots),
}

pub(crate) struct Evaluator<'a> {
    pub(super) program: &'a Formula,
    pub(super) ring: Modulo,
    pub(super) purpose: Purpose<'a>,
    /// The value of the second variable.
    pub(super) parameter: Number,
    /// Terms kept by the operation in hand.
    pub(super) terms: usize,
    pub caller: Caller<'a>,
    pub decisions: Decisions,
    pub(super) search: Search,
    pub(super) whole: Whole,
    /// Those of the latest run.
    pub(super) outlines: Outlines,
    pub(super) loops: Loops,
    pub(super) tables: Rc<Tables>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(program: &'a Formula, ring: Modulo, purpose: Purpose<'a>) -> Self {
        Self {
            program,
            ring,
            purpose,
            parameter: ring.word(ARBITRARY_POINT),
            terms: MIN_TERMS,
            caller: Caller::default(),
            decisions: Decisions::default(),
            search: Search::default(),
            whole: Whole::default(),
            outlines: Outlines::default(),
            loops: Loops::default(),
            tables: Rc::default(),
        }
    }

    /// With this value for the second variable.
    pub(crate) fn at(self, parameter: Number) -> Self {
        Self { parameter, ..self }
    }

    pub(crate) fn into_outlines(self) -> Outlines {
        self.outlines
    }

    /// The roots that stand in for the library's own choice, unless the residues are the result.
    pub(super) fn roots(&self) -> Option<&'a Roots> {
        match self.purpose {
            Purpose::Residues => None,
            Purpose::Exact(roots) | Purpose::Sketch(roots) => Some(roots),
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.terms == MAX_TERMS
    }

    /// At most as many terms as this operation keeps.
    pub(super) fn capped(&self, bound: Bound) -> (usize, Bound) {
        let bound = lower(bound, Some((self.terms as i128, None)));
        (bound.as_ref().map_or(0, |(len, _)| *len.max(&0) as usize), bound)
    }

    pub(super) fn exact(&mut self, start: i128, terms: Residues) -> Value {
        self.value(start, terms, None)
    }

    pub(super) fn monomial(&mut self, degree: i128, coefficient: Number) -> Value {
        self.exact(degree, self.ring.list([coefficient]))
    }

    /// `x^start · terms`, right up to an absolute bound, and cut to what this operation keeps.
    pub(super) fn value(
        &mut self,
        mut start: i128,
        mut terms: Residues,
        mut bound: Bound,
    ) -> Value {
        if let Some((precision, _)) = bound {
            terms.truncate((precision - start).clamp(0, terms.len() as i128) as usize);
        }

        terms.truncate(terms.trimmed_len());
        let zeros = terms.nonzero_from(0).unwrap_or(0);
        terms.remove_first(zeros);
        start += zeros as i128;
        if start > FAR && !terms.is_empty() {
            (terms, bound) = (Residues::default(), Some((FAR, None)));
        }
        if terms.len() > self.terms {
            self.search.reach = self.search.reach.max(terms.len());
            terms.truncate(self.terms);
            terms.truncate(terms.trimmed_len());
            bound = Some((start + self.terms as i128, None));
        }
        let (precision, obstacle) =
            bound.map_or((None, None), |(len, obstacle)| (Some(len.clamp(-FAR, FAR)), obstacle));
        Value {
            start: if terms.is_empty() { precision.unwrap_or(0) } else { start.max(-FAR) },
            terms,
            precision,
            obstacle,
        }
    }

    /// Notes that a term this far along was out of sight.
    pub(super) fn note_reach(&mut self, distance: i128) {
        if distance <= MAX_TERMS as i128 / 4 {
            self.search.reach = self.search.reach.max(distance.max(0) as usize);
        }
    }

    /// An exact value with no pole, as a polynomial.
    pub(super) fn poly(&self, value: Value) -> Run<Residues> {
        let len = usize::try_from(value.end()).unwrap_or(usize::MAX);
        check_room(len, 2 * self.ring.bytes())?;
        Ok(value.into_dense(len))
    }
}
