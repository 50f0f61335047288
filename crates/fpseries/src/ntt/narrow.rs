//! Primes below 2^30, in 32-bit lanes, with Shoup's products.
//!
//! | | Tight | Loose | Settled |
//! | --- | --- | --- | --- |
//! | With unsigned products | `[0, 2p)` | `[0, 4p)` | `[0, p)` |
//! | With signed, rounding products | `[−p, p)` | `[−2p, 2p)` | `[0, p)` |
//!
//! A rounded twiddle quotient is off by at most 1/2, so for `|x| < 2^31` the rounded estimate of
//! `x·w/p` is off by less than 1/2 + 1/2, and the remainder is within `p` of zero.

use super::family::{Family, Lanes, Prime, Shape};
use crate::simd::{Factor, InstructionSet, Integers, NARROW_LEAF, Sums};

#[derive(Clone, Copy)]
pub(crate) struct Narrow;

impl Family for Narrow {
    type Word = u32;
    type Lanes<S: InstructionSet> = NarrowLanes<S::Integers>;
    type Rounding = ();

    const BITS: u32 = 30;
    const RADIX_BITS: u32 = 32;
    const HOLDS_INTEGERS: bool = true;
    /// The largest with roots of unity of order 2^23.
    const CARRIERS: &[u32] =
        &[998_244_353, 897_581_057, 880_803_841, 754_974_721, 645_922_817, 595_591_169];

    fn rounding() {}

    #[inline]
    fn twiddle(prime: &Prime<Self>, residue: u32) -> Factor<u32> {
        Factor { value: residue, quotient: prime.quotient(residue) as u32 }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct NarrowLanes<V> {
    p: V,
    twice: V,
    minus_inverse: V,
    one_quotient: V,
    half_word: Factor<V>,
}

impl<V: Integers> NarrowLanes<V> {
    /// From below `2p` to tight.
    #[inline(always)]
    fn centre(self, x: V) -> V {
        if V::PREFERS_SIGNED { x.sub(self.p) } else { x }
    }
}

impl<V: Integers> Lanes for NarrowLanes<V> {
    type Family = Narrow;
    type Word = u32;
    type Row = V::Row;
    type V = V;
    type Sum = V::Sums;

    const SHAPE: Option<Shape> = Some(Shape { width: V::WIDTH, leaf: NARROW_LEAF });
    const IS_ROOMY: bool = false;

    #[inline(always)]
    fn new(prime: &Prime<Narrow>) -> Self {
        Self {
            p: V::splat(prime.p as u32),
            twice: V::splat(2 * prime.p as u32),
            minus_inverse: V::splat(prime.minus_inverse as u32),
            one_quotient: V::splat(prime.one.quotient),
            half_word: prime.half_word.splat(),
        }
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        x.add(y)
    }
    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        if V::PREFERS_SIGNED { x.sub(y) } else { x.add(self.twice).sub(y) }
    }
    #[inline(always)]
    fn tighten(self, x: V) -> V {
        if V::PREFERS_SIGNED {
            x.sub(x.mul_high_signed(self.one_quotient).mul_low(self.p))
        } else {
            x.fold(self.twice)
        }
    }
    #[inline(always)]
    fn tight_difference(self, x: V, y: V) -> V {
        if V::PREFERS_SIGNED { self.tighten(x.sub(y)) } else { x.sub(y).lift(self.twice) }
    }
    #[inline(always)]
    fn settle(self, x: V) -> V {
        if V::PREFERS_SIGNED { x.lift(self.p) } else { x.fold(self.p) }
    }
    #[inline(always)]
    fn negate(self, x: V) -> V {
        self.p.sub(x)
    }

    #[inline(always)]
    fn estimate(self, x: V, quotient: V) -> V {
        if V::PREFERS_SIGNED { x.mul_high_signed(quotient) } else { x.mul_high(quotient) }
    }
    #[inline(always)]
    fn remainder(self, x: V, estimate: V, value: V) -> V {
        let multiple = estimate.mul_low(self.p);
        x.mul_low(value).sub(multiple)
    }

    #[inline(always)]
    fn empty_sum(self) -> V::Sums {
        V::Sums::zero()
    }
    #[inline(always)]
    fn mul_add(self, sum: V::Sums, x: V, y: V) -> V::Sums {
        sum.mul_add(x, y)
    }
    #[inline(always)]
    fn leaf_products(self, a: &[V::Row; 2], rotations: &[[V::Row; 2]; 2]) -> [V::Sums; 2] {
        [V::Sums::leaf_products(&a[0], &rotations[0]), V::Sums::leaf_products(&a[1], &rotations[1])]
    }
    /// Each product is below `p·2^30`, so `k` of them reduce to below `(k/4 + 1)·p`.
    #[inline(always)]
    fn finish(self, sum: V::Sums, terms: usize) -> V {
        let reduced = sum.montgomery(self.p, self.minus_inverse);
        self.centre(if terms <= 4 { reduced } else { reduced.fold(self.twice) })
    }

    /// For a prime above 2^29, any word is below `8p`.
    #[inline(always)]
    fn read_narrow(self, words: &[u32]) -> V {
        V::read(words).fold(self.twice.add(self.twice)).fold(self.twice)
    }
    #[inline(always)]
    fn read_wide(self, words: &[u64]) -> V {
        let (low, high) = V::Sums::read_halves(words);
        let high =
            self.remainder(high, high.mul_high(self.half_word.quotient), self.half_word.value);
        self.centre(low.fold(self.twice.add(self.twice)).fold(self.twice)).add(self.centre(high))
    }
    #[inline(always)]
    fn read_small(self, words: &[u64]) -> V {
        V::Sums::read_halves(words).0
    }
    #[inline(always)]
    fn read_small_narrow(self, words: &[u32]) -> V {
        V::read(words)
    }
    #[inline(always)]
    fn of_integers(self, integers: V) -> V {
        integers
    }
    #[inline(always)]
    fn to_integers(self, x: V) -> V {
        self.settle(x)
    }
}
