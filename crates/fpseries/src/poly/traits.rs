//! The operators and the standard traits of a polynomial.

use std::borrow::Borrow;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::Index;
use std::str::FromStr;

use super::Poly;
use crate::domain::{Algebra, Domain, Linear, RingOf, same_modulus};
use crate::scalar::{Operand, Scalar, Side, constant_word, negation, operands, operator, text};
use crate::support::error::or_panic;
use crate::support::term::Term;
use crate::support::terms::trim;
use crate::{Error, Result};

/// An operation on slices, such as `a += b`.
type Update<M> = fn(RingOf<M>, &mut [<M as Domain>::Element], &[<M as Domain>::Element]);

impl<M: Domain> Poly<M> {
    fn constant(&self, value: M::Element) -> Self {
        self.with(vec![value])
    }

    fn update(&mut self, side: Side<Self, M::Element>, update: Update<M>) -> Result<()> {
        let terms = match &side {
            Side::Whole(other) => {
                same_modulus(self.modulus, other.modulus).map(|_| &other.terms[..])?
            }
            Side::Scalar(value) => std::slice::from_ref(value),
        };
        self.terms.resize(self.terms.len().max(terms.len()), M::Element::ZERO);
        update(self.modulus.algebra(), &mut self.terms, terms);
        trim(&mut self.terms);
        Ok(())
    }

    fn add_in_place(&mut self, side: Side<Self, M::Element>) -> Result<()> {
        self.update(side, |ring, a, b| ring.add_to(a, b))
    }

    fn sub_in_place(&mut self, side: Side<Self, M::Element>) -> Result<()> {
        self.update(side, |ring, a, b| ring.subtract(a, b))
    }

    fn mul_in_place(&mut self, side: Side<Self, M::Element>) -> Result<()> {
        match side {
            Side::Whole(other) => *self = self.checked_mul(other)?,
            Side::Scalar(value) => self.modulus.algebra().scale(&mut self.terms, &value),
        }
        trim(&mut self.terms);
        Ok(())
    }

    fn div_in_place(&mut self, side: Side<Self, M::Element>) -> Result<()> {
        match side {
            Side::Whole(other) => self.quo(other).map(|quotient| *self = quotient),
            Side::Scalar(value) => {
                self.mul_in_place(Side::Scalar(self.modulus.algebra().inv(&value)?))
            }
        }
    }
}

operands!(Poly);
operator!(Poly: Add add AddAssign add_assign checked_add add_in_place);
operator!(Poly: Sub sub SubAssign sub_assign checked_sub sub_in_place);
operator!(Poly: Mul mul MulAssign mul_assign checked_mul mul_in_place);
operator!(Poly: Div div DivAssign div_assign quo div_in_place);
operator!(Poly: Rem rem RemAssign rem_assign checked_rem);
negation!(Poly);

/// Zero.
impl<M: Domain + Default> Default for Poly<M> {
    fn default() -> Self {
        Self::zero(M::default())
    }
}

/// From coefficients, lowest degree first.
impl<M: Domain + Default, T: Scalar<M>> FromIterator<T> for Poly<M> {
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        let terms = coefficients.into_iter().map(constant_word::<M>);
        Self::from_reduced(M::default(), terms.collect::<Vec<_>>())
    }
}

impl<M: Domain> IntoIterator for Poly<M> {
    type Item = M::Element;
    type IntoIter = std::vec::IntoIter<M::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.into_iter()
    }
}

impl<'a, M: Domain> IntoIterator for &'a Poly<M> {
    type Item = &'a M::Element;
    type IntoIter = std::slice::Iter<'a, M::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.iter()
    }
}

/// The coefficient of `x^index`, which is zero past the degree.
impl<M: Domain> Index<usize> for Poly<M> {
    type Output = M::Element;

    #[inline]
    fn index(&self, index: usize) -> &M::Element {
        self.terms.get(index).unwrap_or(M::Element::STATIC_ZERO)
    }
}

impl<M: Domain> AsRef<[M::Element]> for Poly<M> {
    fn as_ref(&self) -> &[M::Element] {
        &self.terms
    }
}

impl<M: Domain + Default, T: Operand<Self, M>> Sum<T> for Poly<M> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| sum + term)
    }
}

/// By [`Poly::product`], in O(n log² n) time for a total degree `n`.
impl<M: Domain + Default, T: Borrow<Self>> Product<T> for Poly<M> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        or_panic(Self::product_of(M::default(), factors))
    }
}

impl<M: Domain> fmt::Display for Poly<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if text::write_terms(f, self.modulus.algebra(), &self.terms, "x")? {
            Ok(())
        } else {
            f.write_str("0")
        }
    }
}

/// As [`Poly::parse`].
impl<M: Domain + Default> FromStr for Poly<M> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(M::default(), text)
    }
}
