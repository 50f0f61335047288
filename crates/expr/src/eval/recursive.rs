//! Recursive definitions, solved with lazy series. What they use that is not recursive comes
//! ready-made.

use std::collections::HashMap;

use super::evaluator::Evaluator;
use crate::modulo::Number;
use crate::modulo::{Lazy, LazyTerms};

use super::stop::{Run, Stop};
use super::value::Value;
use crate::Error;
use crate::graph::{Id, Op, System, to_exponent};
use crate::interface::error::Remedy;
use crate::interface::span::Span;
use crate::text::syntax::{Binary, Function};

/// A system, and the series of each of its steps.
pub(super) struct Built {
    system: Box<dyn LazyTerms>,
    steps: HashMap<Id, Lazy>,
}

impl Built {
    pub(super) fn coefficient(&self, step: Id, index: usize) -> Option<Number> {
        self.system.coefficient(self.steps[&step], index).ok()
    }
}

/// The systems built in this run.
pub(super) type Solved = HashMap<usize, Solution>;

pub(super) enum Solution {
    Lazy(Built),
    /// Each unknown of an implicit system.
    Found(Vec<Value>),
}

/// How far the first non-zero term of a divisor or a root's base is looked for, for an exact
/// result.
const LEADING_SEARCH: usize = 1 << 12;

impl Evaluator<'_> {
    pub(super) fn solution(
        &mut self,
        system: usize,
        index: usize,
        inputs: Vec<Value>,
        solved: &mut Solved,
    ) -> Run<Value> {
        let equations = &self.program.graph.systems[system];
        let obstacle = inputs
            .iter()
            .filter_map(Value::absolute)
            .min_by_key(|(len, _)| *len)
            .and_then(|(_, obstacle)| obstacle);
        let is_new = !solved.contains_key(&system);
        if is_new && equations.is_implicit {
            solved.insert(system, Solution::Found(self.solve(equations, inputs)?));
        } else if is_new {
            let built = self.build(equations, inputs, None)?;
            if self.roots().is_some() {
                self.examine_leading_terms(equations, &built)?;
            }
            solved.insert(system, Solution::Lazy(built));
        }
        let built = match &solved[&system] {
            Solution::Found(values) => return Ok(values[index].clone()),
            Solution::Lazy(built) => built,
        };
        let unknown = equations.body[index];
        let outcome = built.system.terms(built.steps[&unknown], self.terms);
        if is_new && self.keeps_outlines() {
            equations
                .body
                .iter()
                .for_each(|id| self.outline_lazy(*id, &*built.system, built.steps[id]));
        }
        let remedy = Remedy::Solve(equations.names[0].1.clone());
        let error = match outcome {
            Ok(series) => {
                return Ok(self.value(0, series, Some((self.terms as i128, None))));
            }
            Err(error) => error,
        };
        let obstacle = match &error {
            fpseries::Error::UnknownTerm { .. } => obstacle,
            fpseries::Error::NoSuchTerm { .. } => Some(Box::new(error.into())),
            fpseries::Error::Undetermined { name, .. } => {
                let span = equations
                    .names
                    .iter()
                    .find(|(own, _)| own == name)
                    .map_or(0..0, |(_, span)| span.clone());
                Some(Box::new(Error::from(error).at(&span).with_remedy(remedy)))
            }
            fpseries::Error::WrongStart { .. } => {
                let message = "the definition does not allow the constant term that is stated";
                return Err(Error::from(error).reworded(message.into()).with_remedy(remedy).into());
            }
            fpseries::Error::TooLong { .. }
            | fpseries::Error::OutOfMemory { .. }
            | fpseries::Error::Unsupported(_) => return Err(error.into()),
            _ => return Err(Error::from(error).with_remedy(remedy).into()),
        };
        // The terms before the one that failed are remembered, and may be all that is needed.
        let terms = self.ring.list((0..self.terms).map_while(|k| built.coefficient(unknown, k)));
        let bound = Some((terms.len() as i128, obstacle));
        Ok(self.value(0, terms, bound))
    }

    /// `trial` is the index of an unknown, and a constant term to give it.
    pub(super) fn build(
        &mut self,
        equations: &System,
        inputs: Vec<Value>,
        trial: Option<(usize, Number)>,
    ) -> Run<Built> {
        let (graph, system) = (&self.program.graph, self.ring.lazy());
        let inputs: HashMap<Id, Value> = equations.inputs.iter().copied().zip(inputs).collect();
        let declare = |(index, (name, _)): (usize, &(String, Span))| {
            let stated =
                equations.stated_constant(index).map(|id| inputs[&id].clone().into_dense(1).get(0));
            let tried =
                trial.clone().filter(|&(tried, _)| tried == index).map(|(_, constant)| constant);
            system.declare(name, tried.or(stated))
        };
        let unknowns: Vec<_> = equations.names.iter().enumerate().map(declare).collect();
        // A pole may multiply or divide a lazy series, which then moves by its order.
        let pole = |id: Id| {
            inputs.get(&id).map_or(0, |value| value.start.clamp(isize::MIN as i128 / 2, 0) as isize)
        };
        let mut built = HashMap::new();
        for (&id, value) in &inputs {
            self.count_terms(id, value);
            built.insert(id, self.known(&*system, value, pole(id) as i128)?);
        }
        for &id in &equations.body {
            let plain = |id: Id| system.mul_x_pow(built[&id], pole(id));
            let series = match &graph.nodes[id].op {
                &Op::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                    system.binary(op, plain(a), plain(b))
                }
                &Op::Binary(Binary::Mul, a, b) => system
                    .mul_x_pow(system.binary(Binary::Mul, built[&a], built[&b]), pole(a) + pole(b)),
                &Op::Binary(Binary::Div, a, b) => {
                    let dividend = system.mul_x_pow(built[&a], -pole(b));
                    system.mul_x_pow(system.binary(Binary::Div, dividend, built[&b]), pole(a))
                }
                Op::Pow(base, exponent)
                    if self.roots().is_some_and(|roots| roots.contains_key(&id)) =>
                {
                    let [leading, factor] =
                        self.exact_root(id, Number::ZERO, exponent)?.unwrap_or_default();
                    let monic = system.scale(plain(*base), &self.ring.inverse(&leading)?);
                    system.scale(system.pow(monic, to_exponent(exponent)?), &factor)
                }
                Op::Pow(base, exponent) => system.pow(plain(*base), to_exponent(exponent)?),
                Op::Call(Function::Compose, arguments) => match inputs.get(&arguments[0]) {
                    Some(outer)
                        if outer.precision.is_none()
                            && (0..=64).contains(&outer.end())
                            && outer.start >= 0 =>
                    {
                        let constant = |term| system.known(self.ring.list([term]), true);
                        let (inner, mut value) = (plain(arguments[1]), constant(Number::ZERO)?);
                        for term in self.poly(outer.clone())?.iter().rev() {
                            value = system.binary(
                                Binary::Add,
                                system.binary(Binary::Mul, value, inner),
                                constant(term)?,
                            );
                        }
                        value
                    }
                    _ => system.compose(plain(arguments[0]), plain(arguments[1]))?,
                },
                Op::Call(function, arguments) => system.call(*function, plain(arguments[0]))?,
                &Op::Unknown { index, .. } => unknowns[index],
                _ => {
                    return Err(fpseries::Error::Unsupported(
                        "this operation in a recursive definition",
                    )
                    .into());
                }
            };
            built.insert(id, series);
        }
        for (&unknown, &[_, definition]) in unknowns.iter().zip(&equations.equations) {
            system.define(unknown, system.mul_x_pow(built[&definition], pole(definition)))?;
        }
        Ok(Built { system, steps: built })
    }

    /// A value, divided by `x^pole`, as a lazy series.
    fn known(&self, system: &dyn LazyTerms, value: &Value, pole: i128) -> Run<Lazy> {
        // Terms this far away cannot matter in this run, and if they do it will be repeated.
        let horizon = 2 * self.terms as i128 + 64;
        let value = Value {
            start: value.start - pole,
            precision: value.precision.map(|len| len - pole),
            ..value.clone()
        };
        let len = value.precision.unwrap_or(value.end()).min(horizon) as usize;
        let is_exact = value.precision.is_none() && value.end() <= horizon;
        Ok(system.known(value.into_dense(len), is_exact)?)
    }

    /// Does for divisors and powers within a system what the truncated operations do for
    /// themselves.
    fn examine_leading_terms(&mut self, equations: &System, built: &Built) -> Result<(), Stop> {
        for &id in &equations.body {
            let (operand, exponent) = match &self.program.graph.nodes[id].op {
                &Op::Binary(Binary::Div, _, divisor) => (divisor, None),
                Op::Pow(base, exponent) => (*base, Some(exponent)),
                _ => continue,
            };
            if exponent.is_some_and(|k| u8::try_from(k.numerator()).is_ok() && k.is_int()) {
                continue;
            }
            let terms =
                (0..LEADING_SEARCH.min(self.terms)).map_while(|k| built.coefficient(operand, k));
            let first = terms.enumerate().find(|(_, term)| *term != Number::ZERO);
            self.decisions.record(first.as_ref().map(|(valuation, _)| valuation));
            if let (Some((_, leading)), Some(exponent)) = (first, exponent) {
                self.exact_root(id, leading, exponent)?;
            }
        }
        Ok(())
    }
}
