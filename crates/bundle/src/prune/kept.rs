//! What is left of the library for one program.

use std::collections::{BTreeMap, BTreeSet};

use crate::library::Export;

/// A piece as it stands in the bundle.
pub struct Code {
    /// Its head and its body.
    pub tokens: Vec<String>,
    /// The code that gave the rings whose predicates were folded. It may be gone from the tokens.
    pub(super) asked: Vec<String>,
    /// The members and items that it names outside patterns.
    pub(super) evaluated: BTreeSet<String>,
    /// The last words of the paths of its structure literals.
    pub(super) literals: BTreeSet<String>,
}

pub struct Kept<'a> {
    pub pieces: BTreeMap<usize, Code>,
    pub exports: Vec<&'a Export>,
    /// The marked names that the program may use.
    pub(super) roots: BTreeSet<&'a String>,
}

impl Kept<'_> {
    pub fn is_root(&self, name: &String) -> bool {
        self.roots.contains(name)
    }
}
