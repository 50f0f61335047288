//! Moduli as types.

use std::fmt::{self, Debug};
use std::hash::Hash;

use super::{Ring, Word};

/// A modulus: a constant ([`Mod`], [`Mod64`]) or one chosen at run time ([`Ring`]).
pub trait Modulus: Copy + Eq + Hash + Debug + Send + Sync + 'static {
    /// The integer type of the residues.
    type Word: Word;

    /// The same modulus as a run-time value.
    fn ring(self) -> Ring<Self::Word>;

    /// The modulus as a number.
    fn value(self) -> u128 {
        self.ring().size()
    }

    /// The residue of an integer, as a word.
    #[inline]
    fn reduce(self, integer: u64) -> Self::Word {
        Ring::reduce(self.ring(), integer)
    }
}

impl<W: Word> Modulus for Ring<W> {
    type Word = W;

    #[inline]
    fn ring(self) -> Self {
        self
    }
}

/// A constant modulus from 2 to 2^32, with `u32` residues. Any other fails to compile.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Mod<const M: u64>;

impl<const M: u64> Debug for Mod<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mod<{}>", M)
    }
}

impl<const M: u64> Modulus for Mod<M> {
    type Word = u32;

    #[inline]
    fn ring(self) -> Ring<u32> {
        const { Ring::of(M as u128) }
    }
}

/// A constant modulus from 2 to 2^64, with `u64` residues. Any other fails to compile.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Mod64<const M: u128>;

impl<const M: u128> Debug for Mod64<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mod64<{}>", M)
    }
}

impl<const M: u128> Modulus for Mod64<M> {
    type Word = u64;

    #[inline]
    fn ring(self) -> Ring<u64> {
        const { Ring::of(M) }
    }
}

/// The prime 119 · 2^23 + 1, as a type.
pub type Mod998244353 = Mod<998_244_353>;
/// The prime 119 · 2^23 + 1, as a value.
#[allow(non_upper_case_globals)]
pub const Mod998244353: Mod998244353 = Mod;

/// The prime 10^9 + 7, as a type.
pub type Mod1000000007 = Mod<1_000_000_007>;
/// The prime 10^9 + 7, as a value.
#[allow(non_upper_case_globals)]
pub const Mod1000000007: Mod1000000007 = Mod;
