//! The owner of a family of lazy series.

use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard};

use super::graph::Graph;
use crate::domain::{Domain, same_modulus};
use crate::{Error, Result};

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
pub struct LazySystem<M: Domain> {
    pub(super) modulus: M,
    graph: Arc<Mutex<Graph<M::Element>>>,
}

impl<M: Domain> LazySystem<M> {
    /// A system with no series yet.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).x().coefficient(1)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn new(modulus: M) -> Self {
        Self { modulus, graph: Arc::new(Mutex::new(Graph::new(modulus.algebra()))) }
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{LazySystem, Mod998244353 as P};
    ///
    /// assert_eq!(LazySystem::new(P).modulus(), P);
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    pub(super) fn check_same(&self, other: &Self) -> Result<()> {
        same_modulus(self.modulus, other.modulus)?;
        let different = Error::InvalidArgument("the lazy series belong to different systems");
        if Arc::ptr_eq(&self.graph, &other.graph) { Ok(()) } else { Err(different) }
    }

    pub(super) fn with_graph<T>(
        &self,
        work: impl FnOnce(&mut Graph<M::Element>) -> Result<T>,
    ) -> Result<T> {
        let (_entered, mut graph) = self.enter()?;
        work(&mut graph)
    }

    fn enter(&self) -> Result<(Entered, MutexGuard<'_, Graph<M::Element>>)> {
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
}

impl<M: Domain> fmt::Debug for LazySystem<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LazySystem").field(&self.modulus).finish()
    }
}
