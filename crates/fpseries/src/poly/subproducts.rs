//! A subproduct tree: evaluation at many points, and its transpose, in O(n log² n) time. See Bostan,
//! Lecerf and Schost, "Tellegen's principle into practice" (2003).
//!
//! With `F` the reversed polynomial, `f(a)` is the last term of `F/(1 − a·x)`. So evaluation
//! divides once, by the product over all points, and then only multiplies on the way down the tree.
//!
//! The tree has three storeys. On top is a plain forest over [`WAYS`] subtrees. Those run side by side
//! in an interleaved forest, whose leaves are small groups of points.

use super::forest::Forest;
use super::groups::Groups;
use crate::Result;
use crate::domain::{Algebra, Element, Plan};
use crate::kernels::interleaved::WAYS;
use crate::series::quotient;
use crate::support::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::support::memory::zeros;
use crate::support::terms::{resized, reversed, transposed};
use crate::support::tuning::TREE_BASE;

/// The upper forest's leaves are then long enough for a transform.
pub(super) const MIN_POINTS: usize = 16 * WAYS;

#[derive(Clone)]
pub(super) struct Subproducts<T: Element> {
    ring: T::Ring,
    /// The points are padded to this number with zeros, which multiplies their product by 1.
    size: usize,
    groups: Groups<T>,
    lower: Forest<T>,
    upper: Forest<T>,
}

impl<T: Element> Subproducts<T> {
    /// The tree, and `Π (1 − a·x)`, which has a term more than there are points.
    #[inline(never)]
    pub(super) fn new(ring: T::Ring, points: &[T]) -> Result<(Self, Vec<T>)> {
        check_limit(points.len(), MAX_TRANSFORM)?;
        let size = points.len().next_power_of_two().max(MIN_POINTS);
        check_room(size, 8 * size.ilog2() as usize * ring.transform_cost(size))?;
        let (len, degree) = (size / WAYS, TREE_BASE.get().min(size / WAYS / 2));
        let (groups, mut nodes) =
            Groups::new(ring, transposed(&resized(points, size), len), degree);
        let lower =
            Forest::new(Plan::interleaved(ring, size, len)?, WAYS, len / degree, &mut nodes);
        let mut nodes = transposed(&nodes, WAYS);
        let upper = Forest::new(Plan::new(ring, size, size)?, 1, WAYS, &mut nodes);
        let product = [&[T::ONE], &nodes[..points.len()]].concat();
        Ok((Self { ring, size, groups, lower, upper }, product))
    }

    /// The values of `f` at the points, given their `product`.
    #[inline(never)]
    pub(super) fn evaluate(&self, f: &[T], product: &[T]) -> Result<Vec<T>> {
        let terms = quotient(self.ring, &reversed(f), product, f.len())?;
        let last = &terms[terms.len().saturating_sub(self.size)..];
        let mut tails = [&zeros(self.size - last.len()), last].concat();
        self.upper.descend(&mut tails);
        let mut tails = transposed(&tails, self.size / WAYS);
        self.lower.descend(&mut tails);
        let mut values = transposed(&self.groups.descend(tails), WAYS);
        values.truncate(product.len() - 1);
        Ok(values)
    }

    /// The numerator of `Σ weight/(1 − a·x)`, with a term for each point.
    #[inline(never)]
    pub(super) fn numerator(&self, weights: &[T]) -> Vec<T> {
        let mut numerators =
            self.groups.ascend(transposed(&resized(weights, self.size), self.size / WAYS));
        self.lower.ascend(&mut numerators);
        let mut numerators = transposed(&numerators, WAYS);
        self.upper.ascend(&mut numerators);
        numerators.truncate(weights.len());
        numerators
    }
}
