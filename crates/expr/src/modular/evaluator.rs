//! The state of an evaluation, and the values that it makes.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{ControlFlow, RangeInclusive};
use std::rc::Rc;

use fpseries::{Modulus, Poly, Residue, Ring, Series, Word};

use super::outline::Outlines;
use super::tables::Tables;
use super::value::{Bound, FAR, Value, lower};
use crate::formula::Formula;
use crate::graph::Id;
use crate::indexed::Indices;
use crate::limits::{MAX_TERMS, check_room};
use crate::span::Span;
use crate::{Error, ErrorKind, Rational};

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

/// Why a run ended without a value.
pub(crate) enum Stop {
    Fail(Error),
    /// The operation here needs a non-zero term of an operand, and none has been seen.
    Unresolved(Span),
    /// This polynomial is needed in full.
    NeedWhole(Id),
    /// This power's base starts with this residue, which must be known exactly first.
    NeedRoot(Id, u64),
    /// Each operation must keep at least so many terms.
    NeedTerms(usize),
}

impl Stop {
    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::Fail(error) => error,
            Self::Unresolved(span) => Error::from(fpseries::Error::DivisionByZero).at(&span),
            _ => Error::new(ErrorKind::Unsupported, "the evaluation did not finish"),
        }
    }

    /// Gives it a place, unless it has one.
    pub(super) fn at(self, span: &Span) -> Self {
        match self {
            Self::Fail(error) => Self::Fail(error.at(span)),
            Self::Unresolved(_) => Self::Unresolved(span.clone()),
            other => other,
        }
    }
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fail(error.into())
    }
}

pub(super) type Run<T> = Result<T, Stop>;

/// What the sums and products of a run share.
#[derive(Default)]
pub(super) struct Loops<W> {
    pub indices: Indices,
    /// Those of the outermost loop in hand.
    pub operands: HashMap<Id, Rc<Value<W>>>,
    is_open: bool,
    /// Whether the factors in hand are those of a product within a product.
    pub is_in_product: bool,
    /// The latest value of each inner loop that the next can carry on from.
    pub running_scalars: HashMap<usize, (RangeInclusive<i64>, W)>,
    pub running_products: HashMap<usize, RunningProduct<W>>,
    pub factorials: Vec<W>,
    pub steps: u64,
    /// How many numbers that depend on an index the bounds have relied on.
    pub varying_constants: usize,
}

pub(super) struct RunningProduct<W> {
    pub range: RangeInclusive<i64>,
    /// Those that it kept.
    pub terms: usize,
    pub value: Value<W>,
}

impl<W> Loops<W> {
    pub(super) fn start(&mut self, operands: Vec<(Id, Value<W>)>) {
        self.operands = operands.into_iter().map(|(id, value)| (id, Rc::new(value))).collect();
        (self.is_open, self.is_in_product) = (true, false);
    }

    pub(super) fn finish(&mut self) {
        self.is_open = false;
        self.operands.clear();
        self.running_scalars.clear();
        self.running_products.clear();
    }
}

pub(crate) struct Evaluator<'a, W: Word> {
    pub(super) program: &'a Formula,
    pub(super) ring: Ring<W>,
    pub(super) purpose: Purpose<'a>,
    /// Those of the latest run.
    pub(super) outlines: Outlines,
    /// The polynomials that are computed in full, and those of them kept from an earlier run.
    pub(super) whole: HashSet<Id>,
    pub(super) kept: HashMap<Id, Value<W>>,
    /// Terms kept by the operation in hand.
    pub(super) terms: usize,
    /// The highest degree that was dropped from an exact value, where a hidden term may lie.
    pub(super) reach: usize,
    /// Whether what is still all zero is now taken to be zero.
    pub(super) is_last_run: bool,
    /// A digest of the valuations and degrees that steered the run. An unlucky prime changes it.
    pub(super) trace: DefaultHasher,
    /// Likewise, but only of the decisions that every modulus and purpose takes alike.
    steering: DefaultHasher,
    /// Whether one of those may have depended on an index, so that a shorter run would not show it.
    pub is_steered_late: bool,
    /// The value of the second variable.
    pub(super) parameter: W,
    /// Whether the result may have a pole.
    pub(super) allows_pole: bool,
    /// Whether an unknown has been substituted into, by something that keeps its terms at their degrees.
    pub(super) is_functional: bool,
    pub(super) loops: Loops<W>,
    /// Whether a number that no exact result could hold is an obstacle.
    pub is_sized: bool,
    pub(super) tables: Rc<Tables<W>>,
    /// Called now and then during long work, which it may stop.
    pub watch: Option<&'a dyn Fn() -> ControlFlow<()>>,
}

impl<'a, W: Word> Evaluator<'a, W> {
    pub(crate) fn new(program: &'a Formula, ring: Ring<W>, purpose: Purpose<'a>) -> Self {
        let (outlines, whole, kept, trace, steering, loops) = Default::default();
        Self {
            program,
            ring,
            purpose,
            outlines,
            whole,
            kept,
            terms: MIN_TERMS,
            reach: 0,
            is_last_run: false,
            trace,
            steering,
            is_steered_late: false,
            parameter: W::default(),
            allows_pole: false,
            is_functional: false,
            loops,
            is_sized: false,
            tables: Rc::default(),
            watch: None,
        }
        .at(0x2545_f491_4f6c_dd1d)
    }

    /// With this value for the second variable.
    pub(crate) fn at(self, parameter: u64) -> Self {
        Self { parameter: self.word(parameter), ..self }
    }

    pub(crate) fn steering(&self) -> u64 {
        self.steering.finish()
    }

    pub(crate) fn trace(&self) -> u64 {
        self.trace.finish()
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

    pub(super) fn record(&mut self, decision: impl Hash) {
        decision.hash(&mut self.trace);
    }

    pub(super) fn steer(&mut self, decision: impl Hash) {
        decision.hash(&mut self.steering);
        self.record(decision);
    }

    /// Notes the degree of a first term that an operation depends on.
    pub(super) fn steer_by_degree(&mut self, degree: i128) {
        self.record(degree);
        if degree != 0 {
            (degree, self.loops.is_open.then_some(self.loops.indices.values))
                .hash(&mut self.steering);
            self.is_steered_late |= self.loops.is_open;
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.terms == MAX_TERMS
    }

    #[inline]
    pub(super) fn word(&self, integer: u64) -> W {
        Modulus::reduce(self.ring, integer)
    }

    pub(super) fn residue(&self, word: W) -> Residue<Ring<W>> {
        Residue::new(self.ring, word.into())
    }

    /// At most as many terms as this operation keeps.
    pub(super) fn capped(&self, bound: Bound) -> (usize, Bound) {
        let bound = lower(bound, Some((self.terms as i128, None)));
        (bound.as_ref().map_or(0, |(len, _)| *len.max(&0) as usize), bound)
    }

    pub(super) fn exact(&mut self, start: i128, terms: Vec<W>) -> Value<W> {
        self.value(start, terms, None)
    }

    /// `x^start · terms`, right up to an absolute bound, and cut to what this operation keeps.
    pub(super) fn value(
        &mut self,
        mut start: i128,
        mut terms: Vec<W>,
        mut bound: Bound,
    ) -> Value<W> {
        if let Some((precision, _)) = bound {
            terms.truncate((precision - start).clamp(0, terms.len() as i128) as usize);
        }
        let zero = W::default();
        terms.truncate(terms.iter().rposition(|&term| term != zero).map_or(0, |last| last + 1));
        let zeros = terms.iter().take_while(|&&term| term == zero).count();
        terms.drain(..zeros);
        start += zeros as i128;
        if start > FAR && !terms.is_empty() {
            (terms, bound) = (Vec::new(), Some((FAR, None)));
        }
        if terms.len() > self.terms {
            self.reach = self.reach.max(terms.len());
            terms.truncate(self.terms);
            terms.truncate(terms.iter().rposition(|&term| term != zero).map_or(0, |last| last + 1));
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
            self.reach = self.reach.max(distance.max(0) as usize);
        }
    }

    /// The terms from the first non-zero one on, as a series of `len` terms.
    pub(super) fn unit_series(&self, value: Value<W>, len: usize) -> Run<Series<Ring<W>>> {
        Ok(Series::new(self.ring, value.terms, len)?)
    }

    /// An exact value with no pole, as a polynomial.
    pub(super) fn poly(&self, value: Value<W>) -> Run<Poly<Ring<W>>> {
        let len = usize::try_from(value.end()).unwrap_or(usize::MAX);
        check_room(len, 2 * size_of::<W>())?;
        Ok(Poly::new(self.ring, value.into_dense(len)))
    }
}
