//! The inverse and the quotient.

use super::blocks::{Blocks, check_series, is_short};
use super::sparse;
use crate::Result;
use crate::coefficients::{self, part, trimmed};
use crate::lists::list;
use crate::memory::zeros;
use crate::modular::{Ring, Word};
use crate::product::{low, middle, schoolbook};
use crate::tuning::{QUADRATIC_SERIES_MAX, SERIES_BLOCKS, SHORT_SERIES_MAX, SHORT_TAIL};

/// The first `len` terms of `1/f`.
pub(crate) fn inverse<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    let f = trimmed(part(f, 0, len));
    if is_short(ring, f.len()) || 4 * f.len() <= len || sparse::terms(ring, f).is_some() {
        return quotient(ring, &[W::ONE], f, len);
    }
    check_series(ring, len)?;
    let below = len.next_power_of_two() / 2;
    if len - below <= SHORT_TAIL {
        // Newton's step, by plain products, costs less here than one more block.
        let g = inverse(ring, f, below)?;
        let mut tail = low(ring, &middle(ring, f, &g, below..len)?, &g, len - below)?;
        coefficients::negate(ring, &mut tail);
        return Ok([&g[..], &tail].concat());
    }
    let is_one_step = len <= SHORT_SERIES_MAX && len > len.next_power_of_two() / 8 * 7;
    let blocks = Blocks::new(ring, len, len, if is_one_step { 2 } else { SERIES_BLOCKS[0] })?;
    if blocks.is_short() {
        return quotient(ring, &[W::ONE], f, len);
    }
    let (m, count) = (blocks.len, len.div_ceil(blocks.len));
    let mut g = zeros(len);
    g[..m].copy_from_slice(&inverse(ring, f, m)?);
    let (mut known, mut windows) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut product = zeros(2 * m);
    // Newton's step g ← g − g·(f·g − 1) doubles the blocks known, and keeps every transform.
    for halvings in (0..count.next_power_of_two().ilog2()).rev() {
        let (start, end) = (count.div_ceil(2 << halvings), count.div_ceil(1 << halvings));
        for k in known.len()..start {
            known.push(blocks.forward(part(&g, k * m, m)));
        }
        let mut errors = Vec::with_capacity(end - start);
        for k in start..end {
            windows.extend(blocks.window(f, k));
            let (rest, wanted) = (&mut g[k * m..], (end * m).min(len) - k * m);
            let error = &mut product[..wanted.min(m)];
            blocks.contribution(&known, &windows, k, error);
            errors.push(blocks.forward(error));
            let pairs = list(errors.iter().rev().zip(&known));
            let correction = &mut product[..wanted.min(2 * m)];
            blocks.plan.sum_of_products(&pairs, 0, correction);
            coefficients::sub(ring, rest, correction);
        }
    }
    Ok(g)
}

/// The first `len` terms of `a/b`.
pub(crate) fn quotient<W: Word>(ring: Ring<W>, a: &[W], b: &[W], len: usize) -> Result<Vec<W>> {
    check_series(ring, len)?;
    let mut q = zeros(len);
    coefficients::copy(&mut q, a);
    divide(ring, &mut q, b)?;
    Ok(q)
}

/// Divides `q` by `b` in place.
pub(crate) fn divide<W: Word>(ring: Ring<W>, q: &mut [W], b: &[W]) -> Result<()> {
    if q.is_empty() {
        return Ok(());
    }
    let b = trimmed(part(b, 0, q.len()));
    let leading_inverse = ring.inv(b.first().copied().unwrap_or_default())?;
    if b.len() == 1 {
        coefficients::scale(ring, q, leading_inverse);
    } else if is_short(ring, q.len()) {
        divide_directly(ring, q, b, leading_inverse);
    } else if let Some(terms) = sparse::terms(ring, b) {
        sparse::divide(ring, q, &terms, leading_inverse);
    } else if is_short(ring, 2 * b.len()) {
        divide_directly(ring, q, b, leading_inverse);
    } else {
        divide_by_blocks(ring, q, b)?;
    }
    Ok(())
}

fn divide_directly<W: Word>(ring: Ring<W>, q: &mut [W], b: &[W], leading_inverse: W) {
    let weights = &mut [W::ZERO; QUADRATIC_SERIES_MAX[1]][..b.len() - 1];
    weights.copy_from_slice(&b[1..]);
    coefficients::scale(ring, weights, ring.neg(leading_inverse));
    coefficients::scale(ring, q, leading_inverse);
    schoolbook::recur(ring, q, weights, None);
}

/// Long division, with blocks for digits.
fn divide_by_blocks<W: Word>(ring: Ring<W>, q: &mut [W], b: &[W]) -> Result<()> {
    let blocks = Blocks::new(ring, q.len(), b.len(), SERIES_BLOCKS[0])?;
    let (m, count) = (blocks.len, q.len().div_ceil(blocks.len));
    let mut reciprocal = inverse(ring, b, m)?;
    coefficients::negate(ring, &mut reciprocal);
    let minus_reciprocal = blocks.factor(reciprocal);
    let windows = list((1..count).map_while(|k| blocks.window(b, k)));
    let (mut recent, mut carried) = (Vec::with_capacity(windows.len() + 1), zeros(m));
    for (k, block) in q.chunks_mut(m).enumerate() {
        blocks.contribution(&recent, &windows, recent.len(), &mut carried[..block.len()]);
        coefficients::sub(ring, &mut carried, block);
        blocks.multiply(&carried, &minus_reciprocal, block)?;
        if k + 1 < count {
            if recent.len() == windows.len() {
                recent.remove(0);
            }
            recent.push(blocks.forward(block));
        }
    }
    Ok(())
}
