//! The lazy series type.

use super::LazySystem;
use super::compose::Composition;
use super::graph::Graph;
use super::node::Op;
use super::terms::Id;
use crate::modular::{Exponent, Modulus, Sealed};
use crate::series::polya::Weights;
use crate::series::trig::{Function, Kind};
use crate::support::operators::{checked_operators, negation};
use crate::{Error, Result, Series};

/// A power series whose terms are computed on demand, and remembered. A [`LazySystem`] makes them.
///
/// Building one computes nothing, so the errors of the functions, which are those of their
/// namesakes on [`Series`], come when a term is asked for. Each product, quotient or function
/// takes O(n log² n) time for `n` terms. Whatever integrates, `exp` included, stops at the smallest
/// prime factor of the modulus. The operators panic, where their `checked_` twins return an error,
/// on series of different systems.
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
pub struct LazySeries<M: Modulus> {
    pub(super) system: LazySystem<M>,
    pub(super) id: Id,
}

impl<M: Modulus> LazySeries<M> {
    fn derive(&self, node: impl FnOnce(&mut Graph<M::Word>, Id) -> Id) -> Self {
        self.system.build(|graph| node(graph, self.id))
    }

    fn combine(
        &self,
        other: &Self,
        node: impl FnOnce(&mut Graph<M::Word>, Id, Id) -> Id,
    ) -> Result<Self> {
        self.system.check_same(&other.system)?;
        let id = self.system.with_graph(|graph| Ok(node(graph, self.id, other.id)))?;
        Ok(Self { system: self.system.clone(), id })
    }

    /// The modulus.
    pub fn modulus(&self) -> M {
        self.system.modulus()
    }

    /// The system that this series belongs to.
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

    /// The coefficient of `x^index`.
    ///
    /// # Errors
    /// [`Error::Undetermined`] or [`Error::Definition`] for a faulty definition, and those of the
    /// operations. A divisor whose first 2^20 terms are zero counts as zero.
    pub fn coefficient(&self, index: usize) -> Result<M::Word> {
        self.system.with_graph(|graph| Ok(graph.compute(self.id, index.saturating_add(1))?[index]))
    }

    /// The first `precision` terms. Fails as [`coefficient`](Self::coefficient) does.
    pub fn to_series(&self, precision: usize) -> Result<Series<M>> {
        let terms =
            self.system.with_graph(|graph| Ok(graph.compute(self.id, precision)?.to_vec()))?;
        Ok(Series { modulus: self.modulus(), terms })
    }

    /// The sum, or an error if the systems differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, |graph, a, b| graph.push(Op::Add(a, b)))
    }

    /// The difference, or an error if the systems differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, |graph, a, b| graph.push(Op::Sub(a, b)))
    }

    /// The product, or an error if the systems differ.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, Graph::mul)
    }

    /// The quotient, or an error if the systems differ. The divisor may have leading zeros.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.combine(divisor, Graph::div)
    }

    /// The composition `self(inner)`, or an error if the systems differ.
    ///
    /// `f(c·x^k)` takes linear time. Otherwise `n` terms take O(n log² n) time if `inner` has no
    /// linear term, and about O(n^1.5) products' worth if it has. If `inner` involves a declared
    /// series, only 2048 terms are supported.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.combine(inner, |graph, f, g| match graph.as_monomial(g) {
            Some((ratio, step @ 1..)) => {
                graph.push(Op::Substitute { f, ratio, step, power: M::Word::ONE })
            }
            _ => graph.push(Op::Compose(Box::new(Composition::new(
                f,
                g,
                graph.nodes[g].is_recursive,
            )))),
        })
    }

    /// The product by a scalar.
    pub fn scale(&self, factor: M::Word) -> Self {
        self.derive(|graph, f| graph.monomial(f, graph.terms.ring.reduce(factor.wide()), 0))
    }

    /// The product by `x^power`. For a negative power, the terms shifted out must be zero.
    pub fn mul_x_pow(&self, power: isize) -> Self {
        self.derive(|graph, f| match usize::try_from(power) {
            Ok(shift) => graph.monomial(f, M::Word::ONE, shift),
            Err(_) => graph.push(Op::Lower { f, shift: power.unsigned_abs(), exact: true }),
        })
    }

    /// The series whose term `k` is `function(k, term k of self)`, reduced.
    ///
    /// The function must not use this system: asking it for a term is an error, and building a
    /// series in it panics. Holding one of its series would also keep it from ever being freed.
    pub fn map(
        &self,
        mut function: impl FnMut(usize, M::Word) -> M::Word + Send + 'static,
    ) -> Self {
        self.try_map(move |index, term| Ok(function(index, term)))
    }

    /// As [`map`](Self::map), with a function whose error becomes that of the term.
    pub fn try_map(
        &self,
        function: impl FnMut(usize, M::Word) -> Result<M::Word> + Send + 'static,
    ) -> Self {
        self.derive(|graph, f| graph.push(Op::Map(f, Box::new(function))))
    }

    /// The inverse `1/self`.
    pub fn inv(&self) -> Self {
        self.derive(Graph::inv)
    }

    /// The derivative.
    pub fn diff(&self) -> Self {
        self.derive(|graph, f| graph.push(Op::Diff(f)))
    }

    /// The integral with no constant term.
    pub fn int(&self) -> Self {
        self.derive(|graph, f| graph.int(f, M::Word::ZERO, None))
    }

    /// The logarithm.
    pub fn log(&self) -> Self {
        self.derive(Graph::log)
    }

    /// The exponential.
    pub fn exp(&self) -> Self {
        self.derive(Graph::exp)
    }

    /// The square root whose first non-zero coefficient is the smallest residue, for an odd
    /// modulus.
    pub fn sqrt(&self) -> Self {
        self.pow(Exponent::from(1).with_denominator(2))
    }

    /// A power: negative, of any size, or a fraction whose denominator is a unit.
    pub fn pow(&self, exponent: impl Into<Exponent>) -> Self {
        self.derive(|graph, f| graph.pow(f, exponent.into()))
    }

    /// The sine.
    pub fn sin(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Sin, Kind::Circular))
    }

    /// The cosine.
    pub fn cos(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Cos, Kind::Circular))
    }

    /// The tangent.
    pub fn tan(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Tan, Kind::Circular))
    }

    /// The inverse sine.
    pub fn asin(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Asin, Kind::Circular))
    }

    /// The inverse tangent.
    pub fn atan(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Atan, Kind::Circular))
    }

    /// The hyperbolic sine.
    pub fn sinh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Sin, Kind::Hyperbolic))
    }

    /// The hyperbolic cosine.
    pub fn cosh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Cos, Kind::Hyperbolic))
    }

    /// The hyperbolic tangent.
    pub fn tanh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Tan, Kind::Hyperbolic))
    }

    /// The inverse hyperbolic sine.
    pub fn asinh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Asin, Kind::Hyperbolic))
    }

    /// The inverse hyperbolic tangent.
    pub fn atanh(&self) -> Self {
        self.derive(|graph, f| graph.trig(f, Function::Atan, Kind::Hyperbolic))
    }

    /// Pólya's multiset operator.
    pub fn mset(&self) -> Self {
        self.derive(|graph, f| graph.sets(f, "mset", Weights::Ones))
    }

    /// Pólya's power-set operator.
    pub fn pset(&self) -> Self {
        self.derive(|graph, f| graph.sets(f, "pset", Weights::Alternating))
    }

    /// Pólya's cycle operator.
    pub fn cyc(&self) -> Self {
        self.derive(Graph::cycles)
    }
}

checked_operators!(LazySeries: Add add AddAssign add_assign checked_add);
checked_operators!(LazySeries: Sub sub SubAssign sub_assign checked_sub);
checked_operators!(LazySeries: Mul mul MulAssign mul_assign checked_mul);
checked_operators!(LazySeries: Div div DivAssign div_assign checked_div);
negation!(LazySeries);
