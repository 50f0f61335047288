//! Passes of butterflies over whole vectors, one or two levels at a time.
//!
//! Forward passes take and leave values below `4p`; inverse passes take and leave them below `2p`.

use super::pipeline::{self, Column};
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
fn butterfly<L: Lanes, const DIRECTION: bool, const IS_ONE: bool>(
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
    let (r, w) =
        (Reducer::<L>::new(roots.p), table::<DIRECTION>(roots).factor(node).copied().splat());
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

/// Two levels of one node, over matching stretches of its quarters.
#[inline(always)]
pub(super) fn radix4<L: Lanes, const DIRECTION: bool>(
    roots: &Roots,
    [a, b, c, d]: [&mut [Row]; 4],
    node: usize,
) {
    let twiddles = table::<DIRECTION>(roots).family(node);
    let rows = a.iter_mut().zip(b).zip(c).zip(d);
    let columns =
        rows.map(|(((a, b), c), d)| Column { source: None, rows: [a, b, c, d], twiddles });
    sweep::<L, DIRECTION>(Reducer::new(roots.p), node, columns);
}

/// A forward [`radix4`] that reads its input from elsewhere.
#[inline(always)]
pub(super) fn radix4_from<L: Lanes>(
    roots: &Roots,
    [w, x, y, z]: [&[Row]; 4],
    [a, b, c, d]: [&mut [Row]; 4],
    node: usize,
) {
    let twiddles = roots.forward.family(node);
    let rows = a.iter_mut().zip(b).zip(c).zip(d).zip(w.iter().zip(x).zip(y).zip(z));
    let columns = rows.map(|((((a, b), c), d), (((w, x), y), z))| Column {
        source: Some([w, x, y, z]),
        rows: [a, b, c, d],
        twiddles,
    });
    sweep::<L, FORWARD>(Reducer::new(roots.p), node, columns);
}

/// The columns of one node. At node 0, three of the four twiddles are one.
#[inline(always)]
fn sweep<'a, L: Lanes, const DIRECTION: bool>(
    r: Reducer<L>,
    node: usize,
    columns: impl Iterator<Item = Column<'a>>,
) {
    if node != 0 || !L::IS_REGISTER {
        return pipeline::run::<L, DIRECTION>(r, columns);
    }
    for column in columns {
        let [a, b, c, d] = [
            L::load(column.input(0)),
            L::load(column.input(1)),
            L::load(column.input(2)),
            L::load(column.input(3)),
        ];
        let i = column.twiddles[2].copied().splat();
        let [a, b, c, d] = if DIRECTION == FORWARD {
            let (a, c) = butterfly::<L, FORWARD, true>(r, (a, c), i);
            let (b, d) = butterfly::<L, FORWARD, true>(r, (b, d), i);
            let (a, b) = butterfly::<L, FORWARD, true>(r, (a, b), i);
            let (c, d) = butterfly::<L, FORWARD, false>(r, (c, d), i);
            [a, b, c, d]
        } else {
            let (a, b) = butterfly::<L, INVERSE, true>(r, (a, b), i);
            let (c, d) = butterfly::<L, INVERSE, false>(r, (c, d), i);
            let (a, c) = butterfly::<L, INVERSE, true>(r, (a, c), i);
            let (b, d) = butterfly::<L, INVERSE, true>(r, (b, d), i);
            [a, b, c, d]
        };
        (*column.rows[0], *column.rows[1], *column.rows[2], *column.rows[3]) =
            (a.row(), b.row(), c.row(), d.row());
    }
}

/// Two levels of each of the consecutive nodes from `first` on, which are short: the pipeline runs
/// across them, and not along each.
#[inline(always)]
pub(super) fn radix4_across<L: Lanes, const DIRECTION: bool, const QUARTER: usize>(
    roots: &Roots,
    rows: &mut [Row],
    first: usize,
) {
    let (r, table) = (Reducer::<L>::new(roots.p), table::<DIRECTION>(roots));
    let nodes = rows.as_chunks_mut::<QUARTER>().0.as_chunks_mut::<4>().0;
    let count = nodes.len();
    let ([values, quotients], children) =
        (table.groups::<1>(first, count), table.groups::<2>(2 * first, count));
    for i in 0..QUARTER {
        let columns = nodes.iter_mut().enumerate().map(
            #[inline(always)]
            |(k, [a, b, c, d])| {
                let child = |side: usize| Factor {
                    value: &children[0][k][side],
                    quotient: &children[1][k][side],
                };
                let twiddles = [
                    Factor { value: &values[k][0], quotient: &quotients[k][0] },
                    child(0),
                    child(1),
                ];
                Column {
                    source: None,
                    rows: [&mut a[i], &mut b[i], &mut c[i], &mut d[i]],
                    twiddles,
                }
            },
        );
        pipeline::run::<L, DIRECTION>(r, columns);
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
