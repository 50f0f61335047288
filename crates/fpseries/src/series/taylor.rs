//! Functions as Taylor series, for a modulus with a factor below the number of terms.
//!
//! An argument of valuation `v` needs only `len / v` terms of the function's series, so the result
//! exists for as long as those do: `exp(x³)` has 15 terms modulo 5.

use super::compose::compose;
use super::newton::solve;
use super::quotient::quotient;
use crate::coefficients::{part, resized, sub, valuation};
use crate::memory::zeros;
use crate::modular::{Ring, Word};
use crate::product::{low, substitute};
use crate::{Error, Result};

/// Substitutes `f`, which has no constant term, into the series that `expand` gives for a length.
pub(super) fn apply<W: Word>(
    ring: Ring<W>,
    f: &[W],
    len: usize,
    expand: impl FnOnce(usize) -> Result<Vec<W>>,
) -> Result<Vec<W>> {
    compose(ring, &outer(f, len, expand)?, f, len)
}

/// As many terms of the function's series as its argument `f` needs.
fn outer<W: Word>(
    f: &[W],
    len: usize,
    expand: impl FnOnce(usize) -> Result<Vec<W>>,
) -> Result<Vec<W>> {
    let v = valuation(part(f, 0, len)).unwrap_or(len);
    expand(len.div_ceil(v)).map_err(|error| match error {
        Error::NoSuchTerm { index, divisor, modulus } => {
            Error::NoSuchTerm { index: index * v, divisor, modulus }
        }
        _ => error,
    })
}

/// The series that starts with `x^first`, and whose term `k` is `next(k, term k − step)` divided by
/// the last `divisors` integers up to `k`.
pub(super) fn expand<W: Word>(
    ring: Ring<W>,
    len: usize,
    (first, step, divisors): (usize, usize, usize),
    next: &dyn Fn(usize, W) -> W,
) -> Result<Vec<W>> {
    let mut terms = zeros(len);
    for index in (first..len).step_by(step) {
        if index == first {
            terms[index] = W::ONE;
            continue;
        }
        terms[index] = next(index, terms[index - step]);
        for divisor in index + 1 - divisors..index + 1 {
            let missing =
                |_| Error::NoSuchTerm { index, divisor: divisor as u64, modulus: ring.size() };
            terms[index] =
                ring.mul(terms[index], ring.inv(ring.integer(divisor)).map_err(missing)?);
        }
    }
    Ok(terms)
}

/// As many terms of the series of `exp` as its argument `f` needs.
fn exp_outer<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    outer(f, len, |len| expand(ring, len, (0, 1, 1), &|_, term| term))
}

/// The product of `exp(piece)` over pieces of `f` that double in length, each of which is a short
/// polynomial composition. So a bundle that only takes `exp` or `log` need not carry series
/// composition.
pub(super) fn exp<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    let outer = exp_outer(ring, f, len)?;
    let (mut g, mut start) = (resized(&[W::ONE], len), valuation(f).unwrap_or(len));
    while start < len.min(f.len()) {
        let mut piece = part(f, 0, len.min(2 * start)).to_vec();
        piece[..start].fill(W::ZERO);
        g = low(ring, &g, &substitute(ring, &outer[..len.div_ceil(start)], &piece)?, len)?;
        start *= 2;
    }
    Ok(g)
}

/// `log f`, by Newton's method on `exp`, which exists for as many terms.
pub(super) fn log<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    let argument = [&[W::ZERO], part(f, 1, len - 1)].concat();
    exp_outer(ring, &argument, len)?;
    solve(ring, vec![W::ZERO], len, &mut |g, known| {
        let power = exp(ring, g, g.len())?;
        let mut residual = power[known..].to_vec();
        sub(ring, &mut residual, part(f, known, len));
        quotient(ring, &residual, &power, residual.len())
    })
}
