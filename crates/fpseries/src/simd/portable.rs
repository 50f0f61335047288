//! Lanes as plain arrays, written for the compiler to vectorise.
//!
//! Inlining is not forced here, so that each loop is unrolled once and not at every use.

use super::{LANES, Lanes, Row};

#[derive(Clone, Copy)]
pub(crate) struct Portable(Row);

/// As `array::from_fn`, which takes several times as long to compile.
macro_rules! each_lane {
    ($i:ident => $value:expr) => {{
        let (mut lanes, mut $i) = ([0; LANES], 0);
        while $i < LANES {
            lanes[$i] = $value;
            $i += 1;
        }
        lanes
    }};
}

/// Where lane `i` of output `side` of a zip comes from, among the sixteen input lanes.
#[inline]
const fn zip_source(blocks: usize, side: usize, i: usize) -> usize {
    let (half, within) = (i / 4, i % 4);
    if blocks == 2 {
        LANES * half + 4 * side + within
    } else {
        LANES * (within % 2) + 4 * half + 2 * side + within / 2
    }
}

impl Lanes for Portable {
    type Wide = [u64; LANES];
    const IS_REGISTER: bool = false;

    #[inline]
    fn splat(value: u32) -> Self {
        Self([value; LANES])
    }
    #[inline]
    fn load(row: &Row) -> Self {
        Self(*row)
    }
    #[inline]
    fn load_halves(words: &[u64; LANES]) -> (Self, Self) {
        (Self::low(*words), Self::high(*words))
    }
    #[inline]
    fn join_halves(low: Self, high: Self) -> [u64; LANES] {
        each_lane!(i => (high.0[i] as u64) << 32 | low.0[i] as u64)
    }

    #[inline]
    fn spread<const N: usize>(values: &[u32; N]) -> Self {
        Self(each_lane!(i => values[i / 4 * (N / 2) + i % (N / 2)]))
    }
    #[inline]
    fn row(self) -> Row {
        self.0
    }

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(each_lane!(i => self.0[i].wrapping_add(other.0[i])))
    }
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(each_lane!(i => self.0[i].wrapping_sub(other.0[i])))
    }
    #[inline]
    fn min(self, other: Self) -> Self {
        Self(each_lane!(i => self.0[i].min(other.0[i])))
    }
    #[inline]
    fn shr(self, bits: u32) -> Self {
        Self(each_lane!(i => self.0[i] >> bits))
    }
    #[inline]
    fn mul_low(self, other: Self) -> Self {
        Self(each_lane!(i => self.0[i].wrapping_mul(other.0[i])))
    }
    #[inline]
    fn widen(self) -> Self::Wide {
        each_lane!(i => self.0[i].into())
    }
    #[inline]
    fn spread_wide<const N: usize>(values: &[u32; N]) -> Self::Wide {
        Self::spread(values).widen()
    }
    #[inline]
    fn mul_window(window: &[u32; LANES + 1], value: u32) -> Self::Wide {
        each_lane!(i => window[i] as u64 * value as u64)
    }

    #[inline]
    fn wide_add(a: Self::Wide, b: Self::Wide) -> Self::Wide {
        each_lane!(i => a[i].wrapping_add(b[i]))
    }
    #[inline]
    fn wide_shr(wide: Self::Wide, bits: u32) -> Self::Wide {
        each_lane!(i => wide[i] >> bits)
    }
    #[inline]
    fn wide_mul(wide: Self::Wide, splat: Self) -> Self::Wide {
        Self::mul_lows(wide, splat.widen())
    }
    #[inline]
    fn mul_lows(a: Self::Wide, b: Self::Wide) -> Self::Wide {
        each_lane!(i => a[i] as u32 as u64 * (b[i] as u32 as u64))
    }
    #[inline]
    fn wide_fold(wide: Self::Wide, bound: u32) -> Self::Wide {
        each_lane!(i => wide[i].min(wide[i].wrapping_sub((bound as u64) << 32)))
    }
    #[inline]
    fn high(wide: Self::Wide) -> Self {
        Self(each_lane!(i => (wide[i] >> 32) as u32))
    }
    #[inline]
    fn low(wide: Self::Wide) -> Self {
        Self(each_lane!(i => wide[i] as u32))
    }

    #[inline]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let both = [self.0, other.0];
        let side = |side| Self(each_lane!(i => both.as_flattened()[zip_source(N, side, i)]));
        (side(0), side(1))
    }
    #[inline]
    fn unzip<const N: usize>(self, other: Self) -> (Self, Self) {
        let mut both = [[0; LANES]; 2];
        for i in 0..LANES {
            both.as_flattened_mut()[zip_source(N, 0, i)] = self.0[i];
            both.as_flattened_mut()[zip_source(N, 1, i)] = other.0[i];
        }
        (Self(both[0]), Self(both[1]))
    }
}
