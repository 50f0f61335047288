//! The product of two lazy series.

use super::relaxed::Relaxed;
use super::terms::{Id, Step, Terms};
use crate::domain::Element;
use crate::support::terms::trimmed;

/// A product that asks for no term which a leading zero of the other factor makes irrelevant.
/// That is what lets `f = x + f²` be solved.
pub(super) struct Product<T: Element> {
    /// If only one can depend on this product, it is the first.
    pub factors: [Id; 2],
    /// Whether the second factor is given in advance.
    is_known: bool,
    /// The leading zeros seen so far, and whether a non-zero term follows them.
    zeros: [usize; 2],
    found: [bool; 2],
    /// The factor whose leading zeros are followed first, until it depends on this product.
    preferred: usize,
    relaxed: Option<Relaxed<T>>,
}

impl<T: Element> Product<T> {
    /// `is_safe` says that the second factor's terms are sure to be available.
    pub(super) fn new(factors: [Id; 2], is_known: bool, is_safe: bool) -> Self {
        let preferred = usize::from(is_safe);
        Self { factors, is_known, zeros: [0; 2], found: [false; 2], preferred, relaxed: None }
    }

    pub(super) fn reset(&mut self) {
        (self.zeros, self.found, self.relaxed) = Default::default();
    }

    pub(super) fn divert(&mut self) -> bool {
        self.preferred = 1 - self.preferred;
        self.found == [false; 2]
    }

    #[inline]
    pub(super) fn term(&mut self, n: usize, terms: &Terms<T>) -> Step<T> {
        let [a, b] = self.factors;
        while self.found != [true; 2] {
            if self.zeros[0] + self.zeros[1] > n {
                return Ok(T::ZERO);
            }
            let side = self.preferred ^ usize::from(self.found[self.preferred]);
            self.found[side] = terms.get(self.factors[side], self.zeros[side])? != T::ZERO;
            self.zeros[side] += usize::from(!self.found[side]);
        }
        let (left, right) = (terms.get(a, n - self.zeros[1])?, terms.get(b, n - self.zeros[0])?);
        let relaxed = self.relaxed.get_or_insert_with(|| match self.is_known {
            true => Relaxed::semi(terms.ring, trimmed(&terms.of[b][self.zeros[1]..]).to_vec()),
            false => Relaxed::full(terms.ring, a == b),
        });
        Ok(relaxed.push(left, right)?)
    }
}
