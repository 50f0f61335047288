//! The pieces that a program can reach, given what is taken to be dead.

use std::collections::{BTreeMap, BTreeSet};

use super::facts::Facts;
use super::fold;
use super::kept::Kept;
use super::roots::{exports, roots};
use super::traits::Demand;
use crate::library::{Kind, Library, Piece};
use crate::program::Program;
use crate::syntax::mark::{Mark, mark_of, stem};

struct Search<'a, 'b> {
    library: &'a Library,
    facts: &'b Facts,
    kept: Kept<'a>,
    /// The marked names in the code kept so far.
    used: BTreeSet<String>,
    /// The members that code may mean where only their spelling is known.
    guessed: BTreeSet<String>,
    demand: Demand<'a>,
}

pub(super) fn reach<'a>(library: &'a Library, program: &Program, facts: &Facts) -> Kept<'a> {
    let exports = exports(library, program);
    let roots = roots(library, program, &exports);
    let mut search = Search {
        library,
        facts,
        demand: Demand::of_program(library, program),
        used: roots.iter().map(|&name| name.clone()).collect(),
        guessed: BTreeSet::new(),
        kept: Kept { pieces: BTreeMap::new(), exports, roots },
    };
    loop {
        let count = search.kept.pieces.len();
        for id in 0..library.pieces.len() {
            if !search.kept.pieces.contains_key(&id) && search.needs(&library.pieces[id]) {
                search.keep(id);
            }
        }
        if search.kept.pieces.len() == count {
            return search.kept;
        }
    }
}

impl Search<'_, '_> {
    /// Whether the types and traits that a block of members is for are in the bundle.
    fn applies(&self, block: &Piece) -> bool {
        let Kind::Impl { subject, implemented } = &block.kind else {
            return block.names.iter().any(|name| self.used.contains(name));
        };
        let code = [Some(subject), implemented.as_ref().map(|(_, path)| path)];
        let mut types = code.into_iter().flatten().flat_map(|code| self.library.types_in(code));
        types.all(|name| self.used.contains(name)) && self.demand.may_use(block)
    }

    fn needs(&self, piece: &Piece) -> bool {
        let is_in = |names: &BTreeSet<String>| piece.names.iter().any(|name| names.contains(name));
        let Some(parent) = self.library.parent(piece) else {
            return match piece.kind {
                Kind::Glob => true,
                Kind::Impl { .. } => !piece.is_inherent_impl() && self.applies(piece),
                _ => is_in(&self.used),
            };
        };
        let is_unmarked = piece.names.iter().all(|name| mark_of(name).is_none());
        let is_needed = is_in(&self.used) || is_in(&self.guessed) || is_unmarked;
        match parent.kind {
            Kind::Trait => {
                is_in(&self.used) || is_in(&self.guessed) || (is_unmarked && self.applies(parent))
            }
            Kind::Enum => {
                is_in(&self.used)
                    || ((is_needed || is_in(&self.facts.declared)) && self.applies(parent))
            }
            _ => is_needed && self.applies(parent),
        }
    }

    fn keep(&mut self, id: usize) {
        let piece = &self.library.pieces[id];
        let code = fold::fold(self.library, id, self.facts);
        for token in code.tokens.iter().chain(&code.asked) {
            match mark_of(token) {
                Some(Mark::Item | Mark::Member) => _ = self.used.insert(token.clone()),
                Some(Mark::Unchecked) => {
                    self.guessed.extend(self.library.namesakes(token).cloned())
                }
                _ => {}
            }
        }
        self.demand.add(piece, &code.tokens);
        self.kept.pieces.insert(id, code);
        if let Some(parent) = piece.parent.filter(|parent| !self.kept.pieces.contains_key(parent)) {
            self.keep(parent);
        }
    }
}

/// Adds to the facts the variants that the kept code builds, and those that it must declare.
pub(super) fn observe_variants(library: &Library, kept: &Kept, facts: &mut Facts) {
    let evaluated: BTreeSet<_> = kept.pieces.values().flat_map(|code| &code.evaluated).collect();
    let guessed = |name: &String| {
        evaluated
            .iter()
            .any(|other| mark_of(other) == Some(Mark::Unchecked) && stem(other) == stem(name))
    };
    for block in
        kept.pieces.keys().map(|&id| &library.pieces[id]).filter(|it| it.kind == Kind::Enum)
    {
        let variants = || block.children.iter().map(|&id| (id, &library.pieces[id]));
        let has = |piece: &Piece, word: &str| piece.head.iter().any(|token| token == word);
        // Dropping a variant would renumber the rest, or change what the program's `match` covers.
        let is_fixed = has(block, "repr")
            || variants().any(|(_, it)| has(it, "=") || kept.roots.contains(&it.names[0]));
        let is_numbered = variants().all(|(_, variant)| variant.fields.is_empty());
        let is_empty = !variants().any(|(id, _)| kept.pieces.contains_key(&id));
        let mut generics = block
            .head
            .windows(2)
            .filter(|pair| ["<", ",", "const"].contains(&&*pair[0]))
            .map(|pair| &pair[1])
            .collect::<Vec<_>>();
        generics.retain(|word| mark_of(word).is_none());
        for (id, variant) in variants() {
            let name = &variant.names[0];
            let is_built =
                is_fixed || has(variant, "default") || evaluated.contains(name) || guessed(name);
            if is_built {
                facts.built.insert(name.clone());
            }
            // An enum must use its parameters, and a reference to an empty one cannot be matched.
            let is_required = variant
                .fields
                .iter()
                .flat_map(|field| &field.kind)
                .any(|word| generics.contains(&word))
                || (is_empty && facts.minds_inference && Some(&id) == block.children.first());
            if is_built || is_numbered || is_required || kept.pieces.contains_key(&id) {
                facts.declared.insert(name.clone());
            }
        }
    }
}
