//! What the other crates of this project share with the library. None of it is a part of the API.

pub use crate::product::convolve_words;
pub use crate::support::limits::check_room;
pub use crate::support::memory::advise_huge_pages;
use crate::{Ring, Word};

/// `a + b`, for residues.
#[inline(always)]
pub fn sum<W: Word>(ring: Ring<W>, a: W, b: W) -> W {
    ring.add(a, b)
}

/// `−a`, for a residue.
#[inline(always)]
pub fn negative<W: Word>(ring: Ring<W>, a: W) -> W {
    ring.neg(a)
}

/// `a·b`, for residues.
#[inline(always)]
pub fn product<W: Word>(ring: Ring<W>, a: W, b: W) -> W {
    ring.mul(a, b)
}

/// `a^exponent`, for a residue.
#[inline]
pub fn power<W: Word>(ring: Ring<W>, a: W, exponent: u64) -> W {
    ring.pow(a, exponent)
}

/// Whether some positive integer below `bound` is not a unit.
pub fn has_factor_below<W: Word>(ring: Ring<W>, bound: usize) -> bool {
    ring.has_factor_below(bound)
}

/// The residue of `high·2^64 + low`, for a residue `high`.
#[inline(always)]
pub fn append<W: Word>(ring: Ring<W>, high: W, low: u64) -> W {
    ring.append(high, low)
}
