//! Expressions of edition 2024, in forms that mean the same in 2021.

use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, Label, Lifetime, Stmt, parse_quote};

use super::expand::Hygiene;
use super::visit_std_macros;

/// The standard methods whose result holds a borrow or a lock until it is dropped.
const GUARDS: [&str; 6] = ["borrow", "borrow_mut", "drain", "lock", "read", "write"];

#[derive(Default)]
pub struct Lower {
    labels: usize,
}

/// Finds the calls whose results are temporaries: values that are dropped at the statement's end.
#[derive(Default)]
struct Temporaries {
    any: bool,
    guard: bool,
}

impl Temporaries {
    fn of(expression: &mut Expr) -> Self {
        let mut found = Self::default();
        found.visit_expr_mut(expression);
        found
    }
}

impl VisitMut for Temporaries {
    visit_std_macros!();

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        let borrowed = match expression {
            Expr::Closure(_) | Expr::Block(_) => return,
            Expr::If(branch) => return self.visit_expr_mut(&mut branch.cond),
            Expr::Match(choice) => return self.visit_expr_mut(&mut choice.expr),
            Expr::MethodCall(syn::ExprMethodCall { receiver: inner, .. })
            | Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: inner, .. })
            | Expr::Reference(syn::ExprReference { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { expr: inner, .. }) => Some(&**inner),
            _ => None,
        };
        self.any |= matches!(borrowed, Some(Expr::MethodCall(_) | Expr::Call(_) | Expr::Try(_)));
        self.guard |= matches!(borrowed, Some(Expr::MethodCall(call)) if GUARDS.iter().any(|name| call.method == name));
        visit_mut::visit_expr_mut(self, expression);
    }

    fn visit_block_mut(&mut self, _: &mut Block) {}
}

/// Gives a label to the jumps of one loop, which otherwise could not leave a labelled block.
struct Jumps<'a> {
    label: &'a Lifetime,
    in_labelled_block: bool,
    is_used: bool,
}

impl VisitMut for Jumps<'_> {
    visit_std_macros!();

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        let outer = self.in_labelled_block;
        match expression {
            Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) | Expr::Closure(_) => return,
            Expr::Block(block) => self.in_labelled_block |= block.label.is_some(),
            Expr::Break(syn::ExprBreak { label: label @ None, .. })
            | Expr::Continue(syn::ExprContinue { label: label @ None, .. })
                if outer =>
            {
                (*label, self.is_used) = (Some(self.label.clone()), true);
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expression);
        self.in_labelled_block = outer;
    }
}

/// The operands of `&&`, with those that bind nothing left joined.
fn links(condition: &Expr) -> Vec<Expr> {
    let Expr::Binary(syn::ExprBinary { left, op: BinOp::And(_), right, .. }) = condition else {
        return vec![condition.clone()];
    };
    let links = [links(left), links(right)].concat();
    if links.iter().any(|link| matches!(link, Expr::Let(_))) {
        links
    } else {
        vec![condition.clone()]
    }
}

impl Lower {
    fn label(&mut self) -> Lifetime {
        self.labels += 1;
        Lifetime::new(&format!("'exit{}", self.labels), proc_macro2::Span::call_site())
    }

    /// Edition 2021 has no chains of `let`, and keeps a `let`'s temporaries through the `else`.
    fn lower_if(&mut self, branch: &mut syn::ExprIf) -> Option<Expr> {
        let links = links(&branch.cond);
        let outlives = branch.else_branch.is_some()
            && matches!(*branch.cond, Expr::Let(_))
            && Temporaries::of(&mut branch.cond).any;
        if links.len() == 1 && !outlives {
            return None;
        }
        let (attributes, body) = (&branch.attrs, &branch.then_branch);
        let nest = |body: Block| {
            links.iter().rev().fold(body, |body, link| {
                let mut inner: syn::ExprIf = parse_quote!(if true {});
                (*inner.cond, inner.then_branch) = (link.clone(), body);
                Block {
                    brace_token: Default::default(),
                    stmts: vec![Stmt::Expr(inner.into(), None)],
                }
            })
        };
        let Some((_, otherwise)) = &branch.else_branch else {
            let nested = nest(body.clone());
            return Some(parse_quote!(#(#attributes)* #nested));
        };
        let label = self.label();
        let nested = nest(parse_quote!({ break #label (#body) })).stmts;
        Some(parse_quote!(#(#attributes)* { #label: { #(#nested)*; #otherwise } }))
    }

    fn label_jumps(&mut self, label: &mut Option<Label>, body: &mut Block) {
        let name = label.as_ref().map_or_else(|| self.label(), |label| label.name.clone());
        let mut jumps = Jumps { label: &name, in_labelled_block: false, is_used: false };
        jumps.visit_block_mut(body);
        if jumps.is_used {
            *label = Some(parse_quote!(#name:));
        }
    }
}

/// Keeps a macro's label apart from its caller's.
fn separate(label: &mut Lifetime) {
    if let Some(hygiene) = Hygiene::of(&label.ident) {
        let name = format!("{label}_{}", hygiene.call);
        *label = Lifetime::new(&name, proc_macro2::Span::call_site());
    }
}

impl VisitMut for Lower {
    visit_std_macros!();

    fn visit_label_mut(&mut self, label: &mut Label) {
        separate(&mut label.name);
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if let Expr::While(syn::ExprWhile { attrs, label, cond, body, .. }) = expression
            && links(cond).len() > 1
        {
            let mut branch: syn::ExprIf = parse_quote!(if true { #body; continue });
            branch.cond = cond.clone();
            let mut endless: syn::ExprLoop = parse_quote!(#(#attrs)* #label loop { break });
            endless.body.stmts.insert(0, Stmt::Expr(branch.into(), None));
            *expression = endless.into();
        }
        visit_mut::visit_expr_mut(self, expression);
        match expression {
            Expr::If(branch) => {
                if let Some(lowered) = self.lower_if(branch) {
                    *expression = lowered;
                }
            }
            Expr::Loop(syn::ExprLoop { label, body, .. })
            | Expr::While(syn::ExprWhile { label, body, .. })
            | Expr::ForLoop(syn::ExprForLoop { label, body, .. }) => self.label_jumps(label, body),
            Expr::Break(syn::ExprBreak { label: Some(label), .. })
            | Expr::Continue(syn::ExprContinue { label: Some(label), .. }) => separate(label),
            _ => {}
        }
    }

    /// Edition 2021 drops the temporaries of a block's value only after the block's variables.
    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        if let Some(Stmt::Expr(value, None)) = block.stmts.last_mut()
            && Temporaries::of(value).guard
        {
            *value = parse_quote!({
                let value = #value;
                value
            });
        }
    }
}
