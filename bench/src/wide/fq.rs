//! The functions of FLINT's own polynomials over an extension.

use std::ffi::{c_int, c_void};

use flint3_sys::*;

use super::flint::{Native, factors};
use super::operations::EXPONENT;

type Raw = *const c_void;

/// The list of either type.
#[repr(C)]
struct Factors {
    poly: Raw,
    exp: Raw,
    num: slong,
    alloc: slong,
}

// The bindings leave these out.
unsafe extern "C" {
    fn fq_nmod_poly_factor_init(list: *mut Factors, ctx: Raw);
    fn fq_nmod_poly_factor_clear(list: *mut Factors, ctx: Raw);
    fn fq_nmod_poly_factor(list: *mut Factors, leading: Raw, f: Raw, ctx: Raw);
    fn fq_nmod_poly_roots(list: *mut Factors, f: Raw, with_multiplicities: c_int, ctx: Raw);
    fn fq_zech_poly_factor_init(list: *mut Factors, ctx: Raw);
    fn fq_zech_poly_factor_clear(list: *mut Factors, ctx: Raw);
    fn fq_zech_poly_factor(list: *mut Factors, leading: Raw, f: Raw, ctx: Raw);
    fn fq_zech_poly_roots(list: *mut Factors, f: Raw, with_multiplicities: c_int, ctx: Raw);
}

macro_rules! native {
    (|$c:ident| $call:expr) => {
        // SAFETY: FLINT is given initialised polynomials of the type, and arrays of the stated lengths.
        Some((|$c| unsafe { $call }) as Native)
    };
}

macro_rules! both {
    ($nmod:ident, $zech:ident, |$c:ident| $($argument:expr),*) => {
        [native!(|$c| $nmod($($argument,)* $c.context())), native!(|$c| $zech($($argument,)* $c.context()))]
    };
}

/// That of `fq_nmod`, and that of `fq_zech`.
pub fn natives(operation: &str) -> [Option<Native>; 2] {
    match operation {
        "add" => both!(fq_nmod_poly_add, fq_zech_poly_add, |c| c.out(0), c.arg(0), c.arg(1)),
        "scale" => both!(
            fq_nmod_poly_scalar_mul_fq_nmod,
            fq_zech_poly_scalar_mul_fq_zech,
            |c| c.out(0),
            c.arg(0),
            c.terms(1)
        ),
        "diff" => both!(fq_nmod_poly_derivative, fq_zech_poly_derivative, |c| c.out(0), c.arg(0)),
        "value" => both!(
            fq_nmod_poly_evaluate_fq_nmod,
            fq_zech_poly_evaluate_fq_zech,
            |c| c.room(1),
            c.arg(0),
            c.terms(1)
        ),
        "mul" | "mul-lopsided" => {
            both!(fq_nmod_poly_mul, fq_zech_poly_mul, |c| c.out(0), c.arg(0), c.arg(1))
        }
        "square" => both!(fq_nmod_poly_sqr, fq_zech_poly_sqr, |c| c.out(0), c.arg(0)),
        "mul-low" => {
            both!(fq_nmod_poly_mullow, fq_zech_poly_mullow, |c| c.out(0), c.arg(0), c.arg(1), c.n)
        }
        "power" => both!(fq_nmod_poly_pow, fq_zech_poly_pow, |c| c.out(0), c.arg(0), 5),
        "divrem" | "divrem-lopsided" | "divrem-close" => both!(
            fq_nmod_poly_divrem,
            fq_zech_poly_divrem,
            |c| c.out(0),
            c.out(1),
            c.arg(0),
            c.arg(1)
        ),
        "gcd" => both!(fq_nmod_poly_gcd, fq_zech_poly_gcd, |c| c.out(0), c.arg(0), c.arg(1)),
        "xgcd" => both!(
            fq_nmod_poly_xgcd,
            fq_zech_poly_xgcd,
            |c| c.out(0),
            c.out(1),
            c.out(2),
            c.arg(0),
            c.arg(1)
        ),
        "eval" => both!(
            fq_nmod_poly_evaluate_fq_nmod_vec,
            fq_zech_poly_evaluate_fq_zech_vec,
            |c| c.room(c.n),
            c.arg(0),
            c.terms(1),
            c.n
        ),
        "inv" => {
            both!(fq_nmod_poly_inv_series, fq_zech_poly_inv_series, |c| c.out(0), c.arg(0), c.n)
        }
        "div" => both!(
            fq_nmod_poly_div_series,
            fq_zech_poly_div_series,
            |c| c.out(0),
            c.arg(0),
            c.arg(1),
            c.n
        ),
        "pow" => {
            both!(fq_nmod_poly_pow_trunc, fq_zech_poly_pow_trunc, |c| c.out(0), c.arg(0), 1000, c.n)
        }
        "mul-mod" => both!(
            fq_nmod_poly_mulmod_preinv,
            fq_zech_poly_mulmod_preinv,
            |c| c.out(0),
            c.arg(0),
            c.arg(1),
            c.arg(2),
            c.arg(3)
        ),
        "pow-mod" => both!(
            fq_nmod_poly_powmod_ui_binexp_preinv,
            fq_zech_poly_powmod_ui_binexp_preinv,
            |c| c.out(0),
            c.arg(0),
            EXPONENT,
            c.arg(2),
            c.arg(3)
        ),
        "compose-mod" => both!(
            fq_nmod_poly_compose_mod_brent_kung_preinv,
            fq_zech_poly_compose_mod_brent_kung_preinv,
            |c| c.out(0),
            c.arg(0),
            c.arg(1),
            c.arg(2),
            c.arg(3)
        ),
        "roots" => [
            native!(|c| factors!(
                c,
                c.context(),
                fq_nmod_poly_factor_init,
                fq_nmod_poly_factor_clear,
                |out| fq_nmod_poly_roots(out, c.arg(0), 0, c.context())
            )),
            native!(|c| factors!(
                c,
                c.context(),
                fq_zech_poly_factor_init,
                fq_zech_poly_factor_clear,
                |out| fq_zech_poly_roots(out, c.arg(0), 0, c.context())
            )),
        ],
        "factor" => [
            native!(|c| factors!(
                c,
                c.context(),
                fq_nmod_poly_factor_init,
                fq_nmod_poly_factor_clear,
                |out| fq_nmod_poly_factor(out, c.room(1), c.arg(0), c.context())
            )),
            native!(|c| factors!(
                c,
                c.context(),
                fq_zech_poly_factor_init,
                fq_zech_poly_factor_clear,
                |out| fq_zech_poly_factor(out, c.room(1), c.arg(0), c.context())
            )),
        ],
        _ => [None; 2],
    }
}
