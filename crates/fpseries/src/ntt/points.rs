//! Sums of products of transformed operands, in any layout.

use super::context::{Layout, Ntt, with_lanes};
use super::family::{Family, Lanes};
use super::roots::Table;
use crate::simd::{Factor, Row, Vector};
use crate::support::scratch::Scratch;
use crate::support::tuned;

/// Products of settled values that every family can add up before a reduction.
pub(super) const TERMS_PER_SUM: usize = 8;

impl<F: Family> Ntt<F> {
    /// Sets `out` to the words from `offset` on of `Σ a·b` over the radix, tight. The pairs are whole
    /// transforms, and there is at least one.
    pub(crate) fn sum_products<'a>(
        &self,
        pairs: impl Iterator<Item = [&'a [F::Word]; 2]>,
        out: &mut [F::Word],
        offset: usize,
    ) {
        let range = offset..offset + out.len();
        let pairs = pairs.map(|[a, b]| [&a[range.clone()], &b[range.clone()]]);
        match self.layout {
            Layout::Leaves => self.sum_leaves(pairs, out, offset),
            Layout::Points | Layout::Interleaved => self.sum_points(pairs, out),
        }
    }

    fn sum_leaves<'a>(
        &self,
        mut pairs: impl Iterator<Item = [&'a [F::Word]; 2]>,
        out: &mut [F::Word],
        offset: usize,
    ) {
        let [a, b] = pairs.next().expect("a sum has a first pair");
        out.copy_from_slice(a);
        self.multiply_leaves(out, b, offset);
        for [a, b] in pairs {
            let mut term = Scratch::copy_of(a);
            self.multiply_leaves(&mut term, b, offset);
            self.add_tight(out, &term);
        }
    }

    fn sum_points<'a>(
        &self,
        mut pairs: impl Iterator<Item = [&'a [F::Word]; 2]>,
        out: &mut [F::Word],
    ) {
        let (mut group, mut is_first) = ([[&[][..]; 2]; TERMS_PER_SUM], true);
        loop {
            let mut count = 0;
            for (slot, pair) in group.iter_mut().zip(&mut pairs) {
                (*slot, count) = (pair, count + 1);
            }
            if count == 0 {
                return debug_assert!(!is_first, "a sum has a first pair");
            }
            self.sum_values(&group[..count], out, is_first);
            is_first = false;
        }
    }

    fn sum_values(&self, pairs: &[[&[F::Word]; 2]], out: &mut [F::Word], is_first: bool) {
        if tuned::pipelines() && out.len().is_multiple_of(4 * self.shape.width) {
            with_lanes!(self, |l| sum_tiles::<_, 4>(l, pairs, out, is_first));
        } else {
            with_lanes!(self, |l| sum_tiles::<_, 1>(l, pairs, out, is_first));
        }
    }

    /// Sets each `out` to its `factor` times the `shared` one, over the radix, tight. With a `weight`, it
    /// adds that multiple of the settled `out`, and settles. The layout is not that of leaves.
    pub(crate) fn multiply_both(
        &self,
        out: [&mut [F::Word]; 2],
        factors: [&[F::Word]; 2],
        shared: &[F::Word],
        weight: Option<F::Word>,
    ) {
        debug_assert_ne!(self.layout, Layout::Leaves);
        let weight = weight.map(|weight| self.ring().mul(weight, self.prime().radix));
        let weight = weight.map(|weight| self.twiddle_of(weight).value);
        with_lanes!(self, |l| multiply_both(l, out, factors, shared, weight));
    }

    /// Sets `out` to a whole transform times `x`, settled.
    pub(crate) fn shift(&self, out: &mut [F::Word], words: &[F::Word]) {
        match self.layout {
            Layout::Leaves => self.shift_leaves(out, words),
            Layout::Points => {
                with_lanes!(self, |l| shift_points(l, &self.roots.forward, out, words))
            }
            Layout::Interleaved => unreachable!("no algorithm shifts interleaved polynomials"),
        }
    }
}

/// Sets `out` to the sum of at most [`TERMS_PER_SUM`] products, or else adds that to it. The sums
/// of `TILE` rows are held in registers together.
#[inline(always)]
fn sum_tiles<L: Lanes, const TILE: usize>(
    l: L,
    pairs: &[[&[L::Word]; 2]],
    out: &mut [L::Word],
    is_first: bool,
) {
    let mut tiled = [[&[][..]; 2]; TERMS_PER_SUM];
    for (tiles, [a, b]) in tiled.iter_mut().zip(pairs) {
        *tiles = [L::Row::split(a).as_chunks::<TILE>().0, L::Row::split(b).as_chunks::<TILE>().0];
    }
    let ([a, b], rest) = (tiled[0], &tiled[1..pairs.len()]);
    let out = L::Row::split_mut(out).as_chunks_mut::<TILE>().0;
    for (at, ((out, a), b)) in out.iter_mut().zip(a).zip(b).enumerate() {
        let mut sums = [l.empty_sum(); TILE];
        add_tile(l, &mut sums, a, b);
        for [a, b] in rest {
            add_tile(l, &mut sums, &a[at], &b[at]);
        }
        if pairs.len() <= 2 && is_first {
            for i in 0..TILE {
                out[i] = l.finish(sums[i], 2).row();
            }
        } else {
            for i in 0..TILE {
                let sum = l.finish(sums[i], TERMS_PER_SUM);
                out[i] =
                    if is_first { sum } else { l.tighten(l.add(sum, L::V::load(&out[i]))) }.row();
            }
        }
    }
}

#[inline(always)]
fn add_tile<L: Lanes, const TILE: usize>(
    l: L,
    sums: &mut [L::Sum; TILE],
    a: &[L::Row; TILE],
    b: &[L::Row; TILE],
) {
    for i in 0..TILE {
        sums[i] = l.mul_add(sums[i], L::V::load(&a[i]), L::V::load(&b[i]));
    }
}

#[inline(always)]
fn multiply_both<L: Lanes>(
    l: L,
    [x, y]: [&mut [L::Word]; 2],
    [a, b]: [&[L::Word]; 2],
    shared: &[L::Word],
    weight: Option<L::Word>,
) {
    let outs = L::Row::split_mut(x).iter_mut().zip(L::Row::split_mut(y));
    let factors = L::Row::split(a).iter().zip(L::Row::split(b));
    for (((x, y), (a, b)), shared) in outs.zip(factors).zip(L::Row::split(shared)) {
        for (out, factor) in [(x, a), (y, b)] {
            let product = l.mul_add(l.empty_sum(), L::V::load(shared), L::V::load(factor));
            *out = match weight {
                Some(weight) => {
                    l.settle(l.finish(l.mul_add(product, L::V::load(out), L::V::splat(weight)), 2))
                }
                None => l.finish(product, 1),
            }
            .row();
        }
    }
}

/// Each value times its own point: `t[k]` in the first vector of a pair, and `−t[k]` in the second.
#[inline(always)]
fn shift_points<L: Lanes>(l: L, table: &Table<L::Word>, out: &mut [L::Word], words: &[L::Word]) {
    debug_assert_eq!(out.len(), words.len());
    let points = table.groups::<1>(0, out.len() / 2);
    let points = L::Row::split(points.value.as_flattened())
        .iter()
        .zip(L::Row::split(points.quotient.as_flattened()));
    let pairs = L::Row::split_mut(out)
        .as_chunks_mut::<2>()
        .0
        .iter_mut()
        .zip(L::Row::split(words).as_chunks::<2>().0);
    for ((out, [x, y]), (value, quotient)) in pairs.zip(points) {
        let point = Factor { value: L::V::load(value), quotient: L::V::load(quotient) };
        *out = [
            l.settle(l.mul(L::V::load(x), point)).row(),
            l.settle(l.mul(l.negate(L::V::load(y)), point)).row(),
        ];
    }
}
