//! Modular arithmetic on 32-bit lanes, for any modulus `p` below 2^30.
//!
//! Values are left unreduced where they can be: a lane has room for anything below `4p`. Shoup's
//! product alone needs only `2p`, and so serves up to 2^31.

use super::vector::{Integers, Sums, Vector};

/// A constant with an approximation to `value/p`, which spares a product by it any division. In
/// this file that is Shoup's `⌊value · 2^32 / p⌋`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Factor<T> {
    pub value: T,
    pub quotient: T,
}

impl Factor<u32> {
    #[inline]
    pub(crate) fn new(value: u32, p: u32) -> Self {
        debug_assert!(value < p);
        Self { value, quotient: ((u64::from(value) << 32) / u64::from(p)) as u32 }
    }
}

impl<T> Factor<T> {
    #[inline(always)]
    pub(crate) fn splat<V: Vector<Word = T>>(self) -> Factor<V> {
        Factor { value: V::splat(self.value), quotient: V::splat(self.quotient) }
    }
}

/// The modulus in every lane.
#[derive(Clone, Copy)]
pub(crate) struct Reducer<V> {
    pub p: V,
    pub twice: V,
}

impl<V: Integers> Reducer<V> {
    #[inline(always)]
    pub(crate) fn new(p: u32) -> Self {
        debug_assert!((2..1 << 31).contains(&p));
        Self { p: V::splat(p), twice: V::splat(2 * p) }
    }

    /// `x · factor`, below `2p`, for any `x`: the quotient is short by less than two.
    #[inline(always)]
    pub(crate) fn mul(self, x: V, factor: Factor<V>) -> V {
        x.mul_low(factor.value).sub(x.mul_high(factor.quotient).mul_low(self.p))
    }

    /// From below `4p` to below `p`.
    #[inline(always)]
    pub(crate) fn reduce(self, x: V) -> V {
        x.fold(self.twice).fold(self.p)
    }
}

/// Reduces 64-bit lanes modulo any `p`, odd or not.
#[derive(Clone, Copy)]
pub(crate) struct WideReducer<V> {
    pub reducer: Reducer<V>,
    one: Factor<V>,
    radix: Factor<V>,
}

impl<V: Integers> WideReducer<V> {
    /// `reciprocal` is `⌊(2^64 − 1)/p⌋`, whose halves are Shoup's quotients for 1 and for 2^32.
    #[inline(always)]
    pub(crate) fn new(p: u32, reciprocal: u64) -> Self {
        debug_assert_eq!(reciprocal, u64::MAX / u64::from(p));
        let one = Factor { value: 1, quotient: (reciprocal >> 32) as u32 };
        let radix =
            Factor { value: (one.quotient * p).wrapping_neg(), quotient: reciprocal as u32 };
        Self { reducer: Reducer::new(p), one: one.splat(), radix: radix.splat() }
    }

    /// Each word, below `2p`.
    #[inline(always)]
    pub(crate) fn reduce_word(self, words: V) -> V {
        words.sub(words.mul_high(self.one.quotient).mul_low(self.reducer.p))
    }

    /// Each sum, below `p`.
    #[inline(always)]
    pub(crate) fn reduce(self, sums: V::Sums) -> V {
        let r = self.reducer;
        r.reduce(self.reduce_word(sums.low()).add(r.mul(sums.high(), self.radix)))
    }
}

/// Multiplies two varying residues modulo any `p`, by Barrett's method.
///
/// With `2^b ≤ p < 2^(b+1)`, the top `t = ⌊x·y / 2^(b−1)⌋` of a product fits in a lane. The quotient
/// `⌊t · ⌊2^(b+31)/p⌋ / 2^32⌋` is short by less than 1/2 for the first floor, and 1 for each other.
#[derive(Clone, Copy)]
pub(crate) struct Multiplier<V> {
    pub reducer: Reducer<V>,
    bits: u32,
    reciprocal: V,
}

impl<V: Integers> Multiplier<V> {
    /// `reciprocal` is `⌊(2^64 − 1)/p⌋`.
    #[inline(always)]
    pub(crate) fn new(p: u32, reciprocal: u64) -> Self {
        let bits = p.ilog2();
        Self {
            reducer: Reducer::new(p),
            bits,
            reciprocal: V::splat((reciprocal >> (33 - bits)) as u32),
        }
    }

    /// `x · y`, below `3p`, for operands below `p`.
    #[inline(always)]
    pub(crate) fn mul(self, x: V, y: V) -> V {
        let top = x.shl(31 - self.bits).mul_high(y.shl(2));
        x.mul_low(y).sub(top.mul_high(self.reciprocal).mul_low(self.reducer.p))
    }
}
