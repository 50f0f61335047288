//! The inverse of a residue.

use super::ring::Ring;
use super::word::Word;
use crate::support::tuned;
use crate::{Error, Result};

impl<W: Word> Ring<W> {
    /// The inverse of a unit.
    #[inline]
    pub(crate) fn inv(self, value: W) -> Result<W> {
        if value == W::ONE || value == self.minus_one() {
            return Ok(value);
        }
        if value == W::ZERO {
            return Err(Error::DivisionByZero);
        }
        let (max, value) = (self.minus_one().wide(), value.wide());
        let inverse = if tuned::short_operands() && max.is_multiple_of(2) {
            by_halving(value, max + 1)
        } else {
            by_dividing(value, max)
        };
        inverse.map(W::from_low).ok_or_else(|| self.not_invertible(value))
    }

    /// The inverse of a positive integer; an error names the integer, not its residue.
    pub(crate) fn inv_integer(self, value: u64) -> Result<W> {
        let max = self.minus_one().wide();
        if value == 2 && max.is_multiple_of(2) {
            return Ok(W::from_low(max / 2 + 1));
        }
        self.inv(self.reduce(value)).map_err(|_| self.not_invertible(value))
    }
}

/// `1/m` modulo 2^64, for an odd `m`. Newton's method doubles the right bits, of which the first guess has five.
#[inline]
pub(crate) fn word_inverse(m: u64) -> u64 {
    (0..4).fold(m.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(m.wrapping_mul(x))))
}

/// For an odd `m`, by the binary gcd, which never divides. See Kaliski, "The Montgomery inverse and
/// its applications" (1995).
///
/// The odd `u` and `v` keep `m = u·s + v·r`, so no cofactor passes `m`. Modulo `m`, `value·s` is `±2^k·v` and
/// `value·r` is `∓2^k·u`.
fn by_halving(value: u64, m: u64) -> Option<u64> {
    use std::hint::select_unpredictable as select;
    let mut k = value.trailing_zeros();
    let (mut u, mut v) = (m, value >> k);
    let (mut r, mut s) = (0, 1u64);
    let mut is_negative = false;
    while u != v {
        let (is_swapped, twos) = (u < v, u.wrapping_sub(v).trailing_zeros());
        (u, v) = (u.abs_diff(v) >> twos, u.min(v));
        (r, s) = (r + s, select(is_swapped, r, s) << twos);
        (k, is_negative) = (k + twos, is_negative ^ is_swapped);
    }
    if u != 1 {
        return None;
    }
    let minus_inverse = word_inverse(m).wrapping_neg();
    while k > 0 {
        let bits = k.min(63);
        let multiple = s.wrapping_mul(minus_inverse) & ((1 << bits) - 1);
        (s, k) =
            (((u128::from(multiple) * u128::from(m) + u128::from(s)) >> bits) as u64, k - bits);
    }
    Some(if is_negative { m - s } else { s })
}

/// For the modulus `max + 1`, by Euclid's algorithm.
fn by_dividing(value: u64, max: u64) -> Option<u64> {
    // The first step divides m − value, which fits in a word even for m = 2^64. The cofactors
    // alternate in sign, so only their magnitudes are kept.
    let (mut a, mut b) = (max - value + 1, value);
    let (mut a_factor, mut b_factor, mut b_is_negative) = (1u64, 1u64, false);
    while b > 1 {
        (a_factor, b_factor) = (b_factor, a_factor.wrapping_add((a / b).wrapping_mul(b_factor)));
        (a, b, b_is_negative) = (b, a % b, !b_is_negative);
    }
    (b == 1).then(|| if b_is_negative { max - b_factor + 1 } else { b_factor })
}
