//! A program as a list of operations, each after its operands, with names resolved.

mod constants;
mod input;
mod lower;
mod order;
mod rewrite;
mod shape;

use std::collections::BTreeSet;

pub(crate) use constants::to_exponent;
pub(crate) use input::Input;
pub(crate) use lower::lower;
pub(crate) use shape::{Kind, Shape};

use crate::span::Span;
use crate::syntax::{Binary, Function};
use crate::{Rational, Result};

pub(crate) type Id = usize;

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Number(Rational),
    X,
    /// Terms given from outside: a polynomial of this length, unless they are truncated.
    Input {
        index: usize,
        len: usize,
        is_truncated: bool,
    },
    Binary(Binary, Id, Id),
    Pow(Id, Rational),
    /// A base to a whole power, modulo a polynomial.
    PowMod(Id, Rational, Id),
    Call(Function, Vec<Id>),
    /// A series of a recursive system, as its own definitions see it.
    Unknown {
        system: usize,
        index: usize,
    },
    /// The same series, as the rest of the program sees it.
    Solution {
        system: usize,
        index: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub op: Op,
    pub span: Span,
    pub shape: Shape,
}

/// Definitions that depend on each other.
#[derive(Clone, Debug, Default)]
pub(crate) struct System {
    pub names: Vec<(String, Span)>,
    pub definitions: Vec<Id>,
    /// The constant term of each unknown, where the program states it.
    pub constants: Vec<Option<Id>>,
    /// The unknowns, and then the operations that depend on them, in order.
    pub body: Vec<Id>,
    /// The operands of those that do not.
    pub inputs: Vec<Id>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub systems: Vec<System>,
}

impl Op {
    /// Whether it needs its operands as whole polynomials.
    pub(crate) fn needs_polynomials(&self) -> bool {
        matches!(self, Self::PowMod(..))
            || matches!(self, Self::Call(f, _) if f.needs_polynomials())
    }

    pub(crate) fn is_root(&self) -> bool {
        matches!(self, Self::Pow(_, exponent) if !exponent.is_int())
    }

    /// The same operation on other operands.
    fn with_operands(&self, mut new: impl FnMut(Id) -> Id) -> Self {
        match self {
            &Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            Self::Pow(base, exponent) => Self::Pow(new(*base), exponent.clone()),
            Self::PowMod(base, exponent, modulus) => {
                Self::PowMod(new(*base), exponent.clone(), new(*modulus))
            }
            Self::Call(function, arguments) => {
                Self::Call(*function, arguments.iter().map(|&id| new(id)).collect())
            }
            leaf => leaf.clone(),
        }
    }
}

impl Graph {
    pub(crate) fn operands(&self, op: &Op) -> Vec<Id> {
        match op {
            &Op::Binary(_, a, b) | &Op::PowMod(a, _, b) => vec![a, b],
            &Op::Pow(base, _) => vec![base],
            Op::Call(_, arguments) => arguments.clone(),
            &Op::Solution { system, .. } => self.systems[system].inputs.clone(),
            Op::Number(_) | Op::X | Op::Input { .. } | Op::Unknown { .. } => vec![],
        }
    }

    pub(crate) fn shape(&self, id: Id) -> Shape {
        self.nodes[id].shape
    }

    /// Adds an operation, or the number that it comes to.
    fn push(&mut self, op: Op, span: &Span) -> Result<Id> {
        let op = self.folded(op).map_err(|error| error.at(span))?;
        let shape = self.shape_of(&op).map_err(|error| error.at(span))?;
        self.nodes.push(Node { op, span: span.clone(), shape });
        Ok(self.nodes.len() - 1)
    }

    fn number(&mut self, value: i32, span: &Span) -> Result<Id> {
        self.push(Op::Number(value.into()), span)
    }

    /// Adds an input, over the power of `x` that gives it its pole.
    fn input(&mut self, index: usize, input: &Input, span: &Span) -> Result<Id> {
        let len = input.precision.map_or(input.support.end, |end| end.max(0) as usize);
        let terms =
            self.push(Op::Input { index, len, is_truncated: input.precision.is_some() }, span)?;
        if input.values.pole() == 0 {
            return Ok(terms);
        }
        let x = self.push(Op::X, span)?;
        let power = self.push(Op::Pow(x, input.values.pole().into()), span)?;
        self.push(Op::Binary(Binary::Div, terms, power), span)
    }

    /// In order, the roots and all that they need, looking below only the nodes that are `open`.
    pub(crate) fn below(&self, roots: &[Id], open: impl Fn(&Node) -> bool) -> BTreeSet<Id> {
        let (mut found, mut unvisited) = (BTreeSet::new(), roots.to_vec());
        while let Some(id) = unvisited.pop() {
            if found.insert(id) && open(&self.nodes[id]) {
                unvisited.extend(self.operands(&self.nodes[id].op));
            }
        }
        found
    }
}
