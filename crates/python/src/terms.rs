//! Sequences of numbers, between Python and Rust.

use fpseries_expr::Coefficients;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arrays::{self, Integers, is_any_array};
use crate::calls::{check_len, exception};
use crate::classes::{Poly, Series};
use crate::containers;
use crate::int::widened;
use crate::numbers::{rational, small_integer, wrong_type};
use crate::residues::{Residues, Role};

/// Items read between two looks for Ctrl-C.
const BATCH: usize = 1 << 12;

fn reserve<T>(items: &mut Vec<T>, more: usize) -> PyResult<()> {
    let len = items.len().saturating_add(more);
    check_len(len)?;
    items
        .try_reserve(more)
        .map_err(|_| exception(fpseries::Error::OutOfMemory { bytes: len * size_of::<T>() }))
}

/// Converts each item of a finite iterable whose order means something.
pub fn collect<'py, T>(
    values: &Bound<'py, PyAny>,
    mut convert: impl FnMut(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let ((source, len), mut items) = (containers::items(values)?, Vec::new());
    reserve(&mut items, len)?;
    for value in source {
        if items.len() % BATCH == BATCH - 1 {
            values.py().check_signals()?;
        }
        reserve(&mut items, 1)?;
        items.push(convert(&value?)?);
    }
    Ok(items)
}

/// Words that are congruent to the numbers. The library reduces those that are not residues.
pub fn words<M: Residues>(ring: M, values: &Bound<PyAny>) -> PyResult<Vec<M::Element>> {
    if let Ok(series) = values.cast::<Series>() {
        return Ok(series.get().inner(ring)?.coefficients().to_vec());
    }
    if values.is_instance_of::<Poly>() {
        return Ok(Poly::required(ring, values)?.coefficients().to_vec());
    }
    match Integers::of(values)? {
        Some(Integers::Narrow(buffer)) => array_words(ring, &buffer),
        Some(Integers::Signed(buffer)) => array_words(ring, &buffer),
        Some(Integers::Unsigned(buffer)) => array_words(ring, &buffer),
        None => collect(values, |value| {
            ring.read(value, Role::Listed)?
                .ok_or_else(|| wrong_type("an integer or a fraction", value))
        }),
    }
}

fn array_words<M: Residues, T: Element + Into<i128>>(
    ring: M,
    buffer: &PyBuffer<T>,
) -> PyResult<Vec<M::Element>> {
    let mut words = crate::spare::take(buffer.item_count());
    reserve(&mut words, buffer.item_count())?;
    arrays::with_items(buffer, |items| ring.check_array(items.iter().map(|&item| item.into())))??;
    // Nearly always the numbers are small enough to be cut to a word, in a loop that vectorises.
    arrays::with_items(buffer, |items| {
        for items in items.chunks(BATCH) {
            let (start, mut bits) = (words.len(), 0);
            words.extend(items.iter().map(|&item| {
                bits |= item.into() as u64;
                M::truncated(item.into() as u64)
            }));
            if bits > M::WORD_MAX.min(u64::MAX >> 1) {
                words.splice(start.., items.iter().map(|&item| ring.of_small(item.into())));
            }
        }
    })?;
    Ok(words)
}

pub fn coefficients(values: &Bound<PyAny>) -> PyResult<Coefficients> {
    if values.is_instance_of::<Series>() || values.is_instance_of::<Poly>() {
        return Err(wrong_type(
            "exact numbers (list(f) would drop the modulus and the precision)",
            values,
        ));
    }
    match Integers::of(values)? {
        Some(Integers::Signed(buffer)) => return array_coefficients(&buffer),
        Some(Integers::Narrow(buffer)) => return array_coefficients(&buffer),
        _ => {}
    }
    let mut all = Coefficients::default();
    collect(values, |value| {
        match small_integer(value)? {
            Some(small) => all.push_integer(small),
            None => all.push(rational(value)?),
        }
        Ok(())
    })?;
    Ok(all)
}

fn array_coefficients<T: Element + Into<i64>>(buffer: &PyBuffer<T>) -> PyResult<Coefficients> {
    let mut all = Vec::new();
    reserve(&mut all, buffer.item_count())?;
    arrays::with_items(buffer, |items| all.extend(items.iter().map(|&item| item.into())))?;
    Ok(all.into())
}

pub fn to_list<'py, M: Residues>(
    py: Python<'py>,
    ring: M,
    words: &[M::Element],
) -> PyResult<Bound<'py, PyAny>> {
    struct Item<M: Residues>(M, M::Element);

    impl<'py, M: Residues> IntoPyObject<'py> for Item<M> {
        type Target = PyAny;
        type Output = Bound<'py, PyAny>;
        type Error = PyErr;

        #[inline]
        fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
            self.0.object(py, self.1)
        }
    }
    Ok(PyList::new(py, words.iter().map(|word| Item(ring, word.clone())))?.into_any())
}

/// The array is `int64` where that holds every residue: users' own products would overflow a
/// narrower one. Past a word it holds Python's integers. For a field it holds the numbers of the elements.
pub fn to_array<'py, M: Residues>(
    py: Python<'py>,
    ring: M,
    words: &[M::Element],
) -> PyResult<Bound<'py, PyAny>> {
    let low_words = words.iter().map(|word| widened(word.clone()).limbs()[0]);
    match u128::try_from(ring.natural()) {
        Ok(modulus) if modulus <= 1 << 63 => {
            arrays::filled(py, "int64", low_words.map(|word| word as i64))
        }
        Ok(modulus) if modulus <= 1 << 64 => arrays::filled(py, "uint64", low_words),
        _ => py.import("numpy")?.call_method1(
            "array",
            (PyList::new(py, words.iter().cloned().map(widened))?, "object"),
        ),
    }
}

/// An array if any of the `inputs` is one, and a list otherwise.
pub fn like<'py, M: Residues>(
    inputs: &[&Bound<'py, PyAny>],
    ring: M,
    words: &[M::Element],
) -> PyResult<Bound<'py, PyAny>> {
    let py = inputs[0].py();
    if is_any_array(inputs)? { to_array(py, ring, words) } else { to_list(py, ring, words) }
}
