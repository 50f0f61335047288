//! Carry-less products, by PMULL.

#![allow(unsafe_code)]

use std::arch::aarch64::*;
use std::mem::transmute;

use crate::simd::Carryless;

#[derive(Clone, Copy)]
pub(crate) struct Words(uint64x2_t);

/// The product of two words.
#[inline]
#[target_feature(enable = "neon,aes")]
fn product(a: u64, b: u64) -> uint64x2_t {
    vreinterpretq_u64_p128(vmull_p64(a, b))
}

impl Carryless for Words {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        // SAFETY: this type is named only where the processor has PMULL, and a vector is 128 plain bits.
        unsafe {
            let mut sum = vdupq_n_u64(0);
            for (a, b) in pairs {
                sum = veorq_u64(sum, product(a, b));
            }
            transmute::<uint64x2_t, u128>(sum)
        }
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the processor has NEON.
        Self(unsafe { vdupq_n_u64(word) })
    }

    #[inline(always)]
    fn read(words: &[u64]) -> Self {
        // SAFETY: the slice is a vector long.
        Self(unsafe { vld1q_u64(words[..2].as_ptr()) })
    }

    #[inline(always)]
    fn write(self, words: &mut [u64]) {
        // SAFETY: the slice is a vector long.
        unsafe { vst1q_u64(words[..2].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: the processor has NEON.
        Self(unsafe { veorq_u64(self.0, other.0) })
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        // SAFETY: the processor has NEON.
        Self(unsafe { vshlq_u64(self.0, vdupq_n_s64(bits.into())) })
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: the processor has NEON.
        Self(unsafe { vshlq_u64(self.0, vdupq_n_s64(-i64::from(bits))) })
    }

    /// That of the first lane, and that of the second.
    #[inline(always)]
    fn products(self, other: Self) -> [Self; 2] {
        // SAFETY: this type is named only where the processor has PMULL.
        unsafe {
            let first = product(vgetq_lane_u64::<0>(self.0), vgetq_lane_u64::<0>(other.0));
            let second = product(vgetq_lane_u64::<1>(self.0), vgetq_lane_u64::<1>(other.0));
            [Self(first), Self(second)]
        }
    }

    #[inline(always)]
    fn halves([first, second]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the processor has NEON.
        unsafe { [Self(vzip1q_u64(first.0, second.0)), Self(vzip2q_u64(first.0, second.0))] }
    }
}
