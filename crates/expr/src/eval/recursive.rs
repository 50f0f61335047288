//! Recursive definitions, solved with lazy series. What they use that is not recursive comes
//! ready-made.

use std::collections::HashMap;

use fpseries::{LazySeries, LazySystem, Poly, Ring, Series, Word};

use super::evaluator::Evaluator;
use super::functions::method;
use super::stop::{Run, Stop};
use super::value::Value;
use crate::Error;
use crate::graph::{Id, Op, System, to_exponent};
use crate::interface::error::Remedy;
use crate::interface::span::Span;
use crate::text::syntax::{Binary, Function};

type Lazy<W> = LazySeries<Ring<W>>;

/// The series of each step of a system.
type Built<W> = HashMap<Id, Lazy<W>>;

/// The systems built in this run.
pub(super) type Solved<W> = HashMap<usize, Solution<W>>;

pub(super) enum Solution<W: Word> {
    Lazy(Built<W>),
    /// Each unknown of an implicit system.
    Found(Vec<Value<W>>),
}

/// How far the first non-zero term of a divisor or a root's base is looked for, for an exact
/// result.
const LEADING_SEARCH: usize = 1 << 12;

impl<W: Word> Evaluator<'_, W> {
    pub(super) fn solution(
        &mut self,
        system: usize,
        index: usize,
        inputs: Vec<Value<W>>,
        solved: &mut Solved<W>,
    ) -> Run<Value<W>> {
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
        let unknown = &built[&equations.body[index]];
        let outcome = unknown.to_series(self.terms);
        if is_new && self.keeps_outlines() {
            equations.body.iter().for_each(|id| self.outline_lazy(*id, &built[id]));
        }
        let remedy = Remedy::Solve(equations.names[0].1.clone());
        let error = match outcome {
            Ok(series) => {
                return Ok(self.value(
                    0,
                    series.into_coefficients(),
                    Some((self.terms as i128, None)),
                ));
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
        let terms: Vec<W> = (0..self.terms).map_while(|k| unknown.coefficient(k).ok()).collect();
        let bound = Some((terms.len() as i128, obstacle));
        Ok(self.value(0, terms, bound))
    }

    /// `trial` is the index of an unknown, and a constant term to give it.
    pub(super) fn build(
        &mut self,
        equations: &System,
        inputs: Vec<Value<W>>,
        trial: Option<(usize, W)>,
    ) -> Run<Built<W>> {
        let (graph, system) = (&self.program.graph, LazySystem::new(self.ring));
        let inputs: HashMap<Id, Value<W>> = equations.inputs.iter().copied().zip(inputs).collect();
        let declare = |(index, (name, _)): (usize, &(String, Span))| {
            let stated =
                equations.stated_constant(index).map(|id| inputs[&id].clone().into_dense(1)[0]);
            match trial
                .filter(|&(tried, _)| tried == index)
                .map(|(_, constant)| constant)
                .or(stated)
            {
                Some(constant) => system.declare_with_constant(name, constant),
                None => system.declare(name),
            }
        };
        let unknowns: Vec<_> = equations.names.iter().enumerate().map(declare).collect();
        // A pole may multiply or divide a lazy series, which then moves by its order.
        let pole = |id: Id| {
            inputs.get(&id).map_or(0, |value| value.start.clamp(isize::MIN as i128 / 2, 0) as isize)
        };
        let mut built = HashMap::new();
        for (&id, value) in &inputs {
            self.count_terms(id, value);
            built.insert(id, self.known(&system, value, pole(id) as i128)?);
        }
        let shifted =
            |series: Lazy<W>, by: isize| if by == 0 { series } else { series.mul_x_pow(by) };
        for &id in &equations.body {
            let plain = |id: Id| shifted(built[&id].clone(), pole(id));
            let series = match &graph.nodes[id].op {
                &Op::Binary(Binary::Add, a, b) => plain(a) + plain(b),
                &Op::Binary(Binary::Sub, a, b) => plain(a) - plain(b),
                &Op::Binary(Binary::Mul, a, b) => {
                    shifted(&built[&a] * &built[&b], pole(a) + pole(b))
                }
                &Op::Binary(Binary::Div, a, b) => {
                    shifted(shifted(built[&a].clone(), -pole(b)) / &built[&b], pole(a))
                }
                Op::Pow(base, exponent) => {
                    match self.roots().is_some_and(|roots| roots.contains_key(&id)) {
                        false => plain(*base).pow(to_exponent(exponent)?),
                        true => {
                            let [leading, factor] =
                                self.exact_root(id, W::default(), exponent)?.unwrap_or_default();
                            plain(*base)
                                .scale(self.residue(leading).inv()?.value())
                                .pow(to_exponent(exponent)?)
                                .scale(factor)
                        }
                    }
                }
                Op::Call(Function::Compose, arguments) => match inputs.get(&arguments[0]) {
                    Some(outer)
                        if outer.precision.is_none()
                            && (0..=64).contains(&outer.end())
                            && outer.start >= 0 =>
                    {
                        let inner = plain(arguments[1]);
                        let terms = self.poly(outer.clone())?.into_coefficients();
                        terms.iter().rev().fold(system.constant(W::default()), |high, &term| {
                            high * &inner + system.constant(term)
                        })
                    }
                    _ => plain(arguments[0]).compose(&plain(arguments[1]))?,
                },
                Op::Call(Function::Diff, arguments) => plain(arguments[0]).diff(),
                Op::Call(function, arguments) => method!(function, plain(arguments[0])),
                &Op::Unknown { index, .. } => unknowns[index].clone(),
                _ => {
                    return Err(fpseries::Error::Unsupported(
                        "this operation in a recursive definition",
                    )
                    .into());
                }
            };
            built.insert(id, series);
        }
        for (unknown, &[_, definition]) in unknowns.iter().zip(&equations.equations) {
            unknown.define(&shifted(built[&definition].clone(), pole(definition)))?;
        }
        Ok(built)
    }

    /// A value, divided by `x^pole`, as a lazy series.
    fn known(&self, system: &LazySystem<Ring<W>>, value: &Value<W>, pole: i128) -> Run<Lazy<W>> {
        // Terms this far away cannot matter in this run, and if they do it will be repeated.
        let horizon = 2 * self.terms as i128 + 64;
        let value = Value {
            start: value.start - pole,
            precision: value.precision.map(|len| len - pole),
            ..value.clone()
        };
        let len = value.precision.unwrap_or(value.end()).min(horizon) as usize;
        Ok(match value.precision {
            None if value.end() <= horizon => {
                system.poly(&Poly::new(self.ring, value.into_dense(len)))?
            }
            _ => system.series(&Series::new(self.ring, value.into_dense(len), len)?)?,
        })
    }

    /// Does for divisors and powers within a system what the truncated operations do for
    /// themselves.
    fn examine_leading_terms(&mut self, equations: &System, built: &Built<W>) -> Result<(), Stop> {
        for &id in &equations.body {
            let (operand, exponent) = match &self.program.graph.nodes[id].op {
                &Op::Binary(Binary::Div, _, divisor) => (divisor, None),
                Op::Pow(base, exponent) => (*base, Some(exponent)),
                _ => continue,
            };
            if exponent.is_some_and(|k| u8::try_from(k.numerator()).is_ok() && k.is_int()) {
                continue;
            }
            let terms = (0..LEADING_SEARCH.min(self.terms))
                .map_while(|k| built[&operand].coefficient(k).ok());
            let first = terms.enumerate().find(|&(_, term)| term != W::default());
            self.decisions.record(first.map(|(valuation, _)| valuation));
            if let (Some((_, leading)), Some(exponent)) = (first, exponent) {
                self.exact_root(id, leading, exponent)?;
            }
        }
        Ok(())
    }
}
