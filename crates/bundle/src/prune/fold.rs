//! Dropping the branches of a function that the facts rule out.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit_mut::{self, VisitMut};
use syn::{Arm, BinOp, Block, Expr, Pat, Stmt, parse_quote};

use super::constants::{constant, guard_of};
use super::facts::Facts;
use super::kept::Code;
use super::patterns::Patterns;
use super::rings::RING;
use super::shapes::{diverges, is_inert, is_vague, is_vague_block, truth};
use super::tidy;
use crate::library::{Kind, Library, Piece};
use crate::syntax::mark::{mark_of, stem};
use crate::syntax::std_macros;
use crate::syntax::tokens::flatten;

pub(super) fn fold(library: &Library, id: usize, facts: &Facts) -> Code {
    let piece = &library.pieces[id];
    let mut code = Code {
        tokens: piece.head.clone(),
        asked: Vec::new(),
        evaluated: BTreeSet::new(),
        literals: BTreeSet::new(),
    };
    let Some(mut body) = piece.body.clone() else {
        if piece.kind == Kind::Value {
            code.evaluated.extend(piece.head.iter().cloned());
            code.literals
                .extend(piece.head.windows(2).filter(|it| it[1] == "{").map(|it| it[0].clone()));
        }
        return code;
    };
    let is_typed = piece.signature.as_ref().is_some_and(has_plain_output);
    let knows_words = !facts.word_strangers.may_be_in(id);
    let mut folder = Folder {
        library,
        facts,
        patterns: Patterns { library, built: &facts.built },
        knows_moduli: !facts.strangers.may_be_in(id),
        knows_words,
        words: if knows_words { word_parameters(library, piece, facts) } else { Vec::new() },
        flags: BTreeMap::new(),
        asked: Vec::new(),
        is_typed,
        is_output_typed: is_typed,
    };
    folder.visit_block_mut(&mut body);
    code.asked = folder.asked;
    tidy::tidy(&mut body, &code.asked);
    code.visit_block_mut(&mut body);
    code.tokens.extend(flatten(&body));
    code
}

fn has_plain_output(signature: &syn::Signature) -> bool {
    !flatten(&signature.output).iter().any(|word| word == "impl")
}

/// Each `W` for which a function is given a `Ring<W>`, as an argument or in a field of `self`.
fn word_parameters(library: &Library, piece: &Piece, facts: &Facts) -> Vec<String> {
    let word_of = |kind: &[String]| match kind {
        [ring, _, word, _] | [_, ring, _, word, _] if library.export(RING) == Some(ring) => {
            Some(word.clone())
        }
        _ => None,
    };
    let of_self = || {
        let Kind::Impl { subject, .. } = &library.parent(piece)?.kind else { return None };
        let [name, _, word, _] = &subject[..] else { return None };
        let mut fields = library.pieces_of(name).flat_map(|it| &it.fields);
        let is_known = |name: &String| !facts.word_strangers.may_come_from(name);
        let has_ring = fields.any(|it| {
            it.name.as_ref().is_some_and(is_known) && word_of(&it.kind).as_ref() == Some(word)
        });
        word_of(subject).or(has_ring.then(|| word.clone()))
    };
    let inputs = piece.signature.iter().flat_map(|signature| &signature.inputs);
    let word = |input: &syn::FnArg| match input {
        syn::FnArg::Receiver(_) => of_self(),
        syn::FnArg::Typed(input) => word_of(&flatten(&input.ty)),
    };
    inputs.filter_map(word).collect()
}

impl VisitMut for Code {
    fn visit_pat_mut(&mut self, _: &mut Pat) {}

    fn visit_ident_mut(&mut self, word: &mut syn::Ident) {
        self.evaluated.extend(Some(word.to_string()).filter(|word| mark_of(word).is_some()));
    }

    fn visit_expr_struct_mut(&mut self, literal: &mut syn::ExprStruct) {
        self.literals.extend(literal.path.segments.last().map(|last| last.ident.to_string()));
        visit_mut::visit_expr_struct_mut(self, literal);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        _ = std_macros::visit(self, call);
    }
}

struct Folder<'a> {
    library: &'a Library,
    facts: &'a Facts,
    patterns: Patterns<'a>,
    /// Whether every ring here is of one of the known moduli.
    knows_moduli: bool,
    /// Whether each is also on the words that the program gave it.
    knows_words: bool,
    /// The receivers of the predicates that have been folded.
    asked: Vec<String>,
    /// The type parameters that are the words of such rings.
    words: Vec<String>,
    /// The variables that are always true or always false.
    flags: BTreeMap<String, bool>,
    /// Whether the context settles the type of the expression being visited.
    is_typed: bool,
    /// The same for what `return` is given.
    is_output_typed: bool,
}

/// `value`, after whichever of the `operands` must still be evaluated.
fn after<'a>(operands: impl IntoIterator<Item = &'a Expr>, value: Expr) -> Expr {
    let effects: Vec<_> = operands.into_iter().filter(|operand| !is_inert(operand)).collect();
    if effects.is_empty() {
        return value;
    }
    let mut block: syn::ExprBlock = parse_quote!({ #(_ = (#effects);)* });
    block.block.stmts.push(Stmt::Expr(value, None));
    block.into()
}

fn block_of(block: Block) -> Expr {
    syn::ExprBlock { attrs: Vec::new(), label: None, block }.into()
}

fn never() -> Expr {
    parse_quote!({ panic!() })
}

impl Folder<'_> {
    /// Whether the compiler may need dead code, since the rest is `vague` or it has a `return`.
    fn needs_for_types(&self, is_vague: bool, dead: &dyn quote::ToTokens) -> bool {
        let returns = || flatten(dead).iter().any(|token| token == "return" || token == "?");
        self.facts.minds_inference
            && ((is_vague && !self.is_typed) || (!self.is_output_typed && returns()))
    }

    /// What a method of `Ring` says of every ring that can be here.
    fn answer(&self, method: &str) -> Option<bool> {
        let [id] = self.library.defining(method) else { return None };
        let piece = &self.library.pieces[*id];
        if self.library.owner(piece) != Some(self.library.export(RING)?) {
            return None;
        }
        let is_taken = guard_of(piece).map_or(Some(true), |guard| constant(self.library, &guard));
        let of_moduli = self.facts.moduli.answer(stem(method), self.knows_words);
        match (is_taken, of_moduli.filter(|_| self.knows_moduli)) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (Some(true), answer) => answer,
            (None, _) => None,
        }
    }

    /// The value of a predicate of the modulus, or of a constant flag.
    fn predicate(&mut self, expression: &Expr) -> Option<Expr> {
        match expression {
            Expr::MethodCall(call) => {
                let value = self.answer(&call.method.to_string())?;
                self.asked.extend(flatten(&call.receiver));
                Some(after([&*call.receiver].into_iter().chain(&call.args), parse_quote!(#value)))
            }
            Expr::Binary(both) if matches!(both.op, BinOp::Eq(_) | BinOp::Ne(_)) => {
                let Expr::Path(_) = *both.left else { return None };
                let [word, _, constant, sign, bits] = &flatten(both)[..] else { return None };
                let is_width = self.words.contains(word) && stem(constant) == "BITS";
                let is_narrow = self.facts.moduli.are_narrow().filter(|_| is_width)?;
                let is_equal = bits.parse::<u32>().ok()? == if is_narrow { 32 } else { 64 };
                let value = is_equal == (sign == "==");
                Some(parse_quote!(#value))
            }
            Expr::Path(path) => {
                let name = path.path.segments.last()?.ident.to_string();
                let is_called = self.library.pieces_of(&name).any(|it| it.signature.is_some());
                let constant = || constant(self.library, &name).filter(|_| !is_called);
                let value = self.flags.get(&name).copied().or_else(constant)?;
                Some(parse_quote!(#value))
            }
            Expr::Call(call) => {
                let Expr::Path(function) = &*call.func else { return None };
                let value =
                    constant(self.library, &function.path.segments.last()?.ident.to_string())?;
                Some(after(&call.args, parse_quote!(#value)))
            }
            _ => None,
        }
    }

    fn visit_typed(&mut self, is_typed: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_typed, is_typed);
        visit(self);
        self.is_typed = outer;
    }

    fn fold_if(&mut self, branch: &mut syn::ExprIf) -> Option<Expr> {
        self.visit_typed(false, |folder| folder.visit_expr_mut(&mut branch.cond));
        self.visit_block_mut(&mut branch.then_branch);
        branch.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
        let (value, tested) = match &*branch.cond {
            Expr::Let(test) if self.patterns.needs_other(&test.pat, &self.facts.built) => {
                (false, &test.expr)
            }
            Expr::Let(test) if self.patterns.always_matches(&test.pat) => {
                let (_, other) = branch.else_branch.as_mut()?;
                if !self.needs_for_types(is_vague_block(&branch.then_branch), other) {
                    **other = never();
                }
                return None;
            }
            condition => (truth(condition)?, &branch.cond),
        };
        let then = block_of(branch.then_branch.clone());
        let other =
            branch.else_branch.as_ref().map_or(parse_quote!({}), |other| (*other.1).clone());
        let (live, dead) = if value { (then, other) } else { (other, then) };
        let is_needed =
            self.needs_for_types(is_vague(&live) && branch.else_branch.is_some(), &dead);
        (!is_needed && branch.attrs.is_empty()).then(|| after([&**tested], live))
    }

    fn fold_match(&mut self, choice: &mut syn::ExprMatch) {
        self.visit_typed(false, |folder| folder.visit_expr_mut(&mut choice.expr));
        let (mut live, mut dead, mut taken) = (Vec::<Arm>::new(), Vec::new(), Vec::new());
        for arm in &mut choice.arms {
            if let Some((_, guard)) = &mut arm.guard {
                self.visit_typed(false, |folder| folder.visit_expr_mut(guard));
            }
            self.visit_expr_mut(&mut arm.body);
            let mut arm = arm.clone();
            let guard = arm.guard.as_ref().map_or(Some(true), |(_, guard)| truth(guard));
            let is_guard_inert = arm.guard.as_ref().is_none_or(|(_, guard)| is_inert(guard));
            let is_covered = taken.iter().any(|earlier| self.patterns.covers(earlier, &arm.pat));
            let is_ruled_out = guard == Some(false)
                || truth(&choice.expr)
                    .is_some_and(|value| flatten(&arm.pat) == [(!value).to_string()]);
            if (guard == Some(false) && is_guard_inert)
                || (is_covered && arm.guard.is_some())
                || self.patterns.needs_other(&arm.pat, &self.facts.declared)
            {
                dead.push(*arm.body);
                continue;
            }
            if is_covered || is_ruled_out || self.patterns.needs_other(&arm.pat, &self.facts.built)
            {
                dead.push(std::mem::replace(&mut *arm.body, never()));
            }
            taken.extend((guard == Some(true) && arm.attrs.is_empty()).then(|| arm.pat.clone()));
            arm.guard = arm.guard.filter(|_| guard != Some(true) || !is_guard_inert);
            if let Pat::Or(cases) = &mut arm.pat {
                let is_declared =
                    |case: &Pat| !self.patterns.needs_other(case, &self.facts.declared);
                cases.cases =
                    std::mem::take(&mut cases.cases).into_iter().filter(is_declared).collect();
            }
            live.push(arm);
        }
        let are_vague = live.iter().all(|arm| is_vague(&arm.body));
        let is_needed = self.needs_for_types(are_vague, &quote::quote!(#(#dead)*));
        if !(is_needed || (live.is_empty() && self.facts.minds_inference)) {
            choice.arms = live;
        }
    }

    fn fold_local(&mut self, local: &mut syn::Local) -> Option<Stmt> {
        let init = local.init.as_mut()?;
        self.visit_typed(matches!(local.pat, Pat::Type(_)), |it| it.visit_expr_mut(&mut init.expr));
        if let (Pat::Ident(name), Some(value)) = (&local.pat, truth(&init.expr))
            && name.mutability.is_none()
            && local.attrs.is_empty()
        {
            self.flags.insert(name.ident.to_string(), value);
        }
        let (_, other) = init.diverge.as_mut()?;
        self.visit_typed(true, |folder| folder.visit_expr_mut(other));
        if self.patterns.always_matches(&local.pat) && !self.needs_for_types(false, other) {
            **other = never();
        }
        let leaves = matches!(&**other, Expr::Block(it) if it.block.stmts.iter().any(diverges));
        let fails = leaves
            && local.attrs.is_empty()
            && self.patterns.needs_other(&local.pat, &self.facts.built);
        fails.then(|| Stmt::Expr(after([&*init.expr], (**other).clone()), Some(Default::default())))
    }
}

/// `a && b` or `a || b` without a side that does not matter.
fn shortened(both: &syn::ExprBinary) -> Option<Expr> {
    let decisive = matches!(both.op, BinOp::Or(_));
    match (truth(&both.left), truth(&both.right)) {
        _ if !matches!(both.op, BinOp::And(_) | BinOp::Or(_)) => None,
        (Some(left), _) if left == decisive => Some((*both.left).clone()),
        (Some(_), _) if is_inert(&both.left) => Some((*both.right).clone()),
        (_, Some(right)) if right != decisive && is_inert(&both.right) => {
            Some((*both.left).clone())
        }
        _ => None,
    }
}

impl VisitMut for Folder<'_> {
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.visit_typed(false, |folder| _ = std_macros::visit(folder, call));
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Fn(inner) = item {
            let (is_typed, words) = (has_plain_output(&inner.sig), std::mem::take(&mut self.words));
            let outer = std::mem::replace(&mut self.is_output_typed, is_typed);
            self.visit_typed(is_typed, |folder| folder.visit_block_mut(&mut inner.block));
            (self.words, self.is_output_typed) = (words, outer);
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        let (len, mut end) = (block.stmts.len(), None);
        for (at, statement) in block.stmts.iter_mut().enumerate() {
            let is_value = at + 1 == len && matches!(statement, Stmt::Expr(_, None));
            if let Stmt::Local(local) = statement {
                // What follows may use its variables, so it can only go with the rest.
                let may_end =
                    !self.facts.minds_inference || (self.is_typed && self.is_output_typed);
                if let Some(exit) = self.fold_local(local).filter(|_| may_end) {
                    *statement = exit;
                }
            } else {
                self.visit_typed(!is_value || self.is_typed, |it| it.visit_stmt_mut(statement));
            }
            end = end.or(diverges(statement).then_some(at + 1));
        }
        let Some(end) = end else { return };
        let rest = &block.stmts[end..];
        if !self.needs_for_types(true, &quote::quote!(#(#rest)*)) {
            let items =
                block.stmts.split_off(end).into_iter().filter(|it| matches!(it, Stmt::Item(_)));
            block.stmts.splice(0..0, items);
        }
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        let folded = match expression {
            Expr::If(branch) => self.fold_if(branch),
            Expr::Match(choice) => return self.fold_match(choice),
            Expr::Block(_) | Expr::Unsafe(_) => return visit_mut::visit_expr_mut(self, expression),
            Expr::ForLoop(syn::ExprForLoop { expr: head, body, .. })
            | Expr::While(syn::ExprWhile { cond: head, body, .. }) => {
                self.visit_typed(false, |folder| folder.visit_expr_mut(head));
                return self.visit_typed(true, |folder| folder.visit_block_mut(body));
            }
            Expr::Return(_) => {
                return self.visit_typed(self.is_output_typed, |it| {
                    visit_mut::visit_expr_mut(it, expression)
                });
            }
            Expr::Closure(closure) => {
                let is_typed = matches!(closure.output, syn::ReturnType::Type(..));
                let outer = std::mem::replace(&mut self.is_output_typed, is_typed);
                self.visit_typed(is_typed, |folder| folder.visit_expr_mut(&mut closure.body));
                return self.is_output_typed = outer;
            }
            _ => {
                self.visit_typed(false, |folder| visit_mut::visit_expr_mut(folder, expression));
                match expression {
                    Expr::Binary(both) => shortened(both),
                    _ => None,
                }
            }
        };
        if let Some(folded) = folded.or_else(|| self.predicate(expression)) {
            *expression = folded;
        }
    }
}
