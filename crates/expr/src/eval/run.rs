//! Runs of a program, each with more terms than the last.

use std::collections::{HashMap, HashSet};

use super::evaluator::{Evaluator, MIN_TERMS};
use super::recursive;
use super::stop::{Run, Stop};
use super::value::{Value, lower};
use crate::graph::{Id, Input, Op};
use crate::interface::error::Remedy;
use crate::limits::{MAX_TERMS, check_room, too_many_terms};
use crate::modulo::Number;
use crate::text::syntax::Binary;
use crate::{Error, ErrorKind};

/// Terms kept in the first run.
const PILOT_TERMS: usize = 64;

/// How far a series is followed in search of a non-zero term, beyond what the program suggests.
const ZERO_SEARCH: usize = 1 << 14;

impl Evaluator<'_> {
    pub(super) fn mark_whole(&mut self, root: Id) {
        let mut unmarked = vec![root];
        while let Some(id) = unmarked.pop() {
            if self.whole.nodes.insert(id) {
                unmarked.extend(self.program.graph.operands(&self.program.graph.nodes[id].op));
            }
        }
    }

    pub(super) fn mark_operands_of_polynomial_functions(&mut self, roots: &[Id]) {
        let graph = &self.program.graph;
        for id in graph.below(roots, |_| true) {
            if graph.nodes[id].op.needs_polynomials() {
                self.mark_whole(id);
            }
        }
    }

    /// A pole that is not allowed is the end of the matter.
    fn is_enough(&self, value: &Value, end: i128) -> bool {
        value.is_known_below(end) || (value.has_pole() && !self.caller.allows_pole)
    }

    /// The value of a node, with `terms` after its first one if they can be had.
    pub(super) fn with_terms(&mut self, root: Id, terms: usize) -> Run<Value> {
        self.caller.allows_pole = true;
        self.approach(root, terms as i128)
    }

    /// The value of a node, known below `x^end` at least.
    pub(super) fn evaluate(&mut self, root: Id, end: i128) -> Run<Value> {
        let value = self.approach(root, end)?;
        if self.is_enough(&value, end) { Ok(value) } else { Err(Self::more(&value)) }
    }

    /// The value of a node, known below `x^end` or up to an obstacle.
    pub(super) fn approach(&mut self, root: Id, end: i128) -> Run<Value> {
        let wanted = usize::try_from(end.max(0)).unwrap_or(usize::MAX);
        let mut terms = wanted.clamp(MIN_TERMS, PILOT_TERMS);
        let mut boldness = 1;
        let mut last_precision = None;
        loop {
            check_room(terms, 4 * self.ring.bytes())?;
            let (value, stop) = match self.run(root, terms) {
                Ok(value) if self.is_enough(&value, end) => return Ok(value),
                Ok(value) => (Some(value), None),
                Err(Stop::NeedWhole(id)) => {
                    self.mark_whole(id);
                    continue;
                }
                Err(Stop::NeedTerms(needed)) => {
                    terms = needed;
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
                // In a root of x, each term of the result takes several.
                let parts = self.program.graph.finest_root(root);
                terms =
                    terms.saturating_add(deficit.saturating_mul(boldness).saturating_mul(parts));
                (boldness, last_precision) =
                    (if is_pilot { 1 } else { 2 * boldness }, Some(precision));
            } else if self.search.is_last_run {
                let message =
                    format!("division by zero: a series here is zero for at least {terms} terms");
                return Err(Stop::Fail(
                    Error::new(ErrorKind::Division, message).at(&stop.unwrap_or(0..0)),
                ));
            } else {
                let bound = ZERO_SEARCH.saturating_add(self.search.reach.saturating_mul(2));
                (self.search.is_last_run, terms) =
                    (4 * terms >= bound, bound.min(4 * terms).max(terms));
            }
        }
    }

    /// One run, in which each operation keeps `terms` terms unless it is needed whole.
    fn run(&mut self, root: Id, terms: usize) -> Run<Value> {
        let graph = &self.program.graph;
        self.mark_operands_of_polynomial_functions(&[root]);
        let mut uses = HashMap::from([(root, 1)]);
        let mut order = Vec::new();
        let mut unvisited = vec![root];
        let mut kept_for_later = HashSet::new();
        while let Some(id) = unvisited.pop() {
            order.push(id);
            for operand in if self.whole.kept.contains_key(&id) {
                vec![]
            } else {
                graph.operands(&graph.nodes[id].op)
            } {
                let count = uses.entry(operand).or_insert(0);
                unvisited.extend((*count == 0).then_some(operand));
                *count += 1;
                kept_for_later.extend(
                    (self.whole.nodes.contains(&operand) && !self.whole.nodes.contains(&id))
                        .then_some(operand),
                );
            }
        }
        order.sort_unstable();
        self.loops.steps = 0;
        let (mut values, mut systems) = (HashMap::<Id, Value>::new(), HashMap::new());
        for id in order {
            if let Some(value) = self.whole.kept.get(&id) {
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
                self.whole.kept.insert(id, value.clone());
            }
            values.insert(id, value);
        }
        Ok(values.remove(&root).unwrap_or_default())
    }

    /// One operation of a run. Whatever goes wrong in it is given its place.
    pub(super) fn step(
        &mut self,
        id: Id,
        operands: Vec<Value>,
        terms: usize,
        systems: &mut recursive::Solved,
    ) -> Run<Value> {
        let (node, is_whole) = (&self.program.graph.nodes[id], self.whole.nodes.contains(&id));
        self.terms = if is_whole { MAX_TERMS } else { terms };
        let value = self.apply(id, operands, systems).map_err(|stop| stop.at(&node.span))?;
        if is_whole && value.precision.is_some() {
            return Err(Stop::Fail(too_many_terms().at(&node.span)));
        }
        self.outline(id, &value);
        Ok(Value { obstacle: value.obstacle.map(|error| Box::new(error.at(&node.span))), ..value })
    }

    /// As much of an input as this operation keeps.
    fn input(&mut self, input: &Input) -> Run<Value> {
        let len = input.support.end.min(input.support.start + self.terms);
        check_room(len, 2 * self.ring.bytes())?;
        self.note_reach(input.support.end as i128);
        let known = input.precision.map(|end| (end, Some(Box::new(input.exhausted()))));
        let kept = (len < input.support.end).then_some((len as i128, None));
        Ok(self.value(0, self.ring.reduce(&input.values, len)?, lower(known, kept)))
    }

    pub(super) fn apply(
        &mut self,
        id: Id,
        mut operands: Vec<Value>,
        systems: &mut recursive::Solved,
    ) -> Run<Value> {
        let program = self.program;
        let mut last = || operands.pop().unwrap_or_default();
        match &program.graph.nodes[id].op {
            Op::Number(value) => Ok(self.monomial(0, self.ring.rational(value)?)),
            Op::X => Ok(self.monomial(1, Number::ONE)),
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
            Op::Call(function, arguments) => self.call(*function, Some(arguments[0]), operands),
            Op::Parameter => Ok(self.monomial(0, self.parameter.clone())),
            Op::Loop(term, ids) => self.outermost_loop(term, ids, operands),
            Op::OfRows(table, action) => self.of_rows(*table, action, &last()),
            &Op::Deflate(_, parts) => self.deflate(last(), parts.into()).map_err(|stop| {
                let may_split =
                    program.graph.whole_compositions.contains(&program.graph.nodes[id].span);
                if may_split {
                    stop.into_error().with_remedy(Remedy::Ramify(1)).into()
                } else {
                    stop
                }
            }),
            &Op::Solution { system, index } | &Op::Unknown { system, index } => {
                self.solution(system, index, operands, systems)
            }
        }
    }
}
