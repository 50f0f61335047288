//! Composition, its transpose power projection, and reversion, after Kinoshita and Li.
//!
//! The powers of `g` are the coefficients of `1/Q`, with `Q(x, y) = 1 − y·g(x)`. Multiplying above
//! and below by `Q(−x, y)` leaves a function of `x²`, so each step halves the terms in `x` and
//! doubles those in `y`. No step divides, so this works in any characteristic.
//!
//! A bivariate polynomial is kept as rows, one for each power of `y`.

use super::blocks::is_short;
use super::newton::solve;
use super::power::pow;
use crate::coefficients::{
    self, add, derivative, geometric, inflated, mul_each, part, resized, reversed, scale, trimmed,
    valuation,
};
use crate::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::modular::{Exponent, Reciprocals, Ring, Word};
use crate::product::low;
use crate::transform::{Pair, Plan, Spectrum, prime_count};
use crate::tuning::HORNER_MAX;
use crate::{Error, Result};

/// One step. The denominator `Q = 1 + y·E(x², y) + x·y·O(x², y)` is held by its two transformed parts.
struct Step<'a, W> {
    plan: &'a Plan<W>,
    /// The length of a row of `E`.
    width: usize,
    even: Spectrum,
    minus_odd: Spectrum,
}

impl<'a, W: Word> Step<'a, W> {
    /// Replaces `rest = (Q − 1)/y`, which has rows of `2 · width` terms, by that of `Q(x)·Q(−x)`.
    fn new(plan: &'a Plan<W>, rest: &mut Vec<W>, width: usize) -> Self {
        let (len, [even_terms, odd_terms]) = (rest.len(), by_parity(rest));
        let (even, odd) =
            (spread(plan, &even_terms, width, len), spread(plan, &odd_terms, width, len));
        let step = Self { plan, width, even, minus_odd: plan.negated(&odd) };
        // Q(x)·Q(−x) = 1 + y·(2E + y·(E² − x·O²)).
        if width > 1 {
            *rest =
                step.next_rows(&[(&step.even, &step.even), (&plan.shifted(&odd), &step.minus_odd)]);
            add(plan.ring, rest, &even_terms);
            add(plan.ring, rest, &even_terms);
        }
        step
    }

    /// `y · Σ a·b`, cut to rows of `width` terms.
    fn next_rows(&self, pairs: &[Pair]) -> Vec<W> {
        let mut rows = vec![W::ZERO; self.even.size() / 2];
        gather(self.plan, pairs, self.width, 0, &mut rows[self.width..]);
        rows
    }

    /// The odd part of `P(x)·Q(−x)`.
    fn project(&self, numerator: &[W]) -> Vec<W> {
        let [even, odd] = by_parity(numerator);
        let transform = |terms| spread(self.plan, terms, self.width, numerator.len());
        let mut next =
            self.next_rows(&[(&transform(&odd), &self.even), (&transform(&even), &self.minus_odd)]);
        add(self.plan.ring, &mut next, &odd);
        next
    }

    /// The upper half of the rows of `U(x²)·Q(−x)`: the transpose of [`Step::project`].
    fn lift(&self, terms: &[W]) -> Vec<W> {
        let (half, spectrum) = (terms.len() / 2, spread(self.plan, terms, self.width, terms.len()));
        let [mut even, odd] = [&self.even, &self.minus_odd].map(|factor| {
            let mut rows = vec![W::ZERO; half];
            gather(self.plan, &[(&spectrum, factor)], self.width, half / self.width - 1, &mut rows);
            rows
        });
        add(self.plan.ring, &mut even, &terms[half..]);
        let mut out = vec![W::ZERO; terms.len()];
        for ((out, &even), &odd) in out.as_chunks_mut().0.iter_mut().zip(&even).zip(&odd) {
            *out = [even, odd];
        }
        out
    }
}

fn by_parity<W: Word>(terms: &[W]) -> [Vec<W>; 2] {
    [0, 1].map(|parity| terms.as_chunks::<2>().0.iter().map(|pair| pair[parity]).collect())
}

/// The transform, of size `2 · len`, of rows set twice their width apart.
fn spread<W: Word>(plan: &Plan<W>, rows: &[W], width: usize, len: usize) -> Spectrum {
    let mut padded = vec![W::ZERO; 2 * rows.len()];
    for (padded, row) in padded.chunks_mut(2 * width).zip(rows.chunks(width)) {
        padded[..width].copy_from_slice(row);
    }
    plan.forward(&padded, 2 * len)
}

/// The rows from `first` on of a sum of products of spread operands, cut to their width.
fn gather<W: Word>(plan: &Plan<W>, pairs: &[Pair], width: usize, first: usize, rows: &mut [W]) {
    let mut padded = vec![W::ZERO; 2 * rows.len()];
    plan.sum_of_products(pairs, 2 * first * width, &mut padded);
    for (row, padded) in rows.chunks_mut(width).zip(padded.chunks(2 * width)) {
        row.copy_from_slice(&padded[..width]);
    }
}

/// The padded length, a plan for it, and `−g` as the first `(Q − 1)/y`.
fn start<W: Word>(
    ring: Ring<W>,
    g: &[W],
    len: usize,
    spectra_kept: usize,
) -> Result<(usize, Plan<W>, Vec<W>)> {
    check_limit(len, MAX_TRANSFORM / 2)?;
    let size = len.next_power_of_two().max(16);
    check_room(size, 8 * size_of::<W>() + 8 * (spectra_kept + 4) * prime_count(ring, 2 * size))?;
    let mut rest = resized(part(g, 0, len), size);
    coefficients::negate(ring, &mut rest);
    Ok((size, Plan::new(ring, 2 * size, size)?, rest))
}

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
    let (size, plan, mut rest) = start(ring, g, len, 2 * len.ilog2() as usize)?;
    let steps: Vec<_> =
        (0..size.ilog2()).rev().map(|bits| Step::new(&plan, &mut rest, 1 << bits)).collect();
    let mut terms =
        steps.into_iter().rev().fold(reversed(&resized(f, size)), |terms, step| step.lift(&terms));
    terms.truncate(len);
    Ok(terms)
}

/// `Σ weights[j] · [x^j] g^k` for each `k < weights.len()`, for `g` with no constant term.
pub(crate) fn power_projection<W: Word>(ring: Ring<W>, g: &[W], weights: &[W]) -> Result<Vec<W>> {
    let (size, plan, mut rest) = start(ring, g, weights.len(), 4)?;
    let mut numerator = reversed(&resized(weights, size));
    for bits in (0..size.ilog2()).rev() {
        numerator = Step::new(&plan, &mut rest, 1 << bits).project(&numerator);
    }
    numerator.truncate(weights.len());
    Ok(numerator)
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
    if reciprocals.table.len() < len || is_short(ring, 4 * len) {
        // Newton's method, in which g′ stands for 1/f′(g) at the cost of one term.
        return solve_with_derivative(ring, f, linear_inverse);
    }
    // Lagrange: with n = len − 1, n·[x^n] f^k = k·[x^(n−k)] (x/g)^n.
    let (n, mut last) = (len - 1, vec![W::ZERO; len]);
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
    let mut g = solve(ring, vec![linear_inverse], f.len() - 1, |g_over_x, known| {
        let g = [&[W::ZERO], g_over_x].concat();
        let residual = compose(ring, f, &g, g.len())?;
        low(ring, &residual[known + 1..], &derivative(ring, &g), g_over_x.len() - known)
    })?;
    g.insert(0, W::ZERO);
    Ok(g)
}
