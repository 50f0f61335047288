//! The ring operations on polynomials, and the other methods that take about linear time.

use std::borrow::Borrow;

use super::Poly;
use crate::domain::{Algebra, Domain, Element, Linear, Quadratic, same_modulus};
use crate::modular::Exponent;
use crate::scalar::{Residue, Scalar};
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::{mul_x_pow, resized};
use crate::{Error, Result, product, series};

impl<M: Domain> Poly<M> {
    /// The value `Σ aₖ·point^k`. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2, 3]).eval(10), 321);
    /// ```
    #[doc(alias = "evaluate")]
    #[inline]
    #[must_use]
    pub fn eval(&self, point: M::Element) -> M::Element {
        let ring = self.modulus.algebra();
        ring.evaluate(&self.terms, &ring.normalized(point))
    }

    /// As [`eval`](Self::eval), at a residue or any integer, as a residue.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] for a residue of another modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, Residue};
    ///
    /// assert_eq!(Poly::new(P, [1, 2]).eval_residue(-1)?, -Residue::one(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn eval_residue(&self, point: impl Scalar<M>) -> Result<Residue<M>> {
        Ok(Residue::of_word(self.modulus, self.eval(point.word_in(self.modulus)?)))
    }

    /// `factor · self`. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::new(Mod::<7>, [1, 2]).scale(4).coefficients(), [4, 1]);
    /// ```
    pub fn scale(&self, factor: M::Element) -> Self {
        let ring = self.modulus.algebra();
        self.with(ring.scaled(&self.terms, &ring.normalized(factor)))
    }

    /// The product by `x^power`. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::Pole`] if a negative power shifts out a term that is not zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [0, 1, 2]).mul_x_pow(-1)?.coefficients(), [1, 2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn mul_x_pow(&self, power: isize) -> Result<Self> {
        Ok(self.with(mul_x_pow(&self.terms, if self.is_zero() { 0 } else { power })?))
    }

    /// This polynomial divided by its leading coefficient. Zero stays zero. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if that is not a unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [6, 2]).monic()?.coefficients(), [3, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn monic(&self) -> Result<Self> {
        Ok(self.scale(
            self.modulus.algebra().inv(&self.terms.last().cloned().unwrap_or(M::Element::ONE))?,
        ))
    }

    /// The first `len` coefficients in reverse order: `x^(len−1) · f(1/x)` if there are no more.
    /// Takes O(len) time.
    ///
    /// # Errors
    /// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2]).reverse(3)?.coefficients(), [0, 2, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn reverse(&self, len: usize) -> Result<Self> {
        check_room(len, self.modulus.algebra().element_bytes())?;
        let mut terms = resized(&self.terms, len);
        terms.reverse();
        Ok(self.with(terms))
    }

    /// `Σ k·aₖ·x^(k−1)`. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 1, 1]).derivative().coefficients(), [1, 2]);
    /// ```
    pub fn derivative(&self) -> Self {
        self.with(self.modulus.algebra().derivative(&self.terms))
    }

    /// The [`derivative`](Self::derivative), by a shorter name.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::x(P).diff(), Poly::one(P));
    /// ```
    pub fn diff(&self) -> Self {
        self.derivative()
    }

    /// `Σ aₖ·x^(k+1)/(k + 1)`, over the terms that are not zero. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::NoSuchTerm`] if a non-zero term must be divided by a non-unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2]).integral()?.coefficients(), [0, 1, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn integral(&self) -> Result<Self> {
        let (ring, len) = (self.modulus.algebra(), self.terms.len() + 1);
        if !ring.has_factor_below(len) {
            return Ok(self.with(series::integral(ring, &self.terms)?));
        }
        let mut terms = zeros(len);
        for (term, index) in
            self.terms.iter().zip(1..).filter(|(term, _)| **term != M::Element::ZERO)
        {
            let missing = |_| Error::NoSuchTerm {
                index,
                divisor: index as u64,
                modulus: ring.characteristic(),
            };
            terms[index] = ring.mul(term, &ring.inv(&ring.integer(index)).map_err(missing)?);
        }
        Ok(self.with(terms))
    }

    /// The [`integral`](Self::integral), by a shorter name.
    ///
    /// # Errors
    /// Those of [`integral`](Self::integral).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::one(P).int()?, Poly::x(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn int(&self) -> Result<Self> {
        self.integral()
    }

    /// A power, with `0^0 = 1`, by a short addition chain. Takes O(d log d) time, for a result of
    /// degree `d`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a negative or fractional exponent, unless this is a constant.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 1]).pow(4)?.coefficients(), [1, 4, 6, 4, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pow(&self, exponent: impl Into<Exponent>) -> Result<Self> {
        self.power(&exponent.into())
    }

    fn power(&self, exponent: &Exponent) -> Result<Self> {
        let ring = self.modulus.algebra();
        if self.terms.len() <= 1 || exponent.is_zero() {
            return Ok(self.with(vec![ring.raise(&self.coefficient(0), exponent)?]));
        }
        if exponent.is_negative() || exponent.denominator() > 1 {
            return Err(Error::InvalidArgument(
                "a negative or fractional power of a polynomial is a series",
            ));
        }
        // Modulo a prime power the top terms may vanish, and then the degree stays lower.
        let is_nilpotent = |term: &M::Element| {
            !ring.is_prime() && ring.pow(term, 8 * ring.element_bytes() as u64) == M::Element::ZERO
        };
        let degree = self.terms.iter().rposition(|term| !is_nilpotent(term)).unwrap_or(0);
        let len =
            usize::try_from(exponent.magnitude()).unwrap_or(usize::MAX).saturating_mul(degree);
        check_room(len.saturating_add(1), 4 * ring.element_bytes())?;
        product::power(self, exponent, Self::checked_mul)
    }

    /// `self + other`. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::x(P).checked_add(&Poly::one(P))?.coefficients(), [1, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(self.with(same_modulus(self.modulus, other.modulus)?.sum(&self.terms, &other.terms)))
    }

    /// `self − other`. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert!(Poly::x(P).checked_sub(&Poly::x(P))?.is_zero());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        Ok(self
            .with(same_modulus(self.modulus, other.modulus)?.difference(&self.terms, &other.terms)))
    }

    /// `self · other`. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ; [`Error::TooLong`] past
    /// [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2]).checked_mul(&Poly::new(P, [3, 4]))?.coefficients(), [3, 10, 8]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.with(product::full(
            same_modulus(self.modulus, other.modulus)?,
            &self.terms,
            &other.terms,
        )?))
    }

    /// The product of any number of polynomials. Takes O(n log² n) time for a total degree `n`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if one has another modulus; [`Error::TooLong`] past
    /// [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factors = [1, 2, 3].map(|k| Poly::x(P) + k);
    /// assert_eq!(Poly::product(P, &factors)?.coefficients(), [6, 11, 6, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn product(modulus: M, factors: &[Self]) -> Result<Self> {
        Self::product_of(modulus, factors.iter())
    }

    pub(super) fn product_of(
        modulus: M,
        factors: impl Iterator<Item: Borrow<Self>>,
    ) -> Result<Self> {
        let terms =
            |factor: &Self| same_modulus(modulus, factor.modulus).map(|_| factor.terms.clone());
        let factors = factors.map(|factor| terms(factor.borrow())).collect::<Result<Vec<_>>>()?;
        Ok(Self::from_reduced(modulus, balanced_product(modulus.algebra(), factors)?))
    }
}

fn balanced_product<T: Element>(ring: T::Ring, mut factors: Vec<Vec<T>>) -> Result<Vec<T>> {
    if factors.len() <= 1 || factors.iter().any(Vec::is_empty) {
        return Ok(factors.into_iter().min_by_key(Vec::len).unwrap_or(vec![T::ONE]));
    }
    // The halves are balanced by length, so that one long factor is not carried up a deep tree.
    let mut rest = factors.iter().map(Vec::len).sum::<usize>() / 2;
    let fitting = factors
        .iter()
        .take_while(|factor| rest.checked_sub(factor.len()).map(|less| rest = less).is_some());
    let right = factors.split_off(fitting.count().clamp(1, factors.len() - 1));
    product::full(ring, &balanced_product(ring, factors)?, &balanced_product(ring, right)?)
}
