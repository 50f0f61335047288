//! The functions of a truncated series.

use super::exp_log::{self, check_constant};
use super::polya::Weights;
use super::trig::{self, Function, Kind};
use super::{Series, compose, inverse, polya, pow, revert, sqrt};
use crate::Result;
use crate::modular::slices::derivative;
use crate::modular::{Exponent, Modulus, Sealed, same_modulus};

impl<M: Modulus> Series<M> {
    /// The inverse `1/self`, for any modulus and length.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`](crate::Error::DivisionByZero) if the constant term is zero, and [`Error::NotInvertible`](crate::Error::NotInvertible) if it
    /// is any other non-unit.
    pub fn inv(&self) -> Result<Self> {
        Ok(self.with(inverse(self.modulus.ring(), &self.terms, self.precision())?))
    }

    /// The derivative, which is known to one term fewer.
    #[doc(alias = "derivative")]
    pub fn diff(&self) -> Self {
        self.with(derivative(self.modulus.ring(), &self.terms))
    }

    /// The integral with no constant term, which is known to one term more.
    ///
    /// # Errors
    /// [`Error::NoSuchTerm`](crate::Error::NoSuchTerm) if the modulus has a factor up to the precision.
    #[doc(alias = "integral")]
    pub fn int(&self) -> Result<Self> {
        Ok(self.with(exp_log::integral(self.modulus.ring(), &self.terms)?))
    }

    /// The logarithm of a series with constant term 1.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    #[doc(alias = "ln")]
    pub fn log(&self) -> Result<Self> {
        Ok(self.with(exp_log::log(self.modulus.ring(), &self.terms, self.precision())?))
    }

    /// The exponential of a series with no constant term.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`](crate::Error::ConstantTerm), and [`Error::NoSuchTerm`](crate::Error::NoSuchTerm) past `p·v` terms, for the smallest prime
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
        Ok(self.with(exp_log::exp(self.modulus.ring(), &self.terms, self.precision())?))
    }

    /// The series `g` with `g² = self` whose first non-zero coefficient is the smallest residue.
    ///
    /// A series of valuation `2v` known to `n` terms fixes its root to `n − v` terms. Modulo 2, or
    /// if every known term is zero, it fixes only half of them.
    ///
    /// # Errors
    /// [`Error::NotASquare`](crate::Error::NotASquare) if there is no root. [`Error::Unsupported`](crate::Error::Unsupported) if the modulus is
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
        let ring = self.modulus.ring();
        if self.coefficient(0) == Some(M::Word::ONE) && ring.size() % 2 == 1 {
            return Ok(self.with(sqrt::sqrt(ring, &self.terms, self.precision())?));
        }
        self.pow(Exponent::from(1).with_denominator(2))
    }

    /// A power: negative, rational or of any size, with `0^0 = 1`.
    ///
    /// The power `a/b` is the `b`-th root, chosen as [`sqrt`](Self::sqrt) chooses, to the power
    /// `a`. If the modulus has a factor below the precision, this takes O(log(mn)) products.
    ///
    /// # Errors
    /// For a negative exponent, those of [`checked_div`](Self::checked_div). For a fraction, those
    /// of [`sqrt`](Self::sqrt), with [`Error::NoRoot`](crate::Error::NoRoot) for a degree above 2.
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
        Ok(self.with(pow(self.modulus.ring(), &self.terms, &exponent.into())?))
    }

    /// The sine. Fails as [`exp`](Self::exp) does.
    pub fn sin(&self) -> Result<Self> {
        self.trig(Function::Sin, Kind::Circular)
    }

    /// The cosine. Fails as [`exp`](Self::exp) does.
    pub fn cos(&self) -> Result<Self> {
        self.trig(Function::Cos, Kind::Circular)
    }

    /// The tangent. Fails as [`exp`](Self::exp) does.
    pub fn tan(&self) -> Result<Self> {
        self.trig(Function::Tan, Kind::Circular)
    }

    /// The inverse sine. Fails as [`exp`](Self::exp) does.
    pub fn asin(&self) -> Result<Self> {
        self.trig(Function::Asin, Kind::Circular)
    }

    /// The inverse tangent. Fails as [`exp`](Self::exp) does.
    pub fn atan(&self) -> Result<Self> {
        self.trig(Function::Atan, Kind::Circular)
    }

    /// The hyperbolic sine. Fails as [`exp`](Self::exp) does.
    pub fn sinh(&self) -> Result<Self> {
        self.trig(Function::Sin, Kind::Hyperbolic)
    }

    /// The hyperbolic cosine. Fails as [`exp`](Self::exp) does.
    pub fn cosh(&self) -> Result<Self> {
        self.trig(Function::Cos, Kind::Hyperbolic)
    }

    /// The hyperbolic tangent. Fails as [`exp`](Self::exp) does.
    pub fn tanh(&self) -> Result<Self> {
        self.trig(Function::Tan, Kind::Hyperbolic)
    }

    /// The inverse hyperbolic sine. Fails as [`exp`](Self::exp) does.
    pub fn asinh(&self) -> Result<Self> {
        self.trig(Function::Asin, Kind::Hyperbolic)
    }

    /// The inverse hyperbolic tangent. Fails as [`exp`](Self::exp) does.
    pub fn atanh(&self) -> Result<Self> {
        self.trig(Function::Atan, Kind::Hyperbolic)
    }

    fn trig(&self, function: Function, kind: Kind) -> Result<Self> {
        Ok(self.with(trig::apply(self.modulus.ring(), function, kind, &self.terms)?))
    }

    /// The composition `self(inner)`, in any characteristic, in O(n log² n) time.
    ///
    /// If `inner` has valuation `v`, the result has `v` times the precision of `self`, or that of
    /// `inner` if it is lower.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`](crate::Error::ConstantTerm) unless `inner` has none, and [`Error::TooLong`](crate::Error::TooLong) past 2^25 terms.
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

    /// The compositional inverse, in any characteristic, in O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`compose`](Self::compose); [`Error::InvalidArgument`](crate::Error::InvalidArgument) if the linear term is zero,
    /// and [`Error::NotInvertible`](crate::Error::NotInvertible) if it is any other non-unit.
    #[doc(alias = "reversion")]
    pub fn revert(&self) -> Result<Self> {
        check_constant("revert", &self.terms, self.precision(), 0)?;
        Ok(self.with(revert::revert(self.modulus.ring(), &self.terms)?))
    }

    /// Pólya's multiset operator `exp Σ f(x^k)/k`, on an ordinary generating function.
    ///
    /// # Errors
    /// [`Error::ConstantTerm`](crate::Error::ConstantTerm) unless there is none, and [`Error::NoSuchTerm`](crate::Error::NoSuchTerm) if the modulus has a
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
        Ok(self.with(polya::sets(self.modulus.ring(), "mset", &self.terms, Weights::Ones)?))
    }

    /// Pólya's power-set operator `exp Σ (−1)^(k−1) f(x^k)/k`. Fails as [`mset`](Self::mset) does.
    pub fn pset(&self) -> Result<Self> {
        Ok(self.with(polya::sets(self.modulus.ring(), "pset", &self.terms, Weights::Alternating)?))
    }

    /// Pólya's cycle operator `Σ φ(k)/k · log 1/(1 − f(x^k))`. Fails as [`mset`](Self::mset) does.
    pub fn cyc(&self) -> Result<Self> {
        Ok(self.with(polya::cycles(self.modulus.ring(), &self.terms)?))
    }
}
