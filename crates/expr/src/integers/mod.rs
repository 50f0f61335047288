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

mod decimal;
mod division;
pub(crate) mod words;

use dashu_base::BitTest;
pub use decimal::{from_decimal, to_decimal};
pub use division::divide;

use crate::Integer;

/// The bits of the shorter factor from which a transform is faster.
const TRANSFORM_BITS_MIN: usize = 1 << 13;

/// The ratio of lengths from which the longer factor is multiplied by halves.
const LOPSIDED: usize = 8;

/// `a·b`, in O(n log n) time.
///
/// # Examples
/// ```
/// use fpseries_expr::{Integer, integers::multiply};
///
/// let power = Integer::from(3).pow(50_000);
/// assert_eq!(multiply(&power, &power), Integer::from(9).pow(50_000));
/// ```
#[must_use]
pub fn multiply(a: &Integer, b: &Integer) -> Integer {
    let (long, short) = if a.bit_len() >= b.bit_len() { (a, b) } else { (b, a) };
    if short.bit_len() < TRANSFORM_BITS_MIN {
        return a * b;
    }
    if long.bit_len() <= LOPSIDED * short.bit_len() {
        let first = words::of(a);
        let second = if a == b { &first } else { &words::of(b) };
        if let Ok(sums) = fpseries::internal::convolve_words(&first, second) {
            return words::integer(a.sign() * b.sign(), &words::carried(&sums));
        }
    }
    // That also serves past the longest transform, and where its memory is refused.
    let cut = long.bit_len() / 2;
    let high = long >> cut;
    multiply(&(long - (&high << cut)), short) + (multiply(&high, short) << cut)
}

#[cfg(test)]
mod tests {
    use dashu_base::UnsignedAbs;

    use super::decimal::PIECE_WORDS;
    use super::division::NEWTON_BITS_MIN;
    use super::*;

    #[test]
    fn every_operation_agrees_with_dashu() {
        let lens = [
            1,
            64,
            64 * PIECE_WORDS,
            64 * PIECE_WORDS + 1,
            64 * (PIECE_WORDS + 70),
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
