//! Constants and functions that are plainly `true` or `false` under a judge's profile.

use syn::{BinOp, Expr};

use super::shapes::{truth, value_of};
use crate::library::{Kind, Library, Piece};

/// The `guard` of a function that is just `guard() && …`.
pub(super) fn guard_of(piece: &Piece) -> Option<String> {
    let mut first = value_of(piece.body.as_ref().filter(|body| body.stmts.len() == 1)?)?;
    while let Expr::Binary(both @ syn::ExprBinary { op: BinOp::And(_), .. }) = first {
        first = &both.left;
    }
    let Expr::Call(call) = first else { return None };
    let Expr::Path(function) = &*call.func else { return None };
    function.path.segments.last().filter(|_| call.args.is_empty()).map(|it| it.ident.to_string())
}

fn value(library: &Library, piece: &Piece) -> Option<bool> {
    match (&piece.body, &piece.head[..]) {
        (Some(body), _) => match value_of(body).filter(|_| body.stmts.len() == 1)? {
            value @ Expr::Lit(_) => truth(value),
            _ => constant(library, &guard_of(piece)?).filter(|&holds| !holds),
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
    let first = value(library, definitions.next()?)?;
    // The program may implement a public trait, and a function may hold an impl.
    let is_open = library.pieces_of(name).any(|piece| {
        library.parent(piece).is_some_and(|it| it.kind == Kind::Trait && library.is_open(it))
    });
    (!is_open && definitions.all(|piece| value(library, piece) == Some(first))).then_some(first)
}
