//! The coefficients of an extension field.

use std::cmp::Ordering;
use std::fmt;

use crate::big::{integer_of, significant};
use crate::support::compact::Compact;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::{Limbs, UBig};

/// A coefficient over a [`Field`](crate::Field): the number `Σ cᵢ·pⁱ` of the element `Σ cᵢ·aⁱ`.
///
/// Below nearly 2^128 it needs no allocation. It does not know its field, and has no arithmetic of its own, which is that
/// of [`Residue`](crate::Residue). A function that is given one past the field's order takes its remainder.
///
/// # Examples
/// ```
/// use fpseries::{Field, FieldNumber, Poly, UBig};
///
/// let f = Poly::new(Field::new(2, 8)?, [2u64, 1].map(FieldNumber::from));
/// assert_eq!(f.to_string(), "a + x");
/// assert_eq!(UBig::from(&f.pow(8)?[0]), 0x1du8.into());
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FieldNumber(Compact);

impl FieldNumber {
    /// The value, if it fits.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::FieldNumber::from(1u128 << 64).to_u64(), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn to_u64(&self) -> Option<u64> {
        self.0.word()
    }

    #[inline]
    pub(crate) fn from_limbs(limbs: &[u64]) -> Self {
        Self(Compact::new(significant(limbs)))
    }

    /// At least two limbs, the lowest first.
    #[inline(always)]
    pub(super) fn limbs(&self) -> &[u64] {
        self.0.limbs()
    }

    #[inline(always)]
    pub(super) fn short(&self) -> Option<[u64; 2]> {
        self.0.pair()
    }

    /// The value of one that is known to fit.
    #[inline(always)]
    pub(super) fn word(&self) -> u64 {
        self.0.known_word()
    }

    /// Replaces one that is known to fit a word.
    #[inline(always)]
    pub(super) fn set_word(&mut self, word: u64) {
        // It owns nothing, so the test for that is spared.
        std::mem::forget(std::mem::replace(self, word.into()));
    }

    /// The sum in characteristic 2.
    #[inline(always)]
    pub(super) fn xor(&self, other: &Self) -> Self {
        #[inline(never)]
        fn long(a: &[u64], b: &[u64]) -> FieldNumber {
            let ((long, short), mut store) =
                (if a.len() >= b.len() { (a, b) } else { (b, a) }, Local::new());
            let sum = store.copy_of(long);
            crate::binary::words::add(sum, short);
            FieldNumber::from_limbs(sum)
        }
        match (self.short(), other.short()) {
            (Some(a), Some(b)) => Self(Compact::of_pair([a[0] ^ b[0], a[1] ^ b[1]])),
            _ => long(self.limbs(), other.limbs()),
        }
    }
}

impl Term for FieldNumber {
    type Scratch = Vec<Self>;

    const ZERO: Self = Self(Compact::of_word(0));
    const ONE: Self = Self(Compact::of_word(1));
    const STATIC_ZERO: &Self = &Self::ZERO;
    const IS_WORD: bool = false;

    fn scratch(len: usize) -> Vec<Self> {
        zeros(len)
    }

    #[inline]
    fn saturated(&self) -> u64 {
        self.to_u64().unwrap_or(u64::MAX)
    }
}

impl Default for FieldNumber {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for FieldNumber {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.short(), other.short()) {
            return (a[1], a[0]).cmp(&(b[1], b[0]));
        }
        let (a, b) = (self.limbs(), other.limbs());
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl PartialOrd for FieldNumber {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<u64> for FieldNumber {
    #[inline]
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for FieldNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&UBig::from(self), f)
    }
}

impl fmt::Debug for FieldNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<u64> for FieldNumber {
    #[inline]
    fn from(number: u64) -> Self {
        Self(Compact::of_word(number))
    }
}

impl From<u128> for FieldNumber {
    #[inline]
    fn from(number: u128) -> Self {
        Self(Compact::of_pair([number as u64, (number >> 64) as u64]))
    }
}

impl From<&UBig> for FieldNumber {
    fn from(number: &UBig) -> Self {
        Self::from_limbs(Limbs::from(number).as_limbs())
    }
}

impl From<&FieldNumber> for UBig {
    fn from(number: &FieldNumber) -> Self {
        integer_of(number.limbs())
    }
}
