//! Products: by carry-less products of words, by Karatsuba's method, and by the additive transform.

use super::additive;
use super::bits::Bits;
use super::words::{self, add};
use crate::support::parts::part;
use crate::support::tuning::{CARRYLESS_KARATSUBA_MAX, CARRYLESS_SCHOOLBOOK_MAX};

impl Bits {
    /// Takes O(n log m · log log m) steps for `n ≥ m` words, and O(n) for one operand passed twice.
    pub(crate) fn mul(&self, other: &Self) -> Self {
        let (a, b) = (&self.words, &other.words);
        let mut words = vec![0; a.len() + b.len()];
        if std::ptr::eq(self, other) {
            words::square(&mut words, a);
        } else if is_short(a, b) {
            words::add_product(&mut words, a, b);
        } else {
            // A level takes two halves, rounded up, of an operand at most twice the shorter one.
            add_product(&mut words, a, b, &mut vec![0; 4 * a.len().min(b.len()) + 64]);
        }
        Self::new(words)
    }

    /// The first `len` terms of `self + a · b`.
    pub(super) fn plus_low_product(mut self, a: &Self, b: &Self, len: usize) -> Self {
        let count = len.div_ceil(64);
        let (low_a, low_b) = (part(&a.words, 0, count), part(&b.words, 0, count));
        // Half of a quadratic product is skipped, so that it stays ahead for longer.
        if low_a.len().min(low_b.len()) <= 8 * CARRYLESS_SCHOOLBOOK_MAX.get() {
            self.words.resize(count, 0);
            let reached = count.min(low_a.len() + low_b.len());
            words::add_product(&mut self.words[..reached], low_a, low_b);
        } else {
            self = self.plus(&a.mul(b));
        }
        self.truncate(len);
        self
    }
}

fn is_short(a: &[u64], b: &[u64]) -> bool {
    a.len().min(b.len()) <= CARRYLESS_SCHOOLBOOK_MAX.get()
}

/// Adds `a · b` to `out`, which is as long as both together. With `y` a power of `x`,
/// `(a₀ + a₁y)(b₀ + b₁y) = (1 + y)(a₀b₀ + a₁b₁y) + (a₀ + a₁)(b₀ + b₁)y`.
fn add_product(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let half = long.len().div_ceil(2);
    if is_short(a, b) {
        return words::add_product(out, a, b);
    }
    if short.len() <= half {
        for (chunk, at) in long.chunks(short.len()).zip((0..).step_by(short.len())) {
            add_product(&mut out[at..][..chunk.len() + short.len()], chunk, short, scratch);
        }
        return;
    }
    if short.len() > CARRYLESS_KARATSUBA_MAX.get() {
        return add_by_transform(out, a, b);
    }
    let ((a0, a1), (b0, b1)) = (long.split_at(half), short.split_at(half));
    let (work, scratch) = scratch.split_at_mut(2 * half);
    for (a, b, at) in [(a0, b0, 0), (a1, b1, half)] {
        let product = &mut work[..a.len() + b.len()];
        product.fill(0);
        add_product(product, a, b, scratch);
        add(&mut out[at..], product);
        add(&mut out[at + half..], product);
    }
    let (a, b) = work.split_at_mut(half);
    for (sum, low, high) in [(&mut *a, a0, a1), (&mut *b, b0, b1)] {
        sum.copy_from_slice(low);
        add(sum, high);
    }
    add_product(&mut out[half..3 * half], a, b, scratch);
}

/// Half a word goes to an element of GF(2^64), where a product of two such is then never reduced.
fn add_by_transform(out: &mut [u64], a: &[u64], b: &[u64]) {
    let [a, b] = [a, b].map(|words| {
        words.iter().flat_map(|word| [word & u64::from(u32::MAX), word >> 32]).collect::<Vec<_>>()
    });
    for (i, &term) in additive::product(&a, &b)[..a.len() + b.len() - 1].iter().enumerate() {
        let shifted = u128::from(term) << (i % 2 * 32);
        add(&mut out[i / 2..], &[shifted as u64, (shifted >> 64) as u64]);
    }
}
