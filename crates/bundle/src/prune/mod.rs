//! Which parts of the library a program needs.
//!
//! A branch is dead if the moduli rule it out, or if it matches a variant that nothing builds. But
//! what is built, and which rings there are, depends on which branches are dead. So the search
//! starts from the most hopeful [`Facts`], and runs again until the code that it keeps bears them
//! out. Then no run of the program can be the first to enter a dead branch.

mod constants;
mod fold;
mod moduli;
mod patterns;
mod reach;
mod rings;
mod shapes;
mod tidy;
mod traits;

use std::collections::{BTreeMap, BTreeSet};

use crate::library::{Export, Library};
use crate::program::Program;
use moduli::Moduli;
use rings::Strangers;

/// What may happen in a run. Each of these only grows.
#[derive(Clone, Default, PartialEq)]
struct Facts {
    /// The variants that may be built.
    built: BTreeSet<String>,
    /// The variants that stay in their enums, as those that some pattern names must.
    declared: BTreeSet<String>,
    moduli: Moduli,
    /// Where rings may be that do not have one of those moduli.
    strangers: Strangers,
    /// The same, counting also those that have one of them on other words.
    word_strangers: Strangers,
    /// Whether dead code stays where the compiler may need it to infer a type. This is set last, or
    /// it would keep what only looks that way while the other facts are incomplete.
    minds_inference: bool,
}

/// A piece as it stands in the bundle.
pub struct Code {
    /// Its head and its body.
    pub tokens: Vec<String>,
    /// The code that gave the rings whose predicates were folded. It may be gone from the tokens.
    asked: Vec<String>,
    /// The members and items that it names outside patterns.
    evaluated: BTreeSet<String>,
    /// The last words of the paths of its structure literals.
    literals: BTreeSet<String>,
}

pub struct Kept<'a> {
    pub pieces: BTreeMap<usize, Code>,
    pub exports: Vec<&'a Export>,
    /// The marked names that the program may use.
    roots: BTreeSet<&'a String>,
}

pub fn prune<'a>(library: &'a Library, program: &Program) -> Kept<'a> {
    let mut facts = Facts::default();
    facts.moduli.observe_program(library, program);
    loop {
        let (kept, assumed) = (reach::reach(library, program, &facts), facts.clone());
        reach::observe_variants(library, &kept, &mut facts);
        facts.moduli.observe_library(library, &kept);
        facts.strangers.observe(library, &kept, Some(moduli::CHANGE_OF_WORD));
        facts.word_strangers.observe(library, &kept, None);
        if facts == assumed && std::mem::replace(&mut facts.minds_inference, true) {
            return kept;
        }
    }
}

impl Kept<'_> {
    pub fn is_root(&self, name: &String) -> bool {
        self.roots.contains(name)
    }
}
