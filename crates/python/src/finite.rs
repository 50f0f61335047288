//! What polynomials and truncated series share as lists of coefficients: indexing, hashes and text.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use fpseries::{Modulus, Ring, Word};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PySlice;

use crate::numbers::integer;
use crate::terms::{to_array, to_list};
use crate::width::widened;

/// A long repr shows this many terms at the start, and at the end.
const SHOWN: (usize, usize) = (10, 3);

/// A term, counted from the end for a negative index, or a list for a slice.
/// `beyond` is the term past the end, if there is one.
pub fn item<'py, W: Word>(
    terms: &[W],
    key: &Bound<'py, PyAny>,
    beyond: Option<W>,
) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(slice) = key.cast::<PySlice>() {
        let range = slice.indices(terms.len() as isize)?;
        let picked =
            (0..range.slicelength as isize).map(|k| terms[(range.start + k * range.step) as usize]);
        return to_list(key.py(), &picked.collect::<Vec<_>>());
    }
    let index = integer(key)?;
    let term = if index < 0.into() {
        usize::try_from(index + terms.len()).ok().map(|index| terms[index])
    } else {
        usize::try_from(index).ok().and_then(|index| terms.get(index).copied()).or(beyond)
    };
    let missing =
        || PyIndexError::new_err(format!("the index is outside the {} known terms", terms.len()));
    term.ok_or_else(missing).map(widened)?.into_bound_py_any(key.py())
}

/// NumPy's `__array__`.
pub fn array<'py, W: Word>(
    py: Python<'py>,
    ring: Ring<W>,
    terms: &[W],
    dtype: Option<&Bound<'py, PyAny>>,
    copy: Option<bool>,
) -> PyResult<Bound<'py, PyAny>> {
    if copy == Some(false) {
        return Err(PyValueError::new_err("the coefficients can only be copied"));
    }
    let array = to_array(py, ring, terms)?;
    dtype.map_or(Ok(array.clone()), |dtype| array.call_method1("astype", (dtype,)))
}

/// A constant hashes as Python hashes the residue that it equals.
pub fn hash<W: Word>(terms: &[W]) -> u64 {
    const INT_HASH_MODULUS: u64 = (1 << 61) - 1;
    match terms {
        [] => 0,
        &[constant] => widened(constant) % INT_HASH_MODULUS,
        _ => BuildHasherDefault::<DefaultHasher>::new().hash_one(terms),
    }
}

pub fn list_repr<W: Word>(terms: &[W]) -> String {
    format!("[{}]", abridged(terms.iter(), W::to_string, "...").join(", "))
}

/// The non-zero terms as a sum, and the `O(…)` of a series, for a notebook.
pub fn latex<W: Word>(ring: Ring<W>, terms: &[W], is_exact: bool) -> String {
    let term = |(degree, &term): (usize, &W)| match (degree, term.into()) {
        (0, _) => term.to_string(),
        (1, 1u64) => "x".into(),
        (1, _) => format!("{term} x"),
        (_, 1) => format!("x^{{{degree}}}"),
        _ => format!("{term} x^{{{degree}}}"),
    };
    let mut sum = abridged(
        terms.iter().enumerate().filter(|&(_, &term)| term != W::default()),
        term,
        r"\cdots",
    );
    sum.extend((!is_exact).then(|| format!("O(x^{{{}}})", terms.len())));
    format!(
        r"${} \pmod{{{}}}$",
        if sum.is_empty() { "0".into() } else { sum.join(" + ") },
        ring.value()
    )
}

fn abridged<T>(
    mut items: impl DoubleEndedIterator<Item = T>,
    show: impl Fn(T) -> String,
    gap: &str,
) -> Vec<String> {
    let mut first: Vec<_> = items.by_ref().take(SHOWN.0).map(&show).collect();
    let last: Vec<_> = items.by_ref().rev().take(SHOWN.1).map(&show).collect();
    first.extend(items.next().map(|_| gap.into()).into_iter().chain(last.into_iter().rev()));
    first
}
