//! Online products for a user's own loop.

use std::fmt;

use super::relaxed::Relaxed;
#[cfg(doc)]
use crate::Error;
use crate::Result;
use crate::domain::{Algebra, Domain, Linear};
use crate::support::term::Term;
use crate::support::terms::trimmed;

/// A product of a known factor and one that arrives a term at a time.
///
/// The first `n` terms take O(n log² n) time and O(n) memory, for any modulus.
///
/// # Examples
/// `f[0] = 1` and `f[i] = f[i−1] + f[i−2]`:
/// ```
/// use fpseries::{Mod998244353, SemiOnlineConvolution};
///
/// let (mut product, mut f) = (SemiOnlineConvolution::new(Mod998244353, &[1, 1]), vec![1]);
/// for i in 0..6 {
///     f.push(product.push(f[i])?);
/// }
/// assert_eq!(f, [1, 1, 2, 3, 5, 8, 13]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone)]
pub struct SemiOnlineConvolution<M: Domain> {
    modulus: M,
    product: Relaxed<M::Element>,
}

impl<M: Domain> SemiOnlineConvolution<M> {
    /// A product with `known`, whose later terms are zero. Takes O(n) time.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, SemiOnlineConvolution};
    ///
    /// assert_eq!(SemiOnlineConvolution::new(P, &[3, 1]).push(5)?, 15);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn new(modulus: M, known: &[M::Element]) -> Self {
        let ring = modulus.algebra();
        Self { modulus, product: Relaxed::semi(ring, trimmed(&ring.reduced(known)).to_vec()) }
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, SemiOnlineConvolution};
    ///
    /// assert_eq!(SemiOnlineConvolution::new(P, &[1]).modulus(), P);
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// Takes term `n` of the other factor, and gives term `n` of the product. Takes O(log² n) time
    /// on average.
    ///
    /// # Errors
    /// [`Error::TooLong`], not before 2^27 terms, and
    /// [`Error::OutOfMemory`]. The term is then not taken.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, SemiOnlineConvolution};
    ///
    /// let mut product = SemiOnlineConvolution::new(P, &[1, 10]);
    /// assert_eq!([product.push(2)?, product.push(3)?], [2, 23]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn push(&mut self, term: M::Element) -> Result<M::Element> {
        self.product.push(residue(self.modulus, term), M::Element::ZERO)
    }
}

/// A product of two factors that both arrive a term at a time.
///
/// The first `n` terms take O(n log² n) time and O(n) memory, for any modulus.
///
/// # Examples
/// The Catalan numbers:
/// ```
/// use fpseries::{Mod998244353, OnlineConvolution};
///
/// let (mut square, mut c) = (OnlineConvolution::new(Mod998244353), vec![1]);
/// for i in 0..5 {
///     c.push(square.push(c[i], c[i])?);
/// }
/// assert_eq!(c, [1, 1, 2, 5, 14, 42]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone)]
pub struct OnlineConvolution<M: Domain> {
    modulus: M,
    product: Relaxed<M::Element>,
}

impl<M: Domain> OnlineConvolution<M> {
    /// A product with no terms yet.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, OnlineConvolution};
    ///
    /// assert_eq!(OnlineConvolution::new(P).push(2, 3)?, 6);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn new(modulus: M) -> Self {
        Self { modulus, product: Relaxed::full(modulus.algebra(), false) }
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, OnlineConvolution};
    ///
    /// assert_eq!(OnlineConvolution::new(P).modulus(), P);
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// Takes term `n` of each factor, and gives term `n` of the product. Takes O(log² n) time on
    /// average.
    ///
    /// # Errors
    /// Those of [`SemiOnlineConvolution::push`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, OnlineConvolution};
    ///
    /// let mut product = OnlineConvolution::new(P);
    /// assert_eq!([product.push(1, 2)?, product.push(10, 3)?], [2, 23]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[inline]
    pub fn push(&mut self, a: M::Element, b: M::Element) -> Result<M::Element> {
        self.product.push(residue(self.modulus, a), residue(self.modulus, b))
    }
}

#[inline(always)]
fn residue<M: Domain>(modulus: M, word: M::Element) -> M::Element {
    let ring = modulus.algebra();
    if M::Element::IS_WORD && word <= ring.minus_one() { word } else { ring.normalized(word) }
}

impl<M: Domain> fmt::Debug for SemiOnlineConvolution<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SemiOnlineConvolution({:?}, {} terms)", self.modulus, self.product.len())
    }
}

impl<M: Domain> fmt::Debug for OnlineConvolution<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OnlineConvolution({:?}, {} terms)", self.modulus, self.product.len())
    }
}
