//! The list of a program's operations.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex};

use super::input::Input;
use super::op::{Id, Op, RowAction};
use super::shape::Shape;
use super::system::System;
use crate::interface::span::Span;
use crate::text::syntax::Binary;
use crate::{Rational, Result};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub op: Op,
    pub span: Span,
    pub shape: Shape,
}

/// How a root starts, where the first term of its base depends on the second variable.
#[derive(Clone, Debug)]
pub(crate) enum RowRoot {
    /// That term and its root, as polynomials.
    Polynomial([Vec<Rational>; 2]),
    /// The root is no polynomial. The rows can be only if they are the same for each of its values.
    Algebraic,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub systems: Vec<System>,
    /// The nodes whose rows an [`Op::OfRows`] reads. In a recursive definition, one comes after its reader.
    pub tables: Vec<Id>,
    /// The compositions that could have raised a power of `x` apart from the rest of their outer series.
    pub whole_compositions: Vec<Span>,
    /// What is known of the roots in a program of two variables.
    pub row_roots: Arc<Mutex<HashMap<Id, RowRoot>>>,
}

impl Graph {
    pub(crate) fn operands(&self, op: &Op) -> Vec<Id> {
        match op {
            &Op::Binary(_, a, b) | &Op::PowMod(a, _, b) => vec![a, b],
            &Op::Pow(base, _) | &Op::Deflate(base, _) => vec![base],
            Op::Call(_, arguments) | Op::Loop(_, arguments) => arguments.clone(),
            &Op::Solution { system, .. } => self.systems[system].inputs.clone(),
            &Op::OfRows(_, RowAction::At(value)) => vec![value],
            Op::OfRows(..)
            | Op::Number(_)
            | Op::X
            | Op::Parameter
            | Op::Input { .. }
            | Op::Unknown { .. } => vec![],
        }
    }

    pub(crate) fn shape(&self, id: Id) -> Shape {
        self.nodes[id].shape
    }

    /// Adds an operation, or the number that it comes to.
    pub(super) fn push(&mut self, op: Op, span: &Span) -> Result<Id> {
        let op = self.folded(op).map_err(|error| error.at(span))?;
        let operands: Vec<_> = self.operands(&op).into_iter().map(|id| self.shape(id)).collect();
        let shape = Shape::of(&op, &operands).map_err(|error| error.at(span))?;
        self.nodes.push(Node { op, span: span.clone(), shape });
        Ok(self.nodes.len() - 1)
    }

    pub(super) fn number(&mut self, value: i32, span: &Span) -> Result<Id> {
        self.push(Op::Number(value.into()), span)
    }

    /// Adds an input, over the power of `x` that gives it its pole.
    pub(super) fn input(&mut self, index: usize, input: &Input, span: &Span) -> Result<Id> {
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

    /// The number of parts into which a node's own operand divides a power of `x`.
    pub(crate) fn finest_root(&self, id: Id) -> usize {
        if let Op::Deflate(_, parts) = self.nodes[id].op { parts as usize } else { 1 }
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
