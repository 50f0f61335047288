//! The bottom of a subproduct tree: small groups of points, eight at a time, by quadratic code.
//!
//! Each polynomial here is eight independent ones, interleaved. A node `Π (1 − a·x)` is kept
//! without its constant term, so every level is as long as the list of points.

use crate::coefficients::{negate, part};
use crate::memory::zeros;
use crate::modular::{Ring, Sum, Word};
use crate::simd::{LANES, Lanes, WideReducer, dispatch, rows};

// Sixteen products fit in a wide lane.
const _: () = assert!(crate::tuning::TREE_BASE <= 16);

type Terms<W> = [[W; LANES]];

pub(super) struct Groups<W> {
    ring: Ring<W>,
    /// Level `k` has the nodes of degree `2^k`.
    levels: Vec<Vec<W>>,
}

impl<W: Word> Groups<W> {
    /// The levels below the nodes of `degree`, and those nodes.
    pub(super) fn new(ring: Ring<W>, mut points: Vec<W>, degree: usize) -> (Self, Vec<W>) {
        negate(ring, &mut points);
        let (mut levels, mut nodes) = (Vec::new(), points);
        for level in 0..degree.ilog2() {
            let mut parents = zeros(nodes.len());
            join_siblings(ring, &nodes, None, level, &mut parents);
            levels.push(std::mem::replace(&mut nodes, parents));
        }
        (Self { ring, levels }, nodes)
    }

    /// From each group's last terms of `F/Q`, the values at its points.
    pub(super) fn descend(&self, mut tails: Vec<W>) -> Vec<W> {
        let mut below = zeros(tails.len());
        for (nodes, level) in self.levels.iter().zip(0..self.levels.len() as u32).rev() {
            let (nodes, parents) = (nodes.as_chunks().0, tails.as_chunks().0);
            let sums = (0..nodes.len() >> level).map(|child| {
                [(
                    &nodes[(child ^ 1) << level..][..1 << level],
                    &parents[(child & !1) << level..][..2 << level],
                )]
            });
            add_products(self.ring, sums, 1 << level, below.as_chunks_mut().0, 1 << level);
            std::mem::swap(&mut tails, &mut below);
        }
        tails
    }

    /// Each group's numerator of `Σ weight/(1 − a·x)`.
    pub(super) fn ascend(&self, weights: Vec<W>) -> Vec<W> {
        let (mut above, mut numerators) = (zeros(weights.len()), weights);
        for (nodes, level) in self.levels.iter().zip(0..) {
            join_siblings(self.ring, nodes, Some(&numerators), level, &mut above);
            std::mem::swap(&mut numerators, &mut above);
        }
        numerators
    }
}

/// Sets `out` to the parents of the nodes of a level, or to the numerators over those parents.
fn join_siblings<W: Word>(
    ring: Ring<W>,
    nodes: &[W],
    numerators: Option<&[W]>,
    level: u32,
    out: &mut [W],
) {
    let pairs = siblings(nodes, level).zip(siblings(numerators.unwrap_or(nodes), level));
    let sums = pairs.map(|([left, right], [over_left, over_right])| {
        [(left, over_right), (if numerators.is_some() { right } else { &[] }, over_left)]
    });
    add_products(ring, sums, 0, out.as_chunks_mut().0, 2 << level);
}

fn siblings<W>(words: &[W], level: u32) -> impl Iterator<Item = [&Terms<W>; 2]> {
    words.as_chunks().0.chunks_exact(2 << level).map(|pair| pair.split_at(pair.len() / 2).into())
}

/// Sets each `len` terms of `out` to those from `start` on of the next `Σ (1 + x·q)·t`, over its
/// pairs `(q, t)`.
fn add_products<'a, W: Word, const N: usize>(
    ring: Ring<W>,
    sums: impl Iterator<Item = [(&'a Terms<W>, &'a Terms<W>); N]>,
    start: usize,
    out: &mut Terms<W>,
    len: usize,
) {
    let sums = out.chunks_exact_mut(len).zip(sums);
    if let Some(p) = ring.small() {
        return dispatch!(by_vectors::<W, N>(p, sums, start));
    }
    for (out, pairs) in sums {
        for (out, k) in out.iter_mut().zip(start..) {
            for lane in 0..LANES {
                let mut sum = Sum::default();
                for (q, t) in pairs {
                    sum.add_product(t.get(k).map_or(W::ZERO, |term| term[lane]), W::ONE);
                    factors(q, t, k).for_each(|(a, b)| sum.add_product(a[lane], b[lane]));
                }
                out[lane] = sum.reduce(ring);
            }
        }
    }
}

/// The pairs whose products make up term `k` of `x·q·t`.
#[inline(always)]
fn factors<'a, T>(q: &'a [T], t: &'a [T], k: usize) -> impl Iterator<Item = (&'a T, &'a T)> {
    part(q, k.saturating_sub(t.len()), k).iter().zip(part(t, 0, k).iter().rev())
}

/// The vector of words that are known to be narrow.
#[inline(always)]
fn load<L: Lanes, W: Word>(words: &[W; LANES]) -> L {
    L::load(&rows(W::narrow(words).unwrap_or_default())[0])
}

#[inline(always)]
fn by_vectors<'a, 'b, L: Lanes, W: Word, const N: usize>(
    p: u32,
    sums: impl Iterator<Item = (&'b mut Terms<W>, [(&'a Terms<W>, &'a Terms<W>); N])>,
    start: usize,
) {
    let reducer = WideReducer::<L>::new(p);
    for (out, pairs) in sums {
        for (out, k) in out.iter_mut().zip(start..) {
            let (mut sum, mut terms) = (L::splat(0).widen(), L::splat(0));
            for (q, t) in pairs {
                if let Some(term) = t.get(k) {
                    terms = terms.add(load(term));
                }
                for (a, b) in factors(q, t, k) {
                    sum = L::wide_add(sum, load::<L, W>(a).mul_wide(load(b)));
                }
            }
            let words = reducer.reducer.reduce(reducer.reduce(sum).add(terms)).row();
            W::narrow_mut(out).unwrap_or_default().copy_from_slice(&words);
        }
    }
}
