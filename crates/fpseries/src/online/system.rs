//! The owner of a family of lazy series.

use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard};

use super::LazySeries;
use super::graph::Graph;
use super::node::{Id, Op};
use crate::error::or_panic;
use crate::modular::{Modulus, Sealed, same_modulus};
use crate::{Error, Poly, Result, Series};

thread_local! {
    /// The systems that this thread is inside, so that a callback cannot wait for its own lock.
    static ENTERED: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

struct Entered;

impl Drop for Entered {
    fn drop(&mut self) {
        let _ = ENTERED.try_with(|entered| entered.borrow_mut().pop());
    }
}

/// Makes lazy series that may refer to each other, and holds their terms.
///
/// A clone is another handle to the same system. Its memory is freed, cycles and all, with the last
/// handle to it or to any of its series.
///
/// # Examples
/// Sine and cosine, each from the other:
/// ```
/// use fpseries::{LazySystem, Mod};
///
/// let system = LazySystem::new(Mod::<7>);
/// let (sin, cos) = (system.declare("sin"), system.declare("cos"));
/// sin.define(&cos.int())?;
/// cos.define(&(system.constant(1) - sin.int()))?;
/// assert_eq!(sin.to_series(6)?.coefficients(), [0, 1, 0, 1, 0, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone)]
pub struct LazySystem<M: Modulus> {
    modulus: M,
    graph: Arc<Mutex<Graph<M::Word>>>,
}

impl<M: Modulus> LazySystem<M> {
    /// A system with no series yet.
    pub fn new(modulus: M) -> Self {
        Self { modulus, graph: Arc::new(Mutex::new(Graph::new(modulus.ring()))) }
    }

    /// The modulus.
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The variable.
    pub fn x(&self) -> LazySeries<M> {
        self.build(|graph| graph.known(vec![M::Word::ZERO, M::Word::ONE], true))
    }

    /// A constant.
    pub fn constant(&self, value: M::Word) -> LazySeries<M> {
        self.build(|graph| graph.known(vec![self.modulus.ring().reduce(value.wide())], true))
    }

    /// A polynomial, or an error if its modulus is another.
    pub fn poly(&self, poly: &Poly<M>) -> Result<LazySeries<M>> {
        same_modulus(self.modulus, poly.modulus)?;
        Ok(self.build(|graph| graph.known(poly.terms.clone(), true)))
    }

    /// A truncated series, or an error if its modulus is another.
    /// A term that needs more of it than is known gives [`Error::UnknownTerm`].
    pub fn series(&self, series: &Series<M>) -> Result<LazySeries<M>> {
        same_modulus(self.modulus, series.modulus)?;
        Ok(self.build(|graph| graph.known(series.terms.clone(), false)))
    }

    /// A series that [`LazySeries::define`] will give its meaning. Errors call it `name`.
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
    pub fn declare_with_constant(&self, name: &str, constant: M::Word) -> LazySeries<M> {
        self.link(name, Some(self.modulus.reduce(constant.wide())))
    }

    fn link(&self, name: &str, constant: Option<M::Word>) -> LazySeries<M> {
        self.build(|graph| graph.push(Op::Link { name: Some(name.into()), target: None, constant }))
    }

    /// The series `f` with `f = equation(f)`: [`declare`](Self::declare) and
    /// [`define`](LazySeries::define) in one step.
    ///
    /// # Errors
    /// Those of [`LazySeries::define`].
    pub fn solve(
        &self,
        name: &str,
        equation: impl FnOnce(&LazySeries<M>) -> LazySeries<M>,
    ) -> Result<LazySeries<M>> {
        let series = self.declare(name);
        series.define(&equation(&series))?;
        Ok(series)
    }

    pub(super) fn check_same(&self, other: &Self) -> Result<()> {
        same_modulus(self.modulus, other.modulus)?;
        let different = Error::InvalidArgument("the lazy series belong to different systems");
        if Arc::ptr_eq(&self.graph, &other.graph) { Ok(()) } else { Err(different) }
    }

    pub(super) fn with_graph<T>(
        &self,
        work: impl FnOnce(&mut Graph<M::Word>) -> Result<T>,
    ) -> Result<T> {
        let (_entered, mut graph) = self.enter()?;
        work(&mut graph)
    }

    fn enter(&self) -> Result<(Entered, MutexGuard<'_, Graph<M::Word>>)> {
        let address = Arc::as_ptr(&self.graph).addr();
        if ENTERED.try_with(|entered| entered.borrow().contains(&address)) == Ok(true) {
            return Err(Error::InvalidArgument(
                "a termwise map must not use the system that it belongs to",
            ));
        }
        let _ = ENTERED.try_with(|entered| entered.borrow_mut().push(address));
        let graph = self.graph.lock().unwrap_or_else(|poisoned| {
            self.graph.clear_poison();
            let mut graph = poisoned.into_inner();
            graph.recover();
            graph
        });
        Ok((Entered, graph))
    }

    pub(super) fn build(&self, node: impl FnOnce(&mut Graph<M::Word>) -> Id) -> LazySeries<M> {
        let (_entered, mut graph) = or_panic(self.enter());
        LazySeries { system: self.clone(), id: node(&mut graph) }
    }
}

impl<M: Modulus> fmt::Debug for LazySystem<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LazySystem").field(&self.modulus).finish()
    }
}
