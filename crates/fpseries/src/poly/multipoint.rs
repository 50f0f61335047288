//! Evaluation and interpolation at arbitrary points: by quadratic code for a few, and by a tree for
//! many.

use std::fmt;
use std::sync::OnceLock;

use super::Poly;
use super::subproducts::{MIN_POINTS, Subproducts};
use crate::domain::{Algebra, Domain, Element, Linear, Quadratic, same_modulus};
use crate::product::{low, middle_into};
use crate::scalar::invert_all;
use crate::support::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::tuning::{
    DIRECT_EVAL_MAX, DIRECT_EVAL_WIDE_MAX, HALVED_FACTORS_MAX, LINEAR_FACTORS_MAX,
};
use crate::{Error, Result};

/// Whether quadratic code is faster for `count` points or terms.
#[inline]
fn are_few<T: Term>(ring: impl Algebra<T>, count: usize) -> bool {
    let step = if ring.fits_lanes() { DIRECT_EVAL_MAX.get() } else { DIRECT_EVAL_WIDE_MAX.get() };
    count <= step
        || (count <= if T::IS_WORD { 6 } else { 3 } * step
            && count <= step * ring.transform_cost(count))
}

/// Whether one tree over `count` points wastes less on padding than two smaller ones would cost.
fn fills_a_tree(count: usize) -> bool {
    4 * count > 3 * count.next_power_of_two()
}

/// Sets `out` to the `q` with `Π (1 − a·x) = 1 + x·q`, for as many points.
#[inline(never)]
fn multiply_out<T: Element>(ring: T::Ring, points: &[T], out: &mut [T]) -> Result<()> {
    if points.len() <= LINEAR_FACTORS_MAX.get() / if T::IS_WORD { 1 } else { 2 } {
        for (k, point) in points.iter().enumerate() {
            let (factor, mut below) = (ring.neg(point), T::ONE);
            out[k] = T::ZERO;
            for term in &mut out[..=k] {
                below = std::mem::replace(term, ring.mul_add(&factor, &below, term));
            }
        }
        return Ok(());
    }
    if ring.is_small() && points.len() > HALVED_FACTORS_MAX.get() && fills_a_tree(points.len()) {
        out.clone_from_slice(&Subproducts::new(ring, points)?.1[1..]);
        return Ok(());
    }
    let (half, mut store) = (points.len().next_power_of_two() / 2, Local::new());
    let half = if points.len() > 4 * LINEAR_FACTORS_MAX.get() { half } else { points.len() / 2 };
    let (left, right) = store.zeros(points.len() + 2).split_at_mut(half + 1);
    (left[0], right[0]) = (T::ONE, T::ONE);
    multiply_out(ring, &points[..half], &mut left[1..])?;
    multiply_out(ring, &points[half..], &mut right[1..])?;
    middle_into(ring, left, right, 1, out)
}

/// `Π (1 − a·x)`, with a term more than there are points.
fn product_over<T: Element>(ring: T::Ring, points: &[T]) -> Result<Vec<T>> {
    check_limit(points.len(), MAX_TRANSFORM)?;
    check_room(points.len(), 3 * ring.element_bytes() + 8 * 6)?;
    let mut product = zeros(points.len() + 1);
    product[0] = T::ONE;
    multiply_out(ring, points, &mut product[1..])?;
    Ok(product)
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
#[derive(Clone)]
pub struct PointTree<M: Domain> {
    modulus: M,
    points: Vec<M::Element>,
    /// `None` for a few points.
    tree: Option<Subproducts<M::Element>>,
    /// `Π (1 − a·x)`, with a term more than there are points.
    product: Vec<M::Element>,
    /// `1 / Π_{j≠i} (aᵢ − aⱼ)`, found at the first interpolation.
    weights: OnceLock<Result<Vec<M::Element>>>,
}

impl<M: Domain> PointTree<M> {
    /// The tree over `points`, which may repeat. Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::TooLong`] past 2^26 points, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, PointTree, Poly};
    ///
    /// assert_eq!(PointTree::new(P, &[2, 2])?.eval(&Poly::x(P))?, [2, 2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(modulus: M, points: &[M::Element]) -> Result<Self> {
        let ring = modulus.algebra();
        let points = ring.reduced(points).into_owned();
        let (tree, product) = if are_few(ring, points.len()) {
            (None, product_over(ring, &points)?)
        } else {
            Subproducts::new(ring, &points).map(|(tree, product)| (Some(tree), product))?
        };
        Ok(Self { modulus, points, tree, product, weights: OnceLock::new() })
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, PointTree};
    ///
    /// assert_eq!(PointTree::new(P, &[1, 2])?.modulus(), P);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The points, reduced.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, PointTree};
    ///
    /// assert_eq!(PointTree::new(Mod::<7>, &[1, 9])?.points(), [1, 2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn points(&self) -> &[M::Element] {
        &self.points
    }

    /// The values of a polynomial, of any degree, at the points. Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, PointTree, Poly};
    ///
    /// assert_eq!(PointTree::new(P, &[1, 2, 3])?.eval(&Poly::new(P, [0, 0, 1]))?, [1, 4, 9]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn eval(&self, f: &Poly<M>) -> Result<Vec<M::Element>> {
        same_modulus(self.modulus, f.modulus)?;
        self.values(&f.terms)
    }

    fn values(&self, f: &[M::Element]) -> Result<Vec<M::Element>> {
        if let Some(tree) = &self.tree {
            return tree.evaluate(f, &self.product);
        }
        let mut values = self.points.clone();
        self.modulus.algebra().evaluate_each(f, &mut values);
        Ok(values)
    }

    /// The polynomial of least degree with these values at the points. Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::RepeatedPoint`]; [`Error::NotInvertible`] if two points differ by a non-unit; and
    /// [`Error::InvalidArgument`] unless there is one value for each point.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, PointTree};
    ///
    /// assert_eq!(PointTree::new(P, &[1, 2, 3])?.interpolate(&[1, 4, 9])?.coefficients(), [0, 0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn interpolate(&self, values: &[M::Element]) -> Result<Poly<M>> {
        if values.len() != self.points.len() {
            return Err(Error::InvalidArgument("interpolation needs one value for each point"));
        }
        self.with_weights(self.weights.get_or_init(|| self.find_weights()).clone()?, values)
    }

    /// Lagrange's formula. Reversed, the interpolant is the numerator of `Σ value·weight/(1 − a·x)`.
    fn with_weights(&self, mut weights: Vec<M::Element>, values: &[M::Element]) -> Result<Poly<M>> {
        let (ring, len) = (self.modulus.algebra(), values.len());
        ring.mul_each(&mut weights, &ring.reduced(values));
        let mut terms = match &self.tree {
            Some(tree) => tree.numerator(&weights),
            None => low(
                ring,
                &ring.weighted_power_sums(&mut weights, &self.points, len),
                &self.product,
                len,
            )?,
        };
        terms.reverse();
        Ok(Poly::from_reduced(self.modulus, terms))
    }

    /// The inverses of the values of the derivative of `Π (x − a)`.
    fn find_weights(&self) -> Result<Vec<M::Element>> {
        let (ring, mut store) = (self.modulus.algebra(), Local::new());
        let slope = store.copy_of(&self.product[..self.points.len()]);
        slope.reverse();
        ring.mul_by_index(slope, 1);
        let slopes = self.values(slope)?;
        invert_all(ring, &slopes).map_err(|error| {
            let mut points: Vec<_> = self.points.iter().zip(0..).collect();
            points.sort_unstable();
            match points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                Some(&[(point, first), (_, second)]) => {
                    Error::RepeatedPoint { point: point.saturated(), first, second }
                }
                _ => self.non_unit_difference(&slopes).unwrap_or(error),
            }
        })
    }

    /// The error of dividing by a difference of two points. That shows a proper factor of the modulus, where a
    /// slope, which is a product of differences, may be zero.
    fn non_unit_difference(&self, slopes: &[M::Element]) -> Option<Error> {
        let ring = self.modulus.algebra();
        let culprit = &self.points[slopes.iter().position(|slope| ring.inv(slope).is_err())?];
        let mut others = self.points.iter().filter(|point| *point != culprit);
        others.find_map(|point| ring.inv(&ring.sub(point, culprit)).err())
    }
}

impl<M: Domain> fmt::Debug for PointTree<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PointTree").field(&self.modulus).field(&self.points).finish()
    }
}

impl<M: Domain> Poly<M> {
    /// `Π (x − a)` over these roots. Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::TooLong`] past 2^26 roots, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::from_roots(P, &[2, 3])?, Poly::from_signed(P, &[6, -5, 1]));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_roots(modulus: M, roots: &[M::Element]) -> Result<Self> {
        let mut terms = product_over(modulus.algebra(), &modulus.algebra().reduced(roots))?;
        terms.reverse();
        Ok(Self::from_reduced(modulus, terms))
    }

    /// The values at any points, for any modulus. Takes O(n log² n) time.
    ///
    /// To use the same points again, keep a [`PointTree`].
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 0, 1]).eval_many(&[0, 1, 10])?, [1, 2, 101]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "multipoint_evaluation")]
    pub fn eval_many(&self, points: &[M::Element]) -> Result<Vec<M::Element>> {
        self.values_at(self.modulus.algebra().reduced(points).into_owned())
    }

    /// Replaces each point, which is a residue, by the value there.
    pub(super) fn values_at(&self, mut points: Vec<M::Element>) -> Result<Vec<M::Element>> {
        let (ring, len) = (self.modulus.algebra(), self.terms.len());
        if ring.size() <= points.len() as u128 / 2 {
            // Points that must repeat are looked up in a table of every residue.
            let table =
                self.values_at((0..ring.size() as u64).map(|x| ring.numbered(x)).collect())?;
            points.iter_mut().for_each(|point| *point = table[point.saturated() as usize].clone());
            return Ok(points);
        }
        // A tree taller than the degree would only pass the polynomial down unchanged.
        let mut size = len.min(points.len()).next_power_of_two();
        if size >= points.len() && !fills_a_tree(points.len()) {
            size /= 2;
        }
        for points in points.chunks_mut(size.clamp(MIN_POINTS, MAX_TRANSFORM)) {
            if are_few(ring, len.min(points.len())) {
                ring.evaluate_each(&self.terms, points);
            } else {
                let (tree, product) = Subproducts::new(ring, points)?;
                points.clone_from_slice(&tree.evaluate(&self.terms, &product)?);
            }
        }
        Ok(points)
    }

    /// The polynomial of least degree with these values at these points. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`PointTree::new`] and [`PointTree::interpolate`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::interpolate(P, &[0, 1, 10], &[1, 2, 101])?.coefficients(), [1, 0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn interpolate(modulus: M, points: &[M::Element], values: &[M::Element]) -> Result<Self> {
        let tree = PointTree::new(modulus, points)?;
        if values.len() == points.len() {
            tree.with_weights(tree.find_weights()?, values)
        } else {
            tree.interpolate(values)
        }
    }
}
