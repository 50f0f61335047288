//! Single numbers, between Python and Rust.

use fpseries::Exponent;
use fpseries_expr::{Integer, Natural, Rational};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;
use pyo3::{IntoPyObjectExt, intern};

use crate::calls::{exception, run, unless_unsuited};
use crate::int::Int;
use crate::residues::{Residues, Role};

/// Anything with `__index__` that fits in a word, or else `None`.
#[inline]
pub fn small_integer(value: &Bound<PyAny>) -> PyResult<Option<i64>> {
    value.extract().map(Some).or_else(|error| unless_unsuited(value.py(), Err(error)))
}

/// Anything with `__index__`, of any size.
pub fn integer(value: &Bound<PyAny>) -> PyResult<Integer> {
    static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Some(small) = small_integer(value)? {
        return Ok(small.into());
    }
    let py = value.py();
    let value = INDEX.import(py, "operator", "index")?.call1((value,))?;
    let bits: usize = value.call_method0(intern!(py, "bit_length"))?.extract()?;
    let bytes = value.abs()?.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), "little"))?;
    let magnitude = Integer::from(Natural::from_le_bytes(bytes.extract()?));
    Ok(if value.lt(0)? { -magnitude } else { magnitude })
}

/// An integer or a fraction, or `None` for anything else.
pub fn try_rational(value: &Bound<PyAny>) -> PyResult<Option<Rational>> {
    let py = value.py();
    if let Some(whole) = unless_unsuited(py, integer(value))? {
        return Ok(Some(whole.into()));
    }
    let part = |name| unless_unsuited(py, value.getattr(name).and_then(|part| integer(&part)));
    match (part("numerator")?, part("denominator")?) {
        (Some(_), Some(below)) if below.is_zero() => {
            Err(exception(fpseries::Error::DivisionByZero))
        }
        (Some(above), Some(below)) => Ok(Some(Rational::from_parts_signed(above, below))),
        _ => Ok(None),
    }
}

pub fn rational(value: &Bound<PyAny>) -> PyResult<Rational> {
    try_rational(value)?.ok_or_else(|| wrong_type("an integer or a fraction", value))
}

pub fn wrong_type(expected: &str, value: &Bound<PyAny>) -> PyErr {
    let name = value.get_type().name().map(|name| name.to_string()).unwrap_or_default();
    PyTypeError::new_err(format!("expected {expected}, not {name}"))
}

/// An element that is congruent to a number, or `None` for anything else.
pub fn try_residue<M: Residues>(ring: M, value: &Bound<PyAny>) -> PyResult<Option<M::Element>> {
    ring.read(value, Role::Operand)
}

pub fn residue<M: Residues>(ring: M, value: &Bound<PyAny>) -> PyResult<M::Element> {
    try_residue(ring, value)?.ok_or_else(|| wrong_type("an integer or a fraction", value))
}

pub fn exponent(value: &Bound<PyAny>) -> PyResult<Exponent> {
    let (numerator, denominator) = rational(value)?.into_parts();
    let (is_negative, magnitude) = (numerator < Integer::ZERO, numerator.into_parts().1);
    let too_fine = fpseries::Error::Unsupported(
        "an exponent or a parameter whose denominator is past 64 bits",
    );
    let denominator = u64::try_from(denominator).map_err(|_| exception(too_fine))?;
    Exponent::from_le_bytes(is_negative, &magnitude.to_le_bytes())
        .over(denominator)
        .map_err(exception)
}

pub fn natural(value: &Bound<PyAny>) -> PyResult<Natural> {
    integer(value)?
        .try_into()
        .map_err(|_| PyValueError::new_err("a count or an index must not be negative"))
}

/// A length or an index. It saturates, so that the library is the one to state its limit.
#[derive(Clone, Copy)]
pub struct Count(pub usize);

impl FromPyObject<'_, '_> for Count {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(natural(&value)?.try_into().unwrap_or(usize::MAX)))
    }
}

pub fn to_int(py: Python<'_>, value: Integer) -> PyResult<Bound<'_, PyAny>> {
    if let Ok(small) = i64::try_from(&value) {
        return small.into_bound_py_any(py);
    }
    let is_negative = value < Integer::ZERO;
    let magnitude = Int::from(value.into_parts().1).into_pyobject(py)?;
    if is_negative { magnitude.neg() } else { Ok(magnitude) }
}

/// `Fraction` copies a `numbers.Rational` as it is, and so skips a quadratic-time gcd.
#[pyclass(frozen, get_all)]
struct LowestTerms {
    numerator: Py<PyAny>,
    denominator: Py<PyAny>,
}

/// An `int` if the value is whole, and a `Fraction` otherwise.
pub fn to_number(py: Python<'_>, value: Rational) -> PyResult<Bound<'_, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (numerator, denominator) = value.into_parts();
    if denominator.is_one() {
        return to_int(py, numerator);
    }
    let fraction = FRACTION.get_or_try_init(py, || -> PyResult<_> {
        let rational = py.import("numbers")?.getattr("Rational")?;
        rational.call_method1("register", (py.get_type::<LowestTerms>(),))?;
        Ok(py.import("fractions")?.getattr("Fraction")?.cast_into()?.unbind())
    })?;
    let numerator = to_int(py, numerator)?.unbind();
    let denominator = to_int(py, denominator.into())?.unbind();
    fraction.bind(py).call1((LowestTerms { numerator, denominator },))
}

fn word(value: &Bound<PyAny>) -> PyResult<u64> {
    integer(value)?
        .try_into()
        .map_err(|_| PyValueError::new_err("the number must be from 0 to 2**64 - 1"))
}

/// Whether a number below 2**64 is prime. The answer is certain.
///
/// >>> is_prime(2**61 - 1)
/// True
#[pyfunction]
pub fn is_prime(n: &Bound<PyAny>) -> PyResult<bool> {
    Ok(fpseries::is_prime(word(n)?))
}

/// The smallest generator of the non-zero residues modulo a prime.
///
/// Raises ValueError unless it is prime.
///
/// >>> primitive_root(998244353)
/// 3
#[pyfunction]
pub fn primitive_root(prime: &Bound<PyAny>) -> PyResult<u64> {
    let (py, prime) = (prime.py(), word(prime)?);
    run(py, || fpseries::primitive_root(prime))
}

pub fn to_numbers(py: Python<'_>, values: Vec<Rational>) -> PyResult<Bound<'_, PyAny>> {
    let list = pyo3::types::PyList::empty(py);
    for value in values {
        py.check_signals()?;
        list.append(to_number(py, value)?)?;
    }
    Ok(list.into_any())
}
