//! Roots and factors over a field, and roots modulo a composite. The random choices are seeded, and the results sorted.

mod degrees;
mod frobenius;
mod graeffe;
mod irreducible;
mod lifting;
mod order;
mod roots;
mod search;
mod splitting;
mod squarefree;
#[cfg(test)]
mod tests;

#[cfg(feature = "fields")]
pub(crate) use order::Cofactors;

use super::Poly;
use super::packed::unpack;
use crate::domain::{Algebra, Domain};
use crate::modular::random::Rng;
use crate::support::term::Term;
use crate::support::tuned;
use crate::{Error, Result};

/// A polynomial as its leading coefficient times powers of monic polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization<M: Domain> {
    /// The leading coefficient.
    pub unit: M::Element,
    /// Each factor, with its multiplicity.
    pub factors: Vec<(Poly<M>, usize)>,
}

impl<M: Domain> Poly<M> {
    /// The distinct roots, in increasing order.
    ///
    /// Takes O(n log n · log p) time if the odd part of `p − 1` is O(n), by the tangent Graeffe
    /// method, and O(n log² n · log p) otherwise. A composite modulus is factored, and the roots modulo each prime
    /// are lifted.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for zero. [`Error::Unsupported`] if a composite modulus has more than 2^22 roots,
    /// or is past 2^64 and cannot be factored in about a second.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::new(Mod::<13>, [1, 0, 1]).roots()?, [5, 8]);
    /// assert_eq!(Poly::new(Mod::<1024>, [7, 0, 1]).roots()?, [181, 331, 693, 843]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn roots(&self) -> Result<Vec<M::Element>> {
        let ring = self.modulus.algebra();
        self.check_not_zero()?;
        let mut roots = if !ring.is_prime() && ring.check_prime().is_err() {
            lifting::roots(ring, &self.terms)?
        } else {
            roots::find(ring, &self.terms)?
        };
        roots.sort_unstable();
        roots.dedup();
        Ok(roots)
    }

    /// The square-free factorisation: coprime square-free factors, by increasing multiplicity.
    /// Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::NotPrime`], and [`Error::InvalidArgument`] for zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factors = Poly::from_roots(P, &[1, 2, 2])?.factor_squarefree()?.factors;
    /// assert_eq!(factors, [(Poly::x(P) - 1, 1), (Poly::x(P) - 2, 2)]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn factor_squarefree(&self) -> Result<Factorization<M>> {
        self.check_factorable()?;
        let unit = self.terms[self.terms.len() - 1].clone();
        if self.modulus.algebra().suits_bits() {
            return Ok(Factorization {
                unit,
                factors: self.unpacked(self.packed().squarefree_parts()),
            });
        }
        Ok(Factorization { unit, factors: self.monic()?.squarefree_parts()? })
    }

    /// The distinct-degree factorisation of a square-free polynomial: for each degree that its
    /// irreducible factors have, in increasing order, their monic product and that degree.
    ///
    /// Costs no more than [`factor`](Self::factor).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if a factor is repeated, and those of [`factor_squarefree`](Self::factor_squarefree).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let parts = Poly::from_signed(Mod::<3>, &[-1, 0, 0, 0, 1]).factor_distinct_degree()?;
    /// assert_eq!(parts, [(Poly::new(Mod, [2, 0, 1]), 1), (Poly::new(Mod, [1, 0, 1]), 2)]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "ddf")]
    pub fn factor_distinct_degree(&self) -> Result<Vec<(Self, usize)>> {
        self.check_factorable()?;
        if self.gcd(&self.diff())?.terms.len() > 1 {
            return Err(Error::InvalidArgument(
                "a factor is repeated: take the square-free factorisation first",
            ));
        }
        if self.modulus.algebra().suits_bits() {
            return Ok(self.unpacked(self.packed().split_by_degree()));
        }
        Ok(self.monic()?.split_by_degree()?.0)
    }

    /// The irreducible factors, by degree and then by coefficients.
    ///
    /// Takes O(n^2.5 + n log n log p) steps, by Kaltofen and Shoup's method.
    ///
    /// # Errors
    /// Those of [`factor_squarefree`](Self::factor_squarefree).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let factors = Poly::new(Mod::<2>, [1, 0, 0, 0, 0, 0, 1]).factor()?.factors;
    /// assert_eq!(factors, [(Poly::new(Mod, [1, 1]), 2), (Poly::new(Mod, [1, 1, 1]), 2)]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factorization<M>> {
        let Factorization { unit, factors: parts } = self.factor_squarefree()?;
        let mut factors = Vec::new();
        for (part, multiplicity) in parts {
            factors.extend(part.irreducibles()?.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by(|(a, _), (b, _)| (a.terms.len(), &a.terms).cmp(&(b.terms.len(), &b.terms)));
        Ok(Factorization { unit, factors })
    }

    /// The factors of a monic square-free polynomial.
    fn irreducibles(self) -> Result<Vec<Self>> {
        let rng = &mut Rng(0);
        if self.terms.len() == 2 {
            return Ok(vec![self]);
        }
        if self.modulus.algebra().suits_bits() {
            let mut factors = Vec::new();
            for (product, degree) in self.packed().split_by_degree() {
                product.split_equal_degree(degree, rng, &mut factors);
            }
            return Ok(factors.iter().map(|factor| self.with(unpack(factor))).collect());
        }
        let (ring, (parts, frobenius)) = (self.modulus.algebra(), self.split_by_degree()?);
        let mut factors = Vec::new();
        for (product, degree) in parts {
            if tuned::factors_by_roots() && degree == 1 && product.terms.len() > 2 {
                let linear = |root| product.with(vec![ring.neg(&root), M::Element::ONE]);
                factors.extend(product.roots()?.into_iter().map(linear));
            } else {
                product.split_equal_degree(degree, &frobenius, rng, &mut factors)?;
            }
        }
        Ok(factors)
    }

    /// Whether this is irreducible. A constant is not.
    ///
    /// Stops at the first factor that it finds, and most polynomials have a small one. An
    /// irreducible takes O(n² log n + n log n log p) steps.
    ///
    /// # Errors
    /// Those of [`factor_squarefree`](Self::factor_squarefree).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert!(Poly::new(Mod::<7>, [1, 0, 1]).is_irreducible()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn is_irreducible(&self) -> Result<bool> {
        self.check_factorable()?;
        self.has_no_factor()
    }

    fn check_factorable(&self) -> Result<()> {
        self.modulus.algebra().check_prime()?;
        self.check_not_zero()
    }

    fn check_not_zero(&self) -> Result<()> {
        if self.is_zero() {
            return Err(Error::InvalidArgument("zero has every root and no factorisation"));
        }
        Ok(())
    }
}
