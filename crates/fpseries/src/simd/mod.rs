//! Arithmetic on eight lanes at once, for each instruction set, and the run-time choice.
//!
//! A kernel is an `#[inline(always)]` function generic over [`Lanes`], called through
//! [`dispatch!`]. Everything that it calls must inline too, closures included, or it silently
//! loses the instruction set.

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
mod elementwise;
mod modular;
mod portable;

pub(crate) use elementwise::{map, update};
pub(crate) use modular::{Factor, Multiplier, Reducer, WideReducer};
pub(crate) use portable::Portable;

pub(crate) const LANES: usize = 8;

/// One vector's worth of memory.
pub(crate) type Row = [u32; LANES];

/// Eight `u32` lanes with wrapping arithmetic.
pub(crate) trait Lanes: Copy {
    /// Eight `u64` lanes.
    type Wide: Copy;
    /// Whether the lanes fit one register. Otherwise there are too few to repay a pipeline.
    const IS_REGISTER: bool;

    fn splat(value: u32) -> Self;
    fn load(row: &Row) -> Self;
    /// The low and the high halves of eight wide words.
    fn load_halves(words: &[u64; LANES]) -> (Self, Self);
    /// Undoes [`Lanes::load_halves`].
    fn join_halves(low: Self, high: Self) -> [u64; LANES];
    /// The `N` values spread as [`Lanes::zip`] spreads the blocks that they belong to.
    fn spread<const N: usize>(values: &[u32; N]) -> Self;
    /// [`Lanes::spread`], widened.
    fn spread_wide<const N: usize>(values: &[u32; N]) -> Self::Wide;
    /// The lanes in the low halves of wide ones, whose high halves are arbitrary.
    fn widen(self) -> Self::Wide;
    fn row(self) -> Row;

    /// The same value, which the compiler must have computed between the pins before and after.
    #[inline(always)]
    fn pin(self) -> Self {
        self
    }

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn shr(self, bits: u32) -> Self;
    fn mul_low(self, other: Self) -> Self;

    /// The first eight words of `window` times one value. The ninth may be read.
    fn mul_window(window: &[u32; LANES + 1], value: u32) -> Self::Wide;

    fn wide_add(a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn wide_shr(wide: Self::Wide, bits: u32) -> Self::Wide;
    /// The low half of each lane times one value, given in every lane.
    fn wide_mul(wide: Self::Wide, splat: Self) -> Self::Wide;
    /// The products of the low halves.
    fn mul_lows(a: Self::Wide, b: Self::Wide) -> Self::Wide;
    /// Subtracts `bound` from each high half that is at least `bound`.
    fn wide_fold(wide: Self::Wide, bound: u32) -> Self::Wide;
    fn high(wide: Self::Wide) -> Self;
    fn low(wide: Self::Wide) -> Self;

    /// Regroups two vectors into the low and the high halves of `N` blocks. Applied for `N` = 2, 4
    /// and 8 in turn, it takes two blocks of eight down to eight blocks of two.
    fn zip<const N: usize>(self, other: Self) -> (Self, Self);
    /// Undoes [`Lanes::zip`].
    fn unzip<const N: usize>(self, other: Self) -> (Self, Self);

    #[inline(always)]
    fn pin_wide(wide: Self::Wide) -> Self::Wide {
        wide
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> Self::Wide {
        Self::mul_lows(self.widen(), other.widen())
    }

    /// Subtracts `bound` from each lane that is at least `bound`.
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        self.min(self.sub(bound))
    }

    /// Adds `bound` to each lane that has wrapped below zero, by no more than `bound`.
    #[inline(always)]
    fn lift(self, bound: Self) -> Self {
        self.min(self.add(bound))
    }
}

/// Calls a kernel with the best [`Lanes`] that this processor has as its first type argument.
macro_rules! dispatch {
    ($kernel:ident $(::<$($extra:tt),*>)? ($($argument:expr),* $(,)?)) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match crate::simd::avx2::Support::detect() {
            Some(support) => support.run(
                #[inline(always)]
                || $kernel::<crate::simd::avx2::Avx2 $($(, $extra)*)?>($($argument),*),
            ),
            None => crate::simd::outlined(
                #[inline(always)]
                || $kernel::<crate::simd::Portable $($(, $extra)*)?>($($argument),*),
            ),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $kernel::<crate::simd::Portable $($(, $extra)*)?>($($argument),*);
        result
    }};
}

pub(crate) use dispatch;

/// Keeps the portable kernel's body, and its stack frame, out of the caller.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn outlined<R>(kernel: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn apart<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
    // The pointer folds away, but it spares the compiler a search of the kernel for recursion on
    // behalf of every function that can reach it.
    let apart: fn(_) -> R = apart;
    apart(kernel)
}

/// Runs a plain loop, which the compiler may vectorise with the best instruction set.
#[inline(always)]
pub(crate) fn vectorized<R>(body: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(support) = avx2::Support::detect() {
        return support.run(body);
    }
    body()
}

#[inline(always)]
pub(crate) fn rows(words: &[u32]) -> &[Row] {
    words.as_chunks().0
}

#[inline(always)]
pub(crate) fn rows_mut(words: &mut [u32]) -> &mut [Row] {
    words.as_chunks_mut().0
}

/// Up to eight words, followed by zeros.
#[inline(always)]
pub(crate) fn padded<T: Copy + Default>(words: &[T]) -> [T; LANES] {
    let mut row = [T::default(); LANES];
    row[..words.len()].copy_from_slice(words);
    row
}
