//! The functions of a truncated series.

use super::exp_log::check_constant;
use super::polya::Weights;
use super::{Series, compose, exp_log, inverse, polya, pow, revert, sqrt};
#[cfg(doc)]
use crate::Error;
use crate::Result;
use crate::domain::{Algebra, Domain, Linear, same_modulus};
use crate::modular::Exponent;
use crate::support::term::Term;

impl<M: Domain> Series<M> {
    /// The inverse `1/self`, for any modulus and length. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the constant term is zero, and [`Error::NotInvertible`] if it
    /// is any other non-unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::from_signed(P, &[1, -1, -1], 6)?.inv()?.coefficients(), [1, 1, 2, 3, 5, 8]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn inv(&self) -> Result<Self> {
        Ok(self.with(inverse(self.modulus.algebra(), &self.terms, self.precision())?))
    }

    /// `Σ k·aₖ·x^(k−1)`, which is known to one term fewer. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::new(P, [1, 1, 1], 3)?.derivative().coefficients(), [1, 2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn derivative(&self) -> Self {
        self.with(self.modulus.algebra().derivative(&self.terms))
    }

    /// The [`derivative`](Self::derivative), by a shorter name.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::x(P, 3)?.diff(), Series::one(P, 2)?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn diff(&self) -> Self {
        self.derivative()
    }

    /// `Σ aₖ·x^(k+1)/(k + 1)`, which is known to one term more. Takes O(n) time.
    ///
    /// # Errors
    /// [`Error::NoSuchTerm`] if the modulus has a factor up to the precision.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::new(P, [1, 2], 2)?.integral()?.coefficients(), [0, 1, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn integral(&self) -> Result<Self> {
        Ok(self.with(exp_log::integral(self.modulus.algebra(), &self.terms)?))
    }

    /// The [`integral`](Self::integral), by a shorter name.
    ///
    /// # Errors
    /// Those of [`integral`](Self::integral).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(Series::one(P, 2)?.int()?, Series::x(P, 3)?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn int(&self) -> Result<Self> {
        self.integral()
    }

    /// The logarithm `∫ f′/f` of a series `f` with constant term 1. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`] for any other, and [`Error::NoSuchTerm`] as for [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(6 * (Series::x(P, 4)? + 1).log()?, "6*x - 3*x^2 + 2*x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "ln")]
    pub fn log(&self) -> Result<Self> {
        Ok(self.with(exp_log::log(self.modulus.algebra(), &self.terms, self.precision())?))
    }

    /// The exponential `Σ f^k/k!` of a series `f` with no constant term. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`], and [`Error::NoSuchTerm`] past `p·v` terms, for the smallest prime
    /// factor `p` of the modulus and the valuation `v`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Error, Mod, Series};
    ///
    /// assert_eq!(Series::new(Mod::<5>, [0, 1], 5)?.exp()?.coefficients(), [1, 1, 3, 1, 4]);
    /// let sixth = Series::new(Mod::<5>, [0, 1], 6)?.exp();
    /// assert_eq!(sixth, Err(Error::NoSuchTerm { index: 5, divisor: 5, modulus: 5 }));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn exp(&self) -> Result<Self> {
        Ok(self.with(exp_log::exp(self.modulus.algebra(), &self.terms, self.precision())?))
    }

    /// The series `g` with `g² = self` whose first non-zero coefficient is the smallest residue.
    ///
    /// A series of valuation `2v` known to `n` terms fixes its root to `n − v` terms. Modulo 2, or
    /// if every known term is zero, it fixes only half of them. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::NotASquare`] if there is no root. [`Error::Unsupported`] if the modulus is
    /// composite and either is even or shares a factor with the first non-zero coefficient: roots
    /// there are not unique up to a constant.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// assert_eq!(Series::new(Mod::<7>, [0, 0, 2, 1], 6)?.sqrt()?.coefficients(), [0, 3, 6, 1, 5]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sqrt(&self) -> Result<Self> {
        let ring = self.modulus.algebra();
        if self.coefficient(0) == Some(M::Element::ONE) && !ring.has_factor_below(3) {
            return Ok(self.with(sqrt::sqrt(ring, &self.terms, self.precision())?));
        }
        self.pow(Exponent::from(1).with_denominator(2))
    }

    /// A power: negative, rational or of any size, with `0^0 = 1`.
    ///
    /// The power `a/b` is the `b`-th root, chosen as [`sqrt`](Self::sqrt) chooses, to the power
    /// `a`. It takes O(n log n) time; or, if the modulus `m` has a factor below the precision,
    /// O(log(mn)) products.
    ///
    /// # Errors
    /// For a negative exponent, those of [`checked_div`](Self::checked_div). For a fraction, those
    /// of [`sqrt`](Self::sqrt), with [`Error::NoRoot`] for a degree above 2.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Exponent, Mod998244353, Series};
    ///
    /// let f = Series::new(Mod998244353, [2, 1], 4)?;
    /// let cube = f.pow(3)?;
    /// assert_eq!(cube.coefficients(), [8, 12, 6, 1]);
    /// assert_eq!(cube.pow(Exponent::from(1).over(3)?)?, f);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pow(&self, exponent: impl Into<Exponent>) -> Result<Self> {
        Ok(self.with(pow(self.modulus.algebra(), &self.terms, &exponent.into())?))
    }

    /// The composition `self(inner)`, in any characteristic, in O(n log² n) time.
    ///
    /// If `inner` has valuation `v`, the result has `v` times the precision of `self`, or that of
    /// `inner` if it is lower.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`] unless `inner` has none, and [`Error::TooLong`] past 2^25 terms.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    ///
    /// let f = Series::new(Mod::<5>, [0, 1, 1], 8)?;
    /// assert_eq!(f.revert()?.coefficients(), [0, 1, 4, 2, 0, 4, 3, 2]);
    /// assert_eq!(f.compose(&f.revert()?)?, Series::new(Mod::<5>, [0, 1], 8)?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let ring = same_modulus(self.modulus, inner.modulus)?;
        check_constant("the inner series of a composition", &inner.terms, inner.precision(), 0)?;
        let reach = self.precision().saturating_mul(inner.valuation().unwrap_or(inner.precision()));
        Ok(self.with(compose::compose(
            ring,
            &self.terms,
            &inner.terms,
            reach.min(inner.precision()),
        )?))
    }

    /// The `g` with `self(g) = x`, in any characteristic, in O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`compose`](Self::compose); [`Error::InvalidArgument`] if the linear term is zero,
    /// and [`Error::NotInvertible`] if it is any other non-unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let catalan = Series::from_signed(P, &[0, 1, -1], 6)?.revert()?;
    /// assert_eq!(catalan.coefficients(), [0, 1, 1, 2, 5, 14]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "reversion")]
    pub fn revert(&self) -> Result<Self> {
        check_constant("revert", &self.terms, self.precision(), 0)?;
        Ok(self.with(revert::revert(self.modulus.algebra(), &self.terms)?))
    }

    /// Pólya's multiset operator `exp Σ f(x^k)/k`, on an ordinary generating function. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`] unless there is none, and [`Error::NoSuchTerm`] if the modulus has a
    /// factor below the precision: later terms depend on more than the residues.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Series};
    ///
    /// let parts = Series::new(Mod998244353, [0, 1, 1, 1, 1, 1, 1], 7)?;
    /// assert_eq!(parts.mset()?.coefficients(), [1, 1, 2, 3, 5, 7, 11]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn mset(&self) -> Result<Self> {
        Ok(self.with(polya::sets(self.modulus.algebra(), "mset", &self.terms, Weights::Ones)?))
    }

    /// Pólya's power-set operator `exp Σ (−1)^(k−1) f(x^k)/k`. Takes O(n log n) time.
    ///
    /// # Errors
    /// Those of [`mset`](Self::mset).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let parts = Series::new(P, [0, 1, 1, 1, 1, 1, 1], 7)?;
    /// assert_eq!(parts.pset()?.coefficients(), [1, 1, 1, 2, 2, 3, 4]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pset(&self) -> Result<Self> {
        Ok(self.with(polya::sets(
            self.modulus.algebra(),
            "pset",
            &self.terms,
            Weights::Alternating,
        )?))
    }

    /// Pólya's cycle operator `Σ φ(k)/k · log 1/(1 − f(x^k))`. Takes O(n log n) time.
    ///
    /// # Errors
    /// Those of [`mset`](Self::mset).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let necklaces = (2 * Series::x(P, 6)?).cyc()?;
    /// assert_eq!(necklaces.coefficients(), [0, 2, 3, 4, 6, 8]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn cyc(&self) -> Result<Self> {
        Ok(self.with(polya::cycles(self.modulus.algebra(), &self.terms)?))
    }
}
