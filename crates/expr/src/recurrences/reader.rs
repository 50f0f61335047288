//! The grammar of a program that states a recurrence.

use std::collections::BTreeMap;

use super::linear::{Atom, Linear};
use crate::limits::{MAX_NESTING, MAX_RECURRENCE_ORDER, too_deep};
use crate::span::Span;
use crate::syntax::{Builtin, Spanned, Token, is_variable};
use crate::{Error, Rational, Result};

const INDEX: &str = "n";
const JOINING_WORDS: [&str; 3] = ["with", "and", "where"];
const RANGE_WORDS: [&str; 3] = ["for", "if", "when"];

/// What the statements say.
#[derive(Default)]
pub(super) struct Statements {
    /// The difference between the sides of the recurrence, and its place.
    pub recurrence: Option<(Linear, Span)>,
    /// The least `n` that it holds for, if that is stated.
    pub least: Option<i64>,
    pub given: BTreeMap<usize, Rational>,
}

/// The name of the sequence, if the program has no variable, and applies that name to an undefined `n`.
pub(super) fn sequence_name<'a>(tokens: &[Spanned<'a>]) -> Option<&'a str> {
    let name = tokens.windows(3).find_map(|three| match three {
        [(Token::Name(name), _), (Token::Symbol('('), _), (Token::Name(INDEX), _)]
            if *name != INDEX && Builtin::named(name).is_none() =>
        {
            Some(*name)
        }
        _ => None,
    })?;
    let is_other_language = |at: usize| match tokens[at].0 {
        Token::Name(INDEX) => {
            tokens.get(at + 1).is_some_and(|next| next.0 == Token::Symbol('='))
                && (at == 0
                    || matches!(
                        tokens[at - 1].0,
                        Token::Newline | Token::Symbol(';' | ',' | '(' | '{')
                    ))
        }
        Token::Name(other) => other != name && is_variable(other),
        _ => false,
    };
    let has_equation = tokens.iter().any(|token| token.0 == Token::Symbol('='));
    (has_equation && !(0..tokens.len()).any(is_other_language)).then_some(name)
}

pub(super) struct Reader<'a> {
    /// The last is [`Token::End`].
    tokens: &'a [Spanned<'a>],
    name: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn read(tokens: &'a [Spanned<'a>], name: &'a str) -> Result<Statements> {
        let (mut reader, mut statements) =
            (Self { tokens, name, at: 0, depth: 0 }, Statements::default());
        let mut is_separated = true;
        while *reader.peek() != Token::End {
            if reader.take_symbol(";,").is_some()
                || reader.take(|token| *token == Token::Newline || is_word(token, JOINING_WORDS))
            {
                is_separated = true;
            } else if reader.take(|token| is_word(token, RANGE_WORDS))
                || (is_separated && reader.is_at_range())
            {
                statements.least = statements.least.max(Some(reader.range()?));
            } else if std::mem::take(&mut is_separated) {
                reader.statement(&mut statements)?;
            } else if *reader.peek() == Token::Symbol('!') {
                return Err(reader.outside_the_grammar());
            } else {
                return Err(reader.expected("an operator"));
            }
        }
        Ok(statements)
    }

    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.at].0
    }

    fn take(&mut self, is_wanted: impl Fn(&Token) -> bool) -> bool {
        let is_taken = is_wanted(self.peek());
        self.at += usize::from(is_taken);
        is_taken
    }

    fn take_symbol(&mut self, symbols: &str) -> Option<char> {
        let &Token::Symbol(symbol) = self.peek() else { return None };
        self.take(|_| symbols.contains(symbol)).then_some(symbol)
    }

    fn expected(&self, what: &str) -> Error {
        Error::syntax(format!("expected {what} in this recurrence"), &self.tokens[self.at].1)
    }

    fn outside_the_grammar(&self) -> Error {
        let message = "a recurrence may hold quotients of polynomials in n and powers such as 2^n, but no factorial or \
            function; for a closed form, write a sum such as Sum_{n>=0} n!*x^n";
        Error::syntax(message, &self.tokens[self.at].1)
    }

    /// The place of the tokens that have been read since this one.
    fn since(&self, start: usize) -> Span {
        self.tokens[start].1.start..self.tokens[self.at.max(start + 1) - 1].1.end
    }

    fn is_at_range(&self) -> bool {
        matches!(
            self.tokens[self.at..],
            [(Token::Name(INDEX), _), (Token::Symbol('>' | '≥'), _), ..]
        )
    }

    /// The least `n` of `n > 1` or `n >= 2`.
    fn range(&mut self) -> Result<i64> {
        if !self.is_at_range() {
            return Err(self.expected("a range such as n >= 2"));
        }
        let is_strict = self.tokens[self.at + 1].0 == Token::Symbol('>');
        self.at += 2;
        match self.sum()?.as_progression() {
            Some([bound, 0]) if bound.unsigned_abs() <= MAX_RECURRENCE_ORDER as u64 => {
                Ok(bound + i64::from(is_strict))
            }
            _ => {
                Err(self
                    .expected(&format!("a whole number up to {MAX_RECURRENCE_ORDER} before this")))
            }
        }
    }

    /// The recurrence, or a chain such as `a(0) = a(1) = 1`.
    fn statement(&mut self, statements: &mut Statements) -> Result<()> {
        let (start, mut sides) = (self.at, vec![self.sum()?]);
        while self.take_symbol("=").is_some() {
            sides.push(self.sum()?);
        }
        let (span, name) = (self.since(start), self.name);
        let last = sides.pop().filter(|_| !sides.is_empty()).ok_or_else(|| self.expected("'='"))?;
        let atoms = || sides.iter().chain([&last]).flat_map(|side| side.above.keys());
        if !atoms().any(|atom| matches!(atom, Atom::Fixed(_)))
            && sides.len() == 1
            && statements.recurrence.is_none()
        {
            statements.recurrence = Some((
                sides.remove(0).plus(last.negated()).map_err(|error| error.at(&span))?,
                span,
            ));
            return Ok(());
        }
        let wrong = || {
            Error::syntax(
                format!("expected one recurrence, and values such as {name}(0) = 1"),
                &span,
            )
        };
        for side in sides {
            let (index, value) = side.as_fixed().zip(last.as_number()).ok_or_else(wrong)?;
            if statements.given.insert(index, value).is_some() {
                return Err(Error::syntax(format!("{name}({index}) is already given"), &span));
            }
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<Linear> {
        let (start, mut total) = (self.at, self.product()?);
        while matches!(self.peek(), Token::Symbol('+' | '-')) {
            let term = self.product()?;
            total = total.plus(term).map_err(|error| error.at(&self.since(start)))?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<Linear> {
        let (start, mut total, mut has_divided) = (self.at, self.power()?, false);
        loop {
            let symbol = self.take_symbol("*/");
            let is_next_to = matches!(*self.peek(), Token::Name(name) if name == INDEX || name == self.name)
                || *self.peek() == Token::Symbol('(');
            if symbol.is_none() && !is_next_to {
                return Ok(total);
            }
            if symbol.is_none() && has_divided {
                return Err(self.expected("'*', or brackets around the whole divisor,"));
            }
            has_divided = symbol == Some('/');
            let factor = self.power()?;
            let factor = if has_divided { factor.inverse() } else { Ok(factor) };
            total = factor
                .and_then(|factor| total.times(&factor))
                .map_err(|error| error.at(&self.since(start)))?;
        }
    }

    fn power(&mut self) -> Result<Linear> {
        let start = self.at;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep().at(&self.since(start)));
        }
        let value = match self.take_symbol("+-") {
            Some('-') => self.power()?.negated(),
            Some(_) => self.power()?,
            None => match (self.atom()?, self.take_symbol("^")) {
                (base, Some(_)) => {
                    base.power(&self.power()?).map_err(|error| error.at(&self.since(start)))?
                }
                (base, None) => base,
            },
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Result<Linear> {
        let (start, name) = (self.at, self.name);
        let plain = match self.peek() {
            Token::Number(value) => vec![value.clone()],
            Token::Name(INDEX) => vec![Rational::ZERO, Rational::ONE],
            Token::Symbol('(') => return self.bracket(),
            &Token::Name(other) if other == name => {
                self.at += 1;
                let limit = MAX_RECURRENCE_ORDER as i64;
                return match self.bracket()?.as_progression() {
                    Some([index, 0]) if (0..=limit).contains(&index) => {
                        Ok(Linear::atom(Atom::Fixed(index as usize)))
                    }
                    Some([shift, 1]) if shift.abs() <= limit => Ok(Linear::atom(Atom::Term(shift))),
                    _ => Err(Error::syntax(
                        format!(
                            "an index must be n, n + i, n - i or i, for a whole number i up to the limit of {limit}"
                        ),
                        &self.since(start),
                    )),
                };
            }
            Token::Name(other) if Builtin::named(other).is_some() => {
                return Err(self.outside_the_grammar());
            }
            _ => return Err(self.expected(&format!("a number, n or {name}(…)"))),
        };
        self.at += 1;
        Ok(Linear::polynomial(&plain))
    }

    fn bracket(&mut self) -> Result<Linear> {
        self.take_symbol("(").ok_or_else(|| self.expected("'('"))?;
        let inside = self.sum()?;
        self.take_symbol(")").ok_or_else(|| self.expected("')'"))?;
        Ok(inside)
    }
}

fn is_word(token: &Token, words: [&str; 3]) -> bool {
    matches!(token, Token::Name(name) if words.contains(name))
}
