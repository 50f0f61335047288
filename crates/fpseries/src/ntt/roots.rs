//! Tables of twiddles for one prime, cached by each thread so that no call waits on a lock.

use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;

use super::family::{Family, Prime};
use crate::kernels::slices;
use crate::simd::Factor;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::tuning::{TABLE_BYTES_KEPT, TABLES_KEPT};

/// Twiddles and their quotients, apart so that vectors of either can be loaded.
pub(super) struct Table<W> {
    values: Vec<W>,
    quotients: Vec<W>,
}

impl<W> Table<W> {
    #[inline(always)]
    pub(super) fn factor(&self, node: usize) -> Factor<&W> {
        Factor { value: &self.values[node], quotient: &self.quotients[node] }
    }

    /// The twiddles of a node and of its two children.
    #[inline(always)]
    pub(super) fn family(&self, node: usize) -> [Factor<&W>; 3] {
        [self.factor(node), self.factor(2 * node), self.factor(2 * node + 1)]
    }

    /// The twiddles of `count` groups of `N` nodes, from group `first` on.
    #[inline(always)]
    pub(super) fn groups<const N: usize>(&self, first: usize, count: usize) -> Factor<&[[W; N]]> {
        Factor {
            value: &self.values.as_chunks().0[first..][..count],
            quotient: &self.quotients.as_chunks().0[first..][..count],
        }
    }
}

/// A transform prime, with the twiddles of its first nodes and their inverses.
pub(super) struct Roots<F: Family> {
    pub prime: Prime<F>,
    pub forward: Table<F::Word>,
    pub inverse: Table<F::Word>,
}

pub(super) struct Kept {
    pub roots: Arc<dyn Any + Send + Sync>,
    pub bytes: usize,
}

thread_local! {
    /// The most recently built last.
    pub(super) static KEPT: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn release() {
    let _ = KEPT.try_with(RefCell::take);
}

pub(super) fn keep(latest: Kept, is_replaced: impl Fn(&Kept) -> bool) {
    let _ = KEPT.try_with(|all| {
        let mut all = all.borrow_mut();
        all.retain(|kept| !is_replaced(kept));
        all.push(latest);
        while all.len() > TABLES_KEPT
            || all.iter().map(|kept| kept.bytes).sum::<usize>() > TABLE_BYTES_KEPT
        {
            all.remove(0);
        }
    });
}

impl<F: Family> Roots<F> {
    /// Tables that split `x^order − 1` completely, for a prime with roots of unity of that order.
    pub(super) fn get(p: u64, order: usize) -> Arc<Self> {
        debug_assert!(order >= 4 && (p - 1).is_multiple_of(order as u64));
        let has_prime =
            |kept: &Kept| kept.roots.downcast_ref::<Self>().is_some_and(|roots| roots.prime.p == p);
        let find = |all: &RefCell<Vec<Kept>>| {
            all.borrow().iter().find(|kept| has_prime(kept))?.roots.clone().downcast::<Self>().ok()
        };
        if let Some(roots) =
            KEPT.try_with(find).ok().flatten().filter(|roots| roots.order() >= order)
        {
            return roots;
        }
        let roots = Arc::new(Self::new(p, order / 2));
        keep(Kept { roots: roots.clone(), bytes: 2 * order * size_of::<F::Word>() }, has_prime);
        roots
    }

    pub(super) fn order(&self) -> usize {
        2 * self.forward.values.len()
    }

    pub(super) fn new(p: u64, len: usize) -> Self {
        let _rounding = F::rounding();
        let prime = Prime::<F>::new(p);
        let (ring, mut non_residue) = (prime.ring, F::Word::ONE);
        while ring.pow(non_residue, p / 2) == F::Word::ONE {
            non_residue = ring.add(non_residue, F::Word::ONE);
        }
        let root = ring.pow(non_residue, p / 2 / len as u64);
        let [forward, inverse] =
            [root, ring.pow(root, 2 * len as u64 - 1)].map(|root| table(&prime, root, len));
        Self { prime, forward, inverse }
    }
}

/// The powers of a `root` of order `2 · len`, in bit-reversed order.
fn table<F: Family>(prime: &Prime<F>, root: F::Word, len: usize) -> Table<F::Word> {
    let (ring, mut values, mut quotients) = (prime.ring, zeros(len), zeros(len));
    values[0] = F::Word::ONE;
    for level in 0..len.ilog2() {
        values.copy_within(..1 << level, 1 << level);
        slices::scale(
            ring,
            &mut values[1 << level..2 << level],
            ring.pow(root, (len as u64 / 2) >> level),
        );
    }
    for (value, quotient) in values.iter_mut().zip(&mut quotients) {
        Factor { value: *value, quotient: *quotient } = F::twiddle(prime, *value);
    }
    Table { values, quotients }
}
