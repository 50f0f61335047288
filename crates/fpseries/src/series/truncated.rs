//! The truncated series type: construction and access.

use crate::domain::{Algebra, Domain, Linear};
use crate::scalar::text::Reader;
use crate::scalar::{Residue, Scalar};
use crate::support::limits::check_room;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::valuation;
use crate::{Error, Result};

/// A power series known to a given number of terms, its precision.
///
/// No operation reports a term that its operands do not determine, so the result of an operator has the
/// lower of the two precisions. Every operator also takes scalars, as [`Operand`](crate::Operand) describes. `+=` and `-=` work
/// in place, and so do `*=` and `/=` by a scalar. With a constant modulus, series can be collected, parsed,
/// summed and multiplied out.
///
/// Costs are for `n` terms. What takes O(n log n) time takes O(nk) for `k` non-zero terms, where that is
/// faster, and may also fail with [`Error::TooLong`] or [`Error::OutOfMemory`].
///
/// # Panics
/// The operators panic where their `checked_` twins return an error, and so does an index past the
/// precision.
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
#[must_use]
pub struct Series<M: Domain> {
    pub(crate) modulus: M,
    pub(crate) terms: Vec<M::Element>,
}

impl<M: Domain> Series<M> {
    /// The series with these coefficients, lowest degree first, reduced, and cut or padded with
    /// zeros to `precision` terms. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// assert_eq!(Series::new(Mod::<7>, [1, 9], 3)?.coefficients(), [1, 2, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(
        modulus: M,
        coefficients: impl Into<Vec<M::Element>>,
        precision: usize,
    ) -> Result<Self> {
        check_room(precision, modulus.algebra().element_bytes())?;
        let mut terms = coefficients.into();
        terms.resize(precision, M::Element::ZERO);
        Ok(Self { modulus, terms: modulus.algebra().into_reduced(terms) })
    }

    /// As [`new`](Self::new), from integers of either sign.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// assert_eq!(Series::from_signed(Mod::<7>, &[1, -1], 3)?.coefficients(), [1, 6, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_signed(modulus: M, coefficients: &[i64], precision: usize) -> Result<Self> {
        let terms =
            part(coefficients, 0, precision).iter().map(|&term| modulus.algebra().signed(term));
        Self::new(modulus, terms.collect::<Vec<_>>(), precision)
    }

    /// As [`new`](Self::new), from residues.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if one has another modulus, and those of [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Residue, Series};
    ///
    /// assert_eq!(Series::from_residues(P, &[Residue::one(P)], 3)?, Series::one(P, 3)?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_residues(
        modulus: M,
        coefficients: &[Residue<M>],
        precision: usize,
    ) -> Result<Self> {
        Self::new(modulus, Residue::to_words(modulus, coefficients)?, precision)
    }

    /// `0 + O(x^precision)`.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::zero(P, 3)?.to_string(), "O(x^3)");
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn zero(modulus: M, precision: usize) -> Result<Self> {
        Self::new(modulus, [], precision)
    }

    /// `1 + O(x^precision)`.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::one(P, 3)?.coefficients(), [1, 0, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn one(modulus: M, precision: usize) -> Result<Self> {
        Self::new(modulus, [M::Element::ONE], precision)
    }

    /// `x + O(x^precision)`.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!((1 / (1 - 2 * Series::x(P, 4)?)).coefficients(), [1, 2, 4, 8]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn x(modulus: M, precision: usize) -> Result<Self> {
        Self::new(modulus, [M::Element::ZERO, M::Element::ONE], precision)
    }

    /// The series that `Display` writes as this text: a sum as [`Poly::parse`](crate::Poly::parse)
    /// reads it, and then `+ O(x^n)`. With a constant modulus, [`str::parse`] does the same.
    ///
    /// # Errors
    /// [`Error::Syntax`] for any other text, and those of [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// assert_eq!(Series::parse(Mod::<7>, "1 - x^2 + O(x^4)")?.coefficients(), [1, 0, 6, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn parse(modulus: M, text: &str) -> Result<Self> {
        Ok(Self { modulus, terms: Reader::new(text).terms(modulus.algebra(), true)? })
    }

    pub(crate) fn with(&self, terms: Vec<M::Element>) -> Self {
        Self { modulus: self.modulus, terms }
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::x(P, 3)?.modulus(), P);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The number of terms known.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!((Series::x(P, 3)? + Series::x(P, 5)?).precision(), 3);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn precision(&self) -> usize {
        self.terms.len()
    }

    /// The known coefficients, lowest degree first.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::x(P, 3)?.coefficients(), [0, 1, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn coefficients(&self) -> &[M::Element] {
        &self.terms
    }

    /// The known coefficients, without a copy.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::x(P, 3)?.into_coefficients(), vec![0, 1, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn into_coefficients(self) -> Vec<M::Element> {
        self.terms
    }

    /// The coefficient of `x^index`, or `None` if it is not known.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let x = Series::x(P, 2)?;
    /// assert_eq!([x.coefficient(1), x.coefficient(2)], [Some(1), None]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn coefficient(&self, index: usize) -> Option<M::Element> {
        self.terms.get(index).cloned()
    }

    /// Sets the coefficient of `x^index`.
    ///
    /// # Errors
    /// [`Error::UnknownTerm`] past the precision, and [`Error::ModulusMismatch`] for a residue of
    /// another modulus. The series is then unchanged.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// let mut f = Series::one(Mod::<7>, 3)?;
    /// f.set_coefficient(2, -1)?;
    /// assert_eq!(f.coefficients(), [1, 0, 6]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn set_coefficient(&mut self, index: usize, value: impl Scalar<M>) -> Result<()> {
        let value = value.word_in(self.modulus)?;
        self.terms.get_mut(index).map(|term| *term = value).ok_or(Error::UnknownTerm { index })
    }

    /// The [`coefficient`](Self::coefficient), as a residue.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Residue, Series};
    ///
    /// assert_eq!(Series::x(P, 2)?.residue(1), Some(Residue::one(P)));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn residue(&self, index: usize) -> Option<Residue<M>> {
        self.coefficient(index).map(|term| Residue::of_word(self.modulus, term))
    }

    /// The known coefficients as residues, lowest degree first.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Residue, Series};
    ///
    /// assert_eq!(Series::new(P, [1, 2], 3)?.residues().sum::<Residue<P>>().value(), 3);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn residues(&self) -> impl DoubleEndedIterator<Item = Residue<M>> + ExactSizeIterator {
        self.iter().map(|term| Residue::of_word(self.modulus, term.clone()))
    }

    /// The known coefficients, lowest degree first.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::new(P, [1, 2], 3)?.iter().max(), Some(&2));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn iter(&self) -> std::slice::Iter<'_, M::Element> {
        self.terms.iter()
    }

    /// The degree of the first non-zero term, or `None` if all the known terms are zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::new(P, [0, 0, 5], 4)?.valuation(), Some(2));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn valuation(&self) -> Option<usize> {
        valuation(&self.terms)
    }

    /// The series with at most `precision` terms.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::x(P, 5)?.truncate(2).coefficients(), [0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn truncate(mut self, precision: usize) -> Self {
        self.terms.truncate(precision);
        self
    }
}
