//! A parsed program. Expressions lie in one list, each after its operands, so that nothing has to
//! recurse on them.

use std::ops::Range;

use super::builtin::Builtin;
use crate::interface::span::Span;
use crate::{Rational, Warning};

/// A message quotes at most this many bytes of a program.
pub(super) const QUOTED_MAX: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Sub,
    Mul,
    Div,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fold {
    Sum,
    Product,
}

/// How the system whose spelling a loop has would read its limits, where that is not our way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Convention {
    /// A range that falls is the inverse of the one between its limits, as for Maple's `sum`.
    pub inverts_falling: bool,
    /// The index goes up in ones from a fractional start, as in Mathematica.
    pub keeps_fraction: bool,
}

/// The start of a sum or a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Binder<'a> {
    pub fold: Fold,
    pub index: &'a str,
    pub is_over_divisors: bool,
    pub convention: Convention,
}

#[derive(Debug)]
pub(crate) enum Expr<'a> {
    Number(Rational),
    Name(&'a str),
    /// The index of a loop, whose level is the number of loops around that.
    Index {
        name: &'a str,
        level: usize,
    },
    Infinity,
    /// `...`
    Dots,
    Binary(Binary, usize, usize),
    Pow(usize, usize),
    Call(Builtin, Vec<usize>),
    /// A series with this name, or a derivative of it, and then its arguments.
    Apply(&'a str, Vec<usize>),
    /// Its operands are two limits, or the number whose divisors the index takes, and then the body.
    Loop {
        binder: Binder<'a>,
        level: usize,
        operands: Vec<usize>,
    },
}

impl Expr<'_> {
    pub(crate) fn operands(&self) -> Vec<usize> {
        match self {
            &Self::Binary(_, a, b) | &Self::Pow(a, b) => vec![a, b],
            Self::Call(_, operands) | Self::Apply(_, operands) | Self::Loop { operands, .. } => {
                operands.clone()
            }
            _ => Vec::new(),
        }
    }
}

/// `A` or `A(x, y)`, before an `=`.
#[derive(Debug)]
pub(crate) struct Head<'a> {
    pub name: &'a str,
    pub span: Span,
    pub parameters: Vec<&'a str>,
}

/// One of the expressions that a statement joins by `=`.
#[derive(Debug)]
pub(crate) struct Side {
    /// The last one is its value.
    pub exprs: Range<usize>,
    /// If it ends in `+ ...` or `+ O(x^n)`, which `exprs` leaves out: the expressions of `x^n`, if any.
    pub ending: Option<Range<usize>>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Statement<'a> {
    /// What it defines. That is also its first side.
    pub head: Option<Head<'a>>,
    /// There is at least one. Those with an ending come last.
    pub sides: Vec<Side>,
    /// Whether it is a clause of another, and so is not the one printed.
    pub is_aside: bool,
}

/// `name(0) = value`, or the same for a derivative, which chooses among the solutions.
#[derive(Debug)]
pub(crate) struct Condition<'a> {
    pub name: &'a str,
    /// The number of primes.
    pub order: usize,
    pub span: Span,
    /// The expressions of the value.
    pub exprs: Range<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Syntax<'a> {
    pub text: &'a str,
    pub exprs: Vec<(Expr<'a>, Span)>,
    /// There is at least one.
    pub statements: Vec<Statement<'a>>,
    pub conditions: Vec<Condition<'a>>,
    pub warnings: Vec<Warning>,
    /// The names that the text shows to be series.
    pub series: std::collections::HashSet<&'a str>,
}

impl<'a> Syntax<'a> {
    /// The text of an expression, if that is short enough for a message.
    pub(crate) fn quoted(&self, expr: usize) -> Option<&'a str> {
        let text = self.text.get(self.exprs[expr].1.clone())?;
        (text.len() <= QUOTED_MAX && !text.contains('\n')).then_some(text)
    }

    /// The names in a range of the expressions.
    pub(crate) fn names(
        &self,
        exprs: &Range<usize>,
    ) -> impl Iterator<Item = (&'a str, &Span)> + use<'a, '_> {
        self.exprs[exprs.clone()].iter().filter_map(|(expr, span)| {
            if let Expr::Name(name) = expr { Some((*name, span)) } else { None }
        })
    }
}
