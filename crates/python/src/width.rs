//! Python has one class where Rust has a type for each width of word.

use std::any::Any;

use fpseries::{Modulus, Ring, Word};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::numbers::integer;

pub type Narrow = Ring<u32>;
pub type Wide = Ring<u64>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Either<N, W> {
    Narrow(N),
    Wide(W),
}

/// Evaluates the same code for whichever width the value has.
macro_rules! each {
    ($value:expr, $name:pat => $body:expr) => {
        match $value {
            crate::width::Either::Narrow($name) => $body,
            crate::width::Either::Wide($name) => $body,
        }
    };
}

/// Lets a class be made from the library's type of the same name, at either width.
macro_rules! wraps {
    ($class:ident, $inner:ident) => {
        wraps!($class, $inner, Narrow);
        wraps!($class, $inner, Wide);
    };
    ($class:ident, $inner:ident, $width:ident) => {
        impl From<$inner<crate::width::$width>> for $class {
            fn from(inner: $inner<crate::width::$width>) -> Self {
                Self(crate::width::Either::$width(inner))
            }
        }
    };
}

pub(crate) use {each, wraps};

impl<N: Any, W: Any> Either<N, W> {
    /// The value, whose modulus is `own`, for use with operands modulo `modulus`.
    pub fn matching<T: Any>(&self, own: u128, modulus: impl Modulus) -> PyResult<&T> {
        let value = each!(self, value => (value as &dyn Any).downcast_ref());
        let mismatch = fpseries::Error::ModulusMismatch { left: modulus.value(), right: own };
        value.filter(|_| own == modulus.value()).ok_or_else(|| crate::calls::exception(mismatch))
    }
}

/// A modulus, on the narrowest word that holds it.
pub type AnyRing = Either<Narrow, Wide>;

impl FromPyObject<'_, '_> for AnyRing {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let modulus = integer(&value).map_err(|error| {
            match error.is_instance_of::<PyTypeError>(value.py()) {
                true => PyTypeError::new_err(format!(
                    "the modulus must be an integer: {}",
                    error.value(value.py())
                )),
                false => error,
            }
        })?;
        let modulus = u128::try_from(modulus).unwrap_or(0);
        let ring = Ring::new(modulus).map(Self::Narrow).or(Ring::new(modulus).map(Self::Wide));
        ring.map_err(|_| PyValueError::new_err("the modulus must be from 2 to 2**64"))
    }
}

pub fn widened(word: impl Word) -> u64 {
    word.into()
}
