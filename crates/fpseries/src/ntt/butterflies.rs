//! Passes of butterflies over whole vectors, one or two levels at a time.
//!
//! Forward passes take and leave loose values, and inverse passes tight ones.

use super::family::{Family, Lanes};
use super::pipeline::{self, Column, FORWARD, INVERSE, Input};
use super::roots::{Roots, Table};
use crate::simd::{Factor, Row, Vector, prefetch};
use crate::support::parts::{halves, quarters};
use crate::support::tuned;

/// A product by a twiddle, which needs only a reduction where the twiddle is known to be one.
#[inline(always)]
fn twist<L: Lanes, const IS_ONE: bool>(l: L, x: L::V, twiddle: Factor<L::V>) -> L::V {
    if IS_ONE { l.tighten(x) } else { l.mul(x, twiddle) }
}

/// Forward, `(x + wy, x − wy)`; inverse, `(x + y, w(x − y))`.
#[inline(always)]
pub(super) fn butterfly<L: Lanes, const DIRECTION: bool, const IS_ONE: bool>(
    l: L,
    (x, y): (L::V, L::V),
    w: Factor<L::V>,
) -> (L::V, L::V) {
    if DIRECTION == FORWARD {
        let (x, y) = (l.tighten(x), twist::<L, IS_ONE>(l, y, w));
        (l.add(x, y), l.sub(x, y))
    } else {
        (l.tighten(l.add(x, y)), twist::<L, IS_ONE>(l, l.sub(x, y), w))
    }
}

impl<F: Family> Roots<F> {
    #[inline(always)]
    pub(super) fn table<const DIRECTION: bool>(&self) -> &Table<F::Word> {
        if DIRECTION == FORWARD { &self.forward } else { &self.inverse }
    }
}

#[inline(always)]
pub(super) fn splat<V: Vector>(twiddle: Factor<&V::Word>) -> Factor<V> {
    Factor { value: V::splat(*twiddle.value), quotient: V::splat(*twiddle.quotient) }
}

/// One level of one node, over matching stretches of its two halves.
#[inline(always)]
pub(super) fn radix2<L: Lanes, const DIRECTION: bool>(
    l: L,
    table: &Table<L::Word>,
    [low, high]: [&mut [L::Word]; 2],
    node: usize,
) {
    debug_assert_eq!(low.len(), high.len());
    let w = splat(table.factor(node));
    for (low, high) in L::Row::split_mut(low).iter_mut().zip(L::Row::split_mut(high)) {
        let pair = (L::V::load(low), L::V::load(high));
        let (x, y) = if node == 0 {
            butterfly::<L, DIRECTION, true>(l, pair, w)
        } else {
            butterfly::<L, DIRECTION, false>(l, pair, w)
        };
        (*low, *high) = (x.row(), y.row());
    }
}

/// Matching rows of four stretches of one length.
#[inline(always)]
fn rows_across<R: Row>([a, b, c, d]: [&mut [R::Word]; 4]) -> impl Iterator<Item = [&mut R; 4]> {
    debug_assert!([b.len(), c.len(), d.len()] == [a.len(); 3] && a.len().is_multiple_of(R::LEN));
    let rows =
        R::split_mut(a).iter_mut().zip(R::split_mut(b)).zip(R::split_mut(c)).zip(R::split_mut(d));
    rows.map(|(((a, b), c), d)| [a, b, c, d])
}

/// Two levels of one node, over matching stretches of its quarters.
#[inline(always)]
fn radix4<L: Lanes, const DIRECTION: bool>(
    l: L,
    table: &Table<L::Word>,
    parts: [&mut [L::Word]; 4],
    node: usize,
) {
    let twiddles = table.family(node);
    sweep::<L, DIRECTION>(
        l,
        node,
        rows_across(parts).map(|rows| Column { input: Input::InPlace, rows, twiddles }),
    );
}

/// A [`radix4`] past the first-level cache, which asks for memory `ahead` bytes before it is needed.
#[inline(always)]
pub(super) fn long_radix4<L: Lanes, const DIRECTION: bool>(
    l: L,
    table: &Table<L::Word>,
    parts: [&mut [L::Word]; 4],
    node: usize,
    ahead: usize,
) {
    let twiddles = table.family(node);
    let columns = rows_across(parts).map(|rows| {
        if tuned::prefetches() {
            rows.iter().for_each(|row| prefetch(&**row, ahead));
        }
        Column { input: Input::InPlace, rows, twiddles }
    });
    sweep::<L, DIRECTION>(l, node, columns);
}

/// A forward [`radix4`] that reads its input from elsewhere.
#[inline(always)]
pub(super) fn radix4_from<L: Lanes>(
    l: L,
    table: &Table<L::Word>,
    [w, x, y, z]: [&[L::Word]; 4],
    parts: [&mut [L::Word]; 4],
    node: usize,
) {
    debug_assert_eq!([w.len(), x.len(), y.len(), z.len()], [parts[0].len(); 4]);
    let twiddles = table.family(node);
    let sources =
        L::Row::split(w).iter().zip(L::Row::split(x)).zip(L::Row::split(y)).zip(L::Row::split(z));
    let columns = rows_across(parts).zip(sources).map(|(rows, (((w, x), y), z))| Column {
        input: Input::From([w, x, y, z]),
        rows,
        twiddles,
    });
    sweep::<L, FORWARD>(l, node, columns);
}

/// Two levels of a column of node 0, where three of the four twiddles are one and the other is `i`.
#[inline(always)]
fn root_column<L: Lanes, const DIRECTION: bool>(
    l: L,
    [a, b, c, d]: [L::V; 4],
    i: Factor<L::V>,
) -> [L::V; 4] {
    if DIRECTION == FORWARD {
        let (a, c) = butterfly::<L, FORWARD, true>(l, (a, c), i);
        let (b, d) = butterfly::<L, FORWARD, true>(l, (b, d), i);
        let (a, b) = butterfly::<L, FORWARD, true>(l, (a, b), i);
        let (c, d) = butterfly::<L, FORWARD, false>(l, (c, d), i);
        [a, b, c, d]
    } else {
        let (a, b) = butterfly::<L, INVERSE, true>(l, (a, b), i);
        let (c, d) = butterfly::<L, INVERSE, false>(l, (c, d), i);
        let (a, c) = butterfly::<L, INVERSE, true>(l, (a, c), i);
        let (b, d) = butterfly::<L, INVERSE, true>(l, (b, d), i);
        [a, b, c, d]
    }
}

/// The columns of one node.
#[inline(always)]
fn sweep<'a, L: Lanes, const DIRECTION: bool>(
    l: L,
    node: usize,
    columns: impl Iterator<Item = Column<'a, L>>,
) {
    if !tuned::fused_passes() || node != 0 || !L::V::IS_SCHEDULED {
        return pipeline::run::<L, DIRECTION>(l, columns);
    }
    for column in columns {
        let inputs = [column.load(0), column.load(1), column.load(2), column.load(3)];
        let [a, b, c, d] = root_column::<L, DIRECTION>(l, inputs, splat(column.twiddles[2]));
        (*column.rows[0], *column.rows[1], *column.rows[2], *column.rows[3]) =
            (a.row(), b.row(), c.row(), d.row());
    }
}

/// Two levels of each of the consecutive nodes from `first` on, which have `4 · QUARTER` rows. They
/// are short, so the pipeline runs across them and not along each.
#[inline(always)]
fn radix4_across<L: Lanes, const DIRECTION: bool, const QUARTER: usize>(
    l: L,
    table: &Table<L::Word>,
    words: &mut [L::Word],
    first: usize,
) {
    let nodes = L::Row::split_mut(words).as_chunks_mut::<QUARTER>().0.as_chunks_mut::<4>().0;
    let own = table.groups::<1>(first, nodes.len());
    let children = table.groups::<2>(first, nodes.len());
    for i in 0..QUARTER {
        let columns = nodes.iter_mut().enumerate().map(
            #[inline(always)]
            |(k, [a, b, c, d])| {
                let child = |side: usize| Factor {
                    value: &children.value[k][side],
                    quotient: &children.quotient[k][side],
                };
                let twiddles = [
                    Factor { value: &own.value[k][0], quotient: &own.quotient[k][0] },
                    child(0),
                    child(1),
                ];
                Column {
                    input: Input::InPlace,
                    rows: [&mut a[i], &mut b[i], &mut c[i], &mut d[i]],
                    twiddles,
                }
            },
        );
        pipeline::run::<L, DIRECTION>(l, columns);
    }
}

/// The levels between the consecutive nodes from `first` on, of `top` words each, and their
/// descendants of `bottom` words, which is a row or more.
#[inline(always)]
pub(super) fn levels<L: Lanes, const DIRECTION: bool>(
    l: L,
    table: &Table<L::Word>,
    words: &mut [L::Word],
    first: usize,
    top: usize,
    bottom: usize,
) {
    debug_assert!(bottom >= L::V::WIDTH && top >= bottom && words.len().is_multiple_of(top));
    let depth = top.trailing_zeros() - bottom.trailing_zeros();
    if !tuned::pipelines() {
        for i in 0..depth {
            let height = if DIRECTION == FORWARD { depth - i } else { i + 1 };
            for (words, node) in
                words.chunks_exact_mut(bottom << height).zip(first << (depth - height)..)
            {
                radix2::<L, DIRECTION>(l, table, halves(words), node);
            }
        }
        return;
    }
    let passes = depth.div_ceil(2);
    for i in 0..passes {
        // Passes take two levels each, counted from the bottom, so only the top one may be short.
        let pass = if DIRECTION == FORWARD { passes - 1 - i } else { i };
        let below = 2 * pass;
        let height = depth.min(below + 2);
        let len = bottom << height;
        let mut node = first << (depth - height);
        let is_double = height == below + 2;
        match len / L::V::WIDTH {
            4 if is_double && L::V::IS_SCHEDULED => {
                radix4_across::<L, DIRECTION, 1>(l, table, words, node)
            }
            16 if tuned::fused_passes()
                && is_double
                && L::V::IS_SCHEDULED
                && words.len() >= 8 * len =>
            {
                radix4_across::<L, DIRECTION, 4>(l, table, words, node)
            }
            _ => {
                let mut rest = &mut *words;
                while let Some(words) = rest.split_off_mut(..len) {
                    if is_double {
                        radix4::<L, DIRECTION>(l, table, quarters(words), node);
                    } else {
                        radix2::<L, DIRECTION>(l, table, halves(words), node);
                    }
                    node += 1;
                }
            }
        }
    }
}
