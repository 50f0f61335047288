//! Quadratic work on polynomials modulo 2, as slices of words.

use crate::simd::{Carryless, carryless};

/// `a += b`, as far as both go.
#[inline(always)]
pub(crate) fn add(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a ^= b);
}

/// The sum of the products `a[i]·b[k − i]`, for a `k` below the sum of the lengths.
#[inline(always)]
pub(super) fn column<C: Carryless>(a: &[u64], b: &[u64], k: usize) -> u128 {
    let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    let (a, b) = (&a[first..end], &b[k + 1 - end..k + 1 - first]);
    C::sum(a.iter().copied().zip(b.iter().rev().copied()))
}

/// Adds the low words of `a · b` to `out`, which is no longer than both together.
#[inline(always)]
pub(crate) fn add_columns<C: Carryless>(out: &mut [u64], a: &[u64], b: &[u64]) {
    let mut carry = 0;
    for (k, out) in out.iter_mut().enumerate() {
        let sum = column::<C>(a, b, k);
        (*out, carry) = (*out ^ carry ^ sum as u64, (sum >> 64) as u64);
    }
}

/// As [`add_columns`].
pub(super) fn add_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    carryless!(|C| add_columns::<C>(out, a, b))
}

/// Sets `out`, which is twice as long, to `a²`.
pub(super) fn square(out: &mut [u64], a: &[u64]) {
    carryless!(|C| for (out, &a) in out.as_chunks_mut().0.iter_mut().zip(a) {
        let square = C::sum([(a, a)].into_iter());
        *out = [square as u64, (square >> 64) as u64];
    })
}

/// Multiplies the column `(a, b)` by a matrix. Both have one length, and room for the result.
pub(super) fn mix(matrix: [[u64; 2]; 2], a: &mut [u64], b: &mut [u64]) {
    carryless!(|C| {
        let mut carries = [0; 2];
        for (a, b) in a.iter_mut().zip(b) {
            let upper = C::sum([(matrix[0][0], *a), (matrix[0][1], *b)].into_iter());
            let lower = C::sum([(matrix[1][0], *a), (matrix[1][1], *b)].into_iter());
            (*a, *b) = (carries[0] ^ upper as u64, carries[1] ^ lower as u64);
            carries = [(upper >> 64) as u64, (lower >> 64) as u64];
        }
    })
}
