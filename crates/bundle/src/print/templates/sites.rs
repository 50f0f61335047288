//! The places in some code where a macro call could stand.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ImplItem, Item, Stmt, TraitItem};

use crate::print::Token;
use crate::print::lines::{parse, range_of};

pub struct Site {
    pub range: Range<usize>,
    /// What goes before and after the arguments of a call here.
    pub brackets: &'static [&'static str],
}

const ITEM: &[&str] = &["{", "}"];
const VALUE: &[&str] = &["(", ")"];
const LAST_VALUE_OF_ARM: &[&str] = &["(", ")", ","];

pub fn sites(code: &[Token]) -> Vec<Site> {
    let mut finder = Finder(Vec::new());
    parse(code).iter_mut().for_each(|file| finder.visit_file_mut(file));
    finder.0
}

struct Finder(Vec<Site>);

impl Finder {
    fn add(&mut self, node: &impl Spanned, brackets: &'static [&'static str]) {
        self.0.push(Site { range: range_of(node), brackets });
    }

    fn expression(&mut self, expression: &mut Expr, brackets: &'static [&'static str]) {
        if let Expr::Block(syn::ExprBlock { attrs, .. })
        | Expr::Call(syn::ExprCall { attrs, .. })
        | Expr::ForLoop(syn::ExprForLoop { attrs, .. })
        | Expr::If(syn::ExprIf { attrs, .. })
        | Expr::Match(syn::ExprMatch { attrs, .. })
        | Expr::MethodCall(syn::ExprMethodCall { attrs, .. }) = &*expression
            && attrs.is_empty()
        {
            self.add(expression, brackets);
        }
        visit_mut::visit_expr_mut(self, expression);
    }
}

impl VisitMut for Finder {
    fn visit_item_mut(&mut self, item: &mut Item) {
        if let Item::Fn(_) | Item::Impl(_) = item {
            self.add(item, ITEM);
        }
        visit_mut::visit_item_mut(self, item);
    }

    fn visit_impl_item_mut(&mut self, item: &mut ImplItem) {
        self.add(item, ITEM);
        visit_mut::visit_impl_item_mut(self, item);
    }

    fn visit_trait_item_mut(&mut self, item: &mut TraitItem) {
        self.add(item, ITEM);
        visit_mut::visit_trait_item_mut(self, item);
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Expr(expression, None) => self.expression(expression, ITEM),
            // An item that a macro defines may not hide an outer one.
            Stmt::Item(item) => visit_mut::visit_item_mut(self, item),
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.expression(&mut arm.body, if arm.comma.is_some() { VALUE } else { LAST_VALUE_OF_ARM });
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.expression(expression, VALUE);
    }

    fn visit_expr_if_mut(&mut self, branch: &mut syn::ExprIf) {
        self.visit_expr_mut(&mut branch.cond);
        self.visit_block_mut(&mut branch.then_branch);
        branch.else_branch.iter_mut().for_each(|(_, other)| visit_mut::visit_expr_mut(self, other));
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        match closure.output {
            syn::ReturnType::Default => self.visit_expr_mut(&mut closure.body),
            syn::ReturnType::Type(..) => visit_mut::visit_expr_mut(self, &mut closure.body),
        }
    }

    fn visit_local_init_mut(&mut self, init: &mut syn::LocalInit) {
        self.visit_expr_mut(&mut init.expr);
        init.diverge.iter_mut().for_each(|(_, other)| visit_mut::visit_expr_mut(self, other));
    }

    fn visit_expr_assign_mut(&mut self, assignment: &mut syn::ExprAssign) {
        self.visit_expr_mut(&mut assignment.right);
    }

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}
}
