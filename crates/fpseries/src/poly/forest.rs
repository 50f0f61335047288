//! The levels of a subproduct tree that run on transforms.
//!
//! Each node is `Q = Π (1 − a·x)` over its points, and only its transform is kept. With a `width`
//! of eight, every polynomial is eight independent ones, interleaved, so that the small transforms
//! of the low levels still fill their vectors.

use crate::coefficients::sub;
use crate::modular::Word;
use crate::transform::{Plan, Spectrum};

pub(super) struct Forest<W> {
    plan: Plan<W>,
    /// From the leaves up to the root's children. A node of degree `d` has a transform of size `2d`.
    levels: Vec<Vec<Spectrum>>,
}

impl<W: Word> Forest<W> {
    /// The tree over at least two leaves of one degree, both powers of two, and its root.
    pub(super) fn new(plan: Plan<W>, width: usize, leaves: &[Vec<W>]) -> (Self, Vec<W>) {
        let (ring, mut size) = (plan.ring, 2 * (leaves[0].len() - width));
        let mut levels =
            vec![leaves.iter().map(|leaf| plan.forward(leaf, size)).collect::<Vec<_>>()];
        let mut terms = vec![W::ZERO; size * leaves.len() / 2 + width];
        // The top term of a product wraps onto the constant one, which is known to be 1.
        let ones = vec![W::ONE; width];
        let unwrap = |terms: &mut [W]| {
            let (constant, top) = terms.split_at_mut(terms.len() - width);
            top.copy_from_slice(&constant[..width]);
            sub(ring, top, &ones);
            constant[..width].fill(W::ONE);
        };
        loop {
            let (siblings, _) = levels[levels.len() - 1].as_chunks();
            if let [[left, right]] = siblings {
                plan.sum_of_products(&[(left, right)], 0, &mut terms[..size]);
                unwrap(&mut terms);
                return (Self { plan, levels }, terms);
            }
            let parent = |[left, right]: &[_; 2]| {
                plan.sum_and_double(&[(left, right)], &mut terms[..size + width], unwrap)
            };
            levels.push(siblings.iter().map(parent).collect());
            size *= 2;
        }
    }

    /// From the last terms of `F/Q` at the root, as many as its degree, to those at each leaf, in place.
    pub(super) fn descend(&self, tails: &mut [W]) {
        self.descend_from(self.levels.len() - 1, 0, self.plan.forward(tails, tails.len()), tails);
    }

    /// `F/Q` for a child is that for the parent times the sibling's `Q`.
    fn descend_from(&self, level: usize, parent: usize, tail: Spectrum, out: &mut [W]) {
        let half = out.len() / 2;
        for (child, out) in (2 * parent..).zip(out.chunks_mut(half)) {
            let pair = (&tail, &self.levels[level][child ^ 1]);
            match level {
                0 => self.plan.sum_of_products(&[pair], half, out),
                _ => self.descend_from(level - 1, child, self.plan.upper_half(pair), out),
            }
        }
    }

    /// From a numerator at each leaf, the numerator of the sum of their fractions, in place.
    pub(super) fn ascend(&self, numerators: &mut [W]) {
        let top = self.levels.len() - 1;
        let [left, right] = self.numerators_below(top, 0, numerators);
        self.plan.sum_of_products(
            &[(&left, &self.levels[top][1]), (&right, &self.levels[top][0])],
            0,
            numerators,
        );
    }

    /// The transformed numerators of a node's two children, which are on `level`.
    fn numerators_below(&self, level: usize, parent: usize, terms: &mut [W]) -> [Spectrum; 2] {
        let (size, (left, right)) = (terms.len(), terms.split_at_mut(terms.len() / 2));
        [(2 * parent, left), (2 * parent + 1, right)].map(|(node, terms)| {
            if level == 0 {
                return self.plan.forward(terms, size);
            }
            let ([left, right], below) =
                (self.numerators_below(level - 1, node, terms), &self.levels[level - 1]);
            self.plan.sum_and_double(
                &[(&left, &below[2 * node + 1]), (&right, &below[2 * node])],
                terms,
                |_| {},
            )
        })
    }
}
