//! Four 64-bit lanes.

use std::arch::aarch64::*;
use std::mem::transmute;

use crate::simd::vector::{Doubles, Vector, Wide};

#[derive(Clone, Copy)]
pub(crate) struct F64x4([float64x2_t; 2]);

impl F64x4 {
    #[inline(always)]
    fn of(bits: [uint64x2_t; 2]) -> Self {
        Self(both!(i => vreinterpretq_f64_u64(bits[i])))
    }
    #[inline(always)]
    fn bits(self) -> [uint64x2_t; 2] {
        both!(i => vreinterpretq_u64_f64(self.0[i]))
    }
}

impl Vector for F64x4 {
    type Word = u64;
    type Row = [u64; 4];

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self::load(&[word; 4])
    }
    #[inline(always)]
    fn load(row: &[u64; 4]) -> Self {
        // SAFETY: both types have one size, and any bits are a value of each.
        Self(unsafe { transmute::<[u64; 4], [float64x2_t; 2]>(*row) })
    }
    #[inline(always)]
    fn row(self) -> [u64; 4] {
        // SAFETY: both types have one size, and any bits are a value of each.
        unsafe { transmute::<[float64x2_t; 2], [u64; 4]>(self.0) }
    }
    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        match N {
            2 => (Self([a[0], b[0]]), Self([a[1], b[1]])),
            _ => {
                (Self(both!(i => vtrn1q_f64(a[i], b[i]))), Self(both!(i => vtrn2q_f64(a[i], b[i]))))
            }
        }
    }
    #[inline(always)]
    fn spread<const N: usize>(words: &[u64; N]) -> Self {
        Self::load(&std::array::from_fn(|i| words[i * N / 4]))
    }
}

impl Wide for F64x4 {
    #[inline(always)]
    fn read_narrow(words: &[u32]) -> Self {
        // SAFETY: the slice has just been cut to the length of this unaligned access.
        Self::of(unsafe {
            [vmovl_u32(vld1_u32(words[..2].as_ptr())), vmovl_u32(vld1_u32(words[2..4].as_ptr()))]
        })
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self::of(both!(i => vandq_u64(self.bits()[i], other.bits()[i])))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self::of(both!(i => veorq_u64(self.bits()[i], other.bits()[i])))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self::of(both!(i => vshlq_u64(self.bits()[i], vdupq_n_s64(-i64::from(bits)))))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self::of(both!(i => vshlq_u64(self.bits()[i], vdupq_n_s64(i64::from(bits)))))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::of(both!(i => vaddq_u64(self.bits()[i], other.bits()[i])))
    }
    #[cfg(feature = "big")]
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self::of(both!(i => vsubq_u64(self.bits()[i], other.bits()[i])))
    }
}

impl Doubles for F64x4 {
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(both!(i => vaddq_f64(self.0[i], other.0[i])))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(both!(i => vsubq_f64(self.0[i], other.0[i])))
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(both!(i => vfmaq_f64(term.0[i], self.0[i], factor.0[i])))
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(both!(i => vfmaq_f64(vnegq_f64(term.0[i]), self.0[i], factor.0[i])))
    }
    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        Self(both!(i => vmulq_f64(self.0[i], factor.0[i])))
    }
    #[inline(always)]
    fn lift(self, bound: Self) -> Self {
        self.add(bound.and(Self::of(both!(i => vcltzq_f64(self.0[i])))))
    }
}
