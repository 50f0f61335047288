//! From tokens to expressions. Unfinished operations wait on an explicit stack, so no depth of
//! nesting can overflow the real one.

use super::builtin::{Arithmetic, Builtin};
use super::lexer::{Spanned, Token};
use super::names::Names;
use super::tree::{Binary, Binder, Expr, Syntax};
use crate::interface::span::Span;
use crate::limits::{MAX_LOOP_DEPTH, MAX_NESTING, too_deep};
use crate::{Error, Rational, Result};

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
    /// Where its name is.
    span: Span,
    callee: Callee<'a>,
    arguments: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Callee<'a> {
    Builtin(Builtin),
    /// The series itself is the first argument.
    Series(&'a str),
    /// The index is in scope once the limits have been read.
    Loop {
        binder: Binder<'a>,
        limits: usize,
    },
}

pub(crate) struct Parser<'a> {
    text: &'a str,
    /// The next one last. The end is never removed.
    tokens: Vec<Spanned<'a>>,
    pub names: Names<'a>,
    pending: Vec<Pending<'a>>,
    /// Those of the loops whose bodies are being read, the outermost first.
    indices: Vec<&'a str>,
    /// The brackets, calls and powers that are pending.
    depth: usize,
    pub last_end: usize,
    pub syntax: Syntax<'a>,
}

impl<'a> Parser<'a> {
    /// The tokens, whose places are in `text`, end in [`Token::End`].
    pub(crate) fn new(text: &'a str, mut tokens: Vec<Spanned<'a>>, names: Names<'a>) -> Self {
        tokens.reverse();
        let pending = Vec::new();
        let indices = Vec::new();
        let syntax = Syntax { text, ..Syntax::default() };
        Self { text, tokens, names, pending, indices, depth: 0, last_end: 0, syntax }
    }

    pub(crate) fn peek(&self) -> &Spanned<'a> {
        &self.tokens[self.tokens.len() - 1]
    }

    pub(crate) fn ahead(&self) -> impl Iterator<Item = &Token<'a>> {
        self.tokens.iter().rev().map(|(token, _)| token)
    }

    pub(crate) fn next(&mut self) -> Spanned<'a> {
        let end = self.tokens[0].clone();
        let token = if self.tokens.len() > 1 { self.tokens.pop().unwrap_or(end) } else { end };
        self.last_end = token.1.end;
        token
    }

    pub(crate) fn accept(&mut self, symbol: char) -> bool {
        self.peek().0 == Token::Symbol(symbol) && self.next().0 != Token::End
    }

    pub(crate) fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.peek().0 {
            Token::Number(_) => "a number".into(),

            Token::Newline => "the end of the line".into(),
            Token::End => "the end of the program".into(),
            _ if self.peek().1.is_empty() => "nothing".into(),
            _ => format!("'{}'", &self.text[self.peek().1.clone()]),
        };
        Error::syntax(format!("expected {expected}, found {found}"), &self.peek().1)
    }

    fn push(&mut self, expr: Expr<'a>, start: usize) -> Operand {
        self.syntax.exprs.push((expr, start..self.last_end.max(start)));
        Operand { expr: self.syntax.exprs.len() - 1, start }
    }

    /// Reads operands and operators in turn. An operator first finishes the pending operations
    /// that bind at least as tightly (Dijkstra's shunting yard).
    pub(crate) fn expression(&mut self) -> Result<usize> {
        let mut value = self.operand()?;
        loop {
            value = self.with_suffixes(value);
            if self.accept('^') {
                self.open(Pending::Power { base: value });
                value = self.operand()?;
                continue;
            }
            self.review_juncture(self.pending_base(), value.expr);
            let is_implicit = matches!(
                self.peek().0,
                Token::Name(_) | Token::Symbol('(') | Token::Builtin(_) | Token::Loop(_)
            );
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

    /// The base of the power whose exponent is being read, with any sign.
    fn pending_base(&self) -> Option<usize> {
        match self.pending[..] {
            [.., Pending::Power { base }]
            | [.., Pending::Power { base }, Pending::Negation { .. }] => Some(base.expr),
            _ => None,
        }
    }

    pub(super) fn is_index(&self, name: &str) -> bool {
        self.indices.contains(&name)
    }

    /// Applies the factorial signs and primes that follow an operand.
    fn with_suffixes(&mut self, mut value: Operand) -> Operand {
        loop {
            let builtin = if self.accept('\'') {
                Builtin::DIFF
            } else if !self.accept('!') {
                return value;
            } else if self.accept('!') {
                if self.peek().0 == Token::Symbol('!') {
                    let message = "n!!! is read as (n!!)!, and not as a triple factorial";
                    self.warn(message, &(value.start..self.peek().1.end));
                }
                Builtin::Arithmetic(Arithmetic::DoubleFactorial)
            } else {
                Builtin::Arithmetic(Arithmetic::Factorial)
            };
            value = self.push(Expr::Call(builtin, vec![value.expr]), value.start);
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
                return Err(too_deep().at(&self.peek().1));
            }
            let (token, span) = self.peek().clone();
            let leaf = match token {
                Token::Number(value) => Some(Expr::Number(value)),
                Token::Infinity => Some(Expr::Infinity),
                Token::Symbol('…') => Some(Expr::Dots),
                Token::Name(_) | Token::Symbol('(') | Token::Builtin(_) | Token::Loop(_) => None,
                _ => return Err(self.unexpected("a number, a name or '('")),
            };
            match (self.next().0, leaf) {
                (_, Some(leaf)) => return Ok(self.push(leaf, span.start)),
                (Token::Name(name), _) => {
                    if let Some(series) = self.name(name, span)? {
                        return Ok(series);
                    }
                }
                (Token::Builtin(builtin), _) => self.open_call(Callee::Builtin(builtin), span)?,
                (Token::Loop(binder), _) => {
                    let limits = if binder.is_over_divisors { 1 } else { 2 };
                    self.open_call(Callee::Loop { binder, limits }, span)?;
                }
                _ => self.open(Pending::Bracket { start: span.start }),
            }
        }
    }

    fn open_call(&mut self, callee: Callee<'a>, span: Span) -> Result<()> {
        if !self.accept('(') {
            return Err(Error::syntax(
                format!("{} needs its argument in brackets", &self.text[span.clone()]),
                &span,
            ));
        }
        self.open(Pending::Call(Call { span, callee, arguments: Vec::new() }));
        Ok(())
    }

    /// A name as an operand, or `None` if it opens a call.
    fn name(&mut self, name: &'a str, span: Span) -> Result<Option<Operand>> {
        if let Some(level) = self.indices.iter().rposition(|&index| index == name) {
            return Ok(Some(self.push(Expr::Index { name, level }, span.start)));
        }
        if let Some(builtin) = Builtin::named(name).filter(|_| !self.names.is_bound(name)) {
            return self.open_call(Callee::Builtin(builtin), span).map(|()| None);
        }
        let mut series = self.push(Expr::Name(name), span.start);
        while self.accept('\'') {
            series = self.push(Expr::Call(Builtin::DIFF, vec![series.expr]), span.start);
        }
        if !(self.names.takes_arguments(name) && self.accept('(')) {
            return Ok(Some(series));
        }
        self.open(Pending::Call(Call {
            span,
            callee: Callee::Series(name),
            arguments: vec![series.expr],
        }));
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
        let has_body =
            matches!(call.callee, Callee::Loop { limits, .. } if call.arguments.len() > limits);
        if !has_body && self.accept(',') {
            if let Callee::Loop { binder, limits } = call.callee
                && call.arguments.len() == limits
            {
                if self.indices.len() == MAX_LOOP_DEPTH {
                    let message = format!(
                        "sums and products are nested deeper than the limit of {MAX_LOOP_DEPTH}"
                    );
                    return Err(Error::limit(message).at(&call.span));
                }
                self.indices.push(binder.index);
            }
            self.open(Pending::Call(call));
            return self.operand();
        }
        self.close()?;
        let Call { span, callee, arguments } = call;
        let expr = match callee {
            Callee::Series(name) => Expr::Apply(name, arguments),
            Callee::Builtin(builtin) if builtin.arity().contains(&arguments.len()) => {
                Expr::Call(builtin, arguments)
            }
            Callee::Builtin(builtin) => {
                let count = match builtin.arity().into_inner() {
                    (1, 1) => "one argument",
                    (1, 2) => "one or two arguments",
                    (1, _) => "from one to three arguments",
                    _ => "two arguments",
                };
                return Err(Error::syntax(
                    format!("{} takes {count}", &self.text[span.clone()]),
                    &(span.start..self.last_end),
                ));
            }
            Callee::Loop { binder, .. } if has_body => {
                self.indices.pop();
                Expr::Loop { binder, level: self.indices.len(), operands: arguments }
            }
            Callee::Loop { .. } => {
                return Err(Error::syntax("this lacks a limit or a body", &span));
            }
        };
        Ok(self.push(expr, span.start))
    }

    fn close(&mut self) -> Result<()> {
        if self.accept(')') { Ok(()) } else { Err(self.unexpected("')' to close a bracket")) }
    }
}
