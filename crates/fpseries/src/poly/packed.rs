//! The way from a polynomial modulo 2 to its bits.

use super::Poly;
use crate::binary::{self, Bits};
use crate::modular::Modulus;

impl<M: Modulus> Poly<M> {
    /// This polynomial as bits, if they suit it.
    #[inline]
    pub(super) fn bits(&self) -> Option<Bits> {
        binary::suits(self.modulus.ring(), self.terms.len()).then(|| Bits::pack(&self.terms))
    }

    /// A list of factors as words, each with its multiplicity or degree.
    pub(super) fn unpacked(&self, factors: Vec<(Bits, usize)>) -> Vec<(Self, usize)> {
        factors.into_iter().map(|(bits, count)| (self.with(bits.unpack()), count)).collect()
    }

    /// Two polynomials as bits, if they suit both.
    #[inline]
    pub(super) fn bits_with(&self, other: &Self) -> Option<[Bits; 2]> {
        Some([self.bits()?, other.bits()?])
    }
}
