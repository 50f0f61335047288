//! Products of leaves: polynomials of a few terms modulo `x^leaf − c`, multiplied directly.
//!
//! The product is `Σ a[j] · x^j · b`, and `x^j · b` is a window into `c·b` followed by `b`. Those two
//! rows are called the rotations of `b`.

use super::context::{Ntt, with_lanes};
use super::family::{Family, Lanes};
use super::roots::Table;
use crate::simd::{Factor, HAS_DOUBLE_LEAVES, Row, Vector};
use crate::support::scratch::Scratch;

/// Words whose rotations are prepared together, so that the stores have landed before the windows
/// are loaded.
const BATCH: usize = 256;

impl<F: Family> Ntt<F> {
    /// Sets settled leaves `a`, at this offset of a transform, to the tight `a·b` over the radix.
    pub(super) fn multiply_leaves(&self, a: &mut [F::Word], b: &[F::Word], offset: usize) {
        debug_assert_eq!(a.len(), b.len());
        let mut rotations = Scratch::new(2 * BATCH);
        for (i, (a, b)) in a.chunks_mut(BATCH).zip(b.chunks(BATCH)).enumerate() {
            let rotations = &mut rotations[..2 * b.len()];
            self.rotate(b, offset + i * BATCH, rotations);
            self.multiply_rotated(a, rotations);
        }
    }

    /// Sets `out`, which is twice as long, to the rotations of settled leaves.
    pub(super) fn rotate(&self, leaves: &[F::Word], offset: usize, out: &mut [F::Word]) {
        debug_assert_eq!(out.len(), 2 * leaves.len());
        let table = &self.roots.forward;
        with_lanes!(self, |l| if HAS_DOUBLE_LEAVES && const { has_two_leaves::<F::Lanes<S>>() } {
            rotate::<_, 2>(l, table, leaves, offset, out)
        } else {
            rotate::<_, 1>(l, table, leaves, offset, out)
        });
    }

    /// As [`Ntt::multiply_leaves`], given the rotations of `b`.
    pub(super) fn multiply_rotated(&self, a: &mut [F::Word], rotations: &[F::Word]) {
        debug_assert_eq!(rotations.len(), 2 * a.len());
        with_lanes!(self, |l| sum_rotations(l, a, rotations));
    }

    /// Sets `out` to settled leaves times `x`.
    pub(super) fn shift_leaves(&self, out: &mut [F::Word], leaves: &[F::Word]) {
        out.fill(F::Word::default());
        let radix = self.twiddle_of(self.prime().radix).value;
        out.iter_mut().skip(1).step_by(self.shape.leaf).for_each(|linear| *linear = radix);
        self.multiply_leaves(out, leaves, 0);
        self.settle(out);
    }
}

const fn has_two_leaves<L: Lanes>() -> bool {
    matches!(L::SHAPE, Some(shape) if shape.width == 2 * shape.leaf)
}

/// The `N` leaves in the first vector of a pair have the constants `t[Nk..Nk + N]`, and their
/// siblings in the second have the negatives.
#[inline(always)]
fn rotate<L: Lanes, const N: usize>(
    l: L,
    table: &Table<L::Word>,
    leaves: &[L::Word],
    offset: usize,
    out: &mut [L::Word],
) {
    let pairs = L::Row::split(leaves).as_chunks::<2>().0;
    let constants = table.groups::<N>(offset / (2 * L::V::WIDTH), pairs.len());
    let out = &mut L::Row::split_mut(out).as_chunks_mut::<4>().0[..pairs.len()];
    for (k, [even, odd]) in pairs.iter().enumerate() {
        let c = Factor {
            value: L::V::spread(&constants.value[k]),
            quotient: L::V::spread(&constants.quotient[k]),
        };
        let (x, y) = (L::V::load(even), L::V::load(odd));
        out[k] =
            [l.settle(l.mul(x, c)).row(), x.row(), l.negate(l.settle(l.mul(y, c))).row(), y.row()];
    }
}

/// Each pair's sums are reduced while the next one's are formed.
#[inline(always)]
fn sum_rotations<L: Lanes>(l: L, a: &mut [L::Word], rotations: &[L::Word]) {
    let terms = if const { has_two_leaves::<L>() } { L::V::WIDTH / 2 } else { L::V::WIDTH };
    let rotations = L::Row::split(rotations).as_chunks().0.as_chunks().0;
    let mut pairs = L::Row::split_mut(a).as_chunks_mut().0.iter_mut().zip(rotations);
    let Some((mut out, b)) = pairs.next() else { return };
    let mut sums = l.leaf_products(out, b);
    for (next, b) in pairs {
        *out = [l.finish(sums[0], terms).row(), l.finish(sums[1], terms).row()];
        (sums, out) = (l.leaf_products(next, b), next);
    }
    *out = [l.finish(sums[0], terms).row(), l.finish(sums[1], terms).row()];
}
