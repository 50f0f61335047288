//! The sweep's operations on truncated series.

use flint3_sys::*;
use fpseries::Word;

use super::Operation;
use super::answer::rivals;

/// A function of one series with this constant term, whose terms divide by their indices.
macro_rules! analytic {
    ($method:ident, $theirs:ident, $constant:literal, $longest:literal) => {
        Operation::new(stringify!($method), $longest, |draw, n| {
            let (f, x) = (draw.modulus > n as u64).then(|| draw.series(n, &[$constant]))?;
            rivals!(f.$method(), like x, |out| $theirs(out, x.raw(), n as slong))
        })
    };
}

pub(super) fn operations<W: Word>() -> Vec<Operation<W>> {
    vec![
        Operation::new("inv", 1_000_000, |draw, n| {
            let unit = draw.unit();
            let (f, x) = draw.series(n, &[unit]);
            rivals!(f.inv(), like x, |out| nmod_poly_inv_series(out, x.raw(), n as slong))
        }),
        Operation::new("div", 150_000, |draw, n| {
            let unit = draw.unit();
            let ((f, x), (g, y)) = (draw.series(n, &[]), draw.series(n, &[unit]));
            rivals!(&f / &g, like x, |out| nmod_poly_div_series(out, x.raw(), y.raw(), n as slong))
        }),
        Operation::new("sqrt", 1_000_000, |draw, n| {
            let (f, x) = (draw.modulus > 2).then(|| draw.series(n, &[1]))?;
            rivals!(f.sqrt(), like x, |out| nmod_poly_sqrt_series(out, x.raw(), n as slong))
        }),
        Operation::new("pow", 20_000, |draw, n| {
            let (unit, exponent) = (draw.unit(), draw.length(3..1 << 30) as u64);
            let (f, x) = draw.series(n, &[unit]);
            rivals!(f.pow(exponent), like x, |out| nmod_poly_pow_trunc(out, x.raw(), exponent, n as slong))
        }),
        analytic!(log, nmod_poly_log_series, 1, 1_000_000),
        analytic!(exp, nmod_poly_exp_series, 0, 1_000_000),
        analytic!(sin, nmod_poly_sin_series, 0, 20_000),
        analytic!(cos, nmod_poly_cos_series, 0, 20_000),
        analytic!(tan, nmod_poly_tan_series, 0, 150_000),
        analytic!(asin, nmod_poly_asin_series, 0, 20_000),
        analytic!(atan, nmod_poly_atan_series, 0, 20_000),
        analytic!(sinh, nmod_poly_sinh_series, 0, 20_000),
        analytic!(cosh, nmod_poly_cosh_series, 0, 20_000),
        analytic!(tanh, nmod_poly_tanh_series, 0, 20_000),
        analytic!(asinh, nmod_poly_asinh_series, 0, 20_000),
        analytic!(atanh, nmod_poly_atanh_series, 0, 20_000),
        Operation::new("compose", 150_000, |draw, n| {
            let ((f, x), (g, y)) = (draw.series(n, &[]), draw.series(n, &[0]));
            rivals!(f.compose(&g), like x, |out| nmod_poly_compose_series(out, x.raw(), y.raw(), n as slong))
        }),
        Operation::new("revert", 20_000, |draw, n| {
            let unit = draw.unit();
            let (f, x) = draw.series(n, &[0, unit]);
            rivals!(f.revert(), like x, |out| nmod_poly_revert_series(out, x.raw(), n as slong))
        }),
    ]
}
