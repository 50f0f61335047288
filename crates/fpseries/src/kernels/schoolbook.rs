//! Quadratic products, for a short factor or a short range of terms.

use super::sums::{Combination, Sum};
use crate::modular::{Ring, Word};
use crate::simd::{Backend, Integers, IntegersOf, MAX_WIDTH, Sums, Vector, WideReducer, dispatch};
use crate::support::local::Local;
use crate::support::parts::part;
use crate::support::tuned;
use crate::support::tuning::{SCHOOLBOOK_TILE, VECTOR_PRODUCTS_MIN};

/// The products, each below 2^60, that are added to a sum between two folds.
pub(super) const GROUP: usize = 8;

/// The fewest lanes in any vector, and so the terms that one [`dot`] always finds.
pub(super) const ROW: usize = 8;

/// Zeros on either side of a copy, so that no vector needs a special case.
pub(crate) const MARGIN: usize = MAX_WIDTH + GROUP;

/// These kernels load at every alignment, which vectors as long as a cache line do too slowly.
#[inline]
pub(super) fn backend() -> Backend {
    Backend::best().halved()
}

#[inline(always)]
pub(super) fn wide_reducer<V: Integers>(ring: Ring<u32>) -> WideReducer<V> {
    WideReducer::new(ring.size() as u32, ring.word_reciprocal())
}

/// Sets `out` to the terms from `start` on of the product. They all exist.
#[inline]
pub(crate) fn multiply<W: Word>(
    ring: Ring<W>,
    long: &[W],
    short: &[W],
    start: usize,
    out: &mut [W],
) {
    debug_assert!(out.is_empty() || start + out.len() < long.len() + short.len());
    if ring.is_small() && (short.len() + 4) * out.len() >= VECTOR_PRODUCTS_MIN.get() {
        return by_tiles(
            ring.with_word(),
            W::narrow(long),
            W::narrow(short),
            start,
            W::narrow_mut(out),
        );
    }
    if !tuned::short_operands() {
        return term_by_term(ring, long, short, start, out);
    }
    match short.len() {
        _ if std::ptr::eq(long, short) => square(ring, long, start, out),
        1 => by_windows::<W, 1>(ring, long, short, start, out),
        2 => by_windows::<W, 2>(ring, long, short, start, out),
        3 => by_windows::<W, 3>(ring, long, short, start, out),
        4 => by_windows::<W, 4>(ring, long, short, start, out),
        _ => by_pairs(ring, long, short, start, out),
    }
}

#[inline]
fn term_by_term<W: Word>(ring: Ring<W>, long: &[W], short: &[W], start: usize, out: &mut [W]) {
    for (out, k) in out.iter_mut().zip(start..) {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
        *out = ring.dot_reversed(&short[first..end], &long[k + 1 - end..k + 1 - first]);
    }
}

/// Two terms at a time, which halves the loads and the bookkeeping.
fn by_pairs<W: Word>(ring: Ring<W>, long: &[W], short: &[W], start: usize, out: &mut [W]) {
    let reach = |k: usize| ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
    let (last, (pairs, rest)) = (start + out.len().saturating_sub(1), out.as_chunks_mut());
    for (out, k) in pairs.iter_mut().zip((start..).step_by(2)) {
        let (first, end) = reach(k);
        let (window, beyond) = (&long[k + 1 - end..k + 1 - first], long.get(k + 1 - first));
        let [this, mut next] =
            Sum::neighbours(&short[first..end], window, beyond.copied().unwrap_or(W::ZERO));
        if let Some(&factor) = short.get(end) {
            next.add_product(factor, long[0]);
        }
        *out = [this.reduce(ring), next.reduce(ring)];
    }
    term_by_term(ring, long, short, last, rest);
}

fn square<W: Word>(ring: Ring<W>, terms: &[W], start: usize, out: &mut [W]) {
    for (out, k) in out.iter_mut().zip(start..) {
        *out =
            ring.dot_mirrored(&terms[(k + 1).saturating_sub(terms.len())..terms.len().min(k + 1)]);
    }
}

/// The last `N` terms of the long factor pass through a window, the latest first.
fn by_windows<W: Word, const N: usize>(
    ring: Ring<W>,
    long: &[W],
    short: &[W],
    start: usize,
    out: &mut [W],
) {
    let combination = Combination::<W, N>::new(ring, std::array::from_fn(|j| short[j]));
    let term = |k: usize| long.get(k).copied().unwrap_or(W::ZERO);
    let mut window: [W; N] = std::array::from_fn(|j| term(start.wrapping_sub(j + 1)));
    for (out, k) in out.iter_mut().zip(start..) {
        window = std::array::from_fn(|j| if j == 0 { term(k) } else { window[j - 1] });
        *out = combination.apply(window);
    }
}

#[inline(always)]
pub(super) fn with_margins<'a>(store: &'a mut Local<u32>, terms: &[u32]) -> &'a [u32] {
    let copy = store.zeros(terms.len() + 2 * MARGIN);
    copy[MARGIN..][..terms.len()].copy_from_slice(terms);
    copy
}

fn by_tiles(ring: Ring<u32>, long: &[u32], short: &[u32], mut start: usize, out: &mut [u32]) {
    let mut store = Local::new();
    let is_tiny = tuned::short_operands()
        && ring.size() <= 1 << 16
        && (u64::from(ring.minus_one()).pow(2) * short.len() as u64) >> 32 == 0;
    for out in out.chunks_mut(SCHOOLBOOK_TILE.get()) {
        let skipped = (start + 1).saturating_sub(short.len());
        let (long, k) = (part(long, skipped, start - skipped + out.len()), start - skipped);
        start += out.len();
        if is_tiny && out.len() > 2 * MAX_WIDTH {
            dispatch!(backend(), |S| by_low_halves::<IntegersOf<S>>(ring, long, short, k, out));
            continue;
        }
        let long = with_margins(&mut store, long);
        dispatch!(backend(), |S| by_vectors::<IntegersOf<S>>(ring, long, short, k, out));
    }
}

/// As [`multiply`], for a long factor that has its margins.
#[inline(always)]
fn by_vectors<V: Integers>(
    ring: Ring<u32>,
    long: &[u32],
    short: &[u32],
    mut k: usize,
    out: &mut [u32],
) {
    let reducer = wide_reducer::<V>(ring);
    for out in out.chunks_mut(V::WIDTH) {
        // The range of the short factor is widened to whole groups where the margins allow.
        let end = short.len().min(k + V::WIDTH);
        let first = (k + 1 + 2 * MARGIN).saturating_sub(long.len());
        let first = end.saturating_sub((end - first).next_multiple_of(GROUP));
        let sums = dot::<V>(ring, &long[MARGIN + k + 1 - end..], &short[first..end]);
        reducer.reduce(sums).write_up_to(out);
        k += V::WIDTH;
    }
}

/// As [`multiply`], where a whole sum fits in a 32-bit lane. Several vectors share each factor.
#[inline(always)]
fn by_low_halves<V: Integers>(
    ring: Ring<u32>,
    long: &[u32],
    short: &[u32],
    mut k: usize,
    out: &mut [u32],
) {
    const VECTORS: usize = 4;
    let (reducer, span, mut store) = (wide_reducer::<V>(ring), VECTORS * V::WIDTH, Local::new());
    let padded = store.zeros(long.len() + 2 * span);
    padded[span..][..long.len()].copy_from_slice(long);
    for out in out.chunks_mut(span) {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + span));
        let mut sums = [V::splat(0); VECTORS];
        for (&factor, window) in
            short[first..end].iter().rev().zip(padded[span + k + 1 - end..].windows(span))
        {
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum = sum.add(V::read(&window[i * V::WIDTH..]).mul_low(V::splat(factor)));
            }
        }
        for (out, sum) in out.chunks_mut(V::WIDTH).zip(sums) {
            reducer.reduce_word(sum).fold(reducer.reducer.p).write_up_to(out);
        }
        k += span;
    }
}

/// Adds what the `known` terms give to the next few of their product with `factor`, which is at
/// least a row longer.
pub(crate) fn add_next_terms<W: Word>(ring: Ring<W>, factor: &[W], known: &[W], out: &mut [W]) {
    debug_assert!(out.len() <= ROW && factor.len() >= known.len() + ROW);
    if ring.is_small() && factor.len() > known.len() + MAX_WIDTH {
        return add_next_lanes(
            ring.with_word(),
            W::narrow(factor),
            W::narrow(known),
            W::narrow_mut(out),
        );
    }
    for (i, term) in out.iter_mut().enumerate() {
        *term = ring.add(*term, ring.dot_reversed(known, &factor[i + 1..][..known.len()]));
    }
}

fn add_next_lanes(ring: Ring<u32>, factor: &[u32], known: &[u32], out: &mut [u32]) {
    dispatch!(backend(), |S| {
        let reducer = wide_reducer::<IntegersOf<S>>(ring);
        let sums = reducer.reduce(dot::<IntegersOf<S>>(ring, &factor[1..], known));
        sums.add(Vector::read_up_to(out)).fold(reducer.reducer.p).write_up_to(out)
    });
}

/// Lane `i` is congruent to `Σ words[i + j] · factors[len − 1 − j]`.
#[inline(always)]
pub(super) fn dot<V: Integers>(ring: Ring<u32>, mut words: &[u32], factors: &[u32]) -> V::Sums {
    let (mut sums, (rest, groups)) = (V::Sums::zero(), factors.as_rchunks::<GROUP>());
    for group in groups.iter().rev() {
        let stretch = &words[..GROUP + V::WIDTH];
        for (j, &factor) in group.iter().rev().enumerate() {
            sums = sums.mul_add_window(&stretch[j..], factor);
        }
        // Eight products are below 2p·2^32, so this leaves room for eight more.
        (sums, words) = (sums.fold(2 * ring.size() as u32), &words[GROUP..]);
    }
    for (j, &factor) in rest.iter().rev().enumerate() {
        sums = sums.mul_add_window(&words[j..], factor);
    }
    sums
}
