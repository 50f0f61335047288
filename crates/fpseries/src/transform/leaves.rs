//! Products of leaves: polynomials of eight terms modulo `x^8 − c`, multiplied directly.
//!
//! Stopping here saves the three levels that need shuffles, and takes a prime to eight times the
//! length that its roots of unity allow.

use super::roots::Roots;
use crate::simd::{Factor, LANES, Lanes, Reducer, Row};

/// Leaves prepared together, so that their stores have landed before they are loaded unaligned.
const BATCH: usize = 16;

/// `c·b` followed by `b` for each leaf. A window of eight words into one is `x^j · b`.
#[repr(align(64))]
struct Rotations([Row; 2 * BATCH + 1]);

/// Sets `a` to `a · b / 2^32` for an even number of leaves from `first` on.
///
/// Inputs are below `4p`, and outputs below `2p`.
#[inline(always)]
pub(super) fn multiply_leaves<L: Lanes>(roots: &Roots, a: &mut [Row], b: &[Row], first: usize) {
    let (r, minus_inverse) = (Reducer::<L>::new(roots.p), L::splat(roots.minus_inverse));
    let mut rotations = Rotations([[0; LANES]; 2 * BATCH + 1]);
    for (batch, (a, b)) in a.chunks_mut(BATCH).zip(b.chunks(BATCH)).enumerate() {
        let twiddles = roots.forward.groups::<1>((first + batch * BATCH) / 2);
        let siblings = rotations.0.as_chunks_mut::<4>().0.iter_mut().zip(b.as_chunks::<2>().0);
        for (((out, [left, right]), a), (&[value], &[quotient])) in
            siblings.zip(a.as_chunks_mut::<2>().0).zip(twiddles)
        {
            let (c, left, right) =
                (Factor { value, quotient }.splat(), L::load(left), L::load(right));
            let (left_wrapped, right_wrapped) =
                (r.mul_reduced(left, c), r.p.sub(r.mul_reduced(right, c)));
            *out = [
                left_wrapped.row(),
                r.reduce(left).row(),
                right_wrapped.row(),
                r.reduce(right).row(),
            ];
            *a = [r.reduce(L::load(&a[0])).row(), r.reduce(L::load(&a[1])).row()];
        }
        for (i, a) in a.iter_mut().enumerate() {
            let words = rotations.0[2 * i..2 * i + 3].as_flattened();
            // Eight products below p² stay below 2^63.
            let mut sum = L::mul_window(window(words, LANES), a[0]);
            for (j, &term) in a.iter().enumerate().skip(1) {
                sum = L::wide_add(sum, L::mul_window(window(words, LANES - j), term));
            }
            *a = r.montgomery(sum, minus_inverse).fold(r.twice).row();
        }
    }
}

#[inline(always)]
fn window(words: &[u32], start: usize) -> &[u32; LANES + 1] {
    &words[start..].as_chunks().0[0]
}

/// Multiplies reduced leaves by `x`, from `first` on.
pub(super) fn shift_leaves(roots: &Roots, leaves: &mut [Row], first: usize) {
    for (leaf, node) in leaves.iter_mut().zip(first..) {
        leaf.rotate_right(1);
        leaf[0] = roots.ring.mul(leaf[0], roots.constant(node));
    }
}
