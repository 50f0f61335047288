//! Operands that are prepared once and used many times.

use fpseries::{PointTree as Tree, PolyModulus as Quotient, PreparedFactor as Factor};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use crate::Object;
use crate::calls::run;
use crate::classes::Poly;
use crate::fork::Users;
use crate::numbers::{Count, exponent};
use crate::pickle::{Pickle, pickle, unpickle};
use crate::residues::Residues;
use crate::terms::{like, to_list, words};
use crate::width::{AnyRing, Either, Field, Long, Narrow, Wide, each, wraps};

/// A factor that is transformed once, for other factors of about `other_len` terms.
///
/// >>> PreparedFactor([1, 1], 3, mod=101).convolve([1, 2, 1])
/// [1, 3, 3, 1]
#[pyclass(frozen, module = "fpseries")]
pub struct PreparedFactor {
    factor: AnyFactor,
    other_len: usize,
}

struct AnyFactor(Either<Factor<Narrow>, Factor<Wide>, Factor<Long>, Factor<Field>>);

wraps!(AnyFactor, Factor);

/// A [`Pickle`] of the terms, with `other_len` after them.
type FactorPickle<'py> = (Object<'py>, (u32, AnyRing, Bound<'py, PyBytes>, usize));

#[pymethods]
impl PreparedFactor {
    #[new]
    fn new(terms: &Object, other_len: Count, r#mod: AnyRing) -> PyResult<Self> {
        each!(r#mod, ring => {
            let (py, terms, other_len) = (terms.py(), words(ring, terms)?, other_len.0);
            Ok(Self { factor: run(py, || Factor::new(ring, &terms, other_len))?.into(), other_len })
        })
    }

    /// The product with `other`, as `convolve` gives it.
    ///
    /// Takes two transforms in place of three.
    ///
    /// >>> PreparedFactor([1, -1], 3, mod=10).convolve([1, 4, 9])
    /// [1, 3, 5, 1]
    fn convolve<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        each!(&self.factor.0, factor => {
            let terms = words(factor.modulus(), other)?;
            like(&[other], factor.modulus(), &run(other.py(), || factor.convolve(&terms))?)
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<FactorPickle<'py>> {
        let (restore, (version, modulus, data)) = each!(&self.factor.0, factor => {
            // The product by one gives the terms back, so no second copy of them is kept.
            let terms = run(py, || factor.convolve(&[fpseries::Residue::one(factor.modulus()).value()]))?;
            pickle(py.get_type::<Self>(), factor.modulus(), &terms)?
        });
        Ok((restore, (version, modulus, data, self.other_len)))
    }

    #[classmethod]
    fn _unpickle(
        _class: &Bound<PyType>,
        py: Python,
        version: u32,
        r#mod: AnyRing,
        data: &[u8],
        other_len: usize,
    ) -> PyResult<Self> {
        each!(r#mod, ring => {
            let terms = unpickle(version, ring, data)?;
            Ok(Self { factor: run(py, || Factor::new(ring, &terms, other_len))?.into(), other_len })
        })
    }
}

/// A subproduct tree, for evaluating or interpolating many polynomials at the same points.
///
/// Building it and each use take O(n log^2 n) time.
///
/// >>> PointTree([1, 2], mod=101).eval(Poly([1, 2, 3], mod=101))
/// [6, 17]
#[pyclass(frozen, module = "fpseries")]
pub struct PointTree {
    tree: AnyTree,
    /// The first interpolation finds the weights under a lock.
    interpolating: Users,
}

struct AnyTree(Either<Tree<Narrow>, Tree<Wide>, Tree<Long>, Tree<Field>>);

wraps!(AnyTree, Tree);

impl PointTree {
    fn of(tree: impl Into<AnyTree>) -> Self {
        Self { tree: tree.into(), interpolating: Users::default() }
    }
}

#[pymethods]
impl PointTree {
    #[new]
    fn new(points: &Object, r#mod: AnyRing) -> PyResult<Self> {
        each!(r#mod, ring => {
            let xs = words(ring, points)?;
            run(points.py(), || Tree::new(ring, &xs)).map(Self::of)
        })
    }

    /// The values of a polynomial at the points.
    ///
    /// >>> PointTree([1, 2, 3], mod=101).eval(Poly([0, 0, 1], mod=101))
    /// [1, 4, 9]
    fn eval<'py>(&self, f: &Object<'py>) -> PyResult<Object<'py>> {
        each!(&self.tree.0, tree => {
            let poly = Poly::required(tree.modulus(), f)?;
            to_list(f.py(), tree.modulus(), &run(f.py(), || tree.eval(&poly))?)
        })
    }

    /// The polynomial of least degree with these values at the points.
    ///
    /// Raises ValueError unless the points differ by units.
    ///
    /// >>> PointTree([1, 2, 3], mod=101).interpolate([1, 4, 9])
    /// Poly([0, 0, 1], mod=101)
    fn interpolate(&self, values: &Object) -> PyResult<Poly> {
        each!(&self.tree.0, tree => {
            let ys = words(tree.modulus(), values)?;
            let poly = match self.interpolating.enter(values.py()) {
                Some(_user) => run(values.py(), || tree.interpolate(&ys)),
                None => {
                    run(values.py(), || Tree::new(tree.modulus(), tree.points())?.interpolate(&ys))
                }
            };
            Ok(poly?.into())
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Pickle<'py>> {
        each!(&self.tree.0, tree => pickle(py.get_type::<Self>(), tree.modulus(), tree.points()))
    }

    #[classmethod]
    fn _unpickle(
        _class: &Bound<PyType>,
        py: Python,
        version: u32,
        r#mod: AnyRing,
        data: &[u8],
    ) -> PyResult<Self> {
        each!(r#mod, ring => {
            let points = unpickle(version, ring, data)?;
            run(py, || Tree::new(ring, &points)).map(Self::of)
        })
    }
}

/// A polynomial prepared for many reductions.
///
/// Each then costs about one product. Raises NotInvertibleError unless its leading coefficient is a
/// unit.
///
/// >>> PolyModulus(Poly([1, 0, 1], mod=101)).reduce(Poly([1, 2, 3], mod=101))
/// Poly([99, 2], mod=101)
#[pyclass(frozen, module = "fpseries")]
pub struct PolyModulus(Either<Quotient<Narrow>, Quotient<Wide>, Quotient<Long>, Quotient<Field>>);

wraps!(PolyModulus, Quotient);

/// Evaluates a call without the GIL, with each operand as a polynomial.
macro_rules! reduced {
    ($this:expr, $modulus:ident, $($operand:ident),+ => $call:expr) => {
        each!(&$this.0, $modulus => {
            let py = [$($operand),+][0].py();
            $(let $operand = Poly::required($modulus.poly().modulus(), $operand)?;)+
            Ok(run(py, || $call)?.into())
        })
    };
}

#[pymethods]
impl PolyModulus {
    #[new]
    fn new(py: Python, poly: &Poly) -> PyResult<Self> {
        each!(&poly.0, poly => Ok(run(py, || Quotient::new(poly))?.into()))
    }

    /// The remainder of `f`.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).reduce(Poly([0, 0, 1], mod=101))
    /// Poly([100], mod=101)
    fn reduce(&self, f: &Object) -> PyResult<Poly> {
        reduced!(self, modulus, f => modulus.reduce(&f))
    }

    /// The remainder of `a * b`.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).mul(Poly([3, 4], mod=101), Poly([3, 4], mod=101))
    /// Poly([94, 24], mod=101)
    fn mul(&self, a: &Object, b: &Object) -> PyResult<Poly> {
        reduced!(self, modulus, a, b => modulus.mul(&a, &b))
    }

    /// The remainder of a power, with an integer exponent of any size and sign.
    ///
    /// Takes a product or two for each bit of the exponent.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).pow(Poly([3, 4], mod=101), -1)
    /// Poly([89, 16], mod=101)
    fn pow(&self, base: &Object, power: &Object) -> PyResult<Poly> {
        let exponent = exponent(power)?;
        reduced!(self, modulus, base => modulus.pow(&base, exponent))
    }

    /// The remainder of `outer(inner)`.
    ///
    /// Takes O(sqrt(n)) products and O(n^2) steps.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).compose(Poly([1, 2, 3], mod=101), Poly([3, 4], mod=101))
    /// Poly([87, 80], mod=101)
    fn compose(&self, outer: &Object, inner: &Object) -> PyResult<Poly> {
        reduced!(self, modulus, outer, inner => modulus.compose(&outer, &inner))
    }

    /// The sum of the values of `a` at the roots of the polynomial.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).trace(Poly([3, 4], mod=101))
    /// 6
    fn trace<'py>(&self, a: &Object<'py>) -> PyResult<Object<'py>> {
        each!(&self.0, modulus => {
            let (py, a) = (a.py(), Poly::required(modulus.poly().modulus(), a)?);
            a.modulus().object(py, run(py, || modulus.trace(&a))?)
        })
    }

    /// The product of the values of `a` at the roots of the polynomial.
    ///
    /// Takes O(n log^2 n) time.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).norm(Poly([3, 4], mod=101))
    /// 25
    fn norm<'py>(&self, a: &Object<'py>) -> PyResult<Object<'py>> {
        each!(&self.0, modulus => {
            let (py, a) = (a.py(), Poly::required(modulus.poly().modulus(), a)?);
            a.modulus().object(py, run(py, || modulus.norm(&a))?)
        })
    }

    /// The monic polynomial whose roots are the values of `a` at those of the polynomial.
    ///
    /// It costs about as much as `compose`.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).charpoly(Poly([3, 4], mod=101))
    /// Poly([25, 95, 1], mod=101)
    fn charpoly(&self, a: &Object) -> PyResult<Poly> {
        reduced!(self, modulus, a => modulus.charpoly(&a))
    }

    /// The monic `h` of least degree for which `h(a)` has no remainder, modulo a prime.
    ///
    /// It costs about as much as `compose`.
    ///
    /// >>> PolyModulus(Poly([1, 0, 1], mod=101)).minpoly(Poly([3, 4], mod=101))
    /// Poly([25, 95, 1], mod=101)
    fn minpoly(&self, a: &Object) -> PyResult<Poly> {
        reduced!(self, modulus, a => modulus.minpoly(&a))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Pickle<'py>> {
        each!(&self.0, modulus => {
            pickle(py.get_type::<Self>(), modulus.poly().modulus(), modulus.poly().coefficients())
        })
    }

    #[classmethod]
    fn _unpickle(
        _class: &Bound<PyType>,
        py: Python,
        version: u32,
        r#mod: AnyRing,
        data: &[u8],
    ) -> PyResult<Self> {
        each!(r#mod, ring => {
            let poly = fpseries::Poly::new(ring, unpickle(version, ring, data)?);
            Ok(run(py, || Quotient::new(&poly))?.into())
        })
    }
}
