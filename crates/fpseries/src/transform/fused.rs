//! A whole product modulo one prime, with both forward transforms, the leaf products and the
//! inverse transform done while a block is in the cache.
//!
//! A length between powers of two is covered by a few nodes of decreasing size, such as
//! `x^8n − 1`, `x^2n − i`, …, whose residues are then combined.

use super::butterflies::{FORWARD, INVERSE, halves};
use super::leaves::multiply_leaves;
use super::operand::{add_multiple, scale, store};
use super::roots::Roots;
use super::scratch::Scratch;
use super::transform_size;
use super::walk::{BLOCK_ROWS, enter, forward_block, inverse_block, radix4_pass, top_pass};
use crate::parallel::{for_spans, join};
use crate::simd::{LANES, Row, dispatch, rows_mut};
use crate::tuning::TRUNCATION_STEPS;

/// The shortest node worth its passes over the operands.
const MIN_NODE: usize = 32;
const MAX_NODES: u32 = 3;

/// Above this many words, the product's first half waits in the output and not in scratch.
const FRUGAL_SIZE: usize = 1 << 22;

/// Sets `out` to `factor · a · b`, for operands below `2p`.
pub(super) fn multiply(roots: &Roots, a: &[u32], b: &[u32], factor: u32, out: &mut [u32]) {
    let size = transform_size(out.len());
    let covered = out.len().next_multiple_of((size / TRUNCATION_STEPS).max(MIN_NODE));
    let covered = if covered.count_ones() > MAX_NODES { size } else { covered };
    if covered < size || size > FRUGAL_SIZE {
        return truncated(roots, a, b, factor, covered, out);
    }
    let factor = roots.ring.mul(factor, roots.unscale(size / LANES));
    let mut product = Scratch::new(size);
    let [left, right] = halves(&mut product);
    join(size, || residue(roots, a, b, 0, left), || residue(roots, a, b, 1, right));
    store(roots.p, &product, factor, 0, out);
}

/// The product from its residues modulo nodes whose lengths add up to `covered`.
fn truncated(roots: &Roots, a: &[u32], b: &[u32], factor: u32, covered: usize, out: &mut [u32]) {
    let (ring, p) = (roots.ring, roots.p);
    let first = transform_size(out.len()) / 2;
    // Each node is a start and a length; its number is their quotient.
    let nodes = std::iter::successors(Some((0, first)), |&(start, len)| {
        (covered - start - len).checked_ilog2().map(|bits| (start + len, 1 << bits))
    });
    // First the product is written as r₀ + M₀·(r₁ + M₁·(r₂ + …)), with each rᵢ in its node's place.
    for (start, len) in nodes.clone() {
        let mut digit = Scratch::new(len);
        residue(roots, a, b, start / len, &mut digit);
        let constant = roots.constant(start / len);
        let (done, rest) = out.split_at_mut(start);
        let wanted = len.min(rest.len());
        // Modulo this node each earlier Mᵢ is a constant, and `weight` is the product of those so far.
        let modulo_node = |(start, long): (usize, usize)| {
            ring.sub(ring.pow(constant, (long / len) as u64), roots.constant(start / long))
        };
        let earlier = nodes.clone().take_while(|&(before, _)| before < start);
        let total = earlier.clone().fold(1, |total, node| ring.mul(total, modulo_node(node)));
        let unscale = ring.mul(factor, roots.unscale(len / LANES));
        let inverse = ring.inv(total).unwrap_or_default();
        for_spans(&mut rest[..wanted], |at, out| {
            out.copy_from_slice(&digit[at..][..out.len()]);
            dispatch!(scale(p, out, ring.mul(unscale, inverse)));
            let mut weight = ring.neg(inverse);
            for (before, long) in earlier.clone() {
                for (chunk, power) in
                    done[before..][..long].chunks(len).zip(ring.powers(weight, constant))
                {
                    dispatch!(add_multiple(p, out, &chunk[at..], power));
                }
                weight = ring.mul(weight, modulo_node((before, long)));
            }
            if start > 0 {
                dispatch!(scale(p, out, 1));
            }
        });
    }
    // Then it is multiplied out from the inside, with Mᵢ = x^len − constant.
    for (start, len) in (0..nodes.clone().count() - 1).rev().filter_map(|i| nodes.clone().nth(i)) {
        let (digit, higher) = out[start..].split_at_mut(len);
        let minus_constant = ring.neg(roots.constant(start / len));
        for_spans(&mut digit[..higher.len()], |at, digit| {
            dispatch!(add_multiple(p, digit, &higher[at..], minus_constant));
            dispatch!(scale(p, digit, 1));
        });
    }
}

/// Sets `out` to the unscaled product modulo a node, below `2p`.
fn residue(roots: &Roots, a: &[u32], b: &[u32], node: usize, out: &mut [u32]) {
    let (mut other, out) = ((!std::ptr::eq(a, b)).then(|| Scratch::new(out.len())), rows_mut(out));
    let (mut other, mut ways) = (other.as_deref_mut().map(rows_mut), enter(roots, a, out, node, 1));
    if let Some(other) = &mut other {
        // Both must stand at the same depth.
        match (ways, enter(roots, b, other, node, 1)) {
            (1, 4) => ways = radix4_pass::<FORWARD>(roots, out, node),
            (4, 1) => ways = radix4_pass::<FORWARD>(roots, other, node),
            _ => {}
        }
    }
    convolve(roots, out, other, ways * node, ways);
    if ways == 4 {
        radix4_pass::<INVERSE>(roots, out, node);
    }
}

/// Multiplies `a` by `b`, or squares it, modulo each of `count` consecutive nodes.
fn convolve(roots: &Roots, a: &mut [Row], mut b: Option<&mut [Row]>, first: usize, count: usize) {
    if a.len() <= BLOCK_ROWS {
        forward_block(roots, a, first, count);
        let leaf = first * (a.len() >> count.trailing_zeros());
        if let Some(b) = &mut b {
            forward_block(roots, b, first, count);
        }
        dispatch!(multiply_leaves(roots, a, b.as_deref(), leaf));
        inverse_block(roots, a, first, count);
    } else if count > 1 {
        let (words, half) = (a.len() * LANES, count / 2);
        let ([a_low, a_high], (b_low, b_high)) = (halves(a), b.map(|b| halves(b).into()).unzip());
        join(
            words,
            || convolve(roots, a_low, b_low, first, half),
            || convolve(roots, a_high, b_high, first + half, half),
        );
    } else {
        let ways = top_pass::<FORWARD>(roots, a, first);
        if let Some(b) = &mut b {
            top_pass::<FORWARD>(roots, b, first);
        }
        convolve(roots, a, b, ways * first, ways);
        top_pass::<INVERSE>(roots, a, first);
    }
}
