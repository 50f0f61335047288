//! Every crossover point, and every bound on what is kept between calls.
//!
//! Within the bounds stated here, no result depends on any of them. They were measured on Zen 3 and
//! Zen 4, and assume only a 32 KiB first-level cache.

/// A threshold, with a far lower value at which tests reach the long algorithms on short input.
#[derive(Clone, Copy)]
pub(crate) struct Crossover {
    usual: usize,
    #[cfg(test)]
    lowered: usize,
}

#[cfg(test)]
thread_local! {
    pub(crate) static IS_LOWERED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

const fn crossover(usual: usize, _lowered: usize) -> Crossover {
    Crossover {
        usual,
        #[cfg(test)]
        lowered: _lowered,
    }
}

impl Crossover {
    #[inline(always)]
    pub(crate) fn get(self) -> usize {
        #[cfg(test)]
        if IS_LOWERED.get() {
            return self.lowered;
        }
        self.usual
    }
}

// Vectors and threads.

/// The fewest words whose work leaves 256 bits for wider vectors.
pub(crate) const WIDEST_VECTORS_MIN: Crossover = crossover(256, 0);

/// Shorter slices do not repay setting up the vector constants.
pub(crate) const VECTOR_SLICE_MIN: Crossover = crossover(8, 1);

/// Nor does a shorter sum of products, a quadratic product of fewer steps, or Horner's rule at fewer
/// points. A reduction counts as four steps.
pub(crate) const VECTOR_SUM_MIN: Crossover = crossover(32, 3);
pub(crate) const VECTOR_PRODUCTS_MIN: Crossover = crossover(70, 12);
pub(crate) const VECTOR_POINTS_MIN: Crossover = crossover(6, 2);

/// The fewest weights for which a quadratic recurrence is summed in rows, and the fewest terms for which
/// a quotient first makes its rows independent.
pub(crate) const FEEDBACK_ROWS_MIN: Crossover = crossover(12, 3);
pub(crate) const DETACHED_ROWS_MIN: Crossover = crossover(40, 10);

/// The longest polynomial that Horner's rule takes a term at a time; the same where wide words have room
/// to put reductions off; and the longest that it takes in threes, and in eights.
pub(crate) const HORNER_MAX: Crossover = crossover(5, 2);
pub(crate) const HORNER_LAZY_MAX: Crossover = crossover(24, 4);
pub(crate) const HORNER_TRIPLES_MAX: Crossover = crossover(48, 8);
pub(crate) const HORNER_EIGHTS_MAX: Crossover = crossover(400, 24);

/// Terms of a quadratic product that are made from one copy of the longer factor.
pub(crate) const SCHOOLBOOK_TILE: Crossover = crossover(1 << 11, 32);

/// Work on fewer words stays on one thread.
pub(crate) const PARALLEL_MIN: Crossover = crossover(1 << 16, 1 << 11);

/// The most values that are inverted along one chain of products. It is at least 3.
pub(crate) const ONE_CHAIN_MAX: Crossover = crossover(32, 3);

// The transform.

/// A transform is finished level by level once a block has at most this many bytes.
pub(crate) const CACHE_BLOCK_BYTES: Crossover = crossover(1 << 14, 1 << 9);

/// A node of this many words takes its top levels on the way from and to the caller's memory.
pub(crate) const FUSED_PASS_MIN: Crossover = crossover(1 << 10, 128);

/// The stretch of each quarter that such a pass takes at a time.
pub(crate) const TILE_BYTES: Crossover = crossover(1 << 12, 128);

/// How far ahead a pass over a long node asks for memory, where that helps.
pub(crate) const PREFETCH_BYTES: usize = 2048;

/// Cache lines of a stored transform that a tree asks for, a node before it needs them.
pub(crate) const PREFETCHED_LINES: usize = 128;

/// Stored transforms go down to point values up to this size. Past it the root tables would
/// outweigh the data, so they stop at leaves.
pub(crate) const POINTS_MAX: Crossover = crossover(1 << 22, 1 << 10);

/// A truncated product pads its length by at most one part in `TRUNCATION_STEPS`, if `TRUNCATION_NODES`
/// nodes of at least `TRUNCATION_NODE_MIN` words can cover that.
pub(crate) const TRUNCATION_STEPS: usize = 32;
pub(crate) const TRUNCATION_NODES: usize = 3;
pub(crate) const TRUNCATION_NODE_MIN: Crossover = crossover(256, 32);

/// The cost of setting a node up, in words of the transform.
pub(crate) const TRUNCATION_NODE_COST: Crossover = crossover(180, 1);

/// Past this many bytes, a product's first half waits in the output and not in scratch.
pub(crate) const FRUGAL_BYTES: Crossover = crossover(1 << 24, 1 << 12);

/// The relative costs of a transform modulo a 30-bit prime, and of its share of the CRT.
pub(crate) const NARROW_COST: usize = 100;
pub(crate) const CRT_COST: usize = 6;

/// Those of a prime of each wide family, beside a 30-bit one on the same back end. That of IFMA at
/// full width is an estimate from the number of instructions.
pub(crate) const DOUBLE_COST: usize = 190;
#[cfg(fpseries_avx512)]
pub(crate) const IFMA_COST: usize = 120;
#[cfg(fpseries_avx512)]
pub(crate) const HALF_WIDTH_IFMA_COST: usize = 150;
pub(crate) const PORTABLE_IFMA_COST: usize = 100;

// Products.

/// Products of two factors this short are quadratic: for a transform prime, with one other prime, with
/// several, and, for a modulus that is too wide for the vector kernel, with each prime.
pub(crate) const SCHOOLBOOK_MAX: Crossover = crossover(80, 4);
pub(crate) const SCHOOLBOOK_CARRIED_MAX: Crossover = crossover(112, 5);
pub(crate) const SCHOOLBOOK_CRT_MAX: Crossover = crossover(224, 6);
pub(crate) const SCHOOLBOOK_WIDE_MAX: Crossover = crossover(10, 2);

/// For each prime: the cost of a transform's word, in products of wide terms; and that of setting the
/// transform up, in its words.
pub(crate) const WIDE_PRODUCTS_PER_WORD: Crossover = crossover(3, 1);
pub(crate) const TRANSFORM_SETUP_WORDS: usize = 112;

/// Likewise, the products on vectors that are worth taking to halve a transform.
pub(crate) const WRAPPED_PRODUCTS_PER_WORD: usize = 16;

/// The fewest terms in each factor for which a product modulo 2 is taken on bits.
pub(crate) const BIT_PRODUCTS_MIN: Crossover = crossover(32, 40);

/// A product whose longer factor is this many times the shorter is done in blocks.
pub(crate) const UNBALANCED_RATIO: usize = 6;

/// A transform of this size takes a caller's words without checking that they are residues.
pub(crate) const UNCHECKED_WORDS_MIN: Crossover = crossover(1 << 15, 128);

/// Up to this exponent, no addition chain is shorter than the binary one.
pub(crate) const BINARY_CHAIN_MAX: u64 = 14;

/// The longest result for which a polynomial in another is found by Horner's rule.
pub(crate) const SUBSTITUTE_HORNER_MAX: Crossover = crossover(16, 5);

/// Up to this exponent, products are cheaper than a logarithm and an exponential.
pub(crate) const POWER_CHAIN_MAX: u64 = 8;

// Series.

/// Series functions of this many terms are quadratic: with one prime, with three, and, for a modulus
/// that is too wide for the vector kernel, with each prime.
pub(crate) const QUADRATIC_SERIES_MAX: Crossover = crossover(256, 32);
pub(crate) const QUADRATIC_SERIES_CRT_MAX: Crossover = crossover(736, 48);
pub(crate) const QUADRATIC_SERIES_WIDE_MAX: Crossover = crossover(60, 16);

/// No longer square root is quadratic: on vectors' moduli, and on wider ones.
pub(crate) const QUADRATIC_SQRT_MAX: [usize; 2] = [200, 432];

/// The longest tangent that has a recurrence of its own, even where the sine's runs on vectors.
pub(crate) const SHORT_TAN_MAX: Crossover = crossover(40, 8);

/// The shortest block of a series function. It is at most half the quadratic code's limit.
pub(crate) const SERIES_BLOCK_MIN: Crossover = crossover(64, 16);

/// Series functions work in at most this many blocks: in general, and for a long `exp` or `sqrt`.
pub(crate) const SERIES_BLOCKS: usize = 12;
pub(crate) const LONG_SERIES_BLOCKS: usize = 20;

/// Past this many terms a series is long.
pub(crate) const SHORT_SERIES_MAX: Crossover = crossover(1 << 12, 128);

/// The most terms past a power of two that an inverse finds by quadratic code: on vectors' moduli, and on
/// wider ones.
pub(crate) const SHORT_TAIL: Crossover = crossover(24, 3);
pub(crate) const SHORT_WIDE_TAIL: Crossover = crossover(8, 1);

/// Blocks of this many terms for each transform prime are multiplied by quadratic code.
pub(crate) const SCHOOLBOOK_BLOCK_MAX: Crossover = crossover(64, 4);

/// An exponential this short does not look for zeros in its operand.
pub(crate) const SPARSE_SERIES_MIN: Crossover = crossover(64, 8);

/// An operand with this many non-zero terms for each transform prime is treated as sparse.
pub(crate) const SPARSE_TERMS_PER_PRIME: Crossover = crossover(12, 2);

/// The most terms for which composition and reversion take baby and giant steps: with one prime, and
/// with several.
pub(crate) const BABY_STEPS_MAX: Crossover = crossover(160, 12);
pub(crate) const BABY_STEPS_CRT_MAX: Crossover = crossover(256, 20);

/// Composition deals its terms into `m` classes only if each then has `m²·CLASS_TERMS_MIN`.
pub(crate) const CLASS_TERMS_MIN: Crossover = crossover(32, 1);

/// Its products in `y` are quadratic while their degree times the classes is at most `COMPOSITION_ROWS`,
/// and a class has at least `COMPOSITION_ROW_MIN` terms.
pub(crate) const COMPOSITION_ROWS: Crossover = crossover(8, 10);
pub(crate) const COMPOSITION_ROW_MIN: Crossover = crossover(256, 64);

/// It turns to quadratic products in `x` at about this many terms.
pub(crate) const COMPOSITION_COLUMNS: Crossover = crossover(64, 16);

// Polynomials.

/// The longest dividend that takes plain long division: on vectors' moduli, and on wider ones.
pub(crate) const LONG_DIVISION_MAX: Crossover = crossover(56, 9);
pub(crate) const LONG_DIVISION_WIDE_MAX: Crossover = crossover(24, 9);

/// The longest Taylor shift by Horner's rule: on vectors' moduli, and on wider ones.
pub(crate) const PASCAL_MAX: Crossover = crossover(12, 4);
pub(crate) const PASCAL_WIDE_MAX: Crossover = crossover(22, 4);

/// The most points, or terms, that quadratic code evaluates, for each transform prime: on vectors'
/// moduli, and on wider ones.
pub(crate) const DIRECT_EVAL_MAX: Crossover = crossover(320, 8);
pub(crate) const DIRECT_EVAL_WIDE_MAX: Crossover = crossover(64, 4);

/// The most linear factors that are multiplied with no tree: one at a time, and by halves.
pub(crate) const LINEAR_FACTORS_MAX: Crossover = crossover(8, 2);
pub(crate) const HALVED_FACTORS_MAX: Crossover = crossover(400, 20);

/// The longest progression that is evaluated like any other points: on vectors' moduli, and on wider ones.
pub(crate) const SHORT_PROGRESSION_MAX: Crossover = crossover(72, 16);
pub(crate) const SHORT_PROGRESSION_WIDE_MAX: Crossover = crossover(18, 4);

/// Points that the lowest level of a subproduct tree handles with quadratic code. Past 16, a sum would
/// overflow its lane.
pub(crate) const TREE_BASE: Crossover = crossover(16, 2);

/// Trees over plain products turn quadratic at this many points.
pub(crate) const NEWTON_BASIS_BASE: Crossover = crossover(32, 2);

/// The longest operand on which Euclid's algorithm takes single steps, for each transform prime: on
/// vectors' moduli, and on wider ones.
pub(crate) const EUCLID_MAX: Crossover = crossover(500, 12);
pub(crate) const EUCLID_WIDE_MAX: Crossover = crossover(64, 12);

/// Likewise, the greatest fall in degree that the half-gcd takes in single steps.
pub(crate) const EUCLID_DROP_MAX: Crossover = crossover(128, 4);
pub(crate) const EUCLID_WIDE_DROP_MAX: Crossover = crossover(32, 4);

// Modulo a polynomial.

/// Fewer terms past the degree of a polynomial modulus are reduced by long division.
pub(crate) const PLAIN_MODULUS_MAX: Crossover = crossover(16, 3);

/// Up to this degree, which is at most 8, products are taken by unrolled code.
pub(crate) const TINY_MODULUS_MAX: Crossover = crossover(8, 2);

/// Up to this degree a table reduces: with one prime, with several or for a byte, and past 30 bits.
pub(crate) const MODULUS_TABLE_MAX: Crossover = crossover(96, 5);
pub(crate) const MODULUS_TABLE_CRT_MAX: Crossover = crossover(192, 7);
pub(crate) const MODULUS_TABLE_WIDE_MAX: Crossover = crossover(56, 5);

/// From this degree on, a modulus with a long gap after its leading term needs no table.
pub(crate) const SPARSE_MODULUS_MIN: Crossover = crossover(32, 4);

/// The products by one remainder that repay a table of its multiples. Every 16 terms add one.
pub(crate) const MULTIPLE_TABLE_USES: Crossover = crossover(8, 3);

/// Up to this exponent, choosing windows costs more than they save.
pub(crate) const PLAIN_POWER_MAX: u64 = 16;

/// The most words in a table of powers, and the blocks that are taken through it at a time.
pub(crate) const POWER_TABLE_WORDS: Crossover = crossover(1 << 25, 200);
pub(crate) const COMPOSED_BLOCKS: Crossover = crossover(32, 2);

/// The most power sums that are found, or used, by Newton's identities one at a time.
pub(crate) const NEWTON_IDENTITIES_MAX: Crossover = crossover(24, 3);

/// The most moduli that the Chinese remainder theorem takes in turn, with no tree.
pub(crate) const GARNER_MAX: Crossover = crossover(12, 2);

// Roots and factors.

/// The most products that are spent on trying every residue as a root.
pub(crate) const TRIED_ROOTS_MAX: Crossover = crossover(400, 20);

/// The most units of an extension field that are all tried, whatever the degree.
pub(crate) const TRIED_FIELD_MAX: Crossover = crossover(2048, 8);

/// The least degree for Graeffe's method, and the least and the most points for each root.
pub(crate) const GRAEFFE_MIN: Crossover = crossover(16, 3);
pub(crate) const GRAEFFE_POINTS: Crossover = crossover(6, 4);
pub(crate) const GRAEFFE_POINTS_MAX: usize = 40;

/// The most terms on which its steps are plain products.
pub(crate) const GRAEFFE_SCHOOLBOOK_MAX: Crossover = crossover(24, 6);

/// The fewest cosets in which the values on a subgroup are found. If more than `COSET_FOLDS_MAX` terms then
/// fall on one place, a product is faster.
pub(crate) const COSETS_MIN: Crossover = crossover(64, 2);
pub(crate) const COSET_FOLDS_MAX: Crossover = crossover(48, 20);

/// Up to this degree, the degrees of factors are sought one by one, with no giant steps.
pub(crate) const SINGLE_DEGREES_MAX: Crossover = crossover(64, 8);

/// The giant steps that share a gcd.
pub(crate) const GIANT_STEPS_PER_GCD: Crossover = crossover(4, 2);

/// A test of irreducibility seeks factors of degree up to `SOUGHT_DEGREES·log₂ n`.
pub(crate) const SOUGHT_DEGREES: Crossover = crossover(4, 1);

// Polynomials modulo 2.

/// Products with a factor of this many words of bits are quadratic.
pub(crate) const CARRYLESS_SCHOOLBOOK_MAX: Crossover = crossover(24, 1);

/// Up to this many, Karatsuba's method beats the additive transform.
pub(crate) const CARRYLESS_KARATSUBA_MAX: Crossover = crossover(320, 5);

/// Products over GF(2^64) with a factor of this many terms are quadratic.
pub(crate) const GF64_SCHOOLBOOK_MAX: Crossover = crossover(24, 2);

/// A node of the additive transform is finished level by level once it has this many rows, which is at most 256.
pub(crate) const ADDITIVE_TILE_ROWS: Crossover = crossover(256, 4);

/// The words of a polynomial whose basis is changed while they are in the cache.
pub(crate) const ADDITIVE_CACHE_WORDS: Crossover = crossover(1 << 12, 64);

/// A quotient of at most this degree, which is below 64, is found one bit at a time.
pub(crate) const SHIFTED_DIVISION_MAX: Crossover = crossover(40, 2);

/// The most bits on which Euclid's algorithm goes a word at a time, with no recursion.
pub(crate) const LEHMER_BITS_MAX: Crossover = crossover(1 << 14, 200);

/// The degrees of factors that are sought with one gcd.
pub(crate) const BIT_DEGREES_PER_GCD: Crossover = crossover(32, 5);

// Recurrences with polynomial coefficients.

/// The fewest steps, for each entry of the matrix, that are taken in giant steps.
pub(crate) const GIANT_STEPS_MIN: Crossover = crossover(1 << 11, 1);

/// The cost of a giant step of a factorial, in single ones.
pub(crate) const GIANT_STEP_COST: usize = 16;

// Long moduli.

// Each list is for moduli of up to 2, 4 and 9 limbs, and for longer ones. They were measured on Zen 5.

/// The fewest products that are worth splitting into digits for vectors. A sum counts as two.
#[cfg(feature = "big")]
pub(crate) const BIG_VECTOR_PRODUCTS_MIN: [Crossover; 4] =
    [crossover(12, 1), crossover(8, 1), crossover(5, 1), crossover(2, 1)];

/// The shortest sums for which vectors pay, if they multiply digits as doubles.
#[cfg(feature = "big")]
pub(crate) const BIG_DOUBLES_DEPTH_MIN: [Crossover; 4] =
    [crossover(16, 1), crossover(4, 1), crossover(4, 1), crossover(1, 1)];

/// The shortest lone sum that is taken on vectors: with IFMA, and on doubles.
#[cfg(feature = "big")]
pub(crate) const BIG_DOT_MIN: [Crossover; 4] =
    [crossover(128, 3), crossover(48, 3), crossover(16, 3), crossover(3, 3)];
#[cfg(feature = "big")]
pub(crate) const BIG_DOUBLES_DOT_MIN: [Crossover; 4] =
    [crossover(usize::MAX, 3), crossover(usize::MAX, 3), crossover(128, 3), crossover(12, 3)];

// Extension fields.

/// Up to this degree each coordinate is transformed by itself.
#[cfg(feature = "fields")]
pub(crate) const PLANES_MAX: Crossover = crossover(20, 3);

/// The terms of a quadratic recurrence that are found one at a time, between products.
#[cfg(feature = "fields")]
pub(crate) const FIELD_STRETCH: Crossover = crossover(16, 3);

/// The longest factor that multiplies by tables of logarithms a term at a time.
#[cfg(feature = "fields")]
pub(crate) const FIELD_ROWS_MAX: Crossover = crossover(5, 2);

/// The fewest points, and terms in a block, whose values are found by a product of matrices.
#[cfg(feature = "fields")]
pub(crate) const FIELD_MATRIX_MIN: Crossover = crossover(4, 2);

// Other convolutions.

/// The terms of a Dirichlet convolution that are finished while they are in the cache.
pub(crate) const DIRICHLET_BLOCK: Crossover = crossover(1 << 16, 7);

// Online products.

/// Online products sum `ONLINE_ROW` terms singly, and `ONLINE_BASE` in rows of that length.
pub(crate) const ONLINE_ROW: usize = 8;
pub(crate) const ONLINE_BASE: Crossover = crossover(128, 16);

/// Each level of an online product has this many blocks, a power of two.
pub(crate) const ONLINE_WAYS: Crossover = crossover(16, 4);

/// A lazy composition adds `LAZY_COMPOSITION_STRIDE·√n` terms singly between whole compositions.
pub(crate) const LAZY_COMPOSITION_STRIDE: Crossover = crossover(16, 1);

// What a thread keeps between calls.

/// Bytes of scratch memory.
pub(crate) const SCRATCH_KEPT: usize = 128 << 20;

/// Root tables, and their bytes.
pub(crate) const TABLES_KEPT: usize = 16;
pub(crate) const TABLE_BYTES_KEPT: usize = 128 << 20;

/// Plans, and the largest size of one.
pub(crate) const PLANS_KEPT: usize = 12;
pub(crate) const KEPT_PLAN_MAX: usize = 1 << 16;

/// Bytes of the matrices between long moduli and their primes. Those of the longest modulus fit.
#[cfg(feature = "big")]
pub(crate) const CRT_BYTES_KEPT: usize = 64 << 20;

/// The longest table of `1/k` or `k!`.
pub(crate) const SCALAR_TABLE_KEPT: Crossover = crossover(1 << 21, 100);
