//! The other convolutions, and set power series, modulo a word.

use fpseries::convolutions::{self, sets};
use pyo3::prelude::*;

use crate::Object;
use crate::calls::run;
use crate::numbers::Count;
use crate::terms::{collect, like, words};
use crate::width::{AnyRing, each_word};

macro_rules! on_terms {
    ($($(#[$doc:meta])* $name:ident($($terms:ident),+) = $function:path;)*) => {$(
        $(#[$doc])*
        #[pyfunction]
        pub fn $name<'py>(py: Python<'py>, $($terms: &Object<'py>,)+ r#mod: AnyRing) -> PyResult<Object<'py>> {
            let given = [$($terms),+];
            each_word!(r#mod, ring => {
                $(let $terms = words(ring, $terms)?;)+
                like(&given, ring, &run(py, || $function(ring, $(&$terms),+))?)
            })
        }
    )*};
}

on_terms! {
    /// `c[k] = sum(a[i]*b[j] for i & j == k)`, for a power of two as the length.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> and_convolve([1, 2], [3, 4], mod=101)
    /// [13, 8]
    and_convolve(a, b) = convolutions::and;
    /// `c[k] = sum(a[i]*b[j] for i | j == k)`, for a power of two as the length.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> or_convolve([1, 2], [3, 4], mod=101)
    /// [3, 18]
    or_convolve(a, b) = convolutions::or;
    /// `c[k] = sum(a[i]*b[j] for i ^ j == k)`, for a power of two as the length and an odd modulus.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> xor_convolve([1, 2], [3, 4], mod=101)
    /// [11, 10]
    xor_convolve(a, b) = convolutions::xor;
    /// The convolution over `gcd(i, j)`, of terms numbered from 1.
    ///
    /// Takes O(n log log n) time.
    ///
    /// >>> gcd_convolve([1, 2], [3, 4], mod=101)
    /// [13, 8]
    gcd_convolve(a, b) = convolutions::gcd;
    /// The convolution over `lcm(i, j)`, of terms numbered from 1.
    ///
    /// Takes O(n log log n) time.
    ///
    /// >>> lcm_convolve([1, 2], [3, 4], mod=101)
    /// [3, 18]
    lcm_convolve(a, b) = convolutions::lcm;
    /// The convolution over `i*j`, of terms numbered from 1.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> dirichlet_convolve([1] * 6, [1] * 6, mod=101)
    /// [1, 2, 2, 3, 2, 4]
    dirichlet_convolve(a, b) = convolutions::dirichlet;
    /// The convolution over `i*j % n`, where the length `n` is a prime or a power of two.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> multiplicative_convolve([1, 2, 3], [4, 5, 6], mod=101)
    /// [35, 28, 27]
    multiplicative_convolve(a, b) = convolutions::multiplicative;
    /// The convolution over disjoint unions of the bits of the indices.
    ///
    /// Takes O(N^2 2^N) time, for 2^N terms.
    ///
    /// >>> subset_convolve([1, 2, 3, 4], [5, 6, 7, 8], mod=101)
    /// [5, 16, 22, 60]
    subset_convolve(a, b) = sets::convolve;
    /// The inverse under subset convolution.
    ///
    /// Takes O(N^2 2^N) time, for 2^N terms. Raises NotInvertibleError unless `f[0]` is a unit.
    ///
    /// >>> set_inv([1, 0, 0, -1], mod=101)
    /// [1, 0, 0, 1]
    set_inv(f) = sets::inv;
    /// The exponential of a set power series with `f[0] == 0`.
    ///
    /// Takes O(N^2 2^N) time, for 2^N terms.
    ///
    /// >>> set_exp([0, 2, 3, 4], mod=101)
    /// [1, 2, 3, 10]
    set_exp(f) = sets::exp;
    /// The logarithm of a set power series with `f[0] == 1`.
    ///
    /// Takes O(N^2 2^N) time, for 2^N terms.
    ///
    /// >>> set_log([1, 2, 3, 10], mod=101)
    /// [0, 2, 3, 4]
    set_log(f) = sets::log;
    /// A polynomial of a set power series.
    ///
    /// Takes O(N^2 2^N) time, for 2^N terms.
    ///
    /// >>> set_compose([1, 0, 1], [0, 2, 3, 4], mod=101)
    /// [1, 0, 0, 12]
    set_compose(outer, f) = sets::compose;
}

/// `sum(weights[j] * (f**k)[j])` for each `k < count`, for a set power series `f`.
///
/// Takes O(N^2 2^N) time, for 2^N terms.
///
/// >>> set_power_projection([1, 2], [0, 1], 4, mod=101)
/// [0, 2, 4, 6]
#[pyfunction]
pub fn set_power_projection<'py>(
    f: &Object<'py>,
    weights: &Object<'py>,
    count: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    each_word!(r#mod, ring => {
        let (terms, factors) = (words(ring, f)?, words(ring, weights)?);
        like(&[f, weights], ring, &run(f.py(), || sets::power_projection(ring, &terms, &factors, count.0))?)
    })
}

/// The product modulo each `x[i]**sizes[i] - 1`. The index of the first variable varies fastest.
///
/// Takes O(n log n) time if `mod` is a prime and each size divides `mod - 1`. Raises ValueError
/// unless the length is the product of the sizes.
///
/// >>> cyclic_convolve([2, 2], [1, 2, 0, 0], [0, 3, 0, 4], mod=101)
/// [6, 3, 8, 4]
#[pyfunction]
pub fn cyclic_convolve<'py>(
    sizes: &Object<'py>,
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    let sizes = collect(sizes, |size| Ok(size.extract::<Count>()?.0))?;
    each_word!(r#mod, ring => {
        let (first, second) = (words(ring, a)?, words(ring, b)?);
        like(&[a, b], ring, &run(a.py(), || convolutions::cyclic(ring, &sizes, &first, &second))?)
    })
}
