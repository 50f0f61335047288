//! A single residue with operators.

use std::fmt;
use std::ops::Neg;

use super::word::Sealed;
use super::{Exponent, Modulus, same_modulus};
use crate::Result;
use crate::support::operators::checked_operators;

/// An integer modulo `M`.
///
/// The operators panic where their `checked_` twins return an error: on a division by a non-unit,
/// or on run-time moduli that differ.
///
/// # Examples
/// ```
/// use fpseries::{Mod, Residue};
///
/// let two = Residue::new(Mod::<7>, 2);
/// assert_eq!((two.pow(-1)? + two).value(), 6);
/// assert_eq!(two.sqrt()?.value(), 3);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Residue<M: Modulus> {
    modulus: M,
    value: M::Word,
}

impl<M: Modulus> Residue<M> {
    /// The residue of an integer of either sign.
    #[inline]
    pub fn new(modulus: M, integer: impl Into<i128>) -> Self {
        let (ring, integer) = (modulus.ring(), integer.into());
        let magnitude = integer.unsigned_abs();
        let value = ring.append(ring.reduce((magnitude >> 64) as u64), magnitude as u64);
        Self { modulus, value: if integer < 0 { ring.neg(value) } else { value } }
    }

    fn with(self, value: M::Word) -> Self {
        Self { value, ..self }
    }

    /// The representative from 0 to the modulus less one.
    pub fn value(self) -> M::Word {
        self.value
    }

    /// The modulus.
    pub fn modulus(self) -> M {
        self.modulus
    }

    /// Whether this is zero.
    pub fn is_zero(self) -> bool {
        self.value == M::Word::ZERO
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`](crate::Error::DivisionByZero) for zero, and
    /// [`Error::NotInvertible`](crate::Error::NotInvertible) for any other non-unit.
    pub fn inv(self) -> Result<Self> {
        Ok(self.with(self.modulus.ring().inv(self.value)?))
    }

    /// A power, with `0^0 = 1`. The power `a/b` is the smallest `b`-th root to the power `a`.
    ///
    /// # Errors
    /// Those of [`inv`](Self::inv) for a negative exponent and of [`sqrt`](Self::sqrt) for a
    /// fraction.
    pub fn pow(self, exponent: impl Into<Exponent>) -> Result<Self> {
        Ok(self.with(exponent.into().raise(self.modulus.ring(), self.value)?))
    }

    /// The smallest square root.
    ///
    /// # Errors
    /// [`Error::NotASquare`](crate::Error::NotASquare) if there is none, and
    /// [`Error::Unsupported`](crate::Error::Unsupported) if this is a non-zero multiple of a prime
    /// whose square divides the modulus.
    pub fn sqrt(self) -> Result<Self> {
        Ok(self.with(self.modulus.ring().root(self.value, 2)?))
    }

    /// The sum, or an error if the moduli differ.
    #[inline]
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(self.with(same_modulus(self.modulus, other.modulus)?.add(self.value, other.value)))
    }

    /// The difference, or an error if the moduli differ.
    #[inline]
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        Ok(self.with(same_modulus(self.modulus, other.modulus)?.sub(self.value, other.value)))
    }

    /// The product, or an error if the moduli differ.
    #[inline]
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.with(same_modulus(self.modulus, other.modulus)?.mul(self.value, other.value)))
    }

    /// The quotient, or an error if the moduli differ or `other` is not a unit.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inv()?)
    }
}

checked_operators!(Residue: Add add AddAssign add_assign checked_add);
checked_operators!(Residue: Sub sub SubAssign sub_assign checked_sub);
checked_operators!(Residue: Mul mul MulAssign mul_assign checked_mul);
checked_operators!(Residue: Div div DivAssign div_assign checked_div);

impl<M: Modulus> Neg for Residue<M> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.with(self.modulus.ring().neg(self.value))
    }
}

impl<M: Modulus> fmt::Display for Residue<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value, f)
    }
}
