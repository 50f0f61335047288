//! Vectors as plain arrays, written for the compiler to vectorise. They are also the definition
//! that every instruction set is tested against.
//!
//! Inlining is not forced here, so that each loop is unrolled once and not at every use.

use std::array::from_fn;

use super::vector::{Doubles, Ifma, InstructionSet, Integers, NARROW_LEAF, Sums, Vector, Wide};
use crate::support::scratch::Plain;

/// Arrays of `NARROW` 32-bit lanes, and of `WIDE` 64-bit ones.
#[derive(Clone, Copy)]
pub(crate) struct Portable<const NARROW: usize, const WIDE: usize>;

impl<const NARROW: usize, const WIDE: usize> InstructionSet for Portable<NARROW, WIDE> {
    type Integers = Array<u32, NARROW>;
    type Doubles = Array<u64, WIDE>;
    type Ifma = Array<u64, WIDE>;
    // Without a fused product in hardware, doubles are far too slow for anything but tests.
    const HAS_DOUBLES: bool = cfg!(test);
    const HAS_IFMA: bool = true;
}

#[derive(Clone, Copy)]
pub(crate) struct Array<T, const WIDTH: usize>([T; WIDTH]);

impl<T: Plain, const WIDTH: usize> Array<T, WIDTH> {
    #[inline]
    fn each(lane: impl Fn(usize) -> T) -> Self {
        Self(from_fn(lane))
    }
}

impl<T: Plain, const WIDTH: usize> Vector for Array<T, WIDTH> {
    type Word = T;
    type Row = [T; WIDTH];

    #[inline]
    fn splat(word: T) -> Self {
        Self([word; WIDTH])
    }
    #[inline]
    fn load(row: &[T; WIDTH]) -> Self {
        Self(*row)
    }
    #[inline]
    fn row(self) -> [T; WIDTH] {
        self.0
    }

    /// Each block has consecutive lanes, so this transposes 2 × 2 matrices of half blocks.
    #[inline]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let half = WIDTH / N;
        (
            Self::each(|i| if i & half == 0 { self.0[i] } else { other.0[i - half] }),
            Self::each(|i| if i & half == 0 { self.0[i + half] } else { other.0[i] }),
        )
    }
    #[inline]
    fn spread<const N: usize>(words: &[T; N]) -> Self {
        Self::each(|i| words[i * N / WIDTH])
    }
}

impl<const WIDTH: usize> Integers for Array<u32, WIDTH> {
    type Sums = Array<u64, WIDTH>;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::each(|i| self.0[i].wrapping_add(other.0[i]))
    }
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::each(|i| self.0[i].wrapping_sub(other.0[i]))
    }
    #[inline]
    fn min(self, other: Self) -> Self {
        Self::each(|i| self.0[i].min(other.0[i]))
    }
    #[inline]
    fn shl(self, bits: u32) -> Self {
        Self::each(|i| self.0[i] << bits)
    }
    #[inline]
    fn shr(self, bits: u32) -> Self {
        Self::each(|i| self.0[i] >> bits)
    }
    #[inline]
    fn mul_low(self, other: Self) -> Self {
        Self::each(|i| self.0[i].wrapping_mul(other.0[i]))
    }
}

#[inline]
fn mul_add(sum: u64, a: u32, b: u32) -> u64 {
    sum.wrapping_add(u64::from(a) * u64::from(b))
}

impl<const WIDTH: usize> Sums<Array<u32, WIDTH>> for Array<u64, WIDTH> {
    #[inline]
    fn zero() -> Self {
        Self([0; WIDTH])
    }
    #[inline]
    fn mul_add(self, a: Array<u32, WIDTH>, b: Array<u32, WIDTH>) -> Self {
        Self::each(|i| mul_add(self.0[i], a.0[i], b.0[i]))
    }
    #[inline]
    fn mul_add_window(self, window: &[u32], factor: u32) -> Self {
        Sums::mul_add(self, Array::read(window), Array::splat(factor))
    }
    #[inline]
    fn leaf_products(a: &[u32; WIDTH], [wrapped, plain]: &[[u32; WIDTH]; 2]) -> Self {
        let mut sums = [0; WIDTH];
        for start in (0..WIDTH).step_by(NARROW_LEAF) {
            let both: [u32; 2 * NARROW_LEAF] =
                from_fn(|i| if i < NARROW_LEAF { wrapped } else { plain }[start + i % NARROW_LEAF]);
            for j in 0..NARROW_LEAF {
                for i in 0..NARROW_LEAF {
                    sums[start + i] =
                        mul_add(sums[start + i], a[start + j], both[NARROW_LEAF + i - j]);
                }
            }
        }
        Self(sums)
    }

    #[inline]
    fn fold(self, bound: u32) -> Self {
        Self::each(|i| self.0[i].min(self.0[i].wrapping_sub(u64::from(bound) << 32)))
    }
    #[inline]
    fn montgomery(
        self,
        p: Array<u32, WIDTH>,
        minus_inverse: Array<u32, WIDTH>,
    ) -> Array<u32, WIDTH> {
        Sums::mul_add(self, self.low().mul_low(minus_inverse), p).high()
    }

    #[inline]
    fn low(self) -> Array<u32, WIDTH> {
        Array::each(|i| self.0[i] as u32)
    }
    #[inline]
    fn high(self) -> Array<u32, WIDTH> {
        Array::each(|i| (self.0[i] >> 32) as u32)
    }
    #[inline]
    fn read_halves(words: &[u64]) -> (Array<u32, WIDTH>, Array<u32, WIDTH>) {
        let words = Self::read(words);
        (words.low(), words.high())
    }
    #[inline]
    fn write_halves(low: Array<u32, WIDTH>, high: Array<u32, WIDTH>, words: &mut [u64]) {
        words[..WIDTH]
            .copy_from_slice(&Self::each(|i| u64::from(high.0[i]) << 32 | u64::from(low.0[i])).0);
    }
}

impl<const WIDTH: usize> Wide for Array<u64, WIDTH> {
    #[inline]
    fn read_narrow(words: &[u32]) -> Self {
        Self::each(|i| words[..WIDTH][i].into())
    }
    #[inline]
    fn and(self, other: Self) -> Self {
        Self::each(|i| self.0[i] & other.0[i])
    }
    #[inline]
    fn xor(self, other: Self) -> Self {
        Self::each(|i| self.0[i] ^ other.0[i])
    }
    #[cfg(feature = "big")]
    #[inline]
    fn shl(self, bits: u32) -> Self {
        Self::each(|i| self.0[i] << bits)
    }
    #[cfg(feature = "big")]
    #[inline]
    fn plus(self, other: Self) -> Self {
        Ifma::add(self, other)
    }
    #[cfg(feature = "big")]
    #[inline]
    fn minus(self, other: Self) -> Self {
        Ifma::sub(self, other)
    }
    #[inline]
    fn shr(self, bits: u32) -> Self {
        Self::each(|i| self.0[i] >> bits)
    }
}

impl<const WIDTH: usize> Array<u64, WIDTH> {
    #[inline]
    fn doubles(self, b: Self, c: Self, f: impl Fn(f64, f64, f64) -> f64) -> Self {
        Self::each(|i| {
            f(f64::from_bits(self.0[i]), f64::from_bits(b.0[i]), f64::from_bits(c.0[i])).to_bits()
        })
    }
}

impl<const WIDTH: usize> Doubles for Array<u64, WIDTH> {
    #[inline]
    fn add(self, other: Self) -> Self {
        self.doubles(other, other, |a, b, _| a + b)
    }
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.doubles(other, other, |a, b, _| a - b)
    }
    #[inline]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self.doubles(factor, term, f64::mul_add)
    }
    #[inline]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self.doubles(factor, term, |a, b, c| a.mul_add(b, -c))
    }
    #[inline]
    fn mul(self, factor: Self) -> Self {
        self.doubles(factor, factor, |a, b, _| a * b)
    }
    #[inline]
    fn lift(self, bound: Self) -> Self {
        self.doubles(bound, bound, |a, bound, _| if a < 0.0 { a + bound } else { a })
    }
}

const LOW_52: u64 = (1 << 52) - 1;

impl<const WIDTH: usize> Ifma for Array<u64, WIDTH> {
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::each(|i| self.0[i].wrapping_add(other.0[i]))
    }
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::each(|i| self.0[i].wrapping_sub(other.0[i]))
    }
    #[inline]
    fn min(self, other: Self) -> Self {
        Self::each(|i| self.0[i].min(other.0[i]))
    }
    #[inline]
    fn add_low_product(self, a: Self, b: Self) -> Self {
        Self::each(|i| self.0[i].wrapping_add(a.0[i].wrapping_mul(b.0[i]) & LOW_52))
    }
    #[inline]
    fn add_high_product(self, a: Self, b: Self) -> Self {
        let high = |i: usize| (u128::from(a.0[i] << 12) * u128::from(b.0[i] & LOW_52)) >> 64;
        Self::each(|i| self.0[i].wrapping_add(high(i) as u64))
    }
}
