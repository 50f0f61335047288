//! The series that a program is given from outside.

use std::ops::Range;

use crate::{Coefficients, Error};

/// An input without its pole, which the graph divides by.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub name: String,
    pub values: Coefficients,
    /// The positions from its first non-zero term to its last.
    pub support: Range<usize>,
    /// The position of its first unknown term.
    pub precision: Option<i128>,
}

impl Input {
    pub(crate) fn new(name: &str, values: Coefficients) -> Self {
        let precision = values.precision().map(|end| i128::from(end) + values.pole() as i128);
        Self { name: name.into(), support: values.support(), precision, values }
    }

    /// The error for a result that needs the terms past the precision.
    pub(crate) fn exhausted(&self) -> Error {
        let (name, end) = (&self.name, self.values.precision().unwrap_or(0));
        Error::from(fpseries::Error::UnknownTerm { index: end.max(0) as usize }).reworded(format!(
            "{name} is known only to the precision O(x^{end}), which does not determine the terms asked for"
        ))
    }
}
