//! The lazy series type.

use super::LazySystem;
use super::compose::Composition;
use super::graph::Graph;
use super::node::Op;
use super::terms::Id;
use crate::domain::{Algebra, Domain};
use crate::scalar::{Side, negation, operands, operator};
use crate::support::error::or_panic;
use crate::support::term::Term;
use crate::{Error, Result, Series};

/// A power series whose terms are computed on demand, and remembered. A [`LazySystem`] makes them.
///
/// Building one computes nothing, so the errors of the functions, which are those of their
/// namesakes on [`Series`], come when a term is asked for. Each product, quotient or function
/// takes O(n log² n) time for `n` terms. Whatever integrates, `exp` included, stops at the smallest
/// prime factor of the modulus. The operators also take scalars, as [`Operand`](crate::Operand) describes.
///
/// # Panics
/// The operators panic, where their `checked_` twins return an error, on series of different systems.
/// Building a series panics within a function that was given to [`map`](Self::map) in the same system.
///
/// # Examples
/// Rooted trees, from `T = x·mset(T)`:
/// ```
/// use fpseries::{LazySystem, Mod998244353};
///
/// let system = LazySystem::new(Mod998244353);
/// let trees = system.solve("T", |t| system.x() * t.mset())?;
/// assert_eq!(trees.to_series(8)?.coefficients(), [0, 1, 1, 2, 4, 9, 20, 48]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct LazySeries<M: Domain> {
    pub(super) modulus: M,
    pub(super) system: LazySystem<M>,
    pub(super) id: Id,
}

impl<M: Domain> LazySeries<M> {
    pub(super) fn derive(&self, node: impl FnOnce(&mut Graph<M::Element>, Id) -> Id) -> Self {
        self.system.build(|graph| node(graph, self.id))
    }

    fn constant(&self, value: M::Element) -> Self {
        self.system.constant(value)
    }

    fn combine(
        &self,
        other: &Self,
        node: impl FnOnce(&mut Graph<M::Element>, Id, Id) -> Id,
    ) -> Result<Self> {
        self.system.check_same(&other.system)?;
        let id = self.system.with_graph(|graph| Ok(node(graph, self.id, other.id)))?;
        Ok(Self { id, ..self.clone() })
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).x().modulus(), P);
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The system that this series belongs to.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!((x.system().constant(5) * &x).coefficient(1)?, 5);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn system(&self) -> &LazySystem<M> {
        &self.system
    }

    /// Gives a declared series its definition, which may refer to it and to other declared ones.
    ///
    /// The constant terms are found by iterating from zero, or from one if that fails. Each later
    /// term must follow from those before it: `f = x + f²` is solved, and `f = f + x` gives
    /// [`Error::Undetermined`] when a term is asked for.
    ///
    /// # Errors
    /// [`Error::Definition`] if it has one already, and [`Error::InvalidArgument`] if it was not
    /// declared or the definition belongs to another system.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let f = LazySystem::new(P).declare("f");
    /// f.define(&(1 + f.mul_x_pow(1) + f.mul_x_pow(2)))?;
    /// assert_eq!(f.coefficient(10)?, 89);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn define(&self, definition: &Self) -> Result<()> {
        self.system.check_same(&definition.system)?;
        self.system.with_graph(|graph| match &mut graph.nodes[self.id].op {
            Op::Link { target: target @ None, .. } => {
                *target = Some(definition.id);
                Ok(())
            }
            Op::Link { name: Some(name), .. } => {
                Err(Error::Definition { name: name.clone(), repeated: true })
            }
            _ => Err(Error::InvalidArgument("only a declared series can be defined")),
        })
    }

    /// The coefficient of `x^index`. Every term up to it is computed, unless it has been.
    ///
    /// # Errors
    /// [`Error::Undetermined`] or [`Error::Definition`] for a faulty definition, and those of the
    /// operations. A divisor whose first 2^20 terms are zero counts as zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!((LazySystem::new(P).x() + 1).pow(10).coefficient(3)?, 120);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn coefficient(&self, index: usize) -> Result<M::Element> {
        self.system
            .with_graph(|graph| Ok(graph.compute(self.id, index.saturating_add(1))?[index].clone()))
    }

    /// The first `precision` terms.
    ///
    /// # Errors
    /// Those of [`coefficient`](Self::coefficient).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P, Series};
    ///
    /// assert_eq!(LazySystem::new(P).x().to_series(3)?, Series::x(P, 3)?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn to_series(&self, precision: usize) -> Result<Series<M>> {
        let terms =
            self.system.with_graph(|graph| Ok(graph.compute(self.id, precision)?.to_vec()))?;
        Ok(Series { modulus: self.modulus(), terms })
    }

    /// `self + other`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the systems differ, or [`Error::ModulusMismatch`] if their
    /// moduli do.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let (x, stranger) = (LazySystem::new(P).x(), LazySystem::new(P).x());
    /// assert!(x.checked_add(&x).is_ok() && x.checked_add(&stranger).is_err());
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, |graph, a, b| graph.push(Op::Add(a, b)))
    }

    /// `self − other`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the systems differ, or [`Error::ModulusMismatch`] if their
    /// moduli do.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!(x.checked_sub(&x)?.coefficient(1)?, 0);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, |graph, a, b| graph.push(Op::Sub(a, b)))
    }

    /// `self · other`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the systems differ, or [`Error::ModulusMismatch`] if their
    /// moduli do.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let f = LazySystem::new(P).x() + 1;
    /// assert_eq!(f.checked_mul(&f)?.coefficient(1)?, 2);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, Graph::mul)
    }

    /// `self / divisor`. The divisor may have leading zeros.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the systems differ, or [`Error::ModulusMismatch`] if their
    /// moduli do.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!(x.sin().checked_div(&x)?.coefficient(0)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.combine(divisor, Graph::div)
    }

    /// The composition `self(inner)`.
    ///
    /// `f(c·x^k)` takes linear time. Otherwise `n` terms take O(n log² n) time if `inner` has no
    /// linear term, and about O(n^1.5) products' worth if it has. If `inner` involves a declared
    /// series, only 2048 terms are supported.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the systems differ, or [`Error::ModulusMismatch`] if their
    /// moduli do.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let x = LazySystem::new(P).x();
    /// assert_eq!((1 / (1 - &x)).compose(&(&x + &x * &x))?.coefficient(10)?, 89);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.combine(inner, |graph, f, g| match graph.as_monomial(g) {
            Some((ratio, step @ 1..)) => {
                graph.push(Op::Substitute { f, ratio, step, power: M::Element::ONE })
            }
            _ => graph.push(Op::Compose(Box::new(Composition::new(
                f,
                g,
                graph.nodes[g].is_recursive,
            )))),
        })
    }

    /// `factor · self`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).x().scale(3).coefficient(1)?, 3);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn scale(&self, factor: M::Element) -> Self {
        self.derive(|graph, f| graph.monomial(f, graph.terms.ring.normalized(factor), 0))
    }

    /// The product by `x^power`. For a negative power, the terms shifted out must be zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).x().mul_x_pow(2).coefficient(3)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn mul_x_pow(&self, power: isize) -> Self {
        self.derive(|graph, f| match usize::try_from(power) {
            Ok(shift) => graph.monomial(f, M::Element::ONE, shift),
            Err(_) => graph.push(Op::Lower { f, shift: power.unsigned_abs(), exact: true }),
        })
    }

    /// The series whose term `k` is `function(k, term k of self)`, reduced.
    ///
    /// The function must not use this system, and asking it for a term is an error. Holding one of
    /// its series would also keep it from ever being freed.
    ///
    /// # Panics
    /// When a term is asked for, if the function builds a series in this system.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// let ones = 1 / (1 - LazySystem::new(P).x());
    /// assert_eq!(ones.map(|k, term| term * k as u32).coefficient(7)?, 7);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn map(
        &self,
        mut function: impl FnMut(usize, M::Element) -> M::Element + Send + 'static,
    ) -> Self {
        self.try_map(move |index, term| Ok(function(index, term)))
    }

    /// As [`map`](Self::map), with a function whose error becomes that of the term.
    ///
    /// # Panics
    /// As [`map`](Self::map) does.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Error, LazySystem, Mod998244353 as P, Residue};
    ///
    /// let f = LazySystem::new(P).x().try_map(|_, term| Ok(Residue::new(P, term).inv()?.value()));
    /// assert_eq!(f.coefficient(0), Err(Error::DivisionByZero));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn try_map(
        &self,
        function: impl FnMut(usize, M::Element) -> Result<M::Element> + Send + 'static,
    ) -> Self {
        self.derive(|graph, f| graph.push(Op::Map(f, Box::new(function))))
    }
}

operands!(LazySeries);
operator!(LazySeries: Add add AddAssign add_assign checked_add);
operator!(LazySeries: Sub sub SubAssign sub_assign checked_sub);
operator!(LazySeries: Mul mul MulAssign mul_assign checked_mul);
operator!(LazySeries: Div div DivAssign div_assign checked_div);
negation!(LazySeries);
