//! The operations that FLINT also has for a long modulus or an extension field.

use flint3_sys::*;
use fpseries::{Poly, PolyModulus, convolve_low};

use super::answer::{Answer, Roots, Single, digest};
use super::draw::{Draw, Operands};
use super::flint::{Generic, Native, factors};
use super::kind::Kind;
use crate::timing::Contender;

/// A power that takes 60 squares, and half as many other products.
pub const EXPONENT: u64 = 0x0d1b_54a3_2d19_2ed0;

pub struct Operation<M: Kind> {
    pub name: &'static str,
    /// The end of its last band in the sweep, at 255 bits.
    pub longest: usize,
    pub operands: fn(&mut Draw<M>, usize) -> Vec<Poly<M>>,
    pub ours: fn(&Operands<M>, bool) -> Contender<'static>,
    pub generic: Option<Generic>,
    pub native: Option<Native>,
}

/// `operation!(name, longest, operands, |x| (prepared) => ours, generic: |c| call, native: |c| call)`. What is
/// prepared from the operands `x` is not timed.
macro_rules! operation {
    (
        $name:literal, $longest:literal, $operands:expr, |$x:ident| ($($own:ident = $value:expr),+) => $ours:expr
        $(, generic: |$c:ident| $generic:expr)? $(, native: |$d:ident| $native:expr)?
    ) => {
        Operation {
            name: $name,
            longest: $longest,
            operands: $operands,
            ours: |$x, is_unordered| {
                $(let $own = $value;)+
                Contender::new("fpseries", move || $ours, |out| digest(out.lists(), is_unordered))
            },
            // SAFETY: FLINT is given initialised polynomials of the ring, and arrays of the stated lengths.
            generic: None $(.or(Some((|$c| unsafe { $generic }) as Generic)))?,
            // SAFETY: likewise.
            native: None $(.or(Some((|$d| unsafe { $native }) as Native)))?,
        }
    };
}

macro_rules! product {
    ($name:literal, $operands:expr) => {
        operation!($name, 150_000, $operands, |x| (f = x.polys.clone()) => &f[0] * &f[f.len() - 1],
            generic: |c| gr_poly_mul(c.out(0), c.arg(0), c.last(), c.ring),
            native: |c| fmpz_mod_poly_mul(c.out(0), c.arg(0), c.last(), c.modulus))
    };
}

macro_rules! division {
    ($name:literal, $operands:expr) => {
        operation!($name, 20_000, $operands, |x| (f = x.polys.clone()) => f[0].quo_rem(&f[1]).map(<[_; 2]>::from),
            generic: |c| gr_poly_divrem(c.out(0), c.out(1), c.arg(0), c.arg(1), c.ring),
            native: |c| fmpz_mod_poly_divrem(c.out(0), c.out(1), c.arg(0), c.arg(1), c.modulus))
    };
}

/// A function of one series, with these first terms.
macro_rules! function {
    ($name:literal, $longest:literal, $first:expr, $method:ident, $generic:ident $(, $native:ident)?) => {
        operation!($name, $longest, |draw, n| vec![draw.starting(&$first, n)], |x| (f = x.series(0)) => f.$method(),
            generic: |c| $generic(c.out(0), c.arg(0), c.n, c.ring)
            $(, native: |c| $native(c.out(0), c.arg(0), c.n, c.modulus))?)
    };
}

fn prepared<M: Kind>(x: &Operands<M>) -> PolyModulus<M> {
    PolyModulus::new(&x.polys[2]).expect("it is monic")
}

pub fn all<M: Kind>() -> Vec<Operation<M>> {
    vec![
        operation!("add", 20_000, |draw, n| draw.polys(&[n, n]), |x| (f = x.polys.clone()) => &f[0] + &f[1],
            generic: |c| gr_poly_add(c.out(0), c.arg(0), c.arg(1), c.ring),
            native: |c| fmpz_mod_poly_add(c.out(0), c.arg(0), c.arg(1), c.modulus)),
        operation!("scale", 20_000, |draw, n| draw.polys(&[n, 1]), |x| (f = x.polys.clone()) => f[0].scale(f[1].coefficient(0)),
            generic: |c| gr_poly_mul_scalar(c.out(0), c.arg(0), c.terms(1), c.ring),
            native: |c| fmpz_mod_poly_scalar_mul_fmpz(c.out(0), c.arg(0), c.terms(1), c.modulus)),
        operation!("diff", 20_000, |draw, n| draw.polys(&[n]), |x| (f = x.polys.clone()) => f[0].diff(),
            generic: |c| gr_poly_derivative(c.out(0), c.arg(0), c.ring),
            native: |c| fmpz_mod_poly_derivative(c.out(0), c.arg(0), c.modulus)),
        operation!("value", 20_000, |draw, n| draw.polys(&[n, 1]), |x| (f = x.polys.clone()) => Single(f[0].eval(f[1].coefficient(0))),
            generic: |c| gr_poly_evaluate(c.room(1), c.arg(0), c.terms(1), c.ring),
            native: |c| fmpz_mod_poly_evaluate_fmpz(c.room(1), c.arg(0), c.terms(1), c.modulus)),
        product!("mul", |draw, n| draw.polys(&[n, n])),
        product!("mul-lopsided", |draw, n| {
            let short = draw.length(2..n / 4 + 3);
            draw.polys(&[n, short])
        }),
        product!("square", |draw, n| draw.polys(&[n])),
        operation!("mul-low", 20_000, |draw, n| draw.polys(&[n, n]),
            |x| (f = x.polys.clone(), ring = x.ring, n = x.n) => convolve_low(ring, f[0].coefficients(), f[1].coefficients(), n),
            generic: |c| gr_poly_mullow(c.out(0), c.arg(0), c.arg(1), c.n, c.ring),
            native: |c| fmpz_mod_poly_mullow(c.out(0), c.arg(0), c.arg(1), c.n, c.modulus)),
        operation!("power", 3_000, |draw, n| draw.polys(&[n]), |x| (f = x.polys.clone()) => f[0].pow(5),
            generic: |c| gr_poly_pow_ui(c.out(0), c.arg(0), 5, c.ring),
            native: |c| fmpz_mod_poly_pow(c.out(0), c.arg(0), 5, c.modulus)),
        division!("divrem", |draw, n| draw.polys(&[2 * n - 1, n])),
        division!("divrem-lopsided", |draw, n| {
            let short = draw.length(2..n / 4 + 3);
            draw.polys(&[n, short])
        }),
        division!("divrem-close", |draw, n| {
            let excess = draw.length(1..n / 4 + 2);
            draw.polys(&[n + excess, n])
        }),
        operation!("shift", 20_000, |draw, n| draw.polys(&[n, 1]), |x| (f = x.polys.clone()) => f[0].shift(f[1].coefficient(0)),
            generic: |c| gr_poly_taylor_shift(c.out(0), c.arg(0), c.terms(1), c.ring)),
        operation!("gcd", 3_000, |draw, n| draw.polys(&[n, n]), |x| (f = x.polys.clone()) => f[0].gcd(&f[1]),
            generic: |c| gr_poly_gcd(c.out(0), c.arg(0), c.arg(1), c.ring),
            native: |c| fmpz_mod_poly_gcd(c.out(0), c.arg(0), c.arg(1), c.modulus)),
        operation!("xgcd", 3_000, |draw, n| draw.polys(&[n, n - 1]), |x| (f = x.polys.clone()) => f[0].xgcd(&f[1]).map(<[_; 3]>::from),
            generic: |c| gr_poly_xgcd(c.out(0), c.out(1), c.out(2), c.arg(0), c.arg(1), c.ring),
            native: |c| fmpz_mod_poly_xgcd(c.out(0), c.out(1), c.out(2), c.arg(0), c.arg(1), c.modulus)),
        operation!("resultant", 3_000, |draw, n| draw.polys(&[n, n]), |x| (f = x.polys.clone()) => f[0].resultant(&f[1]).map(Single),
            generic: |c| gr_poly_resultant(c.room(1), c.arg(0), c.arg(1), c.ring),
            native: |c| fmpz_mod_poly_resultant(c.room(1), c.arg(0), c.arg(1), c.modulus)),
        operation!("eval", 20_000, |draw, n| draw.polys(&[n, n]), |x| (f = x.polys.clone()) => f[0].eval_many(f[1].coefficients()),
            generic: |c| gr_poly_evaluate_vec_fast(c.out(0), c.arg(0), c.arg(1), c.ring),
            native: |c| fmpz_mod_poly_evaluate_fmpz_vec(c.room(c.n), c.arg(0), c.terms(1), c.n, c.modulus)),
        operation!("interp", 3_000, |draw, n| vec![draw.points(n), draw.poly(n)],
            |x| (f = x.polys.clone(), ring = x.ring) => Poly::interpolate(ring, f[0].coefficients(), f[1].coefficients()),
            generic: |c| gr_poly_interpolate_fast(c.out(0), c.arg(0), c.arg(1), c.ring)),
        operation!("from-roots", 20_000, |draw, n| draw.polys(&[n]),
            |x| (f = x.polys.clone(), ring = x.ring) => Poly::from_roots(ring, f[0].coefficients()),
            generic: |c| gr_poly_product_roots(c.out(0), c.arg(0), c.ring),
            native: |c| fmpz_mod_poly_product_roots_fmpz_vec(c.out(0), c.terms(0), c.n, c.modulus)),
        function!("inv", 150_000, [], inv, gr_poly_inv_series, fmpz_mod_poly_inv_series),
        operation!("div", 20_000, |draw, n| draw.polys(&[n, n]), |x| (f = x.series(0), g = x.series(1)) => &f / &g,
            generic: |c| gr_poly_div_series(c.out(0), c.arg(0), c.arg(1), c.n, c.ring),
            native: |c| fmpz_mod_poly_div_series(c.out(0), c.arg(0), c.arg(1), c.n, c.modulus)),
        function!("sqrt", 20_000, [1], sqrt, gr_poly_sqrt_series, fmpz_mod_poly_sqrt_series),
        operation!("pow", 3_000, |draw, n| draw.polys(&[n]), |x| (f = x.series(0)) => f.pow(1000),
            generic: |c| gr_poly_pow_series_ui(c.out(0), c.arg(0), 1000, c.n, c.ring),
            native: |c| fmpz_mod_poly_pow_trunc(c.out(0), c.arg(0), 1000, c.n, c.modulus)),
        function!("log", 20_000, [1], log, gr_poly_log_series),
        function!("exp", 20_000, [0], exp, gr_poly_exp_series),
        function!("sin", 3_000, [0], sin, gr_poly_sin_series),
        function!("tan", 3_000, [0], tan, gr_poly_tan_series),
        operation!("compose", 3_000, |draw, n| vec![draw.poly(n), draw.starting(&[0], n)],
            |x| (f = x.series(0), g = x.series(1)) => f.compose(&g),
            generic: |c| gr_poly_compose_series(c.out(0), c.arg(0), c.arg(1), c.n, c.ring)),
        function!("revert", 3_000, [0], revert, gr_poly_revert_series),
        operation!("mul-mod", 20_000, Draw::modular, |x| (f = x.polys.clone(), m = prepared(x)) => m.mul(&f[0], &f[1]),
            generic: |c| gr_poly_mulmod_preinv(c.out(0), c.arg(0), c.arg(1), c.arg(2), c.arg(3), c.ring),
            native: |c| fmpz_mod_poly_mulmod_preinv(c.out(0), c.arg(0), c.arg(1), c.arg(2), c.arg(3), c.modulus)),
        operation!("pow-mod", 500, Draw::modular, |x| (f = x.polys.clone(), m = prepared(x)) => m.pow(&f[0], EXPONENT),
            generic: |c| gr_poly_powmod_ui_binexp_preinv(c.out(0), c.arg(0), EXPONENT, c.arg(2), c.arg(3), c.ring),
            native: |c| fmpz_mod_poly_powmod_ui_binexp_preinv(c.out(0), c.arg(0), EXPONENT, c.arg(2), c.arg(3), c.modulus)),
        operation!("compose-mod", 3_000, Draw::modular, |x| (f = x.polys.clone(), m = prepared(x)) => m.compose(&f[0], &f[1]),
            generic: |c| gr_poly_compose_mod_brent_kung_preinv(c.out(0), c.arg(0), c.arg(1), c.arg(2), c.arg(3), c.ring),
            native: |c| fmpz_mod_poly_compose_mod_brent_kung_preinv(c.out(0), c.arg(0), c.arg(1), c.arg(2), c.arg(3), c.modulus)),
        operation!("roots", 500, |draw, n| vec![Poly::from_roots(draw.ring, draw.poly(n).coefficients()).expect("it fits")],
            |x| (f = x.polys.clone(), ring = x.ring) => f[0].roots().map(|roots| Roots(ring, roots)),
            native: |c| factors!(c, c.modulus, fmpz_mod_poly_factor_init, fmpz_mod_poly_factor_clear, |out| fmpz_mod_poly_roots(out, c.arg(0), 0, c.modulus))),
        operation!("factor", 500, |draw, n| vec![draw.monic(n)], |x| (f = x.polys.clone()) => f[0].factor(),
            native: |c| factors!(c, c.modulus, fmpz_mod_poly_factor_init, fmpz_mod_poly_factor_clear, |out| fmpz_mod_poly_factor(out, c.arg(0), c.modulus))),
    ]
}
