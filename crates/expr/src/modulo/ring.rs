//! The integers modulo any number, and the arithmetic of single residues.

use std::any::TypeId;
use std::fmt;
use std::ops::Deref;

use fpseries::{BigRing, Domain, Exponent, Limbs, Ring, internal};

use super::number::Number;
use super::operations::Operations;
use super::residues::{Residues, Stored};

use crate::interface::coefficients::{integer_residue, modulus_of, rational_residue, shown};
use crate::limits::MAX_TERMS;
use crate::numbers::{self, Entry};
use crate::{Integer, Natural, Rational, Result};

/// It leads to the [`Operations`] on its series.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Modulo {
    Narrow(Ring<u32>),
    Wide(Ring<u64>),
    Long(BigRing),
}

/// Evaluates `body` on the ring within.
macro_rules! each_ring {
    ($modulo:expr, $ring:ident => $body:expr) => {
        match $modulo {
            Modulo::Narrow($ring) => $body,
            Modulo::Wide($ring) => $body,
            Modulo::Long($ring) => $body,
        }
    };
}

impl Deref for Modulo {
    type Target = dyn Operations;

    fn deref(&self) -> &Self::Target {
        each_ring!(self, ring => ring)
    }
}

impl Modulo {
    /// The one whose lists hold the coefficients of this domain.
    pub(crate) fn of<M: Domain>(modulus: M) -> Result<Self> {
        Self::holding(TypeId::of::<M::Element>(), modulus_of(modulus))
    }

    fn holding(element: TypeId, modulus: Natural) -> Result<Self> {
        let short = u128::try_from(&modulus).unwrap_or(u128::MAX);
        Ok(if element == TypeId::of::<u32>() {
            Self::Narrow(Ring::new(short)?)
        } else if element == TypeId::of::<u64>() {
            Self::Wide(Ring::new(short)?)
        } else if element == TypeId::of::<Limbs>() {
            Self::Long(BigRing::new(modulus)?)
        } else {
            return Err(fpseries::Error::Unsupported("a program over an extension field").into());
        })
    }

    /// Modulo a new [witness](numbers::witness).
    pub(crate) fn witness() -> Result<Self> {
        Ok(Self::Wide(Ring::new(numbers::witness().into())?))
    }

    pub(crate) fn modulus(self) -> Natural {
        each_ring!(self, ring => modulus_of(ring))
    }

    /// For a modulus of one word.
    pub(crate) fn on_wide_words(self) -> Result<Ring> {
        Ok(Ring::new(self.modulus().try_into().unwrap_or(u128::MAX))?)
    }

    pub(crate) fn is_prime(self) -> bool {
        each_ring!(self, ring => internal::is_field(ring))
    }

    /// The memory that a term takes.
    pub(crate) fn bytes(self) -> usize {
        each_ring!(self, ring => internal::element_bytes(ring))
    }

    /// Whether some positive integer below `bound` is not a unit.
    pub(crate) fn has_factor_below(self, bound: usize) -> bool {
        each_ring!(self, ring => internal::has_factor_below(ring, bound))
    }

    /// Whether one up to `bound` may not be. Past the most terms of a run, any composite may have one.
    pub(crate) fn may_have_factor_up_to(self, bound: i128) -> bool {
        match usize::try_from(bound.max(0)) {
            Ok(bound @ ..=MAX_TERMS) => self.has_factor_below(bound + 1),
            _ => !self.is_prime() || Integer::from(self.modulus()) <= bound.into(),
        }
    }

    #[inline]
    pub(crate) fn word(self, integer: u64) -> Number {
        each_ring!(self, ring => internal::of_words(ring, false, &[integer]).number())
    }

    #[inline]
    pub(crate) fn signed(self, integer: i64) -> Number {
        each_ring!(self, ring => internal::of_words(ring, integer < 0, &[integer.unsigned_abs()]).number())
    }

    pub(crate) fn integer(self, integer: &Integer) -> Number {
        each_ring!(self, ring => integer_residue(ring, integer).number())
    }

    pub(crate) fn rational(self, value: &Rational) -> Result<Number> {
        each_ring!(self, ring => Ok(rational_residue(ring, value)?.number()))
    }

    pub(crate) fn rationals(self, values: &[Rational]) -> Result<Residues> {
        let mut terms = self.zeros(0);
        for value in values {
            self.push(&mut terms, &self.rational(value)?);
        }
        Ok(terms)
    }

    /// The integer of least magnitude with this residue.
    pub(crate) fn lifted(self, residue: &Number) -> Integer {
        let (residue, modulus) = (Natural::from(residue), self.modulus());
        if 2u8 * &residue > modulus { Integer::from(residue) - modulus } else { residue.into() }
    }

    pub(crate) fn list(self, numbers: impl IntoIterator<Item = Number>) -> Residues {
        let mut terms = self.zeros(0);
        numbers.into_iter().for_each(|number| self.push(&mut terms, &number));
        terms
    }

    #[inline]
    pub(crate) fn sum(self, a: &Number, b: &Number) -> Number {
        each_ring!(self, ring => internal::sum(ring, &Stored::of(a), &Stored::of(b)).number())
    }

    #[inline]
    pub(crate) fn negative(self, a: &Number) -> Number {
        each_ring!(self, ring => internal::negative(ring, &Stored::of(a)).number())
    }

    pub(crate) fn difference(self, a: &Number, b: &Number) -> Number {
        self.sum(a, &self.negative(b))
    }

    #[inline]
    pub(crate) fn product(self, a: &Number, b: &Number) -> Number {
        each_ring!(self, ring => internal::product(ring, &Stored::of(a), &Stored::of(b)).number())
    }

    #[inline]
    pub(crate) fn inverse(self, a: &Number) -> fpseries::Result<Number> {
        each_ring!(self, ring => Ok(internal::inverse(ring, &Stored::of(a))?.number()))
    }

    pub(crate) fn quotient(self, a: &Number, b: &Number) -> fpseries::Result<Number> {
        Ok(self.product(a, &self.inverse(b)?))
    }

    #[inline]
    pub(crate) fn power(self, a: &Number, exponent: u64) -> Number {
        each_ring!(self, ring => internal::power(ring, &Stored::of(a), exponent).number())
    }

    /// Any power, as [`fpseries::Residue::pow`] takes it.
    pub(crate) fn raised(self, a: &Number, exponent: &Exponent) -> fpseries::Result<Number> {
        Ok(self.poly_pow(self.list([a.clone()]), exponent)?.get(0))
    }

    pub(crate) fn scalar(self, value: Number) -> Scalar {
        Scalar { ring: self, value }
    }
}

impl fmt::Display for Modulo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&shown(&self.modulus()))
    }
}

/// A residue with its ring, as an entry of a matrix.
#[derive(Clone)]
pub(crate) struct Scalar {
    ring: Modulo,
    pub value: Number,
}

impl Entry for Scalar {
    fn is_zero(&self) -> bool {
        self.value == Number::ZERO
    }

    fn reciprocal(&self) -> Option<Self> {
        Some(self.ring.scalar(self.ring.inverse(&self.value).ok()?))
    }

    fn product(&self, other: &Self) -> Self {
        self.ring.scalar(self.ring.product(&self.value, &other.value))
    }

    fn difference(&self, other: &Self) -> Self {
        self.ring.scalar(self.ring.difference(&self.value, &other.value))
    }
}
