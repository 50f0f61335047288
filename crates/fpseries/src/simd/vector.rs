//! What a kernel may ask of an instruction set.
//!
//! [`Vector`] moves words. Each of the other traits adds the arithmetic of one kind of lane.

use crate::support::scratch::Plain;

/// No vector has more lanes.
pub(crate) const MAX_WIDTH: usize = 16;

/// Terms of a leaf: a polynomial that is multiplied directly, within a vector of 32-bit lanes.
pub(crate) const NARROW_LEAF: usize = 8;

/// Whether this build has vectors that hold two such leaves.
pub(crate) const HAS_DOUBLE_LEAVES: bool = cfg!(any(test, fpseries_avx512));

/// The vectors of one back end.
pub(crate) trait InstructionSet: Copy + 'static {
    type Integers: Integers;
    type Doubles: Doubles;
    /// Never used unless [`Self::HAS_IFMA`].
    type Ifma: Ifma;
    const HAS_DOUBLES: bool;
    const HAS_IFMA: bool;
}

/// One vector's worth of memory.
pub(crate) trait Row: Copy + AsRef<[Self::Word]> + AsMut<[Self::Word]> + 'static {
    type Word: Plain;
    const LEN: usize;

    fn zeros() -> Self;
    /// The whole rows at the start of `words`.
    fn split(words: &[Self::Word]) -> &[Self];
    fn split_mut(words: &mut [Self::Word]) -> &mut [Self];
    fn join(rows: &[Self]) -> &[Self::Word];
}

impl<T: Plain, const N: usize> Row for [T; N] {
    type Word = T;
    const LEN: usize = N;

    #[inline(always)]
    fn zeros() -> Self {
        [T::default(); N]
    }
    #[inline(always)]
    fn split(words: &[T]) -> &[Self] {
        words.as_chunks().0
    }
    #[inline(always)]
    fn split_mut(words: &mut [T]) -> &mut [Self] {
        words.as_chunks_mut().0
    }
    #[inline(always)]
    fn join(rows: &[Self]) -> &[T] {
        rows.as_flattened()
    }
}

/// [`Vector::WIDTH`] words, which is a power of two.
pub(crate) trait Vector: Copy + 'static {
    type Word: Plain;
    type Row: Row<Word = Self::Word>;
    const WIDTH: usize = Self::Row::LEN;
    /// Whether a loop gains from being ordered by hand, with [`Vector::pin`].
    const IS_SCHEDULED: bool = false;

    fn splat(word: Self::Word) -> Self;
    fn load(row: &Self::Row) -> Self;
    fn row(self) -> Self::Row;

    /// Regroups two vectors into the lower and the upper halves of `N` blocks, for `N` from 2 to
    /// the width. At first each vector is a block. Then block `k` gives way to blocks `2k`, in the
    /// first vector, and `2k + 1`, in the second.
    fn zip<const N: usize>(self, other: Self) -> (Self, Self);

    /// Undoes [`Vector::zip`].
    #[inline(always)]
    fn unzip<const N: usize>(self, other: Self) -> (Self, Self) {
        self.zip::<N>(other)
    }

    /// Word `k` in the lanes where [`Vector::zip`] puts block `k` of `N`. With `N` the width, that
    /// is lane `k`.
    fn spread<const N: usize>(words: &[Self::Word; N]) -> Self;

    /// The same value, which the compiler must have computed between the pins before and after.
    #[inline(always)]
    fn pin(self) -> Self {
        self
    }

    /// The first words of a slice, at any alignment.
    #[inline(always)]
    fn read(words: &[Self::Word]) -> Self {
        Self::load(&Self::Row::split(&words[..Self::WIDTH])[0])
    }

    /// A row, or fewer words followed by zeros.
    #[inline(always)]
    fn read_up_to(words: &[Self::Word]) -> Self {
        if words.len() < Self::WIDTH { Self::load_partial(words) } else { Self::read(words) }
    }

    /// Sets a row, or fewer words.
    #[inline(always)]
    fn write_up_to(self, words: &mut [Self::Word]) {
        match Self::Row::split_mut(words) {
            [row, ..] => *row = self.row(),
            [] => self.store_partial(words),
        }
    }

    /// Fewer words than a row, followed by zeros.
    #[inline(always)]
    fn load_partial(words: &[Self::Word]) -> Self {
        let mut row = Self::Row::zeros();
        row.as_mut()[..words.len()].copy_from_slice(words);
        Self::load(&row)
    }

    /// Sets fewer words than a row.
    #[inline(always)]
    fn store_partial(self, words: &mut [Self::Word]) {
        words.copy_from_slice(&self.row().as_ref()[..words.len()]);
    }
}

/// Lanes of 32 bits, with wrapping arithmetic.
pub(crate) trait Integers: Vector<Word = u32> {
    type Sums: Sums<Self>;
    /// Whether [`Integers::mul_high_signed`] is the cheaper of the two high products.
    const PREFERS_SIGNED: bool = false;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn shl(self, bits: u32) -> Self;
    fn shr(self, bits: u32) -> Self;
    fn mul_low(self, other: Self) -> Self;

    /// `⌊self · other / 2^32⌋`.
    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        Self::Sums::zero().mul_add(self, other).high()
    }

    /// `self · ⌈other/2⌉ / 2^31` rounded, for a signed `self`, and `other` below `2^32 − 1`.
    fn mul_high_signed(self, _other: Self) -> Self {
        unreachable!("this instruction set prefers unsigned products")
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

/// A sum of 64 bits, which may wrap, for each lane of `V`.
pub(crate) trait Sums<V: Integers>: Copy {
    fn zero() -> Self;
    fn mul_add(self, a: V, b: V) -> Self;
    /// Adds `factor` times the first words of `window`, which has a word more than a row.
    fn mul_add_window(self, window: &[u32], factor: u32) -> Self;
    /// For each leaf of [`NARROW_LEAF`] terms, `Σ a[j] · x^j · b`, given `x^8 · b` and `b`.
    fn leaf_products(a: &V::Row, rotations: &[V::Row; 2]) -> Self;

    /// Subtracts `bound` from each high half that is at least `bound`.
    fn fold(self, bound: u32) -> Self;
    /// Montgomery's `self / 2^32` modulo `p`, below `self / 2^32 + p`, given `−1/p mod 2^32`.
    fn montgomery(self, p: V, minus_inverse: V) -> V;

    fn low(self) -> V;
    fn high(self) -> V;
    /// The low and the high halves of the first words of a slice.
    fn read_halves(words: &[u64]) -> (V, V);
    /// Undoes [`Sums::read_halves`].
    fn write_halves(low: V, high: V, words: &mut [u64]);
}

/// Lanes of 64 bits.
pub(crate) trait Wide: Vector<Word = u64> {
    /// The first words of a slice of narrow ones.
    fn read_narrow(words: &[u32]) -> Self;
    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn shr(self, bits: u32) -> Self;
    #[cfg(feature = "big")]
    fn shl(self, bits: u32) -> Self;
    /// This and the next wrap, as integers.
    #[cfg(feature = "big")]
    fn plus(self, other: Self) -> Self;
    #[cfg(feature = "big")]
    fn minus(self, other: Self) -> Self;

    /// The last `by` words of the first row, and then the first of the second.
    #[inline(always)]
    fn window(rows: &[Self::Row; 2], by: usize) -> Self {
        Self::read(&Self::Row::join(rows)[Self::WIDTH - by..])
    }
}

/// Lanes that hold the bits of doubles. A product and its sum are rounded once.
pub(crate) trait Doubles: Wide {
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// `self · factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `self · factor − term`.
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    fn mul(self, factor: Self) -> Self;
    /// Adds `bound` to each lane that is below zero.
    fn lift(self, bound: Self) -> Self;
}

/// Lanes of wrapping integers, whose products see only their low 52 bits.
pub(crate) trait Ifma: Wide {
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// Adds the low 52 bits of `a · b`.
    fn add_low_product(self, a: Self, b: Self) -> Self;
    /// Adds the high 52 bits of `a · b`.
    fn add_high_product(self, a: Self, b: Self) -> Self;
}
