//! NTL's `ZZ_pX`, through `ntl.cpp`.

use std::ffi::{c_long, c_void};

use fpseries::Limbs;

use super::answer::digest;
use super::draw::Operands;
use crate::timing::Contender;

type Raw = *mut c_void;

unsafe extern "C" {
    fn ntl_set_modulus(bytes: *const u8, len: c_long);
    fn ntl_new() -> Raw;
    fn ntl_free(f: Raw);
    fn ntl_len(f: Raw) -> c_long;
    fn ntl_set(f: Raw, i: c_long, bytes: *const u8, len: c_long);
    fn ntl_get(f: Raw, i: c_long, bytes: *mut u8, len: c_long);
    fn ntl_mul(out: Raw, f: Raw, g: Raw, n: c_long);
    fn ntl_inv(out: Raw, f: Raw, g: Raw, n: c_long);
    fn ntl_eval(out: Raw, f: Raw, g: Raw, n: c_long);
    fn ntl_gcd(out: Raw, f: Raw, g: Raw, n: c_long);
    fn ntl_roots(out: Raw, f: Raw, g: Raw, n: c_long);
}

struct NtlPoly(Raw);

impl NtlPoly {
    fn new(terms: &[Limbs]) -> Self {
        // SAFETY: the polynomial is fresh, and each array has the stated length.
        unsafe {
            let poly = Self(ntl_new());
            for (bytes, i) in terms.iter().map(Limbs::to_le_bytes).zip(0..) {
                ntl_set(poly.0, i, bytes.as_ptr(), bytes.len() as c_long);
            }
            poly
        }
    }

    fn terms(&self, width: usize) -> Vec<Limbs> {
        let mut bytes = vec![0; width];
        // SAFETY: the polynomial is alive, each index is within it, and the array has the stated length.
        unsafe {
            let term = |i| {
                ntl_get(self.0, i, bytes.as_mut_ptr(), width as c_long);
                Limbs::from_le_bytes(&bytes)
            };
            (0..ntl_len(self.0)).map(term).collect()
        }
    }
}

impl Drop for NtlPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is alive, and is not used again.
        unsafe { ntl_free(self.0) }
    }
}

/// NTL's modulus is global, so only the latest of these may run.
pub fn contender(
    name: &str,
    operands: &Operands,
    is_unordered: bool,
) -> Option<Contender<'static>> {
    let operation = match name {
        "mul" => ntl_mul,
        "inv" => ntl_inv,
        "eval" => ntl_eval,
        "gcd" => ntl_gcd,
        "roots" => ntl_roots,
        _ => return None,
    };
    let (modulus, n) = (operands.ring.value().to_le_bytes(), operands.n as c_long);
    // SAFETY: the array has the stated length.
    unsafe { ntl_set_modulus(modulus.as_ptr(), modulus.len() as c_long) };
    let polys =
        [0, operands.polys.len() - 1].map(|i| NtlPoly::new(operands.polys[i].coefficients()));
    let run = move || {
        let out = NtlPoly::new(&[]);
        // SAFETY: the polynomials are alive, and have the current modulus.
        unsafe { operation(out.0, polys[0].0, polys[1].0, n) };
        out
    };
    Some(Contender::new("ntl", run, |out| digest(vec![out.terms(modulus.len())], is_unordered)))
}
