//! The coefficients of a long modulus.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::{IBig, UBig, Word};

/// The most limbs that are held without an allocation.
pub(super) const INLINE: usize = 4;

/// dashu's words in a limb.
const WORDS_PER_LIMB: usize = (u64::BITS / Word::BITS) as usize;

/// A non-negative integer in 64-bit limbs: a coefficient modulo a [`BigRing`](crate::BigRing).
///
/// Up to 256 bits it needs no allocation. It has no arithmetic of its own, which is that of
/// [`Residue`](crate::Residue), or of [`UBig`].
///
/// # Examples
/// ```
/// use fpseries::{Limbs, UBig};
///
/// let n = Limbs::from_limbs(&[5, 1]);
/// assert_eq!(n, Limbs::from((1u128 << 64) + 5));
/// assert_eq!(UBig::from(&n).to_string(), "18446744073709551621");
/// assert_eq!(Limbs::from_le_bytes(&[1, 1]), 257);
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Limbs(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Inline([u64; INLINE]),
    /// More limbs than that, of which the last is not zero.
    Heap(Box<[u64]>),
}

/// Without the zeros at the high end.
#[inline]
pub(crate) fn significant(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

impl Limbs {
    /// The integer 0.
    pub const ZERO: Self = Self::of_word(0);
    /// The integer 1.
    pub const ONE: Self = Self::of_word(1);

    const fn of_word(word: u64) -> Self {
        let mut limbs = [0; INLINE];
        limbs[0] = word;
        Self(Form::Inline(limbs))
    }

    /// The integer with these limbs, least significant first.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from_limbs(&[7, 0, 0, 0]), 7);
    /// ```
    #[inline]
    #[must_use]
    pub fn from_limbs(limbs: &[u64]) -> Self {
        Self::from_fn(limbs.len(), |i| limbs[i])
    }

    /// The integer with these bytes, least significant first.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from_le_bytes(&[0, 2]), 512);
    /// ```
    #[must_use]
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        let (whole, rest) = bytes.as_chunks();
        let last = rest.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
        Self::from_fn(bytes.len().div_ceil(8), |i| {
            whole.get(i).map_or(last, |&limb| u64::from_le_bytes(limb))
        })
    }

    /// The limbs, least significant first. The last is not zero, so zero has none.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from(3u128 << 64).as_limbs(), [0, 3]);
    /// ```
    #[inline]
    #[must_use]
    pub fn as_limbs(&self) -> &[u64] {
        significant(self.stored())
    }

    /// Exactly `N` limbs, as a field's own type may hold them, or `None` if that is too few.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from(9u64).to_array(), Some([9, 0, 0, 0]));
    /// ```
    #[must_use]
    pub fn to_array<const N: usize>(&self) -> Option<[u64; N]> {
        let (mut array, limbs) = ([0; N], self.as_limbs());
        array.get_mut(..limbs.len())?.copy_from_slice(limbs);
        Some(array)
    }

    /// The bytes, least significant first. The last is not zero, so zero has none.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from(512u64).to_le_bytes(), [0, 2]);
    /// ```
    #[must_use]
    pub fn to_le_bytes(&self) -> Vec<u8> {
        let bytes = self.as_limbs().iter().flat_map(|limb| limb.to_le_bytes());
        bytes.take(self.bits().div_ceil(8)).collect()
    }

    /// The value, if it fits.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from(1u128 << 64).to_u64(), None);
    /// ```
    #[must_use]
    pub fn to_u64(&self) -> Option<u64> {
        self.to_array().map(|[limb]| limb)
    }

    /// The value, if it fits.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from_limbs(&[0, 1]).to_u128(), Some(1 << 64));
    /// ```
    #[must_use]
    pub fn to_u128(&self) -> Option<u128> {
        self.to_array().map(|[low, high]| u128::from(high) << 64 | u128::from(low))
    }

    /// The number of bits, which is 0 for zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Limbs::from(1u128 << 64).bits(), 65);
    /// ```
    #[must_use]
    pub fn bits(&self) -> usize {
        let limbs = self.as_limbs();
        limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
    }

    /// What a value of so many limbs takes on the heap, with the allocator's own two words.
    pub(super) fn allocated_bytes(len: usize) -> usize {
        if len <= INLINE { 0 } else { 8 * (len + 2) }
    }

    /// At least [`INLINE`] limbs.
    #[inline(always)]
    pub(super) fn stored(&self) -> &[u64] {
        match &self.0 {
            Form::Inline(limbs) => limbs,
            Form::Heap(limbs) => limbs,
        }
    }

    /// The limbs of a value that is known to have no more than these.
    #[inline(always)]
    pub(super) fn inline(&self) -> &[u64; INLINE] {
        match &self.0 {
            Form::Inline(limbs) => limbs,
            Form::Heap(_) => unreachable!("a residue is no longer than its modulus"),
        }
    }

    #[inline(always)]
    fn from_fn(len: usize, limb: impl Fn(usize) -> u64) -> Self {
        let mut value = Self::ZERO;
        value.assign(len, limb);
        value
    }

    /// Changes the [stored](Limbs::stored) limbs in place.
    #[inline(always)]
    pub(super) fn update(&mut self, change: impl FnOnce(&mut [u64])) {
        match &mut self.0 {
            Form::Inline(limbs) => change(limbs),
            Form::Heap(limbs) => {
                change(limbs);
                if limbs[limbs.len() - 1] == 0 {
                    *self = Self::from_limbs(limbs);
                }
            }
        }
    }

    /// Takes these `len` limbs, in the memory that it has if that fits.
    #[inline(always)]
    pub(super) fn assign(&mut self, mut len: usize, limb: impl Fn(usize) -> u64) {
        while len > INLINE && limb(len - 1) == 0 {
            len -= 1;
        }
        match &mut self.0 {
            form if len <= INLINE => {
                *form = Form::Inline(std::array::from_fn(|i| if i < len { limb(i) } else { 0 }));
            }
            Form::Heap(limbs) if limbs.len() == len => {
                limbs.iter_mut().enumerate().for_each(|(i, own)| *own = limb(i));
            }
            form => *form = Form::Heap((0..len).map(limb).collect()),
        }
    }
}

impl Clone for Limbs {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        match (&mut self.0, &source.0) {
            (Form::Heap(own), Form::Heap(limbs)) => own.clone_from(limbs),
            (own, form) => *own = form.clone(),
        }
    }
}

impl Default for Limbs {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Limbs {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.stored(), other.stored());
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl PartialOrd for Limbs {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<u64> for Limbs {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Limbs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&UBig::from(self), f)
    }
}

impl fmt::Debug for Limbs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<u64> for Limbs {
    #[inline]
    fn from(value: u64) -> Self {
        Self::of_word(value)
    }
}

impl From<u128> for Limbs {
    #[inline]
    fn from(value: u128) -> Self {
        Self::from_limbs(&[value as u64, (value >> 64) as u64])
    }
}

impl From<&UBig> for Limbs {
    #[allow(clippy::useless_conversion, reason = "dashu's words are narrower on some targets")]
    fn from(value: &UBig) -> Self {
        let words = value.as_words();
        Self::from_fn(words.len().div_ceil(WORDS_PER_LIMB), |i| {
            let parts = words[i * WORDS_PER_LIMB..].iter().zip(0..WORDS_PER_LIMB as u32);
            parts.fold(0, |limb, (&word, place)| limb | u64::from(word) << (place * Word::BITS))
        })
    }
}

impl From<UBig> for Limbs {
    fn from(value: UBig) -> Self {
        Self::from(&value)
    }
}

pub(crate) fn integer_of(limbs: &[u64]) -> UBig {
    if let [low, high] = *limbs {
        return UBig::from(u128::from(high) << 64 | u128::from(low));
    }
    let words =
        |&limb: &u64| (0..WORDS_PER_LIMB as u32).map(move |i| (limb >> (i * Word::BITS)) as Word);
    let mut all = Vec::with_capacity(limbs.len() * WORDS_PER_LIMB);
    all.extend(limbs.iter().flat_map(words));
    UBig::from_words(&all)
}

impl From<&Limbs> for UBig {
    fn from(value: &Limbs) -> Self {
        integer_of(value.stored())
    }
}

impl From<Limbs> for UBig {
    fn from(value: Limbs) -> Self {
        Self::from(&value)
    }
}

impl From<&Limbs> for IBig {
    fn from(value: &Limbs) -> Self {
        UBig::from(value).into()
    }
}

impl From<Limbs> for IBig {
    fn from(value: Limbs) -> Self {
        Self::from(&value)
    }
}
