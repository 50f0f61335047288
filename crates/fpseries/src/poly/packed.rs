//! The way from a polynomial modulo 2 to its bits.

use super::Poly;
use crate::binary::Bits;
use crate::modular::Modulus;

impl<M: Modulus> Poly<M> {
    /// This polynomial, which is modulo 2, as bits.
    #[inline]
    pub(super) fn packed(&self) -> Bits {
        Bits::pack(&self.terms)
    }

    /// A list of factors as words, each with its multiplicity or degree.
    pub(super) fn unpacked(&self, factors: Vec<(Bits, usize)>) -> Vec<(Self, usize)> {
        factors.into_iter().map(|(bits, count)| (self.with(bits.unpack()), count)).collect()
    }
}
