//! A whole product modulo one prime, with both forward transforms, the leaf products and the
//! inverse transform done while a block is in the cache.
//!
//! A length between powers of two is covered by a few nodes of decreasing size, such as
//! `x^8n − 1`, `x^2n − i`, …, whose residues are then combined.

use super::butterflies::{FORWARD, INVERSE, halves};
use super::leaves::{Rotations, multiply_leaves, multiply_rotated, rotate};
use super::operand::{add_multiple, set_multiple, store};
use super::roots::Roots;
use super::scratch::Scratch;
use super::transform_size;
use super::walk::{BLOCK_ROWS, descend, enter, forward_block, inverse_block, pass, top_pass};
use crate::coefficients::scale_words;
use crate::parallel::{for_spans, join};
use crate::simd::{LANES, Row, rows, rows_mut};
use crate::tuning::TRUNCATION_STEPS;

/// The shortest node worth its passes over the operands.
const MIN_NODE: usize = 64;
const MAX_NODES: u32 = 3;

/// Above this many words, the product's first half waits in the output and not in scratch.
const FRUGAL_SIZE: usize = 1 << 22;

/// The second factor of a product.
#[derive(Clone, Copy)]
pub(super) enum Other<'a> {
    Terms(&'a [u32]),
    /// What [`prepare`] left, for this size or a larger one.
    Prepared(&'a [u32]),
}

/// Sets `out` to the rotations of each leaf of a transform of half its size.
pub(super) fn prepare(roots: &Roots, terms: &[u32], out: &mut [u32]) {
    let mut leaves = Scratch::new(out.len() / 2);
    let count = if 2 * terms.len() <= leaves.len() { 2 } else { 1 };
    let leaves = rows_mut(&mut leaves);
    let ways = enter(roots, terms, leaves, 0, count);
    descend(roots, leaves, 0, ways * count, &|_, _| {});
    rotate(roots, leaves, None, 0, rows_mut(out).as_chunks_mut().0);
}

/// Sets `out` to the terms from `start` on of `factor · a · b` modulo `x^size − 1`, for terms below
/// `2p`.
pub(super) fn multiply(
    roots: &Roots,
    a: &[u32],
    b: Other,
    size: usize,
    factor: u32,
    start: usize,
    out: &mut [u32],
) {
    if matches!(b, Other::Terms(b) if out.len() + 1 == a.len() + b.len()) && 2 * out.len() > size {
        let step = (size / TRUNCATION_STEPS).max(MIN_NODE);
        let mut covered = out.len().next_multiple_of(step).min(size);
        while covered.count_ones() > MAX_NODES {
            covered += 1 << covered.trailing_zeros();
        }
        if covered < size || size > FRUGAL_SIZE {
            return truncated(roots, a, b, factor, covered, out);
        }
    }
    let factor = roots.ring.mul(factor, roots.unscale(size / LANES));
    let mut product = Scratch::new(size);
    let [left, right] = halves(&mut product);
    join(size, || residue(roots, a, b, 0, left), || residue(roots, a, b, 1, right));
    store(roots.p, &product, factor, start, out);
}

/// The product from its residues modulo nodes whose lengths add up to `covered`.
fn truncated(roots: &Roots, a: &[u32], b: Other, factor: u32, covered: usize, out: &mut [u32]) {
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
        // Modulo this node each earlier Mᵢ is a constant, and `weight` is the product of those so
        // far.
        let modulo_node = |(start, long): (usize, usize)| {
            ring.sub(ring.pow(constant, (long / len) as u64), roots.constant(start / long))
        };
        let earlier = nodes.clone().take_while(|&(before, _)| before < start);
        let total = earlier.clone().fold(1, |total, node| ring.mul(total, modulo_node(node)));
        let unscale = ring.mul(factor, roots.unscale(len / LANES));
        let inverse = ring.inv(total).unwrap_or_default();
        for_spans(&mut rest[..wanted], |at, out| {
            set_multiple(p, out, &digit[at..], ring.mul(unscale, inverse));
            let mut weight = ring.neg(inverse);
            for (before, long) in earlier.clone() {
                for (chunk, power) in
                    done[before..][..long].chunks(len).zip(ring.powers(weight, constant))
                {
                    add_multiple(p, out, &chunk[at..], power);
                }
                weight = ring.mul(weight, modulo_node((before, long)));
            }
            if start > 0 {
                scale_words(p, out, 1);
            }
        });
    }
    // Then it is multiplied out from the inside, with Mᵢ = x^len − constant.
    for (start, len) in (0..nodes.clone().count() - 1).rev().filter_map(|i| nodes.clone().nth(i)) {
        let (digit, higher) = out[start..].split_at_mut(len);
        let minus_constant = ring.neg(roots.constant(start / len));
        for_spans(&mut digit[..higher.len()], |at, digit| {
            add_multiple(p, digit, &higher[at..], minus_constant);
            scale_words(p, digit, 1);
        });
    }
}

/// Sets `out` to the unscaled product modulo a node, below `2p`.
fn residue(roots: &Roots, a: &[u32], b: Other, node: usize, out: &mut [u32]) {
    let (b, prepared) = match b {
        Other::Terms(b) => (b, &[][..]),
        Other::Prepared(rotations) => (a, rows(rotations).as_chunks().0),
    };
    let (mut other, out) = ((!std::ptr::eq(a, b)).then(|| Scratch::new(out.len())), rows_mut(out));
    let (mut other, mut ways) = (other.as_deref_mut().map(rows_mut), enter(roots, a, out, node, 1));
    if let Some(other) = &mut other {
        // Both must stand at the same depth.
        match (ways, enter(roots, b, other, node, 1)) {
            (1, 4) => ways = pass::<FORWARD>(roots, out, node, 4),
            (4, 1) => ways = pass::<FORWARD>(roots, other, node, 4),
            _ => {}
        }
    }
    convolve(roots, out, other, prepared, ways * node, ways);
    if ways == 4 {
        pass::<INVERSE>(roots, out, node, 4);
    }
}

/// Multiplies `a` by `b`, or else by the `prepared` leaves, or else by itself, modulo each of
/// `count` consecutive nodes.
fn convolve(
    roots: &Roots,
    a: &mut [Row],
    mut b: Option<&mut [Row]>,
    prepared: &[Rotations],
    first: usize,
    count: usize,
) {
    if a.len() <= BLOCK_ROWS {
        forward_block(roots, a, first, count);
        let leaf = first * (a.len() >> count.trailing_zeros());
        if let Some(b) = &mut b {
            forward_block(roots, b, first, count);
        }
        if prepared.is_empty() {
            multiply_leaves(roots, a, b.as_deref(), leaf);
        } else {
            scale_words(roots.p, a.as_flattened_mut(), 1);
            multiply_rotated(roots, a, &prepared[leaf..]);
        }
        inverse_block(roots, a, first, count);
    } else if count > 1 {
        let (words, half) = (a.len() * LANES, count / 2);
        let ([a_low, a_high], (b_low, b_high)) = (halves(a), b.map(|b| halves(b).into()).unzip());
        join(
            words,
            || convolve(roots, a_low, b_low, prepared, first, half),
            || convolve(roots, a_high, b_high, prepared, first + half, half),
        );
    } else {
        let ways = top_pass::<FORWARD>(roots, a, first);
        if let Some(b) = &mut b {
            top_pass::<FORWARD>(roots, b, first);
        }
        convolve(roots, a, b, prepared, ways * first, ways);
        top_pass::<INVERSE>(roots, a, first);
    }
}
