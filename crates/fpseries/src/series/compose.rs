//! Composition and reversion, in any characteristic.

use super::graeffe::{self, power_projection};
use super::newton::solve;
use super::power::pow;
use crate::coefficients::{
    derivative, geometric, inflated, mul_each, part, resized, reversed, scale, trimmed, valuation,
};
use crate::memory::zeros;
use crate::modular::{Exponent, Reciprocals, Ring, Word};
use crate::product::low;
use crate::tuning::HORNER_MAX;
use crate::{Error, Result};

/// The first `len` terms of `f(g)`, for `g` with no constant term.
pub(crate) fn compose<W: Word>(ring: Ring<W>, f: &[W], g: &[W], len: usize) -> Result<Vec<W>> {
    let g = trimmed(part(g, 0, len));
    let Some(v) = valuation(g) else { return Ok(resized(part(f, 0, 1), len)) };
    let f = trimmed(part(f, 0, len.div_ceil(v)));
    if g.len() == v + 1 {
        let mut terms = geometric(ring, g[v], f.len());
        mul_each(ring, &mut terms, f);
        return Ok(inflated(&terms, v, len));
    }
    if f.len() <= HORNER_MAX {
        let mut value = Vec::new();
        for &term in f.iter().rev() {
            value = low(ring, &value, g, len.min(value.len() + g.len()))?;
            value[0] = term;
        }
        return Ok(resized(&value, len));
    }
    graeffe::compose(ring, f, g, len)
}

/// The `g` with `f(g) = x`, to as many terms as `f` has. `f` has no constant term.
pub(crate) fn revert<W: Word>(ring: Ring<W>, f: &[W]) -> Result<Vec<W>> {
    let len = f.len();
    let Some(&linear) = f.get(1) else { return Ok(f.to_vec()) };
    if linear == W::ZERO {
        return Err(Error::InvalidArgument("revert needs a linear term that is not zero"));
    }
    let linear_inverse = ring.inv(linear)?;
    let reciprocals = Reciprocals::below(ring, len)?;
    if reciprocals.table.len() < len || len <= HORNER_MAX {
        // Newton's method, in which g′ stands for 1/f′(g) at the cost of one term.
        return solve_with_derivative(ring, f, linear_inverse);
    }
    // Lagrange: with n = len − 1, n·[x^n] f^k = k·[x^(n−k)] (x/g)^n.
    let (n, mut last) = (len - 1, zeros(len));
    last[n] = ring.mul(ring.integer(n), ring.pow(linear_inverse, n as u64));
    let mut power = power_projection(ring, f, &last)?;
    mul_each(ring, &mut power, &reciprocals.table);
    let mut g = pow(ring, &reversed(&power[1..]), &Exponent::from(-1).over(n as u64)?)?;
    scale(ring, &mut g, linear_inverse);
    g.insert(0, W::ZERO);
    Ok(g)
}

fn solve_with_derivative<W: Word>(ring: Ring<W>, f: &[W], linear_inverse: W) -> Result<Vec<W>> {
    // Solving for g/x makes the lost term part of the doubling.
    let mut g = solve(ring, vec![linear_inverse], f.len() - 1, &mut |g_over_x, known| {
        let g = [&[W::ZERO], g_over_x].concat();
        let residual = compose(ring, f, &g, g.len())?;
        low(ring, &residual[known + 1..], &derivative(ring, &g), g_over_x.len() - known)
    })?;
    g.insert(0, W::ZERO);
    Ok(g)
}
