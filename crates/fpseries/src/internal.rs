//! What the other crates of this project share with the library. None of it is a part of the API.

use crate::domain::{Algebra, Domain, Linear, Quadratic};
pub use crate::product::convolve_words;
pub use crate::support::limits::check_room;
pub use crate::support::memory::advise_huge_pages;
use crate::support::term::Term;
pub use crate::support::tuned::TUNED_PATHS;
use crate::transform::ORDER_MAX;
use crate::{MAX_LEN, Result, Ring, Word};

/// `a + b`.
#[inline(always)]
pub fn sum<M: Domain>(modulus: M, a: &M::Element, b: &M::Element) -> M::Element {
    modulus.algebra().add(a, b)
}

/// `−a`.
#[inline(always)]
pub fn negative<M: Domain>(modulus: M, a: &M::Element) -> M::Element {
    modulus.algebra().neg(a)
}

/// `a·b`.
#[inline(always)]
pub fn product<M: Domain>(modulus: M, a: &M::Element, b: &M::Element) -> M::Element {
    modulus.algebra().mul(a, b)
}

/// `a^exponent`.
#[inline]
pub fn power<M: Domain>(modulus: M, a: &M::Element, exponent: u64) -> M::Element {
    modulus.algebra().pow(a, exponent)
}

/// `1/a`.
///
/// # Errors
///
/// Those of [`Residue::inv`](crate::Residue::inv).
pub fn inverse<M: Domain>(modulus: M, a: &M::Element) -> Result<M::Element> {
    modulus.algebra().inv(a)
}

/// `a += factor·b`, where `b` is no longer.
pub fn add_scaled<M: Domain>(
    modulus: M,
    a: &mut [M::Element],
    b: &[M::Element],
    factor: &M::Element,
) {
    let ring = modulus.algebra();
    if *factor == M::Element::ONE { ring.add_to(a, b) } else { ring.add_scaled(a, b, factor) }
}

/// `Σ a[i]·b[i]`, for slices of one length.
pub fn dot<M: Domain>(modulus: M, a: &[M::Element], b: &[M::Element]) -> M::Element {
    modulus.algebra().dot(a, b)
}

/// The value of a polynomial at a point.
pub fn evaluate<M: Domain>(modulus: M, terms: &[M::Element], point: &M::Element) -> M::Element {
    modulus.algebra().evaluate(terms, point)
}

/// Whether the modulus is prime, however long the test takes.
pub fn is_field(modulus: impl Domain) -> bool {
    modulus.algebra().check_prime().is_ok()
}

/// The words of the modulus, the lowest first.
pub fn modulus_words(modulus: impl Domain) -> Vec<u64> {
    modulus.algebra().order().limbs().to_vec()
}

/// The memory that a coefficient takes.
pub fn element_bytes(modulus: impl Domain) -> usize {
    modulus.algebra().element_bytes()
}

/// Whether some positive integer below `bound` is not a unit.
pub fn has_factor_below(modulus: impl Domain, bound: usize) -> bool {
    modulus.algebra().has_factor_below(bound)
}

/// The residue of the integer with these words, the lowest first.
#[inline]
pub fn of_words<M: Domain>(modulus: M, is_negative: bool, words: &[u64]) -> M::Element {
    let ring = modulus.algebra();
    let magnitude = match words {
        &[word] => ring.reduce(word),
        _ => words.iter().rev().fold(M::Element::ZERO, |high, &low| ring.append(&high, low)),
    };
    if is_negative { ring.neg(&magnitude) } else { magnitude }
}

/// What the method of [`Ring`] with this name says of a ring, if that is the same for every argument that the
/// library gives it. The bundler drops the branches that this rules out.
pub fn constant_answer<W: Word>(ring: Ring<W>, method: &str) -> Option<bool> {
    // Each is monotone in its argument, so the extremes decide.
    let [least, greatest] = match method {
        "is_prime" => [ring.is_prime(); 2],
        "is_small" => [ring.is_small(); 2],
        "fits_lanes" => [ring.fits_lanes(); 2],
        "suits_bits" => [ring.suits_bits(); 2],
        "multiplies_bits" => [ring.suits_bits(), false],
        "has_factor_below" => [0, MAX_LEN + 1].map(|bound| ring.has_factor_below(bound)),
        "has_roots_of_unity" => [4, ORDER_MAX].map(|order| ring.has_roots_of_unity(order)),
        _ => return None,
    };
    (least == greatest).then_some(least)
}
