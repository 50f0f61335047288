//! Primes below 2^50, as signed integers in doubles, after van der Hoeven, Lecerf and Quintin,
//! "Modular SIMD arithmetic in Mathemagix" (2016).
//!
//! Tight and settled values are within `0.6p` of zero, and loose ones within `2.4p`.
//!
//! A twiddle `w` is within `p/2` of zero, so its quotient `w/p` is off by at most 2^−55. For
//! `|x| ≤ 2.4p < 0.6·2^52`, the nearest integer `q` to `x` times that is within `1/2 + 0.075` of
//! `x·w/p`. A fused product gives what the rounded `h = x·w` lacks, and `h − q·p` is an integer
//! below 2^53, so `x·w − q·p` is found exactly. All of that takes [`Rounding::to_nearest`].

use std::hint::black_box;
use std::marker::PhantomData;

use super::family::{Family, Lanes, Prime, Shape, whole_vector_leaves};
use crate::simd::{Doubles, Factor, InstructionSet, Rounding};

#[derive(Clone, Copy)]
pub(crate) struct Double;

/// Adding `1.5·2^(52 + bits)` to something within `2^(51 + bits)` of zero rounds it to a multiple of
/// `2^bits`.
const fn rounder(bits: u32) -> u64 {
    (1.5 * (1u128 << (52 + bits)) as f64).to_bits()
}

/// Eight products of settled values are below `2.9·2^100`, within this rounder's reach. What each
/// loses to it is at most 2^50, so the losses add up exactly.
const SUM_ROUNDER: u64 = rounder(51);

/// The low bits of `2^52 + n` are those of the integer `n`.
const INTEGER_BIAS: u64 = ((1u64 << 52) as f64).to_bits();

impl Family for Double {
    type Word = u64;
    type Lanes<S: InstructionSet> = DoubleLanes<S, S::Doubles>;
    type Rounding = Rounding;

    const BITS: u32 = 50;
    const RADIX_BITS: u32 = 0;
    const HOLDS_INTEGERS: bool = false;
    /// The largest with roots of unity of order 2^32.
    const CARRIERS: &[u64] =
        &[0x3_fff3_0000_0001, 0x3_ffed_0000_0001, 0x3_ffeb_0000_0001, 0x3_ffc1_0000_0001];

    #[inline(always)]
    fn rounding() -> Rounding {
        Rounding::to_nearest()
    }

    #[inline]
    fn twiddle(prime: &Prime<Self>, residue: u64) -> Factor<u64> {
        let p = prime.p as i64;
        let centred = if residue > prime.p / 2 { residue as i64 - p } else { residue as i64 };
        let value = centred as f64;
        Factor {
            value: value.to_bits(),
            quotient: black_box(black_box(value) / p as f64).to_bits(),
        }
    }

    fn residue(prime: &Prime<Self>, value: u64) -> u64 {
        let value = f64::from_bits(value) as i64;
        if value < 0 { prime.p - value.unsigned_abs() } else { value as u64 }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct DoubleLanes<S, V> {
    p: V,
    minus_p: V,
    reciprocal: V,
    half_word: Factor<V>,
    set: PhantomData<S>,
}

/// A sum of products, as `(high − SUM_ROUNDER) + low`.
#[derive(Clone, Copy)]
pub(crate) struct Split<V> {
    high: V,
    low: V,
}

impl<S: InstructionSet, V: Doubles> DoubleLanes<S, V> {
    /// `x` less the nearest multiple of `2^bits · p`.
    #[inline(always)]
    fn reduce(self, x: V, bits: u32) -> V {
        let rounder = V::splat(rounder(bits));
        x.mul_add(self.reciprocal, rounder).sub(rounder).mul_add(self.minus_p, x)
    }
}

impl<S: InstructionSet, V: Doubles> Lanes for DoubleLanes<S, V> {
    type Family = Double;
    type Word = u64;
    type Row = V::Row;
    type V = V;
    type Sum = Split<V>;

    const SHAPE: Option<Shape> =
        if S::HAS_DOUBLES { Some(Shape { width: V::WIDTH, leaf: V::WIDTH }) } else { None };
    const IS_ROOMY: bool = true;

    #[inline(always)]
    fn new(prime: &Prime<Double>) -> Self {
        let p = prime.p as i64 as f64;
        Self {
            p: V::splat(p.to_bits()),
            minus_p: V::splat((-p).to_bits()),
            reciprocal: V::splat(prime.one.quotient),
            half_word: prime.half_word.splat(),
            set: PhantomData,
        }
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        x.add(y)
    }
    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        x.sub(y)
    }
    #[inline(always)]
    fn tighten(self, x: V) -> V {
        self.reduce(x, 0)
    }
    #[inline(always)]
    fn settle(self, x: V) -> V {
        x
    }
    #[inline(always)]
    fn negate(self, x: V) -> V {
        V::splat(0).sub(x)
    }

    #[inline(always)]
    fn estimate(self, x: V, quotient: V) -> V {
        let rounder = V::splat(rounder(0));
        x.mul_add(quotient, rounder).sub(rounder)
    }
    #[inline(always)]
    fn remainder(self, x: V, estimate: V, value: V) -> V {
        let high = x.mul(value);
        estimate.mul_add(self.minus_p, high).add(x.mul_sub(value, high))
    }

    #[inline(always)]
    fn empty_sum(self) -> Split<V> {
        // Adding −0 changes nothing, so the compiler drops the first addition.
        Split { high: V::splat(SUM_ROUNDER), low: V::splat((-0f64).to_bits()) }
    }
    #[inline(always)]
    fn mul_add(self, sum: Split<V>, x: V, y: V) -> Split<V> {
        let high = x.mul_add(y, sum.high);
        Split { high, low: sum.low.add(x.mul_add(y, sum.high.sub(high))) }
    }
    #[inline(always)]
    fn leaf_products(self, a: &[V::Row; 2], rotations: &[[V::Row; 2]; 2]) -> [Split<V>; 2] {
        whole_vector_leaves(self, a, rotations)
    }
    /// The high part's quotient is below 2^52, so it is rounded to an even one, which leaves less
    /// than `1.4p`. With the low part of four products or fewer, that is still exact.
    #[inline(always)]
    fn finish(self, sum: Split<V>, terms: usize) -> V {
        let high = self.reduce(sum.high.sub(V::splat(SUM_ROUNDER)), 1);
        self.tighten(high.add(if terms <= 4 { sum.low } else { self.tighten(sum.low) }))
    }

    #[inline(always)]
    fn read_narrow(self, words: &[u32]) -> V {
        self.of_integers(V::read_narrow(words))
    }
    #[inline(always)]
    fn read_wide(self, words: &[u64]) -> V {
        let words = V::read(words);
        let low = self.of_integers(words.and(V::splat(u32::MAX.into())));
        low.add(self.mul(self.of_integers(words.shr(32)), self.half_word))
    }
    #[inline(always)]
    fn read_small(self, words: &[u64]) -> V {
        self.of_integers(V::read(words))
    }
    #[inline(always)]
    fn of_integers(self, integers: V) -> V {
        let bias = V::splat(INTEGER_BIAS);
        integers.xor(bias).sub(bias)
    }
    #[inline(always)]
    fn to_integers(self, x: V) -> V {
        let bias = V::splat(INTEGER_BIAS);
        x.lift(self.p).add(bias).xor(bias)
    }
}
