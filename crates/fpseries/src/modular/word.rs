//! The two integer types that hold residues.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use crate::support::scratch::{Plain, Scratch};
use crate::support::term::Term;

/// The integer type that holds a residue: `u32` for moduli up to 2^32, `u64` up to 2^64.
///
/// `u32` is faster where it fits. The trait is sealed.
pub trait Word:
    Sealed + Copy + Ord + Hash + Default + Debug + Display + Into<u64> + Send + Sync + 'static
{
}

impl Word for u32 {}
impl Word for u64 {}

/// A slice of words with its width revealed, for code that is compiled once for both.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Words<'a> {
    Narrow(&'a [u32]),
    Wide(&'a [u64]),
}

#[doc(hidden)]
pub enum WordsMut<'a> {
    Narrow(&'a mut [u32]),
    Wide(&'a mut [u64]),
    /// For the sums of a product that are not reduced at all, low word first.
    Triple(&'a mut [[u64; 3]]),
}

impl Words<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Narrow(words) => words.len(),
            Self::Wide(words) => words.len(),
        }
    }

    pub(crate) fn get(self, index: usize) -> u64 {
        match self {
            Self::Narrow(words) => words[index].into(),
            Self::Wide(words) => words[index],
        }
    }

    /// Those from `start` on, which may be past the end.
    pub(crate) fn from(self, start: usize) -> Self {
        let start = start.min(self.len());
        match self {
            Self::Narrow(words) => Self::Narrow(&words[start..]),
            Self::Wide(words) => Self::Wide(&words[start..]),
        }
    }

    /// Whether the two are one slice.
    pub(crate) fn is_same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Narrow(a), Self::Narrow(b)) => std::ptr::eq(a, b),
            (Self::Wide(a), Self::Wide(b)) => std::ptr::eq(a, b),
            _ => false,
        }
    }
}

impl WordsMut<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Narrow(words) => words.len(),
            Self::Wide(words) => words.len(),
            Self::Triple(words) => words.len(),
        }
    }

    /// Copies as many words of any width, which fit.
    pub(crate) fn copy_from<W: Word>(self, words: &[W]) {
        assert_eq!(self.len(), words.len());
        match self {
            Self::Narrow(out) => {
                out.iter_mut().zip(words).for_each(|(out, word)| *out = word.wide() as u32)
            }
            Self::Wide(out) => out.iter_mut().zip(words).for_each(|(out, word)| *out = word.wide()),
            Self::Triple(_) => unreachable!("only several primes carry a whole sum"),
        }
    }
}

/// What the algorithms need of a word, out of users' reach.
#[doc(hidden)]
pub trait Sealed: Plain + Term {
    const BITS: u32;

    /// The low bits of `value`.
    fn from_low(value: u64) -> Self;
    fn wide(self) -> u64;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn reveal(words: &[Self]) -> Words<'_>;
    fn reveal_mut(words: &mut [Self]) -> WordsMut<'_>;
    /// The words, if they have this width.
    fn among(words: Words<'_>) -> Option<&[Self]>;
    fn among_mut<'a>(words: &'a mut WordsMut) -> Option<&'a mut [Self]>;

    /// Words that are known to be narrow.
    #[inline(always)]
    fn narrow(words: &[Self]) -> &[u32] {
        u32::among(Self::reveal(words)).expect("the words are narrow")
    }

    #[inline(always)]
    fn narrow_mut(words: &mut [Self]) -> &mut [u32] {
        match Self::reveal_mut(words) {
            WordsMut::Narrow(words) => words,
            _ => unreachable!("the words are narrow"),
        }
    }
}

macro_rules! word {
    ($type:ty, $variant:ident) => {
        impl Term for $type {
            type Scratch = Scratch<Self>;

            const ZERO: Self = 0;
            const ONE: Self = 1;
            const STATIC_ZERO: &Self = &0;
            const IS_WORD: bool = true;

            #[inline]
            fn scratch(len: usize) -> Scratch<Self> {
                Scratch::new(len)
            }

            #[inline(always)]
            fn saturated(&self) -> u64 {
                self.wide()
            }
        }

        impl Sealed for $type {
            const BITS: u32 = <$type>::BITS;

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
            fn reveal_mut(words: &mut [Self]) -> WordsMut<'_> {
                WordsMut::$variant(words)
            }
            #[inline(always)]
            fn among(words: Words<'_>) -> Option<&[Self]> {
                if let Words::$variant(words) = words { Some(words) } else { None }
            }
            #[inline(always)]
            fn among_mut<'a>(words: &'a mut WordsMut) -> Option<&'a mut [Self]> {
                if let WordsMut::$variant(words) = words { Some(words) } else { None }
            }
        }
    };
}

word!(u32, Narrow);
word!(u64, Wide);
