//! The parts of an evaluator's state.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{ControlFlow, RangeInclusive};
use std::rc::Rc;

use super::value::Value;
use crate::graph::Id;
use crate::graph::indexed::Indices;
use crate::modulo::{Number, Residues};

/// What the caller allows, and asks for besides the terms.
#[derive(Default)]
pub(crate) struct Caller<'a> {
    /// Whether the result may have a pole.
    pub allows_pole: bool,
    /// Whether a number that no exact result could hold is an obstacle.
    pub is_sized: bool,
    /// Called now and then during long work, which it may stop.
    pub watch: Option<&'a dyn Fn() -> ControlFlow<()>>,
}

/// The search for the first term of a series that has been all zero so far.
#[derive(Default)]
pub(super) struct Search {
    /// The highest degree that was dropped from an exact value, where a hidden term may lie.
    pub reach: usize,
    /// Whether what is still all zero is now taken to be zero.
    pub is_last_run: bool,
}

/// The polynomials that are computed in full.
#[derive(Default)]
pub(super) struct Whole {
    pub nodes: HashSet<Id>,
    /// Those of them that are kept from an earlier run.
    pub kept: HashMap<Id, Value>,
}

/// What steered the runs: valuations, degrees and the like. An unlucky prime changes it.
#[derive(Default)]
pub(crate) struct Decisions {
    trace: DefaultHasher,
    steering: DefaultHasher,
    /// Whether one that steers may have depended on an index, so that a shorter run would not show it.
    pub is_steered_late: bool,
    /// Whether an unknown has been substituted into, by something that keeps its terms at their degrees.
    pub(super) is_functional: bool,
}

impl Decisions {
    /// A digest of them all.
    pub(crate) fn trace(&self) -> u64 {
        self.trace.finish()
    }

    /// A digest of those that every modulus and purpose takes alike.
    pub(crate) fn steering(&self) -> u64 {
        self.steering.finish()
    }

    pub(super) fn record(&mut self, decision: impl Hash) {
        decision.hash(&mut self.trace);
    }

    pub(super) fn steer(&mut self, decision: impl Hash) {
        decision.hash(&mut self.steering);
        self.record(decision);
    }

    /// Notes the degree of a first term that an operation depends on.
    pub(super) fn steer_by_degree(&mut self, degree: i128, loops: &Loops) {
        self.record(degree);
        if degree != 0 {
            (degree, loops.is_open.then_some(loops.indices.values)).hash(&mut self.steering);
            self.is_steered_late |= loops.is_open;
        }
    }
}

/// What the sums and products of a run share.
#[derive(Default)]
pub(super) struct Loops {
    pub indices: Indices,
    /// Those of the outermost loop in hand.
    pub operands: HashMap<Id, Rc<Value>>,
    is_open: bool,
    /// Whether the factors in hand are those of a product within a product.
    pub is_in_product: bool,
    /// The latest value of each inner loop that the next can carry on from.
    pub running_scalars: HashMap<usize, (RangeInclusive<i64>, Number)>,
    pub running_products: HashMap<usize, RunningProduct>,
    pub factorials: Residues,
    /// The inverses of the first factorials.
    pub inverse_factorials: Residues,
    pub steps: u64,
    /// How many numbers that depend on an index the bounds have relied on.
    pub varying_constants: usize,
}

pub(super) struct RunningProduct {
    pub range: RangeInclusive<i64>,
    /// Those that it kept.
    pub terms: usize,
    pub value: Value,
}

impl Loops {
    pub(super) fn start(&mut self, operands: Vec<(Id, Value)>) {
        self.operands = operands.into_iter().map(|(id, value)| (id, Rc::new(value))).collect();
        (self.is_open, self.is_in_product) = (true, false);
    }

    pub(super) fn finish(&mut self) {
        self.is_open = false;
        self.operands.clear();
        self.running_scalars.clear();
        self.running_products.clear();
    }
}

/// The rows that an action on the second variable reads, for all the points of one plane.
#[derive(Default)]
pub(super) struct Tables {
    /// Those of each table that are known, and the trace of a run that found them.
    pub rows: RefCell<Vec<(Vec<Residues>, u64)>>,
    /// The most rows that have been asked for.
    pub asked: Cell<usize>,
    pub is_growing: Cell<bool>,
}
