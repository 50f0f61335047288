//! LaTeX's commands.

use super::tree::{Group, Tree};
use super::writer::{Rest, Writer};
use crate::Error;
use crate::interface::span::Span;
use crate::text::syntax::{Builtin, Spanned, Token};

/// Commands that only set the type.
const LAYOUT: [&str; 17] = [
    "left",
    "right",
    "big",
    "bigl",
    "bigr",
    "Big",
    "Bigl",
    "Bigr",
    "displaystyle",
    "limits",
    "quad",
    "$",
    ",",
    ";",
    "!",
    " ",
    ":",
];

const SYMBOLS: [(&str, char); 13] = [
    ("cdot", '*'),
    ("times", '*'),
    ("ge", '≥'),
    ("geq", '≥'),
    ("le", '≤'),
    ("leq", '≤'),
    ("mid", '|'),
    ("dots", '…'),
    ("ldots", '…'),
    ("cdots", '…'),
    ("{", '{'),
    ("}", '}'),
    ("prime", '\''),
];

/// Drops the layout, and replaces the commands that stand for symbols.
pub(super) fn simplify(mut tokens: Vec<Spanned>) -> Vec<Spanned> {
    tokens.retain(|(token, _)| !matches!(token, Token::Command(name) if LAYOUT.contains(name)));
    let mut follows_command = false;
    for (token, _) in &mut tokens {
        match *token {
            Token::Command(name) => {
                if let Some(&(_, symbol)) = SYMBOLS.iter().find(|entry| entry.0 == name) {
                    *token = Token::Symbol(symbol);
                }
            }
            Token::Name("_") if follows_command => *token = Token::Symbol('_'),
            _ => {}
        }
        follows_command = matches!(token, Token::Command(_));
    }
    tokens
}

impl<'a> Writer<'a> {
    pub(super) fn command<'t>(
        &mut self,
        name: &'a str,
        span: &Span,
        rest: &'t [Tree<'a>],
    ) -> Rest<'t, 'a> {
        let braced = |at: usize| match rest.get(at) {
            Some(Tree::Group(Group { bracket: '{', close: Some(_), .. })) => Ok(&rest[at..=at]),
            _ => Err(Error::syntax(format!("\\{name} needs its arguments in braces"), span)),
        };
        match (name, rest) {
            ("frac" | "dfrac" | "tfrac", _) => {
                self.symbols("(", span);
                self.list(braced(0)?)?;
                self.symbols("/", span);
                self.list(braced(1)?)?;
                self.close(")");
            }
            ("binom" | "dbinom" | "tbinom", _) => {
                self.call(Builtin::BINOMIAL, span, &[braced(0)?, braced(1)?])?
            }
            ("sqrt", [Tree::Group(Group { bracket: '[', .. }), ..]) => {
                self.symbols("(", span);
                self.list(braced(1)?)?;
                self.symbols("^(", span);
                self.push(Token::Number(1.into()), span);
                self.symbols("/", span);
                self.list(&rest[..1])?;
                self.close("))");
            }
            ("operatorname" | "mathrm", _) => {
                return self.list(braced(0)?[0].inside().unwrap_or(&[])).map(|()| &rest[1..]);
            }
            // A function takes the one letter after it, as in \sin x.
            (_, [letter, next @ ..])
                if Builtin::named(name).is_some()
                    && letter.name().is_some_and(|letter| letter.len() == 1)
                    && next.first().is_none_or(|next| {
                        next.is("+-=,") || matches!(next, Tree::Leaf(Token::Command(_), _))
                    }) =>
            {
                self.push(Token::Name(name), span);
                return self.bracketed(&rest[..1], span).map(|()| next);
            }
            _ => return self.word(name, span, rest),
        }
        Ok(&rest[2..])
    }
}
