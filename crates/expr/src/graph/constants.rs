//! Exact arithmetic on the numbers in a program.

use std::collections::HashMap;

use dashu_base::{BitTest, Signed, UnsignedAbs};
use fpseries::Exponent;

use super::indexed::power;
use super::nodes::{Graph, Node};
use super::op::{Id, Op};
use super::shape::Kind;
use crate::limits::MAX_EXPONENT_BITS;
use crate::text::syntax::{Binary, Function};
use crate::{Error, ErrorKind, Rational, Result};

/// Larger constants are left as operations, which is cheaper modulo `m`.
const FOLDED_BITS: usize = 1 << 12;

fn bits(value: &Rational) -> usize {
    value.numerator().bit_len().max(value.denominator().bit_len())
}

/// The result of plain arithmetic on operands that have values, unless it may pass `max_bits`.
fn arithmetic<'a>(
    op: &Op,
    value: impl Fn(Id) -> Option<&'a Rational>,
    max_bits: usize,
) -> Option<Result<Rational>> {
    let by_zero = || Some(Err(fpseries::Error::DivisionByZero.into()));
    let result = match op {
        &Op::Binary(op, a, b) => match (op, value(a)?, value(b)?) {
            (_, a, b) if bits(a).max(bits(b)) > max_bits => return None,
            (Binary::Add, a, b) => a + b,
            (Binary::Sub, a, b) => a - b,
            (Binary::Mul, a, b) => a * b,
            (Binary::Div, _, b) if b.is_zero() => return by_zero(),
            (Binary::Div, a, b) => a / b,
        },
        Op::Pow(base, exponent) if exponent.is_int() => {
            let (base, k) = (value(*base)?, exponent.numerator());
            if base.is_zero() && k.is_negative() {
                return by_zero();
            }
            // Only the parity of the exponent matters to 0, 1 and −1.
            let k = if bits(base) <= 1 && !k.is_zero() {
                2 - isize::from(k.bit(0))
            } else {
                isize::try_from(k).ok()?
            };
            (k.unsigned_abs().saturating_mul(bits(base) - 1) <= max_bits).then(|| base.pow(k))?
        }
        _ => return None,
    };
    (bits(&result) <= max_bits).then_some(Ok(result))
}

impl Graph {
    fn as_number(&self, id: Id) -> Option<&Rational> {
        match &self.nodes[id].op {
            Op::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn folded(&self, op: Op) -> Result<Op> {
        arithmetic(&op, |id| self.as_number(id), FOLDED_BITS)
            .map_or(Ok(op), |value| value.map(Op::Number))
    }

    /// The exact value of a constant. A root is the positive one.
    pub(crate) fn constant(&self, root: Id) -> Result<Rational> {
        let mut values: HashMap<Id, Rational> = HashMap::new();
        let too_large = || {
            Error::limit(format!(
                "this number is too large: the limit here is {MAX_EXPONENT_BITS} bits"
            ))
        };
        // A constant may be composed with anything, which then does not matter.
        let is_constant = |node: &Node| node.shape.kind == Kind::Constant;
        let mut steps = self.below(&[root], is_constant);
        steps.retain(|&id| id == root || is_constant(&self.nodes[id]));
        for id in steps {
            let node = &self.nodes[id];
            let value = match &node.op {
                _ if !is_constant(node) => Err(not_plain()),
                Op::Number(value) if bits(value) > MAX_EXPONENT_BITS => Err(too_large()),
                Op::Number(value) => Ok(value.clone()),
                Op::Pow(base, exponent) if !exponent.is_int() => power(&values[base], exponent),
                Op::Call(function, arguments) => match values.get(&arguments[0]) {
                    Some(a) => of_numbers(
                        *function,
                        a,
                        values.get(&arguments[arguments.len() - 1]).unwrap_or(a),
                    ),
                    None => Err(not_plain()),
                },
                Op::Binary(..) | Op::Pow(..) => {
                    arithmetic(&node.op, |id| values.get(&id), MAX_EXPONENT_BITS)
                        .unwrap_or_else(|| Err(too_large()))
                }
                _ => Err(not_plain()),
            };
            values.insert(id, value.map_err(|error| error.at(&node.span))?);
        }
        Ok(values.remove(&root).unwrap_or_default())
    }
}

/// A function of its first and its last argument, which are constant polynomials.
fn of_numbers(function: Function, a: &Rational, b: &Rational) -> Result<Rational> {
    use Function::*;
    match function {
        Quo | Rem if b.is_zero() => Err(fpseries::Error::DivisionByZero.into()),
        Quo => Ok(a / b),
        Diff | Rem => Ok(Rational::ZERO),
        Compose | Shift | Falling | Monomial => Ok(a.clone()),
        _ if !function.is_pointwise() => Err(not_plain()),
        // Each of the others has a rational value at just one rational number.
        _ if *a == u8::from(function == Log).into() => {
            Ok(u8::from(!function.starts_at_zero()).into())
        }
        _ => Err(Error::no_answer(format!(
            "this value of {} is not a rational number",
            function.name()
        ))),
    }
}

fn not_plain() -> Error {
    Error::new(ErrorKind::Syntax, "expected a number")
}

pub(crate) fn to_exponent(value: &Rational) -> Result<Exponent> {
    let denominator = u64::try_from(value.denominator())
        .map_err(|_| Error::limit("an exponent's denominator is past the limit of 64 bits"))?;
    Ok(Exponent::from_le_bytes(
        value.is_negative(),
        &value.numerator().unsigned_abs().to_le_bytes(),
    )
    .over(denominator)?)
}
