//! Products of leaves: polynomials of eight terms modulo `x^8 − c`, multiplied directly.
//!
//! Stopping here saves the three levels that need shuffles, and takes a prime to eight times the
//! length that its roots of unity allow.

use super::pipeline::{load_and_estimate, product};
use super::roots::Roots;
use super::scratch::Scratch;
use crate::simd::{Factor, LANES, Lanes, Reducer, Row, dispatch, rows_mut};

/// Leaves prepared together, so that their stores have landed before they are loaded unaligned.
const BATCH: usize = 32;

/// `c·b` followed by `b`, reduced. A window of eight words into that is `x^j · b`.
pub(super) type Rotations = [Row; 2];

/// Sets `a` to `a · b / 2^32`, or `a² / 2^32`, for an even number of leaves from `first` on.
///
/// Inputs are below `4p`, and outputs below `2p`.
pub(super) fn multiply_leaves(roots: &Roots, a: &mut [Row], b: Option<&[Row]>, first: usize) {
    let mut rotations = Scratch::new(2 * BATCH * LANES);
    let rotations = rows_mut(&mut rotations).as_chunks_mut().0;
    for (a, at) in a.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
        rotate(roots, a, b.map(|b| &b[at..]), first + at, rotations);
        multiply_rotated(roots, a, rotations);
    }
}

/// Reduces an even number of leaves `a`, and sets `out` to the rotations of `b`, or else of `a`.
pub(super) fn rotate(
    roots: &Roots,
    a: &mut [Row],
    b: Option<&[Row]>,
    first: usize,
    out: &mut [Rotations],
) {
    dispatch!(rotate_siblings(
        roots,
        a.as_chunks_mut().0,
        b.map(|b| b.as_chunks().0),
        first / 2,
        out.as_chunks_mut().0
    ));
}

#[inline(always)]
fn rotate_siblings<L: Lanes>(
    roots: &Roots,
    a: &mut [[Row; 2]],
    b: Option<&[[Row; 2]]>,
    parent: usize,
    out: &mut [[Rotations; 2]],
) {
    let (r, [values, quotients]) =
        (Reducer::<L>::new(roots.p), roots.forward.groups::<1>(parent, a.len()));
    let b = b.map(|b| &b[..a.len()]);
    for (k, (a, out)) in a.iter_mut().zip(out).enumerate() {
        let [left, right] = b.map_or(&*a, |b| &b[k]);
        let c = Factor { value: &values[k][0], quotient: &quotients[k][0] };
        let ((left, q_left), (right, q_right)) =
            (load_and_estimate::<L>(left, c), load_and_estimate::<L>(right, c));
        a[0] = r.reduce(L::load(&a[0])).pin().row();
        let left_wrapped = product(r, left, q_left, L::splat(*c.value));
        let right_wrapped = product(r, right, q_right, L::splat(*c.value));
        a[1] = r.reduce(L::load(&a[1])).pin().row();
        let (left, right) = (r.reduce(left).pin(), r.reduce(right).pin());
        out[0] = [left_wrapped.fold(r.p).row(), left.row()];
        out[1] = [r.p.sub(right_wrapped.fold(r.p)).row(), right.row()];
    }
}

/// Sets reduced leaves `a` to `a · b / 2^32`, below `2p`.
pub(super) fn multiply_rotated(roots: &Roots, a: &mut [Row], b: &[Rotations]) {
    dispatch!(sum_rotations(roots, a, b));
}

/// Each leaf's sum is reduced while the next one's is formed.
#[inline(always)]
fn sum_rotations<L: Lanes>(roots: &Roots, a: &mut [Row], b: &[Rotations]) {
    let (r, minus_inverse) = (Reducer::<L>::new(roots.p), L::splat(roots.minus_inverse));
    let mut leaves = a.iter_mut().zip(b);
    let Some((mut out, b)) = leaves.next() else { return };
    let mut sum = L::wide_add(partial_sum::<L>(out, b, 0), partial_sum::<L>(out, b, 4));
    for (next, b) in leaves {
        let multiplier = L::pin_wide(L::wide_mul(sum, minus_inverse));
        let low = partial_sum::<L>(next, b, 0);
        let multiple = L::pin_wide(L::wide_mul(multiplier, r.p));
        let high = partial_sum::<L>(next, b, 4);
        *out = L::high(L::wide_add(sum, multiple)).fold(r.twice).pin().row();
        (out, sum) = (next, L::wide_add(low, high));
    }
    *out = r.montgomery(sum, minus_inverse).fold(r.twice).row();
}

/// `Σ a[j] · x^j · b` over four terms from `j` on. Eight products below `p²` stay below 2^63.
#[inline(always)]
fn partial_sum<L: Lanes>(a: &Row, b: &Rotations, j: usize) -> L::Wide {
    let (first, second) = (term::<L>(a, b, j), term::<L>(a, b, j + 1));
    let (third, fourth) = (term::<L>(a, b, j + 2), term::<L>(a, b, j + 3));
    L::pin_wide(L::wide_add(L::wide_add(L::wide_add(first, second), third), fourth))
}

#[inline(always)]
fn term<L: Lanes>(a: &Row, b: &Rotations, j: usize) -> L::Wide {
    L::pin_wide(match j {
        0 => L::load(&b[1]).mul_wide(L::splat(a[0])),
        _ => L::mul_window(&b.as_flattened()[LANES - j..].as_chunks().0[0], a[j]),
    })
}

/// Sets `out` to the leaves times `x`.
pub(super) fn shift_leaves(roots: &Roots, out: &mut [Row], leaves: &[Row]) {
    for (node, (out, &[a, b, c, d, e, f, g, top])) in out.iter_mut().zip(leaves).enumerate() {
        *out = [roots.ring.mul(top, roots.constant(node)), a, b, c, d, e, f, g];
    }
}
