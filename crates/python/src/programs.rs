//! Programs: generating functions written as text.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use fpseries_expr::{Expansion, Program, Query, Warning};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::Object;
use crate::calls::{program_exception, reworded, run_interruptibly, run_watchfully};
use crate::numbers::{Count, integer, natural, to_numbers};
use crate::terms::{coefficients, to_list};
use crate::width::{AnyRing, each_integer};

/// The first `n` coefficients of a program such as `"T = x*exp(T)"`, as `fps` takes it.
///
/// They are residues with `mod`, and exact without. `egf` multiplies term k by k!. `inputs` gives
/// names to polynomials, by their coefficients. `start` is the first degree, which may be negative.
///
/// Raises ValueError, with the place marked, if the program is malformed or has no answer.
///
/// >>> series("log(1 + x)", 3)
/// [0, 1, Fraction(-1, 2)]
#[pyfunction]
#[pyo3(signature = (program, n, r#mod=None, egf=false, *, inputs=None, start=None))]
pub fn series<'py>(
    py: Python<'py>,
    program: &str,
    n: Count,
    r#mod: Option<AnyRing>,
    egf: bool,
    inputs: Option<&Bound<PyDict>>,
    start: Option<&Object>,
) -> PyResult<Object<'py>> {
    let start = start.map(integer).transpose()?;
    let query = start.into_iter().fold(Query::first(n.0).egf(egf), Query::starting_at);
    answer(py, program, query, r#mod, inputs)
}

/// The coefficient of `x**k` alone, as `series` would give it.
///
/// For a rational function this takes time logarithmic in `k`.
///
/// >>> nth("x/(1 - x - x^2)", 10**18, mod=1000)
/// 875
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

/// The first `rows` rows of a program in two variables, such as `"1/(1 - x - x*y)"`.
///
/// Each is a polynomial, lowest degree first, with no zeros at the end; a zero row is `[0]`. `by`
/// names the variable that numbers the rows. `mod` and `egf` are as for `series`.
///
/// >>> triangle("1/(1 - x - x*y)", 3)
/// [[1], [1, 1], [1, 2, 1]]
#[pyfunction]
#[pyo3(signature = (program, rows, r#mod=None, egf=false, *, inputs=None, by=None))]
pub fn triangle<'py>(
    py: Python<'py>,
    program: &str,
    rows: Count,
    r#mod: Option<AnyRing>,
    egf: bool,
    inputs: Option<&Bound<PyDict>>,
    by: Option<&str>,
) -> PyResult<Bound<'py, PyList>> {
    let (text, query) = (program, Query::first(rows.0).egf(egf));
    let program = parse_by(py, text, inputs, by)?;
    let rows: PyResult<Vec<_>> = match r#mod {
        Some(ring) => each_integer!(ring, ring => {
            let rows = run_watchfully(py, |watch| program.modular_rows(ring, &query, |_| watch()))?;
            warned(py, rows, text)?.into_iter().map(|row| to_list(py, ring, &or_zero(row))).collect()
        }),
        None => {
            let rows = run_interruptibly(py, move |abandoned| {
                program.exact_rows(&query, |_| unless(abandoned))
            })?;
            warned(py, rows, text)?.into_iter().map(|row| to_numbers(py, or_zero(row))).collect()
        }
    };
    PyList::new(py, rows?)
}

/// The plain text, `egf` and `by` of a program, which `fpseries.explain` gives names to.
#[pyfunction]
pub fn explain_program(
    py: Python,
    text: &str,
    inputs: Option<&Bound<PyDict>>,
    by: Option<&str>,
) -> PyResult<(String, bool, Option<String>)> {
    let program = parse_by(py, text, inputs, by)?;
    let explanation = run_interruptibly(py, move |_| program.explain())?;
    let explanation = explanation.map_err(|error| program_exception(&error, text))?;
    warn(py, &explanation.warnings, text)?;
    Ok((explanation.program, explanation.is_egf, explanation.rows))
}

fn parse_by(
    py: Python,
    text: &str,
    inputs: Option<&Bound<PyDict>>,
    by: Option<&str>,
) -> PyResult<Program> {
    let program = by.into_iter().try_fold(parse(py, text, inputs)?, Program::with_rows);
    program.map_err(|error| program_exception(&error, text))
}

fn or_zero<T: Default>(row: Vec<T>) -> Vec<T> {
    if row.is_empty() { vec![T::default()] } else { row }
}

fn parse(py: Python, text: &str, inputs: Option<&Bound<PyDict>>) -> PyResult<Program> {
    let (mut names, mut polynomials) = (Vec::<String>::new(), Vec::new());
    for (name, values) in inputs.map(|inputs| inputs.copy()).transpose()?.into_iter().flatten() {
        names.push(name.extract()?);
        polynomials.push(coefficients(&values)?);
    }
    let inputs = names.iter().map(String::as_str).zip(polynomials);
    py.detach(|| Program::with_inputs(text, inputs))
        .map_err(|error| program_exception(&error, text))
}

fn answer<'py>(
    py: Python<'py>,
    text: &str,
    query: Query,
    ring: Option<AnyRing>,
    inputs: Option<&Bound<PyDict>>,
) -> PyResult<Object<'py>> {
    let program = parse(py, text, inputs)?;
    if let Some(ring) = ring {
        return each_integer!(ring, ring => {
            let terms = run_watchfully(py, |watch| program.modular_with_progress(ring, &query, |_| watch()))?;
            to_list(py, ring, &warned(py, terms, text)?)
        });
    }
    let terms = run_interruptibly(py, move |abandoned| {
        program.exact_with_progress(&query, |_| unless(abandoned))
    })?;
    to_numbers(py, warned(py, terms, text)?)
}

fn unless(abandoned: &AtomicBool) -> ControlFlow<()> {
    if abandoned.load(Ordering::Relaxed) {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// The terms, once their warnings are issued.
fn warned<T>(
    py: Python,
    outcome: fpseries_expr::Result<Expansion<T>>,
    text: &str,
) -> PyResult<Vec<T>> {
    let expansion = outcome.map_err(|error| program_exception(&error, text))?;
    warn(py, &expansion.warnings, text)?;
    Ok(expansion.coefficients)
}

fn warn(py: Python, warnings: &[Warning], text: &str) -> PyResult<()> {
    for warning in warnings {
        py.import("warnings")?.call_method1("warn", (reworded(&warning.render(text)),))?;
    }
    Ok(())
}

/// The kind, the program and the spare terms of a guess, which `fpseries.guess` gives names to.
#[pyfunction]
pub fn guess_program(
    terms: &Object,
    r#mod: Option<AnyRing>,
) -> PyResult<Option<(String, String, usize)>> {
    let (py, terms) = (terms.py(), coefficients(terms)?);

    let guess = match r#mod {
        Some(ring) => {
            each_integer!(ring, ring => run_interruptibly(py, move |_| fpseries_expr::guess_program_in(&terms, ring)))?
        }
        None => run_interruptibly(py, move |_| fpseries_expr::guess_program(&terms, None))?,
    };
    let guess = guess.map_err(|error| program_exception(&error, ""))?;
    guess.iter().try_for_each(|guess| warn(py, guess.warning().as_slice(), ""))?;
    Ok(guess.map(|guess| (guess.kind.to_string(), guess.program, guess.spare)))
}
