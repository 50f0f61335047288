//! Newton's method for an equation `G(F) = 0` between series.

use super::Series;
use super::blocks::check_series;
use super::quotient::quotient;
use crate::domain::{Algebra, Domain, Element, Linear, same_modulus};
use crate::support::terms::valuation;
use crate::{Error, Result};

/// `step(f, known)` gives the terms from `known` on of `G(f)/G′(f)`, for `f` padded with zeros.
type Step<'a, T> = &'a mut dyn FnMut(&[T], usize) -> Result<Vec<T>>;

/// Extends the solution `f` to `len` terms, at most doubling it at each step.
pub(super) fn solve<T: Element>(
    ring: T::Ring,
    mut f: Vec<T>,
    len: usize,
    step: Step<T>,
) -> Result<Vec<T>> {
    check_series(ring, len)?;
    while f.len() < len {
        // The lengths are the halvings of the last one, so that no step overshoots.
        let known = f.len();
        let mut next = len;
        while next > 2 * known {
            next = next.div_ceil(2);
        }
        f.resize(next, T::ZERO);
        let correction = step(&f, known)?;
        f[known..].clone_from_slice(&correction);
        ring.negate(&mut f[known..]);
    }
    f.truncate(len);
    Ok(f)
}

impl<M: Domain> Series<M> {
    /// The solution of `G(F) = 0` to `precision` terms that starts with `self`, by Newton's method.
    ///
    /// `equation` is `G` and `derivative` is `dG/dF`. Each must return at least as many terms as it
    /// is given. The cost is that of about three evaluations of `G`, the last of which checks the
    /// result.
    ///
    /// # Errors
    /// [`Error::WrongStart`] if `G(self)` is not zero as far as `self` is known;
    /// [`Error::SingularStart`] if the constant term of the derivative there is not a unit;
    /// [`Error::InvalidArgument`] for an empty start, or a derivative that is not that of `G`;
    /// and whatever the two functions return.
    ///
    /// # Examples
    /// The Catalan numbers, from `x·F² − F + 1 = 0`:
    /// ```
    /// use fpseries::{Mod998244353 as P, Series};
    ///
    /// let (x, one) = (Series::new(P, [0, 1], 6)?, Series::new(P, [1], 6)?);
    /// let start = Series::new(P, [1], 1)?;
    /// let catalan = start.newton(6, |f| Ok(&x * f * f - f + &one), |f| Ok(&x * (f + f) - &one))?;
    /// assert_eq!(catalan.coefficients(), [1, 1, 2, 5, 14, 42]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn newton(
        &self,
        precision: usize,
        mut equation: impl FnMut(&Self) -> Result<Self>,
        mut derivative: impl FnMut(&Self) -> Result<Self>,
    ) -> Result<Self> {
        let ring = self.modulus.algebra();
        let call = |function: &mut dyn FnMut(&Self) -> Result<Self>, f: &[M::Element]| {
            let value = function(&self.with(f.to_vec()))?;
            same_modulus(self.modulus, value.modulus)?;
            let index = value.precision();
            if index < f.len() {
                Err(Error::UnknownTerm { index })
            } else {
                Ok(value.truncate(f.len()).terms)
            }
        };
        if self.terms.is_empty() {
            return Err(Error::InvalidArgument(
                "Newton's method needs a start of at least one term",
            ));
        }
        if let Some(index) = valuation(&call(&mut equation, &self.terms)?) {
            return Err(Error::WrongStart { index });
        }
        ring.inv(&call(&mut derivative, &self.terms[..1])?[0]).map_err(|_| Error::SingularStart)?;
        let solution = solve(ring, self.terms.clone(), precision, &mut |f, known| {
            let (residual, new) = (call(&mut equation, f)?, f.len() - known);
            quotient(ring, &residual[known..], &call(&mut derivative, &f[..new])?, new)
        })?;
        if valuation(&call(&mut equation, &solution)?).is_some() {
            return Err(Error::InvalidArgument(
                "Newton's method failed: the derivative is not that of the equation",
            ));
        }
        Ok(self.with(solution))
    }
}
