//! The trigonometric and hyperbolic functions and their inverses.
//!
//! None needs a square root of −1, so they work for every modulus.

use super::exp_log::{check_constant, divide_by_index, exp};
use super::newton::solve;
use super::quotient::{divide, inverse, quotient};
use super::revert::revert;
use super::sqrt::sqrt;
use super::taylor;
use crate::Result;
use crate::modular::slices::{add, mul_by_index, resized, scale, sub};
use crate::modular::{Ring, Word};
use crate::product::low;

#[derive(Clone, Copy)]
pub(crate) enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Atan,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Circular,
    Hyperbolic,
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
pub(super) fn apply<W: Word>(
    ring: Ring<W>,
    function: Function,
    kind: Kind,
    f: &[W],
) -> Result<Vec<W>> {
    let len = f.len();
    check_constant(function.name(kind), f, len, 0)?;
    if len == 0 {
        return Ok(Vec::new());
    }
    if len <= 2 || ring.has_factor_below(len) {
        return taylor::apply(ring, f, len, |len| expand(ring, function, kind, len));
    }
    let half = ring.inv_integer(2)?;
    let scaled = |mut terms: Vec<W>, factor| {
        scale(ring, &mut terms, factor);
        terms
    };
    match (function, kind) {
        (Atan, _) => integrate(ring, f, &one_plus_square(ring, f, kind == Circular)?),
        (Asin, _) => {
            integrate(ring, f, &sqrt(ring, &one_plus_square(ring, f, kind == Hyperbolic)?, len)?)
        }
        (Tan, Circular) => tan(ring, f),
        (Sin | Cos, Circular) => {
            // With t = tan(f/2), sin f = 2t/(1 + t²) and cos f = 2/(1 + t²) − 1.
            let t = tan(ring, &scaled(f.to_vec(), half))?;
            let denominator = scaled(one_plus_square(ring, &t, true)?, half);
            if let Sin = function {
                return quotient(ring, &t, &denominator, len);
            }
            let mut cos = inverse(ring, &denominator, len)?;
            cos[0] = W::ONE;
            Ok(cos)
        }
        (Tan, Hyperbolic) => {
            // tanh f = 1 − 2/(exp 2f + 1).
            let mut denominator = exp(ring, &scaled(f.to_vec(), ring.integer(2)), len)?;
            denominator[0] = ring.integer(2);
            let mut tanh = inverse(ring, &scaled(denominator, ring.neg(half)), len)?;
            tanh[0] = W::ZERO;
            Ok(tanh)
        }
        (Sin | Cos, Hyperbolic) => {
            let mut rising = exp(ring, f, len)?;
            let falling = inverse(ring, &rising, len)?;
            (if let Sin = function { sub } else { add })(ring, &mut rising, &falling);
            Ok(scaled(rising, half))
        }
    }
}

/// `1 + f²` or `1 − f²`, for `f` with no constant term.
fn one_plus_square<W: Word>(ring: Ring<W>, f: &[W], plus: bool) -> Result<Vec<W>> {
    let mut terms = low(ring, f, f, f.len())?;
    scale(ring, &mut terms, if plus { W::ONE } else { ring.minus_one() });
    terms[0] = W::ONE;
    Ok(terms)
}

/// `∫ f′ / denominator`.
fn integrate<W: Word>(ring: Ring<W>, f: &[W], denominator: &[W]) -> Result<Vec<W>> {
    let mut terms = f.to_vec();
    mul_by_index(ring, &mut terms, 0);
    divide(ring, &mut terms, denominator)?;
    divide_by_index(ring, &mut terms)?;
    Ok(terms)
}

/// Solves `atan t = f`.
fn tan<W: Word>(ring: Ring<W>, f: &[W]) -> Result<Vec<W>> {
    solve(ring, vec![W::ZERO], f.len(), &mut |t, known| {
        let slope = one_plus_square(ring, t, true)?;
        let mut residual = integrate(ring, t, &slope)?;
        sub(ring, &mut residual, &f[..t.len()]);
        low(ring, &residual[known..], &slope, t.len() - known)
    })
}

/// The function's own series. Each term follows from the one two before it.
fn expand<W: Word>(ring: Ring<W>, function: Function, kind: Kind, len: usize) -> Result<Vec<W>> {
    let sign =
        if (kind == Circular) == matches!(function, Asin) { W::ONE } else { ring.minus_one() };
    let (first, powers, divisors) = match function {
        Sin => (1, 0, 2),
        Cos => (0, 0, 2),
        Atan => (1, 1, 1),
        Asin => (1, 2, 2),
        Tan => return Ok(resized(&revert(ring, &expand(ring, Atan, kind, len.max(2))?)?, len)),
    };
    let numerator = |k: usize| ring.mul(sign, ring.pow(ring.integer(k - 2), powers));
    taylor::Ratios { first, step: 2, divisors }.expand(ring, len, numerator)
}
