//! Programs, and products over the rationals.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use fpseries_expr::{Coefficients, Expansion, Integer, Natural, Program, Query, Rational};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::arrays::{self, is_any_array};
use crate::calls::{program_exception, reworded, run_interruptibly, run_watchfully};
use crate::numbers::{Count, natural, to_number};
use crate::terms::{coefficients, to_list};
use crate::width::{AnyRing, each};

/// A product of fewer small integers ends too soon to need a thread that can be abandoned.
const PROMPT_TERMS: usize = 1 << 20;

/// The first `n` coefficients of a program such as `"T = x*exp(T)"`, as `fps` takes it.
///
/// They are residues with `mod`, and exact without. `egf` multiplies term k by k!. `inputs` gives
/// names to polynomials, by their coefficients.
#[pyfunction]
#[pyo3(signature = (program, n, r#mod=None, egf=false, *, inputs=None))]
pub fn series<'py>(
    py: Python<'py>,
    program: &str,
    n: Count,
    r#mod: Option<AnyRing>,
    egf: bool,
    inputs: Option<&Bound<PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    answer(py, program, Query::first(n.0).egf(egf), r#mod, inputs)
}

/// The coefficient of `x**k` alone, as `series` would give it.
///
/// For a rational function this takes time logarithmic in `k`.
#[pyfunction]
#[pyo3(signature = (program, k, r#mod=None, egf=false, *, inputs=None))]
pub fn nth<'py>(
    program: &str,
    k: &Bound<'py, PyAny>,
    r#mod: Option<AnyRing>,
    egf: bool,
    inputs: Option<&Bound<PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    answer(k.py(), program, Query::nth(natural(k)?).egf(egf), r#mod, inputs)?.get_item(0)
}

fn answer<'py>(
    py: Python<'py>,
    text: &str,
    query: Query,
    ring: Option<AnyRing>,
    inputs: Option<&Bound<PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (mut names, mut polynomials) = (Vec::<String>::new(), Vec::new());
    for (name, values) in inputs.map(|inputs| inputs.copy()).transpose()?.into_iter().flatten() {
        names.push(name.extract()?);
        polynomials.push(coefficients(&values)?);
    }
    let failed = |error| program_exception(&error, text);
    let inputs = names.iter().map(String::as_str).zip(polynomials);
    let program = py.detach(|| Program::with_inputs(text, inputs)).map_err(failed)?;
    if let Some(ring) = ring {
        return each!(ring, ring => {
            let expansion = run_watchfully(py, |watch| {
                program.modular_with_progress(ring, &query, |_| watch())
            })?;
            to_list(py, &warned(py, expansion.map_err(failed)?, text)?)
        });
    }
    let expansion = run_interruptibly(py, move |abandoned| {
        program.exact_with_progress(&query, |_| match abandoned.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    })?;
    to_numbers(py, warned(py, expansion.map_err(failed)?, text)?)
}

/// The terms, once their warnings are issued.
fn warned<T>(py: Python, expansion: Expansion<T>, text: &str) -> PyResult<Vec<T>> {
    for warning in &expansion.warnings {
        let message = reworded(&warning.render(text));
        py.import("warnings")?.call_method1("warn", (message,))?;
    }
    Ok(expansion.coefficients)
}

fn to_numbers(py: Python<'_>, values: Vec<Rational>) -> PyResult<Bound<'_, PyAny>> {
    let list = PyList::empty(py);
    for value in values {
        py.check_signals()?;
        list.append(to_number(py, value)?)?;
    }
    Ok(list.into_any())
}

/// The exact product. As an array it is `int64` if that holds it, and of Python objects otherwise.
pub fn convolve<'py>(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let (py, wants_array) = (a.py(), is_any_array(&[a, b])?);
    let (a, b) = (coefficients(a)?, coefficients(b)?);
    let is_prompt =
        a.len() + b.len() < PROMPT_TERMS && [&a, &b].iter().all(|terms| terms.as_i64().is_some());
    let job = move || product(&a, &b);
    let product = if is_prompt { py.detach(job) } else { run_interruptibly(py, move |_| job())? };
    match product.map_err(|error| program_exception(&error, ""))? {
        Product::Small(terms) if wants_array => arrays::filled(py, "int64", terms.into_iter()),
        Product::Small(terms) => Ok(PyList::new(py, terms)?.into_any()),
        Product::Any(terms) if wants_array => {
            py.import("numpy")?.call_method1("array", (to_numbers(py, terms)?, "object"))
        }
        Product::Any(terms) => to_numbers(py, terms),
    }
}

enum Product {
    Small(Vec<i64>),
    Any(Vec<Rational>),
}

fn product(a: &Coefficients, b: &Coefficients) -> fpseries_expr::Result<Product> {
    let terms: Vec<Rational> =
        match a.as_i64().zip(b.as_i64()).map(|(a, b)| fpseries::convolve_i64(a, b)) {
            Some(Ok(terms)) => match terms.iter().map(|&term| term.try_into()).collect() {
                Ok(small) => return Ok(Product::Small(small)),
                Err(_) => terms.into_iter().map(Rational::from).collect(),
            },
            None | Some(Err(fpseries::Error::Overflow { .. })) => {
                let ((a, below_a), (b, below_b)) =
                    (over_one_denominator(a), over_one_denominator(b));
                let denominator = below_a * below_b;
                let numerators = fpseries_expr::convolve(&a, &b)?.into_iter();
                numerators
                    .map(|numerator| Rational::from_parts(numerator, denominator.clone()))
                    .collect()
            }
            Some(Err(error)) => return Err(error.into()),
        };
    Ok(Product::Any(terms))
}

fn over_one_denominator(terms: &Coefficients) -> (Vec<Integer>, Natural) {
    let all = || (0..terms.len()).map(|k| terms.get(k));
    let common = all().fold(Natural::ONE, |common, term| (term * &common).into_parts().1 * common);
    (all().map(|term| (term * &common).into_parts().0).collect(), common)
}
