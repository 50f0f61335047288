//! Vectors in AVX-512 registers, with 52-bit products.
//!
//! The first processors with AVX-512 lack those, and slow their clock for it, so they keep to AVX2.

#![allow(unsafe_code)]
// The build script turns this module on only for a compiler that has its intrinsics.
#![allow(clippy::incompatible_msrv)]

/// Calls intrinsics of this instruction set that work on registers alone. A block that touches memory needs
/// the set too, and gives its own reason for the rest.
macro_rules! avx512 {
    ($intrinsics:expr) => {
        // SAFETY: the processor has the set (see `simd`), which is all that these need.
        unsafe { $intrinsics }
    };
}

/// An array of the value of an expression at each index, found when compiling.
macro_rules! indices {
    ($type:ty; $len:literal; |$i:ident| $index:expr) => {
        const {
            let (mut all, mut $i) = ([0; $len], 0);
            while $i < $len {
                all[$i] = $index as $type;
                $i += 1;
            }
            all
        }
    };
}

mod carryless;
mod integers;
mod wide;

pub(crate) use carryless::Words;

use std::arch::asm;
use std::arch::x86_64::__m512i;

use super::vector::InstructionSet;

#[derive(Clone, Copy)]
pub(crate) struct Avx512;

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512ifma")
}

impl InstructionSet for Avx512 {
    type Integers = integers::U32x16;
    type Doubles = wide::U64x8;
    type Ifma = wide::U64x8;
    const HAS_DOUBLES: bool = true;
    const HAS_IFMA: bool = true;
}

/// Where lane `i` of one side of a zip comes from, among the lanes of both vectors. Each block has
/// consecutive lanes, so a zip transposes 2 × 2 matrices of half blocks.
const fn zip_source(width: usize, blocks: usize, side: usize, i: usize) -> usize {
    let half = width / blocks;
    let source = if i & half == 0 { 0 } else { width };
    (i & !half) + side * half + source
}

/// No instruction at all, but the compiler keeps these in order.
#[inline]
#[target_feature(enable = "avx512f")]
fn pinned(mut lanes: __m512i) -> __m512i {
    avx512!(asm!("/* {} */", inout(zmm_reg) lanes, options(nomem, nostack, preserves_flags)));
    lanes
}
