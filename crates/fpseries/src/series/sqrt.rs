//! The square root of a series with constant term 1, for an odd modulus.

use super::blocks::{Blocks, check_series, is_short, many_blocks};
use super::quotient::inverse;
use crate::Result;
use crate::coefficients::{add, copy, part, scale, sub};
use crate::lists::list;
use crate::memory::zeros;
use crate::modular::{Ring, Word};

/// The first `len > 0` terms of the root that starts with 1.
pub(super) fn sqrt<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    check_series(ring, len)?;
    let (f, half) = (part(f, 0, len), ring.inv_integer(2)?);
    let mut g = zeros(len);
    if is_short(ring, 2 * len) {
        copy(&mut g, f);
        for i in 1..len {
            g[i] = ring.mul(ring.sub(g[i], ring.dot_reversed(&g[1..i], &g[1..i])), half);
        }
        return Ok(g);
    }
    let blocks = Blocks::new(ring, len, len, many_blocks(len))?;
    let m = blocks.len;
    let head = sqrt(ring, f, m)?;
    copy(&mut g, &head);
    let mut reciprocal = inverse(ring, &head, m)?;
    scale(ring, &mut reciprocal, ring.neg(half));
    let reciprocal = blocks.factor(reciprocal);
    // Block k solves 2·head·G = −excess, where the excess is that of the square so far over f. The
    // square reaches it through the lower halves of the products that start there, and the upper
    // halves of those that start a block earlier, which spill over.
    let mut known = vec![blocks.forward(&head)];
    let (mut sum, mut previous) = (zeros(2 * m), zeros(2 * m));
    blocks.plan.sum_of_products(&[(&known[0], &known[0])], m, &mut sum[..m]);
    // A product with 2·head·x^m has its halves swapped. That puts the spill of 2·head·G in the next
    // block's sum; its lower half, which the last excess cancels, lands in that sum's spill.
    let mut doubled = vec![blocks.plan.doubled(&blocks.forward(&[&sum[m..], &head].concat()))];
    for (k, block) in g.chunks_mut(m).enumerate().skip(1) {
        if k > 1 {
            if k % 2 == 1 {
                doubled.push(blocks.plan.doubled(&known[k / 2]));
            }
            let mut pairs = list((1..k.div_ceil(2)).map(|j| (&doubled[j], &known[k - j])));
            pairs.push((&doubled[0], &known[k - 1]));
            if k % 2 == 0 {
                pairs.push((&known[k / 2], &known[k / 2]));
            }
            std::mem::swap(&mut sum, &mut previous);
            blocks.plan.sum_of_products(&pairs, 0, &mut sum);
            add(ring, &mut sum, &previous[m..]);
            add(ring, &mut sum[m..], &previous);
        }
        sub(ring, &mut sum, part(f, k * m, m));
        blocks.multiply(&sum, &reciprocal, block)?;
        if (k + 1) * m < len {
            known.push(blocks.forward(block));
        }
    }
    Ok(g)
}
