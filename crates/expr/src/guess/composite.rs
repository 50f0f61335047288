//! The shortest recurrence modulo a composite number, where Euclid's algorithm on polynomials fails.

use fpseries::internal::{negative, product, sum};
use fpseries::sequence::Recurrence;
use fpseries::{Modulus, Residue, Ring};

use crate::Result;

/// The search takes cubic time in the order.
const ORDER_MAX: usize = 256;

pub(super) fn shortest(ring: Ring, terms: &[u64]) -> Result<Option<Recurrence<Ring>>> {
    let orders: Vec<_> = (0..=ORDER_MAX.min(terms.len() / 2)).collect();
    // A recurrence is also one of every greater order. The search is on a first part, and the rest confirms it.
    let early = &terms[..terms.len().min(4 * ORDER_MAX)];
    let order = orders.partition_point(|&order| of_order(ring, early, order).is_none());
    let Some(coefficients) = orders.get(order).and_then(|&order| of_order(ring, early, order))
    else {
        return Ok(None);
    };
    let found = Recurrence::new(ring, &terms[..order], &coefficients)?;
    Ok((found.terms(0, terms.len())? == terms).then_some(found))
}

/// Before each window of terms, `basis` generates the vectors that are orthogonal to all the earlier ones.
fn of_order(ring: Ring, terms: &[u64], order: usize) -> Option<Vec<u64>> {
    let mut basis: Vec<Vec<u64>> =
        (0..=order).map(|i| (0..=order).map(|j| (i == j).into()).collect()).collect();
    for window in terms.windows(order + 1) {
        let dot = |vector: &[u64]| {
            vector
                .iter()
                .zip(window)
                .fold(0, |total, (&a, &b)| sum(ring, total, product(ring, a, b)))
        };
        let value = gather(ring, &mut basis, dot);
        let (mut a, mut b) = (ring.value(), u128::from(value));
        while b > 0 {
            (a, b) = (b, a % b);
        }
        let killer = (ring.value() / a % ring.value()) as u64;
        basis[0].iter_mut().for_each(|entry| *entry = product(ring, *entry, killer));
    }
    let leading = gather(ring, &mut basis, |vector| vector[order]);
    let scale = negative(ring, Residue::new(ring, leading).inv().ok()?.value());
    Some(basis[0][..order].iter().rev().map(|&entry| product(ring, entry, scale)).collect())
}

/// Euclid's algorithm on the values of a linear form, until only the first vector has one. Returns that.
fn gather(ring: Ring, basis: &mut [Vec<u64>], form: impl Fn(&[u64]) -> u64) -> u64 {
    let (first, rest) = basis.split_at_mut(1);
    let first = &mut first[0];
    let mut a = form(first);
    for other in rest {
        let mut b = form(other);
        while b > 0 {
            let factor = negative(ring, a / b);
            first
                .iter_mut()
                .zip(&*other)
                .for_each(|(x, &y)| *x = sum(ring, *x, product(ring, factor, y)));
            (a, b) = (b, a % b);
            std::mem::swap(first, other);
        }
    }
    a
}
