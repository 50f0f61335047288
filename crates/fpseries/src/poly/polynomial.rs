//! The polynomial type: construction and access.

#[cfg(doc)]
use crate::Error;
use crate::domain::{Algebra, Domain, Linear};
use crate::scalar::text::Reader;
use crate::scalar::{Residue, Scalar};
use crate::support::limits::check_room;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::trim;
use crate::{Result, Series};

/// An exact polynomial.
///
/// `/` and `%` are Euclidean, and every operator also takes scalars, as [`Operand`](crate::Operand) describes. `+=` and `-=`
/// work in place, and so do `*=` and `/=` by a scalar. With a constant modulus, a polynomial can be
/// collected, parsed, summed and multiplied out. Words given as scalars or points are reduced.
///
/// Costs are for `n` terms. Any operation that makes a longer polynomial may fail with [`Error::TooLong`] or
/// [`Error::OutOfMemory`], and any that takes two with [`Error::ModulusMismatch`].
///
/// # Panics
/// The operators panic where their `checked_` twins return an error.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, Poly};
///
/// let f = Poly::x(Mod998244353) + 1;
/// assert_eq!(f.pow(3)?.to_string(), "1 + 3*x + 3*x^2 + x^3");
/// assert_eq!((&f * &f / &f).eval(9), 10);
/// assert_eq!([f[1], f[2]], [1, 0]);
/// assert_eq!([8, -6].into_iter().collect::<Poly<Mod998244353>>() + 7 * &f, f + 14);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Poly<M: Domain> {
    pub(crate) modulus: M,
    /// The last one is not zero.
    pub(crate) terms: Vec<M::Element>,
}

impl<M: Domain> Poly<M> {
    /// The polynomial with these coefficients, lowest degree first, reduced. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::new(Mod::<7>, [1, 9, 7]).coefficients(), [1, 2]);
    /// ```
    pub fn new(modulus: M, coefficients: impl Into<Vec<M::Element>>) -> Self {
        Self::from_reduced(modulus, modulus.algebra().into_reduced(coefficients.into()))
    }

    /// As [`new`](Self::new), from integers of either sign.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::from_signed(Mod::<7>, &[1, -1]).coefficients(), [1, 6]);
    /// ```
    pub fn from_signed(modulus: M, coefficients: &[i64]) -> Self {
        Self::from_reduced(
            modulus,
            coefficients.iter().map(|&term| modulus.algebra().signed(term)).collect::<Vec<_>>(),
        )
    }

    /// As [`new`](Self::new), from residues.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if one has another modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, Residue};
    ///
    /// assert_eq!(Poly::from_residues(P, &[Residue::zero(P), Residue::one(P)])?, Poly::x(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_residues(modulus: M, coefficients: &[Residue<M>]) -> Result<Self> {
        Ok(Self::from_reduced(modulus, Residue::to_words(modulus, coefficients)?))
    }

    /// The polynomial 0.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::zero(P).degree(), None);
    /// ```
    pub fn zero(modulus: M) -> Self {
        Self { modulus, terms: Vec::new() }
    }

    /// The polynomial 1.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::one(P).coefficients(), [1]);
    /// ```
    pub fn one(modulus: M) -> Self {
        Self { modulus, terms: vec![M::Element::ONE] }
    }

    /// The variable.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!((2 * Poly::x(P) + 1).coefficients(), [1, 2]);
    /// ```
    pub fn x(modulus: M) -> Self {
        Self { modulus, terms: vec![M::Element::ZERO, M::Element::ONE] }
    }

    /// The polynomial that `Display` writes as this text. With a constant modulus, [`str::parse`]
    /// does the same.
    ///
    /// The text is a sum or difference of terms `c`, `x`, `x^k`, `c*x` and `c*x^k`, in any order.
    /// The integers `c` are reduced.
    ///
    /// # Errors
    /// [`Error::Syntax`] for any other text; [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN)
    /// terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::parse(Mod::<7>, "x^2 - 10*x + 1")?.coefficients(), [1, 4, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn parse(modulus: M, text: &str) -> Result<Self> {
        Ok(Self::from_reduced(modulus, Reader::new(text).terms(modulus.algebra(), false)?))
    }

    #[inline]
    pub(crate) fn from_reduced(modulus: M, mut terms: Vec<M::Element>) -> Self {
        trim(&mut terms);
        Self { modulus, terms }
    }

    #[inline]
    pub(crate) fn with(&self, terms: Vec<M::Element>) -> Self {
        Self::from_reduced(self.modulus, terms)
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::x(P).modulus(), P);
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The coefficients up to the last non-zero one, lowest degree first.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [0, 5, 0]).coefficients(), [0, 5]);
    /// ```
    #[must_use]
    pub fn coefficients(&self) -> &[M::Element] {
        &self.terms
    }

    /// The coefficients, without a copy.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::x(P).into_coefficients(), vec![0, 1]);
    /// ```
    #[must_use]
    pub fn into_coefficients(self) -> Vec<M::Element> {
        self.terms
    }

    /// The coefficient of `x^index`, which is zero past the degree.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!([Poly::x(P).coefficient(1), Poly::x(P).coefficient(9)], [1, 0]);
    /// ```
    #[must_use]
    pub fn coefficient(&self, index: usize) -> M::Element {
        self.terms.get(index).cloned().unwrap_or_default()
    }

    /// Sets the coefficient of `x^index`, which may raise or lower the degree.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] for a residue of another modulus; [`Error::TooLong`] past
    /// [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`]. The polynomial is then
    /// unchanged.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let mut f = Poly::one(Mod::<7>);
    /// f.set_coefficient(2, -1)?;
    /// assert_eq!(f.coefficients(), [1, 0, 6]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn set_coefficient(&mut self, index: usize, value: impl Scalar<M>) -> Result<()> {
        let value = value.word_in(self.modulus)?;
        if index >= self.terms.len() {
            if value == M::Element::ZERO {
                return Ok(());
            }
            check_room(index.saturating_add(1), self.modulus.algebra().element_bytes())?;
            self.terms.resize(index + 1, M::Element::ZERO);
        }
        self.terms[index] = value;
        trim(&mut self.terms);
        Ok(())
    }

    /// The [`coefficient`](Self::coefficient), as a residue.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!((Poly::new(Mod::<7>, [3]).residue(0) * 5).value(), 1);
    /// ```
    pub fn residue(&self, index: usize) -> Residue<M> {
        Residue::of_word(self.modulus, self.coefficient(index))
    }

    /// The [`coefficients`](Self::coefficients), as residues.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let doubled: Poly<P> = Poly::new(P, [1, 2]).residues().map(|c| c + c).collect();
    /// assert_eq!(doubled.coefficients(), [2, 4]);
    /// ```
    pub fn residues(&self) -> impl DoubleEndedIterator<Item = Residue<M>> + ExactSizeIterator {
        self.iter().map(|term| Residue::of_word(self.modulus, term.clone()))
    }

    /// The [`coefficients`](Self::coefficients), one at a time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 5, 2]).iter().max(), Some(&5));
    /// ```
    pub fn iter(&self) -> std::slice::Iter<'_, M::Element> {
        self.terms.iter()
    }

    /// The degree, or `None` for zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 0, 1]).degree(), Some(2));
    /// ```
    #[must_use]
    pub fn degree(&self) -> Option<usize> {
        self.terms.len().checked_sub(1)
    }

    /// Whether this is zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert!(Poly::new(Mod::<7>, [7, 14]).is_zero());
    /// ```
    #[must_use]
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// This polynomial as a series known to `precision` terms. Takes O(precision) time.
    ///
    /// # Errors
    /// Those of [`Series::new`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2, 3]).to_series(2)?.to_string(), "1 + 2*x + O(x^2)");
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn to_series(&self, precision: usize) -> Result<Series<M>> {
        Series::new(self.modulus, part(&self.terms, 0, precision), precision)
    }
}

impl<M: Domain> Series<M> {
    /// The polynomial of the known terms. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, Series};
    ///
    /// assert_eq!(Series::x(P, 5)?.to_poly(), Poly::x(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn to_poly(&self) -> Poly<M> {
        Poly::from_reduced(self.modulus, self.terms.clone())
    }
}
