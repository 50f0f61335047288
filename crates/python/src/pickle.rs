//! The versioned format of every pickle.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use crate::int::widened;
use crate::residues::Residues;
use crate::width::AnyRing;

/// A pickle is the modulus, and the residues as little-endian integers. In version 1 they have four bytes for a
/// modulus up to 2^32, and eight up to 2^64. Version 2 is for longer moduli, and has eight bytes for each 64 bits of
/// the modulus, rounded up. Version 3 is for fields, and has each number in the fewest bytes that hold the order. Every
/// later release must still read them all.
pub type Pickle<'py> = (Bound<'py, PyAny>, (u32, AnyRing, Bound<'py, PyBytes>));

/// What `__reduce__` returns, for a class whose `_unpickle` takes the version, the modulus and the
/// bytes.
pub fn pickle<'py, M: Residues>(
    class: Bound<'py, PyType>,
    ring: M,
    terms: &[M::Element],
) -> PyResult<Pickle<'py>> {
    let bytes = PyBytes::new_with(class.py(), terms.len() * ring.bytes(), |bytes| {
        for (bytes, term) in bytes.chunks_exact_mut(ring.bytes()).zip(terms) {
            widened(term.clone()).write(bytes);
        }
        Ok(())
    })?;
    Ok((class.getattr("_unpickle")?, (M::PICKLE_VERSION, ring.any(), bytes)))
}

pub fn check_version(version: u32, latest: u32) -> PyResult<()> {
    if version > latest {
        return Err(PyValueError::new_err(format!(
            "this pickle has format version {version}, which needs a newer fpseries"
        )));
    }
    Ok(())
}

pub fn unpickle<M: Residues>(version: u32, ring: M, bytes: &[u8]) -> PyResult<Vec<M::Element>> {
    check_version(version, M::PICKLE_VERSION)?;
    let is_whole = version == M::PICKLE_VERSION && bytes.len().is_multiple_of(ring.bytes());
    let terms = bytes.chunks(ring.bytes()).map(|bytes| ring.of_bytes(bytes).filter(|_| is_whole));
    let damaged = || PyValueError::new_err("this pickle is damaged: its bytes are not residues");
    terms.collect::<Option<_>>().ok_or_else(damaged)
}
