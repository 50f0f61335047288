//! The classes that every conversion knows. Their methods are in modules of their own.

use std::borrow::Cow;

use fpseries::{LazySeries as RustLazy, Poly as RustPoly, Series as RustSeries};
use pyo3::prelude::*;

use crate::Object;
use crate::keeper::Keeper;
use crate::numbers::{try_residue, wrong_type};
use crate::residues::Residues;
use crate::width::{Either, Field, Long, Narrow, Wide, each, wraps};

/// An immutable polynomial modulo `mod`, which may be a `GF`, from its coefficients, lowest degree first.
///
/// `//`, `%` and `divmod` are Euclidean, and `/` is division without a remainder. `f(a)` evaluates
/// or composes, and `pow(f, k, g)` is a power modulo `g`.
///
/// >>> Poly([1, 1], mod=101) ** 3
/// Poly([1, 3, 3, 1], mod=101)
#[pyclass(frozen, sequence, module = "fpseries")]
pub struct Poly(pub Either<RustPoly<Narrow>, RustPoly<Wide>, RustPoly<Long>, RustPoly<Field>>);

wraps!(Poly, RustPoly);

impl Poly {
    /// A polynomial or a number, or else `None`.
    pub fn operand<'a, M: Residues>(
        ring: M,
        value: &'a Object,
    ) -> PyResult<Option<Cow<'a, RustPoly<M>>>> {
        match value.cast::<Self>().map(Bound::get) {
            Ok(poly) => Ok(Some(Cow::Borrowed(
                poly.0.matching(each!(&poly.0, f => f.modulus().any()), ring)?,
            ))),
            Err(_) => Ok(try_residue(ring, value)?
                .map(|constant| Cow::Owned(RustPoly::new(ring, [constant])))),
        }
    }

    pub fn required<'a, M: Residues>(ring: M, value: &'a Object) -> PyResult<Cow<'a, RustPoly<M>>> {
        Self::operand(ring, value)?.ok_or_else(|| wrong_type("a polynomial or a number", value))
    }
}

/// A power series modulo `mod`, which may be a `GF`, known to `precision` terms: by default, as many as are given.
///
/// It is immutable, and never reports a term that it does not know. Operators take series,
/// polynomials and numbers, and give the lower precision.
///
/// >>> 1 / Series([1, -1, -1], mod=101, precision=6)
/// Series([1, 1, 2, 3, 5, 8], mod=101, precision=6)
#[pyclass(frozen, sequence, module = "fpseries")]
pub struct Series(
    pub Either<RustSeries<Narrow>, RustSeries<Wide>, RustSeries<Long>, RustSeries<Field>>,
);

wraps!(Series, RustSeries);

impl Series {
    pub fn inner<M: Residues>(&self, ring: M) -> PyResult<&RustSeries<M>> {
        self.0.matching(each!(&self.0, f => f.modulus().any()), ring)
    }
}

/// A power series whose terms are computed on demand, and remembered. A `LazySystem` makes them.
///
/// Building one computes nothing, so errors come when a term is asked for. Iteration never ends.
///
/// >>> (1 / (1 - 2 * LazySystem(mod=101).x()))[5]
/// 32
#[pyclass(frozen, module = "fpseries")]
pub struct LazySeries {
    pub handle: Handle,
    pub keeper: Py<Keeper>,
}

#[derive(Clone)]
pub struct Handle(pub Either<RustLazy<Narrow>, RustLazy<Wide>, RustLazy<Long>, RustLazy<Field>>);

wraps!(Handle, RustLazy);
