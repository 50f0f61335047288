//! FLINT's two types for a long modulus: `mpn_mod`, which goes to 1,024 bits, and `fmpz_mod_poly`.
//!
//! A `gr_poly` holds every operand and result. It has the layout of a `gr_vec`, and over `fmpz_mod` that of an
//! `fmpz_mod_poly`.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::rc::Rc;

use flint3_sys::*;
use fpseries::Limbs;

use super::answer::digest;
use super::draw::Operands;
use crate::timing::Contender;

unsafe extern "C" {
    /// The bindings leave this one out.
    fn gr_ctx_init_mpn_mod(ctx: *mut gr_ctx_struct, n: *const fmpz) -> c_int;
}

struct Integer(fmpz);

impl Integer {
    fn new(value: &Limbs) -> Self {
        let (mut integer, limbs) = (Self(0), value.as_limbs());
        if !limbs.is_empty() {
            // SAFETY: zero is an initialised integer, and the array has the stated length.
            unsafe { fmpz_set_ui_array(&mut integer.0, limbs.as_ptr(), limbs.len() as slong) };
        }
        integer
    }

    fn limbs(&self) -> Limbs {
        // SAFETY: the integer is initialised and not negative, and the array holds it.
        unsafe {
            let mut limbs = vec![0; fmpz_size(&self.0) as usize + 1];
            fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as slong, &self.0);
            Limbs::from_limbs(&limbs)
        }
    }
}

impl Drop for Integer {
    fn drop(&mut self) {
        // SAFETY: the integer is initialised, and is not used again.
        unsafe { fmpz_clear(&mut self.0) }
    }
}

/// A prime field, as a generic ring and as the context of `fmpz_mod_poly`.
struct Field {
    ring: *mut gr_ctx_struct,
    modulus: *mut fmpz_mod_ctx_struct,
}

impl Field {
    fn new(prime: &Integer, is_mpn: bool) -> Self {
        let ring = Box::into_raw(Box::new(MaybeUninit::<gr_ctx_struct>::uninit())).cast();
        let modulus = Box::into_raw(Box::new(MaybeUninit::<fmpz_mod_ctx_struct>::uninit())).cast();
        // SAFETY: FLINT initialises both structures before anything else uses them.
        unsafe {
            if is_mpn {
                assert_eq!(gr_ctx_init_mpn_mod(ring, &prime.0), 0);
            } else {
                gr_ctx_init_fmpz_mod(ring, &prime.0);
            }
            gr_ctx_set_is_field(ring, truth_t_T_TRUE);
            fmpz_mod_ctx_init(modulus, &prime.0);
        }
        Self { ring, modulus }
    }
}

impl Drop for Field {
    fn drop(&mut self) {
        // SAFETY: both came from boxes, are initialised, and are not used again.
        unsafe {
            gr_ctx_clear(self.ring);
            fmpz_mod_ctx_clear(self.modulus);
            drop((Box::from_raw(self.ring), Box::from_raw(self.modulus)));
        }
    }
}

struct GrPoly(gr_poly_struct, Rc<Field>);

impl GrPoly {
    fn new(field: &Rc<Field>, terms: &[Limbs]) -> Self {
        let mut raw = gr_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0 };
        for (i, term) in terms.iter().enumerate().rev() {
            // SAFETY: that is how FLINT initialises a polynomial.
            unsafe {
                gr_poly_set_coeff_fmpz(&mut raw, i as slong, &Integer::new(term).0, field.ring)
            };
        }
        Self(raw, field.clone())
    }

    fn terms(&self) -> Vec<Limbs> {
        let (ring, mut integer) = (self.1.ring, Integer(0));
        let term = |i| {
            // SAFETY: the index is within the polynomial.
            unsafe { gr_get_fmpz(&mut integer.0, gr_poly_coeff_srcptr(&self.0, i, ring), ring) };
            integer.limbs()
        };
        (0..self.0.length).map(term).collect()
    }
}

impl Drop for GrPoly {
    fn drop(&mut self) {
        if self.0.alloc > 0 {
            // SAFETY: the polynomial is initialised, and is not used again.
            unsafe { gr_poly_clear(&mut self.0, self.1.ring) }
        }
    }
}

/// The arguments of one call.
pub struct Call<'a> {
    results: [*mut gr_poly_struct; 3],
    operands: &'a [GrPoly],
    pub n: slong,
    pub ring: *mut gr_ctx_struct,
    pub modulus: *const fmpz_mod_ctx_struct,
}

impl Call<'_> {
    /// A result, as a polynomial or a vector.
    pub fn out<T>(&self, index: usize) -> *mut T {
        self.results[index].cast()
    }

    /// An operand, as a polynomial or a vector.
    pub fn arg<T>(&self, index: usize) -> *const T {
        std::ptr::from_ref(&self.operands[index].0).cast()
    }

    /// The last operand, which for a square is also the first.
    pub fn last<T>(&self) -> *const T {
        self.arg(self.operands.len() - 1)
    }

    /// An operand's terms.
    pub fn terms<T>(&self, index: usize) -> *const T {
        self.operands[index].0.coeffs.cast()
    }

    /// Room for the first result's `len` terms.
    pub fn room<T>(&self, len: slong) -> *mut T {
        // SAFETY: the result is initialised, and is given that many terms.
        unsafe {
            gr_poly_fit_length(self.results[0], len, self.ring);
            (*self.results[0]).length = len;
            (*self.results[0]).coeffs.cast()
        }
    }

    /// Sets the first result to the constant terms of the factors that `find` lists.
    pub fn factors(&self, find: impl FnOnce(*mut fmpz_mod_poly_factor_struct)) {
        let mut list = MaybeUninit::uninit();
        // SAFETY: the list is initialised first and cleared last, and holds `num` polynomials that are not zero.
        unsafe {
            fmpz_mod_poly_factor_init(list.as_mut_ptr(), self.modulus);
            find(list.as_mut_ptr());
            let list = list.assume_init_mut();
            let out = self.room::<fmpz>(list.num);
            (0..list.num as usize).for_each(|i| fmpz_set(out.add(i), (*list.poly.add(i)).coeffs));
            fmpz_mod_poly_factor_clear(list, self.modulus);
        }
    }
}

/// A function of `gr_poly`, which gives a status, and one of `fmpz_mod_poly`.
pub type Generic = fn(&Call) -> c_int;
pub type Native = fn(&Call);

/// Each way that FLINT has. A generic function stands in where `fmpz_mod_poly` has none.
pub fn contenders(
    generic: Option<Generic>,
    native: Option<Native>,
    operands: &Operands,
    is_unordered: bool,
) -> Vec<Contender<'static>> {
    let prime = Integer::new(&operands.ring.value().into());
    let has_mpn = generic.is_some() && operands.ring.bits() <= 1024;
    let contender = |(name, is_mpn): (&'static str, bool)| {
        let (field, n) = (Rc::new(Field::new(&prime, is_mpn)), operands.n as slong);
        let polys: Vec<_> =
            operands.polys.iter().map(|f| GrPoly::new(&field, f.coefficients())).collect();
        let run = move || {
            let mut out = [(); 3].map(|()| GrPoly::new(&field, &[]));
            let results = out.each_mut().map(|out| &raw mut out.0);
            let call =
                Call { results, operands: &polys, n, ring: field.ring, modulus: field.modulus };
            match native.filter(|_| !is_mpn) {
                Some(native) => native(&call),
                None => assert_eq!(generic.map(|generic| generic(&call)), Some(0)),
            }
            out
        };
        Contender::new(name, run, |out| {
            digest(out.iter().map(GrPoly::terms).collect(), is_unordered)
        })
    };
    has_mpn
        .then_some(("mpn_mod", true))
        .into_iter()
        .chain([("fmpz_mod", false)])
        .map(contender)
        .collect()
}
