//! One residue, of any size.

use std::fmt;

use fpseries::Limbs;

use crate::Natural;

/// Loops over an index pass these about by the million, so one that fits a word is little more than that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    Word(u64),
    /// At least 2^64.
    Long(Box<Limbs>),
}

impl Number {
    pub(crate) const ZERO: Self = Self::Word(0);
    pub(crate) const ONE: Self = Self::Word(1);

    #[inline(always)]
    pub(super) fn limbs(&self) -> Limbs {
        match self {
            Self::Word(word) => (*word).into(),
            Self::Long(limbs) => (**limbs).clone(),
        }
    }
}

#[inline(always)]
pub(crate) fn low_word(number: &Number) -> u64 {
    match number {
        Number::Word(word) => *word,
        Number::Long(limbs) => limbs.as_limbs()[0],
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u64> for Number {
    fn from(word: u64) -> Self {
        Self::Word(word)
    }
}

impl From<&Limbs> for Number {
    fn from(limbs: &Limbs) -> Self {
        limbs.to_u64().map_or_else(|| Self::Long(Box::new(limbs.clone())), Self::Word)
    }
}

impl From<&Number> for Natural {
    fn from(number: &Number) -> Self {
        number.limbs().into()
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.limbs().fmt(f)
    }
}
