//! Products of leaves: polynomials of eight terms modulo `x^8 − c`, multiplied directly.
//!
//! Stopping here saves the three levels that need shuffles, and takes a prime to eight times the
//! length that its roots of unity allow.

use super::pipeline::{load_and_estimate, product};
use super::roots::Roots;
use crate::simd::{Factor, LANES, Lanes, Reducer, Row};

/// Leaves prepared together, so that their stores have landed before they are loaded unaligned.
const BATCH: usize = 32;

/// For each leaf, `c·b` followed by `b`. A window of eight words into that is `x^j · b`.
#[repr(align(64))]
struct Rotations([Row; 2 * BATCH + 1]);

/// Sets `a` to `a · b / 2^32`, or `a² / 2^32`, for an even number of leaves from `first` on.
///
/// Inputs are below `4p`, and outputs below `2p`.
#[inline(always)]
pub(super) fn multiply_leaves<L: Lanes>(
    roots: &Roots,
    a: &mut [Row],
    b: Option<&[Row]>,
    first: usize,
) {
    let (r, minus_inverse) = (Reducer::<L>::new(roots.p), L::splat(roots.minus_inverse));
    let mut rotations = Rotations([[0; LANES]; 2 * BATCH + 1]);
    for (a, at) in a.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
        let count = a.len() / 2;
        let [values, quotients] = roots.forward.groups::<1>((first + at) / 2, count);
        let b = b.map(|b| &b[at..].as_chunks::<2>().0[..count]);
        for (k, (a, out)) in
            a.as_chunks_mut::<2>().0.iter_mut().zip(rotations.0.as_chunks_mut().0).enumerate()
        {
            let ([left, right], c) = (
                b.map_or(&*a, |b| &b[k]),
                Factor { value: &values[k][0], quotient: &quotients[k][0] },
            );
            let ((left, q_left), (right, q_right)) =
                (load_and_estimate::<L>(left, c), load_and_estimate::<L>(right, c));
            a[0] = r.reduce(L::load(&a[0])).pin().row();
            let (left_wrapped, right_wrapped) = (
                product(r, left, q_left, L::splat(*c.value)),
                product(r, right, q_right, L::splat(*c.value)),
            );
            a[1] = r.reduce(L::load(&a[1])).pin().row();
            let (left, right) = (r.reduce(left).pin(), r.reduce(right).pin());
            *out = [
                left_wrapped.fold(r.p).row(),
                left.row(),
                r.p.sub(right_wrapped.fold(r.p)).row(),
                right.row(),
            ];
        }
        // Each leaf's sum is reduced while the next one's is formed.
        let mut leaves = a.iter_mut().zip(rotations.0.windows(3).step_by(2));
        let Some((mut out, words)) = leaves.next() else { return };
        let mut sum =
            L::wide_add(partial_sum::<L>(words, out, 0..4), partial_sum::<L>(words, out, 4..8));
        for (next, words) in leaves {
            let multiplier = L::pin_wide(L::wide_mul(sum, minus_inverse));
            let low = partial_sum::<L>(words, next, 0..4);
            let multiple = L::pin_wide(L::wide_mul(multiplier, r.p));
            let high = partial_sum::<L>(words, next, 4..8);
            *out = L::high(L::wide_add(sum, multiple)).fold(r.twice).pin().row();
            (out, sum) = (next, L::wide_add(low, high));
        }
        *out = r.montgomery(sum, minus_inverse).fold(r.twice).row();
    }
}

/// `Σ a[j] · x^j · b` over four terms. Eight products below `p²` stay below 2^63.
#[inline(always)]
fn partial_sum<L: Lanes>(rotations: &[Row], a: &Row, terms: std::ops::Range<usize>) -> L::Wide {
    let (words, j) = (rotations.as_flattened(), terms.start);
    let first = L::pin_wide(L::mul_window(window(words, LANES - j), a[j]));
    let second = L::pin_wide(L::mul_window(window(words, LANES - j - 1), a[j + 1]));
    let third = L::pin_wide(L::mul_window(window(words, LANES - j - 2), a[j + 2]));
    let fourth = L::pin_wide(L::mul_window(window(words, LANES - j - 3), a[j + 3]));
    L::pin_wide(L::wide_add(L::wide_add(L::wide_add(first, second), third), fourth))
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
