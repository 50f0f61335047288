//! Lanes in AVX2 registers.
//!
//! Every intrinsic here needs only AVX2. [`Avx2`] is named nowhere but in `dispatch!`, under a
//! [`Support`], so its methods run only on a processor that has it.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::transmute;
use std::sync::LazyLock;

use super::{LANES, Lanes, Row};

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(crate) struct Support(());

static ENABLED: LazyLock<bool> = LazyLock::new(|| {
    is_x86_feature_detected!("avx2")
        && std::env::var_os("FPSERIES_BACKEND").is_none_or(|name| name != "portable")
});

impl Support {
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        #[cfg(test)]
        if crate::testing::PORTABLE_ONLY.get() {
            return None;
        }
        ENABLED.then_some(Self(()))
    }

    /// Compiles `kernel`, and all that inlines into it, for AVX2.
    #[inline(always)]
    pub(crate) fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2")]
        fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // A pointer, as in `outlined`.
        let enabled: unsafe fn(_) -> R = enabled;
        // SAFETY: `self` exists only after AVX2 was detected.
        unsafe { enabled(kernel) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Avx2(__m256i);

macro_rules! avx2 {
    ($intrinsics:expr) => {
        // SAFETY: the processor has AVX2 (see above), and every load is from an array of its size.
        unsafe { $intrinsics }
    };
}

/// Copies each odd lane over the even one below it.
#[inline(always)]
fn odd(x: __m256i) -> __m256i {
    avx2!(_mm256_shuffle_epi32::<0b11_11_01_01>(x))
}

/// Picks two lanes of `a` and then two of `b`, within each half.
#[inline(always)]
fn pick<const PATTERN: i32>(a: __m256i, b: __m256i) -> __m256i {
    avx2!(_mm256_castps_si256(_mm256_shuffle_ps::<PATTERN>(
        _mm256_castsi256_ps(a),
        _mm256_castsi256_ps(b)
    )))
}

/// No instruction at all, but the compiler keeps these in order.
#[inline]
#[target_feature(enable = "avx2")]
fn pinned(mut lanes: __m256i) -> __m256i {
    avx2!(asm!("/* {} */", inout(ymm_reg) lanes, options(nomem, nostack, preserves_flags)));
    lanes
}

const EVEN_LANES: i32 = 0b10_00_10_00;
const ODD_LANES: i32 = 0b11_01_11_01;

impl Lanes for Avx2 {
    /// The even lanes, and the odd lanes.
    type Wide = (__m256i, __m256i);
    const IS_REGISTER: bool = true;

    #[inline(always)]
    fn splat(value: u32) -> Self {
        Self(avx2!(_mm256_set1_epi32(value as i32)))
    }
    #[inline(always)]
    fn load(row: &Row) -> Self {
        Self(avx2!(_mm256_loadu_si256(row.as_ptr().cast())))
    }
    #[inline(always)]
    fn load_halves(words: &[u64; LANES]) -> (Self, Self) {
        let [first, second] = avx2!(transmute::<[u64; LANES], [__m256i; 2]>(*words));
        let (Self(a), Self(b)) = Self(first).zip::<2>(Self(second));
        (Self(pick::<EVEN_LANES>(a, b)), Self(pick::<ODD_LANES>(a, b)))
    }
    #[inline(always)]
    fn join_halves(low: Self, high: Self) -> [u64; LANES] {
        let (a, b) = low.zip::<4>(high);
        let (Self(first), Self(second)) = a.zip::<2>(b);
        avx2!(transmute::<[__m256i; 2], [u64; LANES]>([first, second]))
    }

    #[inline(always)]
    fn spread<const N: usize>(values: &[u32; N]) -> Self {
        // A broadcast from memory is free, and leaves each half to pick its own values.
        let (all, picks) = match N {
            2 => (
                avx2!(_mm256_set1_epi64x(values.as_ptr().cast::<i64>().read_unaligned())),
                [0, 0, 0, 0, 1, 1, 1, 1],
            ),
            4 => (
                avx2!(_mm256_broadcastsi128_si256(_mm_loadu_si128(values.as_ptr().cast()))),
                [0, 1, 0, 1, 2, 3, 2, 3],
            ),
            _ => return Self::load(&values.as_chunks().0[0]),
        };
        Self(avx2!(_mm256_castps_si256(_mm256_permutevar_ps(
            _mm256_castsi256_ps(pinned(all)),
            Self::load(&picks).0
        ))))
        .pin()
    }
    #[inline(always)]
    fn pin(self) -> Self {
        Self(avx2!(pinned(self.0)))
    }
    #[inline(always)]
    fn row(self) -> Row {
        avx2!(transmute::<__m256i, Row>(self.0))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(avx2!(_mm256_add_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(avx2!(_mm256_sub_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(avx2!(_mm256_min_epu32(self.0, other.0)))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(avx2!(_mm256_srl_epi32(self.0, _mm_cvtsi32_si128(bits as i32))))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(avx2!(_mm256_mullo_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn widen(self) -> Self::Wide {
        (self.0, odd(self.0))
    }
    #[inline(always)]
    fn spread_wide<const N: usize>(values: &[u32; N]) -> Self::Wide {
        let spread = Self::spread(values);
        if N == 2 { (spread.0, spread.0) } else { spread.widen() }
    }

    #[inline(always)]
    fn pin_wide(wide: Self::Wide) -> Self::Wide {
        avx2!((pinned(wide.0), pinned(wide.1)))
    }
    #[inline(always)]
    fn mul_window(window: &[u32; LANES + 1], value: u32) -> Self::Wide {
        // A load one word further on brings the odd lanes down without a shuffle.
        let ([even @ .., _], [_, odd @ ..]) = (window, window);
        Self::wide_mul((Self::load(even).0, Self::load(odd).0), Self::splat(value))
    }

    #[inline(always)]
    fn wide_add(a: Self::Wide, b: Self::Wide) -> Self::Wide {
        avx2!((_mm256_add_epi64(a.0, b.0), _mm256_add_epi64(a.1, b.1)))
    }
    #[inline(always)]
    fn wide_shr(wide: Self::Wide, bits: u32) -> Self::Wide {
        let bits = avx2!(_mm256_set1_epi64x(bits.into()));
        avx2!((_mm256_srlv_epi64(wide.0, bits), _mm256_srlv_epi64(wide.1, bits)))
    }
    #[inline(always)]
    fn wide_mul(wide: Self::Wide, splat: Self) -> Self::Wide {
        avx2!((_mm256_mul_epu32(wide.0, splat.0), _mm256_mul_epu32(wide.1, splat.0)))
    }
    #[inline(always)]
    fn mul_lows(a: Self::Wide, b: Self::Wide) -> Self::Wide {
        avx2!((_mm256_mul_epu32(a.0, b.0), _mm256_mul_epu32(a.1, b.1)))
    }
    #[inline(always)]
    fn wide_fold(wide: Self::Wide, bound: u32) -> Self::Wide {
        let bound = Self(avx2!(_mm256_set1_epi64x((bound as i64) << 32)));
        (Self(wide.0).fold(bound).0, Self(wide.1).fold(bound).0)
    }
    #[inline(always)]
    fn high(wide: Self::Wide) -> Self {
        Self(avx2!(_mm256_blend_epi32::<0b1010_1010>(odd(wide.0), wide.1)))
    }
    #[inline(always)]
    fn low(wide: Self::Wide) -> Self {
        Self(avx2!(_mm256_blend_epi32::<0b1010_1010>(wide.0, _mm256_slli_epi64::<32>(wide.1))))
    }

    #[inline(always)]
    fn zip<const N: usize>(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        let (low, high) = if N == 2 {
            avx2!((
                _mm256_permute2x128_si256::<0x20>(a, b),
                _mm256_permute2x128_si256::<0x31>(a, b)
            ))
        } else {
            avx2!((_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)))
        };
        (Self(low), Self(high))
    }
    #[inline(always)]
    fn unzip<const N: usize>(self, other: Self) -> (Self, Self) {
        if N == 2 {
            return self.zip::<2>(other);
        }
        (Self(pick::<EVEN_LANES>(self.0, other.0)), Self(pick::<ODD_LANES>(self.0, other.0)))
    }
}
