//! Series that are defined in terms of each other.

use std::sync::{Arc, OnceLock};

use super::op::Id;
use crate::interface::span::Span;
use crate::{Rational, Result, Warning};

#[derive(Clone, Debug, Default)]
pub(crate) struct System {
    pub names: Vec<(String, Span)>,
    /// The two sides of each equation. Unless the system is implicit, the first is the unknown in the
    /// same position.
    pub equations: Vec<[Id; 2]>,
    /// The derivatives at zero that the program states.
    pub conditions: Vec<(Place, Id)>,
    /// The unknowns, and then the operations that depend on them, in order.
    pub body: Vec<Id>,
    /// The operands of those that do not.
    pub inputs: Vec<Id>,
    /// Whether it takes Newton's method, and not lazy series.
    pub is_implicit: bool,
    /// How an implicit one starts, once that has been worked out.
    pub script: Arc<OnceLock<Result<Script>>>,
}

impl System {
    pub(crate) fn stated_constant(&self, unknown: usize) -> Option<Id> {
        self.conditions
            .iter()
            .find(|(place, _)| *place == Place { unknown, degree: 0 })
            .map(|&(_, id)| id)
    }
}

/// One term of an unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub unknown: usize,
    pub degree: usize,
}

/// One term of the difference between an equation's sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Row {
    pub degree: i128,
    pub equation: usize,
}

/// The steps that give the first terms of an implicit system, for any modulus.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub steps: Vec<Step>,
    /// The terms that each operation must keep for them.
    pub precision: usize,
    /// The terms of each unknown that are then known.
    pub lens: Vec<usize>,
    /// A row of each equation. Together they are linear in the next terms, and determine them.
    pub rows: Vec<Row>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Choose(Place, Rational),
    /// The rows are linear in these terms, of which those that are marked depend on no other.
    Solve(Vec<Row>, Vec<(Place, bool)>),
}
