//! From tokens to statements. Unfinished operations wait on an explicit stack, so no depth of
//! nesting can overflow the real one.

use std::collections::HashSet;

use super::function::Function;
use super::lexer::{Token, tokens};
use super::tree::{Binary, Condition, Expr, Statement, Syntax};
use crate::limits::{MAX_NESTING, MAX_PROGRAM_BYTES};
use crate::span::Span;
use crate::warning::WARNINGS_MAX;
use crate::{Error, Rational, Result, Warning};

/// A warning quotes a product of at most this many bytes.
const QUOTED_MAX: usize = 60;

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
    let (pending, syntax) = Default::default();
    Parser { text, tokens, named, pending, depth: 0, last_end: 0, syntax }.program()
}

/// An expression, and where its text starts, with any brackets and signs.
#[derive(Clone, Copy)]
struct Operand {
    expr: usize,
    start: usize,
}

/// An operation whose last operand is still being read.
enum Pending<'a> {
    /// `slash` is the last divisor, if only products without a `*` follow it.
    Binary {
        op: Binary,
        left: Operand,
        slash: Option<Span>,
    },
    Power {
        base: Operand,
    },
    Negation {
        start: usize,
    },
    Bracket {
        start: usize,
    },
    Call(Call<'a>),
}

struct Call<'a> {
    name: &'a str,
    start: usize,
    function: Function,
    arguments: Vec<usize>,
    /// How many of the arguments are not written in the brackets: `f(g)` is `compose(f, g)`.
    implied: usize,
}

struct Parser<'a> {
    text: &'a str,
    /// The next one last. The end is never removed.
    tokens: Vec<(Token<'a>, Span)>,
    /// The names of series, after which a bracket means composition.
    named: HashSet<&'a str>,
    pending: Vec<Pending<'a>>,
    /// The brackets, calls and powers that are pending.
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

    fn push(&mut self, expr: Expr<'a>, start: usize) -> Operand {
        self.syntax.exprs.push((expr, start..self.last_end));
        Operand { expr: self.syntax.exprs.len() - 1, start }
    }

    fn program(mut self) -> Result<Syntax<'a>> {
        loop {
            while matches!(self.peek().0, Token::Newline | Token::Symbol(';')) {
                self.next();
            }
            if self.peek().0 == Token::End && !self.syntax.statements.is_empty() {
                return Ok(self.syntax);
            }
            self.statement()?;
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

    fn statement(&mut self) -> Result<()> {
        use Token::{Name, Number, Symbol};
        let first = self.syntax.exprs.len();
        let ahead: Vec<_> = self.tokens.iter().rev().take(5).map(|(token, _)| token).collect();
        match ahead[..] {
            [&Name(name), Symbol('('), Number(point), Symbol(')'), Symbol('=')]
                if point.is_zero() =>
            {
                let start = self.peek().1.start;
                self.tokens.truncate(self.tokens.len() - 5);
                let exprs = first..self.expression()? + 1;
                self.syntax.conditions.push(Condition { name, span: start..self.last_end, exprs });
            }
            [&Name(name), Symbol('='), ..] => {
                let name = Some((name, self.next().1));
                self.next();
                let exprs = first..self.expression()? + 1;
                self.syntax.statements.push(Statement { name, exprs });
            }
            _ => {
                let exprs = first..self.expression()? + 1;
                self.syntax.statements.push(Statement { name: None, exprs });
            }
        }
        Ok(())
    }

    /// Reads operands and operators in turn. An operator first finishes the pending operations
    /// that bind at least as tightly (Dijkstra's shunting yard).
    fn expression(&mut self) -> Result<usize> {
        let mut value = self.operand()?;
        loop {
            if self.accept('^') {
                self.open(Pending::Power { base: value });
                value = self.operand()?;
                continue;
            }
            let is_implicit = matches!(self.peek().0, Token::Name(_) | Token::Symbol('('));
            let (term, slash) = self.finish_term(value, is_implicit);
            let pending = if is_implicit || self.accept('*') {
                Pending::Binary { op: Binary::Mul, left: term, slash }
            } else if self.accept('/') {
                Pending::Binary { op: Binary::Div, left: term, slash: None }
            } else {
                let sum = self.finish_sum(term);
                if self.accept('+') {
                    Pending::Binary { op: Binary::Add, left: sum, slash: None }
                } else if self.accept('-') {
                    Pending::Binary { op: Binary::Sub, left: sum, slash: None }
                } else if let Some(enclosing) = self.pending.pop() {
                    value = self.leave(enclosing, sum)?;
                    continue;
                } else {
                    return Ok(sum.expr);
                }
            };
            self.pending.push(pending);
            value = self.operand()?;
        }
    }

    fn open(&mut self, nested: Pending<'a>) {
        self.pending.push(nested);
        self.depth += 1;
    }

    /// Reads up to a number or a name. A line may break wherever an operand is still to come.
    fn operand(&mut self) -> Result<Operand> {
        loop {
            let (start, mut negative) = (self.peek().1.start, false);
            while let Token::Newline | Token::Symbol('+' | '-') = self.peek().0 {
                negative ^= self.next().0 == Token::Symbol('-');
            }
            if negative {
                self.pending.push(Pending::Negation { start });
            }
            if self.depth >= MAX_NESTING {
                let message =
                    format!("the program is nested deeper than the limit of {MAX_NESTING}");
                return Err(Error::limit(message).at(&self.peek().1));
            }
            if !matches!(self.peek().0, Token::Number(_) | Token::Name(_) | Token::Symbol('(')) {
                return Err(self.unexpected("a number, a name or '('"));
            }
            match self.next() {
                (Token::Number(value), span) => {
                    return Ok(self.push(Expr::Number(value), span.start));
                }
                (Token::Name(name), span) => {
                    if let Some(series) = self.name(name, span)? {
                        return Ok(series);
                    }
                }
                (_, span) => self.open(Pending::Bracket { start: span.start }),
            }
        }
    }

    /// A name as an operand, or `None` if it opens a call.
    fn name(&mut self, name: &'a str, span: Span) -> Result<Option<Operand>> {
        let is_named = self.named.contains(name);
        let (function, arguments) = match Function::named(name).filter(|_| !is_named) {
            Some(function) if self.accept('(') => (function, Vec::new()),
            Some(_) => {
                return Err(Error::syntax(format!("{name} needs its argument in brackets"), &span));
            }
            None => {
                let series = self.push(Expr::Name(name), span.start);
                if !(is_named && self.accept('(')) {
                    return Ok(Some(series));
                }
                (Function::Compose, vec![series.expr])
            }
        };
        let implied = arguments.len();
        self.open(Pending::Call(Call { name, start: span.start, function, arguments, implied }));
        Ok(None)
    }

    /// Finishes the pending powers, signs and product. If a product without a `*` comes next, it
    /// also gives the divisor that this follows.
    fn finish_term(&mut self, mut value: Operand, is_implicit: bool) -> (Operand, Option<Span>) {
        loop {
            value = match self.pending.pop() {
                Some(Pending::Power { base }) => {
                    self.depth -= 1;
                    self.push(Expr::Pow(base.expr, value.expr), base.start)
                }
                Some(Pending::Negation { start }) => {
                    let minus_one = self.push(Expr::Number(Rational::NEG_ONE), start);
                    self.push(Expr::Binary(Binary::Mul, minus_one.expr, value.expr), start)
                }
                Some(Pending::Binary { op: op @ (Binary::Mul | Binary::Div), left, slash }) => {
                    if let Some(divisor) = slash.as_ref().filter(|_| !is_implicit) {
                        self.warn_of_product_after(divisor);
                    }
                    let divisor =
                        if op == Binary::Div { Some(value.start..self.last_end) } else { slash };
                    let term = self.push(Expr::Binary(op, left.expr, value.expr), left.start);
                    return (term, divisor.filter(|_| is_implicit));
                }
                looser => {
                    self.pending.extend(looser);
                    return (value, None);
                }
            };
        }
    }

    fn finish_sum(&mut self, term: Operand) -> Operand {
        match self.pending.pop_if(|pending| matches!(pending, Pending::Binary { .. })) {
            Some(Pending::Binary { op, left, .. }) => {
                self.push(Expr::Binary(op, left.expr, term.expr), left.start)
            }
            _ => term,
        }
    }

    /// Takes what follows a whole expression in brackets, and gives the next operand.
    fn leave(&mut self, enclosing: Pending<'a>, inner: Operand) -> Result<Operand> {
        self.depth -= 1;
        let mut call = match enclosing {
            Pending::Call(call) => call,
            Pending::Bracket { start } => return self.close().map(|()| Operand { start, ..inner }),
            _ => unreachable!("operators are finished before their bracket"),
        };
        call.arguments.push(inner.expr);
        if self.accept(',') {
            self.open(Pending::Call(call));
            return self.operand();
        }
        self.close()?;
        let Call { name, start, function, arguments, implied } = call;
        if arguments.len() != function.arity() {
            let count = ["one argument", "two arguments"][function.arity() - implied - 1];
            return Err(Error::syntax(format!("{name} takes {count}"), &(start..self.last_end)));
        }
        Ok(self.push(Expr::Call(function, arguments), start))
    }

    fn close(&mut self) -> Result<()> {
        if self.accept(')') { Ok(()) } else { Err(self.unexpected("')' to close a bracket")) }
    }

    /// `a/b c` is `(a/b)·c`, but in print it is usually `a/(b·c)`.
    fn warn_of_product_after(&mut self, divisor: &Span) {
        if self.syntax.warnings.len() == WARNINGS_MAX {
            return;
        }
        let span = divisor.start..self.last_end;
        let (whole, first, rest) = match &self.text[span.clone()] {
            whole if whole.len() <= QUOTED_MAX && !whole.contains('\n') => {
                (whole, &whole[..divisor.len()], whole[divisor.len()..].trim_start())
            }
            _ => ("a b", "a", "b"),
        };
        let message = format!(
            "/{whole} is read as /{first}*{rest}, which multiplies by {rest}; \
             to divide by the whole product, write /({whole})"
        );
        self.syntax.warnings.push(Warning::new(message, &span));
    }
}
