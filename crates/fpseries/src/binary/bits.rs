//! The packed polynomial, and the linear-time work on it.

use super::words::add;
use crate::modular::Word;
use crate::simd::{Backend, dispatch};
use crate::support::memory::zeros;
use crate::support::parts::part;

/// A polynomial modulo 2.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bits {
    /// Bit `j` of word `i` is the term of `x^(64i + j)`. The last word is not zero.
    pub words: Vec<u64>,
}

impl Bits {
    pub(crate) fn new(words: Vec<u64>) -> Self {
        let mut bits = Self { words };
        bits.trim();
        bits
    }

    #[inline]
    pub(super) fn of_word(word: u64) -> Self {
        Self { words: if word == 0 { Vec::new() } else { vec![word] } }
    }

    /// The only word, if there are no more.
    #[inline]
    pub(super) fn as_word(&self) -> Option<u64> {
        (self.words.len() <= 1).then(|| self.words.first().copied().unwrap_or(0))
    }

    /// Replaces the only word, in its own memory.
    #[inline]
    pub(super) fn with_word(mut self, word: u64) -> Self {
        self.words.clear();
        self.words.extend((word != 0).then_some(word));
        self
    }

    pub(super) fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }

    /// `x^power`.
    pub(crate) fn monomial(power: usize) -> Self {
        let mut words = vec![0; power / 64 + 1];
        words[power / 64] = 1 << (power % 64);
        Self { words }
    }

    /// The lowest bit of each word is a term.
    pub(crate) fn pack<W: Word>(terms: &[W]) -> Self {
        #[inline(always)]
        fn half<W: Word>(terms: &[W]) -> u64 {
            let bits = terms.iter().enumerate().map(|(j, term)| (term.wide() as u32 & 1) << j);
            bits.fold(0, |half, bit| half | bit).into()
        }
        if terms.len() < 32 {
            return Self::of_word(half(terms));
        }
        let mut words = vec![0; terms.len().div_ceil(64)];
        let (whole, rest) = terms.as_chunks::<32>();
        dispatch!(Backend::for_len(terms.len()), |S| {
            for (i, terms) in whole.iter().enumerate() {
                words[i / 2] |= half(terms) << (i % 2 * 32);
            }
            if !rest.is_empty() {
                words[whole.len() / 2] |= half(rest) << (whole.len() % 2 * 32);
            }
        });
        Self::new(words)
    }

    /// The terms, up to the last one.
    pub(crate) fn unpack<W: Word>(&self) -> Vec<W> {
        if let Some(word) = self.as_word().filter(|word| word >> 32 == 0) {
            return (0..self.len()).map(|j| W::from_low(word >> j & 1)).collect();
        }
        let mut terms = zeros(self.len());
        self.unpack_into(0, &mut terms);
        terms
    }

    /// Sets `out` to the terms from `start` on, which may run past the last.
    pub(crate) fn unpack_into<W: Word>(&self, start: usize, out: &mut [W]) {
        #[inline(always)]
        fn spread<W: Word>(half: u64, out: &mut [W]) {
            for (j, out) in out.iter_mut().enumerate() {
                *out = W::from_low((half as u32 >> j & 1).into());
            }
        }
        let backend = Backend::for_len(out.len());
        let (whole, rest) = out.as_chunks_mut::<32>();
        dispatch!(backend, |S| {
            for (i, out) in whole.iter_mut().enumerate() {
                spread(self.word_at(start + 32 * i), out);
            }
            spread(self.word_at(start + 32 * whole.len()), rest);
        });
    }

    /// The number of terms up to the last one.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.words.last().map_or(0, |top| 64 * self.words.len() - top.leading_zeros() as usize)
    }

    /// The 64 terms from `start` on.
    #[inline(always)]
    pub(super) fn word_at(&self, start: usize) -> u64 {
        let word = |i| u128::from(self.words.get(i).copied().unwrap_or(0));
        ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
    }

    /// The quotient by `x^power`.
    pub(super) fn above(&self, power: usize) -> Self {
        Self::new((power..self.len()).step_by(64).map(|start| self.word_at(start)).collect())
    }

    /// Keeps the first `len` terms.
    pub(super) fn truncate(&mut self, len: usize) {
        self.words.truncate(len / 64 + 1);
        if let Some(top) = self.words.get_mut(len / 64) {
            *top &= (1 << (len % 64)) - 1;
        }
        self.trim();
    }

    /// Adds `other · x^power`.
    pub(super) fn add_shifted(&mut self, other: &Self, power: usize) {
        let len = (other.len() + power).div_ceil(64);
        self.words.resize(self.words.len().max(len), 0);
        let (mut carry, words) = (0, other.words.iter().chain(&[0]));
        for (out, &word) in self.words[power / 64..].iter_mut().zip(words) {
            let shifted = u128::from(word) << (power % 64);
            (*out, carry) = (*out ^ carry ^ shifted as u64, (shifted >> 64) as u64);
        }
        self.trim();
    }

    pub(crate) fn plus(mut self, other: &Self) -> Self {
        self.words.resize(self.words.len().max(other.words.len()), 0);
        add(&mut self.words, &other.words);
        self.trim();
        self
    }

    pub(super) fn derivative(&self) -> Self {
        Self::new(self.words.iter().map(|word| word >> 1 & EVEN_PLACES).collect())
    }

    /// The terms of even degree, which for a square are its root.
    pub(super) fn square_root(&self) -> Self {
        // Each step closes the gaps between runs of bits, which doubles their length.
        let gather = |word: &u64| {
            (0..5).fold(word & EVEN_PLACES, |runs, step| {
                (runs | runs >> (1 << step)) & (u64::MAX / ((1 << (2 << step)) + 1))
            })
        };
        let pair =
            |i| part(&self.words, i, 2).iter().rfold(0, |high, low| high << 32 | gather(low));
        Self::new((0..self.words.len()).step_by(2).map(pair).collect())
    }
}

const EVEN_PLACES: u64 = u64::MAX / 3;
