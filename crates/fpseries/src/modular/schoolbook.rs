//! Quadratic products and recurrences, for a short factor or a short range of terms.

use super::ring::Ring;
use super::word::Word;
use crate::simd::{Backend, Integers, IntegersOf, MAX_WIDTH, Sums, Vector, WideReducer, dispatch};
use crate::support::parts::part;
use crate::support::scratch::Scratch;
use crate::support::tuning::{SCHOOLBOOK_TILE, VECTOR_PRODUCTS_MIN};

/// So many products below 2^60 are added to a sum between two folds.
const GROUP: usize = 8;

/// A recurrence finds so many terms singly, between two vector sums.
const ROW: usize = 8;

/// Zeros on either side of a copy, so that no vector needs a special case.
pub(crate) const MARGIN: usize = MAX_WIDTH + GROUP;

/// These kernels load at every alignment, which vectors as long as a cache line do too slowly.
fn backend() -> Backend {
    Backend::best().halved()
}

#[inline(always)]
pub(super) fn wide_reducer<V: Integers>(ring: Ring<u32>) -> WideReducer<V> {
    WideReducer::new(ring.size() as u32, ring.word_reciprocal())
}

/// Sets `out` to the terms from `start` on of the product. They all exist.
pub(crate) fn multiply<W: Word>(
    ring: Ring<W>,
    long: &[W],
    short: &[W],
    start: usize,
    out: &mut [W],
) {
    debug_assert!(out.is_empty() || start + out.len() < long.len() + short.len());
    if ring.is_small() && short.len() * out.len() >= VECTOR_PRODUCTS_MIN.get() {
        return by_tiles(
            ring.with_word(),
            W::narrow(long),
            W::narrow(short),
            start,
            W::narrow_mut(out),
        );
    }
    for (out, k) in out.iter_mut().zip(start..) {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
        *out = ring.dot_reversed(&short[first..end], &long[k + 1 - end..=k - first]);
    }
}

fn with_margins(terms: &[u32]) -> Scratch<u32> {
    let mut copy = Scratch::new(terms.len() + 2 * MARGIN);
    let (before, rest) = copy.split_at_mut(MARGIN);
    before.fill(0);
    rest[terms.len()..][..MARGIN].fill(0);
    rest[..terms.len()].copy_from_slice(terms);
    copy
}

fn by_tiles(ring: Ring<u32>, long: &[u32], short: &[u32], mut start: usize, out: &mut [u32]) {
    for out in out.chunks_mut(SCHOOLBOOK_TILE.get()) {
        let skipped = (start + 1).saturating_sub(short.len());
        let long = with_margins(part(long, skipped, start - skipped + out.len()));
        dispatch!(backend(), |S| by_vectors::<IntegersOf<S>>(
            ring,
            &long,
            short,
            start - skipped,
            out
        ));
        start += out.len();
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

/// What is done to each term of a recurrence once its sum is complete.
#[derive(Clone, Copy)]
pub(crate) enum Finish<'a, W> {
    Nothing,
    /// Term `i > 0` is multiplied by entry `i`.
    Times(&'a [W]),
}

impl<W: Word> Finish<'_, W> {
    #[inline(always)]
    fn apply(self, ring: Ring<W>, index: usize, sum: W) -> W {
        match self {
            Self::Times(factors) if index > 0 => ring.mul(sum, factors[index]),
            _ => sum,
        }
    }
}

/// Adds `Σ weights[j] · terms[i − 1 − j]` to each term in turn, and finishes it.
pub(crate) fn recur<W: Word>(ring: Ring<W>, terms: &mut [W], weights: &[W], finish: Finish<W>) {
    if ring.is_small() {
        let finish = match finish {
            Finish::Nothing => Finish::Nothing,
            Finish::Times(factors) => Finish::Times(W::narrow(factors)),
        };
        return recur_by_rows(ring.with_word(), W::narrow_mut(terms), W::narrow(weights), finish);
    }
    for i in 1..terms.len() {
        let reach = i.min(weights.len());
        let sum = ring.add(terms[i], ring.dot_reversed(&terms[i - reach..i], &weights[..reach]));
        terms[i] = finish.apply(ring, i, sum);
    }
}

/// Earlier rows reach a row through one vector sum, and only its own terms are added singly.
fn recur_by_rows(ring: Ring<u32>, terms: &mut [u32], weights: &[u32], finish: Finish<u32>) {
    #[inline(always)]
    fn earlier<V: Integers>(ring: Ring<u32>, weights: &[u32], known: &[u32], sums: &mut [u64]) {
        let lanes = dot::<V>(ring, weights, known).fold(2 * ring.size() as u32);
        V::Sums::write_halves(lanes.low(), lanes.high(), sums);
    }
    let (reach, weights) = (weights.len().next_multiple_of(GROUP), with_margins(weights));
    let (weights, backend, mut sums) = (&weights[MARGIN..], backend(), [0; MAX_WIDTH]);
    for k in (0..terms.len()).step_by(ROW) {
        // The sums are below 2^63, which leaves room for eight more products.
        dispatch!(backend, |S| earlier::<IntegersOf<S>>(
            ring,
            weights,
            &terms[k.saturating_sub(reach)..k],
            &mut sums
        ));
        for (i, term) in terms[k..].iter_mut().take(ROW).enumerate() {
            *term = finish.apply(ring, k + i, ring.reduce(sums[i] + u64::from(*term)));
            for (sum, &weight) in sums[i + 1..ROW].iter_mut().zip(weights) {
                *sum += u64::from(weight) * u64::from(*term);
            }
        }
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
fn dot<V: Integers>(ring: Ring<u32>, mut words: &[u32], factors: &[u32]) -> V::Sums {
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
