//! Exact products of 52-bit digits on vectors, from which long integers are built.

use std::marker::PhantomData;

use super::vector::{Doubles, Ifma, Row, Vector, Wide};

pub(crate) const DIGIT_BITS: u32 = 52;
pub(crate) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// The most products whose halves one lane can add up.
pub(crate) const COLUMN_PRODUCTS: usize = 1300;

/// The integers `low + 2^52·high`.
#[derive(Clone, Copy)]
pub(crate) struct Halves<V> {
    pub low: V,
    pub high: V,
}

/// The way in which a back end multiplies digits.
pub(crate) trait Digits: 'static {
    type Row: Row<Word = u64>;
    type V: Wide<Row = Self::Row>;
    const IS_DOUBLES: bool;

    /// Digits in the form that a product takes, which [`factor`] gives for one. Zero is zero in both.
    fn factor(digits: Self::V) -> Self::V;
    /// Adds a product of factors, and perhaps a constant.
    fn mul_add(sum: Halves<Self::V>, x: Self::V, y: Self::V) -> Halves<Self::V>;
    /// Takes out the constants of so many products.
    fn exact(sum: Halves<Self::V>, products: usize) -> Halves<Self::V>;
    /// `⌊column / 2^52⌋`, for a sum of halves.
    fn carry(column: Self::V) -> Self::V;
}

/// One digit as a [factor](Digits::factor).
pub(crate) fn factor(digit: u64, is_doubles: bool) -> u64 {
    if is_doubles { (digit as f64).to_bits() } else { digit }
}

/// Each half of a product is in `[0, 2^52)`, and a column is unsigned.
pub(crate) struct ByIfma<V>(PhantomData<V>);

impl<V: Ifma> Digits for ByIfma<V> {
    type Row = V::Row;
    type V = V;
    const IS_DOUBLES: bool = false;

    #[inline(always)]
    fn factor(digits: V) -> V {
        digits
    }
    #[inline(always)]
    fn mul_add(sum: Halves<V>, x: V, y: V) -> Halves<V> {
        Halves { low: sum.low.add_low_product(x, y), high: sum.high.add_high_product(x, y) }
    }
    #[inline(always)]
    fn exact(sum: Halves<V>, _: usize) -> Halves<V> {
        sum
    }
    #[inline(always)]
    fn carry(column: V) -> V {
        column.shr(DIGIT_BITS)
    }
}

/// The high half of a product is rounded to nearest, so the low one is within 2^51 of zero, and a column is signed.
///
/// `h = x·y + 2^104` is rounded to a multiple of 2^52, and `x·y − (h − 2^104) − 1.5·2^52` is exact. Each stays
/// within one power of two, where the bits of a double are linear in its value, so those are added as integers.
/// After Emmart, Zheng and Weems, "Faster modular exponentiation using double precision floating point arithmetic
/// on the GPU" (2018).
pub(crate) struct ByDoubles<V>(PhantomData<V>);

const INTEGER_BIAS: u64 = ((1u64 << 52) as f64).to_bits();
const HIGH_BIAS: u64 = ((1u128 << 104) as f64).to_bits();
const LOW_BIAS: u64 = (-((3u64 << 51) as f64)).to_bits();
const BOTH_BIASES: u64 = (((1u128 << 104) - (3 << 51)) as f64).to_bits();

impl<V: Doubles> Digits for ByDoubles<V> {
    type Row = V::Row;
    type V = V;
    const IS_DOUBLES: bool = true;

    #[inline(always)]
    fn factor(digits: V) -> V {
        digits.xor(V::splat(INTEGER_BIAS)).sub(V::splat(INTEGER_BIAS))
    }
    #[inline(always)]
    fn mul_add(sum: Halves<V>, x: V, y: V) -> Halves<V> {
        let high = x.mul_add(y, V::splat(HIGH_BIAS));
        let low = x.mul_sub(y, high.sub(V::splat(BOTH_BIASES)));
        Halves { low: sum.low.minus(low), high: sum.high.plus(high) }
    }
    #[inline(always)]
    fn exact(sum: Halves<V>, products: usize) -> Halves<V> {
        Halves {
            low: sum.low.plus(V::splat(LOW_BIAS.wrapping_mul(products as u64))),
            high: sum.high.minus(V::splat(HIGH_BIAS.wrapping_mul(products as u64))),
        }
    }
    #[inline(always)]
    fn carry(column: V) -> V {
        column.xor(V::splat(1 << 63)).shr(DIGIT_BITS).minus(V::splat(1 << (63 - DIGIT_BITS)))
    }
}

/// The lanes of a back end's digits, and whether they are doubles.
pub(crate) fn digit_lanes(backend: super::Backend) -> (usize, bool) {
    use super::InstructionSet;
    super::dispatch!(backend, |S| match S::HAS_IFMA {
        true => (<S as InstructionSet>::Ifma::WIDTH, false),
        false => (<S as InstructionSet>::Doubles::WIDTH, true),
    })
}

/// `with_digits!(backend, |L| body)` evaluates `body` with `L` as the back end's [`Digits`], compiled for it.
macro_rules! with_digits {
    ($backend:expr, |$lanes:ident| $body:expr) => {
        crate::simd::dispatch!($backend, |S| {
            use crate::simd::InstructionSet;
            if const { S::HAS_IFMA } {
                type $lanes = crate::simd::digits::ByIfma<<S as InstructionSet>::Ifma>;
                $body
            } else {
                type $lanes = crate::simd::digits::ByDoubles<<S as InstructionSet>::Doubles>;
                let _rounding = crate::simd::Rounding::to_nearest();
                $body
            }
        })
    };
}

pub(crate) use with_digits;
