//! Evaluation and interpolation at arbitrary points.
//!
//! With `F` the reversed polynomial, `f(a)` is the last term of `F/(1 − a·x)`. So evaluation
//! divides once, by the product over all points, and then only multiplies on the way down the tree.
//!
//! The tree has three storeys. On top is a plain forest over [`WAYS`] subtrees. Those run side by side
//! in an interleaved forest, whose leaves are small groups of points.

use std::fmt;
use std::sync::OnceLock;

use super::Poly;
use super::forest::Forest;
use super::groups::Groups;
use crate::modular::interleaved::WAYS;
use crate::modular::slices::{mul_each, reduced, resized, reversed, transposed};
use crate::modular::{Modulus, Sealed, invert_all, same_modulus};
use crate::series::quotient;
use crate::support::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::support::memory::zeros;
use crate::support::tuning::{DIRECT_EVAL_MAX, TREE_BASE};
use crate::transform::{Plan, transform_cost};
use crate::{Error, Result};

/// The upper forest's leaves are then long enough for a transform.
const MIN_POINTS: usize = 16 * WAYS;

/// Padding the points with zeros multiplies their product by 1.
fn padded_len(count: usize) -> usize {
    count.next_power_of_two().max(MIN_POINTS)
}

/// A subproduct tree, for evaluating or interpolating many polynomials at the same points.
///
/// Building it and each use take O(n log² n) time. It holds O(n log n) words.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, PointTree, Poly};
///
/// let tree = PointTree::new(Mod998244353, &[1, 2, 0, 3])?;
/// let cube = Poly::new(Mod998244353, [0, 0, 0, 1]);
/// assert_eq!(tree.eval(&cube)?, [1, 8, 0, 27]);
/// assert_eq!(tree.interpolate(&[1, 8, 0, 27])?, cube);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub struct PointTree<M: Modulus> {
    modulus: M,
    points: Vec<M::Word>,
    groups: Groups<M::Word>,
    lower: Forest<M::Word>,
    upper: Forest<M::Word>,
    /// `Π (1 − a·x)`, with a term more than there are points.
    product: Vec<M::Word>,
    /// `1 / Π_{j≠i} (aᵢ − aⱼ)`, found at the first interpolation.
    weights: OnceLock<Result<Vec<M::Word>>>,
}

impl<M: Modulus> PointTree<M> {
    /// The tree over `points`, which may repeat.
    ///
    /// # Errors
    /// [`Error::TooLong`] past 2^26 points, and [`Error::OutOfMemory`].
    pub fn new(modulus: M, points: &[M::Word]) -> Result<Self> {
        let ring = modulus.ring();
        check_limit(points.len(), MAX_TRANSFORM)?;
        let size = padded_len(points.len());
        check_room(size, 8 * size.ilog2() as usize * transform_cost(ring, size))?;
        let points = reduced(ring, points).into_owned();
        let degree = TREE_BASE.get().min(size / WAYS / 2);
        let (groups, mut nodes) =
            Groups::new(ring, transposed(&resized(&points, size), size / WAYS), degree);
        let lower = Forest::new(
            Plan::interleaved(ring, size, size / WAYS)?,
            WAYS,
            size / WAYS / degree,
            &mut nodes,
        );
        let mut nodes = transposed(&nodes, WAYS);
        let upper = Forest::new(Plan::new(ring, size, size)?, 1, WAYS, &mut nodes);
        let product = [&[M::Word::ONE], &nodes[..points.len()]].concat();
        Ok(Self { modulus, points, groups, lower, upper, product, weights: OnceLock::new() })
    }

    /// The modulus.
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The points.
    pub fn points(&self) -> &[M::Word] {
        &self.points
    }

    /// `Π (x − a)` over the points.
    pub(super) fn vanishing(&self) -> Poly<M> {
        Poly::from_reduced(self.modulus, reversed(&self.product))
    }

    /// The values of a polynomial, of any degree, at the points.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`].
    pub fn eval(&self, f: &Poly<M>) -> Result<Vec<M::Word>> {
        let (ring, size) = (same_modulus(self.modulus, f.modulus)?, padded_len(self.points.len()));
        let terms = quotient(ring, &reversed(&f.terms), &self.product, f.terms.len())?;
        let last = &terms[terms.len().saturating_sub(size)..];
        let mut tails = [&zeros(size - last.len()), last].concat();
        self.upper.descend(&mut tails);
        let mut tails = transposed(&tails, size / WAYS);
        self.lower.descend(&mut tails);
        let mut values = transposed(&self.groups.descend(tails), WAYS);
        values.truncate(self.points.len());
        Ok(values)
    }

    /// The polynomial of least degree with these values at the points.
    ///
    /// # Errors
    /// [`Error::RepeatedPoint`]; [`Error::NotInvertible`] if two points differ by a non-unit; and
    /// [`Error::InvalidArgument`] unless there is one value for each point.
    pub fn interpolate(&self, values: &[M::Word]) -> Result<Poly<M>> {
        let (ring, size) = (self.modulus.ring(), padded_len(self.points.len()));
        if values.len() != self.points.len() {
            return Err(Error::InvalidArgument("interpolation needs one value for each point"));
        }
        let mut weights = self.weights.get_or_init(|| self.find_weights()).clone()?;
        mul_each(ring, &mut weights, &reduced(ring, values));
        let mut numerators = self.groups.ascend(transposed(&resized(&weights, size), size / WAYS));
        self.lower.ascend(&mut numerators);
        let mut numerators = transposed(&numerators, WAYS);
        self.upper.ascend(&mut numerators);
        Ok(Poly::from_reduced(self.modulus, reversed(&numerators[..values.len()])))
    }

    fn find_weights(&self) -> Result<Vec<M::Word>> {
        invert_all(self.modulus.ring(), &self.eval(&self.vanishing().diff())?).map_err(|error| {
            let mut points: Vec<_> = self.points.iter().zip(0..).collect();
            points.sort_unstable();
            match points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                Some(&[(point, first), (_, second)]) => {
                    Error::RepeatedPoint { point: point.wide(), first, second }
                }
                _ if error == Error::DivisionByZero => self.modulus.ring().not_invertible(0),
                _ => error,
            }
        })
    }
}

impl<M: Modulus> fmt::Debug for PointTree<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PointTree").field(&self.modulus).field(&self.points).finish()
    }
}

impl<M: Modulus> Poly<M> {
    /// The monic polynomial with these roots. Takes O(n log² n) time.
    pub fn from_roots(modulus: M, roots: &[M::Word]) -> Result<Self> {
        Ok(PointTree::new(modulus, roots)?.vanishing())
    }

    /// The values at any points, for any modulus. Takes O(n log² n) time.
    ///
    /// To use the same points again, keep a [`PointTree`].
    #[doc(alias = "multipoint_evaluation")]
    pub fn eval_many(&self, points: &[M::Word]) -> Result<Vec<M::Word>> {
        if self.terms.len().min(points.len()) <= DIRECT_EVAL_MAX.get() {
            return Ok(points.iter().map(|&point| self.eval(point)).collect::<Vec<_>>());
        }
        // A tree taller than the degree would only pass the polynomial down unchanged.
        let mut values = Vec::with_capacity(points.len());
        for points in
            points.chunks(self.terms.len().next_power_of_two().clamp(MIN_POINTS, MAX_TRANSFORM))
        {
            values.extend_from_slice(&PointTree::new(self.modulus, points)?.eval(self)?);
        }
        Ok(values)
    }

    /// The polynomial of least degree with these values at these points. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`PointTree::new`] and [`PointTree::interpolate`].
    pub fn interpolate(modulus: M, points: &[M::Word], values: &[M::Word]) -> Result<Self> {
        PointTree::new(modulus, points)?.interpolate(values)
    }
}
