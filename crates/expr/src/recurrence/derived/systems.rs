//! The solutions of one algebraic equation, or of a linear system.

use std::collections::HashMap;

use fpseries::Ring;

use super::algebraic::{Algebraic, Origin, RELATION_DEGREE_MAX};
use super::closed::Closed;
use super::quotient::{Quotient, add_multiple, are_short, first_dependency, product};
use crate::graph::{Graph, Id, Op};
use crate::numbers::{Algebra, Fraction};
use crate::text::syntax::Binary;

/// A polynomial in the one unknown. With several, entry `i + 1` goes with unknown `i`, and only linear forms
/// are allowed.
#[derive(Clone)]
struct InUnknowns {
    terms: Vec<Quotient>,
    is_linear: bool,
}

type Symbolic = Fraction<InUnknowns>;

impl Algebra for InUnknowns {
    fn plus(&self, other: &Self) -> Option<Self> {
        let mut terms = self.terms.clone();
        let one = Quotient::polynomial(self.terms[0].ring(), &[1]);
        add_multiple(&mut terms, 0, &one, &other.terms);
        Some(Self { terms, ..*self })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let (a, b) = (&self.terms, &other.terms);
        let is_allowed = if self.is_linear {
            a.len().min(b.len()) == 1
        } else {
            a.len() + b.len() <= RELATION_DEGREE_MAX + 2
        };
        let terms = is_allowed.then(|| product(a, b)).filter(|terms| are_short(terms))?;
        Some(Self { terms, ..*self })
    }
}

impl Symbolic {
    fn binary(&self, op: Binary, other: &Self) -> Option<Self> {
        match op {
            Binary::Add => self.plus(other),
            Binary::Sub => {
                let mut negative = other.clone();
                negative.above.terms.iter_mut().for_each(|term| *term = -&*term);
                self.plus(&negative)
            }
            Binary::Mul => self.times(other),
            Binary::Div => self.times(&other.clone().inverse()),
        }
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
    let count = equations.names.len();
    let integer = |value: i64| Quotient::polynomial(ring, &[value]);
    let polynomial = |terms| InUnknowns { terms, is_linear: count > 1 };
    let whole = |terms| Symbolic { above: polynomial(terms), below: polynomial(vec![integer(1)]) };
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
                let base = value(&values, base)?;
                let exponent = i8::try_from(exponent.numerator()).ok()?;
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
        let mut row =
            value(&values, left)?.binary(Binary::Sub, &value(&values, right)?)?.above.terms;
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
