//! Scalar arithmetic modulo a value chosen at run time.

use std::fmt;
use std::hint::select_unpredictable;
use std::marker::PhantomData;

use super::word::Word;
use crate::simd::Factor;
use crate::support::tuned;
use crate::support::tuning::BIT_PRODUCTS_MIN;
use crate::{Error, Result};

/// The integers modulo any value from 2 to 2^64, chosen at run time.
///
/// `Ring<u32>` takes moduli up to 2^32 and is faster there. Every algorithm runs on a `Ring`; the
/// constant moduli such as [`Mod998244353`](type@crate::Mod998244353) are fronts for one.
///
/// # Examples
/// ```
/// use fpseries::{Poly, Ring};
///
/// let ring = Ring::<u64>::new(1 << 64)?;
/// let f = Poly::new(ring, [u64::MAX, 1]);
/// assert_eq!((&f * &f).coefficients(), [1, u64::MAX - 1, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ring<W = u64> {
    /// The modulus less one, which always fits.
    max: u64,
    /// `⌊(2^64 − 1) / m⌋`, for Barrett's reduction of one word.
    barrett: u64,
    /// `⌊(2^128 − 1) / (m << shift)⌋ − 2^64`, for Möller and Granlund's reduction of two.
    reciprocal: u64,
    shift: u32,
    word: PhantomData<W>,
}

impl<W: Word> Ring<W> {
    /// The integers modulo `modulus`.
    ///
    /// # Errors
    /// [`Error::InvalidModulus`] if it is below 2, or above 2^32 for `u32` or 2^64 for `u64`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Modulus;
    /// use fpseries::Ring;
    ///
    /// assert_eq!(Ring::<u32>::new(10)?.reduce(1234), 4);
    /// assert!(Ring::<u32>::new(1 << 40).is_err() && Ring::<u64>::new(1 << 40).is_ok());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(modulus: u128) -> Result<Self> {
        let limit = 1 << W::BITS;
        if (2..=limit).contains(&modulus) {
            Ok(Self::of(modulus))
        } else {
            Err(Error::InvalidModulus { modulus, limit })
        }
    }

    /// The ring of a modulus that is known to be in range.
    pub(crate) const fn of(modulus: u128) -> Self {
        assert!(modulus >= 2 && modulus <= 1 << W::BITS, "the modulus is out of range");
        let shift = (modulus as u64).leading_zeros() % 64;
        Self {
            max: (modulus - 1) as u64,
            barrett: (u64::MAX as u128 / modulus) as u64,
            reciprocal: (u128::MAX / (modulus << shift)) as u64,
            shift,
            word: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn size(self) -> u128 {
        self.max as u128 + 1
    }

    /// The largest residue, which is −1.
    #[inline(always)]
    pub(crate) fn minus_one(self) -> W {
        W::from_low(self.max)
    }

    /// Whether the vector kernels serve: words are narrow, and four times the modulus fits in one.
    #[inline(always)]
    pub(crate) fn is_small(self) -> bool {
        tuned::vector_kernels() && W::BITS == 32 && self.max < (1 << 30) - 1
    }

    /// Whether those on Shoup's product do, for which twice the modulus must fit.
    #[inline(always)]
    pub(crate) fn fits_lanes(self) -> bool {
        tuned::vector_kernels() && W::BITS == 32 && self.max < (1 << 31) - 1
    }

    /// Whether polynomials are best handled as bits.
    #[inline(always)]
    pub(crate) fn suits_bits(self) -> bool {
        tuned::bits() && self.max == 1
    }

    /// Whether a product is best taken on bits, if its shorter factor has `short` terms.
    #[inline(always)]
    pub(crate) fn multiplies_bits(self, short: usize) -> bool {
        tuned::bits() && self.suits_bits() && short >= BIT_PRODUCTS_MIN.get()
    }

    /// `⌊(2^64 − 1) / m⌋`.
    #[inline(always)]
    pub(crate) fn word_reciprocal(self) -> u64 {
        self.barrett
    }

    /// The same ring on other words, which hold its residues.
    #[inline(always)]
    pub(crate) fn with_word<V>(self) -> Ring<V> {
        let Self { max, barrett, reciprocal, shift, .. } = self;
        Ring { max, barrett, reciprocal, shift, word: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn add(self, a: W, b: W) -> W {
        debug_assert!(a.max(b) <= self.minus_one());
        let room = self.minus_one().minus(b);
        // A branch would be mispredicted half of the time.
        select_unpredictable(a > room, a.minus(room).minus(W::ONE), a.plus(b))
    }

    #[inline(always)]
    pub(crate) fn sub(self, a: W, b: W) -> W {
        debug_assert!(a.max(b) <= self.minus_one());
        let wrap = select_unpredictable(a < b, self.minus_one().plus(W::ONE), W::ZERO);
        a.minus(b).plus(wrap)
    }

    #[inline(always)]
    pub(crate) fn neg(self, a: W) -> W {
        self.sub(W::ZERO, a)
    }

    /// The product of a residue and any word.
    #[inline(always)]
    pub(crate) fn mul(self, a: W, b: W) -> W {
        self.mul_add(a, b, W::ZERO)
    }

    /// `a·b + c`, for residues `a` and `c` and any word `b`.
    #[inline(always)]
    pub(crate) fn mul_add(self, a: W, b: W, c: W) -> W {
        if W::BITS == 32 {
            return self.reduce(a.wide() * b.wide() + c.wide());
        }
        debug_assert!(a.max(c) <= self.minus_one());
        let [a, c] = [a, c].map(|residue| u128::from(residue.wide() << self.shift));
        self.reduce_normal(a * u128::from(b.wide()) + c)
    }

    /// A residue of a [small](Self::is_small) modulus with Shoup's quotient, short by less than 5/4.
    #[inline(always)]
    pub(crate) fn factor(self, value: u32) -> Factor<u32> {
        Factor { value, quotient: ((u64::from(value) * self.barrett) >> 32) as u32 }
    }

    #[inline(always)]
    pub(crate) fn reduce(self, value: u64) -> W {
        let modulus = self.max.wrapping_add(1);
        let quotient = ((value as u128 * self.barrett as u128) >> 64) as u64;
        let rest = value - quotient * modulus;
        W::from_low(rest.min(rest.wrapping_sub(modulus)))
    }

    /// The residue of a count or an index.
    #[inline(always)]
    pub(crate) fn integer(self, value: usize) -> W {
        self.reduce(value as u64)
    }

    pub(crate) fn signed(self, value: i64) -> W {
        let magnitude = self.reduce(value.unsigned_abs());
        if value < 0 { self.neg(magnitude) } else { magnitude }
    }

    #[inline(always)]
    pub(crate) fn of_magnitude(self, is_negative: bool, magnitude: u128) -> W {
        let value = match (magnitude >> 64) as u64 {
            0 => self.reduce(magnitude as u64),
            high => self.append(self.reduce(high), magnitude as u64),
        };
        if is_negative { self.neg(value) } else { value }
    }

    /// How far the modulus must be shifted to set its top bit.
    #[inline(always)]
    pub(crate) fn normal_shift(self) -> u32 {
        self.shift
    }

    /// A ring that needs no shift, in a form that shows the compiler so.
    #[inline(always)]
    pub(crate) fn unshifted(self) -> Self {
        debug_assert_eq!(self.shift, 0);
        Self { shift: 0, ..self }
    }

    /// The modulus so shifted. For 2^64 it wraps to zero, and every reduction then leaves the low
    /// word, as it should.
    #[inline(always)]
    pub(crate) fn divisor(self) -> u64 {
        self.max.wrapping_add(1) << self.shift
    }

    /// Reduces a value below `m · 2^64`.
    #[inline(always)]
    pub(crate) fn reduce_short(self, value: u128) -> W {
        debug_assert!(value >> 64 <= self.max.into());
        self.reduce_normal(value << (self.shift % 64))
    }

    /// Reduces `top · 2^128 + low`, a sum of fewer than 2^32 products of a residue and a word.
    #[inline(always)]
    pub(crate) fn reduce_long(self, top: u64, low: u128) -> W {
        let (divisor, shift) = (self.divisor(), self.shift % 64);
        let top = (((u128::from(top) << 64 | low >> 64) << shift) >> 64) as u64;
        // This is 2^128 modulo the divisor.
        let wrap = u128::from(self.reciprocal.wrapping_mul(divisor).wrapping_neg());
        let (mut sum, carry) = (low << shift).overflowing_add(u128::from(top) * wrap);
        if carry {
            sum += wrap;
        }
        let high = (sum >> 64) as u64;
        self.reduce_normal(
            u128::from(high.min(high.wrapping_sub(divisor))) << 64 | u128::from(sum as u64),
        )
    }

    /// Reduces a value below `m · 2^64` that has been shifted as the modulus has. See Möller and
    /// Granlund, "Improved division by invariant integers" (2011).
    #[inline(always)]
    pub(crate) fn reduce_normal(self, value: u128) -> W {
        let divisor = self.divisor();
        let estimate = ((value >> 64) * self.reciprocal as u128).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let overshot = rest > estimate as u64;
        let rest = rest.wrapping_add(std::hint::select_unpredictable(overshot, divisor, 0));
        W::from_low(rest.min(rest.wrapping_sub(divisor)) >> self.shift)
    }

    /// The residue of `high · 2^64 + low`, for a reduced `high`.
    #[inline(always)]
    pub(crate) fn append(self, high: W, low: u64) -> W {
        self.reduce_short((high.wide() as u128) << 64 | low as u128)
    }

    #[inline]
    pub(crate) fn pow(self, mut base: W, mut exponent: u64) -> W {
        let mut power = if exponent & 1 == 1 { base } else { W::ONE };
        while exponent > 1 {
            (base, exponent) = (self.mul(base, base), exponent >> 1);
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// `start, start·ratio, start·ratio², …`
    pub(crate) fn powers(self, start: W, ratio: W) -> impl Iterator<Item = W> {
        std::iter::successors(Some(start), move |&power| Some(self.mul(power, ratio)))
    }

    /// The first `len` of the [`powers`](Self::powers).
    pub(crate) fn progression(self, start: W, ratio: W, len: usize) -> Vec<W> {
        self.powers(start, ratio).take(len).collect::<Vec<_>>()
    }

    #[cold]
    pub(crate) fn not_invertible(self, value: u64) -> Error {
        let modulus = self.size();
        Error::NotInvertible { value, modulus, factor: gcd(value.into(), modulus) }
    }
}

impl<W: Word> fmt::Debug for Ring<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ring({})", self.size())
    }
}

pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
