//! The versioned format of every pickle.

use fpseries::{Modulus, Ring, Word};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use crate::terms::Truncated;
use crate::width::widened;

/// Version 1 is the modulus, and the residues as little-endian words: of four bytes for a modulus
/// up to 2^32, and of eight above. Every later release must still read it.
const VERSION: u32 = 1;

pub type Pickle<'py> = (Bound<'py, PyAny>, (u32, u128, Bound<'py, PyBytes>));

/// What `__reduce__` returns, for a class whose `_unpickle` takes the version, the modulus and the
/// bytes.
pub fn pickle<'py, W: Word>(
    class: Bound<'py, PyType>,
    ring: Ring<W>,
    terms: &[W],
) -> PyResult<Pickle<'py>> {
    let bytes = PyBytes::new_with(class.py(), size_of_val(terms), |bytes| {
        for (bytes, &term) in bytes.chunks_exact_mut(size_of::<W>()).zip(terms) {
            bytes.copy_from_slice(&widened(term).to_le_bytes()[..size_of::<W>()]);
        }
        Ok(())
    })?;
    Ok((class.getattr("_unpickle")?, (VERSION, ring.value(), bytes)))
}

pub fn unpickle<W: Truncated>(version: u32, ring: Ring<W>, bytes: &[u8]) -> PyResult<Vec<W>> {
    if version != VERSION {
        return Err(PyValueError::new_err(format!(
            "this pickle has format version {version}, which needs a newer fpseries"
        )));
    }
    let word = |bytes: &[u8]| {
        W::truncated(bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte)))
    };
    let terms: Vec<W> = bytes.chunks(size_of::<W>()).map(word).collect();
    if size_of_val(&terms[..]) != bytes.len()
        || terms.iter().any(|&term| u128::from(term.into()) >= ring.value())
    {
        return Err(PyValueError::new_err("this pickle is damaged: its bytes are not residues"));
    }
    Ok(terms)
}
