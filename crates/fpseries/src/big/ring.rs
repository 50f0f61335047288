//! A long modulus, and the constants that its arithmetic needs.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicUsize;
use std::sync::{Mutex, OnceLock, PoisonError};

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

use super::limbs::Limbs;
use super::reduction::Reduction;
use crate::{Error, Result};

/// A modulus above 2^64 and up to 2^65536, prime or not. Its residues are [`Limbs`].
///
/// It is a handle, which is as cheap to copy and compare as a pointer. Each distinct modulus has one record, of
/// about ten times its own size, that is kept until the process ends.
///
/// Nothing here takes constant time: the time and the memory that are used depend on the values.
///
/// # Examples
/// ```
/// use fpseries::{BigRing, Poly, UBig};
///
/// let field = BigRing::new((UBig::ONE << 255) - 19u8)?;
/// let f = Poly::from_signed(field, &[1, 0, 1]);
/// let i = &f.roots()?[0];
/// assert_eq!(UBig::from(i).pow(2) % field.value(), field.value() - 1u8);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct BigRing(pub(super) &'static Record);

/// With `B = 2^64`, for a modulus `m` of `n` limbs.
pub(super) struct Record {
    pub value: UBig,
    pub modulus: Limbs,
    pub minus_one: Limbs,
    /// `n`.
    pub len: usize,
    /// `⌊(B^(2n+1) − 1)/m⌋`, in `n + 2` limbs.
    pub reciprocal: Box<[u64]>,
    /// `B^(n+1) − m`, in `n + 1` limbs.
    pub complement: Box<[u64]>,
    pub divisor: ConstDivisor,
    /// The like, for vectors.
    pub reduction: Reduction,
    pub is_prime: OnceLock<bool>,
    /// Every positive integer below this is a unit.
    pub units_below: AtomicUsize,
}

static RECORDS: Mutex<BTreeMap<&UBig, &Record>> = Mutex::new(BTreeMap::new());

fn padded(value: UBig, len: usize) -> Box<[u64]> {
    let mut limbs = Limbs::from(value).as_limbs().to_vec();
    limbs.resize(len, 0);
    limbs.into()
}

impl Record {
    fn new(value: UBig) -> Self {
        let len = value.bit_len().div_ceil(64);
        Self {
            modulus: Limbs::from(&value),
            minus_one: Limbs::from(&value - 1u8),
            len,
            reciprocal: padded(UBig::ones(64 * (2 * len + 1)) / &value, len + 2),
            complement: padded((UBig::ONE << (64 * (len + 1))) - &value, len + 1),
            divisor: ConstDivisor::new(value.clone()),
            reduction: Reduction::new(&value),
            is_prime: OnceLock::new(),
            units_below: AtomicUsize::new(2),
            value,
        }
    }
}

impl BigRing {
    /// The largest modulus is 2 to this power.
    pub const MAX_BITS: usize = 1 << 16;

    /// The integers modulo a [`UBig`], [`Limbs`] or `u128`.
    ///
    /// # Errors
    /// [`Error::InvalidBigModulus`] unless it is above 2^64 and at most 2^65536. [`Ring`](crate::Ring) takes
    /// the smaller ones.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{BigRing, UBig};
    ///
    /// assert_eq!(BigRing::new(u128::MAX >> 1)?.bits(), 127);
    /// assert!(BigRing::new(UBig::ONE << 65537).is_err());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(modulus: impl Into<UBig>) -> Result<Self> {
        Self::interned(modulus.into())
    }

    fn interned(value: UBig) -> Result<Self> {
        let bits = value.bit_len();
        let is_power_of_two = value.trailing_zeros().is_some_and(|zeros| zeros + 1 == bits);
        if !(65..=Self::MAX_BITS).contains(&(bits - usize::from(is_power_of_two))) {
            return Err(Error::InvalidBigModulus { bits });
        }
        let mut records = RECORDS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(record) = records.get(&value) {
            return Ok(Self(record));
        }
        let record: &Record = Box::leak(Box::new(Record::new(value)));
        records.insert(&record.value, record);
        Ok(Self(record))
    }

    /// As [`BigRing::new`], from limbs, least significant first.
    ///
    /// # Errors
    /// Those of [`BigRing::new`].
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::BigRing::from_limbs(&[13, 1])?.bits(), 65);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_limbs(limbs: &[u64]) -> Result<Self> {
        Self::new(Limbs::from_limbs(limbs))
    }

    /// As [`BigRing::new`], from bytes, least significant first.
    ///
    /// # Errors
    /// Those of [`BigRing::new`].
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::BigRing::from_le_bytes(&[255; 32])?.bits(), 256);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_le_bytes(bytes: &[u8]) -> Result<Self> {
        Self::new(UBig::from_le_bytes(bytes))
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::BigRing::new(1u128 << 100)?.value(), (1u128 << 100).into());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn value(self) -> UBig {
        self.0.value.clone()
    }

    /// The number of bits in the modulus.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::BigRing::new(1u128 << 100)?.bits(), 101);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn bits(self) -> usize {
        self.0.value.bit_len()
    }

    /// The residue of an integer.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{BigRing, UBig};
    ///
    /// assert_eq!(BigRing::new(u128::MAX)?.reduce(&(UBig::ONE << 130)), 4);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn reduce(self, integer: &UBig) -> Limbs {
        if *integer < self.0.value { integer.into() } else { (integer % &self.0.divisor).into() }
    }

    /// The residue of an integer of either sign.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{BigRing, IBig};
    ///
    /// let ring = BigRing::new(u128::MAX)?;
    /// assert_eq!(ring.reduce_signed(&IBig::from(-1)).to_u128(), Some(u128::MAX - 1));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn reduce_signed(self, integer: &IBig) -> Limbs {
        match integer.as_ubig() {
            Some(magnitude) => self.reduce(magnitude),
            None => integer.rem_euclid(self.0.value.as_ibig()).into(),
        }
    }
}

impl PartialEq for BigRing {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for BigRing {}

impl Hash for BigRing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.modulus.hash(state);
    }
}

impl fmt::Debug for BigRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("BigRing").field(&self.0.modulus).finish()
    }
}
