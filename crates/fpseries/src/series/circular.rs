//! The circular and hyperbolic functions of a truncated series.

use super::trig::{Function, Kind};
use super::{Series, trig};
use crate::Result;
use crate::domain::Domain;

impl<M: Domain> Series<M> {
    /// The sine `Σ (−1)^k·f^(2k+1)/(2k + 1)!` of a series `f` with no constant term. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(6 * Series::x(P, 4)?.sin()?, "6*x - x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sin(&self) -> Result<Self> {
        self.trig(Function::Sin, Kind::Circular)
    }

    /// The cosine `Σ (−1)^k·f^(2k)/(2k)!` of a series `f` with no constant term. Takes O(n log n)
    /// time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(2 * Series::x(P, 4)?.cos()?, "2 - x^2 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn cos(&self) -> Result<Self> {
        self.trig(Function::Cos, Kind::Circular)
    }

    /// The tangent `sin f / cos f` of a series `f` with no constant term. Takes O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(3 * Series::x(P, 4)?.tan()?, "3*x + x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn tan(&self) -> Result<Self> {
        self.trig(Function::Tan, Kind::Circular)
    }

    /// The inverse sine `∫ f′/√(1 − f²)` of a series `f` with no constant term. Takes O(n log n)
    /// time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(6 * Series::x(P, 4)?.asin()?, "6*x + x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn asin(&self) -> Result<Self> {
        self.trig(Function::Asin, Kind::Circular)
    }

    /// The inverse tangent `∫ f′/(1 + f²)` of a series `f` with no constant term. Takes O(n log n)
    /// time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(3 * Series::x(P, 4)?.atan()?, "3*x - x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn atan(&self) -> Result<Self> {
        self.trig(Function::Atan, Kind::Circular)
    }

    /// The hyperbolic sine `(exp f − exp(−f))/2` of a series `f` with no constant term. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(6 * Series::x(P, 4)?.sinh()?, "6*x + x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sinh(&self) -> Result<Self> {
        self.trig(Function::Sin, Kind::Hyperbolic)
    }

    /// The hyperbolic cosine `(exp f + exp(−f))/2` of a series `f` with no constant term. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(2 * Series::x(P, 4)?.cosh()?, "2 + x^2 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn cosh(&self) -> Result<Self> {
        self.trig(Function::Cos, Kind::Hyperbolic)
    }

    /// The hyperbolic tangent `sinh f / cosh f` of a series `f` with no constant term. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(3 * Series::x(P, 4)?.tanh()?, "3*x - x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn tanh(&self) -> Result<Self> {
        self.trig(Function::Tan, Kind::Hyperbolic)
    }

    /// The inverse hyperbolic sine `∫ f′/√(1 + f²)` of a series `f` with no constant term. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(6 * Series::x(P, 4)?.asinh()?, "6*x - x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn asinh(&self) -> Result<Self> {
        self.trig(Function::Asin, Kind::Hyperbolic)
    }

    /// The inverse hyperbolic tangent `∫ f′/(1 − f²)` of a series `f` with no constant term. Takes
    /// O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// assert_eq!(3 * Series::x(P, 4)?.atanh()?, "3*x + x^3 + O(x^4)".parse()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn atanh(&self) -> Result<Self> {
        self.trig(Function::Atan, Kind::Hyperbolic)
    }

    fn trig(&self, function: Function, kind: Kind) -> Result<Self> {
        Ok(self.with(trig::apply(self.modulus.algebra(), function, kind, &self.terms)?))
    }
}
