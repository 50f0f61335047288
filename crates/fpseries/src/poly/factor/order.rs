//! Whether `x` generates the units modulo an irreducible polynomial.
//!
//! For the degree `n` over a field of `q` elements there are `q^n − 1` units, and `x` generates them unless
//! `x^((q^n − 1)/r) = 1` for a prime `r`. That number is factored by way of its cyclotomic factors:
//! `q^d − 1 = Π Φₑ(q)` over the divisors `e` of `d`.

use crate::domain::{Algebra, Domain};
use crate::modular::{Exponent, factorize};
use crate::support::term::Term;
#[cfg(feature = "big")]
use crate::{BigRing, UBig, big::factorize_long, big::integer_of};
use crate::{Error, Poly, PolyModulus, Result};

/// The exponents that tell a generator from the other units.
pub(crate) struct Cofactors {
    /// `(q − 1)/r`. For a prime that divides `q − 1`, a root is an `r`-th power just if its norm is.
    of_norm: Vec<Exponent>,
    /// `(q^n − 1)/r`, for the other primes.
    of_root: Vec<Exponent>,
}

impl Cofactors {
    pub(crate) fn new<T: Term>(field: impl Algebra<T>, n: usize) -> Result<Self> {
        let Some(cofactors) = Self::in_words(field.size(), n) else {
            #[cfg(feature = "big")]
            return Self::with_hints(field, n, &[]);
            #[cfg(not(feature = "big"))]
            return Err(Error::Unsupported(
                "an order past 128 bits, or with a cyclotomic factor past 64, without the feature `big`",
            ));
        };
        Ok(cofactors)
    }

    fn in_words(q: u128, n: usize) -> Option<Self> {
        let (mut order, mut cyclotomic, mut primes) =
            (0u128, Vec::<(usize, u128)>::new(), Vec::new());
        for d in 1..=n {
            order = order.checked_mul(q)?.checked_add(q - 1)?;
            if n.is_multiple_of(d) {
                let lower = cyclotomic.iter().filter(|(e, _)| d.is_multiple_of(*e));
                let value =
                    u64::try_from(lower.fold(order, |rest, (_, value)| rest / value)).ok()?;
                cyclotomic.push((d, value.into()));
                primes.extend(factorize(value.into()).into_iter().map(|(r, _)| u128::from(r)));
            }
        }
        primes.sort_unstable();
        primes.dedup();
        let (low, high): (Vec<u128>, Vec<u128>) =
            primes.iter().partition(|&&r| (q - 1).is_multiple_of(r));
        let over =
            |order: u128, primes: Vec<u128>| primes.iter().map(|r| (order / r).into()).collect();
        Some(Self { of_norm: over(q - 1, low), of_root: over(order, high) })
    }

    /// For an order of any length, given some of its divisors.
    #[cfg(feature = "big")]
    pub(super) fn with_hints<T: Term>(
        field: impl Algebra<T>,
        n: usize,
        hints: &[UBig],
    ) -> Result<Self> {
        let units = integer_of(field.units_over(0).limbs());
        if (field.order().bits().len() - 1).saturating_mul(n) > BigRing::MAX_BITS {
            return Err(Error::Unsupported("an order past 2^65536"));
        }
        let below_power = |d: usize| (&units + 1u8).pow(d) - 1u8;
        let (order, mut cyclotomic) = (below_power(n), Vec::<(usize, UBig)>::new());
        if hints.iter().any(|hint| hint.is_zero() || !(&order % hint).is_zero()) {
            return Err(Error::InvalidArgument("a given factor does not divide the order q^n - 1"));
        }
        for d in (1..=n).filter(|&d| n.is_multiple_of(d)) {
            let lower = cyclotomic.iter().filter(|(e, _)| d.is_multiple_of(*e));
            cyclotomic.push((d, lower.fold(below_power(d), |rest, (_, value)| rest / value)));
        }
        let factors = factorize_long(
            cyclotomic.into_iter().map(|(_, value)| value).collect(),
            hints,
        )
        .ok_or(Error::Unsupported(
            "an order q^n - 1 that cannot be factored quickly: give its large prime factors",
        ))?;
        let (low, high) = factors.into_iter().map(|(r, _)| r).partition(|r| (&units % r).is_zero());
        let over =
            |order: &UBig, primes: Vec<UBig>| primes.iter().map(|r| (order / r).into()).collect();
        Ok(Self { of_norm: over(&units, low), of_root: over(&order, high) })
    }

    /// Whether a unit of the field generates them all, as the norm of a generator must.
    pub(super) fn suit_norm<T: Term>(&self, field: impl Algebra<T>, norm: &T) -> bool {
        self.of_norm.iter().all(|exponent| field.pow_magnitude(norm, exponent) != T::ONE)
    }

    /// Whether the roots of an irreducible are generators, if their norm suits.
    pub(crate) fn suit_roots<M: Domain>(&self, f: &Poly<M>) -> Result<bool> {
        let (quotient, x) = (PolyModulus::new(f)?, Poly::x(f.modulus));
        for exponent in &self.of_root {
            if quotient.pow(&x, exponent)?.terms == [M::Element::ONE] {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<M: Domain> Poly<M> {
    /// Whether this is primitive: irreducible, with roots that generate the `q^n − 1` units of their field. Here `n` is
    /// the degree, and `q` the order of the field of coefficients.
    ///
    /// # Errors
    /// Those of [`is_irreducible`](Self::is_irreducible). For an irreducible, [`Error::Unsupported`] if `q^n − 1`
    /// cannot be factored in a few seconds; `is_primitive_with` then takes its factors. Without the feature `big`,
    /// that number must be below 2^128, and each of its cyclotomic factors `Φ_d(q)` below 2^64.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert!(Poly::new(Mod::<2>, [1, 1, 0, 0, 1]).is_primitive()?);
    /// assert!(!Poly::new(Mod::<2>, [1, 1, 1, 1, 1]).is_primitive()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn is_primitive(&self) -> Result<bool> {
        self.generates(|n| Cofactors::new(self.modulus.algebra(), n))
    }

    /// As [`is_primitive`](Self::is_primitive), given some factors of `q^n − 1`. They need be neither all nor prime,
    /// since what they leave is factored, and every prime is tested.
    ///
    /// # Errors
    /// Those of `is_primitive`, and [`Error::InvalidArgument`] if one is no factor.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let f = Poly::parse(Mod::<2>, "x^256 + x^10 + x^5 + x^2 + 1")?;
    /// assert!(f.is_primitive_with(&[59_649_589_127_497_217u64.into()])?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[cfg(feature = "big")]
    pub fn is_primitive_with(&self, factors: &[UBig]) -> Result<bool> {
        self.generates(|n| Cofactors::with_hints(self.modulus.algebra(), n, factors))
    }

    fn generates(&self, cofactors: impl Fn(usize) -> Result<Cofactors>) -> Result<bool> {
        if !self.is_irreducible()? || self.terms[0] == M::Element::ZERO {
            return Ok(false);
        }
        let (field, f, n) = (self.modulus.algebra(), self.monic()?, self.terms.len() - 1);
        let norm = if n.is_multiple_of(2) { f.terms[0].clone() } else { field.neg(&f.terms[0]) };
        let cofactors = cofactors(n)?;
        Ok(cofactors.suit_norm(field, &norm) && cofactors.suit_roots(&f)?)
    }
}
