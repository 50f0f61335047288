//! The names of the library that a program may use, as far as its words tell.

use std::collections::BTreeSet;

use crate::library::{Export, Kind, Library, Piece, items};
use crate::program::Program;
use crate::syntax::mark::stem;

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
pub(super) fn roots<'a>(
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
                // A function without `self` cannot follow a dot, so `text.parse()` does not name `Poly::parse`.
                let is_call_of_another = is_static
                    && piece.signature.is_some()
                    && program.has_only_after_dots(stem(name));
                if spelt.contains(stem(name)) && has_owner(types) && !is_call_of_another {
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
