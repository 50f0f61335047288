//! The Taylor shift `f(x + c)`.

use crate::Result;
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::product::{middle_into, substitute};
use crate::scalar::kept_factorials;
use crate::support::local::Local;
use crate::support::term::Term;
use crate::support::terms::{copy, deflated};
use crate::support::tuned;
use crate::support::tuning::{PASCAL_MAX, PASCAL_WIDE_MAX};

/// Shifts the terms in place.
#[inline(never)]
pub(super) fn shift<T: Element>(ring: T::Ring, f: &mut [T], c: T) -> Result<()> {
    if f.len() > PASCAL_MAX.get() && ring.is_prime() && ring.has_factor_below(f.len()) {
        by_digits(ring, f, c)?;
    } else if tuned::short_operands() && is_short(ring, f.len()) {
        ring.pascal(f, 1, &c);
    } else if ring.has_factor_below(f.len()) {
        let shifted = substitute(ring, f, &[c, T::ONE])?;
        copy(f, &shifted);
    } else {
        by_factorials(ring, f, c)?;
    }
    Ok(())
}

fn is_short<T: Term>(ring: impl Algebra<T>, len: usize) -> bool {
    len <= if ring.is_small() {
        PASCAL_MAX.get()
    } else {
        PASCAL_WIDE_MAX.get() / if T::IS_WORD { 1 } else { 4 }
    }
}

/// `k!·g[k] = Σ j!·f[j] · c^(j−k)/(j−k)!`, which is a correlation.
fn by_factorials<T: Element>(ring: T::Ring, f: &mut [T], c: T) -> Result<()> {
    let table = kept_factorials(ring, f.len())?;
    let mut first = Local::new();
    let mut second = Local::new();
    let (weighted, exponential) = (first.copy_of(f), second.zeros(f.len()));
    ring.fill_geometric(&c, exponential);
    ring.mul_each(weighted, table.factorials());
    ring.mul_each(exponential, table.inverse_factorials());
    weighted.reverse();
    middle_into(ring, weighted, exponential, 0, f)?;
    f.reverse();
    ring.mul_each(f, table.inverse_factorials());
    Ok(())
}

/// In a field, `(x + c)^(p^t) = x^(p^t) + c^(p^t)`. So each digit of the exponents, in base `p`, is shifted
/// by itself, as a polynomial of `p` terms.
fn by_digits<T: Element>(ring: T::Ring, f: &mut [T], mut c: T) -> Result<()> {
    let (p, mut stride) = (ring.characteristic() as usize, 1);
    while stride < f.len() {
        for chunk in f.chunks_mut(p * stride) {
            if is_short(ring, chunk.len().div_ceil(stride)) {
                ring.pascal(chunk, stride, &c);
                continue;
            }
            for first in 0..stride {
                let mut column = deflated(&chunk[first..], stride);
                by_factorials(ring, &mut column, c.clone())?;
                chunk[first..]
                    .iter_mut()
                    .step_by(stride)
                    .zip(column)
                    .for_each(|(out, term)| *out = term);
            }
        }
        (stride, c) = (stride * p, ring.pow(&c, p as u64));
    }
    Ok(())
}
