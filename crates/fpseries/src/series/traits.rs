//! The operators and the standard traits of a truncated series.

use std::borrow::Borrow;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::Index;
use std::str::FromStr;

use super::Series;
use crate::domain::{Algebra, Domain, Linear, RingOf, same_modulus};
use crate::scalar::{Scalar, Side, constant_word, negation, operands, operator, text};
use crate::support::error::or_panic;
use crate::support::parts::part;
use crate::support::terms::resized;
use crate::{Error, Result};

/// An operation on slices, such as `a += b`.
type Update<M> = fn(RingOf<M>, &mut [<M as Domain>::Element], &[<M as Domain>::Element]);

impl<M: Domain> Series<M> {
    fn constant(&self, value: M::Element) -> Self {
        self.with(resized(&[value], self.precision()))
    }

    fn update(&mut self, side: Side<Self, M::Element>, update: Update<M>) -> Result<()> {
        let terms = match &side {
            Side::Whole(other) => {
                same_modulus(self.modulus, other.modulus)?;
                self.terms.truncate(other.precision());
                &other.terms[..]
            }
            Side::Scalar(value) => std::slice::from_ref(value),
        };
        let known = part(terms, 0, self.precision());
        update(self.modulus.algebra(), &mut self.terms, known);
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
        Ok(())
    }

    fn div_in_place(&mut self, side: Side<Self, M::Element>) -> Result<()> {
        match side {
            Side::Whole(other) => self.checked_div(other).map(|quotient| *self = quotient),
            Side::Scalar(value) => {
                self.mul_in_place(Side::Scalar(self.modulus.algebra().inv(&value)?))
            }
        }
    }
}

operands!(Series);
operator!(Series: Add add AddAssign add_assign checked_add add_in_place);
operator!(Series: Sub sub SubAssign sub_assign checked_sub sub_in_place);
operator!(Series: Mul mul MulAssign mul_assign checked_mul mul_in_place);
operator!(Series: Div div DivAssign div_assign checked_div div_in_place);
negation!(Series);

/// From coefficients, lowest degree first. Their number is the
/// precision.
impl<M: Domain + Default, T: Scalar<M>> FromIterator<T> for Series<M> {
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        let terms = coefficients.into_iter().map(constant_word::<M>);
        Self { modulus: M::default(), terms: terms.collect::<Vec<_>>() }
    }
}

impl<M: Domain> IntoIterator for Series<M> {
    type Item = M::Element;
    type IntoIter = std::vec::IntoIter<M::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.into_iter()
    }
}

impl<'a, M: Domain> IntoIterator for &'a Series<M> {
    type Item = &'a M::Element;
    type IntoIter = std::slice::Iter<'a, M::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.iter()
    }
}

/// The coefficient of `x^index`. It panics where [`Series::coefficient`] gives `None`.
impl<M: Domain> Index<usize> for Series<M> {
    type Output = M::Element;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &M::Element {
        or_panic(self.terms.get(index).ok_or(Error::UnknownTerm { index }))
    }
}

impl<M: Domain> AsRef<[M::Element]> for Series<M> {
    fn as_ref(&self) -> &[M::Element] {
        &self.terms
    }
}

impl<M: Domain + Default> Series<M> {
    /// With no series there is no precision to take, and no term is known.
    fn combine<T: Borrow<Self>>(
        mut all: impl Iterator<Item = T>,
        join: fn(Self, T) -> Self,
    ) -> Self {
        match all.next() {
            Some(first) => all.fold(first.borrow().clone(), join),
            None => Self { modulus: M::default(), terms: Vec::new() },
        }
    }
}

/// The sum has the lowest of the precisions. That of no series has the precision 0.
impl<M: Domain + Default, T: Borrow<Self>> Sum<T> for Series<M> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        Self::combine(terms, |sum, term| sum + term)
    }
}

/// The product has the lowest of the precisions. That of no series has the precision 0.
impl<M: Domain + Default, T: Borrow<Self>> Product<T> for Series<M> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        Self::combine(factors, |product, factor| product * factor)
    }
}

impl<M: Domain> fmt::Display for Series<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if text::write_terms(f, self.modulus.algebra(), &self.terms, "x")? {
            f.write_str(" + ")?;
        }
        write!(f, "O(x^{})", self.precision())
    }
}

/// As [`Series::parse`].
impl<M: Domain + Default> FromStr for Series<M> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(M::default(), text)
    }
}
