//! The order of the passes: depth first until a block fits in the cache, then level by level.
//!
//! A walk ends at leaves of one row, which are polynomials modulo `x^8 − c`.

use super::butterflies::{FORWARD, INVERSE, halves, quarters, radix2, radix4, radix4_across};
use super::operand::load;
use super::roots::Roots;
use crate::parallel::{for_chunks, join, worthwhile};
use crate::simd::{LANES, Lanes, Row, dispatch};
use crate::tuning::CACHE_BLOCK;

pub(super) const BLOCK_ROWS: usize = CACHE_BLOCK / LANES;

/// Work on a block in the cache, given the number of its first leaf.
pub(super) type Visit<'a> = &'a (dyn Fn(&mut [Row], usize) + Sync);

/// Sets `count` consecutive nodes to `terms` modulo their polynomials, and may take them down a
/// pass. Returns how many nodes each has become.
pub(super) fn enter(
    roots: &Roots,
    terms: &[u32],
    rows: &mut [Row],
    first: usize,
    count: usize,
) -> usize {
    let (len, source) = (rows.len() >> count.trailing_zeros(), terms.as_chunks().0);
    let quarter = len / 4;
    let is_direct = len >= 8 && source.len() > 3 * quarter && terms.len() <= len * LANES;
    each_child(rows, first, count, |rows, node| {
        if !is_direct {
            return load(roots, rows.as_flattened_mut(), terms, node);
        }
        // With nothing to fold, the pass reads the caller's memory for the columns that are whole.
        let mut padded = quarters(rows);
        let whole = padded
            .each_mut()
            .map(|part| part.split_off_mut(..source.len() - 3 * quarter).unwrap_or_default());
        by_columns(whole, 0, &|parts, at| {
            let source = Some([0, 1, 2, 3].map(|i| &source[i * quarter + at..]));
            dispatch!(radix4::<FORWARD>(roots, source, parts, node));
        });
        if source.len() < len {
            for (i, part) in padded.iter_mut().enumerate() {
                let rest = &terms[(source.len() - (3 - i) * quarter) * LANES..];
                let rest = &rest[..rest.len().min(part.len() * LANES)];
                load(roots, part.as_flattened_mut(), rest, node);
            }
            by_columns(padded, 0, &|parts, _| {
                dispatch!(radix4::<FORWARD>(roots, None, parts, node))
            });
        }
    });
    if is_direct { 4 } else { 1 }
}

/// Transforms `count` consecutive nodes down to their leaves, and hands each block to `finish`.
pub(super) fn descend(roots: &Roots, rows: &mut [Row], first: usize, count: usize, finish: Visit) {
    if rows.len() <= BLOCK_ROWS {
        forward_block(roots, rows, first, count);
        finish(rows, first * (rows.len() >> count.trailing_zeros()));
    } else if count > 1 {
        each_child(rows, first, count, |child, node| descend(roots, child, node, 1, finish));
    } else {
        let ways = top_pass::<FORWARD>(roots, rows, first);
        descend(roots, rows, ways * first, ways, finish);
    }
}

/// Has `start` fill each block of leaves, and transforms them back up to the `count` nodes.
pub(super) fn ascend(roots: &Roots, rows: &mut [Row], first: usize, count: usize, start: Visit) {
    if rows.len() <= BLOCK_ROWS {
        start(rows, first * (rows.len() >> count.trailing_zeros()));
        inverse_block(roots, rows, first, count);
    } else if count > 1 {
        each_child(rows, first, count, |child, node| ascend(roots, child, node, 1, start));
    } else {
        let ways = ways(rows.len());
        ascend(roots, rows, ways * first, ways, start);
        top_pass::<INVERSE>(roots, rows, first);
    }
}

fn each_child(
    rows: &mut [Row],
    first: usize,
    count: usize,
    visit: impl Fn(&mut [Row], usize) + Sync,
) {
    let words = rows.as_flattened_mut();
    for_chunks(words, words.len() >> count.trailing_zeros(), |i, child| {
        visit(child.as_chunks_mut().0, first + i)
    });
}

/// How many children the top pass of a node makes: four, unless an odd level is left over.
#[inline(always)]
pub(super) fn ways(rows: usize) -> usize {
    if rows.trailing_zeros() % 2 == 1 { 2 } else { 4 }
}

/// The top one or two levels of a node. Returns the number of its children.
pub(super) fn top_pass<const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    node: usize,
) -> usize {
    if ways(rows.len()) == 4 {
        return radix4_pass::<DIRECTION>(roots, rows, node);
    }
    by_columns(halves(rows), 0, &|parts, _| dispatch!(radix2::<DIRECTION>(roots, parts, node)));
    2
}

/// The top two levels of a node. Returns the number of its children.
pub(super) fn radix4_pass<const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    node: usize,
) -> usize {
    by_columns(quarters(rows), 0, &|parts, _| {
        dispatch!(radix4::<DIRECTION>(roots, None, parts, node))
    });
    4
}

/// Shares a pass between threads, each taking the stretch from one offset of every part.
fn by_columns<const N: usize>(
    mut parts: [&mut [Row]; N],
    at: usize,
    pass: &(impl Fn([&mut [Row]; N], usize) + Sync),
) {
    let len = parts[0].len();
    if !worthwhile(N * len * LANES) {
        return pass(parts, at);
    }
    let fronts = parts.each_mut().map(|part| part.split_off_mut(..len / 2).unwrap_or_default());
    join(
        N * len * LANES,
        || by_columns(fronts, at, pass),
        || by_columns(parts, at + len / 2, pass),
    );
}

pub(super) fn forward_block(roots: &Roots, rows: &mut [Row], first: usize, count: usize) {
    dispatch!(forward_levels(roots, rows, first, count));
}

pub(super) fn inverse_block(roots: &Roots, rows: &mut [Row], first: usize, count: usize) {
    dispatch!(inverse_levels(roots, rows, first, count));
}

#[inline(always)]
fn forward_levels<L: Lanes>(roots: &Roots, rows: &mut [Row], mut first: usize, count: usize) {
    let mut len = rows.len() >> count.trailing_zeros();
    while len > 1 {
        level::<L, FORWARD>(roots, rows, len, first);
        (len, first) = (len / ways(len), first * ways(len));
    }
}

#[inline(always)]
fn inverse_levels<L: Lanes>(roots: &Roots, rows: &mut [Row], first: usize, count: usize) {
    let (top, mut len) = (rows.len() >> count.trailing_zeros(), 1);
    while len < top {
        len = top.min(4 * len);
        level::<L, INVERSE>(roots, rows, len, first * (top >> len.trailing_zeros()));
    }
}

/// The top pass of each of the consecutive nodes from `first` on, which have `len` rows each.
#[inline(always)]
fn level<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    mut rows: &mut [Row],
    len: usize,
    mut first: usize,
) {
    match len {
        4 => radix4_across::<L, DIRECTION, 1>(roots, rows, first),
        16 if rows.len() >= 128 => radix4_across::<L, DIRECTION, 4>(roots, rows, first),
        _ => {
            while let Some(node) = rows.split_off_mut(..len) {
                if ways(len) == 2 {
                    radix2::<L, DIRECTION>(roots, halves(node), first);
                } else {
                    radix4::<L, DIRECTION>(roots, None, quarters(node), first);
                }
                first += 1;
            }
        }
    }
}
