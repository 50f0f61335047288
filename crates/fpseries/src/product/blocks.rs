//! Products in blocks, for very unequal lengths and for lengths past the longest transform.

use crate::Result;
use crate::domain::{Element, Linear, Plan};
use crate::support::limits::MAX_TRANSFORM;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::transform::{Prepared, transform_size};

/// Sets `out` to the terms from `start` on of the product.
#[inline(never)]
pub(super) fn multiply<T: Element>(
    ring: T::Ring,
    long: &[T],
    short: &[T],
    start: usize,
    out: &mut [T],
) -> Result<()> {
    multiply_within(ring, long, short, start, out, MAX_TRANSFORM)
}

pub(super) fn multiply_within<T: Element>(
    ring: T::Ring,
    long: &[T],
    short: &[T],
    start: usize,
    out: &mut [T],
    max_size: usize,
) -> Result<()> {
    if 2 * short.len() <= max_size {
        let size = best_size(short.len(), out.len()).min(max_size);
        let plan = Plan::for_few_products(ring, size, short.len())?;
        overlap_save(&plan, long, &plan.prepare(short, size), short.len(), start, out);
        return Ok(());
    }
    let (block, plan) = (max_size / 2, Plan::for_few_products(ring, max_size, short.len())?);
    let [long, short] = [long, short]
        .map(|terms| terms.chunks(block).map(|b| plan.forward(b, max_size)).collect::<Vec<_>>());
    let mut terms = zeros(max_size);
    out.fill(T::ZERO);
    for k in (start / block).saturating_sub(1)..(start + out.len()).div_ceil(block) {
        let reaching = (k + 1).saturating_sub(long.len())..short.len().min(k + 1);
        let pairs = reaching.map(|i| (&long[k - i], &short[i])).collect::<Vec<_>>();
        if !pairs.is_empty() {
            plan.sum_of_products(&pairs, 0, &mut terms);
            let skipped = start.saturating_sub(k * block);
            let out = &mut out[k * block + skipped - start..];
            ring.add_to(out, part(&terms, skipped, out.len()));
        }
    }
    Ok(())
}

/// The transform size that makes `len` terms against a factor of `short` terms most cheaply.
pub(super) fn best_size(short: usize, len: usize) -> usize {
    let cost = |&size: &usize| {
        (2 * len.div_ceil(size + 1 - short) + 1) * size * (size.ilog2() as usize + 3)
    };
    let least = transform_size(short + 1);
    (0..5).map(|doublings| least << doublings).min_by_key(cost).unwrap_or(least)
}

/// Each stretch of `out` is the part of a cyclic product that nothing wraps onto.
pub(super) fn overlap_save<T: Element>(
    plan: &Plan<T>,
    long: &[T],
    short: &Prepared,
    short_len: usize,
    start: usize,
    out: &mut [T],
) {
    let (size, reach) = (short.size(), short_len - 1);
    crate::support::parallel::for_chunks(out, size - reach, |i, out| {
        let first = start + i * (size - reach);
        let lead = reach.min(first);
        plan.multiply_prepared(part(long, first - lead, lead + out.len()), short, size, lead, out);
    });
}
