//! Pólya's multiset, power-set and cycle operators on ordinary generating functions.

use super::exp_log::{check_constant, divide_by_index, exp};
use super::quotient::divide;
use crate::Result;
use crate::modular::slices::{mul_by_index, negate};
use crate::modular::{Ring, Word};
use crate::support::memory::zeros;

/// The weights of `h(x^k)` in the three operators, after `x·d/dx` has cleared their `1/k`.
#[derive(Clone, Copy)]
pub(crate) enum Weights {
    Ones,
    Alternating,
    Totients,
}

impl Weights {
    /// The first `len` terms of `Σ weight(k) · h(x^k)` over `k ≥ 1`, for `h` with no constant term.
    pub(crate) fn sum_of_inflations<W: Word>(self, ring: Ring<W>, h: &[W], len: usize) -> Vec<W> {
        let mut sum = zeros(len);
        let mut totients =
            totients(if let Self::Totients = self { len } else { 0 }).into_iter().skip(1);
        for k in 1..len {
            let weight = match self {
                Self::Alternating if k % 2 == 0 => ring.minus_one(),
                _ => totients.next().map_or(W::ONE, |totient| ring.integer(totient)),
            };
            for (sum, &term) in sum.iter_mut().step_by(k).zip(h).skip(1) {
                *sum = ring.add(*sum, ring.mul(term, weight));
            }
        }
        sum
    }
}

/// `exp Σ weight(k) · f(x^k)/k`.
pub(super) fn sets<W: Word>(
    ring: Ring<W>,
    name: &'static str,
    f: &[W],
    weights: Weights,
) -> Result<Vec<W>> {
    check_constant(name, f, f.len(), 0)?;
    let mut x_derivative = f.to_vec();
    mul_by_index(ring, &mut x_derivative, 0);
    let mut logarithm = weights.sum_of_inflations(ring, &x_derivative, f.len());
    divide_by_index(ring, &mut logarithm)?;
    exp(ring, &logarithm, f.len())
}

/// `Σ φ(k)/k · log 1/(1 − f(x^k))`.
pub(super) fn cycles<W: Word>(ring: Ring<W>, f: &[W]) -> Result<Vec<W>> {
    check_constant("cyc", f, f.len(), 0)?;
    let (mut pointed, mut one_minus_f) = (f.to_vec(), f.to_vec());
    negate(ring, &mut one_minus_f);
    one_minus_f.iter_mut().take(1).for_each(|constant| *constant = W::ONE);
    mul_by_index(ring, &mut pointed, 0);
    divide(ring, &mut pointed, &one_minus_f)?;
    let mut cycles = Weights::Totients.sum_of_inflations(ring, &pointed, f.len());
    divide_by_index(ring, &mut cycles)?;
    Ok(cycles)
}

/// Euler's `φ(k)` for `k < len`.
fn totients(len: usize) -> Vec<usize> {
    let mut totients = (0..len).collect::<Vec<_>>();
    for p in 2..len {
        if totients[p] == p {
            for multiple in (p..len).step_by(p) {
                totients[multiple] -= totients[multiple] / p;
            }
        }
    }
    totients
}
