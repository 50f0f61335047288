//! Products of polynomials over the field of two elements, with 64 terms to a word.

use super::Backend;

/// A way to multiply words without carries.
trait Carryless {
    /// The sum of the products of the pairs.
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128;
}

/// Integer products of every fifth bit. At most 13 ones fall on a place, so their carries stay in
/// the four places above it, which are masked out.
struct Plain;

impl Carryless for Plain {
    #[inline(always)]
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
}

/// Named only under a check that the processor has the instruction.
#[cfg(target_arch = "x86_64")]
struct Pclmul;

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
impl Carryless for Pclmul {
    #[inline(always)]
    fn sum(pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        use std::arch::x86_64::*;
        // SAFETY: the processor has PCLMULQDQ, and any 128 bits are a number.
        unsafe {
            let mut sum = _mm_setzero_si128();
            for (a, b) in pairs {
                let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b));
            }
            std::mem::transmute::<__m128i, u128>(sum)
        }
    }
}

impl Backend {
    /// Whether carry-less products take one instruction.
    #[inline]
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn has_carryless(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        if self.halved().kind() == super::Kind::Avx2 {
            return is_x86_feature_detected!("pclmulqdq");
        }
        false
    }
}

/// Defines a function whose body is compiled for each [`Carryless`], as `$way`.
macro_rules! kernel {
    ($(#[$doc:meta])* fn $name:ident<$way:ident>($($arg:ident: $type:ty),*) $body:block) => {
        $(#[$doc])*
        #[allow(unsafe_code)]
        pub(crate) fn $name($($arg: $type),*) {
            #[inline(always)]
            fn generic<$way: Carryless>($($arg: $type),*) $body

            #[cfg(target_arch = "x86_64")]
            if Backend::best().has_carryless() {
                #[target_feature(enable = "avx2,pclmulqdq")]
                fn pclmul($($arg: $type),*) {
                    generic::<Pclmul>($($arg),*)
                }
                // SAFETY: the processor has both.
                return unsafe { pclmul($($arg),*) };
            }
            generic::<Plain>($($arg),*)
        }
    };
}

kernel! {
    /// Adds the low words of `a · b` to `out`, which is no longer than both together.
    fn add_product<C>(out: &mut [u64], a: &[u64], b: &[u64]) {
        let mut carry = 0;
        for (k, out) in out.iter_mut().enumerate() {
            let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
            let (a, b) = (&a[first..end], &b[k + 1 - end..k + 1 - first]);
            let sum = C::sum(a.iter().copied().zip(b.iter().rev().copied()));
            (*out, carry) = (*out ^ carry ^ sum as u64, (sum >> 64) as u64);
        }
    }
}

kernel! {
    /// Sets `out`, which is twice as long, to `a²`.
    fn square<C>(out: &mut [u64], a: &[u64]) {
        for (out, &a) in out.as_chunks_mut().0.iter_mut().zip(a) {
            let square = C::sum([(a, a)].into_iter());
            *out = [square as u64, (square >> 64) as u64];
        }
    }
}

kernel! {
    /// Multiplies the column `(a, b)` by a matrix. Both have one length, and room for the result.
    fn mix<C>(matrix: [[u64; 2]; 2], a: &mut [u64], b: &mut [u64]) {
        let mut carries = [0; 2];
        for (a, b) in a.iter_mut().zip(b) {
            let upper = C::sum([(matrix[0][0], *a), (matrix[0][1], *b)].into_iter());
            let lower = C::sum([(matrix[1][0], *a), (matrix[1][1], *b)].into_iter());
            (*a, *b) = (carries[0] ^ upper as u64, carries[1] ^ lower as u64);
            carries = [(upper >> 64) as u64, (lower >> 64) as u64];
        }
    }
}
