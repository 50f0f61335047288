//! Constants and functions that are plainly `true` or `false` under a judge's profile.

use syn::Stmt;

use super::shapes::truth;
use crate::library::{Kind, Library, Piece};

fn value(piece: &Piece) -> Option<bool> {
    match (&piece.body, &piece.head[..]) {
        (Some(body), _) => match &body.stmts[..] {
            [Stmt::Expr(value @ syn::Expr::Lit(_), None)] => truth(value),
            _ => None,
        },
        (None, [.., equals, value, _]) if equals == "=" => {
            let is_constant = piece.head.iter().any(|word| word == "const");
            value.parse().ok().filter(|_| is_constant)
        }
        _ => None,
    }
}

/// The value of a constant or of a function's calls, if every definition has the same one.
pub(super) fn constant(library: &Library, name: &str) -> Option<bool> {
    let is_declaration = |piece: &Piece| {
        library.parent(piece).is_some_and(|parent| parent.kind == Kind::Trait)
            && piece.body.is_none()
            && !piece.head.iter().any(|token| token == "=")
    };
    let mut definitions = library.pieces_of(name).filter(|piece| !is_declaration(piece));
    let first = value(definitions.next()?)?;
    // The program may implement a public trait, and a function may hold an impl.
    let is_open = library.pieces_of(name).any(|piece| {
        library.parent(piece).is_some_and(|it| it.kind == Kind::Trait && library.is_open(it))
    });
    (!is_open && definitions.all(|piece| value(piece) == Some(first))).then_some(first)
}
