//! Four 64-bit lanes.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::pinned;
use crate::simd::vector::{Doubles, Vector, Wide};

#[derive(Clone, Copy)]
pub(crate) struct F64x4(__m256d);

impl Vector for F64x4 {
    type Word = u64;
    type Row = [u64; 4];
    const IS_SCHEDULED: bool = true;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(avx2!(_mm256_set1_pd(f64::from_bits(word))))
    }
    #[inline(always)]
    fn load(row: &[u64; 4]) -> Self {
        // SAFETY: a row is as long as the load, which may be unaligned.
        Self(unsafe { _mm256_loadu_pd(row.as_ptr().cast::<f64>()) })
    }
    #[inline(always)]
    fn row(self) -> [u64; 4] {
        // SAFETY: both types have one size, and any bits are a value of each.
        unsafe { transmute::<__m256d, [u64; 4]>(self.0) }
    }
    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        let (low, high) = match N {
            2 => {
                avx2!((_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b)))
            }
            _ => avx2!((_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b))),
        };
        (Self(low), Self(high))
    }
    #[inline(always)]
    fn spread<const N: usize>(words: &[u64; N]) -> Self {
        Self::load(&[words[0], words[N / 4], words[N / 2], words[3 * N / 4]])
    }
    #[inline(always)]
    fn pin(self) -> Self {
        Self(avx2!(_mm256_castsi256_pd(pinned(_mm256_castpd_si256(self.0)))))
    }
}

impl Wide for F64x4 {
    #[inline(always)]
    fn read_narrow(words: &[u32]) -> Self {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        Self(unsafe {
            _mm256_castsi256_pd(_mm256_cvtepu32_epi64(_mm_loadu_si128(
                words[..4].as_ptr().cast::<__m128i>(),
            )))
        })
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(avx2!(_mm256_and_pd(self.0, other.0)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(avx2!(_mm256_xor_pd(self.0, other.0)))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(avx2!(_mm256_castsi256_pd(_mm256_srlv_epi64(
            _mm256_castpd_si256(self.0),
            _mm256_set1_epi64x(i64::from(bits))
        ))))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(avx2!(_mm256_castsi256_pd(_mm256_sllv_epi64(
            _mm256_castpd_si256(self.0),
            _mm256_set1_epi64x(i64::from(bits))
        ))))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(avx2!(_mm256_castsi256_pd(_mm256_add_epi64(
            _mm256_castpd_si256(self.0),
            _mm256_castpd_si256(other.0)
        ))))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(avx2!(_mm256_castsi256_pd(_mm256_sub_epi64(
            _mm256_castpd_si256(self.0),
            _mm256_castpd_si256(other.0)
        ))))
    }
}

impl Doubles for F64x4 {
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(avx2!(_mm256_add_pd(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(avx2!(_mm256_sub_pd(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(avx2!(_mm256_fmadd_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(avx2!(_mm256_fmsub_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        Self(avx2!(_mm256_mul_pd(self.0, factor.0)))
    }
    #[inline(always)]
    fn lift(self, bound: Self) -> Self {
        self.add(bound.and(Self(avx2!(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, _mm256_setzero_pd())))))
    }
}
