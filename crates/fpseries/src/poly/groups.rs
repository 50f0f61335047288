//! The bottom of a subproduct tree: small groups of points, interleaved, by quadratic code.
//!
//! A node is `Q = Π (1 − a·x) = 1 + x·q` over its points, and only `q` is kept, so each level is as
//! long as the list of points. For siblings `L = 1 + x·l` and `R = 1 + x·r` of degree `d`:
//!
//! - their parent has `q = L·r + l`;
//! - numerators `A/L` and `B/R` add up to `(L·B + R·A)/Q`;
//! - the last `d` terms of `F/L` are the upper half of `R` times the last `2d` of `F/Q`.

use crate::domain::{Element, Linear, Quadratic};
use crate::kernels::interleaved::{Across, Product};
use crate::support::memory::zeros;

#[derive(Clone)]
pub(super) struct Groups<T: Element> {
    ring: T::Ring,
    /// Level `k` has the nodes of degree `2^k`.
    levels: Vec<Vec<T>>,
}

/// Each two neighbouring polynomials of `len` terms.
fn siblings<T>(words: &[T], len: usize) -> impl Iterator<Item = (&[Across<T>], &[Across<T>])> {
    words.as_chunks().0.chunks_exact(2 * len).map(move |pair| pair.split_at(len))
}

impl<T: Element> Groups<T> {
    /// The levels below the nodes of `degree`, and those nodes.
    pub(super) fn new(ring: T::Ring, mut points: Vec<T>, degree: usize) -> (Self, Vec<T>) {
        ring.negate(&mut points);
        let (mut levels, mut nodes) = (Vec::new(), points);
        for len in (0..degree.ilog2()).map(|level| 1 << level) {
            let mut parents = zeros(nodes.len());
            let sums = siblings(&nodes, len)
                .map(|(l, r)| [Product { q: l, other: r }, Product { q: &[], other: l }]);
            ring.sums_of_products(sums, 0, 2 * len, parents.as_chunks_mut().0);
            levels.push(std::mem::replace(&mut nodes, parents));
        }
        (Self { ring, levels }, nodes)
    }

    /// From each group's last terms of `F/Q`, the values at its points.
    pub(super) fn descend(&self, mut tails: Vec<T>) -> Vec<T> {
        let mut below = zeros(tails.len());
        for (level, nodes) in self.levels.iter().enumerate().rev() {
            let (len, nodes, parents) = (1 << level, nodes.as_chunks().0, tails.as_chunks().0);
            let sums = (0..nodes.len() / len).map(|child| {
                [Product {
                    q: &nodes[(child ^ 1) * len..][..len],
                    other: &parents[(child & !1) * len..][..2 * len],
                }]
            });
            self.ring.sums_of_products(sums, len, len, below.as_chunks_mut().0);
            std::mem::swap(&mut tails, &mut below);
        }
        tails
    }

    /// Each group's numerator of `Σ weight/(1 − a·x)`.
    pub(super) fn ascend(&self, weights: Vec<T>) -> Vec<T> {
        let (mut above, mut numerators) = (zeros(weights.len()), weights);
        for (level, nodes) in self.levels.iter().enumerate() {
            let sums = siblings(nodes, 1 << level).zip(siblings(&numerators, 1 << level));
            let sums = sums
                .map(|((l, r), (a, b))| [Product { q: l, other: b }, Product { q: r, other: a }]);
            self.ring.sums_of_products(sums, 0, 2 << level, above.as_chunks_mut().0);
            std::mem::swap(&mut numerators, &mut above);
        }
        numerators
    }
}
