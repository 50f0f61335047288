//! Tokens, grouped by their brackets.

use crate::interface::span::Span;
use crate::limits::{MAX_NESTING, too_deep};
use crate::text::syntax::{Spanned, Token};
use crate::{Error, Result};

#[derive(Clone)]
pub(super) enum Tree<'a> {
    Leaf(Token<'a>, Span),
    Group(Group<'a>),
}

#[derive(Clone)]
pub(super) struct Group<'a> {
    /// The opening one.
    pub bracket: char,
    pub open: Span,
    /// `None` if the text ends first.
    pub close: Option<Span>,
    pub items: Vec<Tree<'a>>,
}

impl<'a> Tree<'a> {
    pub(super) fn span(&self) -> Span {
        match self {
            Self::Leaf(_, span) => span.clone(),
            Self::Group(Group { open, close, .. }) => {
                open.start..close.as_ref().unwrap_or(open).end
            }
        }
    }

    pub(super) fn name(&self) -> Option<&'a str> {
        if let &Self::Leaf(Token::Name(name), _) = self { Some(name) } else { None }
    }

    /// A name, or that of one of LaTeX's commands.
    pub(super) fn word(&self) -> Option<&'a str> {
        match *self {
            Self::Leaf(Token::Name(word) | Token::Command(word), _) => Some(word),
            _ => None,
        }
    }

    /// Whether it is one of these symbols.
    pub(super) fn is(&self, symbols: &str) -> bool {
        matches!(self, Self::Leaf(Token::Symbol(symbol), _) if symbols.contains(*symbol))
    }

    /// What lies between its brackets, if it has both.
    pub(super) fn inside(&self) -> Option<&[Self]> {
        if let Self::Group(Group { items, close: Some(_), .. }) = self { Some(items) } else { None }
    }
}

/// The parts of a list between its commas.
pub(super) fn arguments<'t, 'a>(items: &'t [Tree<'a>]) -> Vec<&'t [Tree<'a>]> {
    items.split(|item| item.is(",")).collect()
}

/// The parts before and after the first of these symbols, and that symbol.
pub(super) fn split_at<'t, 'a>(
    items: &'t [Tree<'a>],
    symbols: &str,
) -> Option<(&'t [Tree<'a>], &'t Tree<'a>, &'t [Tree<'a>])> {
    let at = items.iter().position(|item| item.is(symbols))?;
    Some((&items[..at], &items[at], &items[at + 1..]))
}

/// Calls `visit` on this list and on every list inside it.
pub(super) fn each_list<'t, 'a>(items: &'t [Tree<'a>], mut visit: impl FnMut(&'t [Tree<'a>])) {
    let mut unvisited = vec![items];
    while let Some(items) = unvisited.pop() {
        visit(items);
        unvisited.extend(items.iter().filter_map(|item| {
            if let Tree::Group(group) = item { Some(&group.items[..]) } else { None }
        }));
    }
}

pub(super) fn mentions(items: &[Tree], is_wanted: impl Fn(&str) -> bool) -> bool {
    let mut is_found = false;
    each_list(items, |items| is_found |= items.iter().filter_map(Tree::word).any(&is_wanted));
    is_found
}

/// Whether a sum or a product in these trees has this index.
pub(super) fn binds(items: &[Tree], name: &str) -> bool {
    let mut is_bound = false;
    each_list(items, |list| {
        is_bound |= list.windows(2).any(|pair| pair[0].name() == Some(name) && pair[1].is("=≥>|"))
    });
    is_bound
}

/// A copy in which some names give way to other trees.
pub(super) fn replaced<'a>(
    items: &[Tree<'a>],
    new: &impl Fn(&str, &Span) -> Option<Tree<'a>>,
) -> Vec<Tree<'a>> {
    let copy = |item: &Tree<'a>| match item {
        Tree::Leaf(Token::Name(name), span) => new(name, span).unwrap_or_else(|| item.clone()),
        Tree::Group(Group { bracket, open, close, items }) => Tree::Group(Group {
            bracket: *bracket,
            open: open.clone(),
            close: close.clone(),
            items: replaced(items, new),
        }),
        leaf => leaf.clone(),
    };
    items.iter().map(copy).collect()
}

/// A bracket that closes nothing stays a token, for the parser to refuse.
pub(super) fn group(tokens: Vec<Spanned>) -> Result<Vec<Tree>> {
    let (mut items, mut enclosing) = (Vec::new(), Vec::<Group>::new());
    let mut tokens = tokens.into_iter();
    loop {
        let close = match tokens.next() {
            Some((Token::Symbol(bracket @ ('(' | '[' | '{')), open)) => {
                if enclosing.len() == MAX_NESTING {
                    return Err(too_deep().at(&open));
                }
                enclosing.push(Group {
                    bracket,
                    open,
                    close: None,
                    items: std::mem::take(&mut items),
                });
                continue;
            }
            Some((Token::Symbol(bracket @ (')' | ']' | '}')), span)) if !enclosing.is_empty() => {
                let opening = enclosing[enclosing.len() - 1].bracket;
                if !matches!((opening, bracket), ('(', ')') | ('[', ']') | ('{', '}')) {
                    return Err(Error::syntax(
                        format!("this '{bracket}' does not match the bracket '{opening}'"),
                        &span,
                    ));
                }
                Some(span)
            }
            Some((token, span)) => {
                items.push(Tree::Leaf(token, span));
                continue;
            }
            None => None,
        };
        // Until it closes, a group holds the items that came before it.
        let Some(mut group) = enclosing.pop() else { return Ok(items) };
        std::mem::swap(&mut group.items, &mut items);
        items.push(Tree::Group(Group { close, ..group }));
    }
}
