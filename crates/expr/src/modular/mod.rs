//! Evaluation modulo `m`.
//!
//! Every operation keeps some number of terms after its first non-zero one, and tracks how many of
//! them are right. If the result comes out too short, the program is run again with more. A cheap
//! first run measures the loss, so that the long one is rarely repeated.

mod arithmetic;
mod functions;
mod outline;
mod query;
mod recursive;
mod sketch;
mod value;

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use fpseries::{Ring, Word};
pub(crate) use outline::{Outline, Outlines};
pub(crate) use sketch::Sketch;
use value::{Value, lower};

use crate::coefficients::rational_residue;
use crate::graph::{Id, Input, Op};
use crate::limits::{MAX_TERMS, check_room, too_many_terms};
use crate::span::Span;
use crate::syntax::Binary;
use crate::{Error, ErrorKind, Program, Rational};

/// Terms kept in the first run, and in any run at least.
const PILOT_TERMS: usize = 64;
const MIN_TERMS: usize = 8;

/// How far a series is followed in search of a non-zero term, beyond what the program suggests.
const ZERO_SEARCH: usize = 1 << 14;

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
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fail(error.into())
    }
}

type Run<T> = Result<T, Stop>;

pub(crate) struct Evaluator<'a, W: Word> {
    program: &'a Program,
    ring: Ring<W>,
    purpose: Purpose<'a>,
    /// Those of the latest run.
    outlines: Outlines,
    /// The polynomials that are computed in full, and those of them kept from an earlier run.
    whole: HashSet<Id>,
    kept: HashMap<Id, Value<W>>,
    /// Terms kept by the operation in hand.
    terms: usize,
    /// The highest degree that was dropped from an exact value, where a hidden term may lie.
    reach: usize,
    /// Whether what is still all zero is now taken to be zero.
    is_last_run: bool,
    /// A digest of the valuations and degrees that steered the run. An unlucky prime changes it.
    trace: DefaultHasher,
}

impl<'a, W: Word> Evaluator<'a, W> {
    pub(crate) fn new(program: &'a Program, ring: Ring<W>, purpose: Purpose<'a>) -> Self {
        let (outlines, whole, kept, trace) = Default::default();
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
        }
    }

    pub(crate) fn trace(&self) -> u64 {
        self.trace.finish()
    }

    pub(crate) fn into_outlines(self) -> Outlines {
        self.outlines
    }

    /// The roots that stand in for the library's own choice, unless the residues are the result.
    fn roots(&self) -> Option<&'a Roots> {
        match self.purpose {
            Purpose::Residues => None,
            Purpose::Exact(roots) | Purpose::Sketch(roots) => Some(roots),
        }
    }

    fn record(&mut self, decision: impl Hash) {
        decision.hash(&mut self.trace);
    }

    fn mark_whole(&mut self, root: Id) {
        let mut unmarked = vec![root];
        while let Some(id) = unmarked.pop() {
            if self.whole.insert(id) {
                unmarked.extend(self.program.graph.operands(&self.program.graph.nodes[id].op));
            }
        }
    }

    fn mark_operands_of_polynomial_functions(&mut self, roots: &[Id]) {
        let graph = &self.program.graph;
        for id in graph.below(roots, |_| true) {
            if graph.nodes[id].op.needs_polynomials() {
                self.mark_whole(id);
            }
        }
    }

    /// The value of a node, known below `x^end` at least.
    fn evaluate(&mut self, root: Id, end: i128) -> Run<Value<W>> {
        let value = self.approach(root, end)?;
        if value.is_known_below(end) || value.has_pole() {
            Ok(value)
        } else {
            Err(Self::more(&value))
        }
    }

    /// The value of a node, known below `x^end` or up to an obstacle.
    fn approach(&mut self, root: Id, end: i128) -> Run<Value<W>> {
        let wanted = usize::try_from(end).unwrap_or(usize::MAX);
        let (mut terms, mut boldness, mut last_precision) =
            (wanted.clamp(MIN_TERMS, PILOT_TERMS), 1, None);
        loop {
            check_room(terms, 4 * size_of::<W>())?;
            let (value, stop) = match self.run(root, terms) {
                Ok(value) if value.is_known_below(end) || value.has_pole() => return Ok(value),
                Ok(value) => (Some(value), None),
                Err(Stop::NeedWhole(id)) => {
                    self.mark_whole(id);
                    continue;
                }
                Err(Stop::Unresolved(span)) => (None, Some(span)),
                Err(stop) => return Err(stop),
            };
            if let Some(value @ Value { precision: Some(precision), .. }) = value {
                // An obstacle is final only if more terms elsewhere do not move it.
                if value.obstacle.is_some() && last_precision >= Some(precision) {
                    return Ok(value);
                }
                let deficit = usize::try_from(end - precision).unwrap_or(usize::MAX);
                let is_pilot = terms == PILOT_TERMS && last_precision.is_none();
                terms = terms.saturating_add(deficit.saturating_mul(boldness));
                (boldness, last_precision) =
                    (if is_pilot { 1 } else { 2 * boldness }, Some(precision));
            } else if self.is_last_run {
                let message =
                    format!("division by zero: a series here is zero for at least {terms} terms");
                return Err(Stop::Fail(
                    Error::new(ErrorKind::Division, message).at(&stop.unwrap_or(0..0)),
                ));
            } else {
                let bound = ZERO_SEARCH.saturating_add(self.reach.saturating_mul(2));
                (self.is_last_run, terms) = (4 * terms >= bound, bound.min(4 * terms).max(terms));
            }
        }
    }

    /// One run, in which each operation keeps `terms` terms unless it is needed whole.
    fn run(&mut self, root: Id, terms: usize) -> Run<Value<W>> {
        let graph = &self.program.graph;
        self.mark_operands_of_polynomial_functions(&[root]);
        let (mut uses, mut order, mut unvisited) =
            (HashMap::from([(root, 1)]), Vec::new(), vec![root]);
        let mut kept_for_later = HashSet::new();
        while let Some(id) = unvisited.pop() {
            order.push(id);
            for operand in if self.kept.contains_key(&id) {
                vec![]
            } else {
                graph.operands(&graph.nodes[id].op)
            } {
                let count = uses.entry(operand).or_insert(0);
                unvisited.extend((*count == 0).then_some(operand));
                *count += 1;
                kept_for_later.extend(
                    (self.whole.contains(&operand) && !self.whole.contains(&id)).then_some(operand),
                );
            }
        }
        order.sort_unstable();
        let (mut values, mut systems) = (HashMap::<Id, Value<W>>::new(), HashMap::new());
        for id in order {
            if let Some(value) = self.kept.get(&id) {
                values.insert(id, value.clone());
                continue;
            }
            // An operand is moved into its last use, so that a long sum grows in place.
            let mut operand =
                |id: Id| match uses.entry(id).and_modify(|count| *count -= 1).or_default() {
                    0 => values.remove(&id).unwrap_or_default(),
                    _ => values[&id].clone(),
                };
            let operands =
                graph.operands(&graph.nodes[id].op).into_iter().map(&mut operand).collect();
            let value = self.step(id, operands, terms, &mut systems)?;
            if kept_for_later.contains(&id) {
                self.kept.insert(id, value.clone());
            }
            values.insert(id, value);
        }
        Ok(values.remove(&root).unwrap_or_default())
    }

    /// One operation of a run. Whatever goes wrong in it is given its place.
    fn step(
        &mut self,
        id: Id,
        operands: Vec<Value<W>>,
        terms: usize,
        systems: &mut recursive::Solved<W>,
    ) -> Run<Value<W>> {
        let (node, is_whole) = (&self.program.graph.nodes[id], self.whole.contains(&id));
        self.terms = if is_whole { MAX_TERMS } else { terms };
        let value = self.apply(id, operands, systems).map_err(|stop| match stop {
            Stop::Fail(error) => Stop::Fail(error.at(&node.span)),
            Stop::Unresolved(_) => Stop::Unresolved(node.span.clone()),
            other => other,
        })?;
        if is_whole && value.precision.is_some() {
            return Err(Stop::Fail(too_many_terms().at(&node.span)));
        }
        self.outline(id, &value);
        Ok(Value { obstacle: value.obstacle.map(|error| Box::new(error.at(&node.span))), ..value })
    }

    /// As much of an input as this operation keeps.
    fn input(&mut self, input: &Input) -> Run<Value<W>> {
        let len = input.support.end.min(input.support.start + self.terms);
        check_room(len, 2 * size_of::<W>())?;
        self.note_reach(input.support.end as i128);
        let known = input.precision.map(|end| (end, Some(Box::new(input.exhausted()))));
        let kept = (len < input.support.end).then_some((len as i128, None));
        Ok(self.value(0, input.values.first_residues(self.ring, len)?, lower(known, kept)))
    }

    fn is_whole(&self) -> bool {
        self.terms == MAX_TERMS
    }

    fn apply(
        &mut self,
        id: Id,
        mut operands: Vec<Value<W>>,
        systems: &mut recursive::Solved<W>,
    ) -> Run<Value<W>> {
        let program = self.program;
        let mut last = || operands.pop().unwrap_or_default();
        match &program.graph.nodes[id].op {
            Op::Number(value) => {
                Ok(self.exact(0, vec![rational_residue(self.ring, value)?.value()]))
            }
            Op::X => Ok(self.exact(1, vec![self.word(1)])),
            &Op::Input { index, .. } => self.input(&program.inputs[index]),
            &Op::Binary(op, ..) => match (op, last(), last()) {
                (Binary::Add, b, a) => self.add(a, b, false),
                (Binary::Sub, b, a) => self.add(a, b, true),
                (Binary::Mul, b, a) => self.mul(a, b),
                (Binary::Div, b, a) => self.div(a, b),
            },
            Op::Pow(_, exponent) => self.pow_node(id, last(), exponent),
            Op::PowMod(_, exponent, _) => {
                let (modulus, base) = (last(), last());
                self.pow_mod(base, exponent, modulus)
            }
            Op::Call(function, arguments) => self.call(*function, arguments[0], operands),
            &Op::Solution { system, index } | &Op::Unknown { system, index } => {
                self.solution(system, index, operands, systems)
            }
        }
    }
}
