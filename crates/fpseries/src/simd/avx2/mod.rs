//! Vectors in AVX2 registers, with fused products of doubles.

#![allow(unsafe_code)]

/// Calls intrinsics of this instruction set that work on registers alone. A block that touches memory needs
/// the set too, and gives its own reason for the rest.
macro_rules! avx2 {
    ($intrinsics:expr) => {
        // SAFETY: the processor has the set (see `simd`), which is all that these need.
        unsafe { $intrinsics }
    };
}

mod carryless;
mod doubles;
mod integers;

pub(crate) use carryless::Words;

use std::arch::asm;
use std::arch::x86_64::__m256i;

use super::vector::InstructionSet;

#[derive(Clone, Copy)]
pub(crate) struct Avx2;

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

impl InstructionSet for Avx2 {
    type Integers = integers::U32x8;
    type Doubles = doubles::F64x4;
    type Ifma = super::portable::Array<u64, 4>;
    const HAS_DOUBLES: bool = true;
    const HAS_IFMA: bool = false;
}

/// No instruction at all, but the compiler keeps these in order.
#[inline]
#[target_feature(enable = "avx2")]
fn pinned(mut lanes: __m256i) -> __m256i {
    avx2!(asm!("/* {} */", inout(ymm_reg) lanes, options(nomem, nostack, preserves_flags)));
    lanes
}
