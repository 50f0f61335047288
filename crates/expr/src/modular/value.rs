//! Intermediate results: Laurent series that know how much of them is right.

use fpseries::{Modulus, Poly, Residue, Ring, Series, Word};

use super::{Evaluator, Run};
use crate::Error;
use crate::limits::check_room;

/// Degrees past this are as good as infinite, and sums of two still fit.
pub(super) const FAR: i128 = 1 << 120;

/// `x^start · (terms[0] + terms[1]·x + …) + O(x^precision)`.
#[derive(Clone, Debug, Default)]
pub(super) struct Value<W> {
    /// With no terms, this is the precision, or zero for the exact zero.
    pub start: i128,
    /// Neither the first nor the last is zero.
    pub terms: Vec<W>,
    /// `None` if the value is exact.
    pub precision: Option<i128>,
    /// Why the precision cannot be raised, if more work will not do it.
    pub obstacle: Option<Box<Error>>,
}

/// A number of terms that are right, with the reason if no more can be. `None` is all of them.
pub(super) type Bound = Option<(i128, Option<Box<Error>>)>;

/// The lower bound. Of two that are equal, one with an obstacle is the firmer.
pub(super) fn lower(a: Bound, b: Bound) -> Bound {
    a.into_iter().chain(b).min_by_key(|(len, obstacle)| (*len, obstacle.is_none()))
}

pub(super) fn moved(bound: Bound, by: i128) -> Bound {
    bound.map(|(len, obstacle)| (len + by, obstacle))
}

impl<W: Word> Value<W> {
    /// How far the value is known.
    pub(super) fn absolute(&self) -> Bound {
        self.precision.map(|precision| (precision, self.obstacle.clone()))
    }

    /// How far past its first term the value is known.
    pub(super) fn relative(&self) -> Bound {
        moved(self.absolute(), -self.start)
    }

    pub(super) fn end(&self) -> i128 {
        self.start + self.terms.len() as i128
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.precision.is_none()
    }

    pub(super) fn is_monomial(&self) -> bool {
        self.terms.len() == 1 && self.precision.is_none()
    }

    pub(super) fn has_pole(&self) -> bool {
        self.start < 0 && !self.terms.is_empty()
    }

    pub(super) fn is_known_below(&self, end: i128) -> bool {
        self.precision.is_none_or(|precision| precision >= end)
    }

    /// The terms of the degrees `0..len`, for a value with no pole.
    pub(super) fn into_dense(mut self, len: usize) -> Vec<W> {
        let zeros = self.start.clamp(0, len as i128) as usize;
        self.terms.truncate(len - zeros);
        self.terms.splice(..0, std::iter::repeat_n(W::default(), zeros));
        self.terms.resize(len, W::default());
        self.terms
    }
}

impl<W: Word> Evaluator<'_, W> {
    pub(super) fn word(&self, integer: u64) -> W {
        Modulus::reduce(self.ring, integer)
    }

    pub(super) fn residue(&self, word: W) -> Residue<Ring<W>> {
        Residue::new(self.ring, word.into())
    }

    /// At most as many terms as this operation keeps.
    pub(super) fn capped(&self, bound: Bound) -> (usize, Bound) {
        let bound = lower(bound, Some((self.terms as i128, None)));
        (bound.as_ref().map_or(0, |(len, _)| *len.max(&0) as usize), bound)
    }

    pub(super) fn exact(&mut self, start: i128, terms: Vec<W>) -> Value<W> {
        self.value(start, terms, None)
    }

    /// `x^start · terms`, right up to an absolute bound, and cut to what this operation keeps.
    pub(super) fn value(
        &mut self,
        mut start: i128,
        mut terms: Vec<W>,
        mut bound: Bound,
    ) -> Value<W> {
        if let Some((precision, _)) = bound {
            terms.truncate((precision - start).clamp(0, terms.len() as i128) as usize);
        }
        let zero = W::default();
        terms.truncate(terms.iter().rposition(|&term| term != zero).map_or(0, |last| last + 1));
        let zeros = terms.iter().take_while(|&&term| term == zero).count();
        terms.drain(..zeros);
        start += zeros as i128;
        if start > FAR && !terms.is_empty() {
            (terms, bound) = (Vec::new(), Some((FAR, None)));
        }
        if terms.len() > self.terms {
            self.reach = self.reach.max(terms.len());
            terms.truncate(self.terms);
            terms.truncate(terms.iter().rposition(|&term| term != zero).map_or(0, |last| last + 1));
            bound = Some((start + self.terms as i128, None));
        }
        let (precision, obstacle) =
            bound.map_or((None, None), |(len, obstacle)| (Some(len.clamp(-FAR, FAR)), obstacle));
        Value {
            start: if terms.is_empty() { precision.unwrap_or(0) } else { start.max(-FAR) },
            terms,
            precision,
            obstacle,
        }
    }

    /// Notes that a term this far along was out of sight.
    pub(super) fn note_reach(&mut self, distance: i128) {
        if distance <= crate::limits::MAX_TERMS as i128 / 4 {
            self.reach = self.reach.max(distance.max(0) as usize);
        }
    }

    /// The terms from the first non-zero one on, as a series of `len` terms.
    pub(super) fn unit_series(&self, value: Value<W>, len: usize) -> Run<Series<Ring<W>>> {
        Ok(Series::new(self.ring, value.terms, len)?)
    }

    /// An exact value with no pole, as a polynomial.
    pub(super) fn poly(&self, value: Value<W>) -> Run<Poly<Ring<W>>> {
        let len = usize::try_from(value.end()).unwrap_or(usize::MAX);
        check_room(len, 2 * size_of::<W>())?;
        Ok(Poly::new(self.ring, value.into_dense(len)))
    }
}
