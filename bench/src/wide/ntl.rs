//! NTL's `ZZ_pX`, `GF2EX` and `zz_pEX`, through `ntl.cpp`.

use std::ffi::{c_int, c_long, c_void};

use fpseries::Limbs;

use super::answer::digest;
use super::draw::Operands;
use super::kind::{Description, Kind, Number};
use crate::timing::Contender;

type Raw = *mut c_void;

const OPERATIONS: [&str; 6] = ["mul", "inv", "eval", "gcd", "roots", "factor"];

unsafe extern "C" {
    fn ntl_over(bytes: *const u8, len: c_long, terms: *const u64, count: c_long) -> Raw;
    fn ntl_zero(like: Raw) -> Raw;
    fn ntl_free(f: Raw);
    fn ntl_len(f: Raw) -> c_long;
    fn ntl_push(f: Raw, bytes: *const u8, len: c_long);
    fn ntl_get(f: Raw, i: c_long, bytes: *mut u8, len: c_long);
    fn ntl_run(out: Raw, operation: c_int, f: Raw, g: Raw, n: c_long);
}

struct NtlPoly(Raw);

impl NtlPoly {
    /// Makes this the current field, and gives zero over it.
    fn over(field: &Description) -> Self {
        let (prime, terms) =
            (field.prime.to_le_bytes(), field.modulus.as_deref().unwrap_or_default());
        // SAFETY: each array has the stated length.
        Self(unsafe {
            ntl_over(prime.as_ptr(), prime.len() as c_long, terms.as_ptr(), terms.len() as c_long)
        })
    }

    /// Another of the same type.
    fn with(&self, terms: &[impl Number]) -> Self {
        // SAFETY: the polynomials are alive, and each array has the stated length.
        unsafe {
            let poly = Self(ntl_zero(self.0));
            for bytes in terms.iter().map(|term| term.limbs().to_le_bytes()) {
                ntl_push(poly.0, bytes.as_ptr(), bytes.len() as c_long);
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
pub fn contender<M: Kind>(
    name: &str,
    operands: &Operands<M>,
    is_unordered: bool,
) -> Option<Contender<'static>> {
    let operation = OPERATIONS.iter().position(|known| *known == name)? as c_int;
    let (field, n) = (operands.ring.description(), operands.n as c_long);
    let zero = NtlPoly::over(&field);
    let polys = [0, operands.polys.len() - 1].map(|i| zero.with(operands.polys[i].coefficients()));
    let run = move || {
        let out = zero.with(&[] as &[Limbs]);
        // SAFETY: the polynomials are alive, and are over the current field.
        unsafe { ntl_run(out.0, operation, polys[0].0, polys[1].0, n) };
        out
    };
    Some(Contender::new("ntl", run, |out| {
        digest(vec![out.terms(field.order.to_le_bytes().len())], is_unordered)
    }))
}
