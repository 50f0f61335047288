//! Sixteen 32-bit lanes.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{pinned, zip_source};
use crate::simd::vector::{Integers, Sums, Vector};

#[derive(Clone, Copy)]
pub(crate) struct U32x16(__m512i);

/// The processor multiplies only the even lanes in full, so those and the odd ones are kept apart.
#[derive(Clone, Copy)]
pub(crate) struct U64x16 {
    even: __m512i,
    odd: __m512i,
}

/// Copies each odd lane over the even one below it.
#[inline(always)]
fn odd(x: __m512i) -> __m512i {
    avx512!(_mm512_shuffle_epi32::<0b11_11_01_01>(x))
}

/// The lanes of `a` and then `b` that `sources` names.
#[inline(always)]
fn pick(a: __m512i, b: __m512i, sources: &[u32; 16]) -> U32x16 {
    U32x16(avx512!(_mm512_permutex2var_epi32(a, U32x16::load(sources).0, b)))
}

/// Selects the first `len` lanes.
#[inline(always)]
fn mask(len: usize) -> __mmask16 {
    ((1u32 << len.min(16)) - 1) as __mmask16
}

impl Vector for U32x16 {
    type Word = u32;
    type Row = [u32; 16];
    const IS_SCHEDULED: bool = true;

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self(avx512!(_mm512_set1_epi32(word as i32)))
    }
    #[inline(always)]
    fn load(row: &[u32; 16]) -> Self {
        // SAFETY: a row is as long as the load, which may be unaligned.
        Self(unsafe { _mm512_loadu_si512(row.as_ptr().cast()) })
    }
    #[inline(always)]
    fn row(self) -> [u32; 16] {
        // SAFETY: both types have one size, and any bits are a value of each.
        unsafe { transmute::<__m512i, [u32; 16]>(self.0) }
    }
    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        (
            pick(self.0, other.0, &indices!(u32; 16; |i| zip_source(16, N, 0, i))),
            pick(self.0, other.0, &indices!(u32; 16; |i| zip_source(16, N, 1, i))),
        )
    }
    #[inline(always)]
    fn spread<const N: usize>(words: &[u32; N]) -> Self {
        let all = match N {
            1 => return Self::splat(words[0]),
            // SAFETY: in this arm the array is as long as the load, which may be unaligned.
            2 => unsafe { _mm512_set1_epi64(words.as_ptr().cast::<i64>().read_unaligned()) },
            // SAFETY: in this arm the array is as long as the load, which may be unaligned.
            4 => unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())) },
            // SAFETY: in this arm the array is as long as the load, which may be unaligned.
            8 => unsafe { _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())) },
            _ => return Self::read(words),
        };
        pick(all, all, &indices!(u32; 16; |i| i * N / 16))
    }
    #[inline(always)]
    fn pin(self) -> Self {
        Self(avx512!(pinned(self.0)))
    }
    #[inline(always)]
    fn load_partial(words: &[u32]) -> Self {
        // SAFETY: the mask selects only words that the slice has.
        Self(unsafe { _mm512_maskz_loadu_epi32(mask(words.len()), words.as_ptr().cast()) })
    }
    #[inline(always)]
    fn store_partial(self, words: &mut [u32]) {
        // SAFETY: the mask selects only words that the slice has.
        unsafe { _mm512_mask_storeu_epi32(words.as_mut_ptr().cast(), mask(words.len()), self.0) };
    }
}

impl Integers for U32x16 {
    type Sums = U64x16;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(avx512!(_mm512_add_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(avx512!(_mm512_sub_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(avx512!(_mm512_min_epu32(self.0, other.0)))
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(avx512!(_mm512_sllv_epi32(self.0, Self::splat(bits).0)))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(avx512!(_mm512_srlv_epi32(self.0, Self::splat(bits).0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(avx512!(_mm512_mullo_epi32(self.0, other.0)))
    }
}

/// Where lane `i` of `x^j · b` comes from, among the lanes of `x^8 · b` and then `b`.
const fn rotation_source(j: usize, i: usize) -> usize {
    if i % 8 < j { i + 8 - j } else { 16 + i - j }
}

impl U64x16 {
    /// Adds the products of the even lanes of each pair.
    #[inline(always)]
    fn add_products(self, even: [__m512i; 2], odd: [__m512i; 2]) -> Self {
        Self {
            even: avx512!(_mm512_add_epi64(self.even, _mm512_mul_epu32(even[0], even[1]))),
            odd: avx512!(_mm512_add_epi64(self.odd, _mm512_mul_epu32(odd[0], odd[1]))),
        }
    }

    /// Adds `a[J] · x^J · b` to each leaf. The odd lanes of that rotation are the even ones of the
    /// `previous`, which it then replaces.
    #[inline(always)]
    fn add_rotation<const J: usize>(
        self,
        a: __m512i,
        b: [__m512i; 2],
        previous: &mut __m512i,
    ) -> Self {
        let term = pick(a, a, &indices!(u32; 16; |i| i / 8 * 8 + J)).0;
        let rotation = pick(b[0], b[1], &indices!(u32; 16; |i| rotation_source(J, i))).0;
        self.add_products([rotation, term], [std::mem::replace(previous, rotation), term])
    }
}

impl Sums<U32x16> for U64x16 {
    #[inline(always)]
    fn zero() -> Self {
        Self { even: U32x16::splat(0).0, odd: U32x16::splat(0).0 }
    }
    #[inline(always)]
    fn mul_add(self, a: U32x16, b: U32x16) -> Self {
        self.add_products([a.0, b.0], [odd(a.0), odd(b.0)])
    }
    #[inline(always)]
    fn mul_add_window(self, window: &[u32], factor: u32) -> Self {
        // A load one word further on brings the odd lanes down without a shuffle.
        let factor = U32x16::splat(factor).0;
        self.add_products([U32x16::read(window).0, factor], [U32x16::read(&window[1..]).0, factor])
    }
    #[inline(always)]
    fn leaf_products(a: &[u32; 16], [wrapped, plain]: &[[u32; 16]; 2]) -> Self {
        let (a, b) = (U32x16::load(a).0, [U32x16::load(wrapped).0, U32x16::load(plain).0]);
        let previous = &mut odd(b[1]);
        Self::zero()
            .add_rotation::<0>(a, b, previous)
            .add_rotation::<1>(a, b, previous)
            .add_rotation::<2>(a, b, previous)
            .add_rotation::<3>(a, b, previous)
            .add_rotation::<4>(a, b, previous)
            .add_rotation::<5>(a, b, previous)
            .add_rotation::<6>(a, b, previous)
            .add_rotation::<7>(a, b, previous)
    }
    #[inline(always)]
    fn fold(self, bound: u32) -> Self {
        let bound = U32x16(avx512!(_mm512_set1_epi64(i64::from(bound) << 32)));
        Self { even: U32x16(self.even).fold(bound).0, odd: U32x16(self.odd).fold(bound).0 }
    }
    #[inline(always)]
    fn montgomery(self, p: U32x16, minus_inverse: U32x16) -> U32x16 {
        let multiplier =
            Self::zero().add_products([self.even, minus_inverse.0], [self.odd, minus_inverse.0]);
        self.add_products([multiplier.even, p.0], [multiplier.odd, p.0]).high()
    }
    #[inline(always)]
    fn low(self) -> U32x16 {
        pick(self.even, self.odd, &indices!(u32; 16; |i| zip_source(16, 16, 0, i)))
    }
    #[inline(always)]
    fn high(self) -> U32x16 {
        pick(self.even, self.odd, &indices!(u32; 16; |i| zip_source(16, 16, 1, i)))
    }
    #[inline(always)]
    fn read_halves(words: &[u64]) -> (U32x16, U32x16) {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        let [first, second] =
            unsafe { words[..16].as_ptr().cast::<[__m512i; 2]>().read_unaligned() };
        (
            pick(first, second, &indices!(u32; 16; |i| 2 * i)),
            pick(first, second, &indices!(u32; 16; |i| 2 * i + 1)),
        )
    }
    #[inline(always)]
    fn write_halves(low: U32x16, high: U32x16, words: &mut [u64]) {
        let first = pick(low.0, high.0, &indices!(u32; 16; |i| i % 2 * 16 + i / 2));
        let second = pick(low.0, high.0, &indices!(u32; 16; |i| i % 2 * 16 + i / 2 + 8));
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        unsafe {
            words[..16].as_mut_ptr().cast::<[__m512i; 2]>().write_unaligned([first.0, second.0])
        };
    }
}
