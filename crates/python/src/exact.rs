//! Products over the rationals.

use fpseries_expr::{Coefficients, Integer, Natural, Rational};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arrays::{self, is_any_array};
use crate::calls::{program_exception, run_interruptibly};
use crate::numbers::to_numbers;
use crate::terms::coefficients;

/// A product of fewer small integers ends too soon to need a thread that can be abandoned.
const PROMPT_TERMS: usize = 1 << 20;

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
                let (a, below_a) = over_one_denominator(a);
                let (b, below_b) = over_one_denominator(b);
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
