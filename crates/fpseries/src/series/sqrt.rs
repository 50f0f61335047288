//! The square root of a series with constant term 1, for an odd modulus.

use super::blocks::{Blocks, check_series, is_short, many_blocks};
use super::quotient::inverse;
use crate::Result;
use crate::domain::{Algebra, Element, Linear};
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::{copy, resized};
use crate::support::tuning::QUADRATIC_SQRT_MAX;

/// The first `len > 0` terms of the root that starts with 1.
#[inline(never)]
pub(super) fn sqrt<T: Element>(ring: T::Ring, f: &[T], len: usize) -> Result<Vec<T>> {
    check_series(ring, len)?;
    let (f, half) = (part(f, 0, len), ring.inv_integer(2)?);
    // Its sums are half as long as a quotient's, but do not run in rows on vectors.
    let (like, limit) = match ring.is_small() {
        true => (2 * len, QUADRATIC_SQRT_MAX[0]),
        false => (if T::IS_WORD { len.div_ceil(2) } else { len }, QUADRATIC_SQRT_MAX[1]),
    };
    if len <= limit && is_short(ring, like) {
        Ok(term_by_term(ring, f, len, half))
    } else {
        by_blocks(ring, f, len, half)
    }
}

/// Term `i` of `g² = f` reads `2gᵢ = fᵢ − Σ gⱼ·gᵢ₋ⱼ`, over `0 < j < i`.
fn term_by_term<T: Element>(ring: T::Ring, f: &[T], len: usize, half: T) -> Vec<T> {
    let mut g = resized(f, len);
    for i in 1..len {
        g[i] = ring.halved(&ring.sub(&g[i], &ring.dot_mirrored(&g[1..i])), &half);
    }
    g
}

/// Harvey, "Faster algorithms for the square root and reciprocal of power series" (2011).
///
/// With blocks `g = Σ Gₖ·x^(km)`, let `Pₖ = Σ Gⱼ·Gₖ₋ⱼ` over `0 < j < k`, of two blocks. Block `k` of `g² = f`
/// reads `2·G₀·Gₖ = Fₖ − ψₖ (mod x^m)`, where
///
/// ```text
/// ψₖ = low(Pₖ) + high(Pₖ₋₁) + high(2·G₀·Gₖ₋₁),      or ψ₁ = high(G₀²).
/// ```
///
/// Modulo `x^2m − 1`, a factor `x^m` swaps the halves of a product. So `Sₖ = Pₖ + 2·x^m·G₀·Gₖ₋₁` has the first
/// and the last part of `ψₖ` as its low half, for one inverse transform. Its high half is `high(Pₖ)`
/// and the unwanted `low(2·G₀·Gₖ₋₁) = Fₖ₋₁ − ψₖ₋₁`, which the last turn's excess cancels.
///
/// Before turn `k`, `known` holds the transforms of `G₀ … Gₖ₋₁`; `doubled` those of `2·x^m·G₀` and of `2·Gⱼ` for
/// `0 < j < (k − 1)/2`; `excess` is `ψₖ₋₁ − Fₖ₋₁`; and `spill` is `high(Pₖ₋₁)`.
fn by_blocks<T: Element>(ring: T::Ring, f: &[T], len: usize, half: T) -> Result<Vec<T>> {
    let blocks = Blocks::new(ring, len, len, many_blocks(len))?;
    let (plan, m) = (&blocks.plan, blocks.len);
    let (mut g, head) = (zeros(len), sqrt(ring, f, m)?);
    copy(&mut g, &head);
    let mut reciprocal = inverse(ring, &head, m)?;
    ring.scale(&mut reciprocal, &ring.neg(&half));
    let minus_half_reciprocal = blocks.factor(reciprocal);

    let (mut sum, mut excess, mut spill) = (zeros(2 * m), zeros(m), zeros(m));
    let mut known = vec![blocks.forward(&head)];
    let mut doubled = vec![plan.doubled(&blocks.forward(&[&zeros(m), &head[..]].concat()))];
    for (k, block) in g.chunks_mut(m).enumerate().skip(1) {
        if k == 1 {
            plan.sum_of_products(&[(&known[0], &known[0])], m, &mut excess);
        } else {
            if k % 2 == 1 {
                doubled.push(plan.doubled(&known[k / 2]));
            }
            let mut pairs = vec![(&doubled[0], &known[k - 1])];
            pairs.extend((1..k.div_ceil(2)).map(|j| (&doubled[j], &known[k - j])));
            pairs.extend(k.is_multiple_of(2).then(|| (&known[k / 2], &known[k / 2])));
            plan.sum_of_products(&pairs, 0, &mut sum);
            // The new ψ is low(S) + spill, and the new spill is high(S) + excess.
            ring.add_to(&mut spill, &sum[..m]);
            ring.add_to(&mut excess, &sum[m..]);
            std::mem::swap(&mut excess, &mut spill);
        }
        ring.subtract(&mut excess, part(f, k * m, m));
        blocks.multiply(&excess, &minus_half_reciprocal, block)?;
        if (k + 1) * m < len {
            known.push(blocks.forward(block));
        }
    }
    Ok(g)
}
