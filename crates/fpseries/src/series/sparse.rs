//! Recurrences that take O(nk) time for an operand with `k` non-zero terms.

use crate::kernels::Sum;
use crate::modular::{Ring, Word};
use crate::support::memory::zeros;
use crate::support::tuning::{POINTS_MAX, SPARSE_TERMS_PER_PRIME};
use crate::transform::transform_cost;

/// The indices and values of the non-zero terms after the constant one, if they are few enough.
pub(super) fn terms<W: Word>(ring: Ring<W>, f: &[W]) -> Option<Vec<(usize, W)>> {
    let limit =
        SPARSE_TERMS_PER_PRIME.get() * transform_cost(ring, f.len().min(POINTS_MAX.get())).min(3);
    let non_zero = f.iter().copied().enumerate().skip(1).filter(|&(_, term)| term != W::ZERO);
    non_zero.clone().nth(limit).is_none().then(|| non_zero.collect::<Vec<_>>())
}

/// `Σ value · g[i − index]`, over the terms that reach back no further than `g[0]`.
#[inline(always)]
fn earlier<W: Word>(ring: Ring<W>, terms: &[(usize, W)], g: &[W], i: usize) -> W {
    let mut sum = Sum::default();
    for &(index, value) in terms.iter().take_while(|&&(index, _)| index <= i) {
        sum.add_product(value, g[i - index]);
    }
    sum.reduce(ring)
}

/// Divides `q` in place by the series with these terms and this inverse of its constant term.
pub(super) fn divide<W: Word>(
    ring: Ring<W>,
    q: &mut [W],
    terms: &[(usize, W)],
    leading_inverse: W,
) {
    crate::kernels::slices::scale(ring, q, leading_inverse);
    let terms =
        terms.iter().map(|&(i, value)| (i, ring.mul(value, leading_inverse))).collect::<Vec<_>>();
    for i in 0..q.len() {
        q[i] = ring.sub(q[i], earlier(ring, &terms, q, i));
    }
}

/// The `g` with constant term 1 and `(1 + a)·x·g′ = b·g`, for as many terms as there are
/// reciprocals.
///
/// `exp(f)` has `a = 0` and `b = x·f′`; `(1 + f)^k` has `a = f` and `b = k·x·f′`.
pub(super) fn solve_differential<W: Word>(
    ring: Ring<W>,
    a: &[(usize, W)],
    b: &[(usize, W)],
    reciprocals: &[W],
) -> Vec<W> {
    let (mut g, mut x_derivative) = (zeros(reciprocals.len()), zeros(reciprocals.len()));
    g[0] = W::ONE;
    for (i, &reciprocal) in reciprocals.iter().enumerate().skip(1) {
        x_derivative[i] = ring.sub(earlier(ring, b, &g, i), earlier(ring, a, &x_derivative, i));
        g[i] = ring.mul(x_derivative[i], reciprocal);
    }
    g
}

/// The terms of `factor · x·f′`.
pub(super) fn x_derivative<W: Word>(
    ring: Ring<W>,
    terms: &[(usize, W)],
    factor: W,
) -> Vec<(usize, W)> {
    terms
        .iter()
        .map(|&(i, value)| (i, ring.mul(ring.mul(value, factor), ring.integer(i))))
        .collect::<Vec<_>>()
}
