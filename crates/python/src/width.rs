//! Python has one class where Rust has a type for each width of word, one for longer moduli, and one for fields.

use std::any::Any;
use std::fmt;

pub use fpseries::Field;
use fpseries::{BigRing, Ring};
use fpseries_expr::Natural;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::Object;
use crate::galois::GF;
use crate::int::Int;
use crate::numbers::integer;
use crate::residues::Residues;

pub type Narrow = Ring<u32>;
pub type Wide = Ring<u64>;
pub type Long = BigRing;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Either<N, W, L, F> {
    Narrow(N),
    Wide(W),
    Long(L),
    Field(F),
}

/// Evaluates the same code for whichever width the value has.
macro_rules! each {
    ($value:expr, $name:pat => $body:expr) => {
        match $value {
            crate::width::Either::Narrow($name) => $body,
            crate::width::Either::Wide($name) => $body,
            crate::width::Either::Long($name) => $body,
            crate::width::Either::Field($name) => $body,
        }
    };
}

/// As [`each`], for what gives only integers, and so gains nothing from a field but its characteristic.
macro_rules! each_integer {
    ($value:expr, $name:pat => $body:expr) => {
        match $value {
            crate::width::Either::Narrow($name) => $body,
            crate::width::Either::Wide($name) => $body,
            crate::width::Either::Long($name) => $body,
            crate::width::Either::Field(_) => {
                Err(pyo3::exceptions::PyNotImplementedError::new_err(
                    "this function needs an integer modulus, such as the field's characteristic",
                ))
            }
        }
    };
}

/// As [`each`], for what the library does only modulo a word.
macro_rules! each_word {
    ($value:expr, $name:pat => $body:expr) => {
        match $value {
            crate::width::Either::Narrow($name) => $body,
            crate::width::Either::Wide($name) => $body,
            _ => Err(pyo3::exceptions::PyNotImplementedError::new_err(
                "this function needs an integer modulus of at most 2**64",
            )),
        }
    };
}

/// Lets a class be made from the library's type of the same name, at any width.
macro_rules! wraps {
    ($class:ident, $inner:ident) => {
        wraps!($class, $inner, Narrow);
        wraps!($class, $inner, Wide);
        wraps!($class, $inner, Long);
        wraps!($class, $inner, Field);
    };
    ($class:ident, $inner:ident, $width:ident) => {
        impl From<$inner<crate::width::$width>> for $class {
            fn from(inner: $inner<crate::width::$width>) -> Self {
                Self(crate::width::Either::$width(inner))
            }
        }
    };
}

pub(crate) use {each, each_integer, each_word, wraps};

impl<N: Any, W: Any, L: Any, F: Any> Either<N, W, L, F> {
    /// The value, whose modulus is `own`, for use with operands modulo `modulus`.
    pub fn matching<T: Any>(&self, own: AnyRing, modulus: impl Residues) -> PyResult<&T> {
        let value = each!(self, value => (value as &dyn Any).downcast_ref());
        value.filter(|_| own == modulus.any()).ok_or_else(|| mismatch(modulus.any(), own))
    }
}

pub fn mismatch(left: AnyRing, right: AnyRing) -> PyErr {
    if matches!((left, right), (Either::Field(_), _) | (_, Either::Field(_))) {
        return PyValueError::new_err(format!(
            "the operands have different moduli, {left} and {right}"
        ));
    }
    let [left, right] = [left, right]
        .map(|ring| each!(ring, ring => ring.natural()).try_into().unwrap_or(u128::MAX));
    crate::calls::exception(fpseries::Error::ModulusMismatch { left, right })
}

/// A field, or a modulus on the narrowest word that holds it.
pub type AnyRing = Either<Narrow, Wide, Long, Field>;

impl AnyRing {
    pub fn of_integer(modulus: Natural) -> PyResult<Self> {
        let ring = match u128::try_from(&modulus) {
            Ok(word) if word <= 1 << 64 => {
                Ring::new(word).map(Self::Narrow).or(Ring::new(word).map(Self::Wide))
            }
            _ => BigRing::new(modulus).map(Self::Long),
        };
        ring.map_err(|_| PyValueError::new_err("the modulus must be from 2 to 2**65536"))
    }
}

impl fmt::Display for AnyRing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Field(field) => GF(field).fmt(f),
            other => each!(other, ring => ring.natural().fmt(f)),
        }
    }
}

impl<'py> IntoPyObject<'py> for AnyRing {
    type Target = PyAny;
    type Output = Object<'py>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Object<'py>> {
        match self {
            Self::Field(field) => GF(field).into_bound_py_any(py),
            other => each!(other, ring => Int::from(ring.natural())).into_pyobject(py),
        }
    }
}

impl FromPyObject<'_, '_> for AnyRing {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(field) = value.cast::<GF>() {
            return Ok(Self::Field(field.get().0));
        }
        let modulus = integer(&value).map_err(|error| {
            match error.is_instance_of::<PyTypeError>(value.py()) {
                true => PyTypeError::new_err(format!(
                    "the modulus must be an integer or a GF: {}",
                    error.value(value.py())
                )),
                false => error,
            }
        })?;
        Self::of_integer(modulus.try_into().unwrap_or_default())
    }
}
