//! Residues as digits that vectors can load: one plane for each digit, and one place in it for each residue.

use super::limbs::{INLINE, Limbs};
use super::reduction::Reduction;
use crate::simd::digits::{DIGIT_BITS, DIGIT_MASK, Digits, with_digits};
use crate::simd::{Backend, Row, Vector, Wide};
use crate::support::scratch::Scratch;
use crate::transform::row_stride;

/// No vector has more digits.
pub(super) const LANES_MAX: usize = 8;

pub(super) struct Planes {
    /// [Factors](Digits::factor). Digit `d` of place `i` is at `d·stride + i`.
    pub words: Scratch<u64>,
    pub stride: usize,
    constants: &'static Reduction,
    backend: Backend,
}

impl Planes {
    /// Room for `len` places.
    pub(super) fn new(constants: &'static Reduction, backend: Backend, len: usize) -> Self {
        let stride = row_stride(len);
        Self {
            words: Scratch::new(constants.digits.max(INLINE) * stride),
            stride,
            constants,
            backend,
        }
    }

    /// Takes these terms from the first place on, and zeros in the rest of their last vector.
    pub(super) fn fill<'a>(&mut self, terms: impl IntoIterator<Item = &'a Limbs>) {
        let (words, stride) = (&mut self.words[..], self.stride);
        let len = set_limbs(words, stride, self.constants.limbs, terms.into_iter());
        split(self.constants, self.backend, words, stride, len.next_multiple_of(LANES_MAX), true);
    }

    /// Takes these terms from a place on that starts a vector, and zeros in the rest of their last vector.
    pub(super) fn fill_at(&mut self, place: usize, terms: &[Limbs]) {
        let (words, stride) = (&mut self.words[place..], self.stride);
        set_limbs(words, stride, self.constants.limbs, terms.iter());
        split(
            self.constants,
            self.backend,
            words,
            stride,
            terms.len().next_multiple_of(LANES_MAX),
            true,
        );
    }
}

/// Puts limb `i` of term `k` at `i·stride + k`, for at least [`INLINE`] limbs, and zeros in the rest of the last vector.
/// Returns the number of terms.
#[inline(always)]
pub(super) fn set_limbs<'a>(
    words: &mut [u64],
    stride: usize,
    limbs: usize,
    terms: impl Iterator<Item = &'a Limbs>,
) -> usize {
    let len = if limbs <= INLINE {
        let mut planes = words.chunks_mut(stride);
        let mut planes = [(); INLINE].map(|()| planes.next().expect("there are so many planes"));
        terms.fold(
            0,
            #[inline(always)]
            |place, term| {
                planes.iter_mut().zip(term.inline()).for_each(|(plane, &limb)| plane[place] = limb);
                place + 1
            },
        )
    } else {
        terms.fold(0, |place, term| {
            set_long(&mut words[place..], stride, limbs, term);
            place + 1
        })
    };
    let end = len.next_multiple_of(LANES_MAX).min(stride);
    if len < end {
        (0..limbs).for_each(|i| words[i * stride..][len..end].fill(0));
    }
    len
}

fn set_long(words: &mut [u64], stride: usize, limbs: usize, term: &Limbs) {
    let stored = term.stored();
    stored.iter().enumerate().for_each(|(i, &limb)| words[i * stride] = limb);
    (stored.len()..limbs).for_each(|i| words[i * stride] = 0);
}

/// From planes of limbs to planes of digits or of factors, in place, for whole vectors of places.
pub(super) fn split(
    constants: &Reduction,
    backend: Backend,
    words: &mut [u64],
    stride: usize,
    len: usize,
    as_factors: bool,
) {
    with_digits!(backend, |L| split_rows::<L>(constants, words, stride, len, as_factors));
}

/// A digit comes from no later plane than its own, so they are made from the last one down.
#[inline(always)]
fn split_rows<L: Digits>(
    constants: &Reduction,
    words: &mut [u64],
    stride: usize,
    len: usize,
    as_factors: bool,
) {
    let (rows, stride) = (L::Row::split_mut(words), stride / L::V::WIDTH);
    for digit in (0..constants.digits).rev() {
        let (limb, shift) = (digit * DIGIT_BITS as usize / 64, digit as u32 * DIGIT_BITS % 64);
        let straddles = shift + DIGIT_BITS > 64 && limb + 1 < constants.limbs;
        let mask = L::V::splat(if limb < constants.limbs { DIGIT_MASK } else { 0 });
        for at in 0..len / L::V::WIDTH {
            let mut bits = L::V::load(&rows[limb * stride + at]).shr(shift);
            if straddles {
                bits = bits.xor(L::V::load(&rows[(limb + 1) * stride + at]).shl(64 - shift));
            }
            let digits = bits.and(mask);
            rows[digit * stride + at] = if as_factors { L::factor(digits) } else { digits }.row();
        }
    }
}
