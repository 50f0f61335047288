//! What a name is, as far as the grammar must know.

use std::collections::HashSet;

/// The letters that may be variables, in the order in which they are preferred.
pub(crate) const VARIABLES: [&str; 7] = ["x", "z", "t", "q", "y", "u", "w"];

pub(crate) fn is_variable(name: &str) -> bool {
    VARIABLES.contains(&name)
}

/// The names that a program binds, which hide the built-in ones.
pub(crate) struct Names<'a> {
    /// A bracket after one of these is its argument.
    pub series: HashSet<&'a str>,
    /// A bracket after one of these is a factor.
    pub numbers: HashSet<&'a str>,
}

impl Names<'_> {
    pub(crate) fn is_bound(&self, name: &str) -> bool {
        self.series.contains(name) || self.numbers.contains(name)
    }

    pub(super) fn takes_arguments(&self, name: &str) -> bool {
        self.series.contains(name)
            || !(self.numbers.contains(name) || is_variable(name) || name == "e")
    }
}
