//! What kind of function each step of a program is.

use std::collections::HashMap;

use fpseries::{Poly, Ring};

use super::closed::Closed;
use super::quotient::{DEGREE_MAX, Quotient};
use super::{differential, hypergeometric, systems};
use crate::graph::{Formula, Id, Op};
use crate::text::syntax::Function;

/// The most steps of a program that is looked into.
const STEPS_MAX: usize = 1 << 11;

/// `None` if some step leaves these kinds, or is too large.
pub(super) fn closed_form(formula: &Formula, ring: Ring) -> Option<Closed> {
    let (graph, mut values) = (&formula.graph, HashMap::<Id, Closed>::new());
    for id in
        Some(graph.below(&[formula.root], |_| true)).filter(|steps| steps.len() <= STEPS_MAX)?
    {
        let value = match &graph.nodes[id].op {
            Op::Number(value) => Closed::Rational(Quotient::number(ring, value)?),
            Op::X => Closed::Rational(Quotient::polynomial(ring, &[0, 1])),
            &Op::Input { index, len: ..=DEGREE_MAX, is_truncated: false } => Closed::Rational(
                Poly::new(ring, formula.inputs[index].values.residues(ring).ok()?).into(),
            ),
            Op::Binary(op, a, b) => values.get(a)?.binary(*op, values.get(b)?)?,
            Op::Pow(base, exponent) => values.get(base)?.power(ring, exponent)?,
            Op::Call(Function::Compose, pair) => {
                values.get(&pair[0])?.compose(values.get(&pair[1])?.as_quotient()?)?
            }
            Op::Call(function, arguments) => values.get(&arguments[0])?.call(ring, *function)?,
            Op::Loop(term, _) => Closed::Solves(hypergeometric::equation(ring, term)?),
            &Op::Solution { system, index } => {
                systems::solution(graph, ring, system, index, &values).or_else(|| {
                    differential::equation(graph, ring, system, &values).map(Closed::Solves)
                })?
            }
            _ => return None,
        };
        if value.as_quotient().is_some_and(|f| f.degree() > DEGREE_MAX) {
            return None;
        }
        values.insert(id, value);
    }
    values.remove(&formula.root)
}
