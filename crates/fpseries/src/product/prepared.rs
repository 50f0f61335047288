//! A factor that is transformed once and multiplied many times.

use std::fmt;

use super::blocks::{best_size, overlap_save};
use super::kernels::{full, is_short, room_for};
use crate::Result;
use crate::domain::{Domain, Linear, Plan};
use crate::support::limits::MAX_TRANSFORM;
use crate::transform::{Prepared, transform_size};

/// A factor whose transform is kept, which saves one of the three in each product against it.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, PreparedFactor};
///
/// let kernel = PreparedFactor::new(Mod998244353, &[1, 1], 3)?;
/// assert_eq!(kernel.convolve(&[1, 2, 1])?, [1, 3, 3, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone)]
pub struct PreparedFactor<M: Domain> {
    modulus: M,
    terms: Vec<M::Element>,
    /// `None` where a plain product is as fast.
    transformed: Option<(Plan<M::Element>, Prepared)>,
}

impl<M: Domain> PreparedFactor<M> {
    /// Prepares `terms` for other factors of about `other_len` terms. Any length still works. Takes
    /// one transform.
    ///
    /// # Errors
    /// Those of [`convolve`](crate::convolve).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, PreparedFactor};
    ///
    /// assert_eq!(PreparedFactor::new(P, &[1, 1], 1000)?.convolve(&[5])?, [5, 5]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(modulus: M, terms: &[M::Element], other_len: usize) -> Result<Self> {
        let ring = modulus.algebra();
        let terms = ring.reduced(terms).into_owned();
        let product_len = terms.len() + other_len.min(MAX_TRANSFORM);
        let size = best_size(terms.len().max(1), product_len).min(transform_size(product_len));
        let size = if 2 * size >= transform_size(product_len) {
            transform_size(product_len)
        } else {
            size
        };
        let mut transformed = None;
        if !is_short(ring, terms.len().min(other_len)) && size <= MAX_TRANSFORM {
            let plan = Plan::for_few_products(ring, size, terms.len())?;
            let prepared = plan.prepare(&terms, size);
            transformed = Some((plan, prepared));
        }
        Ok(Self { modulus, terms, transformed })
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, PreparedFactor};
    ///
    /// assert_eq!(PreparedFactor::new(P, &[1, 1], 2)?.modulus(), P);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The product with `other`, as [`convolve`](crate::convolve) gives it. Takes two transforms.
    ///
    /// # Errors
    /// Those of [`convolve`](crate::convolve).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, PreparedFactor};
    ///
    /// let difference = PreparedFactor::new(Mod::<10>, &[1, 9], 3)?;
    /// assert_eq!(difference.convolve(&[1, 4, 9])?, [1, 3, 5, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn convolve(&self, other: &[M::Element]) -> Result<Vec<M::Element>> {
        let ring = self.modulus.algebra();
        let other = ring.reduced(other);
        let len = (self.terms.len() + other.len()).saturating_sub(1);
        match &self.transformed {
            Some((plan, prepared)) if !is_short(ring, other.len()) && len <= prepared.size() => {
                let mut out = room_for(ring, len)?;
                plan.multiply_prepared(&other, prepared, transform_size(len), 0, &mut out);
                Ok(out)
            }
            Some((plan, prepared))
                if len > prepared.size() && prepared.size() >= 2 * self.terms.len() =>
            {
                let mut out = room_for(ring, len)?;
                overlap_save(plan, &other, prepared, self.terms.len(), 0, &mut out);
                Ok(out)
            }
            _ => full(ring, &self.terms, &other),
        }
    }
}

impl<M: Domain> fmt::Debug for PreparedFactor<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PreparedFactor").field(&self.modulus).field(&self.terms).finish()
    }
}
