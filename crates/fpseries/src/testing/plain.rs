//! Products by their definitions.

use crate::modular::{Ring, Word};

/// The product, by the definition and with the language's own remainder.
pub(crate) fn plain_product<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Vec<W> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    // The products' high and low words are summed apart, so that nothing overflows.
    let mut sums = vec![(0u128, 0u128); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for ((high, low), b) in sums[i..].iter_mut().zip(b) {
            let product = a.wide() as u128 * b.wide() as u128;
            *high += product >> 64;
            *low += product % (1 << 64);
        }
    }
    let m = ring.size();
    sums.iter()
        .map(|(high, low)| W::from_low(((((high % m) << 64) + low % m) % m) as u64))
        .collect()
}

pub(crate) fn plain_low<W: Word>(ring: Ring<W>, a: &[W], b: &[W], len: usize) -> Vec<W> {
    let mut product = plain_product(ring, a, b);
    product.resize(len, W::ZERO);
    product
}

pub(crate) fn plain_cyclic<W: Word>(ring: Ring<W>, a: &[W], b: &[W], size: usize) -> Vec<W> {
    let mut folded = vec![W::ZERO; size];
    for (k, term) in plain_product(ring, a, b).into_iter().enumerate() {
        folded[k % size] = ring.add(folded[k % size], term);
    }
    folded
}
