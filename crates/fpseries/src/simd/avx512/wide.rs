//! Eight 64-bit lanes, as integers and as doubles.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{pinned, zip_source};
use crate::simd::vector::{Doubles, Ifma, Vector, Wide};

#[derive(Clone, Copy)]
pub(crate) struct U64x8(__m512i);

impl U64x8 {
    #[inline(always)]
    fn of(doubles: __m512d) -> Self {
        Self(avx512!(_mm512_castpd_si512(doubles)))
    }
    #[inline(always)]
    fn doubles(self) -> __m512d {
        avx512!(_mm512_castsi512_pd(self.0))
    }

    /// The lanes of `self` and then `other` that `sources` names.
    #[inline(always)]
    fn pick(self, other: Self, sources: &[u64; 8]) -> Self {
        Self(avx512!(_mm512_permutex2var_epi64(self.0, Self::load(sources).0, other.0)))
    }
}

/// Selects the first `len` lanes.
#[inline(always)]
fn mask(len: usize) -> __mmask8 {
    ((1u32 << len.min(8)) - 1) as __mmask8
}

impl Vector for U64x8 {
    type Word = u64;
    type Row = [u64; 8];
    const IS_SCHEDULED: bool = true;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(avx512!(_mm512_set1_epi64(word as i64)))
    }
    #[inline(always)]
    fn load(row: &[u64; 8]) -> Self {
        // SAFETY: a row is as long as the load, which may be unaligned.
        Self(unsafe { _mm512_loadu_si512(row.as_ptr().cast()) })
    }
    #[inline(always)]
    fn row(self) -> [u64; 8] {
        // SAFETY: both types have one size, and any bits are a value of each.
        unsafe { transmute::<__m512i, [u64; 8]>(self.0) }
    }
    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        (
            self.pick(other, &indices!(u64; 8; |i| zip_source(8, N, 0, i))),
            self.pick(other, &indices!(u64; 8; |i| zip_source(8, N, 1, i))),
        )
    }
    #[inline(always)]
    fn spread<const N: usize>(words: &[u64; N]) -> Self {
        let all = Self(match N {
            1 => return Self::splat(words[0]),
            // SAFETY: in this arm the array is as long as the load, which may be unaligned.
            2 => unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())) },
            // SAFETY: in this arm the array is as long as the load, which may be unaligned.
            4 => unsafe { _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())) },
            _ => return Self::read(words),
        });
        all.pick(all, &indices!(u64; 8; |i| i * N / 8))
    }
    #[inline(always)]
    fn pin(self) -> Self {
        Self(avx512!(pinned(self.0)))
    }
    #[inline(always)]
    fn load_partial(words: &[u64]) -> Self {
        // SAFETY: the mask selects only words that the slice has.
        Self(unsafe { _mm512_maskz_loadu_epi64(mask(words.len()), words.as_ptr().cast()) })
    }
    #[inline(always)]
    fn store_partial(self, words: &mut [u64]) {
        // SAFETY: the mask selects only words that the slice has.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask(words.len()), self.0) };
    }
}

impl Wide for U64x8 {
    #[inline(always)]
    fn read_narrow(words: &[u32]) -> Self {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        Self(unsafe { _mm512_cvtepu32_epi64(_mm256_loadu_si256(words[..8].as_ptr().cast())) })
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(avx512!(_mm512_and_si512(self.0, other.0)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(avx512!(_mm512_xor_si512(self.0, other.0)))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(avx512!(_mm512_srlv_epi64(self.0, Self::splat(bits.into()).0)))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(avx512!(_mm512_sllv_epi64(self.0, Self::splat(bits.into()).0)))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Ifma::add(self, other)
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Ifma::sub(self, other)
    }
    #[inline(always)]
    fn window([first, second]: &[[u64; 8]; 2], by: usize) -> Self {
        // A load would straddle two lines of the cache.
        let sources = Ifma::sub(Self::load(&indices!(u64; 8; |i| 8 + i)), Self::splat(by as u64));
        Self::load(first).pick(Self::load(second), &sources.row())
    }
}

impl Doubles for U64x8 {
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::of(avx512!(_mm512_add_pd(self.doubles(), other.doubles())))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::of(avx512!(_mm512_sub_pd(self.doubles(), other.doubles())))
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::of(avx512!(_mm512_fmadd_pd(self.doubles(), factor.doubles(), term.doubles())))
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self::of(avx512!(_mm512_fmsub_pd(self.doubles(), factor.doubles(), term.doubles())))
    }
    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        Self::of(avx512!(_mm512_mul_pd(self.doubles(), factor.doubles())))
    }
    #[inline(always)]
    fn lift(self, bound: Self) -> Self {
        let is_negative =
            avx512!(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.doubles(), _mm512_setzero_pd()));
        Self::of(avx512!(_mm512_mask_add_pd(
            self.doubles(),
            is_negative,
            self.doubles(),
            bound.doubles()
        )))
    }
}

impl Ifma for U64x8 {
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(avx512!(_mm512_add_epi64(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(avx512!(_mm512_sub_epi64(self.0, other.0)))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(avx512!(_mm512_min_epu64(self.0, other.0)))
    }
    #[inline(always)]
    fn add_low_product(self, a: Self, b: Self) -> Self {
        Self(avx512!(_mm512_madd52lo_epu64(self.0, a.0, b.0)))
    }
    #[inline(always)]
    fn add_high_product(self, a: Self, b: Self) -> Self {
        Self(avx512!(_mm512_madd52hi_epu64(self.0, a.0, b.0)))
    }
}
