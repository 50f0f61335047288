//! Functions as Taylor series, for a modulus with a factor below the number of terms.
//!
//! An argument of valuation `v` needs only `len / v` terms of the function's series, so the result
//! exists for as long as those do: `exp(x³)` has 15 terms modulo 5.

use super::compose::compose;
use crate::domain::{Algebra, Element};
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::valuation;
use crate::{Error, Result};

/// Substitutes `f`, which has no constant term, into the series that `expand` gives for a length.
pub(super) fn apply<T: Element>(
    ring: T::Ring,
    f: &[T],
    len: usize,
    expand: impl FnOnce(usize) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let v = valuation(part(f, 0, len)).unwrap_or(len);
    let outer = expand(len.div_ceil(v)).map_err(|error| match error {
        Error::NoSuchTerm { index, divisor, modulus } => {
            Error::NoSuchTerm { index: index * v, divisor, modulus }
        }
        _ => error,
    })?;
    compose(ring, &outer, f, len)
}

/// The series that starts with `x^first`, and whose term `k` is term `k − step` times a numerator,
/// over the last `divisors` integers up to `k`.
pub(super) struct Ratios {
    pub first: usize,
    pub step: usize,
    pub divisors: usize,
}

impl Ratios {
    pub(super) fn expand<T: Element>(
        self,
        ring: T::Ring,
        len: usize,
        numerator: impl Fn(usize) -> T,
    ) -> Result<Vec<T>> {
        let (mut terms, mut term) = (zeros(len), T::ONE);
        for index in (self.first..len).step_by(self.step) {
            if index > self.first {
                term = ring.mul(&term, &numerator(index));
                for divisor in index + 1 - self.divisors..=index {
                    let missing = |_| Error::NoSuchTerm {
                        index,
                        divisor: divisor as u64,
                        modulus: ring.characteristic(),
                    };
                    term = ring.mul(&term, &ring.inv(&ring.integer(divisor)).map_err(missing)?);
                }
            }
            terms[index] = term.clone();
        }
        Ok(terms)
    }
}

pub(super) fn exp<T: Element>(ring: T::Ring, f: &[T], len: usize) -> Result<Vec<T>> {
    apply(ring, f, len, |len| {
        Ratios { first: 0, step: 1, divisors: 1 }.expand(ring, len, |_| T::ONE)
    })
}

pub(super) fn log<T: Element>(ring: T::Ring, f: &[T], len: usize) -> Result<Vec<T>> {
    let ratios = Ratios { first: 1, step: 1, divisors: 1 };
    let argument = [&[T::ZERO], part(f, 1, len - 1)].concat();
    apply(ring, &argument, len, |len| ratios.expand(ring, len, |k| ring.neg(&ring.integer(k - 1))))
}
