//! Euclidean division of short polynomials, with nothing reversed or prepared.

use super::sums::Sum;
use crate::modular::{Ring, Word};
use crate::simd::{Backend, dispatch};
use crate::support::local::Local;
use crate::support::tuning::VECTOR_SLICE_MIN;

/// Sets `q` and `r`, which have the right lengths, given the inverse of the leading term of `b`.
#[inline]
pub(crate) fn long_division<W: Word>(
    ring: Ring<W>,
    [a, b]: [&[W]; 2],
    inverse: W,
    [q, r]: [&mut [W]; 2],
) {
    debug_assert!(r.len() + 1 == b.len() && q.len() + r.len() == a.len());
    let (max, b) = (ring.minus_one().wide(), &b[..r.len()]);
    let depth = q.len().min(b.len()) as u64;
    if ring.is_small() && (max * max).checked_mul(depth + 1).is_some() {
        let [a, b] = [a, b].map(W::narrow);
        return by_rows(
            ring.with_word(),
            [a, b],
            inverse.wide() as u32,
            [W::narrow_mut(q), W::narrow_mut(r)],
        );
    }
    // With −q in hand, each term of a is one sum of products away from a term of the result.
    let (minus_inverse, degree) = (ring.neg(inverse), b.len());
    for k in (0..q.len()).rev() {
        let (mut sum, reach) = (Sum::of(a[k + degree]), degree.min(q.len() - 1 - k));
        sum.add_reversed(&b[degree - reach..], &q[k + 1..][..reach]);
        q[k] = ring.mul(minus_inverse, sum.reduce(ring));
    }
    for (k, (out, &term)) in r.iter_mut().zip(a).enumerate() {
        let (mut sum, reach) = (Sum::of(term), q.len().min(k + 1));
        sum.add_reversed(&q[..reach], &b[k + 1 - reach..=k]);
        *out = sum.reduce(ring);
    }
    q.iter_mut().for_each(|term| *term = ring.neg(*term));
}

/// Multiples of `b`, which lacks its leading term, are added to words that have room for them all.
fn by_rows(ring: Ring<u32>, [a, b]: [&[u32]; 2], inverse: u32, [q, r]: [&mut [u32]; 2]) {
    #[inline(always)]
    fn kernel(ring: Ring<u32>, rest: &mut [u64], b: &[u32], inverse: u32, q: &mut [u32]) {
        let Some((&second, lower)) = b.split_last() else {
            return q
                .iter_mut()
                .zip(rest)
                .for_each(|(q, term)| *q = ring.reduce(*term * u64::from(inverse)));
        };
        // Each step waits only for the next term down, which is kept out of memory.
        let mut top = rest[rest.len() - 1];
        for (k, q) in q.iter_mut().enumerate().rev() {
            *q = if inverse == 1 { ring.reduce(top) } else { ring.mul(inverse, ring.reduce(top)) };
            let factor = u64::from(ring.neg(*q));
            let (row, next) = rest[k..].split_at_mut(lower.len());
            top = next[0] + factor * u64::from(second);
            row.iter_mut().zip(lower).for_each(|(sum, &term)| *sum += factor * u64::from(term));
        }
        rest[lower.len()] = top;
    }
    let mut store = Local::new();
    let rest = store.filled(a.iter().map(|&term| u64::from(term)));
    if b.len() < 2 * VECTOR_SLICE_MIN.get() {
        kernel(ring, rest, b, inverse, q);
    } else {
        dispatch!(Backend::best().halved(), |S| kernel(ring, rest, b, inverse, q));
    }
    r.iter_mut().zip(rest).for_each(|(out, sum)| *out = ring.reduce(*sum));
}
