//! A parsed program. Expressions lie in one list, each after its operands, so that nothing has to
//! recurse on them.

use std::ops::Range;

use super::function::Function;
use crate::span::Span;
use crate::{Rational, Warning};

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

/// `name(0) = value`, which chooses among the solutions of a definition.
#[derive(Debug)]
pub(crate) struct Condition<'a> {
    pub name: &'a str,
    pub span: Span,
    /// The expressions of the value.
    pub exprs: Range<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Syntax<'a> {
    pub exprs: Vec<(Expr<'a>, Span)>,
    /// There is at least one.
    pub statements: Vec<Statement<'a>>,
    pub conditions: Vec<Condition<'a>>,
    pub warnings: Vec<Warning>,
}
