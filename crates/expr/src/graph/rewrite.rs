//! Rewriting a call into a form that is cheaper, or possible at all, to evaluate.

use std::collections::HashMap;

use dashu_base::{Abs, Signed};

use super::nodes::{Graph, Node};
use super::op::{Id, Op};
use super::shape::Kind;
use crate::Result;
use crate::interface::span::Span;
use crate::text::syntax::{Binary, Function};

/// A dividend whose degree may pass this is reduced as it is built.
const EXPANDED_DEGREE_MAX: u64 = 1 << 16;

/// The most operations that are copied to substitute into a formula.
const SUBSTITUTED_MAX: usize = 256;

impl Graph {
    pub(super) fn call(
        &mut self,
        function: Function,
        mut arguments: Vec<Id>,
        span: &Span,
    ) -> Result<Id> {
        let are_polynomials = arguments.iter().all(|&id| self.shape(id).is_polynomial());
        let degree = |id| self.shape(id).degrees[0];
        match (function, &mut arguments[..]) {
            (Function::Compose, &mut [f, g]) => {
                // A formula in x is cheaper to repeat in g than to compose with it. That also keeps
                // fractions as fractions, and lets the inner series be recursive.
                let (outer, inner) = (self.shape(f).kind, self.shape(g).kind);
                if (inner == Kind::Recursive
                    || outer == Kind::Fraction
                    || outer.max(inner) == Kind::Fraction)
                    && let Some(substituted) = self.substituted(f, g, span)?
                {
                    return Ok(substituted);
                }
            }
            (Function::Rem, [a, b]) if are_polynomials => *a = self.reduced(*a, *b, span)?,
            (Function::Gcd, [a, b])
                if are_polynomials
                    && degree(*a).max(degree(*b)) > crate::limits::MAX_TERMS as u64 =>
            {
                let (long, short) = if degree(*a) > degree(*b) { (a, *b) } else { (b, *a) };
                *long = self.reduced(*long, short, span)?;
            }
            _ => {}
        }
        self.push(Op::Call(function, arguments), span)
    }

    /// The formula `f` with `g` in place of `x`, if it is short and has only pointwise operations.
    fn substituted(&mut self, f: Id, g: Id, span: &Span) -> Result<Option<Id>> {
        let formula = self.below(&[f], |node| node.shape.kind != Kind::Constant);
        let is_pointwise = |&id: &Id| match self.nodes[id].op {
            _ if self.shape(id).kind == Kind::Constant => true,
            Op::X | Op::Parameter | Op::Binary(..) | Op::Pow(..) => true,
            Op::Call(function, _) => function.is_pointwise(),
            _ => false,
        };
        if formula.len() > SUBSTITUTED_MAX
            || self.nodes.len() > crate::limits::MAX_PROGRAM_BYTES
            || !formula.iter().all(is_pointwise)
        {
            return Ok(None);
        }
        let mut copies = HashMap::new();
        for id in formula {
            let copy = match &self.nodes[id].op {
                Op::X => g,
                _ if self.shape(id).kind == Kind::Constant => id,
                op => self.push(op.with_operands(|id| copies[&id]), span)?,
            };
            copies.insert(id, copy);
        }
        Ok(Some(copies[&f]))
    }

    /// A polynomial congruent to `a` modulo `b`, in which no power is expanded in full.
    fn reduced(&mut self, a: Id, b: Id, span: &Span) -> Result<Id> {
        let bound = EXPANDED_DEGREE_MAX.max(self.shape(b).degrees[0].saturating_mul(4));
        let is_open = |node: &Node| {
            node.shape.degrees[0] > bound && matches!(node.op, Op::Binary(..) | Op::Pow(..))
        };
        let mut copies = HashMap::new();
        for id in self.below(&[a], is_open) {
            let copy = match self.nodes[id].op.clone() {
                _ if !is_open(&self.nodes[id]) => id,
                Op::Pow(base, exponent) => {
                    self.push(Op::PowMod(copies[&base], exponent, b), span)?
                }
                op => {
                    let whole = self.push(op.with_operands(|id| copies[&id]), span)?;
                    self.push(Op::Call(Function::Rem, vec![whole, b]), span)?
                }
            };
            copies.insert(id, copy);
        }
        Ok(copies[&a])
    }

    /// The numerator and denominator of a fraction, as polynomials.
    pub(crate) fn as_fraction(&mut self, root: Id) -> Result<[Id; 2]> {
        let span = self.nodes[root].span.clone();
        let (one, mut parts) = (self.number(1, &span)?, HashMap::<Id, [Id; 2]>::new());
        for id in self.below(&[root], |node| node.shape.kind == Kind::Fraction) {
            let Node { op, span, shape } = self.nodes[id].clone();
            let mut times = |a, b| self.push(Op::Binary(Binary::Mul, a, b), &span);
            let fraction = match op {
                _ if shape.is_polynomial() => [id, one],
                Op::Binary(op, left, right) => match (op, parts[&left], parts[&right]) {
                    (Binary::Mul, [a, b], [c, d]) | (Binary::Div, [a, b], [d, c]) => {
                        [times(a, c)?, times(b, d)?]
                    }
                    (_, [a, b], [c, d]) => {
                        let (left, right, denominator) = (times(a, d)?, times(c, b)?, times(b, d)?);
                        [self.push(Op::Binary(op, left, right), &span)?, denominator]
                    }
                },
                Op::Pow(base, exponent) => {
                    let [a, b] = parts[&base];
                    let (a, b) = if exponent.is_negative() { (b, a) } else { (a, b) };
                    [
                        self.push(Op::Pow(a, exponent.clone().abs()), &span)?,
                        self.push(Op::Pow(b, exponent.abs()), &span)?,
                    ]
                }
                // Only the derivative of a fraction is left.
                op => {
                    let [a, b] = parts[&self.operands(&op)[0]];
                    let mut slope_times = |f, g| {
                        let slope = self.push(Op::Call(Function::Diff, vec![f]), &span)?;
                        self.push(Op::Binary(Binary::Mul, slope, g), &span)
                    };
                    let numerator = Op::Binary(Binary::Sub, slope_times(a, b)?, slope_times(b, a)?);
                    [self.push(numerator, &span)?, self.push(Op::Binary(Binary::Mul, b, b), &span)?]
                }
            };
            parts.insert(id, fraction);
        }
        Ok(parts[&root])
    }
}
