//! The last three levels, from leaves to point values, and products of point values.
//!
//! These levels cost more than a product of leaves, but after them each further product is
//! several times cheaper. That pays where many products share a transform.

use super::butterflies::{FORWARD, INVERSE, butterfly, table};
use super::roots::Roots;
use crate::simd::{Factor, Lanes, Reducer, Row};

/// Products below `p²` that can be summed before a Montgomery reduction.
pub(super) const TERMS_PER_SUM: usize = 8;

/// From an even number of leaves below `4p` to reduced point values.
///
/// Of each pair of rows, the first has the values at `t[4k..4k + 8]` and the second at their negatives.
#[inline(always)]
pub(super) fn split<L: Lanes>(roots: &Roots, leaves: &mut [Row], first: usize) {
    level::<L, FORWARD, 2>(roots, leaves, first);
    level::<L, FORWARD, 4>(roots, leaves, first);
    level::<L, FORWARD, 8>(roots, leaves, first);
}

/// From point values below `2p` to eight times the leaves, below `2p`.
#[inline(always)]
pub(super) fn merge<L: Lanes>(roots: &Roots, leaves: &mut [Row], first: usize) {
    level::<L, INVERSE, 8>(roots, leaves, first);
    level::<L, INVERSE, 4>(roots, leaves, first);
    level::<L, INVERSE, 2>(roots, leaves, first);
}

/// The level at which each pair of rows holds `N` nodes.
#[inline(always)]
fn level<L: Lanes, const DIRECTION: bool, const N: usize>(
    roots: &Roots,
    rows: &mut [Row],
    first: usize,
) {
    let r = Reducer::<L>::new(roots.p);
    let twiddles = table::<DIRECTION>(roots).groups::<N>(first / 2 * N);
    for (pair, (values, quotients)) in rows.as_chunks_mut::<2>().0.iter_mut().zip(twiddles) {
        let w = Factor { value: L::spread(values), quotient: L::spread(quotients) };
        let (x, y) = (L::load(&pair[0]), L::load(&pair[1]));
        let (x, y) = if DIRECTION == INVERSE {
            let (x, y) = butterfly::<L, INVERSE, false>(r, (x, y), w);
            x.unzip::<N>(y)
        } else if N < 8 {
            butterfly::<L, FORWARD, false>(r, x.zip::<N>(y), w)
        } else {
            let (x, y) = x.zip::<N>(y);
            let (x, y) = (r.reduce(x), r.mul_reduced(y, w));
            (x.add(y).fold(r.p), x.sub(y).lift(r.p))
        };
        *pair = [x.row(), y.row()];
    }
}

/// Sets `out` to, or adds to it, `Σ a·b / 2^32` over at most [`TERMS_PER_SUM`] reduced pairs.
///
/// `out` has an even number of rows, and is below `2p`.
#[inline(always)]
pub(super) fn sum_products<L: Lanes>(
    roots: &Roots,
    out: &mut [Row],
    pairs: &[(&[Row], &[Row])],
    accumulate: bool,
) {
    match pairs.len() {
        1 => sum_exactly::<L, 1>(roots, out, pairs, accumulate),
        2 => sum_exactly::<L, 2>(roots, out, pairs, accumulate),
        3 => sum_exactly::<L, 3>(roots, out, pairs, accumulate),
        4 => sum_exactly::<L, 4>(roots, out, pairs, accumulate),
        5 => sum_exactly::<L, 5>(roots, out, pairs, accumulate),
        6 => sum_exactly::<L, 6>(roots, out, pairs, accumulate),
        7 => sum_exactly::<L, 7>(roots, out, pairs, accumulate),
        _ => sum_exactly::<L, TERMS_PER_SUM>(roots, out, pairs, accumulate),
    }
}

#[inline(always)]
fn sum_exactly<L: Lanes, const N: usize>(
    roots: &Roots,
    out: &mut [Row],
    pairs: &[(&[Row], &[Row])],
    accumulate: bool,
) {
    let (r, minus_inverse) = (Reducer::<L>::new(roots.p), L::splat(roots.minus_inverse));
    let len = out.len();
    let pairs: [_; N] = std::array::from_fn(|i| (&pairs[i].0[..len], &pairs[i].1[..len]));
    for i in 0..len {
        let mut sum = L::load(&pairs[0].0[i]).mul_wide(L::load(&pairs[0].1[i]));
        for (a, b) in &pairs[1..] {
            sum = L::wide_add(sum, L::load(&a[i]).mul_wide(L::load(&b[i])));
        }
        // Four products reduce to below 2p as they are.
        let sum = r.montgomery(sum, minus_inverse);
        let sum = if N > 4 { sum.fold(r.twice) } else { sum };
        out[i] = if accumulate { sum.add(L::load(&out[i])).fold(r.twice) } else { sum }.row();
    }
}

/// Multiplies reduced point values by `x`: each by its own point.
#[inline(always)]
pub(super) fn shift_points<L: Lanes>(roots: &Roots, rows: &mut [Row], first: usize) {
    let r = Reducer::<L>::new(roots.p);
    for (pair, (values, quotients)) in
        rows.as_chunks_mut::<2>().0.iter_mut().zip(roots.forward.groups(4 * first))
    {
        let point = Factor { value: L::load(values), quotient: L::load(quotients) };
        let (x, minus_y) = (L::load(&pair[0]), r.p.sub(L::load(&pair[1])));
        *pair = [r.mul_reduced(x, point).row(), r.mul_reduced(minus_y, point).row()];
    }
}
