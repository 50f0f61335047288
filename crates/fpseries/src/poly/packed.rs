//! The way from a polynomial modulo 2 to its bits, and back.

use super::Poly;
use crate::binary::Bits;
use crate::domain::{Domain, Element};

#[inline]
pub(super) fn pack<T: Element>(terms: &[T]) -> Bits {
    Bits::pack(T::words(terms))
}

#[inline]
pub(super) fn unpack<T: Element>(bits: &Bits) -> Vec<T> {
    T::from_words(bits.unpack())
}

impl<M: Domain> Poly<M> {
    /// This polynomial, which is modulo 2, as bits.
    #[inline]
    pub(super) fn packed(&self) -> Bits {
        pack(&self.terms)
    }

    /// A list of factors as words, each with its multiplicity or degree.
    pub(super) fn unpacked(&self, factors: Vec<(Bits, usize)>) -> Vec<(Self, usize)> {
        factors.into_iter().map(|(bits, count)| (self.with(unpack(&bits)), count)).collect()
    }
}
