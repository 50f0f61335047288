//! Which names a program binds, and which runs of letters are products of them.

use std::collections::HashSet;

use super::clauses::Statement;
use super::tree::{Tree, arguments, binds, each_list, mentions};
use crate::text::syntax::{Builtin, Names, Token, is_variable};

/// The most letters in a product that is written as one word.
const WORD_MAX: usize = 12;

/// In a program of more statements than this, a letter on the left is always defined.
const INVERTED_STATEMENTS_MAX: usize = 64;

pub(super) struct Known<'a> {
    pub names: Names<'a>,
    /// The single letters that stand alone somewhere, and the indices.
    letters: HashSet<&'a str>,
}

impl<'a> Known<'a> {
    pub(super) fn collect(statements: &[Statement<'a>], inputs: &[&'a str]) -> Self {
        let (mut series, mut letters): (HashSet<_>, _) =
            (inputs.iter().copied().collect(), HashSet::new());
        for statement in statements {
            let head = statement.head().filter(|_| !is_inverted(statement, statements, inputs));
            match head {
                Some((name, None, _)) => series.extend([name]),
                Some((name, Some(_), _)) if Builtin::named(name).is_none() && name != "x" => {
                    series.extend([name])
                }
                _ => {}
            }
            let is_equation = head.is_none() && statement.items.iter().any(|item| item.is("="));
            each_list(&statement.items, |items| {
                for (at, name) in
                    items.iter().enumerate().filter_map(|(at, item)| Some((at, item.name()?)))
                {
                    let next = items.get(at + 1);
                    let is_of_x = matches!(next.and_then(Tree::inside), Some([only]) if only.name() == Some("x"));
                    if name.chars().count() == 1 || next.is_some_and(|next| next.is("=≥>|")) {
                        letters.insert(name);
                    }
                    if is_variable(name)
                        && name != "x"
                        && (next.is_some_and(|next| next.is("'")) || (is_equation && is_of_x))
                    {
                        series.insert(name);
                    }
                }
            });
        }
        // A number that a clause names multiplies a bracket after it.
        let is_number = |items: &[Tree]| !mentions(items, |name| Builtin::named(name).is_none());
        let numbers: HashSet<_> = statements
            .iter()
            .filter(|statement| statement.is_aside)
            .filter_map(Statement::head)
            .filter_map(|(name, parameters, value)| {
                (parameters.is_none() && is_number(value)).then_some(name)
            })
            .collect();
        series.retain(|name| !numbers.contains(name));
        Self { names: Names { series, numbers }, letters }
    }

    pub(super) fn is_bound(&self, name: &str) -> bool {
        self.names.is_bound(name)
    }

    fn is_factor(&self, name: &str) -> bool {
        self.is_bound(name) || self.letters.contains(name) || is_variable(name)
    }

    /// The known names that a word is made of, if it is not one itself. The last may be a function.
    pub(super) fn factors(&self, word: &'a str, next: Option<&Tree>) -> Option<Vec<&'a str>> {
        if word.len() > WORD_MAX || self.is_factor(word) || Builtin::named(word).is_some() {
            return None;
        }
        let is_last = |name: &str| match next {
            _ if self.is_factor(name) => true,
            Some(Tree::Group(_)) => Builtin::named(name).is_some(),
            Some(next) => name == "e" && next.is("^"),
            None => false,
        };
        let (mut factors, mut rest) = (Vec::new(), word);
        while !is_last(rest) {
            let (end, _) =
                rest.char_indices().rfind(|&(end, _)| end > 0 && self.is_factor(&rest[..end]))?;
            factors.push(&rest[..end]);
            rest = &rest[end..];
        }
        factors.push(rest);
        (factors.len() > 1).then_some(factors)
    }
}

/// Whether it has the variable alone on its left, as `x = A - A^2` does, and so defines nothing. Only `x` is
/// always a variable. Another letter is if the right side has a series that no other statement settles.
fn is_inverted(statement: &Statement, all: &[Statement], inputs: &[&str]) -> bool {
    let Some((name, None, value)) =
        statement.head().filter(|head| is_variable(head.0) && all.len() <= INVERTED_STATEMENTS_MAX)
    else {
        return false;
    };
    let settles = |other: &Statement, unknown: &str| match other.head() {
        Some((_, Some([Tree::Leaf(Token::Number(_), _)]), _)) => false,
        Some((name, ..)) => name == unknown,
        None => {
            other.items.iter().any(|item| item.is("="))
                && !other.items.get(1).is_some_and(|item| item.is("'"))
                && mentions(&other.items, |name| name == unknown)
        }
    };
    let mut candidates = HashSet::new();
    each_list(value, |items| {
        for (at, other) in
            items.iter().enumerate().filter_map(|(at, item)| Some((at, item.name()?)))
        {
            let is_binomial = items
                .get(at + 1)
                .and_then(Tree::inside)
                .is_some_and(|inside| other == "C" && arguments(inside).len() == 2);
            let is_letter = other.len() == 1 && !["E", "O", "Z", "x"].contains(&other);
            if is_letter && !is_binomial && (name == "x" || other.starts_with(char::is_uppercase)) {
                candidates.insert(other);
            }
        }
    });
    candidates.into_iter().any(|unknown| {
        !inputs.contains(&unknown)
            && !binds(value, unknown)
            && !all.iter().any(|other| settles(other, unknown))
    })
}
