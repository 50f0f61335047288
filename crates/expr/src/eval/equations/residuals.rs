//! The differences between the sides of a system's equations, at trial values of its unknowns.

use std::collections::HashMap;

use crate::eval::evaluator::Evaluator;
use crate::eval::stop::{Run, Stop};
use crate::eval::value::Value;
use crate::graph::indexed::Form;
use crate::graph::{Graph, Id, Op, Place, Row, System};
use crate::interface::span::Span;
use crate::modulo::{Modulo, Number, Residues};
use crate::text::syntax::Function;

/// Each integral of an unknown is one more unknown `I`, with `I′ = f` and `I(0) = 0`. So the equations have
/// only derivatives.
pub(super) struct Equations<'a> {
    pub system: &'a System,
    pub unknowns: Vec<Id>,
    /// No unknown is differentiated more often.
    pub order: usize,
    pub inputs: HashMap<Id, Value>,
}

impl<'a> Equations<'a> {
    pub(super) fn new(graph: &Graph, system: &'a System, inputs: Vec<Value>) -> Self {
        let is_unknown = |id: &Id| {
            matches!(graph.nodes[*id].op, Op::Unknown { .. } | Op::Call(Function::Int, _))
        };
        let mut orders = HashMap::new();
        for &id in &system.body {
            let op = &graph.nodes[id].op;
            let mut order = graph
                .operands(op)
                .iter()
                .filter_map(|id| orders.get(id))
                .copied()
                .max()
                .unwrap_or(0);
            match op {
                Op::Call(Function::Diff, _) => order += 1,
                Op::Call(Function::Int, _) => order = order.max(1),
                Op::Loop(term, _) => drop(term.any(&mut |form| {
                    order += usize::from(matches!(form, Form::Call(Function::Diff, _)));
                    false
                })),
                _ => {}
            }
            orders.insert(id, order);
        }
        Self {
            system,
            unknowns: system.body.iter().copied().filter(is_unknown).collect(),
            order: orders.into_values().max().unwrap_or(0),
            inputs: system.inputs.iter().copied().zip(inputs).collect(),
        }
    }

    /// The terms that the program states, and the first of each integral.
    pub(super) fn stated(&self, ring: Modulo) -> Run<HashMap<Place, Number>> {
        let integrals = self.system.names.len()..self.unknowns.len();
        let mut known: HashMap<_, _> =
            integrals.map(|unknown| (Place { unknown, degree: 0 }, Number::ZERO)).collect();
        for (place, id) in &self.system.conditions {
            let derivative = self.inputs[id].clone().into_dense(1).get(0);
            known
                .insert(*place, ring.quotient(&derivative, &ring.factorial(place.degree as u64)?)?);
        }
        Ok(known)
    }

    /// The name of an unknown, and a place in the text for it.
    pub(super) fn name(&self, unknown: usize) -> (&str, &Span) {
        let own = self.system.names.get(unknown);
        own.map_or(("an integral", &self.system.names[0].1), |(name, span)| (name, span))
    }
}

pub(super) struct Residuals(pub Vec<Value>);

impl Residuals {
    /// `None` if it is past what is known.
    pub(super) fn get(&self, Row { equation, degree }: Row) -> Option<Number> {
        let value = &self.0[equation];
        value.is_known_below(degree + 1).then(|| value.term(degree))
    }

    /// `len` terms from this row on, which are known.
    pub(super) fn from(&self, row: Row, len: usize) -> Residues {
        self.0[row.equation].window(row.degree, len)
    }
}

impl Evaluator<'_> {
    /// Each unknown is its trial terms, and then zeros up to the precision.
    pub(super) fn residuals(
        &mut self,
        equations: &Equations,
        trial: &[Residues],
        precision: usize,
    ) -> Run<Residuals> {
        let (graph, system) = (&self.program.graph, equations.system);
        (self.terms, self.loops.steps) = (precision, 0);
        self.tick(1 << 20)?;
        let mut values: HashMap<_, _> =
            equations.inputs.iter().map(|(&id, value)| (id, self.shortened(value))).collect();
        for (&id, terms) in equations.unknowns.iter().zip(trial) {
            values.insert(
                id,
                self.value(0, terms.part(0..precision), Some((precision as i128, None))),
            );
        }
        for &id in system.body.iter().filter(|id| !equations.unknowns.contains(id)) {
            let node = &graph.nodes[id];
            let operands = graph.operands(&node.op).iter().map(|id| values[id].clone()).collect();
            let value = self
                .apply(id, operands, &mut Default::default())
                .map_err(|stop: Stop| stop.at(&node.span))?;
            values.insert(id, value);
        }
        let mut residuals = Vec::new();
        for [left, right] in &system.equations {
            residuals.push(self.add(values[left].clone(), values[right].clone(), true)?);
        }
        for id in &equations.unknowns[system.names.len()..] {
            let slope = self.diff(values[id].clone());
            residuals.push(self.add(
                slope,
                values[&graph.operands(&graph.nodes[*id].op)[0]].clone(),
                true,
            )?);
        }
        Ok(Residuals(residuals))
    }
}
