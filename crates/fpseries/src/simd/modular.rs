//! Modular arithmetic on lanes, for a modulus `p` below 2^30.
//!
//! Values are left unreduced where they can be: a lane has room for anything below `4p`.

use super::Lanes;

/// A constant `value < p` with Shoup's quotient `⌊value · 2^32 / p⌋`, as words or as lanes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Factor<T = u32> {
    pub value: T,
    pub quotient: T,
}

impl Factor {
    #[inline]
    pub(crate) fn new(value: u32, p: u32) -> Self {
        Self { value, quotient: (((value as u64) << 32) / p as u64) as u32 }
    }

    #[inline(always)]
    pub(crate) fn splat<L: Lanes>(self) -> Factor<L> {
        Factor { value: L::splat(self.value), quotient: L::splat(self.quotient) }
    }
}

impl Factor<&u32> {
    #[inline(always)]
    pub(crate) fn copied(self) -> Factor {
        Factor { value: *self.value, quotient: *self.quotient }
    }
}

/// The modulus in every lane.
#[derive(Clone, Copy)]
pub(crate) struct Reducer<L> {
    pub p: L,
    pub twice: L,
}

impl<L: Lanes> Reducer<L> {
    #[inline(always)]
    pub(crate) fn new(p: u32) -> Self {
        Self { p: L::splat(p), twice: L::splat(2 * p) }
    }

    /// `x · factor`, below `2p`, for any `x`: the quotient is short by less than two.
    #[inline(always)]
    pub(crate) fn mul(self, x: L, factor: Factor<L>) -> L {
        x.mul_low(factor.value).sub(L::high(x.mul_wide(factor.quotient)).mul_low(self.p))
    }

    /// `x · factor`, below `p`, for any `x`.
    #[inline(always)]
    pub(crate) fn mul_reduced(self, x: L, factor: Factor<L>) -> L {
        self.mul(x, factor).fold(self.p)
    }

    /// `x − y + 2p`, which is below `4p` for operands below `2p`.
    #[inline(always)]
    pub(crate) fn difference(self, x: L, y: L) -> L {
        x.add(self.twice).sub(y)
    }

    /// From below `4p` to below `p`.
    #[inline(always)]
    pub(crate) fn reduce(self, x: L) -> L {
        x.fold(self.twice).fold(self.p)
    }

    /// Montgomery's `wide / 2^32`, below `wide / 2^32 + p`, given `−1/p mod 2^32`.
    #[inline(always)]
    pub(crate) fn montgomery(self, wide: L::Wide, minus_inverse: L) -> L {
        L::high(L::wide_add(wide, L::wide_mul(L::wide_mul(wide, minus_inverse), self.p)))
    }
}

/// Reduces 64-bit lanes modulo any `p`, odd or not.
#[derive(Clone, Copy)]
pub(crate) struct WideReducer<L> {
    pub reducer: Reducer<L>,
    one: Factor<L>,
    radix: Factor<L>,
}

impl<L: Lanes> WideReducer<L> {
    #[inline(always)]
    pub(crate) fn new(p: u32) -> Self {
        // The halves of ⌊2^64/p⌋ are Shoup's quotients for 1 and for 2^32 mod p.
        let reciprocal = u64::MAX / u64::from(p);
        let one = Factor { value: 1, quotient: (reciprocal >> 32) as u32 };
        let radix =
            Factor { value: (one.quotient * p).wrapping_neg(), quotient: reciprocal as u32 };
        Self { reducer: Reducer::new(p), one: one.splat(), radix: radix.splat() }
    }

    /// `high · 2^32 + low`, below `p`.
    #[inline(always)]
    pub(crate) fn reduce_halves(self, low: L, high: L) -> L {
        let r = self.reducer;
        let low = low.sub(L::high(low.mul_wide(self.one.quotient)).mul_low(r.p));
        r.reduce(low.add(r.mul(high, self.radix)))
    }

    #[inline(always)]
    pub(crate) fn reduce(self, wide: L::Wide) -> L {
        self.reduce_halves(L::low(wide), L::high(wide))
    }
}

/// Multiplies two varying residues modulo any `p`, by Barrett's method.
#[derive(Clone, Copy)]
pub(crate) struct Multiplier<L> {
    pub reducer: Reducer<L>,
    shift: u32,
    reciprocal: L,
}

impl<L: Lanes> Multiplier<L> {
    #[inline(always)]
    pub(crate) fn new(p: u32) -> Self {
        // The shifted product fits in a lane, and the quotient is short by less than 2.5.
        let shift = p.ilog2() - 1;
        let reciprocal = L::splat(((1u64 << (32 + shift)) / p as u64) as u32);
        Self { reducer: Reducer::new(p), shift, reciprocal }
    }

    /// `x · y`, below `3p`, for operands below `p`.
    #[inline(always)]
    pub(crate) fn mul(self, x: L, y: L) -> L {
        let top = L::wide_shr(x.mul_wide(y), self.shift);
        x.mul_low(y).sub(L::high(L::wide_mul(top, self.reciprocal)).mul_low(self.reducer.p))
    }
}
