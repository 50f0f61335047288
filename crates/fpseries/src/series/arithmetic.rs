//! The ring operations on truncated series.

use super::Series;
use super::quotient::quotient;
use crate::domain::{Algebra, Domain, Linear, same_modulus};
use crate::support::parts::part;
use crate::support::terms::{mul_x_pow, trimmed, valuation};
use crate::{Error, Result, product};

impl<M: Domain> Series<M> {
    /// `factor · self`. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// assert_eq!(Series::new(Mod::<7>, [1, 2], 2)?.scale(4).coefficients(), [4, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn scale(&self, factor: M::Element) -> Self {
        let ring = self.modulus.algebra();
        self.with(ring.scaled(&self.terms, &ring.normalized(factor)))
    }

    /// The product by `x^power`, whose precision differs by as much. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::Pole`] if a negative power shifts out a term that is not zero, and
    /// [`Error::UnknownTerm`] if it shifts out one that is not known.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Error, Mod, Series};
    ///
    /// let f = Series::new(Mod::<7>, [0, 1, 2], 3)?;
    /// assert_eq!(f.mul_x_pow(1)?.coefficients(), [0, 0, 1, 2]);
    /// assert_eq!(f.mul_x_pow(-1)?.coefficients(), [1, 2]);
    /// assert_eq!(f.mul_x_pow(-2), Err(Error::Pole));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn mul_x_pow(&self, power: isize) -> Result<Self> {
        let terms = mul_x_pow(&self.terms, power)?;
        self.precision()
            .checked_add_signed(power)
            .ok_or(Error::UnknownTerm { index: self.precision() })?;
        Ok(self.with(terms))
    }

    /// `self + other`. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::x(P, 3)?.checked_add(&Series::one(P, 2)?)?.coefficients(), [1, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        let ring = same_modulus(self.modulus, other.modulus)?;
        let len = self.precision().min(other.precision());
        Ok(self.with(ring.sum(&self.terms[..len], &other.terms[..len])))
    }

    /// `self − other`. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// let (x, one) = (Series::x(Mod::<7>, 3)?, Series::one(Mod, 3)?);
    /// assert_eq!(x.checked_sub(&one)?.coefficients(), [6, 1, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        let ring = same_modulus(self.modulus, other.modulus)?;
        let len = self.precision().min(other.precision());
        Ok(self.with(ring.difference(&self.terms[..len], &other.terms[..len])))
    }

    /// `self · other`. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let f = Series::new(P, [1, 1], 2)?;
    /// assert_eq!(f.checked_mul(&f)?.coefficients(), [1, 2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        let ring = same_modulus(self.modulus, other.modulus)?;
        let len = self.precision().min(other.precision());
        Ok(self.with(product::low(ring, trimmed(&self.terms), trimmed(&other.terms), len)?))
    }

    /// `self / divisor`. A divisor of valuation `v` is allowed, and costs `v` terms of precision.
    /// Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if every known term of the divisor is zero,
    /// [`Error::NotInvertible`] if its first non-zero term is not a unit, and [`Error::Pole`] if
    /// the dividend has a lower valuation.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let f = Series::new(P, [0, 2, 6], 3)?;
    /// assert_eq!(f.checked_div(&Series::new(P, [0, 2], 3)?)?.coefficients(), [1, 3]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        let ring = same_modulus(self.modulus, divisor.modulus)?;
        let len = self.precision().min(divisor.precision());
        let v = divisor.valuation().or((len == 0).then_some(0)).ok_or(Error::DivisionByZero)?;
        if valuation(part(&self.terms, 0, v)).is_some() {
            return Err(Error::Pole);
        }
        Ok(self.with(quotient(
            ring,
            part(&self.terms, v, len),
            &divisor.terms[v..],
            len.saturating_sub(v),
        )?))
    }
}
