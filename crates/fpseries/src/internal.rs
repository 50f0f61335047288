//! What the other crates of this project share with the library. None of it is a part of the API.

pub use crate::product::convolve_words;
pub use crate::support::limits::check_room;
pub use crate::support::memory::advise_huge_pages;
pub use crate::support::tuned::TUNED_PATHS;
use crate::transform::ORDER_MAX;
use crate::{MAX_LEN, Ring, Word};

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

/// What the method of [`Ring`] with this name says of a ring, if that is the same for every argument that the
/// library gives it. The bundler drops the branches that this rules out.
pub fn constant_answer<W: Word>(ring: Ring<W>, method: &str) -> Option<bool> {
    // Each is monotone in its argument, so the extremes decide.
    let [least, greatest] = match method {
        "is_prime" => [ring.is_prime(); 2],
        "is_small" => [ring.is_small(); 2],
        "fits_lanes" => [ring.fits_lanes(); 2],
        "suits_bits" | "multiplies_bits" => [ring.suits_bits(0), false],
        "has_factor_below" => [0, MAX_LEN + 1].map(|bound| ring.has_factor_below(bound)),
        "has_roots_of_unity" => [4, ORDER_MAX].map(|order| ring.has_roots_of_unity(order)),
        _ => return None,
    };
    (least == greatest).then_some(least)
}
