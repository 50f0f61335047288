//! From tokens to statements. Expressions lie in one list, each after its operands, so that nothing
//! later has to recurse on them.

use std::collections::HashSet;
use std::ops::Range;

use super::Function;
use super::lexer::{Token, tokens};
use crate::error::Span;
use crate::limits::{MAX_NESTING, MAX_PROGRAM_BYTES};
use crate::{Error, Rational, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Sub,
    Mul,
    Div,
}

#[derive(Debug)]
pub(crate) enum Expr<'a> {
    Number(Rational),
    Name(&'a str),
    Binary(Binary, usize, usize),
    Pow(usize, usize),
    Call(Function, Vec<usize>),
}

#[derive(Debug)]
pub(crate) struct Statement<'a> {
    /// What it defines.
    pub name: Option<(&'a str, Span)>,
    /// Its expressions, of which the last is its value.
    pub exprs: Range<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Syntax<'a> {
    pub exprs: Vec<(Expr<'a>, Span)>,
    /// There is at least one.
    pub statements: Vec<Statement<'a>>,
}

/// `inputs` are the names that are bound outside the program.
pub(crate) fn parse<'a>(text: &'a str, inputs: &[&'a str]) -> Result<Syntax<'a>> {
    if text.len() > MAX_PROGRAM_BYTES {
        return Err(Error::limit(format!(
            "the program is longer than the limit of {MAX_PROGRAM_BYTES} bytes"
        )));
    }
    let mut tokens = tokens(text)?;
    let defined = tokens.windows(2).filter_map(|pair| match pair {
        [(Token::Name(name), _), (Token::Symbol('='), _)] => Some(*name),
        _ => None,
    });
    let named = defined.chain(inputs.iter().copied()).collect();
    tokens.reverse();
    Parser { tokens, named, depth: 0, last_end: 0, syntax: Syntax::default() }.program()
}

struct Parser<'a> {
    /// The next one last. The end is never removed.
    tokens: Vec<(Token<'a>, Span)>,
    /// The names of series, after which a bracket means composition.
    named: HashSet<&'a str>,
    depth: usize,
    last_end: usize,
    syntax: Syntax<'a>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &(Token<'a>, Span) {
        &self.tokens[self.tokens.len() - 1]
    }

    fn next(&mut self) -> (Token<'a>, Span) {
        let end = self.tokens[0].clone();
        let token = if self.tokens.len() > 1 { self.tokens.pop().unwrap_or(end) } else { end };
        self.last_end = token.1.end;
        token
    }

    fn accept(&mut self, symbol: char) -> bool {
        self.peek().0 == Token::Symbol(symbol) && self.next().0 != Token::End
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.peek().0 {
            Token::Number(_) => "a number".into(),
            Token::Name(name) => format!("'{name}'"),
            Token::Symbol(symbol) => format!("'{symbol}'"),
            Token::Newline => "the end of the line".into(),
            Token::End => "the end of the program".into(),
        };
        Error::syntax(format!("expected {expected}, found {found}"), &self.peek().1)
    }

    fn push(&mut self, expr: Expr<'a>, start: usize) -> usize {
        self.syntax.exprs.push((expr, start..self.last_end));
        self.syntax.exprs.len() - 1
    }

    fn program(mut self) -> Result<Syntax<'a>> {
        loop {
            while matches!(self.peek().0, Token::Newline | Token::Symbol(';')) {
                self.next();
            }
            if self.peek().0 == Token::End && !self.syntax.statements.is_empty() {
                return Ok(self.syntax);
            }
            let mut name = None;
            if let [.., (Token::Symbol('='), _), (Token::Name(defined), span)] = &self.tokens[..] {
                name = Some((*defined, span.clone()));
                self.tokens.truncate(self.tokens.len() - 2);
            }
            let exprs = self.syntax.exprs.len()..self.sum()? + 1;
            self.syntax.statements.push(Statement { name, exprs });
            match self.peek() {
                (Token::Newline | Token::Symbol(';') | Token::End, _) => {}
                (Token::Symbol('='), span) => {
                    return Err(Error::syntax(
                        "only a plain name can be defined, as in f = 1 + x*f^2",
                        span,
                    ));
                }
                (Token::Symbol(')'), span) => {
                    return Err(Error::syntax("this ')' closes no bracket", span));
                }
                _ => return Err(self.unexpected("an operator")),
            }
        }
    }

    fn sum(&mut self) -> Result<usize> {
        let start = self.peek().1.start;
        let mut left = self.product()?;
        while let Some((_, op)) = [('+', Binary::Add), ('-', Binary::Sub)]
            .into_iter()
            .find(|&(symbol, _)| self.accept(symbol))
        {
            let right = self.product()?;
            left = self.push(Expr::Binary(op, left, right), start);
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<usize> {
        let start = self.peek().1.start;
        let mut left = self.signed()?;
        loop {
            let is_implicit = matches!(self.peek().0, Token::Name(_) | Token::Symbol('('));
            let op = if is_implicit || self.accept('*') {
                Binary::Mul
            } else if self.accept('/') {
                Binary::Div
            } else {
                return Ok(left);
            };
            let right = self.signed()?;
            left = self.push(Expr::Binary(op, left, right), start);
        }
    }

    /// Signs, then a power. A line may break wherever an operand is still to come.
    fn signed(&mut self) -> Result<usize> {
        let (start, mut negative) = (self.peek().1.start, false);
        while let Token::Newline | Token::Symbol('+' | '-') = self.peek().0 {
            negative ^= self.next().0 == Token::Symbol('-');
        }
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Error::limit(format!(
                "the program is nested deeper than the limit of {MAX_NESTING}"
            ))
            .at(&self.peek().1));
        }
        let base_start = self.peek().1.start;
        let mut value = self.atom()?;
        if self.accept('^') {
            let exponent = self.signed()?;
            value = self.push(Expr::Pow(value, exponent), base_start);
        }
        self.depth -= 1;
        if negative {
            let minus_one = self.push(Expr::Number(Rational::NEG_ONE), start);
            value = self.push(Expr::Binary(Binary::Mul, minus_one, value), start);
        }
        Ok(value)
    }

    fn atom(&mut self) -> Result<usize> {
        if !matches!(self.peek().0, Token::Number(_) | Token::Name(_) | Token::Symbol('(')) {
            return Err(self.unexpected("a number, a name or '('"));
        }
        match self.next() {
            (Token::Number(value), span) => Ok(self.push(Expr::Number(value), span.start)),
            (Token::Name(name), span) => self.name(name, span),
            _ => {
                let inner = self.sum()?;
                self.close().map(|()| inner)
            }
        }
    }

    fn close(&mut self) -> Result<()> {
        if self.accept(')') { Ok(()) } else { Err(self.unexpected("')' to close a bracket")) }
    }

    fn name(&mut self, name: &'a str, span: Span) -> Result<usize> {
        let is_named = self.named.contains(name);
        let (function, mut arguments) = match Function::named(name).filter(|_| !is_named) {
            Some(function) if self.accept('(') => (function, Vec::new()),
            Some(_) => {
                return Err(Error::syntax(format!("{name} needs its argument in brackets"), &span));
            }
            None => {
                let series = self.push(Expr::Name(name), span.start);
                if !(is_named && self.accept('(')) {
                    return Ok(series);
                }
                (Function::Compose, vec![series])
            }
        };
        let implied = arguments.len();
        arguments.push(self.sum()?);
        while self.accept(',') {
            arguments.push(self.sum()?);
        }
        self.close()?;
        if arguments.len() != function.arity() {
            let count = ["one argument", "two arguments"][function.arity() - implied - 1];
            return Err(Error::syntax(
                format!("{name} takes {count}"),
                &(span.start..self.last_end),
            ));
        }
        Ok(self.push(Expr::Call(function, arguments), span.start))
    }
}
