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
            fn mul_x_pow(&self, py: Python, power: isize) -> PyResult<Self> {
                $call!(self, py, f => f.mul_x_pow(power))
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
                inv,
                /// The integral with no constant term.
                int,
                /// The logarithm of a series with constant term 1.
                log,
                /// The exponential of a series with no constant term.
                exp,
                /// The square root whose first non-zero coefficient is the smallest residue.
                sqrt,
                /// The sine.
                sin,
                /// The cosine.
                cos,
                /// The tangent.
                tan,
                /// The inverse sine.
                asin,
                /// The inverse tangent.
                atan,
                /// The hyperbolic sine.
                sinh,
                /// The hyperbolic cosine.
                cosh,
                /// The hyperbolic tangent.
                tanh,
                /// The inverse hyperbolic sine.
                asinh,
                /// The inverse hyperbolic tangent.
                atanh,
                /// Pólya's multiset operator, on an ordinary generating function.
                mset,
                /// Pólya's power-set operator.
                pset,
                /// Pólya's cycle operator.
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
