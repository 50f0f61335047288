//! The trigonometric and hyperbolic functions and their inverses.
//!
//! None needs a square root of −1, so they work for every modulus.

use super::blocks::is_short;
use super::exp_log::{check_constant, divide_by_index, exp};
use super::quotient::{divide, inverse};
use super::revert::revert;
pub(crate) use super::rotation::Kind;
use super::rotation::{cos_and_sin, short_tan};
use super::sqrt::sqrt;
use super::taylor;
use crate::Result;
use crate::domain::{Algebra, Element, Linear};
use crate::product::middle_into;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::terms::{resized, trimmed};
use crate::support::tuned;
use crate::support::tuning::SHORT_TAN_MAX;

#[derive(Clone, Copy)]
pub(crate) enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Atan,
}

impl Function {
    pub(crate) fn name(self, kind: Kind) -> &'static str {
        [["sin", "cos", "tan", "asin", "atan"], ["sinh", "cosh", "tanh", "asinh", "atanh"]]
            [kind as usize][self as usize]
    }
}

use Function::{Asin, Atan, Cos, Sin, Tan};
use Kind::{Circular, Hyperbolic};

/// The function of `f`, to as many terms as `f` has.
#[inline(never)]
pub(super) fn apply<T: Element>(
    ring: T::Ring,
    function: Function,
    kind: Kind,
    f: &[T],
) -> Result<Vec<T>> {
    let len = f.len();
    check_constant(function.name(kind), f, len, 0)?;
    if len <= 2 {
        // The cosine is 1 to the first order, and the others are x.
        return Ok(if let Cos = function { resized(&[T::ONE], len) } else { f.to_vec() });
    }
    if ring.has_factor_below(len) {
        return taylor::apply(ring, f, len, |len| expand(ring, function, kind, len));
    }
    let mut store = Local::new();
    match (function, kind) {
        (Atan, _) => integrate(ring, f, one_plus_square(ring, f, kind == Circular, &mut store)?),
        (Asin, _) => integrate(
            ring,
            f,
            &sqrt(ring, one_plus_square(ring, f, kind == Hyperbolic, &mut store)?, len)?,
        ),
        (Tan, _)
            if tuned::short_operands()
                && (len <= SHORT_TAN_MAX.get()
                    || (T::IS_WORD && !ring.is_small() && is_short(ring, len))) =>
        {
            short_tan(ring, kind, f)
        }
        (Tan, Hyperbolic) => scaled_tanh(ring, f, T::ONE, T::ONE),
        (Tan, Circular)
            if T::IS_WORD && ring.twos() >= 2 && ring.is_prime() && !is_short(ring, 2 * len) =>
        {
            let i = ring.root(&ring.minus_one(), 2)?;
            scaled_tanh(ring, f, i.clone(), ring.neg(&i))
        }
        (Sin | Cos | Tan, _) => {
            let (mut result, other) = (zeros(len), store.zeros(len));
            let both = if let Cos = function {
                [&mut result[..], &mut *other]
            } else {
                [&mut *other, &mut result]
            };
            cos_and_sin(ring, kind, f, both)?;
            if let Tan = function {
                divide(ring, &mut result, other)?;
            }
            Ok(result)
        }
    }
}

/// `tanh(c·f)/c = (1 − 2/(exp(2c·f) + 1))/c`, given `1/c`. For `c² = −1` that is `tan f`.
fn scaled_tanh<T: Element>(ring: T::Ring, f: &[T], c: T, c_inverse: T) -> Result<Vec<T>> {
    let mut denominator = exp(ring, &ring.scaled(f, &ring.add(&c, &c)), f.len())?;
    denominator[0] = ring.integer(2);
    let mut tanh = inverse(ring, &denominator, f.len())?;
    ring.scale(&mut tanh, &ring.neg(&ring.add(&c_inverse, &c_inverse)));
    tanh[0] = T::ZERO;
    Ok(tanh)
}

/// `1 + f²` or `1 − f²`, for `f` with no constant term and at least two others.
fn one_plus_square<'a, T: Element>(
    ring: T::Ring,
    f: &[T],
    plus: bool,
    store: &'a mut Local<T>,
) -> Result<&'a [T]> {
    let (terms, over_x) = (store.zeros(f.len()), trimmed(&f[1..]));
    middle_into(ring, over_x, over_x, 0, &mut terms[2..])?;
    if !plus {
        ring.negate(terms);
    }
    terms[0] = T::ONE;
    Ok(terms)
}

/// `∫ f′ / denominator`.
fn integrate<T: Element>(ring: T::Ring, f: &[T], denominator: &[T]) -> Result<Vec<T>> {
    let mut terms = f.to_vec();
    ring.mul_by_index(&mut terms, 0);
    divide(ring, &mut terms, denominator)?;
    divide_by_index(ring, &mut terms)?;
    Ok(terms)
}

/// The function's own series. Each term follows from the one two before it.
fn expand<T: Element>(ring: T::Ring, function: Function, kind: Kind, len: usize) -> Result<Vec<T>> {
    let sign =
        if (kind == Circular) == matches!(function, Asin) { T::ONE } else { ring.minus_one() };
    let (first, powers, divisors) = match function {
        Sin => (1, 0, 2),
        Cos => (0, 0, 2),
        Atan => (1, 1, 1),
        Asin => (1, 2, 2),
        Tan => return Ok(resized(&revert(ring, &expand(ring, Atan, kind, len.max(2))?)?, len)),
    };
    let numerator = |k: usize| ring.mul(&sign, &ring.pow(&ring.integer(k - 2), powers));
    taylor::Ratios { first, step: 2, divisors }.expand(ring, len, numerator)
}
