//! Quotients, by Newton's method for the reciprocal.

use dashu_base::{BitTest, DivRemEuclid, UnsignedAbs};

use super::{TRANSFORM_BITS_MIN, multiply};
use crate::{Integer, Result};

/// The bits of a divisor, and of its quotient, from which Newton's method is faster.
pub(super) const NEWTON_BITS_MIN: usize = 1 << 15;

/// Bits carried beyond those that an approximation needs.
const GUARD_BITS: usize = 32;

/// The `q` and `r` with `a = q·b + r` and `0 ≤ r < |b|`, in O(n log n) time.
///
/// # Errors
/// If `b` is zero.
///
/// # Examples
/// ```
/// assert_eq!(fpseries_expr::integers::divide(&(-7).into(), &2.into())?, ((-4).into(), 1.into()));
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn divide(a: &Integer, b: &Integer) -> Result<(Integer, Integer)> {
    if b.is_zero() {
        return Err(fpseries::Error::DivisionByZero.into());
    }
    let divisor = b.unsigned_abs().into();
    let precision = a.bit_len().saturating_sub(b.bit_len()) + 1;
    let mut estimate = Integer::ZERO;
    if b.bit_len().min(precision) >= NEWTON_BITS_MIN {
        let top = a >> (b.bit_len() - GUARD_BITS);
        estimate = multiply(&top, &reciprocal(&divisor, precision)) >> (precision + GUARD_BITS);
    }
    // That is off by a few units, which a plain division of what it leaves puts right.
    let (correction, remainder) = (a - multiply(&estimate, &divisor)).div_rem_euclid(&divisor);
    Ok(((estimate + correction) * b.sign(), remainder.into()))
}

/// About `2^(n + precision)/d`, for `d` of `n` bits. Newton's step is `y + y·(1 − d·y)`.
fn reciprocal(d: &Integer, precision: usize) -> Integer {
    let d = d >> d.bit_len().saturating_sub(precision + GUARD_BITS);
    let (n, half) = (d.bit_len(), precision / 2 + GUARD_BITS);
    if precision < TRANSFORM_BITS_MIN {
        return (Integer::ONE << (n + precision)) / d;
    }
    let (y, dropped) = (reciprocal(&d, half), n.saturating_sub(half + GUARD_BITS));
    let error = ((Integer::ONE << (n + half)) - multiply(&d, &y)) >> dropped;
    (multiply(&y, &error) >> (n + 2 * half - precision - dropped)) + (y << (precision - half))
}
