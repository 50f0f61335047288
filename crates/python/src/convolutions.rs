//! The other convolutions, and set power series.

use fpseries::convolutions::{self, sets};
use pyo3::prelude::*;

use crate::Object;
use crate::calls::run;
use crate::numbers::Count;
use crate::terms::{collect, like, words};
use crate::width::{AnyRing, each};

macro_rules! on_terms {
    ($($(#[$doc:meta])* $name:ident($($terms:ident),+) = $function:path;)*) => {$(
        $(#[$doc])*
        #[pyfunction]
        pub fn $name<'py>(py: Python<'py>, $($terms: &Object<'py>,)+ r#mod: AnyRing) -> PyResult<Object<'py>> {
            let given = [$($terms),+];
            each!(r#mod, ring => {
                $(let $terms = words(ring, $terms)?;)+
                like(&given, ring, &run(py, || $function(ring, $(&$terms),+))?)
            })
        }
    )*};
}

on_terms! {
    /// `c[k] = sum(a[i]*b[j] for i & j == k)`, for a power of two as the length.
    and_convolve(a, b) = convolutions::and;
    /// `c[k] = sum(a[i]*b[j] for i | j == k)`, for a power of two as the length.
    or_convolve(a, b) = convolutions::or;
    /// `c[k] = sum(a[i]*b[j] for i ^ j == k)`, for a power of two as the length and an odd modulus.
    xor_convolve(a, b) = convolutions::xor;
    /// The convolution over `gcd(i, j)`, of terms numbered from 1.
    gcd_convolve(a, b) = convolutions::gcd;
    /// The convolution over `lcm(i, j)`, of terms numbered from 1.
    lcm_convolve(a, b) = convolutions::lcm;
    /// The convolution over `i*j`, of terms numbered from 1.
    dirichlet_convolve(a, b) = convolutions::dirichlet;
    /// The convolution over `i*j % n`, where the length `n` is a prime or a power of two.
    multiplicative_convolve(a, b) = convolutions::multiplicative;
    /// The convolution over disjoint unions of the bits of the indices.
    subset_convolve(a, b) = sets::convolve;
    /// The inverse under subset convolution.
    set_inv(f) = sets::inv;
    /// The exponential of a set power series with `f[0] == 0`.
    set_exp(f) = sets::exp;
    /// The logarithm of a set power series with `f[0] == 1`.
    set_log(f) = sets::log;
    /// A polynomial of a set power series.
    set_compose(outer, f) = sets::compose;
}

/// `sum(weights[j] * (f**k)[j])` for each `k < count`, for a set power series `f`.
#[pyfunction]
pub fn set_power_projection<'py>(
    f: &Object<'py>,
    weights: &Object<'py>,
    count: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    each!(r#mod, ring => {
        let (terms, factors) = (words(ring, f)?, words(ring, weights)?);
        like(&[f, weights], ring, &run(f.py(), || sets::power_projection(ring, &terms, &factors, count.0))?)
    })
}

/// The product modulo each `x[i]**sizes[i] - 1`. The index of the first variable varies fastest.
#[pyfunction]
pub fn cyclic_convolve<'py>(
    sizes: &Object<'py>,
    a: &Object<'py>,
    b: &Object<'py>,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    let sizes = collect(sizes, |size| Ok(size.extract::<Count>()?.0))?;
    each!(r#mod, ring => {
        let (first, second) = (words(ring, a)?, words(ring, b)?);
        like(&[a, b], ring, &run(a.py(), || convolutions::cyclic(ring, &sizes, &first, &second))?)
    })
}
