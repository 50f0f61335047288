//! The inverse and the quotient.

use super::blocks::{Blocks, check_series, is_short};
use super::sparse;
use crate::Result;
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::product::{low, middle};
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::{copy, trimmed};
use crate::support::tuned;
use crate::support::tuning::{SERIES_BLOCKS, SHORT_TAIL, SHORT_WIDE_TAIL};

/// The first `len` terms of `1/f`.
pub(crate) fn inverse<T: Element>(ring: T::Ring, f: &[T], len: usize) -> Result<Vec<T>> {
    let f = trimmed(part(f, 0, len));
    if ring.multiplies_bits(f.len().min(len / 2)) {
        // Products of bits have no transforms to share.
        return newton_step(ring, f, inverse(ring, f, len.div_ceil(2))?, len);
    }
    // Long division takes advantage of a divisor with few terms, and Newton's method does not.
    if !tuned::shared_transforms()
        || is_short(ring, f.len())
        || 4 * f.len() <= len
        || sparse::terms(ring, f).is_some()
    {
        return quotient(ring, &[T::ONE], f, len);
    }
    check_series(ring, len)?;
    let size = len.next_power_of_two();
    let short_tail = if ring.is_small() { SHORT_TAIL } else { SHORT_WIDE_TAIL };
    if len - size / 2 <= short_tail.get() {
        return newton_step(ring, f, inverse(ring, f, size / 2)?, len);
    }
    let blocks = Blocks::new(ring, len, len, SERIES_BLOCKS)?;
    if blocks.is_short() {
        quotient(ring, &[T::ONE], f, len)
    } else {
        inverse_by_blocks(&blocks, f, len)
    }
}

/// From `g = 1/f` to `n` terms, to `len ≤ 2n`: if `f·g = 1 + x^n·ε`, then `1/f = g − x^n·g·ε`.
fn newton_step<T: Element>(ring: T::Ring, f: &[T], mut g: Vec<T>, len: usize) -> Result<Vec<T>> {
    let mut tail = low(ring, &middle(ring, f, &g, g.len()..len)?, &g, len - g.len())?;
    ring.negate(&mut tail);
    g.append(&mut tail);
    Ok(g)
}

/// [`newton_step`] with blocks of `m` terms for digits, so that no transform is taken twice. See
/// Harvey, "Faster algorithms for the square root and reciprocal of power series" (2011).
///
/// A step goes from `start` blocks `Gⱼ` to `end`. For each `k` between, `Eₖ` is block `k` of `f·g`,
/// and the two blocks of `Σ Eₖ₋ⱼ·Gⱼ`, over `j ≤ k − start`, are subtracted from `g` at block `k`. Before each
/// step, `known` holds the transforms of `G₀ … G_(start−1)`.
#[inline(never)]
fn inverse_by_blocks<T: Element>(blocks: &Blocks<T>, f: &[T], len: usize) -> Result<Vec<T>> {
    let (ring, m, count) = (blocks.plan.ring, blocks.len, len.div_ceil(blocks.len));
    let (mut g, mut product) = (zeros(len), zeros(2 * m));
    copy(&mut g, &inverse(ring, f, m)?);
    let (mut known, mut windows) = (Vec::with_capacity(count), Vec::with_capacity(count));
    // The numbers of blocks are the halvings of the last, so that no step overshoots.
    for halvings in (0..count.next_power_of_two().ilog2()).rev() {
        let (start, end) = (count.div_ceil(2 << halvings), count.div_ceil(1 << halvings));
        for k in known.len()..start {
            known.push(blocks.forward(part(&g, k * m, m)));
        }
        let mut errors = Vec::with_capacity(end - start);
        for k in start..end {
            windows.extend(blocks.window(f, k));
            let wanted = (end * m).min(len) - k * m;
            let error = &mut product[..wanted.min(m)];
            blocks.contribution(&known, &windows, k, error);
            errors.push(blocks.forward(error));
            let pairs: Vec<_> = errors.iter().rev().zip(&known).collect();
            let correction = &mut product[..wanted.min(2 * m)];
            blocks.plan.sum_of_products(&pairs, 0, correction);
            ring.subtract(&mut g[k * m..], correction);
        }
    }
    Ok(g)
}

/// The first `len` terms of `a/b`.
pub(crate) fn quotient<T: Element>(ring: T::Ring, a: &[T], b: &[T], len: usize) -> Result<Vec<T>> {
    check_series(ring, len)?;
    let mut q = zeros(len);
    copy(&mut q, part(a, 0, len));
    divide(ring, &mut q, b)?;
    Ok(q)
}

/// Divides `q` by `b` in place.
pub(crate) fn divide<T: Element>(ring: T::Ring, q: &mut [T], b: &[T]) -> Result<()> {
    if q.is_empty() {
        return Ok(());
    }
    let b = trimmed(part(b, 0, q.len()));
    let leading_inverse = ring.inv(&b.first().cloned().unwrap_or(T::ZERO))?;
    if b.len() == 1 {
        ring.scale(q, &leading_inverse);
    } else if ring.multiplies_bits(b.len().min(q.len() / 2)) {
        let product = low(ring, q, &inverse(ring, b, q.len())?, q.len())?;
        q.clone_from_slice(&product);
    } else if is_short(ring, q.len()) {
        divide_directly(ring, q, b, leading_inverse);
    } else if tuned::sparse_operands()
        && let Some(terms) = sparse::terms(ring, b)
        && (T::IS_WORD || 2 * terms.len() < b.len())
    {
        sparse::divide(ring, q, &terms, leading_inverse);
    } else if is_short(ring, 2 * b.len()) {
        // Each sum is as long as the divisor, where those of a short series average half its length.
        divide_directly(ring, q, b, leading_inverse);
    } else {
        divide_by_blocks(ring, q, b)?;
    }
    Ok(())
}

/// `qᵢ = (aᵢ − Σ bⱼ·qᵢ₋ⱼ)/b₀`, over `j ≥ 1`.
#[inline(never)]
fn divide_directly<T: Element>(ring: T::Ring, q: &mut [T], b: &[T], leading_inverse: T) {
    let mut store = Local::new();
    let weights = store.copy_of(&b[1..]);
    ring.scale(weights, &ring.neg(&leading_inverse));
    ring.scale(q, &leading_inverse);
    ring.feed_back(q, weights);
}

/// Long division, with blocks of `m` terms for digits (van der Hoeven, "Newton's method and FFT
/// trading", 2010).
///
/// Block `k` of `b·q = a` reads `B₀·Qₖ = Aₖ − ψₖ (mod x^m)`, where `ψₖ` is block `k` of `b` times the blocks
/// before `Qₖ`. Before turn `k`, `recent` holds the transforms of those that `b` is long enough to
/// carry so far, the latest last.
#[inline(never)]
fn divide_by_blocks<T: Element>(ring: T::Ring, q: &mut [T], b: &[T]) -> Result<()> {
    let blocks = Blocks::new(ring, q.len(), b.len(), SERIES_BLOCKS)?;
    let (m, count) = (blocks.len, q.len().div_ceil(blocks.len));
    let mut reciprocal = inverse(ring, b, m)?;
    ring.negate(&mut reciprocal);
    let minus_reciprocal = blocks.factor(reciprocal);
    let windows = (1..count).map_while(|k| blocks.window(b, k)).collect::<Vec<_>>();
    let (mut recent, mut carried) = (Vec::with_capacity(windows.len() + 1), zeros(m));
    for (k, block) in q.chunks_mut(m).enumerate() {
        blocks.contribution(&recent, &windows, recent.len(), &mut carried[..block.len()]);
        ring.subtract(&mut carried, block);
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
