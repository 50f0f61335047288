//! Every crossover point. Each was measured on Zen 3, and assumes only a 32 KiB first-level cache.

/// A transform is finished level by level once a block has at most this many words.
pub(crate) const CACHE_BLOCK: usize = 1 << 12;

/// Work on fewer words stays on one thread.
pub(crate) const PARALLEL_MIN: usize = 1 << 16;

/// Stored transforms go down to point values up to this size; past it the root tables would
/// outweigh the data, so they stop at blocks of eight.
pub(crate) const POINTS_MAX: usize = 1 << 22;

/// A truncated product pads its length by at most one part in this many.
pub(crate) const TRUNCATION_STEPS: usize = 32;

/// Products with a factor this short are quadratic: with one prime, with several, with wide words.
pub(crate) const SCHOOLBOOK_MAX: [usize; 3] = [72, 224, 72];

/// A product whose longer factor is this many times the shorter is done in blocks.
pub(crate) const UNBALANCED_RATIO: usize = 6;

/// Series functions of this many terms are quadratic: with one prime, and with several.
pub(crate) const QUADRATIC_SERIES_MAX: [usize; 2] = [192, 512];

/// Series functions work in at most this many blocks: in general, and for a long `exp` or `sqrt`.
pub(crate) const SERIES_BLOCKS: [usize; 2] = [12, 20];

/// Past this many terms a series is long.
pub(crate) const SHORT_SERIES_MAX: usize = 1 << 12;

/// An inverse finds so few terms past a power of two by quadratic code.
pub(crate) const SHORT_TAIL: usize = 24;

/// Blocks of this many terms for each transform prime are multiplied by quadratic code.
pub(crate) const SCHOOLBOOK_BLOCK_MAX: usize = 64;

/// The shortest block of a series function. It is no longer than the quadratic code's limit.
pub(crate) const MIN_SERIES_BLOCK: usize = 64;

/// An operand with this many non-zero terms for each transform prime is treated as sparse.
pub(crate) const SPARSE_TERMS_PER_PRIME: usize = 12;

/// Bytes of scratch memory that a thread keeps between calls.
pub(crate) const SCRATCH_KEPT: usize = 128 << 20;

/// Bytes of root tables, and the number of moduli, that a thread keeps between calls.
pub(crate) const TABLES_KEPT: (usize, usize) = (128 << 20, 16);

/// The longest table of `1/k` or `k!` that a thread keeps between calls.
pub(crate) const SCALAR_TABLE_KEPT: usize = 1 << 21;

/// Composition takes Horner's rule for an outer series of at most this many terms.
pub(crate) const HORNER_MAX: usize = 24;

/// Composition turns to quadratic products in `x` at this many terms.
pub(crate) const COMPOSITION_COLUMNS: usize = 64;

/// Points that the lowest level of a subproduct tree handles with quadratic code.
pub(crate) const TREE_BASE: usize = 16;

/// Trees over plain products turn quadratic at this many points.
pub(crate) const NEWTON_BASIS_BASE: usize = 32;

/// The half-gcd takes single Euclidean steps to lower the degree by at most this much.
pub(crate) const EUCLID_MAX: usize = 64;

/// A polynomial modulus of at most this degree reduces by long division.
pub(crate) const PLAIN_MODULUS_MAX: usize = 16;

/// Online products sum up to this many of the latest terms directly.
pub(crate) const ONLINE_BASE: usize = 128;

/// Each level of an online product has this many blocks.
pub(crate) const ONLINE_WAYS: usize = 16;
