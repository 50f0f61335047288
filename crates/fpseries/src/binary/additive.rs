//! The additive transform over GF(2^64): Cantor's (1989), in the form of Lin, Chung and Han, "Novel polynomial basis
//! and its application to Reed–Solomon erasure codes" (2014).
//!
//! A polynomial in `x` is taken as one in `y = x^width`, whose coefficients are rows of `width` words, and is
//! evaluated at the first [points](super::gf64::point) `ωⱼ`. In the [novel basis](super::novel), a node `b` of `2^(i+1)`
//! points holds `f₀ + sᵢ·f₁`. On the first half of its points `sᵢ = ω₂ᵦ`, and on the second it is one more. So the
//! children of the node are `f₀ + ω₂ᵦ·f₁`, and that plus `f₁`.
//!
//! Any number of points will do (van der Hoeven, "The truncated Fourier transform and applications", 2004), and a
//! transform is the start of every longer one.

use super::gf64::{POINTS, point, reduce};
use super::novel::change_basis;
use crate::simd::{Carryless, carryless_vectors};
use crate::support::parallel::{for_chunks, join};
use crate::support::scratch::Scratch;
use crate::support::tuning::ADDITIVE_TILE_ROWS;

/// The width of a row of one polynomial, whose values are its remainders by `x^LEAF − ωⱼ`.
pub(crate) const LEAF: usize = 8;

/// What a step does to the halves of a node.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Split,
    Join,
    /// Only the first child is made, or unmade.
    First,
}

#[inline(always)]
fn butterflies<V: Carryless>(step: Step, low: &mut [u64], high: &mut [u64], twiddle: u64) {
    for (low, high) in low.chunks_exact_mut(V::WIDTH).zip(high.chunks_exact_mut(V::WIDTH)) {
        let (mut a, mut b) = (V::read(low), V::read(high));
        if step == Step::Join {
            b = b.xor(a);
        }
        a = a.xor(reduce(b.products(V::splat(twiddle))));
        a.write(low);
        (if step == Step::Split { b.xor(a) } else { b }).write(high);
    }
}

/// Takes a step on matching stretches of the halves of a node.
fn take(step: Step, low: &mut [u64], high: &mut [u64], node: usize) {
    carryless_vectors!(low.len(), |V| butterflies::<V>(step, low, high, point(2 * node)))
}

/// Takes every level of a node that fits in the cache.
fn finish<const IS_INVERSE: bool>(words: &mut [u64], width: usize, node: usize) {
    let (step, levels) =
        (if IS_INVERSE { Step::Join } else { Step::Split }, (words.len() / width).ilog2());
    carryless_vectors!(words.len(), |V| for i in 0..levels {
        let depth = if IS_INVERSE { levels - 1 - i } else { i };
        let (half, first) = (words.len() >> (depth + 1), point(node << (depth + 1)));
        for (j, block) in words.chunks_exact_mut(2 * half).enumerate() {
            let (low, high) = block.split_at_mut(half);
            butterflies::<V>(step, low, high, first ^ POINTS[2 * j]);
        }
    })
}

/// From the `filled` first words of a node, which are all that are not zero, to its `wanted` first values.
fn descend(words: &mut [u64], width: usize, node: usize, filled: usize, wanted: usize) {
    let (len, half) = (words.len(), words.len() / 2);
    if len <= ADDITIVE_TILE_ROWS.get() * width && 4 * wanted > 3 * len {
        words[filled..].fill(0);
        return finish::<false>(words, width, node);
    }
    let ((low, high), paired, filled) =
        (words.split_at_mut(half), filled.saturating_sub(half), filled.min(half));
    if wanted <= half {
        take(Step::First, low, &mut high[..paired], node);
        return descend(low, width, 2 * node, filled, wanted);
    }
    take(Step::Split, low, &mut high[..paired], node);
    high[paired..filled].copy_from_slice(&low[paired..filled]);
    join(
        len,
        || descend(low, width, 2 * node, filled, half),
        || descend(high, width, 2 * node + 1, filled, wanted - half),
    );
}

/// From a node's `known` first values, and its coefficients past those, to all of its coefficients.
fn ascend(words: &mut [u64], width: usize, node: usize, known: usize) {
    let (len, half) = (words.len(), words.len() / 2);
    if known == 0 {
        return;
    }
    if known == len && len <= ADDITIVE_TILE_ROWS.get() * width {
        return finish::<true>(words, width, node);
    }
    let (low, high) = words.split_at_mut(half);
    if known < half {
        take(Step::First, &mut low[known..], &mut high[known..], node);
        ascend(low, width, 2 * node, known);
        return take(Step::First, low, high, node);
    }
    if known == len {
        join(
            len,
            || ascend(low, width, 2 * node, half),
            || ascend(high, width, 2 * node + 1, half),
        );
    } else {
        ascend(low, width, 2 * node, half);
        super::words::add(&mut high[known - half..], &low[known - half..]);
        ascend(high, width, 2 * node + 1, known - half);
    }
    take(Step::Join, low, high, node);
}

/// The first `len` words of the transform, and then arbitrary ones. They are whole rows, and no fewer than the terms.
pub(crate) fn forward(terms: &[u64], width: usize, len: usize) -> Scratch<u64> {
    let (mut words, filled) =
        (Scratch::new(len.next_power_of_two()), terms.len().next_multiple_of(width));
    words[..terms.len()].copy_from_slice(terms);
    words[terms.len()..filled].fill(0);
    change_basis(&mut words[..filled], width, false);
    descend(&mut words, width, 0, filled, len);
    words
}

/// Adds the products of rows modulo `x^LEAF − ωⱼ`, for `j` from `first` on.
///
/// Term `k` is `Σ a[i]·b[k − i]`, in which `b[−i]` is `ωⱼ·b[LEAF − i]`. Those are stored for a whole tile before any
/// is read, since a load across two recent stores would wait for them.
#[inline(always)]
fn add_leaf_products<V: Carryless>(out: &mut [u64], [a, b]: [&[u64]; 2], first: usize) {
    let (mut wrapped, base) = ([[0; 2 * LEAF]; PRODUCT_ROWS], point(first));
    for ((wrapped, b), offset) in wrapped.iter_mut().zip(b.as_chunks::<LEAF>().0).zip(&POINTS) {
        for at in (0..LEAF / V::WIDTH).map(|vector| vector * V::WIDTH) {
            let terms = V::read(&b[at..]);
            reduce(terms.products(V::splat(base ^ offset))).write(&mut wrapped[at..]);
            terms.write(&mut wrapped[LEAF + at..]);
        }
    }
    let rows = out.as_chunks_mut::<LEAF>().0.iter_mut().zip(a.as_chunks::<LEAF>().0);
    for ((out, a), wrapped) in rows.zip(&wrapped) {
        for at in (0..LEAF / V::WIDTH).map(|vector| vector * V::WIDTH) {
            let mut sums = [V::splat(0); 2];
            for (i, &a) in a.iter().enumerate() {
                sums = V::splat(a).add_products(V::read(&wrapped[LEAF + at - i..]), sums);
            }
            V::read(&out[at..]).xor(reduce(sums)).write(&mut out[at..]);
        }
    }
}

/// The rows in such a tile.
const PRODUCT_ROWS: usize = 32;

/// Adds the products of matching words.
#[inline(always)]
fn add_word_products<V: Carryless>(out: &mut [u64], [a, b]: [&[u64]; 2]) {
    let factors = a.chunks_exact(V::WIDTH).zip(b.chunks_exact(V::WIDTH));
    for (out, (a, b)) in out.chunks_exact_mut(V::WIDTH).zip(factors) {
        V::read(out).xor(reduce(V::read(a).products(V::read(b)))).write(out);
    }
}

/// The `len` terms of `Σ a·b`, from that many words of each transform, and then arbitrary words. A row that is wider
/// than a leaf holds independent polynomials, interleaved.
pub(crate) fn sum_of_products(pairs: &[[&[u64]; 2]], width: usize, len: usize) -> Scratch<u64> {
    let (mut words, tile) = (Scratch::new(len.next_power_of_two()), PRODUCT_ROWS * width);
    words[len..].fill(0);
    for_chunks(&mut words[..len], tile, |index, out| {
        out.fill(0);
        carryless_vectors!(LEAF * len, |V| for [a, b] in pairs {
            let pair = [&a[index * tile..][..out.len()], &b[index * tile..][..out.len()]];
            if width == LEAF {
                add_leaf_products::<V>(out, pair, index * PRODUCT_ROWS);
            } else {
                add_word_products::<V>(out, pair);
            }
        })
    });
    ascend(&mut words, width, 0, len);
    change_basis(&mut words[..len], width, true);
    words
}

/// The product of two polynomials that are not empty, and then arbitrary words.
pub(crate) fn product(a: &[u64], b: &[u64]) -> Scratch<u64> {
    let len = (a.len() + b.len() - 1).next_multiple_of(LEAF);
    sum_of_products(&[[&forward(a, LEAF, len), &forward(b, LEAF, len)]], LEAF, len)
}
