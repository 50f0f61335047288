//! Vectors in pairs of NEON registers. There are 32 of those, so a pair costs no more than one
//! register does elsewhere, and its two halves hide each other's latency.

#![allow(unsafe_code)]

/// Calls intrinsics of this instruction set that work on registers alone. A block that touches memory needs
/// the set too, and gives its own reason for the rest.
macro_rules! neon {
    ($intrinsics:expr) => {
        // SAFETY: the processor has the set (see `simd`), which is all that these need.
        unsafe { $intrinsics }
    };
}

/// The array of an expression of intrinsics, for each of two registers.
macro_rules! both {
    ($i:ident => $intrinsics:expr) => {
        neon!([
            {
                let $i = 0;
                $intrinsics
            },
            {
                let $i = 1;
                $intrinsics
            }
        ])
    };
}

mod carryless;
mod doubles;
mod integers;

pub(crate) use carryless::Words;

use super::vector::InstructionSet;

#[derive(Clone, Copy)]
pub(crate) struct Neon;

impl InstructionSet for Neon {
    type Integers = integers::U32x8;
    type Doubles = doubles::F64x4;
    type Ifma = super::portable::Array<u64, 4>;
    const HAS_DOUBLES: bool = true;
    const HAS_IFMA: bool = false;
}
