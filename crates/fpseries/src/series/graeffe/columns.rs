//! The last steps, once there are few terms in `x`. Each has its own transform in `y`, and the products
//! in `x` are quadratic.

use super::classes::{negate_odd, original};
use crate::domain::{Element, Plan};
use crate::support::memory::zeros;
use crate::support::terms::{resized, reversed};
use crate::transform::{Pair, Spectrum};

/// The transform in `y` of each term in `x`, with room for a product.
pub(super) type Columns = Vec<Spectrum>;

/// The pairs whose sum is column `k` of a product.
fn pairs<'a>(a: &[&'a Spectrum], b: &'a [Spectrum], k: usize) -> Vec<Pair<'a>> {
    a.iter().cloned().zip(b[..=k].iter().rev()).collect::<Vec<_>>()
}

/// Hands each `Q(−x)` from this `Q` on to `visit`, until it has two terms in `x`.
fn denominators<T: Element>(plan: &Plan<T>, mut q: Columns, visit: &mut dyn FnMut(Columns)) {
    while q.len() >= 2 {
        let odd = negate_odd(plan, &mut q);
        let original = original(&q, &odd);
        // Since Q(x, 0) = 1, each column but the first has the constant term 0, which shows the top
        // term that wraps onto it.
        let column = |k: usize| match k {
            0 => plan.forward(&[T::ONE], 2 * q[0].size()),
            _ => plan.sum_and_double(&pairs(&original, &q, 2 * k), &[T::ZERO]),
        };
        let count = if q.len() > 2 { q.len().div_ceil(2) } else { 0 };
        let next = (0..count).map(column).collect();
        visit(std::mem::replace(&mut q, next));
    }
}

/// The first `len` terms in `y` of the last column of `P/Q`.
pub(super) fn project<T: Element>(
    plan: &Plan<T>,
    q: Columns,
    mut p: Columns,
    len: usize,
) -> Vec<T> {
    let mut projections = zeros(len);
    denominators(plan, q, &mut |q| {
        let (columns, parity) = (p.iter().collect::<Vec<_>>(), (q.len() - 1) % 2);
        let product = |k: usize| pairs(&columns, &q, 2 * k + parity);
        match q.len().div_ceil(2) {
            1 => plan.sum_of_products(&product(0), 0, &mut projections),
            len => p = (0..len).map(|k| plan.sum_and_double(&product(k), &[])).collect(),
        }
    });
    projections
}

/// The terms of each column of the `U` that goes with this `Q`.
pub(super) fn compose<T: Element>(plan: &Plan<T>, q: Columns, f: &[T]) -> Vec<Vec<T>> {
    let mut steps = Vec::new();
    denominators(plan, q, &mut |q| steps.push(q));
    let size = steps[steps.len() - 1][0].size();
    let mut u = vec![plan.forward(&reversed(&resized(f, size)), size)];
    loop {
        let q = steps.pop().expect("the first step ends");
        let product = |k: usize| (0..=k / 2).map(|j| (&u[j], &q[k - 2 * j])).collect::<Vec<_>>();
        if steps.is_empty() {
            let mut columns = vec![zeros(q[0].size() / 2); q.len()];
            for (k, column) in columns.iter_mut().enumerate() {
                plan.sum_of_products(&product(k), column.len(), column);
            }
            return columns;
        }
        u = (0..q.len()).map(|k| plan.upper_half(&product(k))).collect();
    }
}
