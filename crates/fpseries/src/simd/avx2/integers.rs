//! Eight 32-bit lanes.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::pinned;
use crate::simd::vector::{Integers, Sums, Vector};

#[derive(Clone, Copy)]
pub(crate) struct U32x8(__m256i);

/// The processor multiplies only the even lanes in full, so those and the odd ones are kept apart.
#[derive(Clone, Copy)]
pub(crate) struct U64x8 {
    even: __m256i,
    odd: __m256i,
}

/// Copies each odd lane over the even one below it.
#[inline(always)]
fn odd(x: __m256i) -> __m256i {
    avx2!(_mm256_shuffle_epi32::<0b11_11_01_01>(x))
}

const EVEN_LANES: i32 = 0b10_00_10_00;
const ODD_LANES: i32 = 0b11_01_11_01;

/// Picks two lanes of `a` and then two of `b`, within each half.
#[inline(always)]
fn pick<const PATTERN: i32>(a: U32x8, b: U32x8) -> U32x8 {
    U32x8(avx2!(_mm256_castps_si256(_mm256_shuffle_ps::<PATTERN>(
        _mm256_castsi256_ps(a.0),
        _mm256_castsi256_ps(b.0)
    ))))
}

/// Selects the first `len` lanes.
#[inline(always)]
fn mask(len: usize) -> __m256i {
    avx2!(_mm256_cmpgt_epi32(
        _mm256_set1_epi32(len.min(8) as i32),
        _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)
    ))
}

impl Vector for U32x8 {
    type Word = u32;
    type Row = [u32; 8];
    const IS_SCHEDULED: bool = true;

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self(avx2!(_mm256_set1_epi32(word as i32)))
    }
    #[inline(always)]
    fn load(row: &[u32; 8]) -> Self {
        // SAFETY: a row is as long as the load, which may be unaligned.
        Self(unsafe { _mm256_loadu_si256(row.as_ptr().cast::<__m256i>()) })
    }
    #[inline(always)]
    fn row(self) -> [u32; 8] {
        // SAFETY: both types have one size, and any bits are a value of each.
        unsafe { transmute::<__m256i, [u32; 8]>(self.0) }
    }
    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        let (low, high) = match N {
            2 => avx2!((
                _mm256_permute2x128_si256::<0x20>(a, b),
                _mm256_permute2x128_si256::<0x31>(a, b)
            )),
            _ => avx2!((_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b))),
        };
        (Self(low), Self(high))
    }
    #[inline(always)]
    fn unzip<const N: usize>(self, other: Self) -> (Self, Self) {
        if N == 2 {
            self.zip::<2>(other)
        } else {
            (pick::<EVEN_LANES>(self, other), pick::<ODD_LANES>(self, other))
        }
    }
    #[inline(always)]
    fn spread<const N: usize>(words: &[u32; N]) -> Self {
        // A broadcast from memory is free, and leaves each half to pick its own words.
        let (all, picks) = match N {
            1 => return Self::splat(words[0]),
            2 => (
                // SAFETY: in this arm the array is as long as the load, which may be unaligned.
                unsafe { _mm256_set1_epi64x(words.as_ptr().cast::<i64>().read_unaligned()) },
                [0, 0, 0, 0, 1, 1, 1, 1],
            ),
            4 => (
                // SAFETY: in this arm the array is as long as the load, which may be unaligned.
                unsafe {
                    _mm256_broadcastsi128_si256(_mm_loadu_si128(words.as_ptr().cast::<__m128i>()))
                },
                [0, 1, 0, 1, 2, 3, 2, 3],
            ),
            _ => return Self::read(words),
        };
        Self(avx2!(_mm256_castps_si256(_mm256_permutevar_ps(
            _mm256_castsi256_ps(pinned(all)),
            Self::load(&picks).0
        ))))
    }
    #[inline(always)]
    fn pin(self) -> Self {
        Self(avx2!(pinned(self.0)))
    }
    #[inline(always)]
    fn load_partial(words: &[u32]) -> Self {
        // SAFETY: the mask selects only words that the slice has.
        Self(unsafe { _mm256_maskload_epi32(words.as_ptr().cast::<i32>(), mask(words.len())) })
    }
    #[inline(always)]
    fn store_partial(self, words: &mut [u32]) {
        // SAFETY: the mask selects only words that the slice has.
        unsafe {
            _mm256_maskstore_epi32(words.as_mut_ptr().cast::<i32>(), mask(words.len()), self.0)
        };
    }
}

impl Integers for U32x8 {
    type Sums = U64x8;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(avx2!(_mm256_add_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(avx2!(_mm256_sub_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(avx2!(_mm256_min_epu32(self.0, other.0)))
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(avx2!(_mm256_sllv_epi32(self.0, Self::splat(bits).0)))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(avx2!(_mm256_srlv_epi32(self.0, Self::splat(bits).0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(avx2!(_mm256_mullo_epi32(self.0, other.0)))
    }
}

impl U64x8 {
    /// Adds the products of the even lanes of each pair.
    #[inline(always)]
    fn add_products(self, even: [__m256i; 2], odd: [__m256i; 2]) -> Self {
        Self {
            even: avx2!(_mm256_add_epi64(self.even, _mm256_mul_epu32(even[0], even[1]))),
            odd: avx2!(_mm256_add_epi64(self.odd, _mm256_mul_epu32(odd[0], odd[1]))),
        }
    }
}

impl Sums<U32x8> for U64x8 {
    #[inline(always)]
    fn zero() -> Self {
        Self { even: U32x8::splat(0).0, odd: U32x8::splat(0).0 }
    }
    #[inline(always)]
    fn mul_add(self, a: U32x8, b: U32x8) -> Self {
        self.add_products([a.0, b.0], [odd(a.0), odd(b.0)])
    }
    #[inline(always)]
    fn mul_add_window(self, window: &[u32], factor: u32) -> Self {
        // A load one word further on brings the odd lanes down without a shuffle.
        let factor = U32x8::splat(factor).0;
        self.add_products([U32x8::read(window).0, factor], [U32x8::read(&window[1..]).0, factor])
    }
    #[inline(always)]
    fn leaf_products(a: &[u32; 8], rotations: &[[u32; 8]; 2]) -> Self {
        let mut sums = Self::zero().mul_add(U32x8::load(&rotations[1]), U32x8::splat(a[0]));
        for (j, &term) in a.iter().enumerate().skip(1) {
            sums = sums.mul_add_window(&rotations.as_flattened()[8 - j..], term);
            // Otherwise all the even sums go first, and the registers run out.
            sums = Self { even: U32x8(sums.even).pin().0, odd: U32x8(sums.odd).pin().0 };
        }
        sums
    }
    #[inline(always)]
    fn fold(self, bound: u32) -> Self {
        let bound = U32x8(avx2!(_mm256_set1_epi64x(i64::from(bound) << 32)));
        Self { even: U32x8(self.even).fold(bound).0, odd: U32x8(self.odd).fold(bound).0 }
    }
    #[inline(always)]
    fn montgomery(self, p: U32x8, minus_inverse: U32x8) -> U32x8 {
        let multiplier =
            Self::zero().add_products([self.even, minus_inverse.0], [self.odd, minus_inverse.0]);
        self.add_products([multiplier.even, p.0], [multiplier.odd, p.0]).high()
    }
    #[inline(always)]
    fn low(self) -> U32x8 {
        U32x8(avx2!(_mm256_blend_epi32::<0b1010_1010>(
            self.even,
            _mm256_slli_epi64::<32>(self.odd)
        )))
    }
    #[inline(always)]
    fn high(self) -> U32x8 {
        U32x8(avx2!(_mm256_blend_epi32::<0b1010_1010>(odd(self.even), self.odd)))
    }
    #[inline(always)]
    fn read_halves(words: &[u64]) -> (U32x8, U32x8) {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        let [first, second] =
            unsafe { words[..8].as_ptr().cast::<[__m256i; 2]>().read_unaligned() };
        let (a, b) = U32x8(first).zip::<2>(U32x8(second));
        (pick::<EVEN_LANES>(a, b), pick::<ODD_LANES>(a, b))
    }
    #[inline(always)]
    fn write_halves(low: U32x8, high: U32x8, words: &mut [u64]) {
        let (a, b) = low.zip::<4>(high);
        let (first, second) = a.zip::<2>(b);
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        unsafe {
            words[..8].as_mut_ptr().cast::<[__m256i; 2]>().write_unaligned([first.0, second.0])
        };
    }
}
