//! Exact expansions, beside FLINT's `fmpq_poly`.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use flint3_sys::*;
use fpseries_expr::{Program, Query};

use crate::Case;
use crate::timing::Contender;

/// Fractions in lowest terms, in FLINT's form.
struct Fractions(*mut fmpq, slong);

impl Fractions {
    /// The first `len` terms of what `expand` leaves in its first polynomial. The second is spare.
    fn of(
        len: slong,
        egf: bool,
        expand: impl FnOnce(*mut fmpq_poly_struct, *mut fmpq_poly_struct),
    ) -> Self {
        let (mut result, mut spare, mut factorial) =
            (MaybeUninit::uninit(), MaybeUninit::uninit(), 1);
        let (result, spare) = (result.as_mut_ptr(), spare.as_mut_ptr());
        // SAFETY: everything is initialised first and cleared last, and the vector has `len`
        // entries.
        unsafe {
            let terms = _fmpq_vec_init(len);
            fmpq_poly_init(result);
            fmpq_poly_init(spare);
            expand(result, spare);
            for k in 0..len {
                let term = terms.offset(k as isize);
                fmpq_poly_get_coeff_fmpq(term, result, k);
                if egf && k > 0 {
                    fmpz_mul_si(&raw mut factorial, &raw const factorial, k);
                    fmpq_mul_fmpz(term, term, &factorial);
                }
            }
            fmpz_set_si(&mut factorial, 0);
            fmpq_poly_clear(result);
            fmpq_poly_clear(spare);
            Self(terms, len)
        }
    }

    fn texts(self) -> Vec<String> {
        // SAFETY: each entry is initialised, and FLINT's string is freed once it is copied.
        let text = |k: slong| unsafe {
            let raw = fmpq_get_str(std::ptr::null_mut(), 10, self.0.offset(k as isize));
            let text = CStr::from_ptr(raw).to_string_lossy().into_owned();
            flint_free(raw.cast());
            text
        };
        (0..self.1).map(text).collect()
    }
}

impl Drop for Fractions {
    fn drop(&mut self) {
        // SAFETY: the vector is initialised, and is not used again.
        unsafe { _fmpq_vec_clear(self.0, self.1) }
    }
}

/// Both sides go from the formula to a list of fractions in lowest terms.
pub fn contenders(&Case { op, n, .. }: &Case) -> Vec<Contender<'static>> {
    let (program, egf, len) = match op {
        "bell" => ("exp(exp(x)-1)", true, n as slong),
        "bernoulli" => ("x/(exp(x)-1)", true, n as slong),
        _ => ("(1-sqrt(1-4x))/(2x)", false, n as slong),
    };
    let ours = move || {
        Program::new(program).and_then(|program| program.exact(&Query::first(n).egf(egf))).unwrap()
    };
    // SAFETY: both polynomials are initialised, and each has the constant term that its function
    // needs.
    let expand = move |result, spare| unsafe {
        if op == "catalan" {
            fmpq_poly_set_coeff_si(spare, 0, 1);
            fmpq_poly_set_coeff_si(spare, 1, -4);
            fmpq_poly_sqrt_series(result, spare, len + 1);
            fmpq_poly_shift_right(result, result, 1);
            return fmpq_poly_scalar_div_si(result, result, -2);
        }
        fmpq_poly_set_coeff_si(result, 1, 1);
        fmpq_poly_exp_series(spare, result, len + 1);
        if op == "bell" {
            fmpq_poly_set_coeff_si(spare, 0, 0);
            fmpq_poly_exp_series(result, spare, len);
        } else {
            fmpq_poly_shift_right(spare, spare, 1);
            fmpq_poly_inv_series(result, spare, len);
        }
    };
    vec![
        Contender::new("fpseries", ours, |terms| {
            terms.coefficients.iter().map(ToString::to_string).collect::<Vec<_>>()
        }),
        Contender::new("flint", move || Fractions::of(len, egf, expand), Fractions::texts),
    ]
}
