//! The top three levels of a long transform, fused with the reading and the writing of its terms.
//!
//! These passes wait on memory and not on products, so each does all that it can while a column is
//! in the registers. A column is a row from each eighth of the transform. With `i` and `ω` the roots
//! of unity of order 4 and 8, the twiddles of nodes 0 to 3 are `1`, `i`, `ω` and `iω`.

use super::butterflies::splat;
use super::family::Lanes;
use super::roots::Table;
use crate::simd::{Factor, Row, Vector};

/// The first pass, for terms that fill at most half of the transform, so that its top level only
/// copies them. `read` makes a loose vector of the start of a slice.
#[inline(always)]
pub(super) fn first_pass<L: Lanes, T>(
    l: L,
    table: &Table<L::Word>,
    quarters: [&[T]; 4],
    eighths: [&mut [L::Word]; 8],
    read: impl Fn(&[T]) -> L::V,
) {
    let len = eighths[0].len() / L::V::WIDTH * L::V::WIDTH;
    let ([w, x, y, z], [i, omega, i_omega]) = (quarters, table.family(1));
    let [w, x, y, z] = [&w[..len], &x[..len], &y[..len], &z[..len]];
    let mut out = Stripes::<L>::new(eighths, len);
    for row in 0..len / L::V::WIDTH {
        let at = row * L::V::WIDTH;
        let [a, b, c, d] = [read(&w[at..]), read(&x[at..]), read(&y[at..]), read(&z[at..])];
        let (b, d) = (l.tighten(b), l.tighten(d));
        let [ic, id, v] = products(l, [c, d, l.sub(b, d)], [splat(i); 3]);
        let (a, c) = (l.tighten(a), l.tighten(c));
        let (s, t, u) = (l.tighten(l.add(a, c)), l.tight_difference(a, c), l.tighten(l.add(b, d)));
        out.store(0, row, [l.add(s, u), l.sub(s, u), l.add(t, v), l.sub(t, v)]);
        let [u, v] = products(l, [l.add(b, id), l.sub(b, id)], [splat(omega), splat(i_omega)]);
        let (s, t) = (l.tighten(l.add(a, ic)), l.tight_difference(a, ic));
        out.store(4, row, [l.add(s, u), l.sub(s, u), l.add(t, v), l.sub(t, v)]);
    }
}

/// Several products side by side, so that none waits for its own estimate.
#[inline(always)]
fn products<L: Lanes, const N: usize>(
    l: L,
    mut xs: [L::V; N],
    twiddles: [Factor<L::V>; N],
) -> [L::V; N] {
    let mut estimates = xs;
    for k in 0..N {
        estimates[k] = l.estimate(xs[k], twiddles[k].quotient).pin();
    }
    for k in 0..N {
        xs[k] = l.remainder(xs[k], estimates[k].pin(), twiddles[k].value).pin();
    }
    xs
}

/// The inverse twiddles of the top levels, and the scale of the result.
pub(super) struct Scales<W> {
    /// The scale times `1`, `1/i`, `1/ω` and `1/iω`.
    pub scaled: [Factor<W>; 4],
    pub inverse_i: Factor<W>,
}

/// The last pass, from tight nodes to scaled integers, for the lower half of the terms if `LOW` and
/// the upper if `HIGH`.
///
/// Each value meets the scale in a product that it needed anyway, where there is one, so a column
/// takes nine products and not thirteen.
#[inline(always)]
pub(super) fn last_pass<L: Lanes, const LOW: bool, const HIGH: bool>(
    l: L,
    scales: &Scales<L::Word>,
    eighths: [&[L::Word]; 8],
    out: [&mut [L::Word]; 8],
) {
    let len = eighths[0].len();
    let (mut rows, mut out) = ([&[][..]; 8], Stripes::<L>::new(out, len));
    for k in 0..8 {
        rows[k] = &L::Row::split(eighths[k])[..len / L::V::WIDTH];
    }
    let [one, i, omega, i_omega] = &scales.scaled;
    for row in 0..len / L::V::WIDTH {
        // Node 1 has the longer chain, so it starts first.
        let [e, f, g, h] = load(&rows[4..], row);
        let (ef, gh) = (l.tighten(l.add(e, f)), l.tighten(l.add(g, h)));
        let [s, t, y0, y2] = products(
            l,
            [l.sub(e, f), l.sub(g, h), l.add(ef, gh), l.sub(ef, gh)],
            [omega.splat(), i_omega.splat(), one.splat(), i.splat()],
        );
        let [a, b, c, d] = load(&rows[..4], row);
        let (ab, cd) = (l.tighten(l.add(a, b)), l.tighten(l.add(c, d)));
        let [x0, x2] = products(l, [l.add(ab, cd), l.sub(ab, cd)], [one.splat(); 2]);
        let [u, v, y3] = products(
            l,
            [l.sub(a, b), l.sub(c, d), l.sub(s, t)],
            [one.splat(), i.splat(), scales.inverse_i.splat()],
        );
        out.unfold::<LOW, HIGH>(l, 0, row, x0, y0);
        out.unfold::<LOW, HIGH>(l, 2, row, x2, y2);
        out.unfold::<LOW, HIGH>(l, 1, row, l.tighten(l.add(u, v)), l.tighten(l.add(s, t)));
        out.unfold::<LOW, HIGH>(l, 3, row, l.tight_difference(u, v), y3);
    }
}

#[inline(always)]
fn load<V: Vector>(stripes: &[&[V::Row]], row: usize) -> [V; 4] {
    [
        V::load(&stripes[0][row]),
        V::load(&stripes[1][row]),
        V::load(&stripes[2][row]),
        V::load(&stripes[3][row]),
    ]
}

/// Eight slices of rows, cut to one length so that the compiler drops the bounds checks.
struct Stripes<'a, L: Lanes> {
    rows: [&'a mut [L::Row]; 8],
}

impl<'a, L: Lanes> Stripes<'a, L> {
    #[inline(always)]
    fn new(words: [&'a mut [L::Word]; 8], len: usize) -> Self {
        let [a, b, c, d, e, f, g, h] = words;
        let cut = |words: &'a mut [L::Word]| &mut L::Row::split_mut(words)[..len / L::V::WIDTH];
        Self { rows: [cut(a), cut(b), cut(c), cut(d), cut(e), cut(f), cut(g), cut(h)] }
    }

    /// The top level, from the tight values of one quarter of each half.
    #[inline(always)]
    fn unfold<const LOW: bool, const HIGH: bool>(
        &mut self,
        l: L,
        quarter: usize,
        row: usize,
        x: L::V,
        y: L::V,
    ) {
        if LOW {
            self.rows[quarter][row] = l.to_integers(l.tighten(l.add(x, y))).row();
        }
        if HIGH {
            self.rows[4 + quarter][row] = l.to_integers(l.tight_difference(x, y)).row();
        }
    }

    #[inline(always)]
    fn store(&mut self, first: usize, row: usize, vectors: [L::V; 4]) {
        for (k, vector) in vectors.iter().enumerate() {
            self.rows[first + k][row] = vector.row();
        }
    }
}
