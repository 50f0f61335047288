//! NumPy arrays, through the buffer protocol, so that NumPy is needed only by those who pass one.

#![allow(unsafe_code)]

use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::{PyBufferError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyDict;

/// An array of integers, made contiguous, aligned and native.
pub enum Integers {
    Narrow(PyBuffer<u32>),
    Signed(PyBuffer<i64>),
    Unsigned(PyBuffer<u64>),
}

/// A module that is already imported. No object can be of a class from any other.
pub fn imported<'py>(py: Python<'py>, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    Ok(MODULES.import(py, "sys", "modules")?.get_item(name)?.filter(|module| !module.is_none()))
}

/// NumPy, if `value` is one of its arrays.
fn numpy_of<'py>(value: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    if !value.hasattr("ndim")? {
        return Ok(None);
    }
    let Some(numpy) = imported(value.py(), "numpy")? else { return Ok(None) };
    Ok(value.is_instance(&numpy.getattr("ndarray")?)?.then_some(numpy))
}

pub fn is_any_array(values: &[&Bound<PyAny>]) -> PyResult<bool> {
    values.iter().try_fold(false, |found, value| Ok(found || numpy_of(value)?.is_some()))
}

impl Integers {
    /// `None` for what must be read an item at a time: lists, object arrays, masked arrays.
    pub fn of(value: &Bound<PyAny>) -> PyResult<Option<Self>> {
        let Some(numpy) = numpy_of(value)? else {
            return Ok(None);
        };
        let dimensions: usize = value.getattr("ndim")?.extract()?;
        if dimensions != 1 {
            return Err(PyValueError::new_err(format!(
                "expected an array of one dimension, not {dimensions}"
            )));
        }
        crate::calls::check_len(value.len()?)?;
        let (dtype, plain) =
            (value.getattr("dtype")?, |dtype| numpy.call_method1("require", (value, dtype, "CAE")));
        Ok(match (dtype.getattr("kind")?.extract()?, dtype.getattr("itemsize")?.extract()?) {
            _ if value.hasattr("mask")? || value.len()? == 0 => None,
            ('u' | 'b', 1..=4usize) => Some(Self::Narrow(PyBuffer::get(&plain("uint32")?)?)),
            ('u', _) => Some(Self::Unsigned(PyBuffer::get(&plain("uint64")?)?)),
            ('i', _) => Some(Self::Signed(PyBuffer::get(&plain("int64")?)?)),
            _ => None,
        })
    }
}

/// Lets `read` see the items. It must not call Python.
pub fn with_items<T: Element, R>(
    buffer: &PyBuffer<T>,
    read: impl FnOnce(&[T]) -> R,
) -> PyResult<R> {
    let items = buffer.as_slice_ptr().ok_or_else(not_contiguous)?;
    // SAFETY: the buffer keeps its aligned items alive. The caller holds the GIL throughout, and as
    // for NumPy's own functions, no native thread may write to an array that is in use.
    Ok(read(unsafe { items.as_ref() }))
}

/// A new array of the type that NumPy calls `dtype`.
pub fn filled<'py, T: Element>(
    py: Python<'py>,
    dtype: &str,
    values: impl ExactSizeIterator<Item = T>,
) -> PyResult<Bound<'py, PyAny>> {
    let array = py.import("numpy")?.call_method1("empty", (values.len(), dtype))?;
    if values.len() > 0 {
        let buffer = PyBuffer::<T>::get(&array)?;
        let items = buffer.as_slice_ptr().ok_or_else(not_contiguous)?.cast::<T>();
        for (index, value) in (0..buffer.item_count()).zip(values) {
            // SAFETY: the index is within the array, which is new and which nothing else has seen.
            unsafe { items.add(index).write(value) };
        }
    }
    Ok(array)
}

fn not_contiguous() -> PyErr {
    PyBufferError::new_err("the array is not contiguous")
}
