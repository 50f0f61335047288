//! Sequences of numbers, between Python and Rust.

use fpseries::{Modulus, Ring, Word};
use fpseries_expr::Coefficients;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arrays::{self, Integers, is_any_array};
use crate::calls::{check_len, exception};
use crate::classes::{Poly, Series};
use crate::containers;
use crate::numbers::{rational, residue, small_integer, small_residue, wrong_type};
use crate::width::widened;

/// Items read between two looks for Ctrl-C.
const BATCH: usize = 1 << 12;

/// A word that can be cut from a wider one.
pub trait Truncated: Word {
    fn truncated(word: u64) -> Self;
}

impl Truncated for u32 {
    fn truncated(word: u64) -> Self {
        word as u32
    }
}

impl Truncated for u64 {
    fn truncated(word: u64) -> Self {
        word
    }
}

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
pub fn words<W: Truncated>(ring: Ring<W>, values: &Bound<PyAny>) -> PyResult<Vec<W>> {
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
        None => collect(values, |value| residue(ring, value)),
    }
}

fn array_words<W: Truncated, T: Element + Into<i128>>(
    ring: Ring<W>,
    buffer: &PyBuffer<T>,
) -> PyResult<Vec<W>> {
    let mut words = crate::spare::take(buffer.item_count());
    reserve(&mut words, buffer.item_count())?;
    // Nearly always the numbers are small enough to be cut to a word, in a loop that vectorises.
    arrays::with_items(buffer, |items| {
        for items in items.chunks(BATCH) {
            let (start, mut bits) = (words.len(), 0);
            words.extend(items.iter().map(|&item| {
                bits |= item.into() as u64;
                W::truncated(item.into() as u64)
            }));
            if bits > W::truncated(u64::MAX >> 1).into() {
                words.splice(start.., items.iter().map(|&item| small_residue(ring, item.into())));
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

pub fn to_list<'py, W: Word>(py: Python<'py>, words: &[W]) -> PyResult<Bound<'py, PyAny>> {
    Ok(PyList::new(py, words.iter().copied().map(widened))?.into_any())
}

/// The array is `int64` where that holds every residue: users' own products would overflow a
/// narrower one.
pub fn to_array<'py, W: Word>(
    py: Python<'py>,
    ring: Ring<W>,
    words: &[W],
) -> PyResult<Bound<'py, PyAny>> {
    let words = words.iter().copied().map(widened);
    if ring.value() <= 1 << 63 {
        arrays::filled(py, "int64", words.map(|word| word as i64))
    } else {
        arrays::filled(py, "uint64", words)
    }
}

/// An array if any of the `inputs` is one, and a list otherwise.
pub fn like<'py, W: Word>(
    inputs: &[&Bound<'py, PyAny>],
    ring: Ring<W>,
    words: &[W],
) -> PyResult<Bound<'py, PyAny>> {
    let py = inputs[0].py();
    if is_any_array(inputs)? { to_array(py, ring, words) } else { to_list(py, words) }
}
