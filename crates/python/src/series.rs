//! The truncated series class.

use std::borrow::Cow;
use std::cell::Cell;

use fpseries::Series as Inner;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyType};

use crate::Object;
use crate::calls::{equality, exception, run};
use crate::classes::{Poly, Series};
use crate::finite;
use crate::numbers::{Count, exponent, wrong_type};
use crate::operators::{Operator, apply, series_methods};
use crate::pickle::{Pickle, pickle, unpickle};
use crate::residues::Residues;
use crate::terms::{like, to_list, words};
use crate::width::{AnyRing, each};

/// Evaluates a call that gives a series, without the GIL.
macro_rules! derive {
    ($series:expr, $py:expr, $f:ident => $call:expr) => {
        each!(&$series.0, $f => run($py, || $call).map(Series::from))
    };
    ($series:expr, $py:expr, $function:ident) => {
        derive!($series, $py, f => f.$function())
    };
}

impl Series {
    /// A series, or a polynomial or a number to `precision` terms, or else `None`.
    fn operand<'a, M: Residues>(
        ring: M,
        precision: usize,
        value: &'a Object,
    ) -> PyResult<Option<Cow<'a, Inner<M>>>> {
        if let Ok(series) = value.cast::<Self>() {
            return Ok(Some(Cow::Borrowed(series.get().inner(ring)?)));
        }
        Poly::operand(ring, value)?
            .map(|poly| poly.to_series(precision).map(Cow::Owned).map_err(exception))
            .transpose()
    }

    fn required<'a, M: Residues>(
        like: &Inner<M>,
        value: &'a Object,
    ) -> PyResult<Cow<'a, Inner<M>>> {
        Self::operand(like.modulus(), like.precision(), value)?
            .ok_or_else(|| wrong_type("a series, a polynomial or a number", value))
    }

    /// A polynomial of this series, which may have a constant term.
    pub fn substitute_into(&self, outer: &Object) -> PyResult<Self> {
        each!(&self.0, g => {
            let (f, constant) = (Poly::required(g.modulus(), outer)?, g.coefficient(0).unwrap_or_default());
            let composed = run(outer.py(), || {
                let rest = g.checked_sub(&Inner::new(g.modulus(), [Clone::clone(&constant)], g.precision())?)?;
                f.shift(constant)?.to_series(g.precision())?.compose(&rest)
            });
            Ok(composed?.into())
        })
    }

    fn binary(
        &self,
        other: &Object,
        is_reflected: bool,
        operator: Operator,
    ) -> PyResult<Option<Self>> {
        each!(&self.0, f => {
            let Some(g) = Self::operand(f.modulus(), f.precision(), other)? else {
                return Ok(None);
            };
            Ok(Some(run(other.py(), || apply!(operator, is_reflected, f, &*g))?.into()))
        })
    }
}

series_methods! {
    impl Series {
        #[new]
        #[pyo3(signature = (coefficients, r#mod, precision=None))]
        fn new(coefficients: &Object, r#mod: AnyRing, precision: Option<Count>) -> PyResult<Self> {
            each!(r#mod, ring => {
                let terms = words(ring, coefficients)?;
                let precision = precision.map_or(terms.len(), |count| count.0);
                if precision > terms.len() && coefficients.is_instance_of::<Self>() {
                    return Err(exception(fpseries::Error::UnknownTerm { index: terms.len() }));
                }
                Ok(Inner::new(ring, terms, precision).map_err(exception)?.into())
            })
        }

        /// The modulus.
        #[getter(r#mod)]
        fn r#mod(&self) -> AnyRing {
            each!(&self.0, f => f.modulus().any())
        }

        /// The number of terms known.
        ///
        /// >>> Series([0, 1, 0, 0], mod=101).precision()
        /// 4
        fn precision(&self) -> usize {
            each!(&self.0, f => f.precision())
        }

        /// The known coefficients, lowest degree first.
        ///
        /// >>> Series([0, 1, 0, 0], mod=101).coefficients()
        /// [0, 1, 0, 0]
        fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => to_list(py, f.modulus(), f.coefficients()))
        }

        /// The degree of the first non-zero term, or `None` if all the known terms are zero.
        ///
        /// >>> Series([0, 1, 0, 0], mod=101).valuation()
        /// 1
        fn valuation(&self) -> Option<usize> {
            each!(&self.0, f => f.valuation())
        }

        /// The series with at most `precision` terms.
        ///
        /// >>> Series([0, 1, 0, 0], mod=101).truncate(2)
        /// Series([0, 1], mod=101, precision=2)
        fn truncate(&self, precision: Count) -> Self {
            each!(&self.0, f => f.clone().truncate(precision.0).into())
        }

        /// The polynomial of the known terms.
        ///
        /// >>> Series([0, 1, 0, 0], mod=101).to_poly()
        /// Poly([0, 1], mod=101)
        fn to_poly(&self) -> Poly {
            each!(&self.0, f => f.to_poly().into())
        }

        /// The derivative, which is known to one term fewer.
        ///
        /// Takes linear time.
        ///
        /// >>> Series([1, 1, 1], mod=101).diff()
        /// Series([1, 2], mod=101, precision=2)
        fn diff(&self) -> Self {
            each!(&self.0, f => f.diff().into())
        }

        /// The composition `self(inner)`, for `inner` with no constant term.
        ///
        /// Takes O(n log^2 n) time.
        ///
        /// >>> Series([1, 1, 1, 1], mod=101).compose(Series([0, 1, 1, 0], mod=101))
        /// Series([1, 1, 2, 3], mod=101, precision=4)
        fn compose(&self, inner: &Object) -> PyResult<Self> {
            each!(&self.0, f => {
                let g = Self::required(f, inner)?;
                Ok(run(inner.py(), || f.compose(&g))?.into())
            })
        }

        /// The hypergeometric series with these rational parameters, of a series with no constant term.
        ///
        /// Raises NotInvertibleError at a term that divides by a non-unit.
        ///
        /// >>> from fractions import Fraction
        /// >>> Series([0, 4, 0, 0, 0], mod=101).hypergeometric([Fraction(1, 2), 1], [2])
        /// Series([1, 1, 2, 5, 14], mod=101, precision=5)
        fn hypergeometric(&self, py: Python, upper: Vec<Object>, lower: Vec<Object>) -> PyResult<Self> {
            let read = |values: Vec<Object>| values.iter().map(exponent).collect::<PyResult<Vec<_>>>();
            let (upper, lower) = (read(upper)?, read(lower)?);
            derive!(self, py, f => f.hypergeometric(&upper, &lower))
        }

        /// The `w` with `w * exp(w) == self`, which has no constant term.
        ///
        /// Takes O(n log n) time.
        ///
        /// >>> 2 * Series([0, 1, 0, 0], mod=101).lambert_w()
        /// Series([0, 2, 99, 3], mod=101, precision=4)
        fn lambert_w(&self, py: Python) -> PyResult<Self> {
            derive!(self, py, lambert_w)
        }

        /// The product of `(1 - x**k) ** -self[k]` over all `k >= 1`.
        ///
        /// It is the same as `mset`.
        ///
        /// >>> Series([0, 1, 2, 3, 4], mod=101).euler_transform()
        /// Series([1, 1, 3, 6, 13], mod=101, precision=5)
        fn euler_transform(&self, py: Python) -> PyResult<Self> {
            derive!(self, py, euler_transform)
        }

        /// The series whose Euler transform this is. The constant term must be 1.
        ///
        /// Takes O(n log n) time.
        ///
        /// >>> Series([1, 1, 2, 3, 5], mod=101).inverse_euler_transform()
        /// Series([0, 1, 1, 1, 1], mod=101, precision=5)
        fn inverse_euler_transform(&self, py: Python) -> PyResult<Self> {
            derive!(self, py, inverse_euler_transform)
        }

        /// `sum(weights[j] * (self**k)[j])` for each `k < count`.
        ///
        /// Takes O(n log^2 n) time. Raises IndexError if there are more weights than known terms.
        ///
        /// >>> Series([1, 1, 0], mod=101).power_projection([0, 0, 1], 6)
        /// [0, 0, 1, 3, 6, 10]
        fn power_projection<'py>(
            &self,
            weights: &Object<'py>,
            count: Count,
        ) -> PyResult<Object<'py>> {
            each!(&self.0, f => {
                let terms = words(f.modulus(), weights)?;
                like(
                    &[weights],
                    f.modulus(),
                    &run(weights.py(), || f.power_projection(&terms, count.0))?,
                )
            })
        }

        /// The numerator and denominator of the Padé approximant of at most these degrees.
        ///
        /// Takes O(n log^2 n) time. Raises IndexError if too few terms are known.
        ///
        /// >>> Series([1, 1, 2, 3], mod=101).pade(1, 2)
        /// (Poly([1], mod=101), Poly([1, 100, 100], mod=101))
        fn pade(
            &self,
            py: Python,
            numerator_degree: Count,
            denominator_degree: Count,
        ) -> PyResult<(Poly, Poly)> {
            each!(&self.0, f => {
                let (p, q) = run(py, || f.pade(numerator_degree.0, denominator_degree.0))?;
                Ok((p.into(), q.into()))
            })
        }

        /// The solution of `equation(F) == 0` to `precision` terms that starts with this series.
        ///
        /// `derivative` is that of the equation with respect to `F`.
        ///
        /// It costs about three calls of each. Raises ValueError if the start is wrong or singular.
        ///
        /// >>> x = Series([0, 1], mod=101, precision=6)
        /// >>> Series([1], mod=101).newton(6, lambda f: x * f * f - f + 1, lambda f: 2 * x * f - 1)
        /// Series([1, 1, 2, 5, 14, 42], mod=101, precision=6)
        fn newton(
            &self,
            precision: Count,
            equation: &Object,
            derivative: &Object,
        ) -> PyResult<Self> {
            let raised = Cell::new(None);
            each!(&self.0, start => {
                let call = |function: &Object, f: &Inner<_>| {
                    let value = function.call1((Self::from(f.clone()),));
                    value.and_then(|value| Ok(Self::required(f, &value)?.into_owned())).map_err(
                        |error| {
                            raised.set(Some(error));
                            fpseries::Error::InvalidArgument("a function raised an exception")
                        },
                    )
                };
                let solution =
                    start.newton(precision.0, |f| call(equation, f), |f| call(derivative, f));
                Ok(solution
                    .map_err(|error| raised.take().unwrap_or_else(|| exception(error)))?
                    .into())
            })
        }

        fn __neg__(&self) -> Self {
            each!(&self.0, f => (-f).into())
        }

        /// A number is equal if it is the constant term, and the other known terms are zero.
        fn __eq__(&self, other: &Object) -> PyResult<bool> {
            if other.is_instance_of::<Poly>() {
                return Ok(false);
            }
            equality(other, each!(&self.0, f => Self::required(f, other).map(|g| *f == *g)))
        }

        fn __hash__(&self) -> u64 {
            each!(&self.0, f => finite::hash(f.modulus(), f.to_poly().coefficients()))
        }

        fn __bool__(&self) -> bool {
            self.valuation().is_some()
        }

        fn __len__(&self) -> usize {
            self.precision()
        }

        fn __getitem__<'py>(&self, key: &Object<'py>) -> PyResult<Object<'py>> {
            each!(&self.0, f => finite::item(f.modulus(), f.coefficients(), key, None))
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

        pub fn __str__(&self) -> String {
            each!(&self.0, f => f.to_string())
        }

        fn __repr__(&self) -> String {
            let terms = each!(&self.0, f => finite::list_repr(f.coefficients()));
            format!("Series({terms}, mod={}, precision={})", self.r#mod(), self.precision())
        }

        pub fn _repr_latex_(&self) -> String {
            each!(&self.0, f => finite::latex(f.modulus(), f.coefficients(), false))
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
                let terms = unpickle(version, ring, data)?;
                let precision = terms.len();
                Ok(Inner::new(ring, terms, precision).map_err(exception)?.into())
            })
        }
    }
    functions by derive {
        /// The compositional inverse, in any characteristic.
        ///
        /// Takes O(n log^2 n) time. The constant term must be zero, and the next a unit.
        ///
        /// >>> Series([0, 1, -1, 0, 0, 0], mod=101).revert()
        /// Series([0, 1, 1, 2, 5, 14], mod=101, precision=6)
        revert,
    }
}
