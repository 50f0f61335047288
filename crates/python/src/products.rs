//! Functions on plain sequences. Each gives an array if it was given one, and a list otherwise.

use fpseries::Residue;
use pyo3::prelude::*;

use crate::Object;
use crate::calls::run;
use crate::numbers::{Count, residue};
use crate::spare;
use crate::terms::{collect, like, words};
use crate::width::{AnyRing, each, each_word};

/// Evaluates `$call` without the GIL, with `$ring` at its width and each sequence as words.
macro_rules! on_words {
    ($ring:ident, $($terms:ident),+ => $call:expr) => {
        on_words!(each: $ring, $($terms),+ => $call)
    };
    ($each:ident: $ring:ident, $($terms:ident),+ => $call:expr) => {
        $each!($ring, $ring => {
            let inputs = [$($terms),+];
            $(let $terms = words($ring, $terms)?;)+
            let result = run(inputs[0].py(), || $call)?;
            $(spare::keep($terms);)+
            like(&inputs, $ring, &result)
        })
    };
}

/// The product `c[k] = sum(a[i] * b[k - i])`, modulo any `mod` from 2 to 2**65536, or exact without
/// one.
///
/// The result is a NumPy array if an operand is one, and a list otherwise.
///
/// Takes O(n log n) time.
///
/// >>> convolve([1, 2, 3], [4, 5], mod=10)
/// [4, 3, 2, 5]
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
///
/// Takes O(n log n) time.
///
/// >>> convolve_low([1, 2, 3], [4, 5], 2, mod=101)
/// [4, 13]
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
///
/// Takes O(n log n) time.
///
/// >>> convolve_middle([1, 2, 3], [4, 5], mod=101)
/// [13, 22]
#[pyfunction]
pub fn convolve_middle<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, a, b => fpseries::convolve_middle(r#mod, &a, &b))
}

/// The product modulo `x**n - 1`.
///
/// Takes O(n log n) time. Raises ValueError unless `n` is positive.
///
/// >>> convolve_cyclic([1, 2, 3], [4, 5], 3, mod=101)
/// [19, 13, 22]
#[pyfunction]
pub fn convolve_cyclic<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    n: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, a, b => fpseries::convolve_cyclic(r#mod, &a, &b, n.0))
}

/// The product modulo `x**n - c`. With `c = -1` it is the negacyclic one.
///
/// Takes O(n log n) time. Raises ValueError if `n` is zero.
///
/// >>> convolve_constacyclic([1, 2, 3], [4, 5], 3, -1, mod=101)
/// [90, 13, 22]
#[pyfunction]
pub fn convolve_constacyclic<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    n: Count,
    c: &Object,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    each!(r#mod, ring => {
        let ([left, right], c) = ([words(ring, a)?, words(ring, b)?], &Residue::from_words(ring, &[residue(ring, c)?])[0]);
        like(&[a, b], ring, &run(a.py(), || fpseries::convolve_constacyclic(ring, &left, &right, n.0, c))?)
    })
}

/// The correlation `h[i] = sum(f[j] * g[j - i])`, for `i < len(f)`.
///
/// Takes O(n log n) time.
///
/// >>> correlate([1, 2, 3], [1, 10], mod=101)
/// [21, 32, 3]
#[pyfunction]
pub fn correlate<'py>(f: &Object<'py>, g: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(r#mod, f, g => fpseries::correlate(r#mod, &f, &g))
}

/// The product within the falling-factorial basis.
///
/// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
///
/// >>> convolve_falling([0, 1], [0, 1], mod=101)
/// [0, 1, 1]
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
///
/// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
///
/// >>> falling_to_values([0, 1, 1], 4, mod=101)
/// [0, 1, 4, 9]
#[pyfunction]
pub fn falling_to_values<'py>(
    coefficients: &Object<'py>,
    count: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    on_words!(r#mod, coefficients => fpseries::falling_to_values(r#mod, &coefficients, count.0))
}

/// The falling-factorial coefficients of the polynomial with these values at `0, 1, 2, ...`.
///
/// Takes O(n log n) time. Raises NotInvertibleError if `mod` has a factor below their number.
///
/// >>> falling_from_values([0, 1, 4], mod=101)
/// [0, 1, 1]
#[pyfunction]
pub fn falling_from_values<'py>(values: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(r#mod, values => fpseries::falling_from_values(r#mod, &values))
}

/// From a polynomial's values at `0, 1, 2, ...`, its `count` values from `start` on.
///
/// It costs and fails as `falling_from_values` does.
///
/// >>> shift_samples([1, 2, 5], 10, 2, mod=1009)
/// [101, 122]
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

/// The values at the powers of a root of unity, in natural order, modulo a prime below 2**64.
///
/// Takes O(n log n) time. Raises ValueError unless the length is a power of two that divides `mod -
/// 1`.
///
/// >>> ntt([1, 1, 0, 0], mod=5)
/// [2, 3, 0, 4]
#[pyfunction]
pub fn ntt<'py>(terms: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(each_word: r#mod, terms => fpseries::ntt(r#mod, &terms))
}

/// The terms whose `ntt` is `values`.
///
/// It costs and fails as `ntt` does.
///
/// >>> inverse_ntt([2, 3, 0, 4], mod=5)
/// [1, 1, 0, 0]
#[pyfunction]
pub fn inverse_ntt<'py>(values: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    on_words!(each_word: r#mod, values => fpseries::inverse_ntt(r#mod, &values))
}

/// The product of flat multivariate series, truncated to `sizes`, with the first variable fastest.
///
/// Takes O(k n log n) time for `k` variables. Raises ValueError unless each length is the product
/// of the sizes.
///
/// >>> multivariate.convolve([2, 2], [1, 1, 1, 0], [1, 1, 1, 0], mod=101)
/// [1, 2, 2, 2]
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
///
/// It costs as much as a few products. Raises NotInvertibleError unless `f[0]` is a unit.
///
/// >>> multivariate.inv([2, 2], [1, -1, -1, 0], mod=101)
/// [1, 1, 1, 2]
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
///
/// >>> release_memory()
#[pyfunction]
pub fn release_memory() {
    fpseries::release_memory();
    spare::release();
}
