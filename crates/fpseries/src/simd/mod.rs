//! Vectors of words, for each instruction set, and the run-time choice among them.
//!
//! A kernel is an `#[inline(always)]` function that is generic over its vectors, and is called
//! through [`dispatch!`]. Everything that it calls must inline too, closures included, or it
//! silently loses the instruction set.
//!
//! The types of an instruction set are named nowhere but in `dispatch!`, under a [`Backend`], so
//! their methods run only on a processor that has it.

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(fpseries_avx512)]
pub(crate) mod avx512;
mod backend;
#[cfg(feature = "big")]
pub(crate) mod carries;
mod carryless;
#[cfg(feature = "big")]
pub(crate) mod digits;
mod elementwise;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
pub(crate) mod portable;
mod processor;
mod rounding;
mod shoup;
#[cfg(test)]
mod tests;
mod vector;

#[cfg(test)]
pub(crate) use backend::FORCED;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) use backend::identity;
pub(crate) use backend::{Backend, Kind, dispatch};
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) use carryless::compiled_for;
pub(crate) use carryless::{Carryless, Multiply, carryless, carryless_vectors};
pub(crate) use elementwise::{map, padded, update};
pub(crate) use processor::{Processor, prefetch};
pub(crate) use rounding::Rounding;
pub(crate) use shoup::{Factor, Multiplier, Reducer, WideReducer};
pub(crate) use vector::{
    Doubles, HAS_DOUBLE_LEAVES, Ifma, InstructionSet, Integers, MAX_WIDTH, NARROW_LEAF, Row, Sums,
    Vector, Wide,
};

/// The 32-bit lanes of an instruction set.
pub(crate) type IntegersOf<S> = <S as InstructionSet>::Integers;
