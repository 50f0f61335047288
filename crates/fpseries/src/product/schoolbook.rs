//! Quadratic products, for a short factor or a short range of terms.

use crate::coefficients::part;
use crate::modular::{Ring, Word};
use crate::simd::{LANES, Lanes, WideReducer, dispatch};

/// The longest factor that the vector kernel takes at once, and the terms that it makes at once.
const FACTOR_MAX: usize = 256;
const TILE: usize = 256;

/// Smaller jobs do not repay setting up the vector kernel.
const VECTOR_MIN_PRODUCTS: usize = 100;

/// Sets `out` to the terms from `start` on of the product. They all exist.
pub(super) fn multiply<W: Word>(
    ring: Ring<W>,
    long: &[W],
    short: &[W],
    start: usize,
    out: &mut [W],
) {
    let suits_vectors = short.len() <= FACTOR_MAX && short.len() * out.len() >= VECTOR_MIN_PRODUCTS;
    if let (Some(p), Some(long), Some(short), Some(out), true) =
        (ring.small(), W::narrow(long), W::narrow(short), W::narrow_mut(out), suits_vectors)
    {
        return dispatch!(by_tiles(p, long, short, start, out));
    }
    for (out, k) in out.iter_mut().zip(start..) {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
        *out = ring.dot_reversed(&short[first..end], &long[k + 1 - end..=k - first]);
    }
}

#[inline(always)]
fn by_tiles<L: Lanes>(p: u32, long: &[u32], short: &[u32], start: usize, out: &mut [u32]) {
    let reducer = WideReducer::<L>::new(p);
    let reach = short.len() - 1;
    // Word i of the window is term `tile_start − reach + i` of the long factor, or zero.
    let mut window = [0; FACTOR_MAX + TILE + LANES];
    for (out, tile_start) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
        let padding = reach.saturating_sub(tile_start);
        let terms = part(long, tile_start + padding - reach, reach + out.len() - padding);
        window[padding..][..terms.len()].copy_from_slice(terms);
        if tile_start > start {
            window[padding + terms.len()..].fill(0);
        }
        for (out, at) in out.chunks_mut(LANES).zip((0..).step_by(LANES)) {
            let k = tile_start + at;
            let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + LANES));
            let words = &window[at + short.len() - end..at + short.len() - first + LANES];
            let row = reducer.reduce(dot::<L>(p, words, &short[first..end])).row();
            match out.as_chunks_mut().0 {
                [out] => *out = row,
                _ => out.copy_from_slice(&row[..out.len()]),
            }
        }
    }
}

/// Lane `i` is congruent to `Σ words[i + j] · factors[len − 1 − j]`.
#[inline(always)]
fn dot<L: Lanes>(p: u32, mut words: &[u32], factors: &[u32]) -> L::Wide {
    let mut sum = L::splat(0).mul_wide(L::splat(0));
    let (rest, groups) = factors.as_rchunks::<LANES>();
    for group in groups.iter().rev() {
        let stretch = &words[..2 * LANES];
        for (j, &factor) in group.iter().rev().enumerate() {
            sum = L::wide_add(sum, L::mul_window(&stretch[j..].as_chunks().0[0], factor));
        }
        // Eight products are below 2p·2^32, so this leaves room for eight more.
        (sum, words) = (L::wide_fold(sum, 2 * p), &words[LANES..]);
    }
    for (j, &factor) in rest.iter().rev().enumerate() {
        sum = L::wide_add(sum, L::mul_window(&words[j..].as_chunks().0[0], factor));
    }
    sum
}
