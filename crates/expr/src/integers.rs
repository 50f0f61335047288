//! Long integers in quasi-linear time: products on the library's transform, and quotients and decimal
//! digits on top of those. Short ones are left to dashu.
//!
//! # Examples
//! ```
//! use fpseries_expr::integers;
//!
//! let nines = integers::from_decimal(&"9".repeat(50_000)).unwrap();
//! let square = integers::multiply(&nines, &nines);
//! assert!(integers::to_decimal(&square).ends_with("0001"));
//! assert_eq!(integers::divide(&square, &nines)?, (nines, 0.into()));
//! # Ok::<(), fpseries_expr::Error>(())
//! ```

use dashu_base::{BitTest, DivRemEuclid, Signed, UnsignedAbs};

use crate::{Integer, Natural, Result};

/// The bits of the shorter factor from which a transform is faster.
const TRANSFORM_BITS_MIN: usize = 1 << 13;

/// The bits of a divisor, and of its quotient, from which Newton's method is faster.
const NEWTON_BITS_MIN: usize = 1 << 15;

/// Decimal digits that dashu converts in one piece.
const PIECE_DIGITS: usize = 1 << 13;

/// Bits carried beyond those that an approximation needs.
const GUARD_BITS: usize = 32;

/// `a·b`.
#[must_use]
pub fn multiply(a: &Integer, b: &Integer) -> Integer {
    if a.bit_len().min(b.bit_len()) < TRANSFORM_BITS_MIN {
        return a * b;
    }
    let first = digits(a);
    let second = if a == b { &first } else { &digits(b) };
    let Ok(sums) = fpseries::convolve_u64(&first, second) else { return a * b };
    let (mut bytes, mut carry) = (Vec::with_capacity(4 * sums.len() + 16), 0);
    for sum in sums {
        carry += sum;
        bytes.extend((carry as u32).to_le_bytes());
        carry >>= 32;
    }
    bytes.extend(carry.to_le_bytes());
    Integer::from_parts(a.sign() * b.sign(), Natural::from_le_bytes(&bytes))
}

/// The magnitude in base 2^32.
fn digits(value: &Integer) -> Vec<u64> {
    let mut bytes = value.unsigned_abs().to_le_bytes().into_vec();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes.as_chunks().0.iter().map(|&digit| u32::from_le_bytes(digit).into()).collect()
}

/// The `q` and `r` with `a = q·b + r` and `0 ≤ r < |b|`.
///
/// # Errors
/// If `b` is zero.
pub fn divide(a: &Integer, b: &Integer) -> Result<(Integer, Integer)> {
    if b.is_zero() {
        return Err(fpseries::Error::DivisionByZero.into());
    }
    let divisor =
        Divisor::new(b.unsigned_abs().into(), a.bit_len().saturating_sub(b.bit_len()) + 1);
    let (quotient, remainder) = divisor.divide(a);
    Ok((quotient * b.sign(), remainder))
}

/// A positive number, ready for quotients of about `precision` bits.
struct Divisor {
    value: Integer,
    precision: usize,
    reciprocal: Option<Integer>,
}

impl Divisor {
    fn new(value: Integer, precision: usize) -> Self {
        let is_long = value.bit_len().min(precision) >= NEWTON_BITS_MIN;
        Self { reciprocal: is_long.then(|| reciprocal(&value, precision)), value, precision }
    }

    /// The estimate is off by a few units, which a plain division of what it leaves puts right.
    fn divide(&self, a: &Integer) -> (Integer, Integer) {
        let estimate = self.reciprocal.as_ref().map_or(Integer::ZERO, |reciprocal| {
            multiply(&(a >> (self.value.bit_len() - GUARD_BITS)), reciprocal)
                >> (self.precision + GUARD_BITS)
        });
        let (correction, remainder) =
            (a - multiply(&estimate, &self.value)).div_rem_euclid(&self.value);
        (estimate + correction, remainder.into())
    }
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

/// For splitting so many digits in halves: the digits of a piece, and ten to that times 1, 2, 4, ….
fn powers_of_ten(digits: usize) -> (usize, Vec<Integer>) {
    let levels = digits.div_ceil(PIECE_DIGITS).next_power_of_two().ilog2();
    let (piece, mut powers) = (digits.div_ceil(1 << levels), Vec::new());
    for _ in 0..levels {
        powers.push(
            powers.last().map_or_else(|| Integer::from(10).pow(piece), |last| multiply(last, last)),
        );
    }
    (piece, powers)
}

/// The decimal digits, after a minus sign if there is one.
#[must_use]
pub fn to_decimal(value: &Integer) -> String {
    if value.bit_len() < 4 * NEWTON_BITS_MIN {
        return value.to_string();
    }
    let (width, powers) =
        powers_of_ten((value.bit_len() as f64 * std::f64::consts::LOG10_2) as usize + 2);
    let mut pieces = vec![Integer::from(value.unsigned_abs())];
    for power in powers.into_iter().rev() {
        let precision = power.bit_len() + 1;
        let divisor = Divisor::new(power, precision);
        pieces = pieces.iter().flat_map(|piece| <[_; 2]>::from(divisor.divide(piece))).collect();
    }
    let digits: String =
        pieces.iter().map(|piece| format!("{:0>width$}", piece.to_string())).collect();
    [if value.is_negative() { "-" } else { "" }, digits.trim_start_matches('0')].concat()
}

/// The integer with these decimal digits, after an optional sign. `None` for any other text.
#[must_use]
pub fn from_decimal(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let (width, powers) = powers_of_ten(digits.len());
    let piece = |bytes| str::from_utf8(bytes).ok()?.parse::<Integer>().ok();
    let mut pieces = digits.as_bytes().rchunks(width).map(piece).collect::<Option<Vec<_>>>()?;
    for power in powers {
        let joined = |pair: &[Integer]| {
            pair.get(1).map_or(Integer::ZERO, |high| multiply(high, &power)) + &pair[0]
        };
        pieces = pieces.chunks(2).map(joined).collect();
    }
    pieces.pop().map(|value| if text.starts_with('-') { -value } else { value })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_agrees_with_dashu() {
        let lens = [
            1,
            64,
            TRANSFORM_BITS_MIN - 1,
            TRANSFORM_BITS_MIN,
            NEWTON_BITS_MIN + 1,
            4 * NEWTON_BITS_MIN + 9,
        ];
        let kinds = |bits: usize| {
            [
                (Integer::ONE << bits) - 1,
                Integer::from(10).pow(bits * 3 / 10 + 9),
                -Integer::from(7).pow(bits / 2),
            ]
        };
        let values: Vec<Integer> = lens.into_iter().flat_map(kinds).collect();
        for a in &values {
            assert_eq!(to_decimal(a), a.to_string());
            assert_eq!(from_decimal(&a.to_string()).as_ref(), Some(a));
            for b in &values {
                let (product, most) = (a * b, Integer::from(b.unsigned_abs()) - 1);
                assert_eq!(multiply(a, b), product);
                assert_eq!(divide(&product, b), Ok((a.clone(), Integer::ZERO)));
                assert_eq!(divide(&(product + &most), b), Ok((a.clone(), most)));
            }
        }
        assert!(divide(&1.into(), &0.into()).is_err());
        assert_eq!(["", "-", "1_0", "--1"].map(from_decimal), [None, None, None, None]);
    }
}
