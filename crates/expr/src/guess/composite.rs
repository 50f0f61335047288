//! The shortest recurrence modulo a composite number, where Euclid's algorithm on polynomials fails.

use dashu_base::{DivRem, Gcd};

use crate::modulo::{Modulo, Number, Residues};
use crate::{Natural, Result};

/// The search takes cubic time in the order.
const ORDER_MAX: usize = 256;

/// Its coefficients.
pub(super) fn shortest(ring: Modulo, terms: &Residues) -> Result<Option<Residues>> {
    let orders: Vec<_> = (0..=ORDER_MAX.min(terms.len() / 2)).collect();
    // A recurrence is also one of every greater order. The search is on a first part, and the rest confirms it.
    let early = &terms.part(0..4 * ORDER_MAX);
    let order = orders.partition_point(|&order| of_order(ring, early, order).is_none());
    let Some(coefficients) = orders.get(order).and_then(|&order| of_order(ring, early, order))
    else {
        return Ok(None);
    };
    let product = ring.convolve_low(terms, &denominator(ring, &coefficients), terms.len())?;
    Ok((product.trimmed_len() <= order).then_some(coefficients))
}

/// Before each window of terms, `basis` generates the vectors that are orthogonal to all the earlier ones.
fn of_order(ring: Modulo, terms: &Residues, order: usize) -> Option<Residues> {
    let unit = |i: usize| ring.list((0..=order).map(|j| ring.word((i == j).into())));
    let mut basis: Vec<_> = (0..=order).map(unit).collect();
    for start in 0..terms.len().saturating_sub(order) {
        let value = gather(ring, &mut basis, |vector| ring.dot(vector, terms, start));
        let killer = ring.modulus() / ring.modulus().gcd(value);
        ring.scale(&mut basis[0], &ring.integer(&killer.into()));
    }
    let leading = gather(ring, &mut basis, |vector| vector.get(order));
    let scale = ring.inverse(&ring.integer(&-leading)).ok()?;
    let mut coefficients = basis[0].part(0..order).reversed();
    ring.scale(&mut coefficients, &scale);
    Some(coefficients)
}

/// Euclid's algorithm on the values of a linear form, until only the first vector has one. Returns that.
fn gather(ring: Modulo, basis: &mut [Residues], form: impl Fn(&Residues) -> Number) -> Natural {
    let (first, rest) = basis.split_at_mut(1);
    let first = &mut first[0];
    let mut a = Natural::from(&form(first));
    for other in rest {
        let mut b = Natural::from(&form(other));
        while !b.is_zero() {
            let (quotient, remainder) = a.div_rem(&b);
            ring.add_multiple(first, 0, 1, &ring.integer(&-quotient), other);
            (a, b) = (b, remainder);
            std::mem::swap(first, other);
        }
    }
    a
}

/// `1 − Σ cᵢ·x^(i+1)`, for the coefficients of a recurrence.
pub(super) fn denominator(ring: Modulo, coefficients: &Residues) -> Residues {
    ring.list([Number::ONE].into_iter().chain(coefficients.iter().map(|c| ring.negative(&c))))
}
