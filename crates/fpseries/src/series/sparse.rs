//! Recurrences that take O(nk) time for an operand with `k` non-zero terms.

use crate::domain::{Algebra, Element, Linear};
use crate::support::memory::zeros;
use crate::support::tuning::{POINTS_MAX, SPARSE_TERMS_PER_PRIME};

/// The indices and values of the non-zero terms after the constant one, if they are few enough.
pub(super) fn terms<T: Element>(ring: T::Ring, f: &[T]) -> Option<Vec<(usize, T)>> {
    let limit =
        SPARSE_TERMS_PER_PRIME.get() * ring.transform_cost(f.len().min(POINTS_MAX.get())).min(3);
    let non_zero = f.iter().enumerate().skip(1).filter(|(_, term)| **term != T::ZERO);
    non_zero
        .clone()
        .nth(limit)
        .is_none()
        .then(|| non_zero.map(|(i, term)| (i, term.clone())).collect::<Vec<_>>())
}

/// `Σ value · g[i − index]`, over the terms that reach back no further than `g[0]`.
#[inline(always)]
fn earlier<T: Element>(ring: T::Ring, terms: &[(usize, T)], g: &[T], i: usize) -> T {
    let reaching = terms.iter().take_while(|(index, _)| *index <= i);
    ring.sum_of(reaching.map(|(index, value)| (value, &g[i - index])))
}

/// Divides `q` in place by the series with these terms and this inverse of its constant term.
pub(super) fn divide<T: Element>(
    ring: T::Ring,
    q: &mut [T],
    terms: &[(usize, T)],
    leading_inverse: T,
) {
    ring.scale(q, &leading_inverse);
    let terms =
        terms.iter().map(|(i, value)| (*i, ring.mul(value, &leading_inverse))).collect::<Vec<_>>();
    for i in 0..q.len() {
        q[i] = ring.sub(&q[i], &earlier(ring, &terms, q, i));
    }
}

/// The `g` with constant term 1 and `(1 + a)·x·g′ = b·g`, for as many terms as there are
/// reciprocals.
///
/// `exp(f)` has `a = 0` and `b = x·f′`; `(1 + f)^k` has `a = f` and `b = k·x·f′`.
pub(super) fn solve_differential<T: Element>(
    ring: T::Ring,
    a: &[(usize, T)],
    b: &[(usize, T)],
    reciprocals: &[T],
) -> Vec<T> {
    let (mut g, mut x_derivative) = (zeros(reciprocals.len()), zeros(reciprocals.len()));
    g[0] = T::ONE;
    for (i, reciprocal) in reciprocals.iter().enumerate().skip(1) {
        x_derivative[i] = ring.sub(&earlier(ring, b, &g, i), &earlier(ring, a, &x_derivative, i));
        g[i] = ring.mul(&x_derivative[i], reciprocal);
    }
    g
}

/// The terms of `factor · x·f′`.
pub(super) fn x_derivative<T: Element>(
    ring: T::Ring,
    terms: &[(usize, T)],
    factor: T,
) -> Vec<(usize, T)> {
    terms
        .iter()
        .map(|(i, value)| (*i, ring.mul_integer(&ring.mul(value, &factor), *i as u64)))
        .collect::<Vec<_>>()
}
