//! Factorials, and many inverses at once, in linear time.

use super::slices::mul_each;
#[cfg(doc)]
use crate::Error;
use crate::Result;
use crate::modular::{Modulus, Ring, Sealed, Word, invertible_below};
use crate::support::limits::check_room;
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
pub struct Factorials<M: Modulus> {
    pub(super) modulus: M,
    factorials: Vec<M::Word>,
    inverses: Vec<M::Word>,
}

impl<M: Modulus> Factorials<M> {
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
        let ring = modulus.ring();
        check_room(len, 2 * size_of::<M::Word>())?;
        let units = invertible_below(ring, len);
        if units < len {
            return Err(ring.not_invertible(units as u64));
        }
        let one = M::Word::ONE;
        let integer = |k: usize| M::Word::from_low(k as u64);
        let mut factorials = vec![one; len];
        running_products(ring, len, one, |k| integer(k + 1), |k, value| factorials[k] = value);
        let last = ring.inv(factorials.last().copied().unwrap_or(one))?;
        let mut inverses = vec![one; len];
        let from_end = |k: usize| len - 1 - k;
        running_products(
            ring,
            len,
            last,
            |k| integer(from_end(k)),
            |k, value| {
                inverses[from_end(k)] = value;
            },
        );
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
    pub fn factorials(&self) -> &[M::Word] {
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
    pub fn inverse_factorials(&self) -> &[M::Word] {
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
    pub fn reciprocal(&self, k: usize) -> Option<M::Word> {
        Some(self.modulus.ring().mul(*self.inverses.get(k)?, self.factorials[k.checked_sub(1)?]))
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
    pub fn binomial(&self, n: usize, k: usize) -> Option<M::Word> {
        let (ring, &top) = (self.modulus.ring(), self.factorials.get(n)?);
        if k > n {
            return Some(M::Word::ZERO);
        }
        Some(ring.mul(top, ring.mul(self.inverses[k], self.inverses[n - k])))
    }
}

/// Gives `store` each `start · factor(0) ⋯ factor(k − 1)` for `k < len`.
fn running_products<W: Word>(
    ring: Ring<W>,
    len: usize,
    start: W,
    factor: impl Fn(usize) -> W,
    mut store: impl FnMut(usize, W),
) {
    // Stepping by two halves the chain of dependent products.
    let mut product = start;
    for k in (0..len).step_by(2) {
        store(k, product);
        if k + 1 < len {
            store(k + 1, ring.mul(product, factor(k)));
            product = ring.mul(product, ring.mul(factor(k), factor(k + 1)));
        }
    }
}

/// The inverse of each value, for three products apiece, by Montgomery's trick.
#[inline(never)]
pub(crate) fn invert_all<W: Word>(ring: Ring<W>, values: &[W]) -> Result<Vec<W>> {
    // On failure, name a value that the caller knows.
    let culprit = |error| values.iter().find_map(|&value| ring.inv(value).err()).unwrap_or(error);
    if values.len() <= ONE_CHAIN_MAX.get() {
        let (mut inverses, mut product) = (values.to_vec(), W::ONE);
        for entry in &mut inverses {
            product = ring.mul(product, std::mem::replace(entry, product));
        }
        product = ring.inv(product).map_err(culprit)?;
        for (entry, &value) in inverses.iter_mut().zip(values).rev() {
            (*entry, product) = (ring.mul(*entry, product), ring.mul(product, value));
        }
        return Ok(inverses);
    }
    // Each column of a square is a chain of products of its own.
    let width = values.len().isqrt();
    let (mut products, mut inverses) = (vec![W::ONE; width], Vec::with_capacity(values.len()));
    for row in values.chunks(width) {
        inverses.extend_from_slice(&products[..row.len()]);
        mul_each(ring, &mut products[..row.len()], row);
    }
    let mut products = invert_all(ring, &products).map_err(culprit)?;
    for (inverses, row) in inverses.chunks_mut(width).zip(values.chunks(width)).rev() {
        mul_each(ring, inverses, &products);
        mul_each(ring, &mut products[..row.len()], row);
    }
    Ok(inverses)
}
