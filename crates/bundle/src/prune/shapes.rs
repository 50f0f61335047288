//! What the form of an expression tells about it.

use syn::{BinOp, Block, Expr, Lit, Stmt, UnOp};

use crate::syntax::mark::mark_of;
use crate::syntax::std_macros;
use crate::syntax::tokens::flatten;

/// The standard methods whose result has whatever type the context wants.
const ADAPTABLE: [&str; 7] = ["collect", "into", "parse", "product", "sum", "try_into", "unzip"];

pub(super) fn value_of(block: &Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(value, None) => Some(value),
        _ => None,
    }
}

/// The value that a condition has, if it finishes.
pub(super) fn truth(condition: &Expr) -> Option<bool> {
    match condition {
        Expr::Lit(syn::ExprLit { lit: Lit::Bool(literal), .. }) => Some(literal.value),
        Expr::Paren(inner) => truth(&inner.expr),
        Expr::Block(inner) if inner.label.is_none() => truth(value_of(&inner.block)?),
        Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => {
            truth(expr).map(|value| !value)
        }
        Expr::Binary(both) if matches!(both.op, BinOp::And(_) | BinOp::Or(_)) => {
            let decisive = matches!(both.op, BinOp::Or(_));
            match [truth(&both.left), truth(&both.right)] {
                sides if sides.contains(&Some(decisive)) => Some(decisive),
                [Some(_), right] => right,
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether evaluating it changes nothing.
pub(super) fn is_inert(expression: &Expr) -> bool {
    match expression {
        Expr::Closure(_) | Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Cast(syn::ExprCast { expr, .. })
        | Expr::Field(syn::ExprField { base: expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. }) => is_inert(expr),
        Expr::Binary(both) => {
            let sign = flatten(&both.op).concat();
            let assigns = sign.ends_with('=') && !["==", "!=", "<=", ">="].contains(&sign.as_str());
            !assigns && is_inert(&both.left) && is_inert(&both.right)
        }
        Expr::MethodCall(call) => {
            (call.method == "len" || (call.method == "min" && call.args.len() == 1))
                && is_inert(&call.receiver)
                && call.args.iter().all(is_inert)
        }
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_inert),
        _ => false,
    }
}

fn is_panic(call: &syn::Macro) -> bool {
    ["panic", "unreachable"].contains(&std_macros::name(call).as_str())
}

/// Whether control never goes on from a statement to the next.
pub(super) fn diverges(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(Expr::Return(syn::ExprReturn { attrs, .. }), _)
        | Stmt::Expr(Expr::Break(syn::ExprBreak { attrs, .. }), _)
        | Stmt::Expr(Expr::Continue(syn::ExprContinue { attrs, .. }), _) => attrs.is_empty(),
        Stmt::Expr(Expr::Block(inner), _) if inner.label.is_none() && inner.attrs.is_empty() => {
            inner.block.stmts.iter().any(diverges)
        }
        Stmt::Macro(syn::StmtMacro { attrs, mac, .. })
        | Stmt::Expr(Expr::Macro(syn::ExprMacro { attrs, mac }), _) => {
            attrs.is_empty() && is_panic(mac)
        }
        _ => false,
    }
}

pub(super) fn is_vague_block(block: &Block) -> bool {
    block.stmts.iter().any(diverges) || value_of(block).is_some_and(is_vague)
}

/// Whether its type may be inferred from another branch, as that of `0` or `None` is.
pub(super) fn is_vague(expression: &Expr) -> bool {
    match expression {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.suffix().is_empty(),
        Expr::Lit(syn::ExprLit { lit: Lit::Float(number), .. }) => number.suffix().is_empty(),
        Expr::Path(path) => path.path.is_ident("None"),
        Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Repeat(syn::ExprRepeat { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. }) => is_vague(expr),
        // It may be coerced to what another branch has, as `&Vec<T>` is to `&[T]`.
        Expr::Reference(_) | Expr::Closure(_) => true,
        Expr::Binary(both) => match both.op {
            BinOp::Shl(_) | BinOp::Shr(_) => is_vague(&both.left),
            _ => is_vague(&both.left) && is_vague(&both.right),
        },
        Expr::Tuple(tuple) => tuple.elems.iter().any(is_vague),
        Expr::Array(array) => array.elems.iter().all(is_vague),
        Expr::Block(inner) => is_vague_block(&inner.block),
        Expr::If(branch) => {
            is_vague_block(&branch.then_branch)
                && branch.else_branch.iter().all(|other| is_vague(&other.1))
        }
        Expr::Match(choice) => choice.arms.iter().all(|arm| is_vague(&arm.body)),
        Expr::Macro(call) => is_panic(&call.mac) || std_macros::name(&call.mac) == "vec",
        Expr::MethodCall(call) => {
            call.turbofish.is_none() && ADAPTABLE.iter().any(|name| call.method == name)
        }
        Expr::Call(call) => match &flatten(&call.func)[..] {
            [name] if name == "Some" => call.args.iter().any(is_vague),
            [.., name] => mark_of(name).is_none() || call.args.is_empty(),
            [] => true,
        },
        _ => false,
    }
}
