//! Factorials, and many inverses at once, in linear time.

#[cfg(doc)]
use crate::Error;
use crate::Result;
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::support::limits::check_room;
use crate::support::term::Term;
use crate::support::tuning::ONE_CHAIN_MAX;

/// Tables of `k!` and `1/k!` for `k < len`, and the reciprocals and binomials that they give.
///
/// # Examples
/// ```
/// use fpseries::{Factorials, Mod998244353};
///
/// let table = Factorials::new(Mod998244353, 11)?;
/// assert_eq!(table.factorials()[5], 120);
/// assert_eq!(table.binomial(10, 3), Some(120));
/// assert_eq!(table.reciprocal(2), Some(499_122_177));
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factorials<M: Domain> {
    pub(super) modulus: M,
    factorials: Vec<M::Element>,
    inverses: Vec<M::Element>,
}

impl<M: Domain> Factorials<M> {
    /// The tables for `k < len`. Takes O(len) time.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the modulus has a factor below `len`; [`Error::TooLong`] past
    /// [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Factorials, Mod};
    ///
    /// assert!(Factorials::new(Mod::<7>, 7).is_ok() && Factorials::new(Mod::<7>, 8).is_err());
    /// ```
    pub fn new(modulus: M, len: usize) -> Result<Self> {
        let ring = modulus.algebra();
        check_room(len, 2 * ring.element_bytes())?;
        let units = ring.invertible_below(len);
        if units < len {
            return Err(ring.not_invertible(units as u64));
        }

        let mut factorials = vec![M::Element::ONE; len];
        running_products(ring, len, M::Element::ONE, |k| k + 1, |k, value| factorials[k] = value);
        let last = ring.inv(factorials.last().unwrap_or(&M::Element::ONE))?;
        let mut inverses = vec![M::Element::ONE; len];
        let from_end = |k: usize| len - 1 - k;
        running_products(ring, len, last, from_end, |k, value| {
            inverses[from_end(k)] = value;
        });
        Ok(Self { modulus, factorials, inverses })
    }

    /// `0!, 1!, 2!, …`
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Factorials, Mod998244353 as P};
    ///
    /// assert_eq!(Factorials::new(P, 5)?.factorials(), [1, 1, 2, 6, 24]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn factorials(&self) -> &[M::Element] {
        &self.factorials
    }

    /// `1/0!, 1/1!, 1/2!, …`
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Factorials, Mod};
    ///
    /// assert_eq!(Factorials::new(Mod::<7>, 5)?.inverse_factorials(), [1, 1, 4, 6, 5]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn inverse_factorials(&self) -> &[M::Element] {
        &self.inverses
    }

    /// `1/k`, or `None` if `k` is zero or past the table. Takes one product.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Factorials, Mod};
    ///
    /// let table = Factorials::new(Mod::<7>, 5)?;
    /// assert_eq!([0, 3, 5].map(|k| table.reciprocal(k)), [None, Some(5), None]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn reciprocal(&self, k: usize) -> Option<M::Element> {
        Some(self.modulus.algebra().mul(self.inverses.get(k)?, &self.factorials[k.checked_sub(1)?]))
    }

    /// `n` choose `k`, which is zero for `k > n`; or `None` if `n` is past the table. Takes two
    /// products.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Factorials, Mod998244353 as P};
    ///
    /// let table = Factorials::new(P, 6)?;
    /// assert_eq!([table.binomial(5, 2), table.binomial(2, 5)], [Some(10), Some(0)]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn binomial(&self, n: usize, k: usize) -> Option<M::Element> {
        let (ring, top) = (self.modulus.algebra(), self.factorials.get(n)?);
        if k > n {
            return Some(M::Element::ZERO);
        }
        Some(ring.mul(top, &ring.mul(&self.inverses[k], &self.inverses[n - k])))
    }
}

/// Gives `store` each `start · factor(0) ⋯ factor(k − 1)` for `k < len`.
fn running_products<T: Element>(
    ring: T::Ring,
    len: usize,
    start: T,
    factor: impl Fn(usize) -> usize,
    mut store: impl FnMut(usize, T),
) {
    // Stepping by two halves the chain of dependent products.
    let mut product = start;
    for k in (0..len).step_by(2) {
        let (this, next) = (factor(k) as u64, if k + 1 < len { factor(k + 1) as u64 } else { 1 });
        if k + 1 < len {
            store(k + 1, ring.mul_integer(&product, this));
        }
        let following = ring.mul(&product, &ring.reduce(this * next));
        store(k, std::mem::replace(&mut product, following));
    }
}

/// The inverse of each value, for three products apiece, by Montgomery's trick.
#[inline(never)]
pub(crate) fn invert_all<T: Element>(ring: T::Ring, values: &[T]) -> Result<Vec<T>> {
    // On failure, name a value that the caller knows.
    let culprit = |error| values.iter().find_map(|value| ring.inv(value).err()).unwrap_or(error);
    if values.len() <= ONE_CHAIN_MAX.get() {
        let (mut inverses, mut product) = (values.to_vec(), T::ONE);
        for entry in &mut inverses {
            let next = ring.mul(&product, entry);
            *entry = std::mem::replace(&mut product, next);
        }
        product = ring.inv(&product).map_err(culprit)?;
        for (entry, value) in inverses.iter_mut().zip(values).rev() {
            (*entry, product) = (ring.mul(entry, &product), ring.mul(&product, value));
        }
        return Ok(inverses);
    }
    // Each column of a square is a chain of products of its own.
    let width = values.len().isqrt();
    let (mut products, mut inverses) = (vec![T::ONE; width], Vec::with_capacity(values.len()));
    for row in values.chunks(width) {
        inverses.extend_from_slice(&products[..row.len()]);
        ring.mul_each(&mut products[..row.len()], row);
    }
    let mut products = invert_all(ring, &products).map_err(culprit)?;
    for (inverses, row) in inverses.chunks_mut(width).zip(values.chunks(width)).rev() {
        ring.mul_each(inverses, &products);
        ring.mul_each(&mut products[..row.len()], row);
    }
    Ok(inverses)
}
