//! Removing from a function what folding has left idle, and punctuation that it does not need.

use std::collections::HashMap;

use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Item, Pat, Stmt};

use super::shapes::is_inert;
use crate::syntax::mark::mark_of;
use crate::syntax::std_macros;
use crate::syntax::tokens::flatten;

/// The variables among `asked` stay, since they show where a ring came from.
pub(super) fn tidy(body: &mut Block, asked: &[String]) {
    let mut tidy = Tidy { counts: HashMap::new(), has_dropped: true };
    while std::mem::take(&mut tidy.has_dropped) {
        tidy.counts.clear();
        for word in
            flatten(body).into_iter().chain(asked.to_vec()).filter(|word| mark_of(word).is_some())
        {
            *tidy.counts.entry(word).or_default() += 1;
        }
        tidy.visit_block_mut(body);
    }
}

struct Tidy {
    /// How often each marked name occurs in the function.
    counts: HashMap<String, usize>,
    has_dropped: bool,
}

/// The statements of a block that has no label and no attribute.
fn plain_block(expression: &mut Expr) -> Option<&mut Vec<Stmt>> {
    match expression {
        Expr::Block(it) if it.label.is_none() && it.attrs.is_empty() => Some(&mut it.block.stmts),
        _ => None,
    }
}

/// Turns `{ value }` into `value`.
fn unwrap(expression: &mut Expr) {
    let Some(statements) = plain_block(expression) else { return };
    match &mut statements[..] {
        [Stmt::Expr(value, None)] if flatten(value)[0] != "#" => {
            *expression = std::mem::replace(value, Expr::PLACEHOLDER);
        }
        _ => {}
    }
}

fn drop_last_comma<T>(list: &mut Punctuated<T, syn::Token![,]>) {
    list.pop_punct();
}

impl Tidy {
    fn is_idle(&self, statement: &Stmt) -> bool {
        let is_unused = |name: &syn::Ident| self.counts.get(&name.to_string()) == Some(&1);
        match statement {
            // An underscore marks a variable that is there to be dropped later.
            Stmt::Local(syn::Local { pat: Pat::Ident(name), init: Some(init), .. }) => {
                is_unused(&name.ident)
                    && !name.ident.to_string().starts_with('_')
                    && is_inert(&init.expr)
            }
            Stmt::Item(Item::Fn(inner)) => is_unused(&inner.sig.ident),
            Stmt::Item(Item::Const(constant)) => is_unused(&constant.ident),
            _ => false,
        }
    }
}

impl VisitMut for Tidy {
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        _ = std_macros::visit(self, call);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        let len = block.stmts.len();
        for (at, mut statement) in std::mem::take(&mut block.stmts).into_iter().enumerate() {
            if self.is_idle(&statement) {
                self.has_dropped = true;
                continue;
            }
            if let Stmt::Expr(expression, end) = &mut statement {
                let is_value = at + 1 == len && end.is_none();
                // Variables have names of their own, so only the time of their drop matters.
                if let Some(inner) = plain_block(expression)
                    && (is_value || !inner.iter().any(|it| matches!(it, Stmt::Local(_))))
                {
                    if let Some(
                        Stmt::Expr(_, end) | Stmt::Macro(syn::StmtMacro { semi_token: end, .. }),
                    ) = inner.last_mut().filter(|_| !is_value)
                    {
                        end.get_or_insert_default();
                    }
                    block.stmts.append(inner);
                    continue;
                }
                if let Expr::ForLoop(_)
                | Expr::While(_)
                | Expr::If(syn::ExprIf { else_branch: None, .. }) = expression
                {
                    *end = None;
                }
            }
            block.stmts.push(statement);
        }
        // These have no value for a semicolon to discard.
        if let Some(Stmt::Expr(
            Expr::Assign(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Return(_),
            end,
        )) = block.stmts.last_mut()
            && end.is_some()
        {
            *end = None;
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        visit_mut::visit_arm_mut(self, arm);
        unwrap(&mut arm.body);
        // The printer puts back those that are needed.
        arm.comma = None;
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        match expression {
            Expr::Call(syn::ExprCall { args, .. })
            | Expr::MethodCall(syn::ExprMethodCall { args, .. }) => drop_last_comma(args),
            Expr::Tuple(tuple) => drop_last_comma(&mut tuple.elems),
            Expr::Closure(closure) if matches!(closure.output, syn::ReturnType::Default) => {
                unwrap(&mut closure.body)
            }
            Expr::If(branch) => {
                let is_empty = |other: &mut (_, Box<Expr>)| {
                    plain_block(&mut other.1).is_some_and(|it| it.is_empty())
                };
                branch.else_branch.take_if(is_empty);
            }
            _ => {}
        }
    }
}
