//! The methods that several classes have alike, written once.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// Emits a class's one `#[pymethods]` block: its own methods, its binary operators with their
/// reflections, and the functions that take no argument.
///
/// The class supplies `binary(other, is_reflected, operator)` and a macro `call!` for the
/// functions.
macro_rules! methods {
    (
        impl $class:ident { $($own:tt)* }
        operators { $($operator:ident: $direct:ident $reflected:ident,)* }
        functions by $call:ident { $($(#[$doc:meta])* $function:ident,)* }
    ) => {
        #[pymethods]
        impl $class {
            $($own)*

            /// The product by `x**power`. For a negative power, the terms shifted out must be zero.
            ///
            /// >>> Series([0, 1, 2], mod=101).mul_x_pow(-1)
            /// Series([1, 2], mod=101, precision=2)
            fn mul_x_pow(&self, py: Python, power: isize) -> PyResult<Self> {
                $call!(self, py, f => f.mul_x_pow(power))
            }

            /// The same as `diff`.
            ///
            /// >>> Poly([1, 2, 3], mod=101).derivative()
            /// Poly([2, 6], mod=101)
            fn derivative<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
                this.call_method0("diff")
            }

            /// The same as `int`.
            ///
            /// >>> Poly([1, 2, 3], mod=101).integral()
            /// Poly([0, 1, 1, 1], mod=101)
            fn integral(&self, py: Python) -> PyResult<Self> {
                self.int(py)
            }

            fn __pos__(this: Bound<Self>) -> Bound<Self> {
                this
            }

            /// Makes NumPy leave mixed arithmetic to this class.
            #[classattr]
            #[allow(non_upper_case_globals)]
            const __array_ufunc__: Option<bool> = None;

            $(
                fn $direct(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
                    let result = self.binary(other, false, Operator::$operator)?;
                    crate::operators::or_not_implemented(other.py(), result)
                }

                fn $reflected(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
                    let result = self.binary(other, true, Operator::$operator)?;
                    crate::operators::or_not_implemented(other.py(), result)
                }
            )*

            $(
                $(#[$doc])*
                fn $function(&self, py: Python) -> PyResult<Self> {
                    $call!(self, py, $function)
                }
            )*
        }
    };
}

/// As [`methods`], with the operators and functions that truncated and lazy series both have.
macro_rules! series_methods {
    (impl $class:ident { $($own:tt)* } functions by $call:ident { $($more:tt)* }) => {
        crate::operators::methods! {
            impl $class {
                $($own)*

                fn __call__(&self, inner: &Object) -> PyResult<Self> {
                    self.compose(inner)
                }

                fn __pow__(&self, power: &Object, modulus: Option<&Object>) -> PyResult<Self> {
                    if modulus.is_some() {
                        let message = "a series has no power modulo another";
                        return Err(pyo3::exceptions::PyTypeError::new_err(message));
                    }
                    let exponent = crate::numbers::exponent(power)?;
                    $call!(self, power.py(), f => f.pow(exponent))
                }
            }
            operators {
                Add: __add__ __radd__,
                Sub: __sub__ __rsub__,
                Mul: __mul__ __rmul__,
                Div: __truediv__ __rtruediv__,
            }
            functions by $call {
                $($more)*
                /// The inverse `1/self`.
                ///
                /// Raises NotInvertibleError unless the constant term is a unit.
                ///
                /// >>> Series([1, -1, -1], mod=101, precision=6).inv()
                /// Series([1, 1, 2, 3, 5, 8], mod=101, precision=6)
                inv,
                /// The integral with no constant term.
                ///
                /// Raises NotInvertibleError at a term that divides by a factor of the modulus.
                ///
                /// >>> Series([1, 2], mod=101).int()
                /// Series([0, 1, 1], mod=101, precision=3)
                int,
                /// The logarithm of a series with constant term 1.
                ///
                /// Raises NotInvertibleError at a term that divides by a factor of the modulus.
                ///
                /// >>> 6 * Series([1, 1, 0, 0], mod=101).log()
                /// Series([0, 6, 98, 2], mod=101, precision=4)
                log,
                /// The exponential of a series with no constant term.
                ///
                /// Raises NotInvertibleError at a term that divides by a factor of the modulus.
                ///
                /// >>> 6 * Series([0, 1, 0, 0], mod=101).exp()
                /// Series([6, 6, 3, 1], mod=101, precision=4)
                exp,
                /// The square root whose first non-zero coefficient is the smallest residue.
                ///
                /// Raises ValueError if there is none.
                ///
                /// >>> Series([1, 4, 0, 0], mod=101).sqrt()
                /// Series([1, 2, 99, 4], mod=101, precision=4)
                sqrt,
                /// The sine.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 6 * Series([0, 1, 0, 0], mod=101).sin()
                /// Series([0, 6, 0, 100], mod=101, precision=4)
                sin,
                /// The cosine.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 2 * Series([0, 1, 0, 0], mod=101).cos()
                /// Series([2, 0, 100, 0], mod=101, precision=4)
                cos,
                /// The tangent.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 3 * Series([0, 1, 0, 0], mod=101).tan()
                /// Series([0, 3, 0, 1], mod=101, precision=4)
                tan,
                /// The inverse sine.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 6 * Series([0, 1, 0, 0], mod=101).asin()
                /// Series([0, 6, 0, 1], mod=101, precision=4)
                asin,
                /// The inverse tangent.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 3 * Series([0, 1, 0, 0], mod=101).atan()
                /// Series([0, 3, 0, 100], mod=101, precision=4)
                atan,
                /// The hyperbolic sine.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 6 * Series([0, 1, 0, 0], mod=101).sinh()
                /// Series([0, 6, 0, 1], mod=101, precision=4)
                sinh,
                /// The hyperbolic cosine.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 2 * Series([0, 1, 0, 0], mod=101).cosh()
                /// Series([2, 0, 1, 0], mod=101, precision=4)
                cosh,
                /// The hyperbolic tangent.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 3 * Series([0, 1, 0, 0], mod=101).tanh()
                /// Series([0, 3, 0, 100], mod=101, precision=4)
                tanh,
                /// The inverse hyperbolic sine.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 6 * Series([0, 1, 0, 0], mod=101).asinh()
                /// Series([0, 6, 0, 100], mod=101, precision=4)
                asinh,
                /// The inverse hyperbolic tangent.
                ///
                /// It needs what `exp` does.
                ///
                /// >>> 3 * Series([0, 1, 0, 0], mod=101).atanh()
                /// Series([0, 3, 0, 1], mod=101, precision=4)
                atanh,
                /// Pólya's multiset operator, on an ordinary generating function.
                ///
                /// It is `exp(sum(f(x**k) / k))`. It needs what `exp` does.
                ///
                /// >>> Series([0, 1, 1, 1, 1, 1], mod=101).mset()
                /// Series([1, 1, 2, 3, 5, 7], mod=101, precision=6)
                mset,
                /// Pólya's power-set operator.
                ///
                /// It is `exp(sum(-(-1)**k * f(x**k) / k))`. It needs what `exp` does.
                ///
                /// >>> Series([0, 1, 1, 1, 1, 1], mod=101).pset()
                /// Series([1, 1, 1, 2, 2, 3], mod=101, precision=6)
                pset,
                /// Pólya's cycle operator.
                ///
                /// It is `sum(-phi(k) / k * log(1 - f(x**k)))`. It needs what `exp` does.
                ///
                /// >>> Series([0, 2, 0, 0, 0], mod=101).cyc()
                /// Series([0, 2, 3, 4, 6], mod=101, precision=5)
                cyc,
            }
        }
    };
}

pub(crate) use {methods, series_methods};

/// The operators of every class. A polynomial has more.
#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

/// Applies an [`Operator`] to two of the library's series, of either kind.
macro_rules! apply {
    ($operator:expr, $is_reflected:expr, $own:expr, $other:expr) => {{
        let (a, b) = if $is_reflected { ($other, $own) } else { ($own, $other) };
        match $operator {
            Operator::Add => a.checked_add(b),
            Operator::Sub => a.checked_sub(b),
            Operator::Mul => a.checked_mul(b),
            Operator::Div => a.checked_div(b),
        }
    }};
}

pub(crate) use apply;

pub fn or_not_implemented<'py>(
    py: Python<'py>,
    result: Option<impl IntoPyObject<'py>>,
) -> PyResult<Py<PyAny>> {
    result.map_or(Ok(py.NotImplemented()), |result| result.into_py_any(py))
}
