//! The solutions of one algebraic equation, or of a linear system.

use std::collections::HashMap;

use fpseries::Ring;

use super::algebraic::{Algebraic, Origin, RELATION_DEGREE_MAX};
use super::closure::Closed;
use super::quotient::{Quotient, add_multiple, are_short, first_dependency, product};
use crate::graph::{Graph, Id, Op};
use crate::syntax::Binary;

/// A quotient of polynomials in the one unknown. With several, entry `i + 1` goes with unknown `i`, and
/// only linear forms are allowed.
#[derive(Clone)]
struct Symbolic {
    above: Vec<Quotient>,
    below: Vec<Quotient>,
    is_linear: bool,
}

impl Symbolic {
    fn times(&self, a: &[Quotient], b: &[Quotient]) -> Option<Vec<Quotient>> {
        let is_allowed = if self.is_linear {
            a.len().min(b.len()) == 1
        } else {
            a.len() + b.len() <= RELATION_DEGREE_MAX + 2
        };
        is_allowed.then(|| product(a, b)).filter(|terms| are_short(terms))
    }

    fn binary(&self, op: Binary, other: &Self) -> Option<Self> {
        let [above, below] = if op == Binary::Div {
            [&other.below, &other.above]
        } else {
            [&other.above, &other.below]
        };
        let mut total = self.times(
            &self.above,
            if matches!(op, Binary::Mul | Binary::Div) { above } else { below },
        )?;
        if matches!(op, Binary::Add | Binary::Sub) {
            let sign =
                Quotient::polynomial(above[0].ring(), &[if op == Binary::Add { 1 } else { -1 }]);
            add_multiple(&mut total, 0, &sign, &self.times(above, &self.below)?);
        }
        Some(Self {
            above: total,
            below: self.times(&self.below, below)?,
            is_linear: self.is_linear,
        })
    }
}

/// An unknown of a system, given the values of the steps before it.
pub(super) fn solution(
    graph: &Graph,
    ring: Ring,
    system: usize,
    index: usize,
    known: &HashMap<Id, Closed>,
) -> Option<Closed> {
    let equations = &graph.systems[system];
    let (count, integer) =
        (equations.names.len(), |value: i64| Quotient::polynomial(ring, &[value]));
    let whole = |above| Symbolic { above, below: vec![integer(1)], is_linear: count > 1 };
    let mut values = HashMap::<Id, Symbolic>::new();
    let value = |values: &HashMap<Id, Symbolic>, id| {
        values.get(id).cloned().or_else(|| Some(whole(vec![known.get(id)?.as_quotient()?.clone()])))
    };
    for &id in &equations.body {
        let symbolic = match &graph.nodes[id].op {
            &Op::Unknown { index, .. } => {
                whole((0..index + 2).map(|i| integer((i == index + 1).into())).collect())
            }
            Op::Binary(op, a, b) => value(&values, a)?.binary(*op, &value(&values, b)?)?,
            Op::Pow(base, exponent) if exponent.is_int() => {
                let (base, exponent) =
                    (value(&values, base)?, i8::try_from(exponent.numerator()).ok()?);
                let op = if exponent < 0 { Binary::Div } else { Binary::Mul };
                (0..exponent.unsigned_abs())
                    .try_fold(whole(vec![integer(1)]), |power, _| power.binary(op, &base))?
            }
            _ => return None,
        };
        values.insert(id, symbolic);
    }
    let mut rows = Vec::new();
    for [left, right] in &equations.equations {
        let mut row = value(&values, left)?.binary(Binary::Sub, &value(&values, right)?)?.above;
        while row.pop_if(|last| last.is_zero()).is_some() {}
        rows.push(row);
    }
    if count == 1 && rows.first()?.len() > 2 {
        return Algebraic::root_of(&rows[0], Origin::System(system)).map(Closed::Algebraic);
    }
    rows.truncate(count);
    let column = |j: usize| {
        rows.iter().map(|row| row.get(j).cloned().unwrap_or_else(|| integer(0))).collect()
    };
    let weights = first_dependency(ring, (1..=count).chain([0]).map(column))?;
    (weights.len() > count).then(|| Closed::Rational(weights[index].clone()))
}
