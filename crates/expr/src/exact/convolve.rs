//! Exact products of polynomials with big coefficients.

use dashu_base::{BitTest, Signed, UnsignedAbs};

use crate::{Integer, Natural, Result};

/// Bytes in a digit. Even 2^29 products of two digits then fit in 127 bits.
const DIGIT_BYTES: usize = 6;
const DIGIT_BITS: usize = 8 * DIGIT_BYTES;

/// The exact product of two sequences of integers of any size, in quasi-linear time.
///
/// Each integer is cut into digits, which makes the whole one product of small integers. No chance
/// is involved.
///
/// # Errors
/// If the digits of the product number more than [`fpseries::MAX_LEN`], or do not fit in memory.
///
/// # Examples
/// ```
/// use fpseries_expr::{Integer, convolve};
///
/// let big = Integer::from(10).pow(40);
/// let product = convolve(&[big.clone(), 1.into()], &[big.clone(), (-1).into()])?;
/// assert_eq!(product, [&big * &big, 0.into(), (-1).into()]);
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn convolve(a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let width = |terms: &[Integer]| {
        terms.iter().map(|term| term.bit_len() / DIGIT_BITS + 1).max().unwrap_or(1)
    };
    let (stride, len) = (width(a) + width(b) - 1, a.len() + b.len() - 1);
    let total = stride.saturating_mul(len + 1);
    if total > fpseries::MAX_LEN {
        return Err(fpseries::Error::TooLong { len: total, limit: fpseries::MAX_LEN }.into());
    }
    crate::limits::check_room(total / 4, 4 * 64)?;
    let product = fpseries::convolve_i64(&digits(a, stride), &digits(b, stride))?;
    Ok(product.chunks(stride).take(len).map(carried).collect())
}

/// The digits of each term, with its sign, `stride` apart.
fn digits(terms: &[Integer], stride: usize) -> Vec<i64> {
    let mut all = vec![0; terms.len() * stride];
    for (digits, term) in all.chunks_mut(stride).zip(terms) {
        for (digit, bytes) in
            digits.iter_mut().zip(term.unsigned_abs().to_le_bytes().chunks(DIGIT_BYTES))
        {
            let magnitude = bytes.iter().rev().fold(0, |high, &byte| high << 8 | i64::from(byte));
            *digit = if term.is_negative() { -magnitude } else { magnitude };
        }
    }
    all
}

/// The integer with these digits, which may be of any size and sign.
fn carried(digits: &[i128]) -> Integer {
    let (mut bytes, mut carry) = (Vec::with_capacity(digits.len() * DIGIT_BYTES), 0);
    for digit in digits {
        carry += digit;
        bytes.extend_from_slice(&carry.to_le_bytes()[..DIGIT_BYTES]);
        carry >>= DIGIT_BITS;
    }
    (Integer::from(carry) << (digits.len() * DIGIT_BITS)) + Natural::from_le_bytes(&bytes)
}
