//! Primes below 2^49, in the 52-bit words of IFMA, with Shoup's products.
//!
//! Tight and settled values are in `[0, 2p)`, and loose ones in `[0, 8p)`. The three spare bits save
//! half of the reductions, which a fiftieth bit would not repay. Products ignore the top twelve
//! bits of a lane, so all arithmetic is modulo 2^52 and those bits are never cleared on the way.

use std::marker::PhantomData;

use super::family::{Family, Lanes, Prime, Shape, whole_vector_leaves};
use crate::simd::{Factor, Ifma, InstructionSet};

#[derive(Clone, Copy)]
pub(crate) struct Word52;

impl Family for Word52 {
    type Word = u64;
    type Lanes<S: InstructionSet> = IfmaLanes<S, S::Ifma>;
    type Rounding = ();

    const BITS: u32 = 49;
    const RADIX_BITS: u32 = 52;
    const HOLDS_INTEGERS: bool = true;
    /// The largest with roots of unity of order 2^32.
    const CARRIERS: &[u64] =
        &[0x1_fffe_0000_0001, 0x1_fffc_0000_0001, 0x1_ffe7_0000_0001, 0x1_ffe1_0000_0001];

    fn rounding() {}

    #[inline]
    fn twiddle(prime: &Prime<Self>, residue: u64) -> Factor<u64> {
        Factor { value: residue, quotient: prime.quotient(residue) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct IfmaLanes<S, V> {
    p: V,
    minus_p: V,
    twice: V,
    minus_inverse: V,
    one_quotient: V,
    half_word: Factor<V>,
    set: PhantomData<S>,
}

/// The sums of the low and of the high 52 bits of the products.
#[derive(Clone, Copy)]
pub(crate) struct Halves<V> {
    low: V,
    high: V,
}

impl<S: InstructionSet, V: Ifma> Lanes for IfmaLanes<S, V> {
    type Family = Word52;
    type Word = u64;
    type Row = V::Row;
    type V = V;
    type Sum = Halves<V>;

    const SHAPE: Option<Shape> =
        if S::HAS_IFMA { Some(Shape { width: V::WIDTH, leaf: V::WIDTH }) } else { None };
    const IS_ROOMY: bool = true;

    #[inline(always)]
    fn new(prime: &Prime<Word52>) -> Self {
        Self {
            p: V::splat(prime.p),
            minus_p: V::splat(prime.p.wrapping_neg()),
            twice: V::splat(2 * prime.p),
            minus_inverse: V::splat(prime.minus_inverse),
            one_quotient: V::splat(prime.one.quotient),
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
        x.add(self.twice).sub(y)
    }
    #[inline(always)]
    fn sub_sums(self, x: V, y: V) -> V {
        x.add(self.twice.add(self.twice)).sub(y)
    }
    #[inline(always)]
    fn tighten(self, x: V) -> V {
        x.add_low_product(self.estimate(x, self.one_quotient), self.minus_p)
    }
    #[inline(always)]
    fn settle(self, x: V) -> V {
        x
    }
    #[inline(always)]
    fn negate(self, x: V) -> V {
        self.twice.sub(x)
    }

    #[inline(always)]
    fn estimate(self, x: V, quotient: V) -> V {
        V::splat(0).add_high_product(x, quotient)
    }
    #[inline(always)]
    fn remainder(self, x: V, estimate: V, value: V) -> V {
        V::splat(0).add_low_product(x, value).add_low_product(estimate, self.minus_p)
    }

    #[inline(always)]
    fn empty_sum(self) -> Halves<V> {
        Halves { low: V::splat(0), high: V::splat(0) }
    }
    #[inline(always)]
    fn mul_add(self, sum: Halves<V>, x: V, y: V) -> Halves<V> {
        Halves { low: sum.low.add_low_product(x, y), high: sum.high.add_high_product(x, y) }
    }
    #[inline(always)]
    fn leaf_products(self, a: &[V::Row; 2], rotations: &[[V::Row; 2]; 2]) -> [Halves<V>; 2] {
        whole_vector_leaves(self, a, rotations)
    }
    /// Montgomery's reduction. Each product is at most `4p² < p·2^51`, so `k` of them reduce to
    /// below `(k/2 + 1)·p`.
    #[inline(always)]
    fn finish(self, sum: Halves<V>, terms: usize) -> V {
        let multiple =
            self.mul_add(sum, V::splat(0).add_low_product(sum.low, self.minus_inverse), self.p);
        let reduced = multiple.high.add(multiple.low.shr(52));
        if terms <= 2 { reduced } else { self.tighten(reduced) }
    }

    #[inline(always)]
    fn read_narrow(self, words: &[u32]) -> V {
        V::read_narrow(words)
    }
    #[inline(always)]
    fn read_wide(self, words: &[u64]) -> V {
        let words = V::read(words);
        words.and(V::splat(u32::MAX.into())).add(self.mul(words.shr(32), self.half_word))
    }
    #[inline(always)]
    fn read_small(self, words: &[u64]) -> V {
        V::read(words)
    }
    #[inline(always)]
    fn of_integers(self, integers: V) -> V {
        integers
    }
    #[inline(always)]
    fn to_integers(self, x: V) -> V {
        let x = x.and(V::splat((1 << 52) - 1));
        x.min(x.sub(self.p))
    }
}
