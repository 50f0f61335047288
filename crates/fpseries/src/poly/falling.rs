//! The falling-factorial basis `1, x, x(x − 1), …`, and values at consecutive integers.

use super::Poly;
use crate::Result;
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::product::{low, middle};
use crate::scalar::{invert_all, kept_factorials};
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::resized;

/// `start, start + 1, …`, for `len` terms.
pub(crate) fn consecutive<T: Element>(ring: T::Ring, start: T, len: usize) -> Vec<T> {
    (0..len).map(|k| ring.add(&start, &ring.integer(k))).collect::<Vec<_>>()
}

impl<M: Domain> Poly<M> {
    /// The `b` with `self = Σ b[k]·x(x − 1)⋯(x − k + 1)`, for any modulus. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`convolve`](crate::convolve).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Poly};
    ///
    /// let cube = Poly::new(Mod998244353, [0, 0, 0, 1]);
    /// assert_eq!(cube.falling()?, [0, 1, 3, 1]);
    /// assert_eq!(Poly::from_falling(Mod998244353, &[0, 1, 3, 1])?, cube);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn falling(&self) -> Result<Vec<M::Element>> {
        self.to_newton_basis(&consecutive(
            self.modulus.algebra(),
            M::Element::ZERO,
            self.terms.len(),
        ))
    }

    /// The polynomial with these [falling-factorial coefficients](Self::falling). Takes O(n log² n)
    /// time.
    ///
    /// # Errors
    /// Those of [`convolve`](crate::convolve).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::from_falling(P, &[0, 1, 1])?.coefficients(), [0, 0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "monomial")]
    pub fn from_falling(modulus: M, coefficients: &[M::Element]) -> Result<Self> {
        let points = consecutive(modulus.algebra(), M::Element::ZERO, coefficients.len());
        Self::from_newton_basis(modulus, coefficients, &points)
    }
}

/// The values at `0, 1, …, count − 1` of the polynomial with these falling-factorial coefficients.
///
/// Takes one product if the modulus has no factor below `count`, and O(n log² n) time otherwise.
///
/// # Errors
/// Those of [`convolve`](crate::convolve).
///
/// # Examples
/// ```
/// use fpseries::Mod998244353 as P;
///
/// assert_eq!(fpseries::falling_to_values(P, &[0, 1, 1], 4)?, [0, 1, 4, 9]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn falling_to_values<M: Domain>(
    modulus: M,
    coefficients: &[M::Element],
    count: usize,
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    check_room(count, 4 * ring.element_bytes())?;
    let Ok(table) = kept_factorials(ring, count) else {
        return Poly::from_falling(modulus, coefficients)?.eval_many(&consecutive(
            ring,
            M::Element::ZERO,
            count,
        ));
    };
    // The exponential generating function of the values is e^x times the coefficients.
    let mut values = low(ring, &ring.reduced(coefficients), table.inverse_factorials(), count)?;
    ring.mul_each(&mut values, table.factorials());
    Ok(values)
}

/// The falling-factorial coefficients of the polynomial with these values at `0, 1, 2, …`.
/// Takes one product.
///
/// # Errors
/// [`Error::NotInvertible`](crate::Error::NotInvertible) if the modulus has a factor below the number of values, which then
/// do not determine the polynomial.
///
/// # Examples
/// ```
/// use fpseries::Mod998244353 as P;
///
/// assert_eq!(fpseries::falling_from_values(P, &[0, 1, 4])?, [0, 1, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn falling_from_values<M: Domain>(
    modulus: M,
    values: &[M::Element],
) -> Result<Vec<M::Element>> {
    let (ring, len) = (modulus.algebra(), values.len());
    let table = kept_factorials(ring, len)?;
    let mut values = ring.reduced(values).into_owned();
    let mut decay = ring.geometric(&ring.minus_one(), len);
    ring.mul_each(&mut values, table.inverse_factorials());
    ring.mul_each(&mut decay, table.inverse_factorials());
    low(ring, &values, &decay, len)
}

/// The product within the falling-factorial basis.
///
/// Takes O(n log n) time if the modulus has no factor below its length, and O(n log² n) otherwise.
///
/// # Errors
/// Those of [`convolve`](crate::convolve).
///
/// # Examples
/// ```
/// // x · x = x + x(x − 1)
/// assert_eq!(fpseries::convolve_falling(fpseries::Mod998244353, &[0, 1], &[0, 1])?, [0, 1, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_falling<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    if ring.has_factor_below(len) {
        let product =
            Poly::from_falling(modulus, a)?.checked_mul(&Poly::from_falling(modulus, b)?)?;
        return Ok(resized(&product.falling()?, len));
    }
    let mut values = falling_to_values(modulus, a, len)?;
    ring.mul_each(&mut values, &falling_to_values(modulus, b, len)?);
    falling_from_values(modulus, &values)
}

/// From a polynomial's values at `0, 1, 2, …`, its `count` values at `start, start + 1, …`.
///
/// The degree is below the number of samples. The new points may wrap past zero and overlap the
/// old ones. Takes one product, unless a composite modulus shares a factor with a difference of
/// points.
///
/// # Errors
/// Those of [`falling_from_values`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, shift_samples};
///
/// assert_eq!(shift_samples(Mod998244353, &[1, 2, 5], 998_244_352, 4)?, [2, 1, 2, 5]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn shift_samples<M: Domain>(
    modulus: M,
    samples: &[M::Element],
    start: M::Element,
    count: usize,
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    check_room(count, 8 * ring.element_bytes())?;
    lagrange_shift(modulus, &ring.reduced(samples), ring.normalized(start), count)
}

/// `f(c) = Π (c − j) · Σ weight[i]/(c − i)`, where the sums for consecutive `c` are a middle
/// product.
fn lagrange_shift<M: Domain>(
    modulus: M,
    samples: &[M::Element],
    start: M::Element,
    count: usize,
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    let (len, points) = (samples.len(), consecutive(ring, start.clone(), count));
    let table = kept_factorials(ring, len)?;
    if len == 0 || count == 0 {
        return Ok(zeros(count));
    }
    // A zero difference spoils only the values at old points, so any unit may stand in for it.
    let mut differences =
        consecutive(ring, ring.sub(&start, &ring.integer(len - 1)), len - 1 + count);
    differences
        .iter_mut()
        .filter(|term| **term == M::Element::ZERO)
        .for_each(|term| *term = M::Element::ONE);
    let Ok(inverses) = invert_all(ring, &differences) else {
        return Poly::from_falling(modulus, &falling_from_values(modulus, samples)?)?
            .eval_many(&points);
    };
    let mut weights = ring.geometric(&ring.minus_one(), len);
    ring.mul_each(&mut weights, table.inverse_factorials());
    weights.reverse();
    ring.mul_each(&mut weights, table.inverse_factorials());
    ring.mul_each(&mut weights, samples);
    let mut values = middle(ring, &inverses, &weights, len - 1..len - 1 + count)?;
    let mut product = differences[..len - 1]
        .iter()
        .fold(M::Element::ONE, |product, factor| ring.mul(&product, factor));
    for (k, (value, point)) in values.iter_mut().zip(points).enumerate() {
        product = ring.mul(&product, &differences[len - 1 + k]);
        *value = if point.saturated() < len as u64 {
            samples[point.saturated() as usize].clone()
        } else {
            ring.mul(value, &product)
        };
        product = ring.mul(&product, &inverses[k]);
    }
    Ok(values)
}
