//! The Taylor shift `f(x + c)`.

use crate::Result;
use crate::kernels::slices::{add_scaled, copy, deflated, fill_geometric, mul_each};
use crate::kernels::{Scaler, kept_factorials};
use crate::modular::{Ring, Word};
use crate::product::{middle_into, substitute};
use crate::support::local::Local;
use crate::support::tuned;
use crate::support::tuning::{PASCAL_MAX, PASCAL_WIDE_MAX, VECTOR_SLICE_MIN};

/// Shifts the terms in place.
#[inline(never)]
pub(super) fn shift<W: Word>(ring: Ring<W>, f: &mut [W], c: W) -> Result<()> {
    if f.len() > PASCAL_MAX.get() && ring.is_prime() && ring.has_factor_below(f.len()) {
        by_digits(ring, f, c)?;
    } else if tuned::short_operands() && is_short(ring, f.len()) {
        by_pascal(ring, f, 1, c);
    } else if ring.has_factor_below(f.len()) {
        let shifted = substitute(ring, f, &[c, W::ONE])?;
        copy(f, &shifted);
    } else {
        by_factorials(ring, f, c)?;
    }
    Ok(())
}

fn is_short<W: Word>(ring: Ring<W>, len: usize) -> bool {
    len <= if ring.is_small() { PASCAL_MAX.get() } else { PASCAL_WIDE_MAX.get() }
}

/// Horner's rule in `x^stride + c`, whose coefficients are the blocks of `stride` terms.
fn by_pascal<W: Word>(ring: Ring<W>, f: &mut [W], stride: usize, c: W) {
    #[inline(always)]
    fn singly<W: Word>(f: &mut [W], stride: usize, end: usize, step: impl Fn(W, W) -> W) {
        let mut first = end.next_multiple_of(stride);
        while first > 0 {
            first -= stride;
            (first..end).for_each(|j| f[j] = step(f[j], f[j + stride]));
        }
    }
    let end = f.len().saturating_sub(stride);
    if stride >= VECTOR_SLICE_MIN.get().max(2) {
        for first in (0..end).step_by(stride).rev() {
            for at in (first..end).step_by(stride) {
                let (block, next) = f[at..].split_at_mut(stride);
                add_scaled(ring, block, &next[..stride.min(end - at)], c);
            }
        }
    } else if c == W::ONE {
        singly(f, stride, end, |term, next| ring.add(term, next));
    } else if c == ring.minus_one() {
        singly(f, stride, end, |term, next| ring.sub(term, next));
    } else if W::BITS == 32 {
        singly(f, stride, end, |term, next| ring.mul_add(c, next, term));
    } else {
        let scaler = Scaler::new(ring, c);
        singly(f, stride, end, |term, next| ring.add(term, scaler.mul(next)));
    }
}

/// `k!·g[k] = Σ j!·f[j] · c^(j−k)/(j−k)!`, which is a correlation.
fn by_factorials<W: Word>(ring: Ring<W>, f: &mut [W], c: W) -> Result<()> {
    let table = kept_factorials(ring, f.len())?;
    let mut first = Local::new();
    let mut second = Local::new();
    let (weighted, exponential) = (first.copy_of(f), second.zeros(f.len()));
    fill_geometric(ring, c, exponential);
    mul_each(ring, weighted, table.factorials());
    mul_each(ring, exponential, table.inverse_factorials());
    weighted.reverse();
    middle_into(ring, weighted, exponential, 0, f)?;
    f.reverse();
    mul_each(ring, f, table.inverse_factorials());
    Ok(())
}

/// Modulo a prime, `(x + c)^(p^t) = x^(p^t) + c`. So each digit of the exponents, in base `p`, is shifted
/// by itself, as a polynomial of `p` terms.
fn by_digits<W: Word>(ring: Ring<W>, f: &mut [W], c: W) -> Result<()> {
    let (p, mut stride) = (ring.size() as usize, 1);
    while stride < f.len() {
        for chunk in f.chunks_mut(p * stride) {
            if is_short(ring, chunk.len().div_ceil(stride)) {
                by_pascal(ring, chunk, stride, c);
                continue;
            }
            for first in 0..stride {
                let mut column = deflated(&chunk[first..], stride);
                by_factorials(ring, &mut column, c)?;
                chunk[first..]
                    .iter_mut()
                    .step_by(stride)
                    .zip(column)
                    .for_each(|(out, term)| *out = term);
            }
        }
        stride *= p;
    }
    Ok(())
}
