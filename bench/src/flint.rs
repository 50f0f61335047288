//! FLINT's polynomials, owned.

use std::mem::MaybeUninit;

use flint3_sys::*;

/// An `nmod_poly`.
#[repr(transparent)]
pub struct NmodPoly(nmod_poly_struct);

impl NmodPoly {
    pub fn new(modulus: u64, terms: &[u64]) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: FLINT initialises the structure before anything else uses it.
        unsafe {
            nmod_poly_init2(raw.as_mut_ptr(), modulus, terms.len() as slong);
            for (i, &term) in terms.iter().enumerate() {
                nmod_poly_set_coeff_ui(raw.as_mut_ptr(), i as slong, term);
            }
            Self(raw.assume_init())
        }
    }

    /// Zero, with the same modulus, whose reciprocal is not found again.
    pub fn blank(&self) -> Self {
        let mod_ = nmod_t { ..self.0.mod_ };
        Self(nmod_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0, mod_ })
    }

    pub fn raw_mut(&mut self) -> *mut nmod_poly_struct {
        &mut self.0
    }

    /// A fresh polynomial, as `operation` leaves it.
    pub fn output(modulus: u64, operation: impl FnOnce(*mut nmod_poly_struct)) -> Self {
        let mut result = Self::new(modulus, &[]);
        operation(&mut result.0);
        result
    }

    pub fn raw(&self) -> *const nmod_poly_struct {
        &self.0
    }

    pub fn terms(&self) -> Vec<u64> {
        // SAFETY: the polynomial is initialised.
        (0..self.0.length).map(|i| unsafe { nmod_poly_get_coeff_ui(&self.0, i) }).collect()
    }
}

impl Drop for NmodPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and is not used again.
        unsafe { nmod_poly_clear(&mut self.0) }
    }
}

/// The monic irreducible factors, sorted, each as its multiplicity and then its terms.
pub fn factors(operation: impl FnOnce(*mut nmod_poly_factor_struct)) -> Vec<Vec<u64>> {
    let mut raw = MaybeUninit::uninit();
    // SAFETY: the structure is initialised first and cleared last, and holds `num` factors.
    unsafe {
        nmod_poly_factor_init(raw.as_mut_ptr());
        operation(raw.as_mut_ptr());
        let list = raw.assume_init_mut();
        let factor = |i: usize| {
            let poly = &*list.p.add(i);
            [
                &[*list.exp.add(i) as u64],
                std::slice::from_raw_parts(poly.coeffs, poly.length as usize),
            ]
            .concat()
        };
        let mut factors: Vec<_> = (0..list.num as usize).map(factor).collect();
        nmod_poly_factor_clear(list);
        factors.sort();
        factors
    }
}
