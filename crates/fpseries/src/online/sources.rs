//! The series that a system makes from nothing: known ones, and those declared to be defined.

use super::graph::Graph;
use super::lazy::LazySeries;
use super::node::Op;
use super::system::LazySystem;
use super::terms::Id;
#[cfg(doc)]
use crate::Error;
use crate::domain::{Algebra, Domain, same_modulus};
use crate::support::error::or_panic;
use crate::support::term::Term;
use crate::{Poly, Result, Series};

impl<M: Domain> LazySystem<M> {
    /// The variable.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!((1 / (1 - 2 * x)).coefficient(10)?, 1024);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn x(&self) -> LazySeries<M> {
        self.build(|graph| graph.known(vec![M::Element::ZERO, M::Element::ONE], true))
    }

    /// A constant.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).constant(5).to_series(2)?.coefficients(), [5, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn constant(&self, value: M::Element) -> LazySeries<M> {
        self.build(|graph| graph.known(vec![self.modulus.algebra().normalized(value)], true))
    }

    /// A polynomial, which is copied.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if its modulus is another.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P, Poly};
    ///
    /// assert_eq!(LazySystem::new(P).poly(&Poly::new(P, [1, 2]))?.coefficient(1000)?, 0);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn poly(&self, poly: &Poly<M>) -> Result<LazySeries<M>> {
        same_modulus(self.modulus, poly.modulus)?;
        Ok(self.build(|graph| graph.known(poly.terms.clone(), true)))
    }

    /// A truncated series, which is copied. A term that needs more of it than is known gives
    /// [`Error::UnknownTerm`].
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if its modulus is another.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Error, LazySystem, Mod998244353 as P, Series};
    ///
    /// let f = LazySystem::new(P).series(&Series::one(P, 3)?)?;
    /// assert_eq!(f.coefficient(3), Err(Error::UnknownTerm { index: 3 }));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn series(&self, series: &Series<M>) -> Result<LazySeries<M>> {
        same_modulus(self.modulus, series.modulus)?;
        Ok(self.build(|graph| graph.known(series.terms.clone(), false)))
    }

    /// A series that [`LazySeries::define`] will give its meaning. Errors call it `name`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let f = LazySystem::new(P).declare("f");
    /// assert_eq!(f.coefficient(0).unwrap_err().to_string(), "f is declared but not defined");
    /// ```
    pub fn declare(&self, name: &str) -> LazySeries<M> {
        self.link(name, None)
    }

    /// As [`declare`](Self::declare), with the constant term chosen, for a definition that allows
    /// several. If the definition gives another, asking for a term gives [`Error::WrongStart`].
    ///
    /// # Examples
    /// Binary partitions, from `A(x) = A(x²)/(1 − x)` and `A(0) = 1`:
    /// ```
    /// use fpseries::{LazySystem, Mod998244353};
    ///
    /// let system = LazySystem::new(Mod998244353);
    /// let (a, x) = (system.declare_with_constant("A", 1), system.x());
    /// a.define(&(a.compose(&x.mul_x_pow(1))? / (system.constant(1) - x)))?;
    /// assert_eq!(a.to_series(7)?.coefficients(), [1, 1, 2, 2, 4, 4, 6]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn declare_with_constant(&self, name: &str, constant: M::Element) -> LazySeries<M> {
        self.link(name, Some(self.modulus.algebra().normalized(constant)))
    }

    fn link(&self, name: &str, constant: Option<M::Element>) -> LazySeries<M> {
        self.build(|graph| graph.push(Op::Link { name: Some(name.into()), target: None, constant }))
    }

    /// The series `f` with `f = equation(f)`: [`declare`](Self::declare) and
    /// [`define`](LazySeries::define) in one step.
    ///
    /// # Errors
    /// Those of [`LazySeries::define`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let system = LazySystem::new(P);
    /// assert_eq!(system.solve("C", |c| 1 + system.x() * c * c)?.coefficient(5)?, 42);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn solve(
        &self,
        name: &str,
        equation: impl FnOnce(&LazySeries<M>) -> LazySeries<M>,
    ) -> Result<LazySeries<M>> {
        let series = self.declare(name);
        series.define(&equation(&series))?;
        Ok(series)
    }

    pub(super) fn build(&self, node: impl FnOnce(&mut Graph<M::Element>) -> Id) -> LazySeries<M> {
        LazySeries {
            modulus: self.modulus,
            system: self.clone(),
            id: or_panic(self.with_graph(|graph| Ok(node(graph)))),
        }
    }
}
