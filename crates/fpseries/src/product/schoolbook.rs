//! Quadratic products and recurrences, for a short factor or a short range of terms.

use crate::coefficients::part;
use crate::modular::{Ring, Word};
use crate::simd::{LANES, Lanes, Row, WideReducer, dispatch};
use crate::transform::Scratch;

/// Terms of the product that are made from one copy of the factor.
const TILE: usize = 1 << 11;
/// Zeros on either side of a copy, so that no row needs a special case.
const MARGIN: usize = 2 * LANES;
/// Smaller jobs do not repay setting up the vector kernel.
const VECTOR_MIN_PRODUCTS: usize = 100;

/// Sets `out` to the terms from `start` on of the product. They all exist.
pub(crate) fn multiply<W: Word>(
    ring: Ring<W>,
    long: &[W],
    short: &[W],
    start: usize,
    out: &mut [W],
) {
    let suits_vectors = short.len() * out.len() >= VECTOR_MIN_PRODUCTS;
    if let (Some(p), Some(long), Some(short), Some(out), true) =
        (ring.small(), W::narrow(long), W::narrow(short), W::narrow_mut(out), suits_vectors)
    {
        return by_tiles(p, long, short, start, out);
    }
    for (out, k) in out.iter_mut().zip(start..) {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
        *out = ring.dot_reversed(&short[first..end], &long[k + 1 - end..=k - first]);
    }
}

fn with_margins(terms: &[u32]) -> Scratch {
    let mut copy = Scratch::new(terms.len() + 2 * MARGIN);
    let (before, rest) = copy.split_at_mut(MARGIN);
    before.fill(0);
    rest[terms.len()..][..MARGIN].fill(0);
    rest[..terms.len()].copy_from_slice(terms);
    copy
}

fn by_tiles(p: u32, long: &[u32], short: &[u32], mut start: usize, out: &mut [u32]) {
    for out in out.chunks_mut(TILE) {
        let skipped = (start + 1).saturating_sub(short.len());
        let long = with_margins(part(long, skipped, start - skipped + out.len()));
        dispatch!(rows(p, &long, short, start - skipped, out));
        start += TILE;
    }
}

/// As [`multiply`], for a long factor that has its margins.
#[inline(always)]
fn rows<L: Lanes>(p: u32, long: &[u32], short: &[u32], mut k: usize, out: &mut [u32]) {
    let reducer = WideReducer::<L>::new(p);
    for out in out.chunks_mut(LANES) {
        // The range of the short factor is widened to whole groups where the margins allow.
        let end = short.len().min(k + LANES);
        let first = (k + 1 + 2 * MARGIN).saturating_sub(long.len());
        let first = end.saturating_sub((end - first).next_multiple_of(LANES));
        let row =
            reducer.reduce(dot::<L>(p, &long[MARGIN + k + 1 - end..], &short[first..end])).row();
        match out.as_chunks_mut().0 {
            [out] => *out = row,
            _ => out.copy_from_slice(&row[..out.len()]),
        }
        k += LANES;
    }
}

/// Adds `Σ weights[j] · terms[i − 1 − j]` to each term in turn, and then multiplies it by its
/// factor, if there are any. The first term stays as it is.
pub(crate) fn recur<W: Word>(ring: Ring<W>, terms: &mut [W], weights: &[W], factors: Option<&[W]>) {
    if let (Some(p), Some(terms), Some(weights)) =
        (ring.small(), W::narrow_mut(terms), W::narrow(weights))
    {
        return recur_by_rows(ring.with_word(), p, terms, weights, factors.and_then(W::narrow));
    }
    for i in 1..terms.len() {
        let reach = i.min(weights.len());
        let sum = ring.add(terms[i], ring.dot_reversed(&terms[i - reach..i], &weights[..reach]));
        terms[i] = factors.map_or(sum, |factors| ring.mul(sum, factors[i]));
    }
}

/// Earlier rows reach a row through one vector sum, and only its own terms are added singly.
fn recur_by_rows(
    ring: Ring<u32>,
    p: u32,
    terms: &mut [u32],
    weights: &[u32],
    factors: Option<&[u32]>,
) {
    #[inline(always)]
    fn earlier<L: Lanes>(p: u32, weights: &[u32], known: &[u32]) -> [u64; LANES] {
        let sum = dot::<L>(p, weights, known);
        L::join_halves(L::low(sum), L::high(sum))
    }
    let (reach, weights) = (weights.len().next_multiple_of(LANES), with_margins(weights));
    let weights = &weights[MARGIN..];
    for k in (0..terms.len()).step_by(LANES) {
        // The sums are below 2^63, which leaves room for eight more products.
        let mut sums = dispatch!(earlier(p, weights, &terms[k.saturating_sub(reach)..k]));
        for (i, term) in terms[k..].iter_mut().take(LANES).enumerate() {
            let sum = ring.reduce(sums[i] + u64::from(*term));
            *term =
                factors.filter(|_| k + i > 0).map_or(sum, |factors| ring.mul(sum, factors[k + i]));
            for (sum, &weight) in sums[i + 1..].iter_mut().zip(weights) {
                *sum += u64::from(weight) * u64::from(*term);
            }
        }
    }
}

/// Adds what the `known` terms give to the next row of their product with `factor`, which is at
/// least a row and a term longer.
pub(crate) fn add_next_row<W: Word>(ring: Ring<W>, factor: &[W], known: &[W], row: &mut [W]) {
    #[inline(always)]
    fn kernel<L: Lanes>(p: u32, factor: &[u32], known: &[u32], row: &mut Row) {
        let reducer = WideReducer::<L>::new(p);
        *row = reducer
            .reduce(dot::<L>(p, &factor[1..], known))
            .add(L::load(row))
            .fold(reducer.reducer.p)
            .row();
    }
    if let (Some(p), Some(factor), Some(known), Some(row)) =
        (ring.small(), W::narrow(factor), W::narrow(known), W::narrow_mut(row))
    {
        return dispatch!(kernel(p, factor, known, &mut row.as_chunks_mut().0[0]));
    }
    for (i, term) in row[..LANES].iter_mut().enumerate() {
        *term = ring.add(*term, ring.dot_reversed(known, &factor[i + 1..][..known.len()]));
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
