//! The Newton basis `1, (x − p₀), (x − p₀)(x − p₁), …`, for any modulus and any points.

use super::Poly;
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::product::{full, middle};
use crate::series::quotient;
use crate::support::terms::reversed;
use crate::support::tuning::NEWTON_BASIS_BASE;
use crate::{Error, Result};

/// Products `Π (1 − p·x)` over ranges of the points.
pub(crate) struct Subproducts<'a, T: Element> {
    ring: T::Ring,
    points: &'a [T],
    pub product: Vec<T>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a, T: Element> Subproducts<'a, T> {
    pub(crate) fn new(ring: T::Ring, points: &'a [T]) -> Result<Self> {
        if points.len() <= NEWTON_BASIS_BASE.get() {
            let mut product = vec![T::ONE];
            for point in points {
                product.push(T::ZERO);
                times_linear(ring, &mut product, point);
            }
            return Ok(Self { ring, points, product, halves: None });
        }
        let (left, right) = points.split_at(points.len() / 2);
        let [left, right] = [Self::new(ring, left)?, Self::new(ring, right)?];
        let product = full(ring, &left.product, &right.product)?;
        Ok(Self { ring, points, product, halves: Some(Box::new([left, right])) })
    }

    /// The reversed polynomial with these Newton coefficients, one for each point.
    ///
    /// Over the product, that is `Σ b[i]·x^(n−1−i) / Π_{j≥i} (1 − pⱼx)`.
    pub(crate) fn expand(&self, b: &[T]) -> Result<Vec<T>> {
        let ring = self.ring;
        let Some([left, right]) = self.halves.as_deref() else {
            let mut terms = Vec::with_capacity(b.len());
            for (b, point) in b.iter().zip(self.points).rev() {
                terms.push(b.clone());
                times_linear(ring, &mut terms, point);
            }
            return Ok(terms);
        };
        let (low, high) = b.split_at(left.points.len());
        let mut terms = full(ring, &right.expand(high)?, &left.product)?;
        ring.add_to(&mut terms[high.len()..], &left.expand(low)?);
        Ok(terms)
    }

    /// The Newton coefficients, from the last terms of the reversed polynomial over the product.
    fn divided_differences(&self, mut tail: Vec<T>, out: &mut [T]) -> Result<()> {
        let Some([left, right]) = self.halves.as_deref() else {
            for (i, (out, point)) in out.iter_mut().zip(self.points).rev().enumerate() {
                *out = tail[i].clone();
                times_linear(self.ring, &mut tail[i..], point);
            }
            return Ok(());
        };
        let (low, high) = out.split_at_mut(left.points.len());
        left.divided_differences(
            middle(self.ring, &tail, &right.product, high.len()..tail.len())?,
            low,
        )?;
        tail.truncate(high.len());
        right.divided_differences(tail, high)
    }

    /// A linear form's values on the basis, from its values on `1, x, x², …`.
    pub(crate) fn transposed_expand(&self, mut form: Vec<T>, out: &mut [T]) -> Result<()> {
        let Some([left, right]) = self.halves.as_deref() else {
            for (i, (out, point)) in out.iter_mut().zip(self.points).enumerate() {
                *out = form[i].clone();
                times_linear(self.ring, &mut form[i..], point);
            }
            return Ok(());
        };
        let (low, high) = out.split_at_mut(left.points.len());
        right.transposed_expand(
            middle(self.ring, &form, &left.product, low.len()..form.len())?,
            high,
        )?;
        form.truncate(low.len());
        left.transposed_expand(form, low)
    }
}

/// Multiplies by `1 − point·x`, and keeps as many terms.
fn times_linear<T: Element>(ring: T::Ring, terms: &mut [T], point: &T) {
    for i in (1..terms.len()).rev() {
        terms[i] = ring.sub(&terms[i], &ring.mul(&terms[i - 1], point));
    }
}

const TOO_FEW_POINTS: Error =
    Error::InvalidArgument("the Newton basis needs a point for each coefficient but the last");

/// Exactly `len` points. The last one does not matter, and may be missing.
fn basis_points<T: Element>(ring: T::Ring, points: &[T], len: usize) -> Result<Vec<T>> {
    let mut points =
        ring.reduced(points.get(..len.saturating_sub(1)).ok_or(TOO_FEW_POINTS)?).into_owned();
    points.resize(len, T::ZERO);
    Ok(points)
}

impl<M: Domain> Poly<M> {
    /// The `b` with `self = Σ b[i]·(x − points[0])⋯(x − points[i−1])`, one for each coefficient.
    ///
    /// Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there are fewer points than the degree.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Poly};
    ///
    /// let square = Poly::new(Mod998244353, [0, 0, 1]);
    /// assert_eq!(square.to_newton_basis(&[2, 3])?, [4, 5, 1]);
    /// assert_eq!(Poly::from_newton_basis(Mod998244353, &[4, 5, 1], &[2, 3])?, square);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn to_newton_basis(&self, points: &[M::Element]) -> Result<Vec<M::Element>> {
        let (ring, len) = (self.modulus.algebra(), self.terms.len());
        let points = basis_points(ring, points, len)?;
        let (tree, mut b) = (Subproducts::new(ring, &points)?, self.terms.clone());
        tree.divided_differences(
            quotient(ring, &reversed(&self.terms), &tree.product, len)?,
            &mut b,
        )?;
        Ok(b)
    }

    /// `Σ coefficients[i]·(x − points[0])⋯(x − points[i−1])`. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`to_newton_basis`](Self::to_newton_basis).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::from_newton_basis(P, &[5, 1], &[2])?.coefficients(), [3, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_newton_basis(
        modulus: M,
        coefficients: &[M::Element],
        points: &[M::Element],
    ) -> Result<Self> {
        let ring = modulus.algebra();
        let points = basis_points(ring, points, coefficients.len())?;
        let terms = Subproducts::new(ring, &points)?.expand(&ring.reduced(coefficients))?;
        Ok(Self::from_reduced(modulus, reversed(&terms)))
    }
}
