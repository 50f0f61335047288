//! A single residue with operators.

use std::borrow::Borrow;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::Neg;
use std::str::FromStr;

use super::text::Reader;
use super::{Operand, Reducible, Side, constant_word, operator};
use crate::domain::{Algebra, Domain, same_modulus};
use crate::modular::{Exponent, Modulus, Sealed};
use crate::support::error::or_panic;
use crate::support::term::Term;
use crate::{Error, Result};

/// An integer modulo `M`: a modint.
///
/// Its operators also take integers, as [`Operand`] describes. With a constant modulus it has a `Default`
/// of zero, converts from every primitive integer, and can be parsed, summed and multiplied out.
///
/// # Panics
/// The operators panic where their `checked_` twins return an error: on a division by a non-unit,
/// or on run-time moduli that differ.
///
/// # Examples
/// ```
/// type Mint = fpseries::Residue<fpseries::Mod<7>>;
///
/// let two = Mint::from(-5);
/// assert_eq!(1 / two + 2, "13".parse()?);
/// assert_eq!((1..=6).product::<Mint>(), -Mint::from(1));
/// assert_eq!(u32::from(two.sqrt()?), 3);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[doc(alias = "modint", alias = "mint")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Residue<M: Domain> {
    pub(crate) modulus: M,
    pub(crate) value: M::Element,
}

impl<M: Domain> Residue<M> {
    /// The residue of an integer of either sign.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, -1).value(), 6);
    /// ```
    #[inline]
    pub fn new(modulus: M, integer: impl Into<i128>) -> Self {
        let integer = integer.into();
        Self { modulus, value: modulus.algebra().of_magnitude(integer < 0, integer.unsigned_abs()) }
    }

    /// The residue 0.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Residue};
    ///
    /// assert_eq!(Residue::zero(P).value(), 0);
    /// ```
    pub fn zero(modulus: M) -> Self {
        Self::of_word(modulus, M::Element::ZERO)
    }

    /// The residue 1.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Residue};
    ///
    /// assert_eq!(Residue::one(P).value(), 1);
    /// ```
    pub fn one(modulus: M) -> Self {
        Self::of_word(modulus, M::Element::ONE)
    }

    /// The residue of a decimal integer of any length, after an optional sign. With a constant
    /// modulus, [`str::parse`] does the same. In an extension field it reads a sum such as `1 + 2*a^3`.
    ///
    /// # Errors
    /// [`Error::Syntax`] for any other text.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Residue, Ring};
    ///
    /// assert_eq!(Residue::parse(Ring::<u32>::new(10)?, "-123456789012345678901")?.value(), 9);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn parse(modulus: M, text: &str) -> Result<Self> {
        Ok(Self::of_word(modulus, Reader::new(text).element(modulus.algebra())?))
    }

    /// The residues of some words, such as those that a product gives.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::from_words(Mod::<7>, &[1, 9]), [1, 2].map(Residue::from));
    /// ```
    #[must_use]
    pub fn from_words(modulus: M, words: &[M::Element]) -> Vec<Self> {
        words
            .iter()
            .map(|word| Self::of_word(modulus, modulus.algebra().normalized(word.clone())))
            .collect::<Vec<_>>()
    }

    /// The values of some residues, as the functions on slices take them.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if one has another modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Residue};
    ///
    /// let f = Residue::to_words(P, &[1, 2, 3].map(Residue::from))?;
    /// assert_eq!(fpseries::convolve_low(P, &f, &f, 2)?, [1, 4]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn to_words(modulus: M, residues: &[Self]) -> Result<Vec<M::Element>> {
        residues.iter().map(|residue| residue.word_in(modulus)).collect::<Result<Vec<_>>>()
    }

    /// From a word that is a residue.
    #[inline]
    pub(crate) fn of_word(modulus: M, value: M::Element) -> Self {
        Self { modulus, value }
    }

    #[inline]
    fn constant(&self, value: M::Element) -> Self {
        Self { modulus: self.modulus, value }
    }

    /// The representative from 0 to the modulus less one.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 10).value(), 3);
    /// ```
    #[must_use]
    pub fn value(self) -> M::Element {
        self.value
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Modulus;
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 10).modulus().value(), 7);
    /// ```
    #[must_use]
    pub fn modulus(self) -> M {
        self.modulus
    }

    /// Whether this is zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert!(Residue::new(Mod::<7>, 14).is_zero());
    /// ```
    #[must_use]
    pub fn is_zero(self) -> bool {
        self.value == M::Element::ZERO
    }

    /// The `y` with `self·y = 1`. Takes O(log m) steps, for the modulus `m`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for zero, and
    /// [`Error::NotInvertible`] for any other non-unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<10>, 3).inv()?.value(), 7);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn inv(self) -> Result<Self> {
        Ok(self.constant(self.modulus.algebra().inv(&self.value)?))
    }

    /// A power, with `0^0 = 1`. The power `a/b` is the smallest `b`-th root to the power `a`. An
    /// integer power `e` takes O(log e) products.
    ///
    /// # Errors
    /// Those of [`inv`](Self::inv) for a negative exponent and of [`sqrt`](Self::sqrt) for a
    /// fraction.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 2).pow(-1)?.value(), 4);
    /// assert_eq!(Residue::new(Mod::<7>, 2).pow(10u64.pow(18))?.value(), 2);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pow(self, exponent: impl Into<Exponent>) -> Result<Self> {
        Ok(self.constant(self.modulus.algebra().raise(&self.value, &exponent.into())?))
    }

    /// The smallest `y` with `y² = self`. A composite modulus is factored first.
    ///
    /// # Errors
    /// [`Error::NotASquare`] if there is none, and
    /// [`Error::Unsupported`] if this is a non-zero multiple of a prime
    /// whose square divides the modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 2).sqrt()?.value(), 3);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sqrt(self) -> Result<Self> {
        Ok(self.constant(self.modulus.algebra().root(&self.value, 2)?))
    }

    /// `self + other`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 5).checked_add(&4.into())?.value(), 2);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(self.constant(same_modulus(self.modulus, other.modulus)?.add(&self.value, &other.value)))
    }

    /// `self − other`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 4).checked_sub(&5.into())?.value(), 6);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        Ok(self.constant(same_modulus(self.modulus, other.modulus)?.sub(&self.value, &other.value)))
    }

    /// `self · other`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert_eq!(Residue::new(Mod::<7>, 5).checked_mul(&4.into())?.value(), 6);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.constant(same_modulus(self.modulus, other.modulus)?.mul(&self.value, &other.value)))
    }

    /// `self / other`, which takes one inverse.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ, and those of [`inv`](Self::inv) for
    /// `other`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    ///
    /// assert!(Residue::new(Mod::<10>, 4).checked_div(&2.into()).is_err());
    /// ```
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.clone().inv()?)
    }
}

operator!(Residue: Add add AddAssign add_assign checked_add);
operator!(Residue: Sub sub SubAssign sub_assign checked_sub);
operator!(Residue: Mul mul MulAssign mul_assign checked_mul);
operator!(Residue: Div div DivAssign div_assign checked_div);

impl<M: Domain> Neg for Residue<M> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.constant(self.modulus.algebra().neg(&self.value))
    }
}

impl<M: Domain> Neg for &Residue<M> {
    type Output = Residue<M>;

    #[inline]
    fn neg(self) -> Residue<M> {
        -self.clone()
    }
}

impl<M: Domain<Element = u32>> From<Residue<M>> for u32 {
    #[inline]
    fn from(residue: Residue<M>) -> Self {
        residue.value
    }
}

impl<M: Modulus> From<Residue<M>> for u64 {
    #[inline]
    fn from(residue: Residue<M>) -> Self {
        residue.value.wide()
    }
}

impl<M: Domain + Default, T: Operand<Self, M>> Sum<T> for Residue<M> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| sum + term)
    }
}

impl<M: Domain + Default, T: Operand<Self, M>> Product<T> for Residue<M> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::one(M::default()), |product, factor| product * factor)
    }
}

/// As [`Residue::parse`].
impl<M: Modulus + Default> FromStr for Residue<M> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(M::default(), text)
    }
}

impl<M: Domain> fmt::Display for Residue<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = &self.value;
        #[cfg(feature = "fields")]
        let element =
            &super::text::InBasis { ring: self.modulus.algebra(), element, is_factor: false };
        fmt::Display::fmt(element, f)
    }
}

impl<M: Modulus> Reducible<M> for Residue<M> {
    #[inline]
    fn word_in(self, modulus: M) -> Result<M::Word> {
        (&self).word_in(modulus)
    }
}

impl<M: Domain> Reducible<M> for &Residue<M> {
    #[inline]
    fn word_in(self, modulus: M) -> Result<M::Element> {
        same_modulus(modulus, self.modulus).map(|_| self.value.clone())
    }
}

impl<M: Domain, Other: Borrow<Residue<M>>> Operand<Residue<M>, M> for Other {
    #[inline]
    fn side(&self, _: M) -> Result<Side<'_, Residue<M>, M::Element>> {
        Ok(Side::Whole(self.borrow()))
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl<M: Modulus + Default> From<$integer> for Residue<M> {
            #[inline]
            fn from(integer: $integer) -> Self {
                Self::of_word(M::default(), constant_word::<M>(integer))
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
