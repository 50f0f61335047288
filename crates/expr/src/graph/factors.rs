//! Brackets after a name that may hold a factor, and not an argument.

use std::collections::{HashMap, HashSet};

use crate::text::syntax::{Binary, Builtin, Expr, Function, Syntax, is_variable};

/// Each `A(s)` for a sum `s`, where `A` is never written with its variable; and either `s` has a constant
/// term, or the statement has `A` with no bracket too.
pub(super) fn possible_factors(syntax: &Syntax) -> HashSet<usize> {
    let expr = |at: usize| &syntax.exprs[at].0;
    let is_letter = |&at: &usize| matches!(*expr(at), Expr::Name(letter) if is_variable(letter));
    let functions: HashSet<_> = (syntax.exprs.iter())
        .filter_map(|(expr, _)| match expr {
            Expr::Apply(name, operands) if operands[1..].iter().all(is_letter) => Some(*name),
            _ => None,
        })
        .collect();
    let mut found = HashSet::new();
    for statement in &syntax.statements {
        let sides = &statement.sides[usize::from(statement.head.is_some())..];
        let (mut bare_uses, mut candidates) = (HashMap::<&str, isize>::new(), Vec::new());
        for at in sides.iter().flat_map(|side| side.exprs.clone()) {
            match expr(at) {
                Expr::Name(name) => *bare_uses.entry(name).or_default() += 1,
                Expr::Apply(name, operands) => {
                    *bare_uses.entry(name).or_default() -= 1;
                    candidates.extend((!functions.contains(name)).then(|| (at, name, operands[1])));
                }
                Expr::Call(Builtin::Function(Function::Compose), operands) => {
                    if let Expr::Name(name) = expr(operands[0]) {
                        *bare_uses.entry(name).or_default() -= 1;
                    }
                }
                _ => {}
            }
        }
        for (at, name, argument) in candidates {
            let terms = terms_of(syntax, argument);
            let has_constant = terms.iter().any(|&term| matches!(expr(term), Expr::Number(_)));
            if terms.len() > 1 && (has_constant || bare_uses[name] > 0) {
                found.insert(at);
            }
        }
    }
    found
}

fn terms_of(syntax: &Syntax, mut sum: usize) -> Vec<usize> {
    let mut terms = Vec::new();
    while let Expr::Binary(Binary::Add | Binary::Sub, earlier, last) = syntax.exprs[sum].0 {
        terms.push(last);
        sum = earlier;
    }
    terms.push(sum);
    terms
}
