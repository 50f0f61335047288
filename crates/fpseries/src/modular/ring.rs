//! Scalar arithmetic modulo a value chosen at run time.

use std::fmt;
use std::marker::PhantomData;

use super::word::Word;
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

    /// Whether words are narrow and four times the modulus fits in one: the vector kernels' range.
    #[inline(always)]
    pub(crate) fn is_small(self) -> bool {
        W::BITS == 32 && self.max < (1 << 30) - 1
    }

    /// `⌊(2^64 − 1) / m⌋`.
    #[inline(always)]
    pub(super) fn word_reciprocal(self) -> u64 {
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
        if a > room { a.minus(room).minus(W::ONE) } else { a.plus(b) }
    }

    #[inline(always)]
    pub(crate) fn sub(self, a: W, b: W) -> W {
        debug_assert!(a.max(b) <= self.minus_one());
        let wrap = if a < b { self.minus_one().plus(W::ONE) } else { W::ZERO };
        a.minus(b).plus(wrap)
    }

    #[inline(always)]
    pub(crate) fn neg(self, a: W) -> W {
        self.sub(W::ZERO, a)
    }

    #[inline(always)]
    pub(crate) fn mul(self, a: W, b: W) -> W {
        if W::BITS == 32 {
            self.reduce(a.wide() * b.wide())
        } else {
            self.reduce_short(a.wide() as u128 * b.wide() as u128)
        }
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

    /// Reduces a value below `m · 2^64`.
    #[inline(always)]
    pub(crate) fn reduce_short(self, value: u128) -> W {
        debug_assert!(value >> 64 <= self.max.into());
        // For 2^64 the divisor wraps to zero and what is left is the low word, as it should be.
        let divisor = self.max.wrapping_add(1) << self.shift;
        let value = value << (self.shift % 64);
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

    pub(crate) fn pow(self, mut base: W, mut exponent: u64) -> W {
        let mut power = W::ONE;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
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

    /// The inverse of a unit, by Euclid's algorithm.
    pub(crate) fn inv(self, value: W) -> Result<W> {
        if value <= W::ONE {
            return if value == W::ONE { Ok(value) } else { Err(Error::DivisionByZero) };
        }
        // The first step divides m − value, which fits in a word even for m = 2^64. The cofactors
        // alternate in sign, so only their magnitudes are kept.
        let (mut a, mut b) = (self.neg(value).wide(), value.wide());
        let (mut a_factor, mut b_factor, mut b_is_negative) = (1u64, 1u64, false);
        while b > 1 {
            (a_factor, b_factor) =
                (b_factor, a_factor.wrapping_add((a / b).wrapping_mul(b_factor)));
            (a, b, b_is_negative) = (b, a % b, !b_is_negative);
        }
        if b == 0 {
            return Err(self.not_invertible(value.wide()));
        }
        let magnitude = W::from_low(b_factor);
        Ok(if b_is_negative { self.neg(magnitude) } else { magnitude })
    }

    /// The inverse of a positive integer; an error names the integer, not its residue.
    pub(crate) fn inv_integer(self, value: u64) -> Result<W> {
        self.inv(self.reduce(value)).map_err(|_| self.not_invertible(value))
    }

    pub(crate) fn not_invertible(self, value: u64) -> Error {
        let modulus = self.size();
        Error::NotInvertible { value, modulus, factor: gcd(value.into(), modulus) }
    }

    /// `Σ a[i] · b[len − 1 − i]` for slices of one length: a term of their product.
    #[inline(always)]
    pub(crate) fn dot_reversed(self, a: &[W], b: &[W]) -> W {
        let mut sum = Sum::default();
        sum.add_reversed(a, b);
        sum.reduce(self)
    }
}

impl<W: Word> fmt::Debug for Ring<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ring({})", self.size())
    }
}

/// A sum of products that is reduced once, at the end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    pub(crate) fn add_product<W: Word>(&mut self, a: W, b: W) {
        if W::BITS == 32 {
            self.low += (a.wide() * b.wide()) as u128;
        } else {
            let (low, carry) = self.low.overflowing_add(a.wide() as u128 * b.wide() as u128);
            self.low = low;
            self.carries += carry as u64;
        }
    }

    /// Adds `Σ a[i] · b[len − 1 − i]`, for slices of one length.
    #[inline(always)]
    pub(crate) fn add_reversed<W: Word>(&mut self, a: &[W], b: &[W]) {
        debug_assert_eq!(a.len(), b.len());
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            self.add_product(a, b);
        }
    }

    #[inline(always)]
    pub(crate) fn reduce<W: Word>(self, ring: Ring<W>) -> W {
        if W::BITS == 32 {
            // Fewer than 2^32 products, each below m · 2^32.
            ring.reduce_short(self.low)
        } else {
            // A carry takes a product near 2^128 / terms, so there are fewer than m of them.
            let high = ring.append(W::from_low(self.carries), (self.low >> 64) as u64);
            ring.append(high, self.low as u64)
        }
    }
}

pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
