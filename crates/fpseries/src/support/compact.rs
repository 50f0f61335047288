//! An integer of any length in the room of two words.
//!
//! An enum would take a third for its tag. It is then passed through memory, and not in registers, which makes short
//! work on such integers twice as slow.

#![allow(unsafe_code)]

use std::hash::{Hash, Hasher};
use std::ptr::{slice_from_raw_parts_mut, with_exposed_provenance_mut};

/// The high word of a value that is on the heap.
const BOXED: u64 = u64::MAX;

/// The two limbs of a value below `BOXED·2^64`. For any other, the first word is the address of a boxed slice that this
/// owns: the number of limbs, and then the limbs, of which the last is not zero.
pub(crate) struct Compact([u64; 2]);

impl Compact {
    #[inline(always)]
    pub(crate) const fn of_word(word: u64) -> Self {
        Self([word, 0])
    }

    #[inline(always)]
    pub(crate) fn of_pair(limbs: [u64; 2]) -> Self {
        if limbs[1] == BOXED { Self::boxed(&limbs) } else { Self(limbs) }
    }

    /// From limbs, the lowest first, of which the last is not zero.
    #[inline]
    pub(crate) fn new(limbs: &[u64]) -> Self {
        match *limbs {
            [] => Self::of_word(0),
            [low] => Self::of_word(low),
            [low, high] => Self::of_pair([low, high]),
            _ => Self::boxed(limbs),
        }
    }

    #[inline(never)]
    fn boxed(limbs: &[u64]) -> Self {
        let words: Box<[u64]> = [&[limbs.len() as u64], limbs].concat().into();
        Self([Box::into_raw(words).expose_provenance() as u64, BOXED])
    }

    /// The slice on the heap, if there is one.
    #[inline(always)]
    fn heap(&self) -> Option<*mut [u64]> {
        (self.0[1] == BOXED).then(|| {
            let start = with_exposed_provenance_mut::<u64>(self.0[0] as usize);
            // SAFETY: only `boxed` sets that high word, so this is the first word of a live slice.
            slice_from_raw_parts_mut(start, unsafe { *start } as usize + 1)
        })
    }

    /// At least two limbs.
    #[inline(always)]
    pub(crate) fn limbs(&self) -> &[u64] {
        // SAFETY: the slice lives as long as this does, and is never changed.
        self.heap().map_or(&self.0, |words| &unsafe { &*words }[1..])
    }

    /// The limbs, if there are two.
    #[inline(always)]
    pub(crate) fn pair(&self) -> Option<[u64; 2]> {
        if self.0[1] == BOXED { self.limbs().try_into().ok() } else { Some(self.0) }
    }

    /// The value, if it is one word.
    #[inline(always)]
    pub(crate) fn word(&self) -> Option<u64> {
        (self.0[1] == 0).then_some(self.0[0])
    }

    /// The same for a value that is known to be one word, and otherwise any word.
    #[inline(always)]
    pub(crate) fn known_word(&self) -> u64 {
        self.0[0]
    }
}

impl Drop for Compact {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(words: *mut [u64]) {
            // SAFETY: the slice came from a box, and its one owner is going.
            drop(unsafe { Box::from_raw(words) });
        }
        if let Some(words) = self.heap() {
            free(words);
        }
    }
}

impl Clone for Compact {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.0[1] == BOXED { Self::boxed(self.limbs()) } else { Self(self.0) }
    }
}

impl PartialEq for Compact {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0[1] == other.0[1]
            && (self.0[0] == other.0[0] || (self.0[1] == BOXED && self.limbs() == other.limbs()))
    }
}

impl Eq for Compact {}

impl Hash for Compact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.limbs().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limbs_come_back_on_both_sides_of_the_heap() {
        let all: [&[u64]; 5] = [&[5, 1], &[5, BOXED - 1], &[5, BOXED], &[6, BOXED], &[5, BOXED, 1]];
        for (a, b) in all.into_iter().flat_map(|a| all.map(|b| (a, b))) {
            let copy = Compact::new(a).clone();
            assert_eq!((copy.limbs(), copy.pair(), copy.word()), (a, a.try_into().ok(), None));
            assert_eq!(copy == Compact::new(b), a == b);
        }
    }
}
