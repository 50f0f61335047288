//! Carry-less products, by VPCLMULQDQ.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use crate::simd::{Carryless, avx2};

#[derive(Clone, Copy)]
pub(crate) struct Words(__m512i);

impl Carryless for Words {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        avx2::Words::<true>::sum(pairs)
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the processor has AVX-512.
        Self(unsafe { _mm512_set1_epi64(word as i64) })
    }

    #[inline(always)]
    fn read(words: &[u64]) -> Self {
        // SAFETY: the slice is a vector long, and the load needs no alignment.
        Self(unsafe { words[..8].as_ptr().cast::<__m512i>().read_unaligned() })
    }

    #[inline(always)]
    fn write(self, words: &mut [u64]) {
        // SAFETY: the slice is a vector long, and the store needs no alignment.
        unsafe { words[..8].as_mut_ptr().cast::<__m512i>().write_unaligned(self.0) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: the processor has AVX-512.
        Self(unsafe { _mm512_xor_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        // SAFETY: the processor has AVX-512.
        Self(unsafe { _mm512_sllv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: the processor has AVX-512.
        Self(unsafe { _mm512_srlv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    /// Those of the even lanes, and those of the odd ones.
    #[inline(always)]
    fn products(self, other: Self) -> [Self; 2] {
        // SAFETY: this type is named only where the processor has VPCLMULQDQ.
        unsafe {
            [
                Self(_mm512_clmulepi64_epi128::<0>(self.0, other.0)),
                Self(_mm512_clmulepi64_epi128::<0x11>(self.0, other.0)),
            ]
        }
    }

    #[inline(always)]
    fn halves([even, odd]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the processor has AVX-512.
        unsafe {
            [Self(_mm512_unpacklo_epi64(even.0, odd.0)), Self(_mm512_unpackhi_epi64(even.0, odd.0))]
        }
    }
}
