//! The public type of a field, and the ways to make one.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use dashu_int::ops::{BitTest, RemEuclid};

use super::defaults::{conway_if_quick, sparse};
use super::number::FieldNumber;
use super::radix::Digit;
use super::record::Record;
use crate::domain::Algebra;
use crate::support::terms::trim;
use crate::{BigRing, Error, IBig, Poly, Residue, Result, Ring, UBig};

/// The finite field GF(p^k): the polynomials in `a` modulo a prime `p` and an irreducible of degree `k`.
///
/// Its elements are [`Residue`]s, and [`Poly`], [`Series`](crate::Series) and the rest work over it. The element
/// `Σ cᵢ·aⁱ` has the number `Σ cᵢ·pⁱ`, and coefficients are such [`FieldNumber`]s. A primitive integer in an operator,
/// or in a function such as [`Residue::new`], is that multiple of 1, and not a number.
///
/// It is a handle, which is as cheap to copy and compare as a pointer. Two are equal if their moduli are. Each distinct
/// field has one record that is kept until the process ends, with up to 2 MB of tables.
///
/// Nothing here takes constant time: the time and the memory that are used depend on the values.
///
/// # Examples
/// ```
/// use fpseries::Field;
///
/// let aes = Field::with_modulus(2, [1, 1, 0, 1, 1, 0, 0, 0, 1])?;
/// assert_eq!((aes.element(0x57)? * aes.element(0x83)?).value(), 0xc1);
/// assert_eq!(aes.element(0x53)?.inv()?.to_string(), "a + a^3 + a^6 + a^7");
/// # Ok::<(), fpseries::Error>(())
/// ```
#[doc(alias = "GF", alias = "fq", alias = "galois")]
#[derive(Clone, Copy)]
pub struct Field(pub(super) &'static Record);

/// The characteristic, the degree, and the modulus if it is given.
type Request = (UBig, usize, Option<Vec<FieldNumber>>);

static FIELDS: Mutex<BTreeMap<Request, Field>> = Mutex::new(BTreeMap::new());

/// The field that was made for this request, or else the one that `make` gives, which runs outside the lock.
fn interned(request: Request, make: impl FnOnce(&Request) -> Result<Field>) -> Result<Field> {
    let fields = || FIELDS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&field) = fields().get(&request) {
        return Ok(field);
    }
    let field = make(&request)?;
    Ok(*fields().entry(request).or_insert(field))
}

fn requested((prime, degree, modulus): &Request) -> Result<Field> {
    match u64::try_from(prime) {
        Ok(word @ ..0x1_0000_0000) => over::<u32>(Ring::new(word.into())?, prime, *degree, modulus),
        Ok(word) => over::<u64>(Ring::new(word.into())?, prime, *degree, modulus),
        Err(_) if *prime == UBig::ONE << 64 => Err(Error::NotPrime { modulus: 1 << 64 }),
        Err(_) => over::<crate::Limbs>(BigRing::new(prime.clone())?, prime, *degree, modulus),
    }
}

fn over<T: Digit>(
    ring: T::Ring,
    prime: &UBig,
    degree: usize,
    given: &Option<Vec<FieldNumber>>,
) -> Result<Field> {
    ring.check_prime()?;
    let (radix, mut digit) = (T::radix(ring), [T::ZERO]);
    let mut digit_of = |term| {
        T::split(&radix, term, &mut digit);
        digit[0].clone()
    };
    let conway = || u64::try_from(prime).map_or(Ok(None), |prime| conway_if_quick(prime, degree));
    let modulus = if let Some(terms) = given {
        let modulus = Poly::new(ring, terms.iter().map(&mut digit_of).collect::<Vec<_>>());
        if !modulus.is_irreducible()? {
            return Err(Error::InvalidArgument("the modulus of a field must be irreducible"));
        }
        modulus.monic()?
    } else if let Some(terms) = conway()? {
        Poly::new(ring, terms.into_iter().map(|term| ring.reduce(term)).collect::<Vec<_>>())
    } else {
        sparse::<T>(ring, degree)?
    };
    let terms = modulus.terms.chunks(1).map(|digit| T::join(&radix, digit)).collect();
    interned((prime.clone(), degree, Some(terms)), |_| {
        Record::new::<T>(prime.clone(), &modulus).map(Field)
    })
}

fn checked_prime(prime: IBig) -> Result<UBig> {
    let prime = UBig::try_from(prime).ok().filter(|prime| *prime > UBig::ONE);
    prime.ok_or(Error::InvalidArgument("the characteristic of a field must be a prime"))
}

fn check_degree(prime: &UBig, degree: usize) -> Result<()> {
    if !(1..=Field::MAX_DEGREE).contains(&degree) {
        return Err(Error::InvalidArgument("the degree of a field must be from 1 to 4096"));
    }
    if (prime.bit_len() - 1).saturating_mul(degree) > BigRing::MAX_BITS
        || prime.pow(degree).bit_len() > BigRing::MAX_BITS
    {
        return Err(Error::InvalidArgument("the order of a field must be below 2^65536"));
    }
    Ok(())
}

impl Field {
    /// The highest degree. The order must also be below 2^65536.
    pub const MAX_DEGREE: usize = 1 << 12;

    /// GF(p^k) with its default modulus, which is the same in every release.
    ///
    /// That is the Conway polynomial if `p^k ≤ 2^64` and `p^(k − φ(k) − 1) ≤ 2^15`. This holds for every field of up to
    /// 2^27 elements, and up to 2^64 for every prime degree. Otherwise it is the irreducible `x^k + g` for which the
    /// largest coefficient of `g` is least, and then `g(p)`; about `k` candidates are tested.
    ///
    /// # Errors
    /// [`Error::NotPrime`], and [`Error::InvalidArgument`] for a degree or an order that is out of range.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Field;
    ///
    /// assert_eq!(Field::new(3, 5)?.modulus().to_string(), "1 + 2*x + x^5");
    /// assert_eq!(Field::new(2, 128)?.modulus().to_string(), "1 + x + x^2 + x^7 + x^128");
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(p: impl Into<IBig>, k: usize) -> Result<Self> {
        let prime = checked_prime(p.into())?;
        check_degree(&prime, k)?;
        interned((prime, k, None), requested)
    }

    /// The field whose modulus has these terms, from the constant one up. They are reduced modulo `p`, and the modulus
    /// is made monic.
    ///
    /// # Errors
    /// Those of [`Field::new`], and [`Error::InvalidArgument`] unless the modulus is irreducible.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Field;
    ///
    /// let quartic = Field::with_modulus(2_013_265_921, [-11, 0, 0, 0, 1])?;
    /// assert_eq!(quartic.generator().pow(4)?.value(), 11);
    /// assert!(Field::with_modulus(5, [1, 0, 1]).is_err());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn with_modulus(
        p: impl Into<IBig>,
        terms: impl IntoIterator<Item: Into<IBig>>,
    ) -> Result<Self> {
        Self::of_terms(p.into(), terms.into_iter().map(Into::into).collect())
    }

    fn of_terms(prime: IBig, terms: Vec<IBig>) -> Result<Self> {
        let prime = checked_prime(prime)?;
        let mut terms: Vec<FieldNumber> =
            terms.iter().map(|term| (&term.rem_euclid(prime.as_ibig())).into()).collect();
        trim(&mut terms);
        let degree = terms.len().saturating_sub(1);
        check_degree(&prime, degree)?;
        interned((prime, degree, Some(terms)), requested)
    }

    /// The prime `p`.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(3, 5)?.prime(), 3u8.into());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "characteristic")]
    #[must_use]
    pub fn prime(self) -> UBig {
        self.0.prime.clone()
    }

    /// The degree `k`.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(3, 5)?.degree(), 5);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn degree(self) -> usize {
        self.0.modulus.len() - 1
    }

    /// The number of elements, `p^k`.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(3, 5)?.order(), 243u8.into());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn order(self) -> UBig {
        self.0.order.clone()
    }

    /// The monic modulus. Its coefficients lie in the prime field, where a number is the residue itself.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(2, 3)?.modulus().coefficients(), [1, 1, 0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn modulus(self) -> Poly<Self> {
        Poly::from_reduced(self, self.0.modulus.clone())
    }

    /// The root `a` of the modulus. If that is a Conway polynomial, every unit is a power of it.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(2, 3)?.generator().pow(3)?.to_string(), "1 + a");
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn generator(self) -> Residue<Self> {
        let number = if self.degree() == 1 {
            self.prime() - UBig::from(&self.0.modulus[0])
        } else {
            self.prime()
        };
        Residue::of_word(self, (&(number % &self.0.order)).into())
    }

    /// The element with this number.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless it is from 0 to `p^k − 1`.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(3, 5)?.element(19)?.to_string(), "1 + 2*a^2");
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn element(self, number: impl Into<IBig>) -> Result<Residue<Self>> {
        match UBig::try_from(number.into()) {
            Ok(number) if number < self.0.order => Ok(Residue::of_word(self, (&number).into())),
            _ => Err(Error::InvalidArgument("the number of an element must be from 0 to p^k - 1")),
        }
    }
}

impl PartialEq for Field {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.0.largest, &self.0.modulus).hash(state);
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Field({}, {})", self.0.prime, self.modulus())
    }
}
