//! Composition of polynomials and the Taylor shift as methods, with their transposes.

use super::Poly;
use super::shift::shift;
use crate::kernels::slices::{
    geometric, inflated, mul_each, reduced, resized, reversed, valuation,
};
use crate::modular::{Modulus, Ring, Sealed, Word, same_modulus};
use crate::product::{self, full, substitute};
use crate::series::{Series, power_projection, quotient};
use crate::support::limits::check_room;
use crate::{Error, Result};

/// `Σ C(k, j) · c^(k−j) · a[j]` for each `k < count`: the transpose of the shift.
fn binomial_transform<W: Word>(ring: Ring<W>, a: &[W], c: W, count: usize) -> Result<Vec<W>> {
    if c == W::ZERO || a.is_empty() {
        return Ok(resized(a, count));
    }
    // The generating function is Σ a[j]·x^j / (1 − cx)^(j+1), put over one denominator.
    let mut numerator = reversed(a);
    shift(ring, &mut numerator, ring.neg(c))?;
    numerator.reverse();
    let denominator =
        product::power(&vec![W::ONE, ring.neg(c)], &a.len().into(), |a, b| full(ring, a, b))?;
    quotient(ring, &numerator, &denominator, count)
}

impl<M: Modulus> Poly<M> {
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
        check_room(len, 6 * size_of::<M::Word>())?;
        if valuation(&g[1..]) != Some(degree - 1) {
            return Ok(self.with(substitute(ring, &self.terms, g)?));
        }
        // The inner polynomial is c + a·x^k.
        let mut terms = self.shift(g[0])?.terms;
        mul_each(ring, &mut terms, &geometric(ring, g[degree], outer_degree + 1));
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
    pub fn shift(&self, c: M::Word) -> Result<Self> {
        let ring = self.modulus.ring();
        let (c, mut terms) = (ring.reduce(c.wide()), self.terms.clone());
        if c != M::Word::ZERO {
            shift(ring, &mut terms, c)?;
        }
        Ok(self.with(terms))
    }
}

impl<M: Modulus> Series<M> {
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
    pub fn power_projection(&self, weights: &[M::Word], count: usize) -> Result<Vec<M::Word>> {
        let ring = self.modulus.ring();
        if weights.len() > self.precision() {
            return Err(Error::UnknownTerm { index: self.precision() });
        }
        check_room(count, size_of::<M::Word>())?;
        let mut g = resized(&self.terms, weights.len().max(1));
        let constant = std::mem::take(&mut g[0]);
        let projections = power_projection(ring, &g, &reduced(ring, weights))?;
        Ok(resized(&binomial_transform(ring, &projections, constant, count)?, count))
    }
}
