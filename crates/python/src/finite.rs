//! What polynomials and truncated series share as lists of coefficients: indexing, hashes and text.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PySlice;

use crate::int::widened;
use crate::numbers::integer;
use crate::residues::Residues;
use crate::terms::{to_array, to_list};
use crate::width::AnyRing;

/// A long repr shows this many terms at the start, and at the end.
const SHOWN: (usize, usize) = (10, 3);

/// A term, counted from the end for a negative index, or a list for a slice.
/// `beyond` is the term past the end, if there is one.
pub fn item<'py, M: Residues>(
    ring: M,
    terms: &[M::Element],
    key: &Bound<'py, PyAny>,
    beyond: Option<M::Element>,
) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(slice) = key.cast::<PySlice>() {
        let range = slice.indices(terms.len() as isize)?;
        let picked = (0..range.slicelength as isize)
            .map(|k| terms[(range.start + k * range.step) as usize].clone());
        return to_list(key.py(), ring, &picked.collect::<Vec<_>>());
    }
    let index = integer(key)?;
    let term = if index < 0.into() {
        usize::try_from(index + terms.len()).ok().map(|index| terms[index].clone())
    } else {
        usize::try_from(index).ok().and_then(|index| terms.get(index).cloned()).or(beyond)
    };
    let missing =
        || PyIndexError::new_err(format!("the index is outside the {} known terms", terms.len()));
    ring.object(key.py(), term.ok_or_else(missing)?)
}

/// NumPy's `__array__`.
pub fn array<'py, M: Residues>(
    py: Python<'py>,
    ring: M,
    terms: &[M::Element],
    dtype: Option<&Bound<'py, PyAny>>,
    copy: Option<bool>,
) -> PyResult<Bound<'py, PyAny>> {
    if copy == Some(false) {
        return Err(PyValueError::new_err("the coefficients can only be copied"));
    }
    let array = to_array(py, ring, terms)?;
    dtype.map_or(Ok(array.clone()), |dtype| array.call_method1("astype", (dtype,)))
}

/// A constant hashes as Python hashes the integer that it equals, if there is one.
pub fn hash<M: Residues>(ring: M, terms: &[M::Element]) -> u64 {
    const INT_HASH_MODULUS: u128 = (1 << 61) - 1;
    match terms {
        [] => 0,
        [constant] if ring.is_integer(constant) => {
            let append = |high: u128, &limb| (high << 64 | u128::from(limb)) % INT_HASH_MODULUS;
            widened(constant.clone()).limbs().iter().rfold(0, append) as u64
        }
        _ => BuildHasherDefault::<DefaultHasher>::new().hash_one(terms),
    }
}

pub fn list_repr<T: ToString>(terms: &[T]) -> String {
    format!("[{}]", abridged(terms.iter(), T::to_string, "...").join(", "))
}

/// The non-zero terms as a sum, and the `O(…)` of a series, for a notebook.
pub fn latex<M: Residues>(ring: M, terms: &[M::Element], is_exact: bool) -> String {
    let term = |(degree, term): (usize, &M::Element)| match (degree, &*latex_factor(ring, term)) {
        (0, term) => term.into(),
        (1, "1") => "x".into(),
        (1, term) => format!("{term} x"),
        (_, "1") => format!("x^{{{degree}}}"),
        (_, term) => format!("{term} x^{{{degree}}}"),
    };
    let mut sum = abridged(
        terms.iter().enumerate().filter(|&(_, term)| *term != M::Element::default()),
        term,
        r"\cdots",
    );
    sum.extend((!is_exact).then(|| format!("O(x^{{{}}})", terms.len())));
    let over = match ring.any() {
        AnyRing::Field(field) => {
            format!(r"\in \mathbb{{F}}_{{{}^{{{}}}}}", field.prime(), field.degree())
                + if is_exact { "[x]" } else { "[[x]]" }
        }
        modulus => format!(r"\pmod{{{modulus}}}"),
    };
    format!("${} {over}$", if sum.is_empty() { "0".into() } else { sum.join(" + ") })
}

/// A coefficient, from its text as a constant polynomial, such as `(1 + 2*a^10)`.
fn latex_factor<M: Residues>(ring: M, term: &M::Element) -> String {
    let text = fpseries::Poly::new(ring, [term.clone()]).to_string();
    let braced = |piece: &str| {
        let (exponent, rest) = piece.split_at(piece.bytes().take_while(u8::is_ascii_digit).count());
        format!("^{{{exponent}}}{rest}")
    };
    let mut pieces = text.split('^');
    (pieces.next().unwrap_or_default().to_owned() + &pieces.map(braced).collect::<String>())
        .replace('*', " ")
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
