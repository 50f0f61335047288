//! The statements of a program that states a recurrence.

use std::collections::BTreeMap;
use std::ops::Range;

use super::linear::{Atom, Linear};
use crate::graph::indexed::{Tables, power};
use crate::interface::span::Span;
use crate::limits::MAX_RECURRENCE_ORDER;
use crate::text::syntax::{
    Arithmetic, Binary, Builtin, Expr, Function, Names, Parser, Printer, Spanned, Token,
    is_variable,
};
use crate::{Error, ErrorKind, Rational, Result};

const INDEX: &str = "n";
const JOINING_WORDS: [&str; 3] = ["with", "and", "where"];
const RANGE_WORDS: [&str; 3] = ["for", "if", "when"];

pub(super) struct Recurrence {
    /// That between its sides.
    pub difference: Linear,
    /// The polynomials in `n` that they divide by.
    pub divisors: Vec<Vec<Rational>>,
    /// In the plain grammar.
    pub text: String,
    pub span: Span,
}

/// What the statements say.
#[derive(Default)]
pub(super) struct Statements {
    pub recurrence: Option<Recurrence>,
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
        Token::Name(INDEX)
            if tokens.get(at + 1).is_some_and(|next| next.0 == Token::Symbol('|')) =>
        {
            true
        }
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
    parser: Parser<'a>,
    name: &'a str,
    /// Those of the statement in hand.
    divisors: Vec<Vec<Rational>>,
}

impl<'a> Reader<'a> {
    /// The last token is [`Token::End`].
    pub(super) fn read(
        text: &'a str,
        mut tokens: Vec<Spanned<'a>>,
        name: &'a str,
    ) -> Result<Statements> {
        for (token, _) in &mut tokens {
            match *token {
                Token::Name(word) if JOINING_WORDS.contains(&word) => *token = Token::Symbol(';'),
                Token::Name(word) if RANGE_WORDS.contains(&word) => *token = Token::Aside,
                _ => {}
            }
        }
        let names = Names { series: [name].into(), numbers: [INDEX].into() };
        let mut reader =
            Self { parser: Parser::new(text, tokens, names), name, divisors: Vec::new() };
        let (mut statements, mut is_separated) = (Statements::default(), true);
        loop {
            match reader.parser.peek().0 {
                Token::End => return Ok(statements),
                Token::Newline | Token::Symbol(';' | ',') => {
                    reader.parser.next();
                    is_separated = true;
                }
                Token::Aside => {
                    reader.parser.next();
                    statements.least = statements.least.max(Some(reader.range()?));
                }
                _ if !std::mem::take(&mut is_separated) => {
                    return Err(reader.parser.unexpected("an operator"));
                }
                _ if reader.is_at_range() => {
                    statements.least = statements.least.max(Some(reader.range()?))
                }
                _ => reader.statement(&mut statements)?,
            }
        }
    }

    fn is_at_range(&self) -> bool {
        let next: Vec<_> = self.parser.ahead().take(2).collect();
        matches!(next[..], [Token::Name(INDEX), Token::Symbol('>' | '≥')])
    }

    /// The least `n` of `n > 1` or `n >= 2`.
    fn range(&mut self) -> Result<i64> {
        if !self.is_at_range() {
            return Err(self.parser.unexpected("a range such as n >= 2"));
        }
        self.parser.next();
        let is_strict = self.parser.next().0 == Token::Symbol('>');
        let (bound, exprs) = self.side()?;
        match bound.as_progression() {
            Some([bound, 0]) if bound.unsigned_abs() <= MAX_RECURRENCE_ORDER as u64 => {
                Ok(bound + i64::from(is_strict))
            }
            _ => {
                let message = format!("expected a whole number up to {MAX_RECURRENCE_ORDER}");
                Err(Error::syntax(message, &self.parser.syntax.exprs[exprs.end - 1].1))
            }
        }
    }

    /// The recurrence, or a chain such as `a(0) = a(1) = 1`.
    fn statement(&mut self, statements: &mut Statements) -> Result<()> {
        self.divisors.clear();
        let (start, mut sides) = (self.parser.peek().1.start, vec![self.side()?]);
        while self.parser.accept('=') {
            sides.push(self.side()?);
        }
        let (span, name) = (start..self.parser.last_end, self.name);
        let has_fixed = sides
            .iter()
            .flat_map(|(side, _)| side.above.keys())
            .any(|atom| matches!(atom, Atom::Fixed(_)));
        let (last, last_exprs) = sides.remove(sides.len() - 1);
        match &sides[..] {
            [] => return Err(self.parser.unexpected("'=' in this recurrence")),
            [(first, exprs)] if !has_fixed && statements.recurrence.is_none() => {
                let printer = Printer::new(&self.parser.syntax);
                statements.recurrence = Some(Recurrence {
                    difference: first
                        .clone()
                        .plus(last.negated())
                        .map_err(|error| error.at(&span))?,
                    divisors: std::mem::take(&mut self.divisors),
                    text: format!(
                        "{} = {}",
                        printer.expression(exprs),
                        printer.expression(&last_exprs)
                    ),
                    span,
                });
                return Ok(());
            }
            _ => {}
        }
        let wrong = || {
            Error::syntax(
                format!("expected one recurrence, and values such as {name}(0) = 1"),
                &span,
            )
        };
        for (side, _) in sides {
            let (index, value) = side.as_fixed().zip(last.as_number()).ok_or_else(wrong)?;
            if statements.given.insert(index, value).is_some() {
                return Err(Error::syntax(format!("{name}({index}) is already given"), &span));
            }
        }
        Ok(())
    }

    /// The value of the next expression, and its parts.
    fn side(&mut self) -> Result<(Linear, Range<usize>)> {
        let exprs = self.parser.syntax.exprs.len()..self.parser.expression()? + 1;
        if let Some(warning) = self.parser.syntax.warnings.first() {
            let message = "expected '*', or brackets around the whole divisor, in this recurrence";
            return Err(Error::syntax(message, &warning.span()));
        }
        // The name of the sequence has no value by itself.
        let mut values = Vec::<Option<Linear>>::new();
        for at in exprs.clone() {
            let (expr, span) = &self.parser.syntax.exprs[at];
            let operands =
                expr.operands().into_iter().map(|expr| values[expr - exprs.start].take());
            let value = match (expr, operands.collect::<Vec<_>>()) {
                (&Expr::Name(name), _) if name == self.name => None,
                (Expr::Apply(..), operands) if matches!(operands[..], [None, Some(_)]) => {
                    operands[1].as_ref().map(term)
                }
                (_, operands) => Some(match operands.into_iter().collect() {
                    Some(operands) => value(expr, operands, &mut self.divisors),
                    None => Err(needs_index(self.name)),
                }),
            };
            values.push(value.transpose().map_err(|error| error.at(span))?);
        }
        let span = &self.parser.syntax.exprs[exprs.end - 1].1;
        Ok((values.pop().flatten().ok_or_else(|| needs_index(self.name).at(span))?, exprs))
    }
}

fn needs_index(name: &str) -> Error {
    Error::new(
        ErrorKind::Syntax,
        format!("{name} needs one index in brackets, as in {name}(n - 1)"),
    )
}

/// The term of the sequence at this index.
fn term(index: &Linear) -> Result<Linear> {
    let limit = MAX_RECURRENCE_ORDER as i64;
    match index.as_progression() {
        Some([index, 0]) if (0..=limit).contains(&index) => {
            Ok(Linear::atom(Atom::Fixed(index as usize)))
        }
        Some([shift, 1]) if shift.abs() <= limit => Ok(Linear::atom(Atom::Term(shift))),
        _ => {
            let message = format!(
                "an index must be n, n + i, n - i or i, for a whole number i up to the limit of {limit}"
            );
            Err(Error::new(ErrorKind::Syntax, message))
        }
    }
}

/// Any other expression, given the values of its operands.
fn value(
    expr: &Expr,
    mut operands: Vec<Linear>,
    divisors: &mut Vec<Vec<Rational>>,
) -> Result<Linear> {
    let numbers: Option<Vec<_>> = operands.iter().map(Linear::as_number).collect();
    let number = |value: Result<Rational>| Ok(Linear::polynomial(&[value?]));
    match (expr, numbers.as_deref()) {
        (Expr::Number(value), _) => number(Ok(value.clone())),
        (Expr::Name(INDEX), _) => Ok(Linear::polynomial(&[Rational::ZERO, Rational::ONE])),
        (Expr::Pow(..), Some([base, exponent])) => number(power(base, exponent)),
        (&Expr::Call(Builtin::SQRT, _), Some([base])) => {
            number(power(base, &(Rational::ONE / Rational::from(2))))
        }
        (&Expr::Call(Builtin::Arithmetic(function), _), Some(numbers)) => {
            number(Tables::default().apply(function, numbers))
        }
        (Expr::Call(Builtin::Function(Function::Gcd), _), Some(numbers)) => {
            number(Tables::default().apply(Arithmetic::Gcd, numbers))
        }
        (Expr::Pow(..), _) => {
            if operands[1].as_number().is_some_and(|exponent| exponent < Rational::ZERO) {
                divisors.extend(operands[0].above.values().cloned());
            }
            operands.remove(0).power(&operands[0])
        }
        (Expr::Binary(op, ..), _) => {
            let (a, b) = (operands.remove(0), operands.remove(0));
            match op {
                Binary::Add => a.plus(b),
                Binary::Sub => a.plus(b.negated()),
                Binary::Mul => a.times(&b),
                Binary::Div => {
                    divisors.extend(b.above.values().cloned());
                    a.times(&b.inverse()?)
                }
            }
        }
        (Expr::Name(name), _) => {
            let message =
                format!("unknown name {name}: a recurrence has one sequence, and the index n");
            Err(Error::new(ErrorKind::Syntax, message))
        }
        _ => {
            let message = "a recurrence may hold quotients of polynomials in n and powers such as 2^n, but no factorial or \
                function of n; for a closed form, write a sum such as Sum_{n>=0} n!*x^n";
            Err(Error::new(ErrorKind::Syntax, message))
        }
    }
}
