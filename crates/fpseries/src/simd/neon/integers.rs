//! Eight 32-bit lanes.

use std::arch::aarch64::*;
use std::mem::transmute;

use crate::simd::vector::{Integers, Sums, Vector};

#[derive(Clone, Copy)]
pub(crate) struct U32x8([uint32x4_t; 2]);

/// For each register of 32-bit lanes, the sums of its lower and of its upper half.
#[derive(Clone, Copy)]
pub(crate) struct U64x8 {
    lower: [uint64x2_t; 2],
    upper: [uint64x2_t; 2],
}

impl Vector for U32x8 {
    type Word = u32;
    type Row = [u32; 8];

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self([neon!(vdupq_n_u32(word)); 2])
    }
    #[inline(always)]
    fn load(row: &[u32; 8]) -> Self {
        // SAFETY: both types have one size, and any bits are a value of each.
        Self(unsafe { transmute::<[u32; 8], [uint32x4_t; 2]>(*row) })
    }
    #[inline(always)]
    fn row(self) -> [u32; 8] {
        // SAFETY: both types have one size, and any bits are a value of each.
        unsafe { transmute::<[uint32x4_t; 2], [u32; 8]>(self.0) }
    }
    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        let (low, high) = match N {
            2 => ([a[0], b[0]], [a[1], b[1]]),
            4 => (
                both!(i => vcombine_u32(vget_low_u32(a[i]), vget_low_u32(b[i]))),
                both!(i => vcombine_u32(vget_high_u32(a[i]), vget_high_u32(b[i]))),
            ),
            _ => (both!(i => vtrn1q_u32(a[i], b[i])), both!(i => vtrn2q_u32(a[i], b[i]))),
        };
        (Self(low), Self(high))
    }
    #[inline(always)]
    fn spread<const N: usize>(words: &[u32; N]) -> Self {
        Self::load(&std::array::from_fn(|i| words[i * N / 8]))
    }
}

impl Integers for U32x8 {
    type Sums = U64x8;
    // One instruction, where an unsigned high product takes three. See Becker et al., "Neon NTT" (2022).
    const PREFERS_SIGNED: bool = true;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(both!(i => vaddq_u32(self.0[i], other.0[i])))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(both!(i => vsubq_u32(self.0[i], other.0[i])))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(both!(i => vminq_u32(self.0[i], other.0[i])))
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(both!(i => vshlq_u32(self.0[i], vdupq_n_s32(bits as i32))))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(both!(i => vshlq_u32(self.0[i], vdupq_n_s32(-(bits as i32)))))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(both!(i => vmulq_u32(self.0[i], other.0[i])))
    }
    #[inline(always)]
    fn mul_high_signed(self, other: Self) -> Self {
        let half = both!(i => vreinterpretq_s32_u32(vrshrq_n_u32::<1>(other.0[i])));
        Self(
            both!(i => vreinterpretq_u32_s32(vqrdmulhq_s32(vreinterpretq_s32_u32(self.0[i]), half[i]))),
        )
    }
}

impl U64x8 {
    /// Adds `b` times one lane of `a`.
    #[inline(always)]
    fn mul_add_lane<const LANE: i32>(self, b: [uint32x4_t; 2], a: uint32x4_t) -> Self {
        Self {
            lower: both!(i => vmlal_laneq_u32::<LANE>(self.lower[i], vget_low_u32(b[i]), a)),
            upper: both!(i => vmlal_high_laneq_u32::<LANE>(self.upper[i], b[i], a)),
        }
    }

    /// Adds `Σ a[j]` times the eight words that start `j` before the second of the registers `b`.
    #[inline(always)]
    fn add_four_rotations(self, a: uint32x4_t, b: [uint32x4_t; 3]) -> Self {
        self.mul_add_lane::<0>([b[1], b[2]], a)
            .mul_add_lane::<1>(both!(i => vextq_u32::<3>(b[i], b[i + 1])), a)
            .mul_add_lane::<2>(both!(i => vextq_u32::<2>(b[i], b[i + 1])), a)
            .mul_add_lane::<3>(both!(i => vextq_u32::<1>(b[i], b[i + 1])), a)
    }

    #[inline(always)]
    fn words(self) -> (U32x8, U32x8) {
        (
            U32x8(both!(i => vreinterpretq_u32_u64(self.lower[i]))),
            U32x8(both!(i => vreinterpretq_u32_u64(self.upper[i]))),
        )
    }
}

impl Sums<U32x8> for U64x8 {
    #[inline(always)]
    fn zero() -> Self {
        let zeros = [neon!(vdupq_n_u64(0)); 2];
        Self { lower: zeros, upper: zeros }
    }
    #[inline(always)]
    fn mul_add(self, a: U32x8, b: U32x8) -> Self {
        Self {
            lower: both!(i => vmlal_u32(self.lower[i], vget_low_u32(a.0[i]), vget_low_u32(b.0[i]))),
            upper: both!(i => vmlal_high_u32(self.upper[i], a.0[i], b.0[i])),
        }
    }
    #[inline(always)]
    fn mul_add_window(self, window: &[u32], factor: u32) -> Self {
        self.mul_add(U32x8::read(window), U32x8::splat(factor))
    }
    #[inline(always)]
    fn leaf_products(a: &[u32; 8], [wrapped, plain]: &[[u32; 8]; 2]) -> Self {
        let (a, wrapped, plain) = (U32x8::load(a).0, U32x8::load(wrapped).0, U32x8::load(plain).0);
        Self::zero()
            .add_four_rotations(a[0], [wrapped[1], plain[0], plain[1]])
            .add_four_rotations(a[1], [wrapped[0], wrapped[1], plain[0]])
    }
    #[inline(always)]
    fn fold(self, bound: u32) -> Self {
        let (lower, upper) = self.words();
        let bound = U32x8::load(&[0, bound, 0, bound, 0, bound, 0, bound]);
        let (lower, upper) = (lower.fold(bound).0, upper.fold(bound).0);
        Self {
            lower: both!(i => vreinterpretq_u64_u32(lower[i])),
            upper: both!(i => vreinterpretq_u64_u32(upper[i])),
        }
    }
    #[inline(always)]
    fn montgomery(self, p: U32x8, minus_inverse: U32x8) -> U32x8 {
        self.mul_add(self.low().mul_low(minus_inverse), p).high()
    }
    #[inline(always)]
    fn low(self) -> U32x8 {
        let (lower, upper) = self.words();
        U32x8(both!(i => vuzp1q_u32(lower.0[i], upper.0[i])))
    }
    #[inline(always)]
    fn high(self) -> U32x8 {
        let (lower, upper) = self.words();
        U32x8(both!(i => vuzp2q_u32(lower.0[i], upper.0[i])))
    }
    #[inline(always)]
    fn read_halves(words: &[u64]) -> (U32x8, U32x8) {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        let [first, second] = unsafe {
            [vld2q_u32(words[..4].as_ptr().cast()), vld2q_u32(words[4..8].as_ptr().cast())]
        };
        (U32x8([first.0, second.0]), U32x8([first.1, second.1]))
    }
    #[inline(always)]
    fn write_halves(low: U32x8, high: U32x8, words: &mut [u64]) {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        unsafe {
            [
                vst2q_u32(words[..4].as_mut_ptr().cast(), uint32x4x2_t(low.0[0], high.0[0])),
                vst2q_u32(words[4..8].as_mut_ptr().cast(), uint32x4x2_t(low.0[1], high.0[1])),
            ]
        };
    }
}
