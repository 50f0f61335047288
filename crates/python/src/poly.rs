//! The polynomial class.

use fpseries::{Error, Factorization, Poly as Inner, PolyModulus};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyType};

use crate::Object;
use crate::calls::{equality, run};
use crate::classes::{Poly, Series};
use crate::finite;
use crate::numbers::{Count, exponent, natural, residue};
use crate::operators::methods;
use crate::pickle::{Pickle, pickle, unpickle};
use crate::residues::Residues;
use crate::terms::{collect, like, to_list, words};
use crate::width::{AnyRing, each};

/// The leading coefficient, and each monic factor with its multiplicity.
type Factors<'py> = (Object<'py>, Vec<(Poly, usize)>);

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Quo,
    Rem,
}

/// Evaluates a call without the GIL, with a second polynomial `$g` from `$other` if that is given.
macro_rules! derive {
    ($poly:expr, $other:expr, ($f:ident, $g:ident) => $call:expr) => {
        each!(&$poly.0, $f => {
            let $g = Poly::required($f.modulus(), $other)?;
            run($other.py(), || $call.map(Into::into))
        })
    };
    ($poly:expr, $py:expr, $f:ident => $call:expr) => {
        each!(&$poly.0, $f => run($py, || $call.map(Into::into)))
    };
    ($poly:expr, $py:expr, $function:ident) => {
        derive!($poly, $py, f => f.$function())
    };
}

impl Poly {
    fn all<M: Residues>(ring: M, values: &Object) -> PyResult<Vec<Inner<M>>> {
        collect(values, |value| Ok(Self::required(ring, value)?.into_owned()))
    }

    fn binary(
        &self,
        other: &Object,
        is_reflected: bool,
        operator: Operator,
    ) -> PyResult<Option<Self>> {
        let inexact = Error::InvalidArgument(
            "the division leaves a remainder: use //, or to_series for a power series",
        );
        each!(&self.0, f => {
            let Some(g) = Self::operand(f.modulus(), other)? else { return Ok(None) };
            let (a, b) = if is_reflected { (&*g, f) } else { (f, &*g) };
            let result = run(other.py(), || match operator {
                Operator::Add => a.checked_add(b),
                Operator::Sub => a.checked_sub(b),
                Operator::Mul => a.checked_mul(b),
                Operator::Div => {
                    a.quo_rem(b).and_then(|(q, r)| r.is_zero().then_some(q).ok_or(inexact))
                }
                Operator::Quo => a.quo(b),
                Operator::Rem => a.rem(b),
            });
            Ok(Some(result?.into()))
        })
    }
}

fn listed<M: Residues>(py: Python<'_>, ring: M, found: Factorization<M>) -> PyResult<Factors<'_>>
where
    Poly: From<Inner<M>>,
{
    let factors = found.factors.into_iter().map(|(factor, power)| (factor.into(), power));
    Ok((ring.object(py, found.unit)?, factors.collect()))
}

methods! {
    impl Poly {
        #[new]
        fn new(coefficients: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => Ok(Inner::new(ring, words(ring, coefficients)?).into()))
        }

        /// The monic polynomial with these roots.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Poly.from_roots([2, 3], mod=101)
        /// Poly([6, 96, 1], mod=101)
        #[staticmethod]
        fn from_roots(roots: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => {
                let points = words(ring, roots)?;
                Ok(run(roots.py(), || Inner::from_roots(ring, &points))?.into())
            })
        }

        /// The product of any number of polynomials, in quasi-linear time.
        ///
        /// >>> Poly.product([Poly([k, 1], mod=101) for k in (1, 2, 3)], mod=101)
        /// Poly([6, 11, 6, 1], mod=101)
        #[staticmethod]
        fn product(factors: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => {
                let all = Self::all(ring, factors)?;
                Ok(run(factors.py(), || Inner::product(ring, &all))?.into())
            })
        }

        /// The polynomial of least degree with these values at these points.
        ///
        /// Takes O(n log^2 n) time. Raises ValueError unless the points differ by units.
        ///
        /// >>> Poly.interpolate([0, 1, 2], [1, 2, 5], mod=101)
        /// Poly([1, 0, 1], mod=101)
        #[staticmethod]
        fn interpolate(points: &Object, values: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => {
                let (xs, ys) = (words(ring, points)?, words(ring, values)?);
                Ok(run(points.py(), || Inner::interpolate(ring, &xs, &ys))?.into())
            })
        }

        /// The polynomial of least degree with these values at `start * ratio**i`.
        ///
        /// Takes O(n log n) time. It fails as `interpolate` does.
        ///
        /// >>> Poly.interpolate_geometric(1, 2, [1, 4, 16], mod=101)
        /// Poly([0, 0, 1], mod=101)
        #[staticmethod]
        fn interpolate_geometric(
            start: &Object,
            ratio: &Object,
            values: &Object,
            r#mod: AnyRing,
        ) -> PyResult<Self> {
            each!(r#mod, ring => {
                let start = residue(ring, start)?;
                let ratio = residue(ring, ratio)?;
                let ys = words(ring, values)?;
                Ok(run(values.py(), || Inner::interpolate_geometric(ring, start, ratio, &ys))?
                    .into())
            })
        }

        /// The polynomial with these falling-factorial coefficients.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Poly.from_falling([0, 1, 1], mod=101)
        /// Poly([0, 0, 1], mod=101)
        #[staticmethod]
        fn from_falling(coefficients: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => {
                let terms = words(ring, coefficients)?;
                Ok(run(coefficients.py(), || Inner::from_falling(ring, &terms))?.into())
            })
        }

        /// The inverse of `to_newton_basis`.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Poly.from_newton_basis([5, 1], [2], mod=101)
        /// Poly([3, 1], mod=101)
        #[staticmethod]
        fn from_newton_basis(
            coefficients: &Object,
            points: &Object,
            r#mod: AnyRing,
        ) -> PyResult<Self> {
            each!(r#mod, ring => {
                let (terms, xs) = (words(ring, coefficients)?, words(ring, points)?);
                Ok(run(points.py(), || Inner::from_newton_basis(ring, &terms, &xs))?.into())
            })
        }

        /// The polynomial of least degree with these remainders by coprime `moduli`.
        ///
        /// Takes O(n log^2 n) time. Raises NotInvertibleError unless they are coprime.
        ///
        /// >>> x = Poly([0, 1], mod=101)
        /// >>> Poly.crt([1 + 2 * x, 6], [x * x, x - 1], mod=101)
        /// Poly([1, 2, 3], mod=101)
        #[staticmethod]
        fn crt(residues: &Object, moduli: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => {
                let (rs, ms) = (Self::all(ring, residues)?, Self::all(ring, moduli)?);
                Ok(run(moduli.py(), || Inner::crt(ring, &rs, &ms))?.into())
            })
        }

        /// The monic polynomial of degree `n` with these `n + 1` power sums, the first of which is `n`.
        ///
        /// `mod` has no prime factor up to `n`.
        ///
        /// Takes O(n log n) time.
        ///
        /// >>> Poly.from_power_sums([2, 5, 13], mod=101)
        /// Poly([6, 96, 1], mod=101)
        #[staticmethod]
        fn from_power_sums(sums: &Object, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => {
                let terms = words(ring, sums)?;
                Ok(run(sums.py(), || Inner::from_power_sums(ring, &terms))?.into())
            })
        }

        /// A monic irreducible polynomial of this degree, with few terms, modulo a prime or over a field.
        ///
        /// About `degree` candidates are tested.
        ///
        /// >>> Poly.irreducible(20, mod=7).is_irreducible()
        /// True
        #[staticmethod]
        fn irreducible(py: Python, degree: Count, r#mod: AnyRing) -> PyResult<Self> {
            each!(r#mod, ring => Ok(run(py, || Inner::irreducible(ring, degree.0))?.into()))
        }

        /// A monic irreducible polynomial modulo which `x` has the order `q**degree - 1`, for a field of `q` elements.
        ///
        /// That number must be factored. Raises NotImplementedError if that takes more than a few seconds; then
        /// give some of its `factors`.
        ///
        /// >>> Poly.primitive(2, mod=2)
        /// Poly([1, 1, 1], mod=2)
        #[staticmethod]
        #[pyo3(signature = (degree, r#mod, factors=None))]
        fn primitive(py: Python, degree: Count, r#mod: AnyRing, factors: Option<&Object>) -> PyResult<Self> {
            let factors = factors.map_or(Ok(Vec::new()), |factors| collect(factors, natural))?;
            each!(r#mod, ring => Ok(run(py, || Inner::primitive_with(ring, degree.0, &factors))?.into()))
        }

        /// The modulus, or the field.
        #[getter(r#mod)]
        fn r#mod(&self) -> AnyRing {
            each!(&self.0, f => f.modulus().any())
        }

        /// The coefficients up to the last non-zero one, lowest degree first.
        ///
        /// >>> Poly([0, -1, 0], mod=101).coefficients()
        /// [0, 100]
        fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => to_list(py, f.modulus(), f.coefficients()))
        }

        /// The degree, or `None` for zero.
        ///
        /// >>> Poly([1, 2, 3], mod=101).degree()
        /// 2
        fn degree(&self) -> Option<usize> {
            each!(&self.0, f => f.degree())
        }

        /// This polynomial as a series known to `precision` terms.
        ///
        /// >>> Poly([1, 2, 3], mod=101).to_series(2)
        /// Series([1, 2], mod=101, precision=2)
        fn to_series(&self, py: Python, precision: Count) -> PyResult<Series> {
            derive!(self, py, f => f.to_series(precision.0))
        }

        /// The value at a point.
        ///
        /// Takes linear time.
        ///
        /// >>> Poly([1, 2, 3], mod=101).eval(2)
        /// 17
        fn eval<'py>(&self, point: &Object<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => f.modulus().object(point.py(), f.eval(residue(f.modulus(), point)?)))
        }

        /// The values at any points, in quasi-linear time.
        ///
        /// >>> Poly([1, 2, 3], mod=101).eval_many([0, 1, 2])
        /// [1, 6, 17]
        fn eval_many<'py>(&self, points: &Object<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => {
                let xs = words(f.modulus(), points)?;
                like(&[points], f.modulus(), &run(points.py(), || f.eval_many(&xs))?)
            })
        }

        /// The values at `start * ratio**i` for `i < count`.
        ///
        /// Takes one product if the ratio is a unit.
        ///
        /// >>> Poly([1, 2, 3], mod=101).eval_geometric(1, 2, 3)
        /// [6, 17, 57]
        fn eval_geometric<'py>(
            &self,
            start: &Object<'py>,
            ratio: &Object,
            count: Count,
        ) -> PyResult<Object<'py>> {
            each!(&self.0, f => {
                let py = start.py();
                let start = residue(f.modulus(), start)?;
                let ratio = residue(f.modulus(), ratio)?;
                to_list(py, f.modulus(), &run(py, || f.eval_geometric(start, ratio, count.0))?)
            })
        }

        /// The composition `self(inner)`.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Poly([1, 2, 3], mod=101).compose(Poly([0, 0, 1], mod=101))
        /// Poly([1, 0, 2, 0, 3], mod=101)
        fn compose(&self, inner: &Object) -> PyResult<Self> {
            derive!(self, inner, (f, g) => f.compose(&g))
        }

        /// The Taylor shift `self(x + c)`.
        ///
        /// Takes one product, unless `mod` has a factor up to the degree.
        ///
        /// >>> Poly([1, 2, 3], mod=101).shift(1)
        /// Poly([6, 8, 3], mod=101)
        fn shift(&self, c: &Object) -> PyResult<Self> {
            each!(&self.0, f => {
                let offset = residue(f.modulus(), c)?;
                Ok(run(c.py(), || f.shift(offset))?.into())
            })
        }

        /// The first `length` coefficients in reverse order.
        ///
        /// Takes linear time.
        ///
        /// >>> Poly([1, 2, 3], mod=101).reverse(4)
        /// Poly([0, 3, 2, 1], mod=101)
        fn reverse(&self, py: Python, length: Count) -> PyResult<Self> {
            derive!(self, py, f => f.reverse(length.0))
        }

        /// The derivative.
        ///
        /// Takes linear time.
        ///
        /// >>> Poly([1, 2, 3], mod=101).diff()
        /// Poly([2, 6], mod=101)
        fn diff(&self) -> Self {
            each!(&self.0, f => f.diff().into())
        }

        /// The coefficients in the falling-factorial basis.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Poly([0, 0, 0, 1], mod=101).falling()
        /// [0, 1, 3, 1]
        fn falling<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => to_list(py, f.modulus(), &run(py, || f.falling())?))
        }

        /// The coefficients in the basis `1, (x - points[0]), (x - points[0])(x - points[1]), ...`.
        ///
        /// Takes O(n log^2 n) time. Raises ValueError if there are fewer points than the degree.
        ///
        /// >>> Poly([0, 0, 1], mod=101).to_newton_basis([2, 3])
        /// [4, 5, 1]
        fn to_newton_basis<'py>(&self, points: &Object<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => {
                let xs = words(f.modulus(), points)?;
                like(&[points], f.modulus(), &run(points.py(), || f.to_newton_basis(&xs))?)
            })
        }

        /// The monic greatest common divisor.
        ///
        /// Takes O(n log^2 n) time. Modulo a composite, it raises NotInvertibleError if it meets a
        /// factor.
        ///
        /// >>> Poly.from_roots([1, 2], mod=101).gcd(Poly.from_roots([2, 3], mod=101))
        /// Poly([99, 1], mod=101)
        fn gcd(&self, other: &Object) -> PyResult<Self> {
            derive!(self, other, (f, g) => f.gcd(&g))
        }

        /// The gcd, and the `s` and `t` of least degree with `s * self + t * other == gcd`.
        ///
        /// It costs and fails as `gcd` does.
        ///
        /// >>> Poly([0, 1], mod=101).xgcd(Poly([1, 1], mod=101))
        /// (Poly([1], mod=101), Poly([100], mod=101), Poly([1], mod=101))
        fn xgcd(&self, other: &Object) -> PyResult<(Self, Self, Self)> {
            derive!(self, other, (f, g) => {
                f.xgcd(&g).map(|(gcd, s, t)| [gcd, s, t].map(Self::from))
            })
        }

        /// The inverse modulo another polynomial.
        ///
        /// Takes O(n log^2 n) time. Raises NotInvertibleError if there is none.
        ///
        /// >>> Poly([0, 1], mod=101).inv_mod(Poly([1, 0, 1], mod=101))
        /// Poly([0, 100], mod=101)
        fn inv_mod(&self, modulus: &Object) -> PyResult<Self> {
            derive!(self, modulus, (f, g) => f.inv_mod(&g))
        }

        /// The remainder by each of the `moduli`, in quasi-linear time.
        ///
        /// Raises NotInvertibleError unless each has a unit as its leading coefficient.
        ///
        /// >>> Poly([1, 2, 3], mod=101).rem_many([Poly([0, 0, 1], mod=101), Poly([-1, 1], mod=101)])
        /// [Poly([1, 2], mod=101), Poly([6], mod=101)]
        fn rem_many(&self, moduli: &Object) -> PyResult<Vec<Self>> {
            each!(&self.0, f => {
                let all = Self::all(f.modulus(), moduli)?;
                Ok(run(moduli.py(), || f.rem_many(&all))?.into_iter().map(Self::from).collect())
            })
        }

        /// The sum of the `k`-th powers of the roots, in any extension, for each `k < count`.
        ///
        /// Takes O(n log n) time. Raises NotInvertibleError unless the leading coefficient is a
        /// unit.
        ///
        /// >>> Poly([-1, -1, 1], mod=101).power_sums(6)
        /// [2, 1, 3, 4, 7, 11]
        fn power_sums<'py>(&self, py: Python<'py>, count: Count) -> PyResult<Object<'py>> {
            each!(&self.0, f => to_list(py, f.modulus(), &run(py, || f.power_sums(count.0))?))
        }

        /// The resultant.
        ///
        /// For a monic polynomial, it is the product of the values of `other` at its roots. Takes
        /// O(n log^2 n) time.
        ///
        /// >>> Poly.from_roots([5, 6], mod=101).resultant(Poly([-2, 1], mod=101))
        /// 12
        fn resultant<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => {
                let g = Self::required(f.modulus(), other)?;
                f.modulus().object(other.py(), run(other.py(), || f.resultant(&g))?)
            })
        }

        /// The discriminant.
        ///
        /// It is zero if a root is repeated. Takes O(n log^2 n) time.
        ///
        /// >>> Poly([1, 5, 2], mod=101).discriminant()
        /// 17
        fn discriminant<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => f.modulus().object(py, run(py, || f.discriminant())?))
        }

        /// The distinct roots, in increasing order.
        ///
        /// Takes O(n log^2 n log p) time or less. Raises ValueError for zero. A composite modulus is factored, and
        /// raises NotImplementedError if that is not quick, or if there are more than 2**22 roots.
        ///
        /// >>> Poly([1, 0, 1], mod=13).roots()
        /// [5, 8]
        fn roots<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => to_list(py, f.modulus(), &run(py, || f.roots())?))
        }

        /// The leading coefficient, and the monic irreducible factors with their multiplicities.
        ///
        /// Takes O(n^2.5 + n log n log p) steps. Raises ValueError for zero, or a composite
        /// modulus.
        ///
        /// >>> Poly([1, 0, 1], mod=2).factor()
        /// (1, [(Poly([1, 1], mod=2), 2)])
        fn factor<'py>(&self, py: Python<'py>) -> PyResult<Factors<'py>> {
            each!(&self.0, f => listed(py, f.modulus(), run(py, || f.factor())?))
        }

        /// As `factor`, with coprime square-free factors.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Poly([0, 0, 3, 3], mod=101).factor_squarefree()
        /// (3, [(Poly([1, 1], mod=101), 1), (Poly([0, 1], mod=101), 2)])
        fn factor_squarefree<'py>(&self, py: Python<'py>) -> PyResult<Factors<'py>> {
            each!(&self.0, f => listed(py, f.modulus(), run(py, || f.factor_squarefree())?))
        }

        /// For a square-free polynomial, the product of its factors of each degree, with that degree.
        ///
        /// It costs and fails as `factor` does.
        ///
        /// >>> Poly([-1, 0, 0, 0, 1], mod=3).factor_distinct_degree()
        /// [(Poly([2, 0, 1], mod=3), 1), (Poly([1, 0, 1], mod=3), 2)]
        fn factor_distinct_degree(&self, py: Python) -> PyResult<Vec<(Self, usize)>> {
            each!(&self.0, f => {
                let parts = run(py, || f.factor_distinct_degree())?;
                Ok(parts.into_iter().map(|(part, degree)| (part.into(), degree)).collect())
            })
        }

        /// Whether this is irreducible, modulo a prime or over a field.
        ///
        /// It stops at the first factor that it finds. Raises ValueError for zero, or a composite
        /// modulus.
        ///
        /// >>> Poly([1, 0, 1], mod=7).is_irreducible()
        /// True
        fn is_irreducible(&self, py: Python) -> PyResult<bool> {
            derive!(self, py, is_irreducible)
        }

        /// Whether this is irreducible, with roots that generate the `q**n - 1` units of their field.
        ///
        /// It takes `factors` and fails as `primitive` does.
        ///
        /// >>> Poly([1, 1, 1, 1, 1], mod=2).is_primitive()
        /// False
        #[pyo3(signature = (factors=None))]
        fn is_primitive(&self, py: Python, factors: Option<&Object>) -> PyResult<bool> {
            let factors = factors.map_or(Ok(Vec::new()), |factors| collect(factors, natural))?;
            derive!(self, py, f => f.is_primitive_with(&factors))
        }

        fn __call__(this: &Bound<Self>, argument: &Object) -> PyResult<Py<PyAny>> {
            match argument.cast::<Series>() {
                Ok(series) => series.get().substitute_into(this)?.into_py_any(this.py()),
                _ if argument.is_instance_of::<Self>() => {
                    this.get().compose(argument)?.into_py_any(this.py())
                }
                _ => this.get().eval(argument)?.into_py_any(this.py()),
            }
        }

        fn __divmod__(&self, divisor: &Object) -> PyResult<(Self, Self)> {
            derive!(self, divisor, (f, g) => f.quo_rem(&g).map(|(q, r)| [q, r].map(Self::from)))
        }

        fn __pow__(&self, power: &Object, modulus: Option<&Object>) -> PyResult<Self> {
            let exponent = exponent(power)?;
            match modulus {
                Some(by) => derive!(self, by, (f, g) => PolyModulus::new(&g)?.pow(f, exponent)),
                None => derive!(self, power.py(), f => f.pow(exponent)),
            }
        }

        fn __neg__(&self) -> Self {
            each!(&self.0, f => (-f).into())
        }

        fn __eq__(&self, other: &Object) -> PyResult<bool> {
            let outcome = each!(&self.0, f => Self::required(f.modulus(), other).map(|g| *f == *g));
            equality(other, outcome)
        }

        fn __hash__(&self) -> u64 {
            each!(&self.0, f => finite::hash(f.modulus(), f.coefficients()))
        }

        fn __len__(&self) -> usize {
            each!(&self.0, f => f.coefficients().len())
        }

        fn __getitem__<'py>(&self, key: &Object<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => finite::item(f.modulus(), f.coefficients(), key, Some(Default::default())))
        }

        fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
            self.coefficients(py)?.try_iter()
        }

        #[pyo3(signature = (dtype=None, copy=None))]
        fn __array__<'py>(
            &self,
            py: Python<'py>,
            dtype: Option<&Object<'py>>,
            copy: Option<bool>,
        ) -> PyResult<Object<'py>> {
            each!(&self.0, f => finite::array(py, f.modulus(), f.coefficients(), dtype, copy))
        }

        fn __str__(&self) -> String {
            each!(&self.0, f => f.to_string())
        }

        fn __repr__(&self) -> String {
            let terms = each!(&self.0, f => finite::list_repr(f.coefficients()));
            format!("Poly({terms}, mod={})", self.r#mod())
        }

        fn _repr_latex_(&self) -> String {
            each!(&self.0, f => finite::latex(f.modulus(), f.coefficients(), true))
        }

        fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Pickle<'py>> {
            each!(&self.0, f => {
                pickle(py.get_type::<Self>(), f.modulus(), f.coefficients())
            })
        }

        #[classmethod]
        fn _unpickle(
            _class: &Bound<PyType>,
            version: u32,
            r#mod: AnyRing,
            data: &[u8],
        ) -> PyResult<Self> {
            each!(r#mod, ring => {
                Ok(Inner::new(ring, unpickle(version, ring, data)?).into())
            })
        }
    }
    operators {
        Add: __add__ __radd__,
        Sub: __sub__ __rsub__,
        Mul: __mul__ __rmul__,
        Div: __truediv__ __rtruediv__,
        Quo: __floordiv__ __rfloordiv__,
        Rem: __mod__ __rmod__,
    }
    functions by derive {
        /// The integral with no constant term.
        ///
        /// Takes linear time. Raises NotInvertibleError if a term must be divided by a non-unit.
        ///
        /// >>> Poly([1, 2, 3], mod=101).int()
        /// Poly([0, 1, 1, 1], mod=101)
        int,
        /// This polynomial divided by its leading coefficient.
        ///
        /// Takes linear time. Raises NotInvertibleError unless that is a unit.
        ///
        /// >>> Poly([6, 2], mod=101).monic()
        /// Poly([3, 1], mod=101)
        monic,
    }
}
