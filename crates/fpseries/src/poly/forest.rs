//! The levels of a subproduct tree that run on transforms.
//!
//! Each node is `Q = Π (1 − a·x)` over its points, and only its transform is kept. With a `width`
//! above one, every polynomial is that many independent ones, interleaved, so that the small transforms
//! of the low levels still fill their vectors. Every walk is depth first, for the cache's sake.

use crate::domain::{Algebra, Element, Linear, Plan};
use crate::transform::Spectrum;

#[derive(Clone)]
pub(super) struct Forest<T: Element> {
    plan: Plan<T>,
    /// From the leaves up to the root's children. A node of degree `d` has a transform of size
    /// `2d`.
    levels: Vec<Vec<Spectrum>>,
}

impl<T: Element> Forest<T> {
    /// The tree over `count ≥ 2` leaves, which are replaced by its root. Both lack their constant
    /// terms.
    pub(super) fn new(plan: Plan<T>, width: usize, count: usize, terms: &mut [T]) -> Self {
        let levels =
            (0..count.ilog2()).map(|level| Vec::with_capacity(count >> level)).collect::<Vec<_>>();
        let (mut forest, leaf_len) = (Self { plan, levels }, terms.len() / count);
        let mut leaf = vec![T::ONE; width + leaf_len];
        for rest in terms.chunks(leaf_len) {
            leaf[width..].clone_from_slice(rest);
            forest.push(0, forest.plan.forward(&leaf, 2 * leaf_len), &leaf[..width]);
        }
        let top = &forest.levels[forest.levels.len() - 1];
        forest.plan.sum_of_products(&[(&top[0], &top[1])], 0, terms);
        // The top term has wrapped onto the constant one.
        forest.plan.ring.subtract(terms, &leaf[..width]);
        terms.rotate_left(width);
        forest
    }

    /// Adds a node, and the parents that it completes.
    fn push(&mut self, level: usize, node: Spectrum, ones: &[T]) {
        self.levels[level].push(node);
        if let ([.., [left, right]], []) = self.levels[level].as_chunks()
            && level + 1 < self.levels.len()
        {
            self.push(level + 1, self.plan.sum_and_double(&[(left, right)], ones), ones);
        }
    }

    /// From the last terms of `F/Q` at the root, as many as its degree, to those at each leaf, in
    /// place.
    pub(super) fn descend(&self, tails: &mut [T]) {
        let (ring, top) = (self.plan.ring, self.levels.len() - 1);
        ring.scale(tails, &ring.pow(&self.plan.omitted_factor(), top as u64));
        self.descend_from(top, 0, self.plan.forward(tails, tails.len()), tails);
    }

    /// `F/Q` for a child is that for the parent times the sibling's `Q`.
    fn descend_from(&self, level: usize, parent: usize, tail: Spectrum, out: &mut [T]) {
        let (nodes, half) = (&self.levels[level], out.len() / 2);
        let (siblings, outs) = ([&nodes[2 * parent + 1], &nodes[2 * parent]], out.chunks_mut(half));
        if level == 0 {
            return outs.zip(siblings).for_each(|(out, sibling)| {
                self.plan.sum_of_products(&[(&tail, sibling)], half, out)
            });
        }
        let tails = self.plan.upper_halves(&tail, siblings);
        drop(tail);
        for ((child, tail), out) in (2 * parent..).zip(tails).zip(outs) {
            if level > 1 {
                self.levels[level - 2][4 * child..][..2].iter().for_each(Spectrum::prefetch);
            }
            self.descend_from(level - 1, child, tail, out);
        }
    }

    /// From a numerator at each leaf, the numerator of the sum of their fractions, in place.
    pub(super) fn ascend(&self, numerators: &mut [T]) {
        let top = self.levels.len() - 1;
        let ([left, right], nodes) = (self.numerators_below(top, 0, numerators), &self.levels[top]);
        self.plan.sum_of_products(&[(&left, &nodes[1]), (&right, &nodes[0])], 0, numerators);
    }

    /// The transformed numerators of a node's two children, which are on `level`.
    fn numerators_below(&self, level: usize, parent: usize, leaves: &[T]) -> [Spectrum; 2] {
        let (size, (left, right)) = (leaves.len(), leaves.split_at(leaves.len() / 2));
        [(2 * parent, left), (2 * parent + 1, right)].map(|(node, leaves)| {
            if level == 0 {
                return self.plan.forward(leaves, size);
            }
            let [left, right] = self.numerators_below(level - 1, node, leaves);
            let below = &self.levels[level - 1];
            self.plan
                .sum_and_double(&[(&left, &below[2 * node + 1]), (&right, &below[2 * node])], &[])
        })
    }
}
