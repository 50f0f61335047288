//! Statements, and the clauses that a sentence hangs on one: ", where B(x) = …" and ", m=3".

use super::tree::Tree;
use crate::text::syntax::{Spanned, Token};

const CONJUNCTIONS: [&str; 4] = ["where", "with", "and", "for"];

pub(super) struct Statement<'a> {
    pub items: Vec<Tree<'a>>,
    /// Whether it is such a clause, which is never the one printed.
    pub is_aside: bool,
    /// The separator after it.
    pub end: Spanned<'a>,
}

/// The name that a definition starts with, what is in the brackets after that, and what follows its `=`.
type Definition<'a, 'b> = (&'a str, Option<&'b [Tree<'a>]>, &'b [Tree<'a>]);

impl<'a> Statement<'a> {
    pub(super) fn head(&self) -> Option<Definition<'a, '_>> {
        match &self.items[..] {
            [name, equals, rest @ ..] if equals.is("=") => Some((name.name()?, None, rest)),
            [name, group, equals, rest @ ..] if equals.is("=") => {
                Some((name.name()?, Some(group.inside()?), rest))
            }
            _ => None,
        }
    }
}

pub(super) fn split<'a>(trees: Vec<Tree<'a>>, inputs: &[&str]) -> Vec<Statement<'a>> {
    let is_free = |word: &&str| {
        let is_defined =
            trees.windows(2).any(|pair| pair[0].name() == Some(word) && pair[1].is("="));
        !is_defined && !inputs.contains(word)
    };
    let conjunctions: Vec<_> = CONJUNCTIONS.into_iter().filter(is_free).collect();
    let mut statements = Vec::new();
    let mut items = Vec::<Tree>::new();
    let mut is_aside = false;
    let mut last = 0..0;
    let mut trees = trees.into_iter().peekable();
    while let Some(tree) = trees.next() {
        last = tree.span();
        let is_conjunction = tree.name().is_some_and(|name| conjunctions.contains(&name));
        let is_clause = (is_conjunction || tree.is(","))
            && trees.peek().is_some()
            && !(items.is_empty() && statements.is_empty());
        // A line may break wherever an operand is still to come.
        let is_break = matches!(tree, Tree::Leaf(Token::Newline, _))
            && !items.last().is_some_and(|item| item.is("+-*/^="));
        match tree {
            _ if is_clause => {
                statements.push(Statement {
                    items: std::mem::take(&mut items),
                    is_aside,
                    end: (Token::Symbol(';'), last.clone()),
                });
                is_aside = true;
            }
            Tree::Leaf(token, span) if is_break || token == Token::Symbol(';') => {
                let is_empty = items.is_empty();
                statements.push(Statement {
                    items: std::mem::take(&mut items),
                    is_aside,
                    end: (token, span),
                });
                is_aside &= is_empty;
            }
            tree => items.push(tree),
        }
    }
    statements.push(Statement { items, is_aside, end: (Token::End, last.end..last.end) });
    statements.retain(|statement| !statement.items.is_empty());
    statements
}
