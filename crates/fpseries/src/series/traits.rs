//! The operators and the standard traits of a truncated series.

use std::borrow::Borrow;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::Index;
use std::str::FromStr;

use super::Series;
use crate::kernels::slices::{self, resized};
use crate::modular::{
    Modulus, Ring, Scalar, Side, constant_word, negation, operands, operator, same_modulus, text,
};
use crate::support::error::or_panic;
use crate::support::parts::part;
use crate::{Error, Result};

/// An operation on slices, such as `a += b`.
type Update<W> = fn(Ring<W>, &mut [W], &[W]);

impl<M: Modulus> Series<M> {
    fn constant(&self, value: M::Word) -> Self {
        self.with(resized(&[value], self.precision()))
    }

    fn update(&mut self, side: Side<Self, M::Word>, update: Update<M::Word>) -> Result<()> {
        let terms = match &side {
            Side::Whole(other) => {
                same_modulus(self.modulus, other.modulus)?;
                self.terms.truncate(other.precision());
                &other.terms[..]
            }
            Side::Scalar(value) => std::slice::from_ref(value),
        };
        let known = part(terms, 0, self.precision());
        update(self.modulus.ring(), &mut self.terms, known);
        Ok(())
    }

    fn add_in_place(&mut self, side: Side<Self, M::Word>) -> Result<()> {
        self.update(side, slices::add)
    }

    fn sub_in_place(&mut self, side: Side<Self, M::Word>) -> Result<()> {
        self.update(side, slices::sub)
    }

    fn mul_in_place(&mut self, side: Side<Self, M::Word>) -> Result<()> {
        match side {
            Side::Whole(other) => *self = self.checked_mul(other)?,
            Side::Scalar(value) => slices::scale(self.modulus.ring(), &mut self.terms, value),
        }
        Ok(())
    }

    fn div_in_place(&mut self, side: Side<Self, M::Word>) -> Result<()> {
        match side {
            Side::Whole(other) => self.checked_div(other).map(|quotient| *self = quotient),
            Side::Scalar(value) => self.mul_in_place(Side::Scalar(self.modulus.ring().inv(value)?)),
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
impl<M: Modulus + Default, T: Scalar<M>> FromIterator<T> for Series<M> {
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        let terms = coefficients.into_iter().map(constant_word::<M>);
        Self { modulus: M::default(), terms: terms.collect::<Vec<_>>() }
    }
}

impl<M: Modulus> IntoIterator for Series<M> {
    type Item = M::Word;
    type IntoIter = std::vec::IntoIter<M::Word>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.into_iter()
    }
}

impl<'a, M: Modulus> IntoIterator for &'a Series<M> {
    type Item = &'a M::Word;
    type IntoIter = std::slice::Iter<'a, M::Word>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.iter()
    }
}

/// The coefficient of `x^index`. It panics where [`Series::coefficient`] gives `None`.
impl<M: Modulus> Index<usize> for Series<M> {
    type Output = M::Word;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &M::Word {
        or_panic(self.terms.get(index).ok_or(Error::UnknownTerm { index }))
    }
}

impl<M: Modulus> AsRef<[M::Word]> for Series<M> {
    fn as_ref(&self) -> &[M::Word] {
        &self.terms
    }
}

impl<M: Modulus + Default> Series<M> {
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
impl<M: Modulus + Default, T: Borrow<Self>> Sum<T> for Series<M> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        Self::combine(terms, |sum, term| sum + term)
    }
}

/// The product has the lowest of the precisions. That of no series has the precision 0.
impl<M: Modulus + Default, T: Borrow<Self>> Product<T> for Series<M> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        Self::combine(factors, |product, factor| product * factor)
    }
}

impl<M: Modulus> fmt::Display for Series<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if text::write_terms(f, &self.terms)? {
            f.write_str(" + ")?;
        }
        write!(f, "O(x^{})", self.precision())
    }
}

/// As [`Series::parse`].
impl<M: Modulus + Default> FromStr for Series<M> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(M::default(), text)
    }
}
