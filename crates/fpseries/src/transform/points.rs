//! The last three levels, from leaves to point values, and products of point values.
//!
//! These levels cost more than a product of leaves, but after them each further product is
//! several times cheaper. That pays where many products share a transform.

use super::butterflies::{FORWARD, INVERSE, table};
use super::pipeline::{product, schedule, sum_and_difference};
use super::roots::Roots;
use crate::simd::{Factor, Lanes, Reducer, Row, dispatch};

/// Products below `p²` that can be summed before a Montgomery reduction.
pub(super) const TERMS_PER_SUM: usize = 8;

/// The rows whose sums of products are held in registers together.
pub(super) type Tile = [Row; 4];

/// Two sibling leaves, with the twiddles and quotients of the 2, 4 and 8 nodes that they pass
/// through.
struct Siblings<'a> {
    rows: &'a mut [Row; 2],
    two: [&'a [u32; 2]; 2],
    four: [&'a [u32; 4]; 2],
    eight: [&'a Row; 2],
}

/// From four or more leaves below `4p` to reduced point values.
///
/// Of each pair of rows, the first has the values at `t[4k..4k + 8]` and the second at their
/// negatives.
pub(super) fn split(roots: &Roots, leaves: &mut [Row], first: usize) {
    dispatch!(run::<FORWARD>(roots, leaves, first));
}

/// From point values below `2p` to eight times the leaves, below `2p`.
pub(super) fn merge(roots: &Roots, leaves: &mut [Row], first: usize) {
    dispatch!(run::<INVERSE>(roots, leaves, first));
}

/// The three levels are the stages of a pipeline, like that of the butterflies.
#[inline(always)]
fn run<L: Lanes, const DIRECTION: bool>(roots: &Roots, leaves: &mut [Row], first: usize) {
    let (r, table, pairs) =
        (Reducer::<L>::new(roots.p), table::<DIRECTION>(roots), leaves.as_chunks_mut().0);
    let count = pairs.len();
    let (two, four, eight) = (
        table.groups(first, count),
        table.groups(2 * first, count),
        table.groups(4 * first, count),
    );
    let mut all = pairs.iter_mut().enumerate().map(
        #[inline(always)]
        |(k, rows)| Siblings {
            rows,
            two: [&two[0][k], &two[1][k]],
            four: [&four[0][k], &four[1][k]],
            eight: [&eight[0][k], &eight[1][k]],
        },
    );
    if !L::IS_REGISTER {
        for mut siblings in all {
            let state = turn::<L, DIRECTION>(r, [r.p; 4], None, None, Some(&siblings));
            let state = turn::<L, DIRECTION>(r, state, None, Some(&siblings), None);
            turn::<L, DIRECTION>(r, state, Some(&mut siblings), None, None);
        }
        return;
    }
    let (Some(mut old), Some(mut middle)) = (all.next(), all.next()) else { return };
    let mut state = turn::<L, DIRECTION>(r, [r.p; 4], None, None, Some(&old));
    state = turn::<L, DIRECTION>(r, state, None, Some(&old), Some(&middle));
    for new in all {
        state = turn::<L, DIRECTION>(r, state, Some(&mut old), Some(&middle), Some(&new));
        (old, middle) = (middle, new);
    }
    state = turn::<L, DIRECTION>(r, state, Some(&mut old), Some(&middle), None);
    turn::<L, DIRECTION>(r, state, Some(&mut middle), None, None);
}

/// Takes three pairs of rows, `(a, b)`, `(c, d)` and `(e, f)`, through one level each.
#[inline(always)]
fn turn<L: Lanes, const DIRECTION: bool>(
    r: Reducer<L>,
    [mut c, mut d, mut e, mut f]: [L; 4],
    mut old: Option<&mut Siblings>,
    mut middle: Option<&Siblings>,
    mut new: Option<&Siblings>,
) -> [L; 4] {
    let [mut a, mut b, mut qb, mut qd, mut qf] = [r.p; 5];
    if DIRECTION == FORWARD {
        schedule! {
            old => qf = estimate(f, old.eight[1]);
            new => (a, b) = L::load(&new.rows[0]).zip::<2>(L::load(&new.rows[1]));
            middle => qd = estimate(d, middle.four[1]);
            old => e = r.reduce(e).pin();
            old => f = product(r, f, qf, L::spread(old.eight[0]));
            new => qb = estimate(b, new.two[1]);
            middle => c = c.fold(r.twice).pin();
            middle => d = product(r, d, qd, L::spread(middle.four[0]));
            old => f = f.fold(r.p).pin();
            new => b = product(r, b, qb, L::spread(new.two[0]));
            new => a = a.fold(r.twice).pin();
            middle => (c, d) = sum_and_difference(r, c, d);
            old => *old.rows = [e.add(f).fold(r.p).row(), e.sub(f).lift(r.p).row()];
            new => (a, b) = sum_and_difference(r, a, b);
            middle => (e, f) = c.zip::<8>(d);
            new => (c, d) = a.zip::<4>(b);
        }
    } else {
        schedule! {
            old => (e, f) = sum_and_difference(r, e, f);
            middle => (c, d) = sum_and_difference(r, c, d);
            old => qf = estimate(f, old.two[1]);
            new => (a, b) = sum_and_difference(r, L::load(&new.rows[0]), L::load(&new.rows[1]));
            middle => qd = estimate(d, middle.four[1]);
            old => e = e.fold(r.twice).pin();
            new => qb = estimate(b, new.eight[1]);
            old => f = product(r, f, qf, L::spread(old.two[0]));
            middle => c = c.fold(r.twice).pin();
            middle => d = product(r, d, qd, L::spread(middle.four[0]));
            new => a = a.fold(r.twice).pin();
            new => b = product(r, b, qb, L::spread(new.eight[0]));
            old => (e, f) = e.unzip::<2>(f);
            old => *old.rows = [e.row(), f.row()];
            middle => (e, f) = c.unzip::<4>(d);
            new => (c, d) = a.unzip::<8>(b);
        }
    }
    [c, d, e, f]
}

/// The first half of Shoup's product, with a twiddle for each node.
#[inline(always)]
fn estimate<L: Lanes, const N: usize>(x: L, quotients: &[u32; N]) -> L {
    L::high(L::mul_lows(x.pin().widen(), L::spread_wide(quotients))).pin()
}

/// Sets `out` to, or adds to it, `Σ a·b / 2^32` over at most [`TERMS_PER_SUM`] reduced pairs.
///
/// `out` is below `2p`.
#[inline(always)]
pub(super) fn sum_products<L: Lanes>(
    roots: &Roots,
    out: &mut [Tile],
    pairs: &[[&[Tile]; 2]],
    accumulate: bool,
) {
    let (r, minus_inverse) = (Reducer::<L>::new(roots.p), L::splat(roots.minus_inverse));
    let Some(([a, b], rest)) = pairs.split_first() else { return };
    for (at, ((out, a), b)) in out.iter_mut().zip(*a).zip(*b).enumerate() {
        let mut sums =
            [times::<L>(a, b, 0), times::<L>(a, b, 1), times::<L>(a, b, 2), times::<L>(a, b, 3)];
        for [a, b] in rest {
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum = L::wide_add(*sum, times::<L>(&a[at], &b[at], i));
            }
        }
        let mut sums = [
            r.montgomery(sums[0], minus_inverse),
            r.montgomery(sums[1], minus_inverse),
            r.montgomery(sums[2], minus_inverse),
            r.montgomery(sums[3], minus_inverse),
        ];
        // Four products reduce to below 2p as they are.
        if pairs.len() > 4 || accumulate {
            for (sum, out) in sums.iter_mut().zip(&*out) {
                let before = if accumulate { L::load(out) } else { L::splat(0) };
                *sum = sum.fold(r.twice).add(before).fold(r.twice);
            }
        }
        for (out, sum) in out.iter_mut().zip(sums) {
            *out = sum.row();
        }
    }
}

#[inline(always)]
fn times<L: Lanes>(a: &Tile, b: &Tile, row: usize) -> L::Wide {
    L::load(&a[row]).mul_wide(L::load(&b[row]))
}

/// Sets `out` to reduced point values times `x`: each times its own point.
pub(super) fn shift_points(roots: &Roots, out: &mut [Row], rows: &[Row]) {
    #[inline(always)]
    fn kernel<L: Lanes>(roots: &Roots, out: &mut [[Row; 2]], pairs: &[[Row; 2]]) {
        let (r, [values, quotients]) =
            (Reducer::<L>::new(roots.p), roots.forward.groups(0, out.len()));
        for (((out, pair), values), quotients) in
            out.iter_mut().zip(pairs).zip(values).zip(quotients)
        {
            let point = Factor { value: L::load(values), quotient: L::load(quotients) };
            let (x, minus_y) = (L::load(&pair[0]), r.p.sub(L::load(&pair[1])));
            *out = [r.mul_reduced(x, point).row(), r.mul_reduced(minus_y, point).row()];
        }
    }
    dispatch!(kernel(roots, out.as_chunks_mut().0, rows.as_chunks().0));
}
