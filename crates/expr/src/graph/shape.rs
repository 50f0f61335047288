//! What the form of an expression says about its value, whatever the modulus.

use dashu_base::{Signed, UnsignedAbs};

use super::op::Op;
use crate::text::syntax::{Binary, Function};
use crate::{Error, ErrorKind, Result};

/// Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Constant,
    Polynomial,
    /// A quotient of polynomials.
    Fraction,
    Series,
    /// Part of a recursive definition, which depends on its unknowns.
    Recursive,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub kind: Kind,
    /// Bounds on the degrees of the numerator and denominator, up to a fraction. They saturate.
    pub degrees: [u64; 2],
    /// The degree that it would have if the truncated inputs were polynomials, if it were one then.
    pub degree_of_form: Option<u64>,
    /// Whether it may depend on the second variable.
    pub has_parameter: bool,
}

impl Shape {
    fn new(kind: Kind, numerator: u64, denominator: u64) -> Self {
        let degree_of_form = (kind <= Kind::Polynomial).then_some(numerator);
        Self { kind, degrees: [numerator, denominator], degree_of_form, has_parameter: false }
    }

    /// Whether it does not depend on `x`.
    pub(crate) fn is_scalar(self) -> bool {
        self.degrees == [0, 0]
    }

    pub(crate) fn is_polynomial(self) -> bool {
        self.kind <= Kind::Polynomial
    }

    /// The shape of an operation's result.
    pub(super) fn of(op: &Op, operands: &[Shape]) -> Result<Shape> {
        let form = |shape: &Shape| {
            Some(Shape::new(shape.kind.min(Kind::Polynomial), shape.degree_of_form?, 0))
        };
        let shape = Shape::by_rule(op, operands)?;
        let degree_of_form = match (op, operands.iter().map(form).collect::<Option<Vec<_>>>()) {
            (&Op::Input { len, .. }, _) => Some(len.saturating_sub(1) as u64),
            (_, Some(forms)) => Shape::by_rule(op, &forms)?.degree_of_form,
            (_, None) => None,
        };
        let has_parameter = match op {
            Op::Parameter | Op::OfRows(..) => true,
            Op::Loop(term, _) if term.has_parameter() => true,
            _ => operands.iter().any(|operand| operand.has_parameter),
        };
        Ok(Shape { degree_of_form, has_parameter, ..shape })
    }

    fn by_rule(op: &Op, operands: &[Shape]) -> Result<Shape> {
        let kind = operands.iter().map(|shape| shape.kind).max().unwrap_or(Kind::Constant);
        let degrees = |i: usize| operands.get(i).map_or([0, 0], |shape| shape.degrees);
        let ([a, b], [c, d], sum) = (degrees(0), degrees(1), u64::saturating_add);
        let series = Shape::new(kind.max(Kind::Series), u64::MAX, u64::MAX);
        Ok(match op {
            Op::Number(_) => Shape::new(Kind::Constant, 0, 0),
            Op::X => Shape::new(Kind::Polynomial, 1, 0),
            Op::Parameter => Shape::new(Kind::Polynomial, 0, 0),
            Op::Input { is_truncated: true, .. }
            | Op::Loop(..)
            | Op::Deflate(..)
            | Op::OfRows(..) => series,
            &Op::Input { len, .. } => Shape::new(Kind::Polynomial, len.saturating_sub(1) as u64, 0),
            Op::Unknown { .. } => Shape { kind: Kind::Recursive, ..series },
            Op::Solution { .. } => Shape::new(Kind::Series, u64::MAX, u64::MAX),
            Op::Binary(Binary::Add | Binary::Sub, ..) => {
                Shape::new(kind, sum(a, d).max(sum(c, b)), sum(b, d))
            }
            Op::Binary(Binary::Mul, ..) => Shape::new(kind, sum(a, c), sum(b, d)),
            Op::Binary(Binary::Div, ..) if operands[1].kind == Kind::Constant => operands[0],
            Op::Binary(Binary::Div, ..) => {
                Shape::new(kind.max(Kind::Fraction), sum(a, d), sum(b, c))
            }
            Op::Pow(..) if kind == Kind::Constant => operands[0],
            Op::Pow(_, exponent) if exponent.is_int() => {
                let k = u64::try_from(exponent.numerator().unsigned_abs()).unwrap_or(u64::MAX);
                let [a, b] = [a, b].map(|degree| degree.saturating_mul(k));
                if exponent.is_negative() {
                    Shape::new(kind.max(Kind::Fraction), b, a)
                } else {
                    Shape::new(kind, a, b)
                }
            }
            Op::Pow(..) => series,
            Op::PowMod(..) => Shape::new(Kind::Polynomial, c, 0),
            &Op::Call(function, _) => match function {
                _ if function.needs_polynomials() && kind > Kind::Polynomial => {
                    return Err(Error::new(
                        ErrorKind::Syntax,
                        format!("{} needs polynomials, not series", function.name()),
                    ));
                }
                Function::Shift if operands[1].kind > Kind::Constant => {
                    return Err(Error::new(ErrorKind::Syntax, "shift(f, c) needs a constant c"));
                }
                _ if function.is_pointwise() && kind == Kind::Constant => operands[0],
                Function::Compose if kind <= Kind::Polynomial => {
                    Shape::new(operands[0].kind.min(operands[1].kind), a.saturating_mul(c), 0)
                }
                Function::Diff if kind == Kind::Fraction => Shape::new(kind, sum(a, b), sum(b, b)),
                Function::Diff => Shape::new(kind, a, b),
                Function::Int if kind <= Kind::Polynomial => {
                    Shape::new(Kind::Polynomial, sum(a, 1), 0)
                }
                Function::Rem => Shape::new(kind, a.min(c.saturating_sub(1)), 0),
                Function::Gcd => Shape::new(kind, a.max(c), 0),
                _ if function.needs_polynomials() => Shape::new(kind, a, 0),
                _ => series,
            },
        })
    }
}
