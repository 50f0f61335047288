//! Moving coefficients between the caller's memory and a node of the transform.

use std::ops::Deref;

use super::roots::Roots;
use super::scratch::Scratch;
use crate::coefficients::{copy, part};
use crate::modular::{Ring, Word, Words};
use crate::parallel::for_spans;
use crate::simd::{Factor, Lanes, Reducer, WideReducer, dispatch, padded, update};

/// Coefficients as words below `2p` for one transform prime.
pub(super) enum Operand<'a> {
    Borrowed(&'a [u32]),
    Converted(Scratch),
}

impl<'a> Operand<'a> {
    pub(super) fn new<W: Word>(ring: Ring<W>, p: u32, terms: &'a [W]) -> Self {
        match W::narrow(terms) {
            Some(terms) if ring.size() <= 2 * p as u128 => Self::Borrowed(terms),
            _ => {
                let mut words = Scratch::new(terms.len());
                for_spans(&mut words, |at, out| convert(p, out, W::reveal(&terms[at..])));
                Self::Converted(words)
            }
        }
    }
}

impl Deref for Operand<'_> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        match self {
            Self::Borrowed(words) => words,
            Self::Converted(words) => words,
        }
    }
}

fn convert(p: u32, out: &mut [u32], terms: Words) {
    dispatch!(convert_lanes(p, out, terms));
}

#[inline(always)]
fn convert_lanes<L: Lanes>(p: u32, out: &mut [u32], terms: Words) {
    match terms {
        // A narrow word gets here only for a prime above 2^29, so it is below 8p.
        Words::Narrow(terms) => {
            let (twice, four_times) = (L::splat(2 * p), L::splat(4 * p));
            update(
                out,
                terms,
                terms,
                #[inline(always)]
                |_, x: L, _| x.fold(four_times).fold(twice),
            );
        }
        Words::Wide(terms) => {
            let reducer = WideReducer::<L>::new(p);
            let ((terms, last), (out, tail)) =
                (terms[..out.len()].as_chunks(), out.as_chunks_mut());
            for (out, terms) in out.iter_mut().zip(terms) {
                let (low, high) = L::load_halves(terms);
                *out = reducer.reduce_halves(low, high).row();
            }
            let (low, high) = L::load_halves(&padded(last));
            tail.copy_from_slice(&reducer.reduce_halves(low, high).row()[..last.len()]);
        }
    }
}

/// Sets `out`, below `4p`, to `terms`, below `2p`, modulo the node's polynomial.
pub(super) fn load(roots: &Roots, out: &mut [u32], terms: &[u32], node: usize) {
    let len = out.len();
    for_spans(out, |at, out| {
        let first = part(terms, at, out.len());
        let (filled, rest) = out.split_at_mut(first.len());
        copy(filled, first);
        if !rest.is_empty() {
            return rest.fill(0);
        }
        let (mut start, mut power) = (at + len, 1);
        while start < terms.len() {
            let chunk = part(terms, start, out.len());
            (start, power) = (start + len, roots.ring.mul(power, roots.constant(node)));
            add_multiple(roots.p, &mut out[..chunk.len()], chunk, power);
        }
    });
}

/// Adds `factor · terms`, for terms below `2p`, to words that are and stay below `4p`.
pub(super) fn add_multiple(p: u32, out: &mut [u32], terms: &[u32], factor: u32) {
    dispatch!(add_multiple_lanes(p, out, terms, factor));
}

#[inline(always)]
fn add_multiple_lanes<L: Lanes>(p: u32, out: &mut [u32], terms: &[u32], factor: u32) {
    let r = Reducer::<L>::new(p);
    if factor == 1 {
        update(
            out,
            terms,
            terms,
            #[inline(always)]
            |sum: L, x, _| sum.fold(r.twice).add(x),
        );
    } else if factor == p - 1 {
        update(
            out,
            terms,
            terms,
            #[inline(always)]
            |sum: L, x, _| r.difference(sum.fold(r.twice), x),
        );
    } else {
        let factor = Factor::new(factor, p).splat();
        update(
            out,
            terms,
            terms,
            #[inline(always)]
            |sum: L, x, _| sum.fold(r.twice).add(r.mul(x, factor)),
        );
    }
}

/// Sets `out` to `factor · terms`, reduced, for any terms.
pub(super) fn set_multiple(p: u32, out: &mut [u32], terms: &[u32], factor: u32) {
    #[inline(always)]
    fn kernel<L: Lanes>(p: u32, out: &mut [u32], terms: &[u32], factor: u32) {
        let (r, factor) = (Reducer::<L>::new(p), Factor::new(factor, p).splat());
        update(
            out,
            terms,
            terms,
            #[inline(always)]
            |_, x, _| r.mul_reduced(x, factor),
        );
    }
    dispatch!(kernel(p, out, terms, factor));
}

/// The top level of an inverse transform, for only the terms from `start` on that `out` holds.
///
/// The halves are the polynomial modulo `x^h − 1` and `x^h + 1`, below `2p`. The terms are
/// multiplied by `2 · factor`, and reduced.
pub(super) fn store(p: u32, halves: &[u32], factor: u32, start: usize, out: &mut [u32]) {
    let (half, factor) = (halves.len() / 2, Factor::new(factor, p));
    let (left, right) = halves.split_at(half);
    let (low, high) = out.split_at_mut(half.saturating_sub(start).min(out.len()));
    for (out, start, is_high) in
        [(low, start.min(half), false), (high, start.saturating_sub(half), true)]
    {
        if !out.is_empty() {
            for_spans(out, |at, out| {
                dispatch!(unfold(
                    p,
                    out,
                    &left[start + at..],
                    &right[start + at..],
                    factor,
                    is_high
                ));
            });
        }
    }
}

#[inline(always)]
fn unfold<L: Lanes>(
    p: u32,
    out: &mut [u32],
    left: &[u32],
    right: &[u32],
    factor: Factor,
    is_high: bool,
) {
    let (r, factor) = (Reducer::<L>::new(p), factor.splat());
    if is_high {
        update(
            out,
            left,
            right,
            #[inline(always)]
            |_, x, y| r.mul_reduced(r.difference(x, y), factor),
        );
    } else {
        update(
            out,
            left,
            right,
            #[inline(always)]
            |_, x: L, y| r.mul_reduced(x.add(y), factor),
        );
    }
}
