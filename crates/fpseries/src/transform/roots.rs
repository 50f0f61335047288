//! Tables of twiddles for one prime, cached by each thread so that no call waits on a lock.

use std::cell::RefCell;
use std::sync::Arc;

use super::operand::set_multiple;
use crate::memory::zeros;
use crate::modular::{Ring, is_prime};
use crate::simd::Factor;
use crate::tuning::TABLES_KEPT;

/// Twiddles and their Shoup quotients, apart so that vectors of either can be loaded.
pub(super) struct Table {
    pub values: Vec<u32>,
    pub quotients: Vec<u32>,
}

impl Table {
    #[inline(always)]
    pub(super) fn factor(&self, node: usize) -> Factor<&u32> {
        Factor { value: &self.values[node], quotient: &self.quotients[node] }
    }

    /// The twiddles of a node and of its two children.
    #[inline(always)]
    pub(super) fn family(&self, node: usize) -> [Factor<&u32>; 3] {
        [self.factor(node), self.factor(2 * node), self.factor(2 * node + 1)]
    }

    /// The twiddles and the quotients of `count` groups of `N` nodes, from node `first` on.
    #[inline(always)]
    pub(super) fn groups<const N: usize>(&self, first: usize, count: usize) -> [&[[u32; N]]; 2] {
        [
            &self.values[first..].as_chunks().0[..count],
            &self.quotients[first..].as_chunks().0[..count],
        ]
    }
}

/// A transform prime below 2^30, with the twiddles of its first nodes.
pub(super) struct Roots {
    pub ring: Ring<u32>,
    pub p: u32,
    /// `−1/p mod 2^32`.
    pub minus_inverse: u32,
    /// `2^32 mod p`, which cancels what a Montgomery product divides by.
    pub radix: u32,
    pub forward: Table,
    pub inverse: Table,
}

thread_local! {
    /// The most recently built last.
    static KEPT: RefCell<Vec<Arc<Roots>>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn release() {
    let _ = KEPT.try_with(RefCell::take);
}

impl Roots {
    /// Tables that split `x^leaves − 1` completely, if `p` is a prime with such roots of unity.
    pub(super) fn get(p: u32, leaves: usize) -> Option<Arc<Self>> {
        let leaves = leaves.max(4);
        if (p as usize - 1) & (leaves - 1) != 0 {
            return None;
        }
        let serves = |roots: &&Arc<Self>| roots.p == p && 2 * roots.forward.values.len() >= leaves;
        if let Ok(Some(roots)) =
            KEPT.try_with(|kept| kept.borrow().iter().rev().find(serves).cloned())
        {
            return Some(roots);
        }
        let roots = Arc::new(is_prime(p.into()).then(|| Self::new(p, leaves / 2))?);
        let _ = KEPT.try_with(|kept| {
            let (mut kept, (max_bytes, max_count)) = (kept.borrow_mut(), TABLES_KEPT);
            kept.retain(|other| other.p != p);
            kept.push(roots.clone());
            let bytes = |roots: &Arc<Self>| 4 * size_of_val(&roots.forward.values[..]);
            while kept.len() > max_count || kept.iter().map(bytes).sum::<usize>() > max_bytes {
                kept.remove(0);
            }
        });
        Some(roots)
    }

    fn new(p: u32, len: usize) -> Self {
        let ring = Ring::of(p.into());
        let half = u64::from(p / 2);
        let non_residue = (2..p).find(|&g| ring.pow(g, half) != 1).unwrap_or(1);
        let root = ring.pow(non_residue, half / len as u64);
        // Each Newton step doubles the correct bits, from the three that p has as its own inverse.
        let newton = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)));
        let minus_inverse = (0..4).fold(p, newton).wrapping_neg();
        let radix = p.wrapping_neg() % p;
        let table = |root| build_table(ring, radix, minus_inverse, root, len);
        let (forward, inverse) = (table(root), table(ring.pow(root, 2 * len as u64 - 1)));
        Self { ring, p, minus_inverse, radix, forward, inverse }
    }

    /// The `c` of the node's polynomial `x^n − c`.
    pub(super) fn constant(&self, node: usize) -> u32 {
        let parent = self.forward.values[node / 2];
        if node.is_multiple_of(2) { parent } else { self.p - parent }
    }

    /// `2^−32 mod p`, which a Montgomery product multiplies by.
    pub(super) fn radix_inverse(&self) -> u32 {
        ((u64::from(self.minus_inverse) * u64::from(self.p) + 1) >> 32) as u32
    }

    /// What undoes a Montgomery product followed by an inverse transform from `leaves` leaves.
    pub(super) fn unscale(&self, leaves: usize) -> u32 {
        self.ring.mul(self.reciprocal(leaves), self.radix)
    }

    /// The inverse of a power of two that divides `p − 1`.
    pub(super) fn reciprocal(&self, power: usize) -> u32 {
        self.p - ((self.p - 1) >> power.trailing_zeros())
    }
}

/// The powers of a `root` of order `2 · len`, in bit-reversed order.
fn build_table(ring: Ring<u32>, radix: u32, minus_inverse: u32, root: u32, len: usize) -> Table {
    let p = ring.size() as u32;
    let (mut values, mut quotients) = (zeros(len), zeros(len));
    values[0] = 1;
    for level in 0..len.ilog2() {
        let (known, new) = values.split_at_mut(1 << level);
        set_multiple(p, &mut new[..1 << level], known, ring.pow(root, (len as u64 / 2) >> level));
    }
    // The quotient is (w·2^32 − (w·2^32 mod p)) / p, and an exact division is a product mod 2^32.
    set_multiple(p, &mut quotients, &values, radix);
    for rest in &mut quotients {
        *rest = minus_inverse.wrapping_mul(*rest);
    }
    Table { values, quotients }
}
