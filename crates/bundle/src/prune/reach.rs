//! The pieces that a program can reach, given what is taken to be dead.

use std::collections::{BTreeMap, BTreeSet};

use super::traits::Demand;
use super::{Facts, Kept, fold};
use crate::library::{Export, Kind, Library, Piece, items};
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

/// The public names that the program spells, and the traits whose methods it does.
pub(super) fn exports<'a>(library: &'a Library, program: &Program) -> Vec<&'a Export> {
    let is_called = |piece: &Piece| {
        let mut names = piece.children.iter().flat_map(|&id| &library.pieces[id].names);
        piece.kind == Kind::Trait && names.any(|name| program.members.contains(stem(name)))
    };
    let is_wanted = |export: &&Export| {
        let mut pieces = export.target.iter().flat_map(|name| library.pieces_of(name));
        export.module.iter().all(|module| program.words.contains(module))
            && (is_spelt(library, program, export) || pieces.any(is_called))
    };
    library.exports.iter().filter(is_wanted).collect()
}

/// Whether the program spells this name, other than after another of the library's modules: `sets::convolve`
/// is not `convolve`.
fn is_spelt(library: &Library, program: &Program, export: &Export) -> bool {
    let is_other_module = |name: &String| {
        export.module.last() != Some(name)
            && library
                .exports
                .iter()
                .any(|other| other.name == export.name && other.module.last() == Some(name))
            && ["mod", "as", "$"].iter().all(|before| !program.has(&[before, name]))
    };
    let mentions = program.tokens.iter().filter(|&token| *token == export.name).count();
    let runs = program.tokens.windows(3);
    let others = runs
        .filter(|run| run[2] == export.name && run[1] == "::" && is_other_module(&run[0]))
        .count();
    program.words.contains(&export.name) && (others == 0 || others < mentions)
}

/// The exported items, and the public members that the program spells and that belong to a type
/// which it can come by. It has no types here, so a member is known by its spelling alone.
fn roots<'a>(
    library: &'a Library,
    program: &Program,
    exports: &[&'a Export],
) -> BTreeSet<&'a String> {
    let mut roots: BTreeSet<_> = exports.iter().flat_map(|export| items(&export.target)).collect();
    let named: BTreeSet<_> =
        exports.iter().flat_map(|export| library.types_in(&export.target)).collect();
    let mut visible = named.clone();
    loop {
        let counts = (roots.len(), visible.len());
        for piece in &library.pieces {
            let (name, parent) = (piece.names.first(), library.parent(piece));
            let has_owner = |types: &BTreeSet<_>| {
                library.owner(piece).is_none_or(|owner| {
                    types.contains(owner)
                        || library.pieces_of(owner).all(|it| it.kind == Kind::Alias)
                })
            };
            if let (Some(name), Some(parent), true) = (name, parent, piece.is_public) {
                let is_static = piece.signature.as_ref().is_none_or(|it| it.receiver().is_none());
                let types = if is_static && parent.is_inherent_impl() { &named } else { &visible };
                let spelt =
                    if piece.kind == Kind::Variant { &program.words } else { &program.members };
                if spelt.contains(stem(name)) && has_owner(types) {
                    roots.insert(name);
                }
            }
            let is_implicit = parent.is_some_and(|parent| parent.foreign_trait().is_some());
            let is_shown = name.is_some_and(|name| roots.contains(name) || visible.contains(name));
            if piece.kind == Kind::Struct && is_shown {
                let public = piece.fields.iter().filter(|field| field.is_public);
                visible.extend(public.flat_map(|field| library.types_in(&field.kind)));
                let bounds = piece.head.split(|token| token == "{" || token == "(").next();
                visible.extend(library.types_in(bounds.unwrap_or_default()));
            } else if is_shown || (is_implicit && has_owner(&visible)) {
                visible.extend(library.types_in(&piece.head));
                visible.extend(
                    parent.iter().filter(|_| is_implicit).flat_map(|it| library.types_in(&it.head)),
                );
            }
        }
        if counts == (roots.len(), visible.len()) {
            return roots;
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
