//! Functions as Taylor series, for a modulus with a factor below the number of terms.
//!
//! An argument of valuation `v` needs only `len / v` terms of the function's series, so the result
//! exists for as long as those do: `exp(x³)` has 15 terms modulo 5.

use super::compose::compose;
use crate::coefficients::{part, valuation};
use crate::modular::{Ring, Word};
use crate::{Error, Result};

/// Substitutes `f`, which has no constant term, into the series that `expand` gives for a length.
pub(super) fn apply<W: Word>(
    ring: Ring<W>,
    f: &[W],
    len: usize,
    expand: impl FnOnce(Ring<W>, usize) -> Result<Vec<W>>,
) -> Result<Vec<W>> {
    let v = valuation(part(f, 0, len)).unwrap_or(len);
    match expand(ring, len.div_ceil(v)) {
        Err(Error::NoSuchTerm { index, divisor, modulus }) => {
            Err(Error::NoSuchTerm { index: index * v, divisor, modulus })
        }
        outer => compose(ring, &outer?, f, len),
    }
}

/// The series that starts with `x^first`, and whose term `k` is `next(k, term k − step)` divided by
/// the last `divisors` integers up to `k`.
pub(super) fn expand<W: Word>(
    ring: Ring<W>,
    len: usize,
    (first, step, divisors): (usize, usize, usize),
    next: impl Fn(usize, W) -> W,
) -> Result<Vec<W>> {
    let mut terms = vec![W::ZERO; len];
    for index in (first..len).step_by(step) {
        terms[index] = if index == first {
            W::ONE
        } else {
            (index + 1 - divisors..=index).try_fold(
                next(index, terms[index - step]),
                |term, divisor| {
                    let missing = |_| Error::NoSuchTerm {
                        index,
                        divisor: divisor as u64,
                        modulus: ring.size(),
                    };
                    Ok(ring.mul(term, ring.inv(ring.integer(divisor)).map_err(missing)?))
                },
            )?
        };
    }
    Ok(terms)
}

pub(super) fn exp<W: Word>(ring: Ring<W>, len: usize) -> Result<Vec<W>> {
    expand(ring, len, (0, 1, 1), |_, term| term)
}

/// `log(1 + x)`.
pub(super) fn log<W: Word>(ring: Ring<W>, len: usize) -> Result<Vec<W>> {
    expand(ring, len, (1, 1, 1), |k, term| ring.neg(ring.mul(term, ring.integer(k - 1))))
}
