//! Which patterns can match, given the variants that are built.

use std::collections::BTreeSet;

use syn::Pat;

use crate::library::{Kind, Library, Piece};
use crate::syntax::mark::{Mark, mark_of};
use crate::syntax::tokens::flatten;

pub(super) struct Patterns<'a> {
    pub library: &'a Library,
    pub built: &'a BTreeSet<String>,
}

/// The variant that a pattern starts with, and the patterns within it.
fn parts(pattern: &Pat) -> (Option<&syn::Path>, Vec<&Pat>) {
    match pattern {
        Pat::Path(it) => (Some(&it.path), Vec::new()),
        Pat::Struct(it) => (Some(&it.path), it.fields.iter().map(|field| &*field.pat).collect()),
        Pat::TupleStruct(it) => (Some(&it.path), it.elems.iter().collect()),
        Pat::Tuple(syn::PatTuple { elems, .. }) | Pat::Slice(syn::PatSlice { elems, .. }) => {
            (None, elems.iter().collect())
        }
        Pat::Paren(syn::PatParen { pat, .. })
        | Pat::Reference(syn::PatReference { pat, .. })
        | Pat::Type(syn::PatType { pat, .. })
        | Pat::Ident(syn::PatIdent { subpat: Some((_, pat)), .. }) => (None, vec![pat]),
        _ => (None, Vec::new()),
    }
}

impl Patterns<'_> {
    fn variant(&self, path: &syn::Path) -> Option<&Piece> {
        let ids = self.library.defining(&path.segments.last()?.ident.to_string());
        let [id] = ids else { return None };
        Some(&self.library.pieces[*id]).filter(|piece| piece.kind == Kind::Variant)
    }

    /// Whether a pattern only matches values with a variant that is not among these.
    pub(super) fn needs_other(&self, pattern: &Pat, variants: &BTreeSet<String>) -> bool {
        if let Pat::Or(choice) = pattern {
            return choice.cases.iter().all(|case| self.needs_other(case, variants));
        }
        let (path, inner) = parts(pattern);
        path.and_then(|path| self.variant(path)).is_some_and(|it| !variants.contains(&it.names[0]))
            || inner.iter().any(|inner| self.needs_other(inner, variants))
    }

    /// Whether a pattern matches every value that is built.
    pub(super) fn always_matches(&self, pattern: &Pat) -> bool {
        let is_only = |variant: &Piece| {
            let all = self.library.parent(variant).into_iter().flat_map(|block| &block.children);
            let mut names = all.flat_map(|&id| &self.library.pieces[id].names);
            names.all(|name| variant.names.contains(name) || !self.built.contains(name))
        };
        let (path, inner) = parts(pattern);
        let is_open = match pattern {
            Pat::Wild(_) | Pat::Rest(_) | Pat::Tuple(_) | Pat::Reference(_) => true,
            Pat::Ident(name) => mark_of(&name.ident.to_string()) == Some(Mark::Local),
            _ => path.and_then(|path| self.variant(path)).is_some_and(is_only),
        };
        is_open && inner.iter().all(|inner| self.always_matches(inner))
    }

    /// Whether a pattern matches every value that a later one does.
    pub(super) fn covers(&self, earlier: &Pat, later: &Pat) -> bool {
        let is_alike = match (earlier, later) {
            (Pat::TupleStruct(a), Pat::TupleStruct(b)) => flatten(&a.path) == flatten(&b.path),
            (Pat::Tuple(_), Pat::Tuple(_)) => true,
            _ => false,
        };
        let (own, others) = (parts(earlier).1, parts(later).1);
        let is_aligned = own.len() == others.len()
            && !own.iter().chain(&others).any(|it| matches!(it, Pat::Rest(_)));
        self.always_matches(earlier)
            || (is_alike && is_aligned && own.iter().zip(others).all(|(a, b)| self.covers(a, b)))
    }
}
