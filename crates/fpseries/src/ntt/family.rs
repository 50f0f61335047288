//! What a family of primes must supply: its arithmetic on vectors, and its constants.

use crate::modular::{Ring, Word, word_inverse};
use crate::simd::{Backend, Factor, InstructionSet, Row, Vector, dispatch};

/// Primes of one size, and the form in which a word holds their residues.
pub(crate) trait Family: Copy + Send + Sync + std::panic::RefUnwindSafe + 'static {
    type Word: Word;
    type Lanes<S: InstructionSet>: Lanes<Family = Self, Word = Self::Word>;
    type Rounding;

    /// The primes are odd, and below `2^BITS`.
    const BITS: u32;
    /// A sum of products is divided by `2^RADIX_BITS` as it is reduced.
    const RADIX_BITS: u32;
    /// Whether a lane holds a small integer as itself.
    const HOLDS_INTEGERS: bool;
    /// The primes that carry other moduli, largest first. Each is above `2^(BITS − 1)`.
    const CARRIERS: &[Self::Word];

    /// What must live while its twiddles are made and its kernels run.
    fn rounding() -> Self::Rounding;

    /// A residue, ready to multiply by. Its value is settled.
    fn twiddle(prime: &Prime<Self>, residue: Self::Word) -> Factor<Self::Word>;

    /// The residue that a twiddle's value stands for.
    fn residue(_prime: &Prime<Self>, value: Self::Word) -> Self::Word {
        value
    }

    /// `None` unless the back end has this family's arithmetic.
    fn shape(backend: Backend) -> Option<Shape> {
        dispatch!(backend, |S| Self::Lanes::<S>::SHAPE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    /// Words in a vector.
    pub width: usize,
    /// Terms of a polynomial that is multiplied directly. A vector holds one such leaf, or two.
    pub leaf: usize,
}

/// One prime's constants.
#[derive(Clone, Copy)]
pub(crate) struct Prime<F: Family> {
    pub ring: Ring<F::Word>,
    pub p: u64,
    /// `−1/p mod 2^64`.
    pub minus_inverse: u64,
    /// `2^RADIX_BITS mod p`.
    pub radix: F::Word,
    /// The twiddles of 1 and of 2^32.
    pub one: Factor<F::Word>,
    pub half_word: Factor<F::Word>,
}

impl<F: Family> Prime<F> {
    pub(crate) fn new(p: u64) -> Self {
        debug_assert!(p % 2 == 1 && p >> F::BITS == 0);
        let ring = Ring::of(p.into());
        let (one, half_word) = Default::default();
        let radix = ring.reduce(1 << F::RADIX_BITS);
        let prime =
            Self { ring, p, minus_inverse: word_inverse(p).wrapping_neg(), radix, one, half_word };
        let [one, half_word] = [1, 1 << 32].map(|integer| F::twiddle(&prime, ring.reduce(integer)));
        Self { one, half_word, ..prime }
    }

    /// The low bits of Shoup's quotient `⌊residue · R / p⌋`, for the radix `R`. That is
    /// `(residue·R − residue·R mod p) / p`, and an exact division is a product modulo `R`.
    #[inline]
    pub(crate) fn quotient(&self, residue: F::Word) -> u64 {
        let rest: u64 = self.ring.mul(residue, self.radix).into();
        rest.wrapping_mul(self.minus_inverse) & ((1 << F::RADIX_BITS) - 1)
    }
}

/// Arithmetic modulo one prime, in every lane of a vector.
///
/// Reductions are put off (Harvey, "Faster arithmetic for number-theoretic transforms", 2014), so
/// a value is in one of three ranges, which each family defines:
///
/// - **tight**, as a product leaves it;
/// - **loose**, as a sum of two tight values is, or of four if the family [is roomy](Self::IS_ROOMY);
/// - **settled**, which is tight enough for a factor of a [sum of products](Self::mul_add).
pub(crate) trait Lanes: Copy + 'static {
    type Family: Family<Word = Self::Word>;
    type Word: Word;
    type Row: Row<Word = Self::Word>;
    type V: Vector<Word = Self::Word, Row = Self::Row>;
    /// A sum of up to [`TERMS_PER_SUM`](super::points::TERMS_PER_SUM) products in each lane.
    type Sum: Copy;

    const SHAPE: Option<Shape>;
    const IS_ROOMY: bool;

    fn new(prime: &Prime<Self::Family>) -> Self;

    fn add(self, x: Self::V, y: Self::V) -> Self::V;
    /// `x − y` for a tight `y`, which counts as their sum does.
    fn sub(self, x: Self::V, y: Self::V) -> Self::V;
    /// From loose to tight.
    fn tighten(self, x: Self::V) -> Self::V;
    /// From tight to settled.
    fn settle(self, x: Self::V) -> Self::V;
    /// The negative of a settled value, for a factor of a sum of products.
    fn negate(self, x: Self::V) -> Self::V;

    /// The first half of a product of a loose value and a twiddle: its quotient by `p`.
    fn estimate(self, x: Self::V, quotient: Self::V) -> Self::V;
    /// The second half: the product less that multiple of `p`, which is tight.
    fn remainder(self, x: Self::V, estimate: Self::V, value: Self::V) -> Self::V;

    fn empty_sum(self) -> Self::Sum;
    fn mul_add(self, sum: Self::Sum, x: Self::V, y: Self::V) -> Self::Sum;
    /// For each leaf modulo `x^leaf − c`, the product `a·b`, given the rows of `c·b` and of `b`. Two
    /// vectors go together, so that their sums do not wait on themselves.
    fn leaf_products(self, a: &[Self::Row; 2], rotations: &[[Self::Row; 2]; 2]) -> [Self::Sum; 2];
    /// A sum of `terms` products over the radix, tight.
    fn finish(self, sum: Self::Sum, terms: usize) -> Self::V;

    /// The first words of a slice, loose. Unless they are residues, the prime is as large as
    /// for [`Lanes::read_wide`].
    fn read_narrow(self, words: &[u32]) -> Self::V;
    /// The first words of a slice, of any size, loose. The prime is above 2^29, or for a wide
    /// family above 2^32.
    fn read_wide(self, words: &[u64]) -> Self::V;
    /// The first words of a slice, which are below `2p`, loose.
    fn read_small(self, words: &[u64]) -> Self::V;
    /// As [`Lanes::read_small`], for narrow words.
    #[inline(always)]
    fn read_small_narrow(self, words: &[u32]) -> Self::V {
        self.read_narrow(words)
    }
    /// From residues as integers to loose values, each of which has room for a tight one more.
    fn of_integers(self, integers: Self::V) -> Self::V;
    /// From tight values to residues as integers.
    fn to_integers(self, x: Self::V) -> Self::V;

    /// `x − y`, where each is the sum of two tight values, for a roomy family.
    #[inline(always)]
    fn sub_sums(self, x: Self::V, y: Self::V) -> Self::V {
        self.sub(x, y)
    }

    /// `x − y`, tight, for tight operands.
    #[inline(always)]
    fn tight_difference(self, x: Self::V, y: Self::V) -> Self::V {
        self.tighten(self.sub(x, y))
    }

    /// A loose value times a twiddle, tight.
    #[inline(always)]
    fn mul(self, x: Self::V, twiddle: Factor<Self::V>) -> Self::V {
        self.remainder(x, self.estimate(x, twiddle.quotient), twiddle.value)
    }
}

/// [`Lanes::leaf_products`], where a leaf is as long as a vector.
#[inline(always)]
pub(super) fn whole_vector_leaves<L: Lanes<V: crate::simd::Wide, Word = u64>>(
    l: L,
    a: &[L::Row; 2],
    rotations: &[[L::Row; 2]; 2],
) -> [L::Sum; 2] {
    let mut sums = [l.empty_sum(); 2];
    for j in 0..L::V::WIDTH {
        for k in 0..2 {
            sums[k] = l.mul_add(
                sums[k],
                crate::simd::Wide::window(&rotations[k], j),
                L::V::splat(a[k].as_ref()[j]),
            );
        }
    }
    sums
}
