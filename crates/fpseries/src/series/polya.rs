//! Pólya's multiset, power-set and cycle operators on ordinary generating functions.

use super::exp_log::{check_constant, divide_by_index, exp};
use super::quotient::divide;
use crate::Result;
use crate::domain::{Algebra, Element, Linear};
use crate::modular::primes_below;
use crate::support::terms::resized;

/// The weights of `h(x^k)` in the three operators, after `x·d/dx` has cleared their `1/k`.
#[derive(Clone, Copy)]
pub(crate) enum Weights {
    Ones,
    Alternating,
    Totients,
}

impl Weights {
    /// The first `len` terms of `Σ weight(k) · h(x^k)` over `k ≥ 1`, for `h` with no constant term.
    pub(crate) fn sum_of_inflations<T: Element>(
        self,
        ring: T::Ring,
        h: &[T],
        len: usize,
    ) -> Vec<T> {
        let mut sum = resized(h, len);
        for p in primes_below(len) {
            // The weights are multiplicative, so each prime's factor of their Dirichlet series is applied
            // by itself. It is 1/(1 − t) for ones, (1 − 2t)/(1 − t) at 2 for signs, and (1 − t)/(1 − pt) for φ.
            let (above, below) = match self {
                Self::Alternating if p == 2 => (ring.integer(2), T::ONE),
                Self::Totients => (T::ONE, ring.integer(p)),
                _ => (T::ZERO, T::ONE),
            };
            let last = (len - 1) / p;
            for k in (1..=last).rev().filter(|_| above != T::ZERO) {
                sum[k * p] = ring.sub(&sum[k * p], &ring.mul(&above, &sum[k]));
            }
            for k in 1..=last {
                sum[k * p] = if below == T::ONE {
                    ring.add(&sum[k], &sum[k * p])
                } else {
                    ring.mul_add(&below, &sum[k], &sum[k * p])
                };
            }
        }
        sum
    }
}

/// `exp Σ weight(k) · f(x^k)/k`.
#[inline(never)]
pub(super) fn sets<T: Element>(
    ring: T::Ring,
    name: &'static str,
    f: &[T],
    weights: Weights,
) -> Result<Vec<T>> {
    check_constant(name, f, f.len(), 0)?;
    let mut x_derivative = f.to_vec();
    ring.mul_by_index(&mut x_derivative, 0);
    let mut logarithm = weights.sum_of_inflations(ring, &x_derivative, f.len());
    divide_by_index(ring, &mut logarithm)?;
    exp(ring, &logarithm, f.len())
}

/// `Σ φ(k)/k · log 1/(1 − f(x^k))`.
#[inline(never)]
pub(super) fn cycles<T: Element>(ring: T::Ring, f: &[T]) -> Result<Vec<T>> {
    check_constant("cyc", f, f.len(), 0)?;
    let (mut pointed, mut one_minus_f) = (f.to_vec(), f.to_vec());
    ring.negate(&mut one_minus_f);
    one_minus_f.iter_mut().take(1).for_each(|constant| *constant = T::ONE);
    ring.mul_by_index(&mut pointed, 0);
    divide(ring, &mut pointed, &one_minus_f)?;
    let mut cycles = Weights::Totients.sum_of_inflations(ring, &pointed, f.len());
    divide_by_index(ring, &mut cycles)?;
    Ok(cycles)
}

/// The `f` whose multisets are `g`. Möbius inversion undoes the sum of inflations.
pub(super) fn inverse_sets<T: Element>(ring: T::Ring, g: &[T]) -> Result<Vec<T>> {
    check_constant("inverse_euler_transform", g, g.len(), 1)?;
    let mut terms = g.to_vec();
    ring.mul_by_index(&mut terms, 0);
    divide(ring, &mut terms, g)?;
    for p in primes_below(g.len()) {
        (1..=(g.len() - 1) / p)
            .rev()
            .for_each(|k| terms[k * p] = ring.sub(&terms[k * p], &terms[k]));
    }
    divide_by_index(ring, &mut terms)?;
    Ok(terms)
}
