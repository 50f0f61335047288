//! Products without carries: those of polynomials modulo 2, with 64 terms to a word.
//!
//! A kernel is generic over [`Carryless`], and is called through [`carryless!`] or [`carryless_vectors!`]. As for any
//! other, all that it calls must inline.

#[cfg(fpseries_avx512)]
use crate::support::tuning::WIDEST_VECTORS_MIN;

/// A vector of words, and the way to multiply them.
pub(crate) trait Carryless: Copy {
    /// It divides 8.
    const WIDTH: usize;

    /// The sum of the products of the pairs.
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128;

    fn splat(word: u64) -> Self;
    fn read(words: &[u64]) -> Self;
    fn write(self, words: &mut [u64]);
    fn xor(self, other: Self) -> Self;
    fn shl(self, bits: u32) -> Self;
    fn shr(self, bits: u32) -> Self;

    /// The products of the lanes, with their words in an order of the processor's own.
    fn products(self, other: Self) -> [Self; 2];

    /// The low words of such products, and their high words.
    fn halves(products: [Self; 2]) -> [Self; 2];

    #[inline(always)]
    fn add_products(self, other: Self, sums: [Self; 2]) -> [Self; 2] {
        let products = self.products(other);
        [sums[0].xor(products[0]), sums[1].xor(products[1])]
    }
}

/// The instructions that multiply, which this processor has.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Multiply {
    Plain,
    #[cfg(target_arch = "x86_64")]
    Pclmul,
    #[cfg(fpseries_avx512)]
    Vpclmul,
    #[cfg(fpseries_avx512)]
    WideVpclmul,
    #[cfg(target_arch = "aarch64")]
    Pmull,
}

impl Multiply {
    /// The best for one word at a time.
    #[inline]
    pub(crate) fn for_words() -> Self {
        #[cfg(target_arch = "x86_64")]
        if super::Backend::best().halved().kind() == super::Kind::Avx2
            && is_x86_feature_detected!("pclmulqdq")
        {
            return Self::Pclmul;
        }
        #[cfg(target_arch = "aarch64")]
        if super::Backend::best().kind() == super::Kind::Neon
            && std::arch::is_aarch64_feature_detected!("aes")
        {
            return Self::Pmull;
        }
        Self::Plain
    }

    /// The best for about `_products` on vectors.
    #[inline]
    pub(crate) fn for_vectors(_products: usize) -> Self {
        #[cfg(fpseries_avx512)]
        if _products >= WIDEST_VECTORS_MIN.get()
            && Self::for_words() == Self::Pclmul
            && is_x86_feature_detected!("vpclmulqdq")
        {
            let is_wide = super::Backend::best().kind() == super::Kind::Avx512;
            return if is_wide { Self::WideVpclmul } else { Self::Vpclmul };
        }
        Self::for_words()
    }
}

/// Evaluates `body` with `V` as the type, compiled for these features. It follows a match of [`Multiply`].
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! compiled_for {
    ($features:literal, $vector:ident = $type:ty, $body:expr) => {{
        #[target_feature(enable = $features)]
        fn carryless<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        type $vector = $type;
        let kernel = crate::simd::identity(
            #[inline(always)]
            || $body,
        );
        #[allow(unsafe_code)]
        // SAFETY: a `Multiply` is one that the processor has.
        unsafe {
            carryless(kernel)
        }
    }};
}

/// `carryless!(|V| body)` evaluates a `body` that takes a word at a time, with `V` as a [`Carryless`].
macro_rules! carryless {
    (|$vector:ident| $body:expr) => {
        match crate::simd::Multiply::for_words() {
            #[cfg(target_arch = "x86_64")]
            crate::simd::Multiply::Pclmul => crate::simd::compiled_for!(
                "avx2,pclmulqdq",
                $vector = crate::simd::avx2::Words<false>,
                $body
            ),
            #[cfg(target_arch = "aarch64")]
            crate::simd::Multiply::Pmull => {
                crate::simd::compiled_for!("neon,aes", $vector = crate::simd::neon::Words, $body)
            }
            _ => {
                type $vector = u64;
                $body
            }
        }
    };
}

/// `carryless_vectors!(products, |V| body)` is the same for about so many products on vectors.
macro_rules! carryless_vectors {
    ($products:expr, |$vector:ident| $body:expr) => {
        match crate::simd::Multiply::for_vectors($products) {
            #[cfg(fpseries_avx512)]
            crate::simd::Multiply::Vpclmul => crate::simd::compiled_for!(
                "avx2,pclmulqdq,vpclmulqdq",
                $vector = crate::simd::avx2::Words<true>,
                $body
            ),
            #[cfg(fpseries_avx512)]
            crate::simd::Multiply::WideVpclmul => crate::simd::compiled_for!(
                "avx2,pclmulqdq,vpclmulqdq,avx512f,avx512vl",
                $vector = crate::simd::avx512::Words,
                $body
            ),
            _ => crate::simd::carryless!(|$vector| $body),
        }
    };
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) use compiled_for;
pub(crate) use {carryless, carryless_vectors};

impl Carryless for u64 {
    const WIDTH: usize = 1;

    /// By integer products of every fifth bit. At most 13 ones fall on a place, so their carries stay in
    /// the four places above it, which are masked out.
    #[inline]
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        const FIFTHS: u128 = u128::MAX / 31 * 4 + 1;
        let mut sums = [0; 5];
        for (a, b) in pairs {
            let part = |word: u64, i: usize| u128::from(word & (FIFTHS << i) as u64);
            for i in 0..5 {
                for j in 0..5 {
                    sums[(i + j) % 5] ^= part(a, i) * part(b, j);
                }
            }
        }
        (0..5).fold(0, |sum, i| sum | sums[i] & FIFTHS << i)
    }

    fn splat(word: u64) -> Self {
        word
    }

    fn read(words: &[u64]) -> Self {
        words[0]
    }

    fn write(self, words: &mut [u64]) {
        words[0] = self;
    }

    fn xor(self, other: Self) -> Self {
        self ^ other
    }

    fn shl(self, bits: u32) -> Self {
        self << bits
    }

    fn shr(self, bits: u32) -> Self {
        self >> bits
    }

    #[inline(never)]
    fn products(self, other: Self) -> [Self; 2] {
        let product = <Self as Carryless>::sum([(self, other)].into_iter());
        [product as u64, (product >> 64) as u64]
    }

    fn halves(products: [Self; 2]) -> [Self; 2] {
        products
    }
}
