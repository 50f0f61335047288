//! What the blockwise series algorithms share.
//!
//! Each finds its first block by recursion and the rest in order. A block is transformed once, and
//! what the known blocks contribute to the next is one sum of products with one inverse transform.
//! With a dozen blocks or more, that takes fewer transforms than Newton's doubling, the transforms
//! fit in the cache, and the cost follows the length closely between powers of two.

use crate::domain::{Algebra, Element, Plan, Quadratic};
use crate::support::limits::check_room;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::copy;
use crate::support::tuning::{
    LONG_SERIES_BLOCKS, POINTS_MAX, QUADRATIC_SERIES_CRT_MAX, QUADRATIC_SERIES_MAX,
    QUADRATIC_SERIES_WIDE_MAX, SCHOOLBOOK_BLOCK_MAX, SERIES_BLOCK_MIN, SERIES_BLOCKS,
    SHORT_SERIES_MAX,
};
use crate::transform::{Prepared, Spectrum};
use crate::{Result, product};

/// The most blocks for a function whose products by one block are dear, so that more and shorter
/// ones pay.
pub(super) fn many_blocks(len: usize) -> usize {
    if len > SHORT_SERIES_MAX.get() { LONG_SERIES_BLOCKS } else { SERIES_BLOCKS }
}

/// Whether quadratic code is faster for sums of `len` products.
#[inline]
pub(super) fn is_short<T: Term>(ring: impl Algebra<T>, len: usize) -> bool {
    if ring.is_small() {
        len <= QUADRATIC_SERIES_MAX.get()
            || (len <= QUADRATIC_SERIES_CRT_MAX.get()
                && 3 * len <= QUADRATIC_SERIES_CRT_MAX.get() * ring.transform_cost(len))
    } else {
        let step = QUADRATIC_SERIES_WIDE_MAX.get();
        len <= 2 * step
            || (ring.weighted(len) <= 5 * step && len <= step * ring.transform_cost(len))
    }
}

/// Refuses a series function of `len` terms that cannot fit.
#[inline]
pub(super) fn check_series<T: Term>(ring: impl Algebra<T>, len: usize) -> Result<()> {
    if len < (4 << 20) / ring.element_bytes() {
        return Ok(());
    }
    check_room(len, 2 * ring.element_bytes() + 20 * ring.transform_cost(len.min(POINTS_MAX.get())))
}

pub(super) struct Blocks<T: Element> {
    pub plan: Plan<T>,
    /// For the product of a block and a [`Factor`], whose transform is used once.
    single: Plan<T>,
    /// Terms in a block. Transforms are twice as long.
    pub len: usize,
}

impl<T: Element> Blocks<T> {
    /// For `len` terms, each of which depends on the `reach` terms before it, in about
    /// `max_count` blocks or fewer.
    pub(super) fn new(ring: T::Ring, len: usize, reach: usize, max_count: usize) -> Result<Self> {
        let block = len.div_ceil(max_count).min(reach.max(2 * SERIES_BLOCK_MIN.get()));
        let block = block.next_power_of_two().clamp(SERIES_BLOCK_MIN.get(), POINTS_MAX.get() / 2);
        let single = Plan::for_few_products(ring, 2 * block, len.min(reach) + 2 * block)?;
        let plan = if len <= 2 * block {
            single.clone()
        } else {
            Plan::new(ring, 2 * block, len.min(reach) + 2 * block)?
        };
        Ok(Self { plan, single, len: block })
    }

    pub(super) fn forward(&self, terms: &[T]) -> Spectrum {
        self.plan.forward(terms, 2 * self.len)
    }

    /// Blocks `k − 1` and `k` together, unless they are past the end.
    ///
    /// The upper half of its product with a block is what that block adds, `k` blocks further on.
    pub(super) fn window(&self, terms: &[T], k: usize) -> Option<Spectrum> {
        let terms = part(terms, (k - 1) * self.len, 2 * self.len);
        (terms.len() > 1).then(|| self.forward(terms))
    }

    /// Sets `out` to what `blocks` add to block `k` of their product with the series of `windows`.
    pub(super) fn contribution(
        &self,
        blocks: &[Spectrum],
        windows: &[Spectrum],
        k: usize,
        out: &mut [T],
    ) {
        let first = k.saturating_sub(windows.len());
        let pairs =
            (first..blocks.len()).map(|j| (&blocks[j], &windows[k - j - 1])).collect::<Vec<_>>();
        if pairs.is_empty() {
            return out.fill(T::ZERO);
        }
        self.plan.sum_of_products(&pairs, self.len, out);
    }

    /// Whether the product of two blocks is faster by quadratic code.
    pub(super) fn is_short(&self) -> bool {
        let ring = self.plan.ring;
        ring.is_small()
            && self.len <= SCHOOLBOOK_BLOCK_MAX.get() * ring.transform_cost(2 * self.len)
    }

    pub(super) fn factor(&self, terms: Vec<T>) -> Factor<T> {
        Factor {
            prepared: (!self.is_short()).then(|| self.single.prepare(&terms, 2 * self.len)),
            terms,
        }
    }

    /// Sets `out`, of up to a block, to the first terms of a product.
    pub(super) fn multiply(&self, terms: &[T], factor: &Factor<T>, out: &mut [T]) -> Result<()> {
        let (ring, terms) = (self.plan.ring, &terms[..out.len()]);
        match &factor.prepared {
            None => ring.schoolbook(terms, &factor.terms, 0, out),
            Some(_) if 4 * terms.len() <= self.len => {
                copy(out, &product::low(ring, terms, &factor.terms, terms.len())?)
            }
            Some(prepared) => self.single.multiply_prepared(terms, prepared, 2 * self.len, 0, out),
        }
        Ok(())
    }
}

/// One block, ready to multiply others.
pub(super) struct Factor<T: Element> {
    terms: Vec<T>,
    prepared: Option<Prepared>,
}
