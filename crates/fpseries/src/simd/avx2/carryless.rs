//! Carry-less products, by PCLMULQDQ.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use crate::simd::Carryless;

/// `IS_WHOLE` if one instruction multiplies in both halves of a vector: VPCLMULQDQ.
#[derive(Clone, Copy)]
pub(crate) struct Words<const IS_WHOLE: bool>(__m256i);

impl<const IS_WHOLE: bool> Words<IS_WHOLE> {
    /// The product of one word of each operand, in each half.
    #[inline(always)]
    fn multiply<const WORDS: i32>(self, other: Self) -> Self {
        #[cfg(fpseries_avx512)]
        #[allow(
            clippy::incompatible_msrv,
            reason = "the flag is set only by compilers that have it"
        )]
        if IS_WHOLE {
            // SAFETY: this type is named only where the processor has VPCLMULQDQ.
            return Self(unsafe { _mm256_clmulepi64_epi128::<WORDS>(self.0, other.0) });
        }
        // SAFETY: the processor has AVX2 and PCLMULQDQ.
        unsafe {
            let (a, b) = (_mm256_castsi256_si128(self.0), _mm256_castsi256_si128(other.0));
            let low: __m128i = _mm_clmulepi64_si128::<WORDS>(a, b);
            let a: __m128i = _mm256_extracti128_si256::<1>(self.0);
            let b: __m128i = _mm256_extracti128_si256::<1>(other.0);
            Self(_mm256_set_m128i(_mm_clmulepi64_si128::<WORDS>(a, b), low))
        }
    }
}

impl<const IS_WHOLE: bool> Carryless for Words<IS_WHOLE> {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        // SAFETY: the processor has PCLMULQDQ, and any 128 bits are a number.
        unsafe {
            let mut sum = _mm_setzero_si128();
            for (a, b) in pairs {
                let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b));
            }
            std::mem::transmute::<__m128i, u128>(sum)
        }
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the processor has AVX2.
        Self(unsafe { _mm256_set1_epi64x(word as i64) })
    }

    #[inline(always)]
    fn read(words: &[u64]) -> Self {
        // SAFETY: the slice is a vector long, and the load needs no alignment.
        Self(unsafe { words[..4].as_ptr().cast::<__m256i>().read_unaligned() })
    }

    #[inline(always)]
    fn write(self, words: &mut [u64]) {
        // SAFETY: the slice is a vector long, and the store needs no alignment.
        unsafe { words[..4].as_mut_ptr().cast::<__m256i>().write_unaligned(self.0) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: the processor has AVX2.
        Self(unsafe { _mm256_xor_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        // SAFETY: the processor has AVX2.
        Self(unsafe { _mm256_sllv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: the processor has AVX2.
        Self(unsafe { _mm256_srlv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    /// Those of the even lanes, and those of the odd ones.
    #[inline(always)]
    fn products(self, other: Self) -> [Self; 2] {
        [self.multiply::<0>(other), self.multiply::<0x11>(other)]
    }

    #[inline(always)]
    fn halves([even, odd]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the processor has AVX2.
        unsafe {
            [Self(_mm256_unpacklo_epi64(even.0, odd.0)), Self(_mm256_unpackhi_epi64(even.0, odd.0))]
        }
    }
}
