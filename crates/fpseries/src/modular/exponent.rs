//! Exponents of any size, negative and rational ones included.

use std::str::FromStr;

use super::gcd;
use crate::{Error, Result};

/// An exponent: an integer of any size and sign, optionally over a one-word denominator.
///
/// Every primitive integer converts into one, and so does text.
///
/// # Examples
/// ```
/// use fpseries::Exponent;
///
/// assert_eq!("-2/6".parse(), Exponent::from(-1).over(3));
/// let huge: Exponent = "100000000000000000000000000000000000000000".parse()?;
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Exponent {
    negative: bool,
    /// The numerator's magnitude, least significant first, with no leading zero.
    limbs: Vec<u64>,
    denominator: u64,
}

impl Exponent {
    /// The most digits that [`str::parse`] accepts in an exponent.
    pub const MAX_DIGITS: usize = 300_000;

    /// The integer with this sign and this magnitude, least significant byte first.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Exponent;
    ///
    /// assert_eq!(Exponent::from_le_bytes(true, &[0, 1]), Exponent::from(-256));
    /// ```
    pub fn from_le_bytes(negative: bool, magnitude: &[u8]) -> Self {
        let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &b| limb << 8 | b as u64);
        Self::from_limbs(negative, magnitude.chunks(8).map(limb).collect::<Vec<_>>())
    }

    fn from_limbs(negative: bool, mut limbs: Vec<u64>) -> Self {
        while limbs.last() == Some(&0) {
            limbs.pop();
        }
        Self { negative: negative && !limbs.is_empty(), limbs, denominator: 1 }
    }

    /// This exponent divided by `denominator`, in lowest terms.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for zero, and [`Error::Unsupported`] for a denominator past 64
    /// bits.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Exponent;
    ///
    /// assert_eq!(Exponent::from(4).over(6)?, "2/3".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn over(mut self, denominator: u64) -> Result<Self> {
        if denominator == 0 {
            return Err(Error::DivisionByZero);
        }
        let common = gcd(self.rem(denominator.into()), denominator.into());
        let mut carry = 0;
        for limb in self.limbs.iter_mut().rev() {
            let value = carry << 64 | *limb as u128;
            (*limb, carry) = ((value / common) as u64, value % common);
        }
        let denominator = (self.denominator.checked_mul(denominator / common as u64))
            .ok_or(Error::Unsupported("an exponent whose denominator is past 64 bits"))?;
        Ok(Self { denominator, ..Self::from_limbs(self.negative, self.limbs) })
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.negative
    }

    pub(crate) fn denominator(&self) -> u64 {
        self.denominator
    }

    /// The same numerator over a denominator that is coprime to it.
    pub(crate) fn with_denominator(&self, denominator: u64) -> Self {
        Self { denominator, ..self.clone() }
    }

    /// The numerator's magnitude, saturated.
    pub(crate) fn magnitude(&self) -> u64 {
        match self.limbs[..] {
            [] => 0,
            [limb] => limb,
            _ => u64::MAX,
        }
    }

    /// The numerator's magnitude modulo a value below 2^96.
    pub(crate) fn rem(&self, modulus: u128) -> u128 {
        self.limbs.iter().rev().fold(0, |rest, &limb| {
            let rest = (rest << 32 | u128::from(limb >> 32)) % modulus;
            (rest << 32 | u128::from(limb as u32)) % modulus
        })
    }

    /// The bits of the numerator's magnitude, from the leading one down.
    pub(crate) fn bits(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        let unused = self.limbs.last().map_or(0, |top| top.leading_zeros() as usize);
        (0..64 * self.limbs.len() - unused).rev().map(|i| self.limbs[i / 64] >> (i % 64) & 1 == 1)
    }

    /// The numerator's magnitude, least significant word first.
    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Exponent {
            fn from(value: $type) -> Self {
                let magnitude = value.abs_diff(0) as u128;
                let limbs = vec![magnitude as u64, (magnitude >> 64) as u64];
                Self::from_limbs(value.cmp(&0).is_lt(), limbs)
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl From<&Exponent> for Exponent {
    fn from(exponent: &Exponent) -> Self {
        exponent.clone()
    }
}

impl FromStr for Exponent {
    type Err = Error;

    /// Reads a decimal integer or fraction, such as `-12` or `1/3`.
    fn from_str(text: &str) -> Result<Self> {
        let malformed = Error::InvalidArgument("an exponent must be a decimal integer or fraction");
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let digits = numerator.strip_prefix(['-', '+']).unwrap_or(numerator).as_bytes();
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return Err(malformed);
        }
        if digits.len() > Self::MAX_DIGITS {
            return Err(Error::InvalidArgument("the exponent is past the limit of 300000 digits"));
        }
        let mut limbs = Vec::new();
        for group in digits.chunks(19) {
            let scale = 10u128.pow(group.len() as u32);
            let mut carry = group.iter().fold(0, |value, digit| value * 10 + (digit - b'0') as u64);
            for limb in &mut limbs {
                let value = *limb as u128 * scale + carry as u128;
                (*limb, carry) = (value as u64, (value >> 64) as u64);
            }
            limbs.push(carry);
        }
        let denominator = denominator.parse().map_err(|_| malformed)?;
        Self::from_limbs(numerator.starts_with('-'), limbs).over(denominator)
    }
}
