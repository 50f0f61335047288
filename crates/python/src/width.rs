//! Python has one class where Rust has a type for each width of word, and one for longer moduli.

use std::any::Any;

use fpseries::{BigRing, Ring};
use fpseries_expr::Natural;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::int::Int;
use crate::numbers::integer;
use crate::residues::Residues;

pub type Narrow = Ring<u32>;
pub type Wide = Ring<u64>;
pub type Long = BigRing;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Either<N, W, L> {
    Narrow(N),
    Wide(W),
    Long(L),
}

/// Evaluates the same code for whichever width the value has.
macro_rules! each {
    ($value:expr, $name:pat => $body:expr) => {
        match $value {
            crate::width::Either::Narrow($name) => $body,
            crate::width::Either::Wide($name) => $body,
            crate::width::Either::Long($name) => $body,
        }
    };
}

/// As [`each`], for what the library does only modulo a word.
macro_rules! each_word {
    ($value:expr, $name:pat => $body:expr) => {
        match $value {
            crate::width::Either::Narrow($name) => $body,
            crate::width::Either::Wide($name) => $body,
            crate::width::Either::Long(_) => Err(pyo3::exceptions::PyNotImplementedError::new_err(
                "this function needs a modulus of at most 2**64",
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
    };
    ($class:ident, $inner:ident, $width:ident) => {
        impl From<$inner<crate::width::$width>> for $class {
            fn from(inner: $inner<crate::width::$width>) -> Self {
                Self(crate::width::Either::$width(inner))
            }
        }
    };
}

pub(crate) use {each, each_word, wraps};

impl<N: Any, W: Any, L: Any> Either<N, W, L> {
    /// The value, whose modulus is `own`, for use with operands modulo `modulus`.
    pub fn matching<T: Any>(&self, own: Natural, modulus: impl Residues) -> PyResult<&T> {
        let (value, wanted) =
            (each!(self, value => (value as &dyn Any).downcast_ref()), modulus.natural());
        value.filter(|_| own == wanted).ok_or_else(|| {
            let [left, right] =
                [wanted, own].map(|modulus| modulus.try_into().unwrap_or(u128::MAX));
            crate::calls::exception(fpseries::Error::ModulusMismatch { left, right })
        })
    }
}

/// A modulus, on the narrowest word that holds it.
pub type AnyRing = Either<Narrow, Wide, Long>;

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
        let ring = match u128::try_from(&modulus) {
            Ok(word) if word <= 1 << 64 => {
                Ring::new(word).map(Self::Narrow).or(Ring::new(word).map(Self::Wide))
            }
            _ => BigRing::new(Natural::try_from(modulus).unwrap_or_default()).map(Self::Long),
        };
        ring.map_err(|_| PyValueError::new_err("the modulus must be from 2 to 2**65536"))
    }
}

pub fn widened(term: impl Into<Int>) -> Int {
    term.into()
}
