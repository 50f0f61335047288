//! The compositional inverse, in any characteristic.

use super::baby_steps;
use super::compose::{compose, suits_baby_steps};
use super::exp_log::{exp, log};
use super::graeffe::power_projection;
use super::newton::solve;
use crate::domain::{Algebra, Element, Linear};
use crate::product::low;
use crate::scalar::Reciprocals;
use crate::support::memory::zeros;
use crate::support::terms::reversed;
use crate::support::tuned;
use crate::{Error, Result};

/// The `g` with `f(g) = x`, to as many terms as `f` has. `f` has no constant term.
#[inline(never)]
pub(crate) fn revert<T: Element>(ring: T::Ring, f: &[T]) -> Result<Vec<T>> {
    let len = f.len();
    let Some(linear) = f.get(1) else { return Ok(f.to_vec()) };
    if *linear == T::ZERO {
        return Err(Error::InvalidArgument("revert needs a linear term that is not zero"));
    }
    let has_small_factor = ring.has_factor_below(len);
    if tuned::short_operands()
        && suits_baby_steps(ring, if has_small_factor { len / 3 } else { len })
    {
        return baby_steps::revert(ring, f);
    }
    let linear_inverse = ring.inv(linear)?;
    if has_small_factor {
        // Newton's method, in which g′ stands for 1/f′(g) at the cost of one term.
        return solve_with_derivative(ring, f, linear_inverse);
    }
    // Lagrange: with n = len − 1, n·[x^n] f^k = k·[x^(n−k)] (x/g)^n.
    let (n, mut last) = (len - 1, zeros(len));
    last[n] = ring.mul(&ring.integer(n), &ring.pow(&linear_inverse, n as u64));
    let mut power = power_projection(ring, f, &last)?;
    ring.mul_each(&mut power, &Reciprocals::below(ring, len)?.table);
    let mut logarithm = log(ring, &reversed(&power[1..]), n)?;
    ring.scale(&mut logarithm, &ring.neg(&ring.inv_integer(n as u64)?));
    let mut g = exp(ring, &logarithm, n)?;
    ring.scale(&mut g, &linear_inverse);
    g.insert(0, T::ZERO);
    Ok(g)
}

fn solve_with_derivative<T: Element>(ring: T::Ring, f: &[T], linear_inverse: T) -> Result<Vec<T>> {
    // Solving for g/x makes the lost term part of the doubling.
    let mut g = solve(ring, vec![linear_inverse], f.len() - 1, &mut |g_over_x, known| {
        let g = [&[T::ZERO], g_over_x].concat();
        let residual = compose(ring, f, &g, g.len())?;
        low(ring, &residual[known + 1..], &ring.derivative(&g), g_over_x.len() - known)
    })?;
    g.insert(0, T::ZERO);
    Ok(g)
}
