//! The functions of a lazy series, as methods. [`functions`](super::functions) has their equations.

use super::LazySeries;
use super::graph::Graph;
use super::node::Op;
#[cfg(doc)]
use crate::Series;
use crate::domain::Domain;
use crate::modular::Exponent;
use crate::series::polya::Weights;
use crate::series::trig::{Function, Kind};
use crate::support::term::Term;

impl<M: Domain> LazySeries<M> {
    /// `1/self`, as [`Series::inv`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((1 - 2 * LazySystem::new(P).x()).inv().coefficient(10)?, 1024);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn inv(&self) -> Self {
        self.derive(Graph::inv)
    }

    /// `Σ k·aₖ·x^(k−1)`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).x().pow(3).derivative().coefficient(2)?, 3);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn derivative(&self) -> Self {
        self.derive(|graph, f| graph.push(Op::Diff(f)))
    }

    /// The [`derivative`](Self::derivative), by a shorter name.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).x().diff().coefficient(0)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn diff(&self) -> Self {
        self.derivative()
    }

    /// `Σ aₖ·x^(k+1)/(k + 1)`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let exp = LazySystem::new(P).solve("E", |e| 1 + e.integral())?;
    /// assert_eq!((120 * exp).coefficient(4)?, 5);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn integral(&self) -> Self {
        self.derive(|graph, f| graph.int(f, M::Element::ZERO, None))
    }

    /// The [`integral`](Self::integral), by a shorter name.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).constant(5).int().coefficient(1)?, 5);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn int(&self) -> Self {
        self.integral()
    }

    /// `∫ f′/f`, as [`Series::log`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((6 * (1 + LazySystem::new(P).x()).log()).coefficient(3)?, 2);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn log(&self) -> Self {
        self.derive(Graph::log)
    }

    /// `Σ f^k/k!`, as [`Series::exp`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((6 * LazySystem::new(P).x().exp()).coefficient(2)?, 3);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn exp(&self) -> Self {
        self.derive(Graph::exp)
    }

    /// The square root whose first non-zero coefficient is the smallest residue, for an odd
    /// modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((1 + 4 * LazySystem::new(P).x()).sqrt().coefficient(3)?, 4);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sqrt(&self) -> Self {
        self.pow(Exponent::from(1).with_denominator(2))
    }

    /// A power: negative, of any size, or a fraction whose denominator is a unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((1 - LazySystem::new(P).x()).pow(-2).coefficient(9)?, 10);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pow(&self, exponent: impl Into<Exponent>) -> Self {
        self.derive(|graph, f| graph.pow(f, exponent.into()))
    }

    /// The sine, as [`Series::sin`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().sin() * -6).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sin(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Sin, Kind::Circular))
    }

    /// The cosine, as [`Series::cos`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().cos() * -2).coefficient(2)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn cos(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Cos, Kind::Circular))
    }

    /// The tangent, as [`Series::tan`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().tan() * 3).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn tan(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Tan, Kind::Circular))
    }

    /// The inverse sine, as [`Series::asin`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().asin() * 6).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn asin(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Asin, Kind::Circular))
    }

    /// The inverse tangent, as [`Series::atan`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().atan() * -3).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn atan(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Atan, Kind::Circular))
    }

    /// The hyperbolic sine, as [`Series::sinh`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().sinh() * 6).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn sinh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Sin, Kind::Hyperbolic))
    }

    /// The hyperbolic cosine, as [`Series::cosh`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().cosh() * 2).coefficient(2)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn cosh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Cos, Kind::Hyperbolic))
    }

    /// The hyperbolic tangent, as [`Series::tanh`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().tanh() * -3).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn tanh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Tan, Kind::Hyperbolic))
    }

    /// The inverse hyperbolic sine, as [`Series::asinh`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().asinh() * -6).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn asinh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Asin, Kind::Hyperbolic))
    }

    /// The inverse hyperbolic tangent, as [`Series::atanh`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x().atanh() * 3).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn atanh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Atan, Kind::Hyperbolic))
    }

    /// `exp Σ f(x^k)/k`, as [`Series::mset`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!((&x / (1 - &x)).mset().coefficient(10)?, 42);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn mset(&self) -> Self {
        self.derive(|graph, f| graph.sets(f, "mset", Weights::Ones))
    }

    /// `exp Σ (−1)^(k−1) f(x^k)/k`, as [`Series::pset`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!((&x / (1 - &x)).pset().coefficient(10)?, 10);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pset(&self) -> Self {
        self.derive(|graph, f| graph.sets(f, "pset", Weights::Alternating))
    }

    /// `Σ φ(k)/k · log 1/(1 − f(x^k))`, as [`Series::cyc`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((2 * LazySystem::new(P).x()).cyc().coefficient(6)?, 14);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn cyc(&self) -> Self {
        self.derive(Graph::cycles)
    }
}
