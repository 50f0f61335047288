//! The change between powers of `y` and the basis of the additive transform.
//!
//! Member `j` of that basis is the product of the `sᵢ(y)` over the bits `i` of `j`, where `sᵢ` is `y² + y` applied
//! `i` times. For a power of two `k`, `sₖ = y^(2^k) + y`. So a polynomial is expanded in powers of that, which takes
//! only additions, and then the coefficients of the expansion and the expansion itself are changed alike (Lin,
//! Al-Naffouri, Han and Chung, "Novel polynomial basis with fast Fourier transform and its application to
//! Reed–Solomon erasure codes", 2016).

use crate::simd::{Carryless, carryless_vectors};
use crate::support::parallel::for_chunks;
use crate::support::tuning::ADDITIVE_CACHE_WORDS;

/// Divides each block of `2·half` words by `y^half + y^gap`, for a remainder and a quotient in its two halves.
struct Pass {
    half: usize,
    gap: usize,
}

/// Lists the passes for `2^levels` coefficients, of `width` words each.
fn schedule(levels: u32, width: usize, passes: &mut Vec<Pass>) {
    if levels > 1 {
        let k = 1 << (levels - 1).ilog2();
        let pass = |level: u32| Pass { half: width << level, gap: width << (level - k) };
        passes.extend((k..levels).rev().map(pass));
        schedule(levels - k, width << k, passes);
        schedule(k, width, passes);
    }
}

/// Adds the `len` words from `start` on, as far as there are any, to those that lie `fall` lower.
#[inline(always)]
fn add_down<V: Carryless>(block: &mut [u64], start: usize, len: usize, fall: usize) {
    if let Some((low, high)) = block.split_at_mut_checked(start) {
        let targets = low[start - fall..][..len].chunks_exact_mut(V::WIDTH);
        for (target, source) in targets.zip(high.chunks_exact(V::WIDTH)) {
            V::read(target).xor(V::read(source)).write(target);
        }
    }
}

fn apply(passes: &[Pass], words: &mut [u64], is_inverse: bool) {
    carryless_vectors!(words.len(), |V| for &Pass { half, gap } in passes {
        // The top of the upper half falls into that half itself, so a division takes it first.
        let [top, rest] = [(2 * half - gap, gap), (half, half - gap)];
        let [first, second] = if is_inverse { [rest, top] } else { [top, rest] };
        for block in words.chunks_mut(2 * half) {
            add_down::<V>(block, first.0, first.1, half - gap);
            add_down::<V>(block, second.0, second.1, half - gap);
        }
    })
}

/// Changes the basis of a polynomial whose coefficients are `width` words, or changes it back.
pub(super) fn change_basis(words: &mut [u64], width: usize, is_inverse: bool) {
    let (mut passes, tile) = (Vec::new(), ADDITIVE_CACHE_WORDS.get());
    schedule((words.len() / width).next_power_of_two().ilog2(), width, &mut passes);
    if is_inverse {
        passes.reverse();
    }
    // Passes over short blocks that follow each other are all taken while a tile is in the cache.
    for run in passes.chunk_by(|a, b| a.half.max(b.half) < tile) {
        for_chunks(words, tile.max(2 * run[0].half), |_, words| apply(run, words, is_inverse));
    }
}
