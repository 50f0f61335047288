//! The square root of a series with constant term 1, for an odd modulus.

use super::blocks::{Blocks, check_series, is_short};
use super::quotient::inverse;
use crate::Result;
use crate::coefficients::{part, scale, sub};
use crate::modular::{Ring, Word};
use crate::transform::{Pair, zeros};

/// The first `len > 0` terms of the root that starts with 1.
pub(super) fn sqrt<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    check_series(ring, len)?;
    let (f, half) = (part(f, 0, len), ring.inv_integer(2)?);
    let mut g = zeros(len);
    g[..f.len()].copy_from_slice(f);
    if is_short(ring, len) {
        for i in 1..len {
            g[i] = ring.mul(ring.sub(g[i], ring.dot_reversed(&g[1..i], &g[1..i])), half);
        }
        return Ok(g);
    }
    let blocks = Blocks::new(ring, len, len)?;
    let m = blocks.len;
    let head = sqrt(ring, f, m)?;
    g[..m].copy_from_slice(&head);
    let mut twice_head = [vec![W::ZERO; m], head].concat();
    scale(ring, &mut twice_head[m..], ring.integer(2));
    let reciprocal = inverse(ring, &twice_head[m..], m)?;
    let reciprocal = (&reciprocal[..], &blocks.forward(&reciprocal));
    // Block k solves 2·head·G = what the blocks before it leave of f. The upper half of that
    // product belongs to block k + 1. Multiplying by 2·head·x^m swaps the halves, which puts the
    // upper one in the same sum as the other products; the lower one is known, and is taken out.
    let swapped = blocks.forward(&twice_head);
    let (mut known, mut sum, mut solved) = (Vec::new(), vec![W::ZERO; 2 * m], vec![W::ZERO; m]);
    let mut spill = crate::product::middle(ring, &g[..m], &g[..m], m..2 * m)?;
    for (k, block) in g.chunks_mut(m).enumerate().skip(1) {
        sub(ring, block, &spill);
        spill.fill(W::ZERO);
        if let Some(previous) = known.last() {
            let pairs: Vec<Pair> =
                known.iter().zip(known.iter().rev()).chain([(previous, &swapped)]).collect();
            blocks.plan.sum_of_products(&pairs, 0, &mut sum);
            sub(ring, block, &sum);
            spill.copy_from_slice(&sum[m..]);
            sub(ring, &mut spill, &solved);
        }
        solved[..block.len()].copy_from_slice(block);
        blocks.multiply(block, reciprocal)?;
        if (k + 1) * m < len {
            known.push(blocks.forward(block));
        }
    }
    Ok(g)
}
