//! The class of finite fields.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use fpseries::{Error, Field, Poly as RustPoly, Residue};
use fpseries_expr::Natural;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::Object;
use crate::calls::{exception, run_interruptibly};
use crate::classes::Poly;
use crate::element::{FieldElement, of_integer};
use crate::int::{Int, widened};
use crate::numbers::{Count, integer, natural, wrong_type};
use crate::residues::{Residues, Role};
use crate::terms::words;
use crate::width::{AnyRing, Either, each};

/// The finite field of `p**k` elements: the polynomials in `a` modulo a prime `p` and an irreducible of degree `k`.
///
/// `modulus` is that irreducible: a `Poly`, its terms from the constant one up, or text such as `"x^2 + 1"`. The
/// default is the same in every release: the Conway polynomial for a field of up to 2**27 elements and some larger
/// ones, and otherwise the first irreducible with small coefficients.
///
/// The element `sum(c[i] * a**i)` has the number `sum(c[i] * p**i)`. Calling the field makes an element from its number
/// or its text. As `mod`, a field gives `Poly`, `Series` and the rest its elements as coefficients.
///
/// >>> aes = GF(2, 8, modulus="x^8 + x^4 + x^3 + x + 1")
/// >>> hex(int(aes(0x57) * aes(0x83)))
/// '0xc1'
/// >>> Poly([1, 0, 1], mod=GF(3, 2)).roots()
/// [1 + a, 2 + 2*a]
#[pyclass(frozen, eq, hash, module = "fpseries")]
#[derive(PartialEq, Hash)]
pub struct GF(pub Field);

/// The version of the pickle, the characteristic, and the terms of the modulus.
type Stored = (u32, Int, Vec<Int>);

/// The fields that are known to have their default modulus, which is then not shown. It may take long to find.
static DEFAULTS: Mutex<Vec<Field>> = Mutex::new(Vec::new());

impl fmt::Display for GF {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "GF({}, {}", self.0.prime(), self.0.degree())?;
        if !DEFAULTS.lock().unwrap_or_else(PoisonError::into_inner).contains(&self.0) {
            write!(f, ", modulus='{}'", self.0.modulus())?;
        }
        f.write_str(")")
    }
}

fn misread(error: Error, example: &str) -> PyErr {
    PyValueError::new_err(format!("{error}; write it like \"{example}\""))
}

/// The terms of a polynomial over the prime field.
fn terms_of(prime: &Natural, modulus: &Object) -> PyResult<Vec<Natural>> {
    if let Ok(Poly(Either::Field(f))) = modulus.cast::<Poly>().map(Bound::get) {
        let terms: Vec<_> = f.iter().map(Natural::from).collect();
        if f.modulus().prime() == *prime && terms.iter().all(|term| term < prime) {
            return Ok(terms);
        }
    }
    each!(AnyRing::of_integer(prime.clone())?, ring => {
        let f = match modulus.extract() {
            Ok(text) => RustPoly::parse(ring, text).map_err(|error| misread(error, "x^2 + 2*x + 2"))?,
            Err(_) => RustPoly::new(ring, words(ring, modulus)?),
        };
        Ok(f.into_iter().map(|term| fpseries::Limbs::from_limbs(widened(term).limbs()).into()).collect())
    })
}

/// A polynomial whose coefficients lie in the prime field, as one modulo the prime.
pub fn over_prime(f: &RustPoly<Field>) -> PyResult<Poly> {
    each!(AnyRing::of_integer(f.modulus().prime())?, ring => {
        let terms = f.iter().map(|term| ring.of_rational(Natural::from(term).into()));
        Ok(RustPoly::new(ring, terms.collect::<PyResult<Vec<_>>>()?).into())
    })
}

#[pymethods]
impl GF {
    #[new]
    #[pyo3(signature = (p, k, modulus=None))]
    fn new(p: &Object, k: Count, modulus: Option<&Object>) -> PyResult<Self> {
        let (py, prime) = (p.py(), integer(p)?);
        let exception = |error| match error {
            Error::NotPrime { .. } => {
                PyValueError::new_err("the characteristic of a field must be a prime")
            }
            error => exception(error),
        };
        let Some(modulus) = modulus else {
            let field =
                run_interruptibly(py, move |_| Field::new(prime, k.0))?.map_err(exception)?;
            let mut defaults = DEFAULTS.lock().unwrap_or_else(PoisonError::into_inner);
            if !defaults.contains(&field) {
                defaults.push(field);
            }
            return Ok(Self(field));
        };
        let terms = terms_of(&prime.clone().try_into().unwrap_or_default(), modulus)?;
        if terms.len().checked_sub(1) != Some(k.0) {
            return Err(PyValueError::new_err(format!("the modulus must have the degree {}", k.0)));
        }
        run_interruptibly(py, move |_| Field::with_modulus(prime, terms))?
            .map(Self)
            .map_err(exception)
    }

    /// The prime `p`.
    #[getter]
    fn characteristic(&self) -> Int {
        self.0.prime().into()
    }

    /// The degree `k`.
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The number of elements, `p**k`.
    #[getter]
    fn order(&self) -> Int {
        self.0.order().into()
    }

    /// The monic modulus, as a polynomial modulo `p`.
    ///
    /// >>> GF(2, 3).modulus
    /// Poly([1, 1, 0, 1], mod=2)
    #[getter]
    fn modulus(&self) -> PyResult<Poly> {
        over_prime(&self.0.modulus())
    }

    /// The root `a` of the modulus. If that is a Conway polynomial, every unit is a power of it.
    ///
    /// >>> GF(2, 3).generator ** 3
    /// 1 + a
    #[getter]
    fn generator(&self) -> FieldElement {
        FieldElement(self.0.generator())
    }

    fn __call__(&self, number: &Object) -> PyResult<FieldElement> {
        if let Ok(text) = number.extract::<&str>() {
            // In text an integer is a multiple of 1, but alone it might have been meant as a number.
            if let Ok(integer) = text.trim().parse() {
                return Ok(FieldElement::of(self.0, of_integer(self.0, integer, Role::Operand)?));
            }
            return Residue::parse(self.0, text)
                .map(FieldElement)
                .map_err(|error| misread(error, "1 + 2*a^2"));
        }
        let number = self
            .0
            .read(number, Role::Listed)?
            .ok_or_else(|| wrong_type("the number of an element", number))?;
        Ok(FieldElement::of(self.0, number))
    }

    fn __repr__(&self) -> String {
        self.to_string()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, Stored)> {
        let terms = self.0.modulus().into_iter().map(Int::from).collect();
        Ok((
            py.get_type::<Self>().getattr("_unpickle")?,
            (Field::PICKLE_VERSION, self.characteristic(), terms),
        ))
    }

    #[classmethod]
    fn _unpickle(
        _class: &Bound<PyType>,
        version: u32,
        p: &Object,
        terms: Vec<Object>,
    ) -> PyResult<Self> {
        crate::pickle::check_version(version, Field::PICKLE_VERSION)?;
        let terms = terms.iter().map(natural).collect::<PyResult<Vec<_>>>()?;
        Field::with_modulus(integer(p)?, terms).map(Self).map_err(exception)
    }
}
