//! Functions on plain sequences. Each gives an array if it was given one, and a list otherwise.

use pyo3::prelude::*;

use crate::Object;
use crate::calls::run;
use crate::numbers::{Count, residue};
use crate::spare;
use crate::terms::{collect, like, words};
use crate::width::{AnyRing, each};

/// Evaluates `$call` without the GIL, with `$ring` at its width and each sequence as words.
macro_rules! on_words {
    ($ring:ident, $($terms:ident),+ => $call:expr) => {
        each!($ring, $ring => {
            let inputs = [$($terms),+];
            $(let $terms = words($ring, $terms)?;)+
            let result = run(inputs[0].py(), || $call)?;
            $(spare::keep($terms);)+
            like(&inputs, $ring, &result)
        })
    };
}

/// The product `c[k] = sum(a[i] * b[k - i])`, modulo any `mod` from 2 to 2**64, or exact without
/// one.
///
/// The result is a NumPy array if an operand is one, and a list otherwise.
#[pyfunction]
#[pyo3(signature = (a, b, r#mod=None))]
pub fn convolve<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: Option<AnyRing>,
) -> PyResult<Object<'py>> {
    match r#mod {
        None => crate::exact::convolve(a, b),
        Some(ring) if a.is(b) => on_words!(ring, a => fpseries::convolve(ring, &a, &a)),
        Some(ring) => on_words!(ring, a, b => fpseries::convolve(ring, &a, &b)),
    }
}

/// Exactly the first `n` terms of the product.
#[pyfunction]
pub fn convolve_low<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    n: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, a, b => fpseries::convolve_low(r#mod, &a, &b, n.0))
}

/// The terms of the product that use every term of the shorter factor.
#[pyfunction]
pub fn convolve_middle<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, a, b => fpseries::convolve_middle(r#mod, &a, &b))
}

/// The product modulo `x**n - 1`.
#[pyfunction]
pub fn convolve_cyclic<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    n: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, a, b => fpseries::convolve_cyclic(r#mod, &a, &b, n.0))
}

/// The correlation `h[i] = sum(f[j] * g[j - i])`, for `i < len(f)`.
#[pyfunction]
pub fn correlate<'py>(f: &Object<'py>, g: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(r#mod, f, g => fpseries::correlate(r#mod, &f, &g))
}

/// The product within the falling-factorial basis.
#[pyfunction]
pub fn convolve_falling<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, a, b => fpseries::convolve_falling(r#mod, &a, &b))
}

/// The values at `0, 1, ..., count - 1` of the polynomial with these falling-factorial
/// coefficients.
#[pyfunction]
pub fn falling_to_values<'py>(
    coefficients: &Object<'py>,
    count: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, coefficients => fpseries::falling_to_values(r#mod, &coefficients, count.0))
}

/// The falling-factorial coefficients of the polynomial with these values at `0, 1, 2, ...`.
#[pyfunction]
pub fn falling_from_values<'py>(values: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(r#mod, values => fpseries::falling_from_values(r#mod, &values))
}

/// From a polynomial's values at `0, 1, 2, ...`, its `count` values from `start` on.
#[pyfunction]
pub fn shift_samples<'py>(
    samples: &Object<'py>,
    start: &Object<'py>,
    count: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    each!(r#mod, ring => {
        let (values, start) = (words(ring, samples)?, residue(ring, start)?);
        let shifted = run(samples.py(), || fpseries::shift_samples(ring, &values, start, count.0))?;
        like(&[samples], ring, &shifted)
    })
}

/// The values at the powers of a root of unity, in natural order, modulo a prime below 2**30.
#[pyfunction]
pub fn ntt<'py>(terms: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(r#mod, terms => fpseries::ntt(r#mod, &terms))
}

/// The terms whose `ntt` is `values`.
#[pyfunction]
pub fn inverse_ntt<'py>(values: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(r#mod, values => fpseries::inverse_ntt(r#mod, &values))
}

/// The product of flat multivariate series, truncated to `sizes`, with the first variable fastest.
#[pyfunction]
pub fn multivariate_convolve<'py>(
    sizes: &Object<'py>,
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    let sizes = collect(sizes, |size| Ok(size.extract::<Count>()?.0))?;
    on_words!(r#mod, a, b => fpseries::multivariate::convolve(r#mod, &sizes, &a, &b))
}

/// The inverse of a flat multivariate series, truncated to `sizes`.
#[pyfunction]
pub fn multivariate_inv<'py>(
    sizes: &Object<'py>,
    f: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    let sizes = collect(sizes, |size| Ok(size.extract::<Count>()?.0))?;
    on_words!(r#mod, f => fpseries::multivariate::inv(r#mod, &sizes, &f))
}

/// Frees the scratch memory and tables that this thread keeps between calls.
#[pyfunction]
pub fn release_memory() {
    fpseries::release_memory();
    spare::release();
}
