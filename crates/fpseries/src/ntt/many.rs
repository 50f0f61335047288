//! The tables of as many primes as a long modulus needs. A thread keeps them as one, so that they do not displace
//! each other.

use std::sync::Arc;

use super::context::{Layout, Ntt};
use super::family::{Family, Shape};
use super::roots::{KEPT, Kept, Roots, keep};
use crate::modular::is_prime;
use crate::simd::Backend;
use crate::support::tuning::TABLE_BYTES_KEPT;

/// Every prime is 1 modulo this, and so has roots of unity for any transform.
const STEP: u64 = 1 << 32;

/// The largest primes of a wide family, in falling order. No table is longer than the one before.
pub(crate) struct Tables<F: Family>(Vec<Arc<Roots<F>>>);

/// The bytes in one prime's tables.
pub(crate) fn table_bytes(order: usize) -> usize {
    2 * order * size_of::<u64>()
}

impl<F: Family<Word = u64>> Tables<F> {
    /// At least `count` primes, with roots of unity of this order.
    pub(crate) fn get(count: usize, order: usize) -> Arc<Self> {
        let is_ours = |kept: &Kept| kept.roots.is::<Self>();
        let kept = KEPT.try_with(|all| {
            all.borrow().iter().find(|kept| is_ours(kept))?.roots.clone().downcast::<Self>().ok()
        });
        let mut tables = match kept.ok().flatten() {
            Some(kept) if kept.0.get(count - 1).is_some_and(|last| last.order() >= order) => {
                return kept;
            }
            Some(kept) => kept.0.clone(),
            None => Vec::new(),
        };
        let mut last = tables.last().map_or((1 << F::BITS) + 1, |roots| roots.prime.p);
        while tables.len() < count {
            last -= STEP;
            if is_prime(last) {
                tables.push(Arc::new(Roots::new(last, 2)));
            }
        }
        let bytes = |tables: &[Arc<Roots<F>>]| -> usize {
            let needed = |i| if i < count { order } else { 0 };
            tables
                .iter()
                .enumerate()
                .map(|(i, roots)| table_bytes(roots.order().max(needed(i))))
                .sum()
        };
        // What earlier jobs have left is given up if there is no room for it.
        let is_crowded = bytes(&tables) > TABLE_BYTES_KEPT;
        if is_crowded {
            tables.truncate(count);
        }
        for roots in &mut tables[..count] {
            if roots.order() < order || (is_crowded && roots.order() > order) {
                *roots = Arc::new(Roots::new(roots.prime.p, order / 2));
            }
        }
        let (bytes, tables) = (bytes(&tables), Arc::new(Self(tables)));
        if bytes <= TABLE_BYTES_KEPT {
            keep(Kept { roots: tables.clone(), bytes }, is_ours);
        }
        tables
    }

    pub(crate) fn prime(&self, index: usize) -> u64 {
        self.0[index].prime.p
    }

    /// One prime's transform, for terms that are any words.
    #[inline]
    pub(crate) fn transform(
        &self,
        index: usize,
        shape: Shape,
        layout: Layout,
        backend: Backend,
    ) -> Ntt<F> {
        Ntt { roots: self.0[index].clone(), backend, shape, layout, has_small_terms: false }
    }
}
