//! What a run remembers of each step: where its non-zero terms lie.

use std::collections::HashMap;

use crate::graph::Id;
use crate::modulo::Number;

#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// The degree and the residue of the first non-zero term, if one was seen.
    pub first: Option<(i128, Number)>,
    /// One past the degree of the last non-zero term seen.
    pub end: i128,
    /// The degree of the first unknown term, or `None` if the value is exact.
    pub precision: Option<i128>,
    /// The non-zero terms of an exact value, if they were counted.
    pub count: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outlines {
    pub of: HashMap<Id, Outline>,
    /// The most terms that any step kept, or had if it was whole.
    pub longest: usize,
}

impl Outline {
    pub(crate) fn first_degree(&self) -> Option<i128> {
        self.first.as_ref().map(|(degree, _)| *degree)
    }

    /// The degree below which every term was seen to be zero.
    pub(crate) fn zeros(&self) -> i128 {
        self.first_degree().or(self.precision).unwrap_or(i128::MAX)
    }
}
