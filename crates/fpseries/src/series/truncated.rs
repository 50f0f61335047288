//! The truncated series type: construction, access and ring operations.

use std::fmt;

use super::quotient::quotient;
use crate::modular::display;
use crate::modular::slices::{self, into_reduced, trimmed, valuation};
use crate::modular::{Modulus, Sealed, same_modulus};
use crate::support::limits::check_room;
use crate::support::operators::{checked_operators, negation};
use crate::support::parts::part;
use crate::{Error, Result, product};

/// A power series known to a given number of terms, its precision.
///
/// No operation reports a term that its operands do not determine. The result of an operator has
/// the lower of the two precisions. The operators panic where their `checked_` twins return an
/// error.
///
/// Unless it says otherwise, each function takes O(n log n) time, or O(nk) for `k` non-zero terms
/// where that is faster, and may also fail with [`Error::TooLong`] or [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, Series};
///
/// let f = Series::from_signed(Mod998244353, &[1, -1, -1], 8)?;
/// assert_eq!(f.inv()?.coefficients(), [1, 1, 2, 3, 5, 8, 13, 21]);
/// assert_eq!(f.inv()?.truncate(3).to_string(), "1 + x + 2*x^2 + O(x^3)");
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series<M: Modulus> {
    pub(crate) modulus: M,
    pub(crate) terms: Vec<M::Word>,
}

impl<M: Modulus> Series<M> {
    /// The series with these coefficients, lowest degree first, reduced, and cut or padded with
    /// zeros to `precision` terms.
    ///
    /// # Errors
    /// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    pub fn new(
        modulus: M,
        coefficients: impl Into<Vec<M::Word>>,
        precision: usize,
    ) -> Result<Self> {
        check_room(precision, size_of::<M::Word>())?;
        let mut terms = coefficients.into();
        terms.resize(precision, M::Word::ZERO);
        Ok(Self { modulus, terms: into_reduced(modulus.ring(), terms) })
    }

    /// As [`new`](Self::new), from integers of either sign.
    pub fn from_signed(modulus: M, coefficients: &[i64], precision: usize) -> Result<Self> {
        let terms =
            part(coefficients, 0, precision).iter().map(|&term| modulus.ring().signed(term));
        Self::new(modulus, terms.collect::<Vec<_>>(), precision)
    }

    pub(crate) fn with(&self, terms: Vec<M::Word>) -> Self {
        Self { modulus: self.modulus, terms }
    }

    /// The modulus.
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The number of terms known.
    pub fn precision(&self) -> usize {
        self.terms.len()
    }

    /// The known coefficients, lowest degree first.
    pub fn coefficients(&self) -> &[M::Word] {
        &self.terms
    }

    /// The known coefficients, without a copy.
    pub fn into_coefficients(self) -> Vec<M::Word> {
        self.terms
    }

    /// The coefficient of `x^index`, or `None` if it is not known.
    pub fn coefficient(&self, index: usize) -> Option<M::Word> {
        self.terms.get(index).copied()
    }

    /// The degree of the first non-zero term, or `None` if all the known terms are zero.
    pub fn valuation(&self) -> Option<usize> {
        valuation(&self.terms)
    }

    /// The series with at most `precision` terms.
    pub fn truncate(mut self, precision: usize) -> Self {
        self.terms.truncate(precision);
        self
    }

    /// The product by a scalar.
    pub fn scale(&self, factor: M::Word) -> Self {
        let ring = self.modulus.ring();
        self.with(slices::scaled(ring, &self.terms, ring.reduce(factor.wide())))
    }

    /// The product by `x^power`, whose precision differs by as much.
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
        let terms = slices::mul_x_pow(&self.terms, power)?;
        self.precision()
            .checked_add_signed(power)
            .ok_or(Error::UnknownTerm { index: self.precision() })?;
        Ok(self.with(terms))
    }

    /// The sum, or an error if the moduli differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        let (ring, len) =
            (same_modulus(self.modulus, other.modulus)?, self.precision().min(other.precision()));
        Ok(self.with(slices::sum(ring, &self.terms[..len], &other.terms[..len])))
    }

    /// The difference, or an error if the moduli differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        let (ring, len) =
            (same_modulus(self.modulus, other.modulus)?, self.precision().min(other.precision()));
        Ok(self.with(slices::difference(ring, &self.terms[..len], &other.terms[..len])))
    }

    /// The product, or an error if the moduli differ.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        let (ring, len) =
            (same_modulus(self.modulus, other.modulus)?, self.precision().min(other.precision()));
        Ok(self.with(product::low(ring, trimmed(&self.terms), trimmed(&other.terms), len)?))
    }

    /// The quotient. A divisor of valuation `v` is allowed, and costs `v` terms of precision.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if every known term of the divisor is zero,
    /// [`Error::NotInvertible`] if its first non-zero term is not a unit, and [`Error::Pole`] if
    /// the dividend has a lower valuation.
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

checked_operators!(Series: Add add AddAssign add_assign checked_add);
checked_operators!(Series: Sub sub SubAssign sub_assign checked_sub);
checked_operators!(Series: Mul mul MulAssign mul_assign checked_mul);
checked_operators!(Series: Div div DivAssign div_assign checked_div);
negation!(Series);

impl<M: Modulus> fmt::Display for Series<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if display::write_terms(f, &self.terms)? {
            f.write_str(" + ")?;
        }
        write!(f, "O(x^{})", self.precision())
    }
}
