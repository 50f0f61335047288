//! Long integers and polynomials of them, beside FLINT's `fmpz` and `fmpz_poly`.

use std::ffi::CStr;
use std::rc::Rc;

use flint3_sys::*;
use fpseries_expr::integers::{divide, multiply, to_decimal};
use fpseries_expr::{Integer, Natural, convolve};

use crate::Case;
use crate::timing::Contender;

/// The bits in each factor of a product of polynomials, whatever those of a coefficient.
const POLYNOMIAL_BITS: usize = 10_000_000;

/// A vector of `fmpz`.
struct Vector(*mut fmpz, slong);

impl Vector {
    /// As `operation` leaves `len` zeros.
    fn output(len: usize, operation: impl FnOnce(*mut fmpz)) -> Self {
        // SAFETY: this only allocates.
        let vector = Self(unsafe { _fmpz_vec_init(len as slong) }, len as slong);
        operation(vector.0);
        vector
    }

    fn of(terms: &[Integer]) -> Self {
        Self::output(terms.len(), |out| {
            for (k, term) in terms.iter().enumerate() {
                let text = format!("{term:x}\0");
                // SAFETY: the entry is initialised, and the text ends with a zero.
                unsafe { fmpz_set_str(out.add(k), text.as_ptr().cast(), 16) };
            }
        })
    }

    fn text(&self, k: slong, radix: i32) -> String {
        // SAFETY: the entry is initialised, and FLINT's string is freed once it is copied.
        unsafe {
            let raw = fmpz_get_str(std::ptr::null_mut(), radix, self.0.offset(k as isize));
            let text = CStr::from_ptr(raw).to_string_lossy().into_owned();
            flint_free(raw.cast());
            text
        }
    }

    fn hex(self) -> Vec<String> {
        (0..self.1).map(|k| self.text(k, 16)).collect()
    }
}

impl Drop for Vector {
    fn drop(&mut self) {
        // SAFETY: the vector is initialised, and is not used again.
        unsafe { _fmpz_vec_clear(self.0, self.1) }
    }
}

fn hex(terms: impl AsRef<[Integer]>) -> Vec<String> {
    terms.as_ref().iter().map(|term| format!("{term:x}")).collect()
}

/// `None` if the case is not one of these. Its length is the bits of an integer.
pub fn contenders(&Case { op, n: bits, .. }: &Case) -> Option<Vec<Contender<'static>>> {
    let len = match op {
        "int-convolve" => (POLYNOMIAL_BITS / bits).max(1),
        "int-mul" | "int-div" | "int-print" => 1,
        _ => return None,
    };
    let mut state = bits as u64;
    let mut random = |bits: usize| {
        let mut byte = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 56) as u8
        };
        let bytes: Vec<_> = (0..bits.div_ceil(8)).map(|_| byte()).collect();
        let sign = if len > 1 && byte() < 128 { -1 } else { 1 };
        Integer::from(Natural::from_le_bytes(&bytes) >> (8 * bytes.len() - bits)) * sign
    };
    let sizes = [if op == "int-div" { 2 * bits } else { bits }, bits];
    let [a, b] = sizes.map(|bits| Rc::<[_]>::from_iter((0..len).map(|_| random(bits))));
    let (x, y, n) = (Rc::new(Vector::of(&a)), Rc::new(Vector::of(&b)), len as slong);
    let theirs = |len, operation: Box<dyn Fn(*mut fmpz)>| {
        Contender::new("flint", move || Vector::output(len, &operation), Vector::hex)
    };
    // SAFETY: each operand is initialised, and each output has room for its result.
    Some(unsafe {
        match op {
            "int-convolve" => vec![
                Contender::new("fpseries", move || convolve(&a, &b).unwrap(), hex),
                theirs(2 * len - 1, Box::new(move |out| _fmpz_poly_mul(out, x.0, n, y.0, n))),
            ],
            "int-mul" => {
                let (c, d) = (a.clone(), b.clone());
                vec![
                    Contender::new("fpseries", move || [multiply(&a[0], &b[0])], hex),
                    theirs(1, Box::new(move |out| fmpz_mul(out, x.0, y.0))),
                    Contender::new("dashu", move || [&c[0] * &d[0]], hex),
                ]
            }
            "int-div" => vec![
                Contender::new(
                    "fpseries",
                    move || <[_; 2]>::from(divide(&a[0], &b[0]).unwrap()),
                    hex,
                ),
                theirs(2, Box::new(move |out| fmpz_fdiv_qr(out, out.add(1), x.0, y.0))),
            ],
            _ => vec![
                Contender::new("fpseries", move || to_decimal(&a[0]), |text| text),
                Contender::new("flint", move || x.text(0, 10), |text| text),
            ],
        }
    })
}
