//! What the blockwise series algorithms share.
//!
//! Each finds its first block by recursion and the rest in order. A block is transformed once, and
//! what the known blocks contribute to the next is one sum of products with one inverse transform.
//! With up to sixteen blocks, that takes fewer transforms than Newton's doubling, the transforms
//! fit in the cache, and the cost follows the length closely between powers of two.

use crate::coefficients::part;
use crate::limits::check_room;
use crate::modular::{Ring, Word};
use crate::transform::{Pair, Plan, Spectrum, prime_count, transform_size};
use crate::tuning::{MIN_SERIES_BLOCK, POINTS_MAX, QUADRATIC_SERIES_MAX, SERIES_BLOCKS};
use crate::{Result, product};

/// Whether quadratic code is faster for sums of `len` products.
pub(super) fn is_short<W: Word>(ring: Ring<W>, len: usize) -> bool {
    let [one_prime, several] = QUADRATIC_SERIES_MAX;
    len <= one_prime || (len <= several && prime_count(ring, len) > 1)
}

/// Refuses a series function of `len` terms that cannot fit.
pub(super) fn check_series<W: Word>(ring: Ring<W>, len: usize) -> Result<()> {
    if len < 1 << 20 {
        return Ok(());
    }
    check_room(len, 2 * size_of::<W>() + 20 * prime_count(ring, len.min(POINTS_MAX)))
}

pub(super) struct Blocks<W> {
    pub plan: Plan<W>,
    /// Terms in a block. Transforms are twice as long.
    pub len: usize,
}

impl<W: Word> Blocks<W> {
    /// For `len` terms, each of which depends on the `reach` terms before it.
    pub(super) fn new(ring: Ring<W>, len: usize, reach: usize) -> Result<Self> {
        let block = len.div_ceil(SERIES_BLOCKS).min(reach.max(4 * MIN_SERIES_BLOCK));
        let block = block.next_power_of_two().clamp(MIN_SERIES_BLOCK, POINTS_MAX / 2);
        Ok(Self { plan: Plan::new(ring, 2 * block, len.min(reach) + block)?, len: block })
    }

    pub(super) fn forward(&self, terms: &[W]) -> Spectrum {
        self.plan.forward(terms, 2 * self.len)
    }

    /// Blocks `k − 1` and `k` together, unless they are past the end.
    ///
    /// The upper half of its product with a block is what that block adds, `k` blocks further on.
    pub(super) fn window(&self, terms: &[W], k: usize) -> Option<Spectrum> {
        let terms = part(terms, (k - 1) * self.len, 2 * self.len);
        (terms.len() > 1).then(|| self.forward(terms))
    }

    /// Sets `out` to what `blocks` add to block `k` of their product with the series of `windows`.
    pub(super) fn contribution(
        &self,
        blocks: &[Spectrum],
        windows: &[Spectrum],
        k: usize,
        out: &mut [W],
    ) {
        let first = k.saturating_sub(windows.len());
        let pairs: Vec<Pair> =
            (first..blocks.len()).map(|j| (&blocks[j], &windows[k - j - 1])).collect();
        if pairs.is_empty() {
            return out.fill(W::ZERO);
        }
        self.plan.sum_of_products(&pairs, self.len, out);
    }

    /// Multiplies up to a block of terms by a `factor` of one block, and keeps as many.
    pub(super) fn multiply(
        &self,
        terms: &mut [W],
        (factor, spectrum): (&[W], &Spectrum),
    ) -> Result<()> {
        if transform_size(2 * terms.len()) < self.len {
            terms.copy_from_slice(&product::low(self.plan.ring, terms, factor, terms.len())?);
        } else {
            self.plan.sum_of_products(&[(&self.forward(terms), spectrum)], 0, terms);
        }
        Ok(())
    }
}
