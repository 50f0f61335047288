//! The order of the passes: depth first until a block fits in the cache, then level by level.
//!
//! A walk ends at leaves of one row, which are polynomials modulo `x^8 − c`.

use super::butterflies::{FORWARD, INVERSE, halves, quarters, radix2, radix4, radix4_level};
use super::roots::Roots;
use crate::parallel::{for_chunks, join, worthwhile};
use crate::simd::{LANES, Lanes, Row, dispatch};
use crate::tuning::CACHE_BLOCK;

pub(super) const BLOCK_ROWS: usize = CACHE_BLOCK / LANES;

/// Work on a block in the cache, given the number of its first leaf.
pub(super) type Visit<'a> = &'a (dyn Fn(&mut [Row], usize) + Sync);

/// Transforms a node down to its leaves, and hands each block to `finish`.
pub(super) fn descend(roots: &Roots, rows: &mut [Row], node: usize, finish: Visit) {
    if rows.len() <= BLOCK_ROWS {
        forward_block(roots, rows, node);
        return finish(rows, node * rows.len());
    }
    let ways = top_pass::<FORWARD>(roots, rows, node);
    each_child(rows, ways, node, |child, node| descend(roots, child, node, finish));
}

/// Has `start` fill each block of leaves, and transforms them back up to the node.
pub(super) fn ascend(roots: &Roots, rows: &mut [Row], node: usize, start: Visit) {
    if rows.len() <= BLOCK_ROWS {
        start(rows, node * rows.len());
        return inverse_block(roots, rows, node);
    }
    each_child(rows, ways(rows), node, |child, node| ascend(roots, child, node, start));
    top_pass::<INVERSE>(roots, rows, node);
}

fn each_child(
    rows: &mut [Row],
    ways: usize,
    node: usize,
    visit: impl Fn(&mut [Row], usize) + Sync,
) {
    let words = rows.as_flattened_mut();
    for_chunks(words, words.len() / ways, |i, child| {
        visit(child.as_chunks_mut().0, ways * node + i)
    });
}

/// How many children the top pass makes: four, unless an odd level is left over.
#[inline(always)]
pub(super) fn ways(rows: &[Row]) -> usize {
    if rows.len().trailing_zeros() % 2 == 1 { 2 } else { 4 }
}

/// The top one or two levels of a node. Returns the number of its children.
pub(super) fn top_pass<const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    node: usize,
) -> usize {
    let ways = ways(rows);
    if ways == 2 {
        by_columns(halves(rows), &|parts| dispatch!(radix2::<DIRECTION>(roots, parts, node)));
    } else {
        by_columns(quarters(rows), &|parts| dispatch!(radix4::<DIRECTION>(roots, parts, node)));
    }
    ways
}

/// Shares a pass between threads, each taking the same stretch of every part.
fn by_columns<const N: usize>(
    mut parts: [&mut [Row]; N],
    pass: &(impl Fn([&mut [Row]; N]) + Sync),
) {
    let len = parts[0].len();
    if !worthwhile(N * len * LANES) {
        return pass(parts);
    }
    let fronts = parts.each_mut().map(|part| part.split_off_mut(..len / 2).unwrap_or_default());
    join(N * len * LANES, || by_columns(fronts, pass), || by_columns(parts, pass));
}

pub(super) fn forward_block(roots: &Roots, rows: &mut [Row], node: usize) {
    dispatch!(forward_levels(roots, rows, node));
}

pub(super) fn inverse_block(roots: &Roots, rows: &mut [Row], node: usize) {
    dispatch!(inverse_levels(roots, rows, node));
}

#[inline(always)]
fn forward_levels<L: Lanes>(roots: &Roots, rows: &mut [Row], node: usize) {
    let (mut len, mut first) = (rows.len(), node);
    if ways(rows) == 2 {
        radix2::<L, FORWARD>(roots, halves(rows), node);
        (len, first) = (len / 2, first * 2);
    }
    while len > 4 {
        radix4_level::<L, FORWARD>(roots, rows, len / 4, first);
        (len, first) = (len / 4, first * 4);
    }
    if len == 4 {
        radix4_level::<L, FORWARD>(roots, rows, 1, first);
    }
}

#[inline(always)]
fn inverse_levels<L: Lanes>(roots: &Roots, rows: &mut [Row], node: usize) {
    let (mut len, mut first) = (4, node * rows.len() / 4);
    if len <= rows.len() {
        radix4_level::<L, INVERSE>(roots, rows, 1, first);
    }
    while 4 * len <= rows.len() {
        (len, first) = (len * 4, first / 4);
        radix4_level::<L, INVERSE>(roots, rows, len / 4, first);
    }
    if ways(rows) == 2 {
        radix2::<L, INVERSE>(roots, halves(rows), node);
    }
}
