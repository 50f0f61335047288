//! Passes of butterflies over whole vectors, one or two levels at a time.
//!
//! Forward passes take and leave values below `4p`; inverse passes take and leave them below `2p`.

use super::roots::{Roots, Table};
use crate::simd::{Factor, Lanes, Reducer, Row};

pub(super) const FORWARD: bool = true;
pub(super) const INVERSE: bool = false;

/// A product by a twiddle, which needs only a reduction where the twiddle is known to be one.
#[inline(always)]
fn twist<L: Lanes, const IS_ONE: bool>(r: Reducer<L>, x: L, twiddle: Factor<L>) -> L {
    if IS_ONE { x.fold(r.twice) } else { r.mul(x, twiddle) }
}

/// Forward, `(x + wy, x − wy)`; inverse, `(x + y, w(x − y))`.
#[inline(always)]
pub(super) fn butterfly<L: Lanes, const DIRECTION: bool, const IS_ONE: bool>(
    r: Reducer<L>,
    (x, y): (L, L),
    w: Factor<L>,
) -> (L, L) {
    if DIRECTION == FORWARD {
        let (x, y) = (x.fold(r.twice), twist::<L, IS_ONE>(r, y, w));
        (x.add(y), r.difference(x, y))
    } else {
        (x.add(y).fold(r.twice), twist::<L, IS_ONE>(r, r.difference(x, y), w))
    }
}

/// Two levels, given the twiddles of a node and of its two children.
#[inline(always)]
fn double_butterfly<L: Lanes, const DIRECTION: bool, const LEFTMOST: bool>(
    r: Reducer<L>,
    [a, b, c, d]: [L; 4],
    [w, left, right]: [Factor<L>; 3],
) -> [L; 4] {
    if DIRECTION == FORWARD {
        let (b, d) = butterfly::<L, FORWARD, LEFTMOST>(r, (b, d), w);
        let (a, c) = (a.fold(r.twice), twist::<L, LEFTMOST>(r, c, w));
        let (a, c) = (a.add(c).fold(r.twice), a.sub(c).lift(r.twice));
        let (b, d) = (twist::<L, LEFTMOST>(r, b, left), r.mul(d, right));
        [a.add(b), r.difference(a, b), c.add(d), r.difference(c, d)]
    } else {
        let (a, b) = butterfly::<L, INVERSE, LEFTMOST>(r, (a, b), left);
        let (c, d) = butterfly::<L, INVERSE, false>(r, (c, d), right);
        let (a, c) = butterfly::<L, INVERSE, LEFTMOST>(r, (a, c), w);
        let (b, d) = butterfly::<L, INVERSE, LEFTMOST>(r, (b, d), w);
        [a, b, c, d]
    }
}

#[inline(always)]
pub(super) fn table<const DIRECTION: bool>(roots: &Roots) -> &Table {
    if DIRECTION == FORWARD { &roots.forward } else { &roots.inverse }
}

/// One level of one node, over matching stretches of its two halves.
#[inline(always)]
pub(super) fn radix2<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    [low, high]: [&mut [Row]; 2],
    node: usize,
) {
    let (r, w) = (Reducer::<L>::new(roots.p), table::<DIRECTION>(roots).factor(node).splat());
    for (low, high) in low.iter_mut().zip(high) {
        let pair = (L::load(low), L::load(high));
        let (x, y) = if node == 0 {
            butterfly::<L, DIRECTION, true>(r, pair, w)
        } else {
            butterfly::<L, DIRECTION, false>(r, pair, w)
        };
        (*low, *high) = (x.row(), y.row());
    }
}

/// Two levels of one node, over matching stretches of its four quarters.
#[inline(always)]
pub(super) fn radix4<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    quarters: [&mut [Row]; 4],
    node: usize,
) {
    let (r, table) = (Reducer::<L>::new(roots.p), table::<DIRECTION>(roots));
    let twiddles = [
        table.factor(node).splat(),
        table.factor(2 * node).splat(),
        table.factor(2 * node + 1).splat(),
    ];
    if node == 0 {
        sweep::<L, DIRECTION, true>(r, quarters, twiddles);
    } else {
        sweep::<L, DIRECTION, false>(r, quarters, twiddles);
    }
}

/// Two levels of each of the consecutive nodes from `first` on, which have `4 · quarter` rows each.
#[inline(always)]
pub(super) fn radix4_level<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    rows: &mut [Row],
    quarter: usize,
    first: usize,
) {
    let (r, table) = (Reducer::<L>::new(roots.p), table::<DIRECTION>(roots));
    let nodes = table.groups::<1>(first).zip(table.groups::<2>(2 * first));
    for (block, ((&[w], &[q]), (&[w0, w1], &[q0, q1]))) in
        rows.chunks_exact_mut(4 * quarter).zip(nodes)
    {
        let twiddles = [
            Factor { value: w, quotient: q }.splat(),
            Factor { value: w0, quotient: q0 }.splat(),
            Factor { value: w1, quotient: q1 }.splat(),
        ];
        if quarter > 1 && w == 1 {
            sweep::<L, DIRECTION, true>(r, quarters(block), twiddles);
        } else {
            sweep::<L, DIRECTION, false>(r, quarters(block), twiddles);
        }
    }
}

#[inline(always)]
fn sweep<L: Lanes, const DIRECTION: bool, const LEFTMOST: bool>(
    r: Reducer<L>,
    [a, b, c, d]: [&mut [Row]; 4],
    twiddles: [Factor<L>; 3],
) {
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let inputs = [L::load(a), L::load(b), L::load(c), L::load(d)];
        let [w, x, y, z] = double_butterfly::<L, DIRECTION, LEFTMOST>(r, inputs, twiddles);
        (*a, *b, *c, *d) = (w.row(), x.row(), y.row(), z.row());
    }
}

#[inline(always)]
pub(super) fn halves<T>(items: &mut [T]) -> [&mut [T]; 2] {
    let (low, high) = items.split_at_mut(items.len() / 2);
    [low, high]
}

#[inline(always)]
pub(super) fn quarters<T>(items: &mut [T]) -> [&mut [T]; 4] {
    let [low, high] = halves(items);
    let ([a, b], [c, d]) = (halves(low), halves(high));
    [a, b, c, d]
}
