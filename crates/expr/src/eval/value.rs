//! Intermediate results: Laurent series that know how much of them is right.

use crate::Error;
use crate::modulo::{Number, Residues};

/// Degrees past this are as good as infinite, and sums of two still fit.
pub(crate) const FAR: i128 = 1 << 120;

/// `x^start · (terms[0] + terms[1]·x + …) + O(x^precision)`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Value {
    /// With no terms, this is the precision, or zero for the exact zero.
    pub start: i128,
    /// Neither the first nor the last is zero.
    pub terms: Residues,
    /// `None` if the value is exact.
    pub precision: Option<i128>,
    /// Why the precision cannot be raised, if more work will not do it.
    pub obstacle: Option<Box<Error>>,
}

/// A number of terms that are right, with the reason if no more can be. `None` is all of them.
pub(crate) type Bound = Option<(i128, Option<Box<Error>>)>;

/// The lower bound. Of two that are equal, one with an obstacle is the firmer.
pub(crate) fn lower(a: Bound, b: Bound) -> Bound {
    a.into_iter().chain(b).min_by_key(|(len, obstacle)| (*len, obstacle.is_none()))
}

pub(crate) fn moved(bound: Bound, by: i128) -> Bound {
    bound.map(|(len, obstacle)| (len + by, obstacle))
}

impl Value {
    /// How far the value is known.
    pub(crate) fn absolute(&self) -> Bound {
        self.precision.map(|precision| (precision, self.obstacle.clone()))
    }

    /// How far past its first term the value is known.
    pub(crate) fn relative(&self) -> Bound {
        moved(self.absolute(), -self.start)
    }

    pub(crate) fn end(&self) -> i128 {
        self.start + self.terms.len() as i128
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.precision.is_none()
    }

    pub(crate) fn is_monomial(&self) -> bool {
        self.terms.len() == 1 && self.precision.is_none()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.is_monomial() && self.start == 0 && self.terms.get(0) == Number::ONE
    }

    /// The term of this degree, which is known.
    pub(crate) fn term(&self, degree: i128) -> Number {
        usize::try_from(degree - self.start).map_or(Number::ZERO, |at| self.terms.get(at))
    }

    /// `len` terms from this degree on, which are known.
    pub(crate) fn window(&self, first: i128, len: usize) -> Residues {
        let place =
            |degree: i128| (degree - self.start).clamp(0, self.terms.len() as i128) as usize;
        let terms = self.terms.part(place(first)..place(first + len as i128));
        Self { start: self.start - first, terms, ..Self::default() }.into_dense(len)
    }

    /// The quotient by `x^first`, without its negative powers.
    pub(crate) fn starting_at(mut self, first: i128) -> Self {
        let dropped = (first - self.start).clamp(0, self.terms.len() as i128);
        self.terms.remove_first(dropped as usize);
        Self {
            start: (self.start + dropped - first).max(0),
            precision: self.precision.map(|end| end - first),
            ..self
        }
    }

    pub(crate) fn has_pole(&self) -> bool {
        self.start < 0 && !self.terms.is_empty()
    }

    pub(crate) fn is_known_below(&self, end: i128) -> bool {
        self.precision.is_none_or(|precision| precision >= end)
    }

    /// The terms of the degrees `0..len`, for a value with no pole.
    pub(crate) fn into_dense(mut self, len: usize) -> Residues {
        let zeros = self.start.clamp(0, len as i128) as usize;
        self.terms.truncate(len - zeros);
        self.terms.prepend_zeros(zeros);
        self.terms.resize(len);
        self.terms
    }
}
