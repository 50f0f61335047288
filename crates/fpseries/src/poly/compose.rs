//! Composition of polynomials and the Taylor shift as methods, with their transposes.

use super::Poly;
use super::shift::shift;
use crate::domain::{Algebra, Domain, Element, Linear, same_modulus};
use crate::product::{full, substitute};
use crate::series::{Series, power_projection, quotient};
use crate::support::limits::check_room;
use crate::support::term::Term;
use crate::support::terms::{inflated, resized, reversed, valuation};
use crate::{Error, Result, product};

/// `Σ C(k, j) · c^(k−j) · a[j]` for each `k < count`: the transpose of the shift.
fn binomial_transform<T: Element>(ring: T::Ring, a: &[T], c: T, count: usize) -> Result<Vec<T>> {
    if c == T::ZERO || a.is_empty() {
        return Ok(resized(a, count));
    }
    // The generating function is Σ a[j]·x^j / (1 − cx)^(j+1), put over one denominator.
    let mut numerator = reversed(a);
    shift(ring, &mut numerator, ring.neg(&c))?;
    numerator.reverse();
    let denominator =
        product::power(&vec![T::ONE, ring.neg(&c)], &a.len().into(), |a, b| full(ring, a, b))?;
    quotient(ring, &numerator, &denominator, count)
}

impl<M: Domain> Poly<M> {
    /// The composition `self(inner)`. Takes O(n log² n) time for a result of degree `n`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ; [`Error::TooLong`] past
    /// [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let square = Poly::new(P, [0, 0, 1]);
    /// assert_eq!(square.compose(&(&square + 1))?.coefficients(), [1, 0, 2, 0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let (ring, g) = (same_modulus(self.modulus, inner.modulus)?, &inner.terms[..]);
        let (Some(outer_degree @ 1..), Some(degree @ 1..)) = (self.degree(), inner.degree()) else {
            return Ok(self.with(vec![self.eval(inner.coefficient(0))]));
        };
        let len = outer_degree.saturating_mul(degree).saturating_add(1);
        check_room(len, 6 * ring.element_bytes())?;
        if valuation(&g[1..]) != Some(degree - 1) {
            return Ok(self.with(substitute(ring, &self.terms, g)?));
        }
        // The inner polynomial is c + a·x^k.
        let mut terms = self.shift(g[0].clone())?.terms;
        ring.mul_each(&mut terms, &ring.geometric(&g[degree], outer_degree + 1));
        Ok(self.with(inflated(&terms, degree, len)))
    }

    /// The Taylor shift `f(x + c)`.
    ///
    /// Takes one product if the modulus has no factor up to the degree, one for each digit of the degree
    /// modulo a smaller prime, and O(n log² n) time otherwise.
    ///
    /// # Errors
    /// Those of [`convolve`](crate::convolve).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::new(Mod::<3>, [0, 0, 0, 1, 1]).shift(1)?.coefficients(), [2, 1, 0, 2, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "taylor_shift")]
    pub fn shift(&self, c: M::Element) -> Result<Self> {
        let ring = self.modulus.algebra();
        let (c, mut terms) = (ring.normalized(c), self.terms.clone());
        if c != M::Element::ZERO {
            shift(ring, &mut terms, c)?;
        }
        Ok(self.with(terms))
    }
}

impl<M: Domain> Series<M> {
    /// `Σ weights[j] · [x^j] self^k` for each `k < count`, in O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::UnknownTerm`] if there are more weights than known terms, and [`Error::TooLong`]
    /// past 2^25 weights.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Series};
    ///
    /// let f = Series::new(Mod998244353, [1, 1], 3)?;
    /// assert_eq!(f.power_projection(&[0, 0, 1], 6)?, [0, 0, 1, 3, 6, 10]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn power_projection(
        &self,
        weights: &[M::Element],
        count: usize,
    ) -> Result<Vec<M::Element>> {
        let ring = self.modulus.algebra();
        if weights.len() > self.precision() {
            return Err(Error::UnknownTerm { index: self.precision() });
        }
        check_room(count, ring.element_bytes())?;
        let mut g = resized(&self.terms, weights.len().max(1));
        let constant = std::mem::take(&mut g[0]);
        let projections = power_projection(ring, &g, &ring.reduced(weights))?;
        Ok(resized(&binomial_transform(ring, &projections, constant, count)?, count))
    }
}
