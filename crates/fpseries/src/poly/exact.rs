//! The polynomial type: construction, access and ring operations.

use std::fmt;

use crate::modular::display;
use crate::modular::slices::{self, into_reduced, resized, trim};
use crate::modular::{Exponent, Modulus, Ring, Sealed, Word, horner, same_modulus};
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::operators::{checked_operators, negation};
use crate::support::parts::part;
use crate::{Error, Result, Series, product, series};

/// An exact polynomial.
///
/// `/` and `%` are Euclidean. The operators panic where their twins, `checked_add`, `checked_sub`,
/// `checked_mul`, `quo` and `rem`, return an error. Words given as scalars or points are reduced.
/// Any operation that makes a longer polynomial may fail with [`Error::TooLong`] or
/// [`Error::OutOfMemory`], and any that takes two with [`Error::ModulusMismatch`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, Poly};
///
/// let f = Poly::new(Mod998244353, [1, 1]);
/// assert_eq!(f.pow(3)?.to_string(), "1 + 3*x + 3*x^2 + x^3");
/// assert_eq!((&f * &f / &f).eval(9), 10);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly<M: Modulus> {
    pub(crate) modulus: M,
    /// The last one is not zero.
    pub(crate) terms: Vec<M::Word>,
}

impl<M: Modulus> Poly<M> {
    /// The polynomial with these coefficients, lowest degree first, reduced.
    pub fn new(modulus: M, coefficients: impl Into<Vec<M::Word>>) -> Self {
        Self::from_reduced(modulus, into_reduced(modulus.ring(), coefficients.into()))
    }

    /// As [`new`](Self::new), from integers of either sign.
    pub fn from_signed(modulus: M, coefficients: &[i64]) -> Self {
        Self::from_reduced(
            modulus,
            coefficients.iter().map(|&term| modulus.ring().signed(term)).collect::<Vec<_>>(),
        )
    }

    #[inline]
    pub(crate) fn from_reduced(modulus: M, mut terms: Vec<M::Word>) -> Self {
        trim(&mut terms);
        Self { modulus, terms }
    }

    #[inline]
    pub(crate) fn with(&self, terms: Vec<M::Word>) -> Self {
        Self::from_reduced(self.modulus, terms)
    }

    /// The product of any number of polynomials. Takes O(n log² n) time for a total degree `n`.
    pub fn product(modulus: M, factors: &[Self]) -> Result<Self> {
        let terms =
            |factor: &'_ Self| same_modulus(modulus, factor.modulus).map(|_| factor.terms.clone());
        let factors = factors.iter().map(terms).collect::<Result<Vec<_>>>()?;
        Ok(Self::from_reduced(modulus, product_of(modulus.ring(), factors)?))
    }

    /// The modulus.
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The coefficients up to the last non-zero one, lowest degree first.
    pub fn coefficients(&self) -> &[M::Word] {
        &self.terms
    }

    /// The coefficients, without a copy.
    pub fn into_coefficients(self) -> Vec<M::Word> {
        self.terms
    }

    /// The coefficient of `x^index`, which is zero past the degree.
    pub fn coefficient(&self, index: usize) -> M::Word {
        self.terms.get(index).copied().unwrap_or_default()
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.terms.len().checked_sub(1)
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// This polynomial as a series known to `precision` terms.
    pub fn to_series(&self, precision: usize) -> Result<Series<M>> {
        Series::new(self.modulus, part(&self.terms, 0, precision), precision)
    }

    /// The value at `point`.
    #[doc(alias = "evaluate")]
    #[inline]
    pub fn eval(&self, point: M::Word) -> M::Word {
        let ring = self.modulus.ring();
        horner::evaluate(ring, &self.terms, ring.reduce(point.wide()))
    }

    /// The product by a scalar.
    pub fn scale(&self, factor: M::Word) -> Self {
        let ring = self.modulus.ring();
        self.with(slices::scaled(ring, &self.terms, ring.reduce(factor.wide())))
    }

    /// The product by `x^power`.
    ///
    /// # Errors
    /// [`Error::Pole`] if a negative power shifts out a term that is not zero.
    pub fn mul_x_pow(&self, power: isize) -> Result<Self> {
        Ok(self.with(slices::mul_x_pow(&self.terms, if self.is_zero() { 0 } else { power })?))
    }

    /// This polynomial divided by its leading coefficient. Zero stays zero.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if that is not a unit.
    pub fn monic(&self) -> Result<Self> {
        Ok(self.scale(self.modulus.ring().inv(self.terms.last().copied().unwrap_or(M::Word::ONE))?))
    }

    /// The first `len` coefficients in reverse order: `x^(len−1) · f(1/x)` if there are no more.
    pub fn reverse(&self, len: usize) -> Result<Self> {
        check_room(len, size_of::<M::Word>())?;
        let mut terms = resized(&self.terms, len);
        terms.reverse();
        Ok(self.with(terms))
    }

    /// The derivative.
    #[doc(alias = "derivative")]
    pub fn diff(&self) -> Self {
        self.with(slices::derivative(self.modulus.ring(), &self.terms))
    }

    /// The integral with no constant term. Terms that are zero stay zero.
    ///
    /// # Errors
    /// [`Error::NoSuchTerm`] if a non-zero term must be divided by a non-unit.
    #[doc(alias = "integral")]
    pub fn int(&self) -> Result<Self> {
        let (ring, len) = (self.modulus.ring(), self.terms.len() + 1);
        if !ring.has_factor_below(len) {
            return Ok(self.with(series::integral(ring, &self.terms)?));
        }
        let mut terms = zeros(len);
        for (&term, index) in self.terms.iter().zip(1..).filter(|&(&term, _)| term != M::Word::ZERO)
        {
            let missing =
                |_| Error::NoSuchTerm { index, divisor: index as u64, modulus: ring.size() };
            terms[index] = ring.mul(term, ring.inv(ring.integer(index)).map_err(missing)?);
        }
        Ok(self.with(terms))
    }

    /// A power, with `0^0 = 1`, by a short addition chain.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a negative or fractional exponent, unless this is a constant.
    pub fn pow(&self, exponent: impl Into<Exponent>) -> Result<Self> {
        self.power(&exponent.into())
    }

    fn power(&self, exponent: &Exponent) -> Result<Self> {
        let ring = self.modulus.ring();
        if self.terms.len() <= 1 || exponent.is_zero() {
            return Ok(self.with(vec![exponent.raise(ring, self.coefficient(0))?]));
        }
        if exponent.is_negative() || exponent.denominator() > 1 {
            return Err(Error::InvalidArgument(
                "a negative or fractional power of a polynomial is a series",
            ));
        }
        // Modulo a prime power the top terms may vanish, and then the degree stays lower.
        let is_nilpotent =
            |&term: &M::Word| !ring.is_prime() && ring.pow(term, 64) == M::Word::ZERO;
        let degree = self.terms.iter().rposition(|term| !is_nilpotent(term)).unwrap_or(0);
        let len =
            usize::try_from(exponent.magnitude()).unwrap_or(usize::MAX).saturating_mul(degree);
        check_room(len.saturating_add(1), 4 * size_of::<M::Word>())?;
        product::power(self, exponent, Self::checked_mul)
    }

    /// The sum, or an error if the moduli differ.
    #[inline]
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(self.with(slices::sum(
            same_modulus(self.modulus, other.modulus)?,
            &self.terms,
            &other.terms,
        )))
    }

    /// The difference, or an error if the moduli differ.
    #[inline]
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        Ok(self.with(slices::difference(
            same_modulus(self.modulus, other.modulus)?,
            &self.terms,
            &other.terms,
        )))
    }

    /// The product, or an error if the moduli differ or it is too long.
    #[inline]
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.with(product::full(
            same_modulus(self.modulus, other.modulus)?,
            &self.terms,
            &other.terms,
        )?))
    }
}

impl<M: Modulus> Series<M> {
    /// The polynomial of the known terms.
    pub fn to_poly(&self) -> Poly<M> {
        Poly::from_reduced(self.modulus, self.terms.clone())
    }
}

fn product_of<W: Word>(ring: Ring<W>, mut factors: Vec<Vec<W>>) -> Result<Vec<W>> {
    if factors.len() <= 1 || factors.iter().any(Vec::is_empty) {
        return Ok(factors.into_iter().min_by_key(Vec::len).unwrap_or(vec![W::ONE]));
    }
    // The halves are balanced by length, so that one long factor is not carried up a deep tree.
    let mut rest = factors.iter().map(Vec::len).sum::<usize>() / 2;
    let fitting = factors
        .iter()
        .take_while(|factor| rest.checked_sub(factor.len()).map(|less| rest = less).is_some());
    let right = factors.split_off(fitting.count().clamp(1, factors.len() - 1));
    product::full(ring, &product_of(ring, factors)?, &product_of(ring, right)?)
}

checked_operators!(Poly: Add add AddAssign add_assign checked_add);
checked_operators!(Poly: Sub sub SubAssign sub_assign checked_sub);
checked_operators!(Poly: Mul mul MulAssign mul_assign checked_mul);
checked_operators!(Poly: Div div DivAssign div_assign quo);
checked_operators!(Poly: Rem rem RemAssign rem_assign rem);
negation!(Poly);

impl<M: Modulus> fmt::Display for Poly<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if display::write_terms(f, &self.terms)? { Ok(()) } else { f.write_str("0") }
    }
}
