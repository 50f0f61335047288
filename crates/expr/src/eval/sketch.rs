//! A short run that goes on past the steps which fail, and reports on all the others.

use std::collections::{BTreeSet, HashMap};

use super::evaluator::Evaluator;
use super::outline::Outlines;
use super::recursive::Solved;
use super::stop::Stop;
use super::value::Value;
use crate::Warning;
use crate::graph::{Id, Op, System};
use crate::interface::warning::WARNINGS_MAX;
use crate::modulo::Number;
use crate::text::syntax::Function;

/// The most unknowns of a system that are tried with another constant term, since each try solves it.
const TRIED_UNKNOWNS_MAX: usize = 32;

#[derive(Debug, Default)]
pub(crate) struct Sketch {
    pub outlines: Outlines,
    /// Whether more terms may let a step go on.
    pub is_short: bool,
    /// The powers whose bases' first terms must be known exactly, with their residues.
    pub needed_roots: Vec<(Id, Number)>,
    /// The definitions that have other solutions than the one that is probably meant.
    pub warnings: Vec<Warning>,
    pub trace: u64,
}

impl Evaluator<'_> {
    /// Runs the targets and their operands, keeping `terms` terms. A gcd is left out, since it
    /// means something else for each modulus.
    pub(crate) fn sketch(mut self, targets: &[Id], mut terms: usize) -> Sketch {
        self.mark_operands_of_polynomial_functions(targets);
        let steps = self
            .program
            .graph
            .below(targets, |node| !matches!(node.op, Op::Call(Function::Gcd, _)));
        loop {
            match self.try_sketch(&steps, terms) {
                Ok(sketch) => {
                    return Sketch {
                        trace: self.decisions.trace(),
                        outlines: self.outlines,
                        ..sketch
                    };
                }
                Err(Stop::NeedWhole(polynomial)) => self.mark_whole(polynomial),
                Err(Stop::NeedTerms(needed)) => terms = needed,
                Err(_) => unreachable!("a sketch goes on past any other stop"),
            }
        }
    }

    fn try_sketch(&mut self, steps: &BTreeSet<Id>, terms: usize) -> Result<Sketch, Stop> {
        let graph = &self.program.graph;
        let mut uses = HashMap::<Id, usize>::new();
        for operand in steps.iter().flat_map(|&id| graph.operands(&graph.nodes[id].op)) {
            *uses.entry(operand).or_default() += 1;
        }
        let mut sketch = Sketch::default();
        let mut values = HashMap::new();
        let mut solved = Solved::new();
        for &id in steps {
            let op = &graph.nodes[id].op;
            let take = |id: Id| match uses.entry(id).and_modify(|count| *count -= 1).or_default() {
                0 => values.remove(&id),
                _ => values.get(&id).cloned(),
            };
            let operands: Option<Vec<_>> = graph.operands(op).into_iter().map(take).collect();
            let Some(operands) = operands.filter(|_| !matches!(op, Op::Call(Function::Gcd, _)))
            else {
                continue;
            };
            let unseen = match *op {
                Op::Solution { system, .. } if !solved.contains_key(&system) => {
                    Some((system, operands.clone()))
                }
                _ => None,
            };
            match self.step(id, operands, terms, &mut solved) {
                Ok(value) => drop(values.insert(id, value)),
                Err(stop @ (Stop::NeedWhole(_) | Stop::NeedTerms(_))) => return Err(stop),
                Err(Stop::NeedRoot(power, leading)) => sketch.needed_roots.push((power, leading)),
                Err(Stop::Unresolved(_)) => sketch.is_short = true,
                Err(Stop::Fail(_)) => {}
            }
            if let Some((system, inputs)) = unseen.filter(|_| values.contains_key(&id)) {
                sketch.warnings.extend(self.review(&graph.systems[system], &inputs));
            }
        }
        sketch.warnings.truncate(WARNINGS_MAX);
        Ok(sketch)
    }

    /// Warns of each unknown whose constant term is free, or that is all zeros, unless the program
    /// states that term.
    fn review(&mut self, equations: &System, inputs: &[Value]) -> Vec<Warning> {
        if let Some(Ok(script)) = equations.script.get() {
            return script.warnings.clone();
        }
        let (zeros, mut warnings) = (self.zero_unknowns(equations, inputs), Vec::new());
        for (index, (name, span)) in equations.names.iter().enumerate() {
            let starts_at_zero = self.outlines.of[&equations.body[index]].zeros() > 0;
            let (taken, other) = if starts_at_zero { (0, 1) } else { (1, 2) };
            let message = if equations.stated_constant(index).is_some() {
                continue;
            } else if index < TRIED_UNKNOWNS_MAX && self.is_free(equations, inputs, index) {
                let effect = if zeros[index] { ", which makes every term zero" } else { "" };
                format!(
                    "the definition of {name} allows any constant term, and {taken} was taken{effect}; \
                     to choose it, add a statement such as {name}(0) = {other}"
                )
            } else if zeros[index] {
                format!(
                    "{name} is zero in every term; if it has another solution, choose that with a \
                     statement such as {name}(0) = 1"
                )
            } else {
                continue;
            };
            warnings.push(Warning::new(message, span).settled_by(format!("{name}(0) = {taken}")));
        }
        warnings
    }

    /// Whether the definitions allow a constant term that no small equation has as a root.
    fn is_free(&mut self, equations: &System, inputs: &[Value], index: usize) -> bool {
        // A square, so that the definition may take its root.
        let arbitrary = self.ring.word(0x9e37_79b9_7f4a_7c15);
        self.build(
            equations,
            inputs.to_vec(),
            Some((index, self.ring.product(&arbitrary, &arbitrary))),
        )
        .is_ok_and(|built| built.coefficient(equations.body[index], 0).is_some())
    }

    /// The unknowns that are proved to be zero: with zero in their place, their definitions come to
    /// the exact zero, whatever the other unknowns are.
    fn zero_unknowns(&mut self, equations: &System, inputs: &[Value]) -> Vec<bool> {
        let (graph, count) = (&self.program.graph, equations.names.len());
        let firsts: Vec<_> =
            equations.body[..count].iter().map(|id| self.outlines.of[id].first.clone()).collect();
        if firsts.iter().all(Option::is_some) {
            return vec![false; count];
        }
        let outlines = std::mem::take(&mut self.outlines);
        let mut values: HashMap<Id, Value> =
            equations.inputs.iter().copied().zip(inputs.to_vec()).collect();
        for (index, &id) in equations.body.iter().enumerate() {
            let value = match firsts.get(index) {
                Some(None) => Some(Value::default()),
                Some(&Some((degree, ref term))) => Some(self.value(
                    degree,
                    self.ring.list([term.clone()]),
                    Some((degree + 1, None)),
                )),
                None => {
                    let operands = graph.operands(&graph.nodes[id].op);
                    let operands: Option<_> =
                        operands.iter().map(|id| values.get(id).cloned()).collect();
                    operands.and_then(|operands| self.apply(id, operands, &mut Solved::new()).ok())
                }
            };
            values.extend(value.map(|value| (id, value)));
        }
        self.outlines = outlines;
        let is_confirmed =
            firsts.iter().zip(&equations.equations).all(|(first, [_, definition])| {
                first.is_some() || values.get(definition).is_some_and(Value::is_zero)
            });
        firsts.iter().map(|first| first.is_none() && is_confirmed).collect()
    }
}
