//! Exact products of 64-bit integers.

use super::kernels::{full, full_len};
use crate::modular::Ring;
use crate::support::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::support::memory::zeros;
use crate::transform::{direct_moduli, multiply_whole, transform_size};
use crate::{Error, Result};

/// The exact product of sequences of signed integers.
///
/// Takes O(n log n) time, and less the smaller the integers are.
///
/// # Errors
/// [`Error::Overflow`] if a term does not fit in `i128`, and those of
/// [`convolve`](crate::convolve).
///
/// # Examples
/// ```
/// assert_eq!(fpseries::convolve_i64(&[2, -1], &[1 << 62])?, [1 << 63, -1 << 62]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_i64(a: &[i64], b: &[i64]) -> Result<Vec<i128>> {
    exact(
        a,
        b,
        |term| (term < 0, term.unsigned_abs()),
        |negative, magnitude| {
            if negative { 0i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
        },
    )
}

/// The exact product of sequences of unsigned integers. Takes O(n log n) time.
///
/// # Errors
/// [`Error::Overflow`] if a term does not fit in `u128`, and those of
/// [`convolve`](crate::convolve).
///
/// # Examples
/// ```
/// assert_eq!(fpseries::convolve_u64(&[1 << 63, 1], &[4])?, [1 << 65, 4]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_u64(a: &[u64], b: &[u64]) -> Result<Vec<u128>> {
    exact(a, b, |term| (false, term), |_, magnitude| Some(magnitude))
}

/// The exact product of sequences of words, each term as three words, the lowest first.
///
/// # Errors
/// [`Error::TooLong`] past 2^26 terms, and [`Error::OutOfMemory`].
pub fn convolve_words(a: &[u64], b: &[u64]) -> Result<Vec<[u64; 3]>> {
    let len = full_len(a, b);
    check_limit(len, MAX_TRANSFORM)?;
    check_room(len, 80)?;
    let mut sums = zeros(len);
    if len > 0 {
        multiply_whole(a, b, transform_size(len), &mut sums)?;
    }
    Ok(sums)
}

/// Terms are taken apart into, and built from, a sign and a magnitude.
fn exact<In: Copy, Out>(
    a: &[In],
    b: &[In],
    take_apart: impl Fn(In) -> (bool, u64),
    build: impl Fn(bool, u128) -> Option<Out>,
) -> Result<Vec<Out>> {
    check_room((a.len() + b.len()).saturating_sub(1), 48)?;
    let largest =
        |terms: &[In]| terms.iter().map(|&term| take_apart(term).1).max().unwrap_or(0) as f64;
    let digits = by_digits(largest(a) * largest(b) * a.len().min(b.len()) as f64, &|ring| {
        let residue = |&term: &In| match take_apart(term) {
            (true, magnitude) => ring.neg(ring.reduce(magnitude)),
            (false, magnitude) => ring.reduce(magnitude),
        };
        let residues = |terms: &[In]| terms.iter().map(residue).collect::<Vec<_>>();
        full(ring, &residues(a), &residues(b))
    })?;
    let (top_radix, top) = &digits[digits.len() - 1];
    let term = |index: usize| {
        // The digits of −x − 1 are the complements of those of x.
        let negative = top[index] > top_radix.minus_one() / 2;
        let magnitude = digits.iter().rev().try_fold(0u128, |high, (radix, digit)| {
            let digit = if negative { radix.minus_one() - digit[index] } else { digit[index] };
            high.checked_mul(radix.size())?.checked_add(digit.into())
        });
        magnitude
            .and_then(|m| build(negative, m.checked_add(negative.into())?))
            .ok_or(Error::Overflow { index })
    };
    (0..top.len()).map(term).collect::<Result<Vec<_>>>()
}

/// Integers up to `bound` in size, in the mixed radix of the primes, from their residues modulo
/// each. This is Garner's method.
fn by_digits(
    bound: f64,
    residues: &dyn Fn(Ring<u32>) -> Result<Vec<u32>>,
) -> Result<Vec<(Ring<u32>, Vec<u32>)>> {
    // The moduli are within a factor of two of each other, so adding twice one keeps a difference
    // of digits positive. With a range of four times the bound, the top digit alone tells the sign.
    let mut range = 4.0 * bound;
    let mut digits: Vec<(Ring<u32>, Vec<u32>)> = Vec::new();
    for ring in direct_moduli() {
        let p = ring.size() as u32;
        let mut digit = residues(ring)?;
        for (radix, lower) in &digits {
            let inverse = ring.inv_integer(radix.size() as u64)?;
            for (digit, &lower) in digit.iter_mut().zip(lower) {
                *digit = ring.mul(*digit + 2 * p - lower, inverse);
            }
        }
        digits.push((ring, digit));
        range /= p as f64;
        if range < 1.0 {
            break;
        }
    }
    Ok(digits)
}
