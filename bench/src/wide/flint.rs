//! FLINT's types. For a long modulus they are `mpn_mod`, which goes to 1,024 bits, and `fmpz_mod`; for an extension,
//! `fq_nmod` and the tables of `fq_zech`.
//!
//! A `gr_poly` holds every operand and result. It has the layout of a `gr_vec`, and that of each type's own
//! polynomials.

use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::rc::Rc;

use flint3_sys::*;
use fpseries::{Limbs, UBig};

use super::answer::digest;
use super::draw::Operands;
use super::fq;
use super::kind::{Description, Kind, Number};
use crate::flint::NmodPoly;
use crate::timing::Contender;

// The bindings leave these out.
unsafe extern "C" {
    fn gr_ctx_init_mpn_mod(ctx: *mut gr_ctx_struct, n: *const fmpz) -> c_int;
    fn gr_ctx_init_fq_nmod_modulus_nmod_poly(
        ctx: *mut gr_ctx_struct,
        f: *const nmod_poly_struct,
        name: *const c_char,
    );
    fn gr_ctx_init_fq_zech_modulus_nmod_poly(
        ctx: *mut gr_ctx_struct,
        f: *const nmod_poly_struct,
        name: *const c_char,
    ) -> c_int;
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    MpnMod,
    FmpzMod,
    FqNmod,
    FqZech,
}

/// Each with its names as a contender: by the generic functions, and by its own.
const TYPES: [(Type, [&str; 2]); 4] = [
    (Type::MpnMod, ["mpn_mod", ""]),
    (Type::FmpzMod, ["gr_fmpz_mod", "fmpz_mod"]),
    (Type::FqNmod, ["gr_fq_nmod", "fq_nmod"]),
    (Type::FqZech, ["gr_fq_zech", "fq_zech"]),
];

pub fn is_contender(name: &str) -> bool {
    TYPES.iter().any(|(_, names)| names.contains(&name))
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

/// A field, as a generic ring, and its characteristic as the context of `fmpz_mod_poly`.
struct Field {
    kind: Type,
    prime: UBig,
    ring: *mut gr_ctx_struct,
    modulus: *mut fmpz_mod_ctx_struct,
}

impl Field {
    /// `None` if the type does not hold it.
    fn new(description: &Description, kind: Type) -> Option<Self> {
        let Description { prime, order, modulus: terms } = description;
        let holds = match kind {
            Type::MpnMod => terms.is_none() && *order < UBig::ONE << 1024,
            Type::FmpzMod => terms.is_none(),
            Type::FqNmod => terms.is_some(),
            Type::FqZech => terms.is_some() && *order <= UBig::ONE << 20,
        };
        let (integer, prime) = (holds.then(|| Integer::new(&prime.into()))?, prime.clone());
        let poly = || {
            NmodPoly::new(
                (&prime).try_into().expect("it is a word"),
                terms.as_deref().unwrap_or_default(),
            )
        };
        let ring = Box::into_raw(Box::new(MaybeUninit::<gr_ctx_struct>::uninit())).cast();
        let modulus = Box::into_raw(Box::new(MaybeUninit::<fmpz_mod_ctx_struct>::uninit())).cast();
        // SAFETY: FLINT initialises both structures before anything else uses them.
        unsafe {
            match kind {
                Type::MpnMod => assert_eq!(gr_ctx_init_mpn_mod(ring, &integer.0), 0),
                Type::FmpzMod => gr_ctx_init_fmpz_mod(ring, &integer.0),
                Type::FqNmod => {
                    gr_ctx_init_fq_nmod_modulus_nmod_poly(ring, poly().raw(), c"a".as_ptr())
                }
                Type::FqZech => assert_eq!(
                    gr_ctx_init_fq_zech_modulus_nmod_poly(ring, poly().raw(), c"a".as_ptr()),
                    0
                ),
            }
            gr_ctx_set_is_field(ring, truth_t_T_TRUE);
            fmpz_mod_ctx_init(modulus, &integer.0);
        }
        Some(Self { kind, prime, ring, modulus })
    }

    /// The context of the type's own functions. That of an extension starts the generic one.
    fn context<T>(&self) -> *mut T {
        // SAFETY: the ring is initialised.
        unsafe { *self.ring.cast() }
    }

    /// Sets an initialised element.
    unsafe fn set(&self, element: gr_ptr, number: &Limbs) {
        let digits = || {
            let (prime, rest) =
                (u64::try_from(&self.prime).expect("it is a word"), UBig::from(number));
            let shifted = std::iter::successors(Some(rest), |rest| Some(rest / prime));
            NmodPoly::new(
                prime,
                &shifted
                    .take_while(|rest| !rest.is_zero())
                    .map(|rest| rest % prime)
                    .collect::<Vec<_>>(),
            )
        };
        // SAFETY: the element is of this type.
        unsafe {
            match self.kind {
                Type::FqNmod => {
                    fq_nmod_set_nmod_poly(element.cast(), digits().raw(), self.context())
                }
                Type::FqZech => {
                    fq_zech_set_nmod_poly(element.cast(), digits().raw(), self.context())
                }
                _ => assert_eq!(gr_set_fmpz(element, &Integer::new(number).0, self.ring), 0),
            }
        }
    }

    /// The number of an initialised element.
    unsafe fn get(&self, element: gr_srcptr) -> Limbs {
        let number = |get: &dyn Fn(*mut nmod_poly_struct)| {
            let digits =
                NmodPoly::output((&self.prime).try_into().expect("it is a word"), get).terms();
            digits.iter().rfold(UBig::ZERO, |number, digit| number * &self.prime + digit).into()
        };
        let mut integer = Integer(0);
        // SAFETY: the element is of this type.
        unsafe {
            match self.kind {
                Type::FqNmod => {
                    return number(&|out| {
                        fq_nmod_get_nmod_poly(out, element.cast(), self.context())
                    });
                }
                Type::FqZech => {
                    return number(&|out| {
                        fq_zech_get_nmod_poly(out, element.cast(), self.context())
                    });
                }
                _ => gr_get_fmpz(&mut integer.0, element, self.ring),
            };
        }
        integer.limbs()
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
    fn zero(field: &Rc<Field>) -> Self {
        Self(gr_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0 }, field.clone())
    }

    fn new(field: &Rc<Field>, terms: &[impl Number]) -> Self {
        let mut poly = Self::zero(field);
        // SAFETY: the polynomial is given that many initialised terms.
        unsafe {
            gr_poly_fit_length(&mut poly.0, terms.len() as slong, field.ring);
            poly.0.length = terms.len() as slong;
            for (term, i) in terms.iter().zip(0..) {
                field.set(gr_poly_coeff_ptr(&mut poly.0, i, field.ring), &term.limbs());
            }
        }
        poly
    }

    fn terms(&self) -> Vec<Limbs> {
        // SAFETY: each index is within the polynomial.
        (0..self.0.length)
            .map(|i| unsafe { self.1.get(gr_poly_coeff_srcptr(&self.0, i, self.1.ring)) })
            .collect()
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

    /// The context of an extension's own functions.
    pub fn context<T>(&self) -> *mut T {
        self.operands[0].1.context()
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

    /// Sets the first result to the constant terms of `count` polynomials, which are not zero.
    pub unsafe fn set_constants<T>(&self, polys: *const T, count: slong) {
        self.room::<()>(count);
        for i in 0..count {
            // SAFETY: every type's polynomial has this layout, and the result has that many terms.
            unsafe {
                let constant = (*polys.cast::<gr_poly_struct>().offset(i as isize)).coeffs;
                assert_eq!(
                    gr_set(gr_poly_coeff_ptr(self.results[0], i, self.ring), constant, self.ring),
                    0
                );
            }
        }
    }
}

/// A function of `gr_poly`, which gives a status, and one of a type's own.
pub type Generic = fn(&Call) -> c_int;
pub type Native = fn(&Call);

/// Sets the first result of `call` to the constant terms of the factors that `find` lists.
macro_rules! factors {
    ($call:ident, $context:expr, $init:ident, $clear:ident, |$list:ident| $find:expr) => {{
        let mut list = std::mem::MaybeUninit::uninit();
        let $list = list.as_mut_ptr();
        $init($list, $context);
        $find;
        $call.set_constants((*$list).poly, (*$list).num);
        $clear($list, $context);
    }};
}

pub(super) use factors;

/// Each way that FLINT has, but those that give no answer. `native` is the function of `fmpz_mod_poly`.
pub fn contenders<M: Kind>(
    name: &str,
    generic: Option<Generic>,
    native: Option<Native>,
    operands: &Operands<M>,
    is_unordered: bool,
) -> Vec<Contender<'static>> {
    let (description, [nmod, zech], mut all) =
        (operands.ring.description(), fq::natives(name), Vec::new());
    for ((kind, names), native) in TYPES.into_iter().zip([None, native, nmod, zech]) {
        let Some(field) = Field::new(&description, kind).map(Rc::new) else { continue };
        let polys: Rc<[_]> =
            operands.polys.iter().map(|f| GrPoly::new(&field, f.coefficients())).collect();
        // The generic functions of `fmpz_mod` call its own, and their gcd for an extension is quadratic.
        let generic = generic
            .filter(|_| native.is_none() || (kind != Type::FmpzMod && !name.ends_with("gcd")));
        for (name, (generic, native)) in names.into_iter().zip([(generic, None), (None, native)]) {
            let (field, polys, n) = (field.clone(), polys.clone(), operands.n as slong);
            let status = Rc::new(Cell::new(c_int::from(generic.is_none() && native.is_none())));
            let outcome = status.clone();
            let run = move || {
                let mut out = [(); 3].map(|()| GrPoly::zero(&field));
                let results = out.each_mut().map(|out| &raw mut out.0);
                let call =
                    Call { results, operands: &polys, n, ring: field.ring, modulus: field.modulus };
                native.inspect(|native| native(&call));
                generic.inspect(|generic| outcome.set(generic(&call)));
                out
            };
            let contender = Contender::new(name, run, |out| {
                digest(out.iter().map(GrPoly::terms).collect(), is_unordered)
            });
            all.extend((status.get() == 0).then_some(contender));
        }
    }
    all
}
