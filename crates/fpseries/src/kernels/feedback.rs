//! Quadratic recurrences, in which each term is a weighted sum of those before it.

use super::schoolbook;
use super::schoolbook::{GROUP, MARGIN, ROW, backend, dot, wide_reducer, with_margins};
use super::sums::{Combination, Sum};
use crate::modular::{Ring, Word};
use crate::simd::{Integers, IntegersOf, MAX_WIDTH, Sums, dispatch};
use crate::support::local::Local;
use crate::support::parts::part;
use crate::support::terms::copy;
use crate::support::tuned;
use crate::support::tuning::{DETACHED_ROWS_MIN, FEEDBACK_ROWS_MIN};

/// For each `i > 0` in turn, adds `Σ weights[j] · terms[i − 1 − j]` to term `i` of each series, and sets
/// those terms to `finish(i, sums)`. The series have one length.
#[inline(always)]
pub(crate) fn recur<W: Word, const N: usize>(
    ring: Ring<W>,
    mut series: [&mut [W]; N],
    weights: &[W],
    finish: impl Fn(usize, [W; N]) -> [W; N],
) {
    if ring.is_small() && weights.len() >= FEEDBACK_ROWS_MIN.get() {
        return by_rows(ring, series, weights, finish);
    }
    if tuned::short_operands() {
        return by_pairs(ring, series, weights, finish);
    }
    for i in 1..series[0].len() {
        let reach = i.min(weights.len());
        let sum = |terms: &&mut [W]| {
            ring.add(terms[i], ring.dot_reversed(&terms[i - reach..i], &weights[..reach]))
        };
        let terms = finish(i, series.each_ref().map(sum));
        series.iter_mut().zip(terms).for_each(|(series, term)| series[i] = term);
    }
}

/// The terms before `i` reach it and the next in one pass.
#[inline(always)]
fn by_pairs<W: Word, const N: usize>(
    ring: Ring<W>,
    mut series: [&mut [W]; N],
    weights: &[W],
    finish: impl Fn(usize, [W; N]) -> [W; N],
) {
    let (len, weight) = (series[0].len(), |j: usize| weights.get(j).copied().unwrap_or(W::ZERO));
    for i in (1..len).step_by(2) {
        let reach = i.min(weights.len());
        let mut terms = [W::ZERO; N];
        let mut next = [Sum::default(); N];
        for n in 0..N {
            let mut sum;
            [sum, next[n]] =
                Sum::neighbours(&series[n][i - reach..i], &weights[..reach], weight(reach));
            sum.add(series[n][i]);
            terms[n] = sum.reduce(ring);
        }
        terms = finish(i, terms);
        series.iter_mut().zip(terms).for_each(|(series, term)| series[i] = term);
        if i + 1 < len {
            for n in 0..N {
                next[n].add(series[n][i + 1]);
                next[n].add_product(terms[n], weight(0));
                terms[n] = next[n].reduce(ring);
            }
            series
                .iter_mut()
                .zip(finish(i + 1, terms))
                .for_each(|(series, term)| series[i + 1] = term);
        }
    }
}

/// Earlier rows reach a row through one vector sum, and only its own terms are added singly.
fn by_rows<W: Word, const N: usize>(
    ring: Ring<W>,
    series: [&mut [W]; N],
    weights: &[W],
    finish: impl Fn(usize, [W; N]) -> [W; N],
) {
    let (reach, mut store) = (weights.len().next_multiple_of(GROUP), Local::new());
    let weights = &with_margins(&mut store, W::narrow(weights))[MARGIN..];
    let (len, mut sums) = (series[0].len(), [[0; MAX_WIDTH]; N]);
    for k in (0..len).step_by(ROW) {
        for (terms, sums) in series.iter().zip(&mut sums).filter(|_| k > 0) {
            sum_earlier(
                ring.with_word(),
                weights,
                W::narrow(&terms[k.saturating_sub(reach)..k]),
                sums,
            );
        }
        for i in 0..ROW.min(len - k) {
            let mut terms =
                std::array::from_fn(|n| ring.reduce(sums[n][i] + series[n][k + i].wide()));
            if k + i > 0 {
                terms = finish(k + i, terms);
            }
            for n in 0..N {
                series[n][k + i] = terms[n];
                for (sum, &weight) in sums[n][i + 1..ROW].iter_mut().zip(weights) {
                    *sum += u64::from(weight) * terms[n].wide();
                }
            }
        }
    }
}

/// The sums are below 2^63, which leaves room for eight more products.
fn sum_earlier(ring: Ring<u32>, weights: &[u32], known: &[u32], sums: &mut [u64]) {
    #[inline(always)]
    fn kernel<V: Integers>(ring: Ring<u32>, weights: &[u32], known: &[u32], sums: &mut [u64]) {
        let lanes = dot::<V>(ring, weights, known).fold(2 * ring.size() as u32);
        V::Sums::write_halves(lanes.low(), lanes.high(), sums);
    }
    dispatch!(backend(), |S| kernel::<IntegersOf<S>>(ring, weights, known, sums));
}

/// Divides a series in place by `1 − x·weights`.
#[inline(never)]
pub(crate) fn divide<W: Word>(ring: Ring<W>, terms: &mut [W], weights: &[W]) {
    if !tuned::short_operands() {
        return divide_singly(ring, terms, weights);
    }
    if ring.is_small() && terms.len() >= DETACHED_ROWS_MIN.get() {
        return by_detached_rows(ring.with_word(), W::narrow_mut(terms), W::narrow(weights));
    }
    match *weights {
        [a] => by_window(Combination::new(ring, [W::ONE, a]), terms),
        [a, b] => by_window(Combination::new(ring, [W::ONE, b, a]), terms),
        [a, b, c] => by_window(Combination::new(ring, [W::ONE, c, b, a]), terms),
        _ => divide_singly(ring, terms, weights),
    }
}

fn divide_singly<W: Word>(ring: Ring<W>, terms: &mut [W], weights: &[W]) {
    recur(ring, [terms], weights, |_, sums| sums);
}

/// The window holds a term, and then those before it, the latest last.
fn by_window<W: Word, const N: usize>(combination: Combination<W, N>, terms: &mut [W]) {
    let mut window = [W::ZERO; N];
    for term in terms {
        window[0] = *term;
        *term = combination.apply(window);
        window = std::array::from_fn(|j| if j + 1 < N { window[j + 1] } else { *term });
    }
}

/// Both sides are multiplied by the first row `u` of the divisor's inverse. Then the divisor is
/// `1 − x^ROW·h`, and no term of the quotient waits for another of its own row.
fn by_detached_rows(ring: Ring<u32>, terms: &mut [u32], weights: &[u32]) {
    #[inline(always)]
    fn kernel<V: Integers>(ring: Ring<u32>, weights: &[u32], reach: usize, terms: &mut [u32]) {
        let reducer = wide_reducer::<V>(ring);
        for k in (ROW..terms.len()).step_by(ROW) {
            let (known, rest) = terms.split_at_mut(k);
            let sums = reducer.reduce(dot::<V>(ring, weights, &known[k.saturating_sub(reach)..]));
            let len = rest.len().min(ROW);
            sums.add(V::read_up_to(rest)).fold(reducer.reducer.p).write_up_to(&mut rest[..len]);
        }
    }
    if weights.is_empty() {
        return;
    }
    let (mut u, [mut first, mut second]) = ([0; ROW], [Local::new(), Local::new()]);
    u[0] = 1;
    divide_singly(ring, &mut u, part(weights, 0, ROW - 1));
    schoolbook::multiply(ring, first.copy_of(terms), &u, 0, terms);
    // Past its first row, u·(1 − x·weights) is −x·u·weights.
    let reach = weights.len() + ROW - 1;
    let spaced = second.zeros(reach + MARGIN);
    let h = first.zeros(weights.len());
    schoolbook::multiply(ring, weights, &u, ROW - 1, h);
    copy(&mut spaced[ROW - 1..], h);
    dispatch!(backend(), |S| kernel::<IntegersOf<S>>(ring, spaced, reach, terms));
}
