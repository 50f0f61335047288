//! Non-negative integers of any length, as Python's.

use std::fmt;

use fpseries::{FieldNumber, Limbs};
use fpseries_expr::Natural;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{IntoPyObjectExt, intern};

use crate::Object;

/// A residue, a modulus or the number of an element, on its way to Python.
#[derive(Clone)]
pub enum Int {
    Word(u64),
    Long(Limbs),
}

impl From<u32> for Int {
    fn from(word: u32) -> Self {
        Self::Word(word.into())
    }
}

impl From<u64> for Int {
    fn from(word: u64) -> Self {
        Self::Word(word)
    }
}

impl From<Limbs> for Int {
    fn from(limbs: Limbs) -> Self {
        limbs.to_u64().map_or(Self::Long(limbs), Self::Word)
    }
}

impl From<Natural> for Int {
    fn from(value: Natural) -> Self {
        Limbs::from(value).into()
    }
}

impl From<FieldNumber> for Int {
    fn from(number: FieldNumber) -> Self {
        number.to_u64().map_or_else(|| Natural::from(&number).into(), Self::Word)
    }
}

impl Int {
    /// Least significant first.
    pub fn limbs(&self) -> &[u64] {
        match self {
            Self::Word(word) => std::slice::from_ref(word),
            Self::Long(limbs) => limbs.as_limbs(),
        }
    }

    /// Sets the first bytes, least significant first.
    pub fn write(&self, bytes: &mut [u8]) {
        for (bytes, limb) in bytes.chunks_mut(8).zip(self.limbs()) {
            bytes.copy_from_slice(&limb.to_le_bytes()[..bytes.len()]);
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Word(word) => word.fmt(f),
            Self::Long(limbs) => limbs.fmt(f),
        }
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Object<'py>;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Object<'py>> {
        static FROM_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        if let Self::Word(word) = self {
            return word.into_bound_py_any(py);
        }
        let bytes = PyBytes::new_with(py, size_of_val(self.limbs()), |bytes| {
            self.write(bytes);
            Ok(())
        })?;
        let find = || py.get_type::<PyInt>().getattr("from_bytes").map(Bound::unbind);
        FROM_BYTES.get_or_try_init(py, find)?.bind(py).call1((bytes, intern!(py, "little")))
    }
}

pub fn widened(term: impl Into<Int>) -> Int {
    term.into()
}
