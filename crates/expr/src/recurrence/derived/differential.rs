//! The solution of one linear equation that differentiates or integrates its unknown.
//!
//! Each step is a combination of the unknown's derivatives and of some sources: 1, and each integral.
//! The equation is differentiated until the sources can be eliminated.

use std::collections::HashMap;

use fpseries::Ring;

use super::closed::Closed;
use super::equation::{DIMENSION_MAX, Equation};
use super::quotient::{Quotient, add_multiple, are_short, first_dependency};
use crate::graph::{Graph, Id, Op};
use crate::text::syntax::{Binary, Function};

#[derive(Clone, Default)]
struct Form {
    derivatives: Vec<Quotient>,
    sources: Vec<Quotient>,
}

impl Form {
    fn plus(mut self, factor: &Quotient, other: &Self) -> Self {
        add_multiple(&mut self.derivatives, 0, factor, &other.derivatives);
        add_multiple(&mut self.sources, 0, factor, &other.sources);
        self
    }

    /// `slopes` has the derivative of each source.
    fn derivative(&self, one: &Quotient, slopes: &[Self]) -> Option<Self> {
        let [derivatives, sources] = [&self.derivatives, &self.sources]
            .map(|weights| weights.iter().map(Quotient::derivative).collect());
        let pairs = self.sources.iter().zip(slopes);
        let mut sum = pairs
            .fold(Self { derivatives, sources }, |sum, (weight, slope)| sum.plus(weight, slope));
        add_multiple(&mut sum.derivatives, 1, one, &self.derivatives);
        sum.if_small()
    }

    fn if_small(self) -> Option<Self> {
        let parts = [&self.derivatives, &self.sources];
        parts.iter().all(|part| part.len() <= DIMENSION_MAX && are_short(part)).then_some(self)
    }
}

/// The equation of the one unknown of a system, given the values of the steps before it.
pub(super) fn equation(
    graph: &Graph,
    ring: Ring,
    system: usize,
    known: &HashMap<Id, Closed>,
) -> Option<Equation> {
    let system = Some(&graph.systems[system]).filter(|system| system.names.len() == 1)?;
    let [zero, one, minus_one] = [0, 1, -1].map(|value| Quotient::polynomial(ring, &[value]));
    let (mut values, mut slopes) = (HashMap::<Id, Form>::new(), vec![Form::default()]);
    let scalar = |id: &Id| known.get(id)?.as_quotient();
    let value = |values: &HashMap<Id, Form>, id: &Id| {
        let source = || Some(Form { derivatives: Vec::new(), sources: vec![scalar(id)?.clone()] });
        values.get(id).cloned().or_else(source)
    };
    for id in &system.body {
        let form = match &graph.nodes[*id].op {
            Op::Unknown { .. } => Form { derivatives: vec![one.clone()], sources: Vec::new() },
            Op::Binary(Binary::Add, a, b) => value(&values, a)?.plus(&one, &value(&values, b)?),
            Op::Binary(Binary::Sub, a, b) => {
                value(&values, a)?.plus(&minus_one, &value(&values, b)?)
            }
            Op::Binary(Binary::Mul, a, b) => {
                let (factor, other) = if values.contains_key(a) { (b, a) } else { (a, b) };
                Form::default().plus(scalar(factor)?, values.get(other)?)
            }
            Op::Binary(Binary::Div, a, b) => {
                Form::default().plus(&scalar(b)?.inverse()?, values.get(a)?)
            }
            Op::Call(Function::Diff, operands) => {
                values.get(&operands[0])?.derivative(&one, &slopes)?
            }
            Op::Call(Function::Int, operands) => {
                let sources = [vec![zero.clone(); slopes.len()], vec![one.clone()]].concat();
                slopes.push(values.get(&operands[0])?.clone());
                Form { derivatives: Vec::new(), sources }
            }
            _ => return None,
        };
        values.insert(*id, form.if_small()?);
    }
    let [left, right] = system.equations.first()?;
    let difference = value(&values, left)?.plus(&minus_one, &value(&values, right)?);
    let all = std::iter::successors(Some(difference), |form| form.derivative(&one, &slopes));
    let all: Vec<_> = all.take(slopes.len() + 1).collect();
    let weights = first_dependency(ring, all.iter().map(|form| form.sources.clone()))?;
    let pairs = weights.iter().zip(&all);
    let mut weights =
        pairs.fold(Form::default(), |sum, (weight, form)| sum.plus(weight, form)).derivatives;
    while weights.pop_if(|last| last.is_zero()).is_some() {}
    let inverse = weights.last().filter(|_| weights.len() > 1)?.inverse()?;
    Some(Equation(weights.iter().map(|weight| weight * &inverse).collect()))
}
