//! The two integer types that hold residues.

use std::fmt::{Debug, Display};
use std::hash::Hash;

/// The integer type that holds a residue: `u32` for moduli up to 2^32, `u64` up to 2^64.
///
/// `u32` is faster where it fits. The trait is sealed.
pub trait Word:
    Sealed + Copy + Ord + Hash + Default + Debug + Display + Into<u64> + Send + Sync + 'static
{
}

impl Word for u32 {}
impl Word for u64 {}

/// A slice of words with its width revealed.
#[doc(hidden)]
pub enum Words<'a> {
    Narrow(&'a [u32]),
    Wide(&'a [u64]),
}

/// What the algorithms need of a word, out of users' reach.
#[doc(hidden)]
pub trait Sealed: Sized {
    const BITS: u32;
    const ZERO: Self;
    const ONE: Self;

    /// The low bits of `value`.
    fn from_low(value: u64) -> Self;
    fn wide(self) -> u64;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn reveal(words: &[Self]) -> Words<'_>;
    fn narrow_mut(words: &mut [Self]) -> Option<&mut [u32]>;

    fn narrow(words: &[Self]) -> Option<&[u32]> {
        match Self::reveal(words) {
            Words::Narrow(words) => Some(words),
            Words::Wide(_) => None,
        }
    }
}

macro_rules! word {
    ($type:ty, $variant:ident, $narrow:expr) => {
        impl Sealed for $type {
            const BITS: u32 = <$type>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;

            #[inline(always)]
            fn from_low(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn wide(self) -> u64 {
                self.into()
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn reveal(words: &[Self]) -> Words<'_> {
                Words::$variant(words)
            }
            #[inline(always)]
            fn narrow_mut(words: &mut [Self]) -> Option<&mut [u32]> {
                $narrow(words)
            }
        }
    };
}

word!(u32, Narrow, Some);
word!(u64, Wide, |_| None);
