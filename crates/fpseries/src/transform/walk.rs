//! The order of the passes: depth first until a block fits in the cache, then level by level.
//!
//! A walk ends at leaves of one row, which are polynomials modulo `x^8 − c`.

use super::butterflies::{
    FORWARD, INVERSE, halves, quarters, radix2, radix4, radix4_across, radix4_from,
};
use super::operand::load;
use super::roots::Roots;
use super::scratch::Scratch;
use crate::parallel::{for_chunks, join, worthwhile};
use crate::simd::{LANES, Lanes, Row, dispatch};
use crate::tuning::CACHE_BLOCK;

pub(super) const BLOCK_ROWS: usize = CACHE_BLOCK / LANES;

/// A shorter node is copied in, which costs less than setting up a pass over its source.
const DIRECT_ROWS: usize = 128;
static ZEROS: [Row; 128] = [[0; LANES]; 128];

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
    let len = rows.len() >> count.trailing_zeros();
    if len < DIRECT_ROWS || terms.len() > len * LANES {
        each_child(rows, first, count, |rows, node| {
            load(roots, rows.as_flattened_mut(), terms, node)
        });
        return 1;
    }
    // With nothing to fold, the pass reads the caller's memory, but for the stretch where that
    // ends.
    let (source, stretch) = (terms.as_chunks().0, ZEROS.len().min(len / 4));
    let edge_at = source.len() & stretch.wrapping_neg();
    let mut edge = Scratch::new(stretch * LANES);
    if edge_at < len {
        load(roots, &mut edge, &terms[edge_at * LANES..], 0);
    }
    let read = |at: usize| {
        if at < edge_at {
            &source[at..]
        } else if at == edge_at {
            edge.as_chunks().0
        } else {
            &ZEROS
        }
    };
    each_child(rows, first, count, |rows, node| {
        by_columns(quarters(rows), 0, &|[a, b, c, d], start| {
            for i in (0..a.len()).step_by(stretch) {
                let (at, parts) =
                    (start + i, [&mut a[i..i + stretch], &mut b[i..], &mut c[i..], &mut d[i..]]);
                let source =
                    [read(at), read(at + len / 4), read(at + len / 2), read(at + len / 4 * 3)];
                dispatch!(radix4_from(roots, source, parts, node));
            }
        });
    });
    4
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

#[inline(always)]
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
    pass::<DIRECTION>(roots, rows, node, ways(rows.len()))
}

/// The levels between a node and its 1, 2 or 4 children. Returns their number.
pub(super) fn pass<const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    node: usize,
    ways: usize,
) -> usize {
    // Only threads need kernels of their own, so a build without them is spared these.
    #[cfg(feature = "parallel")]
    if ways > 1 && worthwhile(rows.len() * LANES) {
        match ways {
            2 => by_columns(halves(rows), 0, &|parts, _| {
                dispatch!(radix2::<DIRECTION>(roots, parts, node))
            }),
            _ => by_columns(quarters(rows), 0, &|parts, _| {
                dispatch!(radix4::<DIRECTION>(roots, parts, node))
            }),
        }
        return ways;
    }
    levels::<DIRECTION>(roots, rows, node, rows.len(), rows.len() >> ways.trailing_zeros());
    ways
}

/// The levels between a node and its descendants of `len` rows.
pub(super) fn top_levels<const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    node: usize,
    len: usize,
) {
    let count = rows.len() >> len.trailing_zeros();
    let ways = ways(count).min(count);
    if DIRECTION == FORWARD {
        pass::<DIRECTION>(roots, rows, node, ways);
    }
    if count > ways {
        each_child(rows, ways * node, ways, |child, node| {
            top_levels::<DIRECTION>(roots, child, node, len)
        });
    }
    if DIRECTION == INVERSE {
        pass::<DIRECTION>(roots, rows, node, ways);
    }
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
    levels::<FORWARD>(roots, rows, first, rows.len() >> count.trailing_zeros(), 1);
}

pub(super) fn inverse_block(roots: &Roots, rows: &mut [Row], first: usize, count: usize) {
    levels::<INVERSE>(roots, rows, first, rows.len() >> count.trailing_zeros(), 1);
}

/// The levels between the consecutive nodes from `first` on, of `top` rows each, and their
/// descendants of `bottom` rows.
fn levels<const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    first: usize,
    top: usize,
    bottom: usize,
) {
    dispatch!(each_level::<DIRECTION>(roots, rows, first, top, bottom));
}

#[inline(always)]
fn each_level<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    first: usize,
    top: usize,
    bottom: usize,
) {
    let depth = top.trailing_zeros() - bottom.trailing_zeros();
    let passes = depth.div_ceil(2);
    for i in 0..passes {
        // Passes take two levels each, counted from the bottom, so only the top one may be short.
        let below = 2 * if DIRECTION == FORWARD { passes - 1 - i } else { i };
        let height = depth.min(below + 2);
        let (len, first) = (bottom << height, first << (depth - height));
        level::<L, DIRECTION>(roots, rows, len, first, 1 << (height - below));
    }
}

/// One pass over each of the consecutive nodes from `first` on, which have `len` rows each.
#[inline(always)]
fn level<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    mut rows: &mut [Row],
    len: usize,
    mut first: usize,
    ways: usize,
) {
    match (len, ways) {
        (4, 4) if L::IS_REGISTER => radix4_across::<L, DIRECTION, 1>(roots, rows, first),
        (16, 4) if L::IS_REGISTER && rows.len() >= 128 => {
            radix4_across::<L, DIRECTION, 4>(roots, rows, first)
        }
        _ => {
            while let Some(node) = rows.split_off_mut(..len) {
                if ways == 2 {
                    radix2::<L, DIRECTION>(roots, halves(node), first);
                } else {
                    radix4::<L, DIRECTION>(roots, quarters(node), first);
                }
                first += 1;
            }
        }
    }
}
