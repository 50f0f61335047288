//! Products of slices: the public convolutions, and the kernels that the rest is built on.

mod binary;
mod blocks;
mod chain;
mod exact;
#[cfg(feature = "float")]
pub mod float;
mod kernels;
mod prepared;
#[cfg(test)]
mod tests;

pub use binary::convolve_gf2_64;
pub(crate) use chain::{power, substitute};
pub use exact::{convolve_i64, convolve_u64, convolve_words};
use kernels::{check_product, full_len, full_of_words, room_for};
pub(crate) use kernels::{cyclic, full, is_short, low, middle, middle_into};
pub use prepared::PreparedFactor;

use crate::domain::{Algebra, Domain, Linear};
use crate::scalar::{Residue, Scalar};
use crate::support::terms::reversed;
use crate::{Error, Result};

/// The product `c[k] = Σ a[i]·b[k − i]`, of `a.len() + b.len() − 1` terms, or none if a factor is
/// empty.
///
/// Works for any modulus and length, and reduces words that are not residues. Takes O(n log m)
/// time for lengths `n ≥ m`. Passing one slice twice squares it, with one transform fewer.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// use fpseries::{Mod1000000007, convolve};
///
/// assert_eq!(convolve(Mod1000000007, &[1, 2, 3], &[4, 5])?, [4, 13, 22, 15]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
) -> Result<Vec<M::Element>> {
    let mut out = room_for(modulus.algebra(), full_len(a, b))?;
    full_of_words(modulus.algebra(), a, b, &mut out)?;
    Ok(out)
}

/// As [`convolve`], into a vector that the caller keeps. It is resized to the product's length, and
/// nothing is allocated if its capacity allows that.
///
/// # Errors
/// Those of [`convolve`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, convolve_into};
///
/// let mut product = Vec::new();
/// for factor in [[1, 1], [4, 5]] {
///     convolve_into(Mod998244353, &[1, 2, 3], &factor, &mut product)?;
/// }
/// assert_eq!(product, [4, 13, 22, 15]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_into<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
    out: &mut Vec<M::Element>,
) -> Result<()> {
    let (ring, len) = (modulus.algebra(), full_len(a, b));
    if len > out.capacity() {
        *out = room_for(ring, len)?;
    } else {
        check_product(ring, len, 0)?;
        out.resize(len, M::Element::default());
    }
    full_of_words(ring, a, b, out)
}

/// As [`convolve`], for slices of residues. [`Residue::to_words`] and [`Residue::from_words`]
/// lead into and out of the other products.
///
/// # Errors
/// [`Error::ModulusMismatch`] unless they all have one modulus, and those of [`convolve`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, Residue};
///
/// let f = [1, -1].map(Residue::<P>::from);
/// assert_eq!(fpseries::convolve_residues(&f, &f)?, [1, -2, 1].map(Residue::from));
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_residues<M: Domain>(a: &[Residue<M>], b: &[Residue<M>]) -> Result<Vec<Residue<M>>> {
    let Some(modulus) = a.first().map(|first| first.modulus) else {
        return Ok(Vec::new());
    };
    let product =
        convolve(modulus, &Residue::to_words(modulus, a)?, &Residue::to_words(modulus, b)?)?;
    Ok(Residue::from_words(modulus, &product))
}

/// Exactly the first `len` terms of the product. Takes O(len · log len) time.
///
/// # Errors
/// Those of [`convolve`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, convolve_low};
///
/// assert_eq!(convolve_low(Mod998244353, &[1, 2, 3], &[4, 5], 2)?, [4, 13]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_low<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
    len: usize,
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    low(ring, &ring.reduced(a), &ring.reduced(b), len)
}

/// The middle product: the terms of the product that use every term of the shorter factor.
///
/// For lengths `n ≥ m > 0` these are the `n − m + 1` terms from `m − 1` on, at the cost of a
/// product of `n` terms in all.
///
/// # Errors
/// Those of [`convolve`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, convolve_middle};
///
/// assert_eq!(convolve_middle(Mod998244353, &[1, 2, 3], &[4, 5])?, [13, 22]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_middle<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
) -> Result<Vec<M::Element>> {
    let (ring, (long, short)) =
        (modulus.algebra(), if a.len() >= b.len() { (a, b) } else { (b, a) });
    if short.is_empty() {
        return Ok(Vec::new());
    }
    middle(ring, &ring.reduced(long), &ring.reduced(short), short.len() - 1..long.len())
}

/// The product modulo `x^len − 1`, for any positive `len`: `c[k] = Σ a[i]·b[j]` over
/// `i + j ≡ k`. Takes O(len · log len) time.
///
/// # Errors
/// Those of [`convolve`], and [`Error::InvalidArgument`] if `len` is zero.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, convolve_cyclic};
///
/// assert_eq!(convolve_cyclic(Mod998244353, &[1, 2, 3], &[4, 5], 3)?, [19, 13, 22]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_cyclic<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
    len: usize,
) -> Result<Vec<M::Element>> {
    if len == 0 {
        return Err(Error::InvalidArgument("a cyclic product needs a positive length"));
    }
    let ring = modulus.algebra();
    cyclic(ring, &ring.reduced(a), &ring.reduced(b), len)
}

/// The product modulo `x^len − c`, for any positive `len`. With `c = −1` it is the negacyclic one. Takes
/// O(len · log len) time.
///
/// # Errors
/// Those of [`convolve_cyclic`].
///
/// # Examples
/// ```
/// use fpseries::{Mod, convolve_constacyclic};
///
/// assert_eq!(convolve_constacyclic(Mod::<101>, &[1, 2, 3], &[4, 5], 3, -1)?, [90, 13, 22]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[doc(alias = "negacyclic", alias = "twisted")]
pub fn convolve_constacyclic<M: Domain>(
    modulus: M,
    a: &[M::Element],
    b: &[M::Element],
    len: usize,
    c: impl Scalar<M>,
) -> Result<Vec<M::Element>> {
    let (ring, c) = (modulus.algebra(), c.word_in(modulus)?);
    if len == 0 || c == ring.reduce(1) {
        return convolve_cyclic(modulus, a, b, len);
    }
    check_product(ring, len, ring.element_bytes())?;
    // Horner's rule in x^len, which is c.
    let folded = |mut terms: Vec<M::Element>| {
        while terms.len() > len {
            let top = (terms.len() - 1) / len * len;
            let (low, high) = terms.split_at_mut(top);
            ring.add_scaled(&mut low[top - len..], high, &c);
            terms.truncate(top);
        }
        terms
    };
    let [a, b] = [a, b].map(|terms| folded(ring.reduced(terms).into_owned()));
    let mut product = folded(full(ring, &a, &b)?);
    product.resize(len, M::Element::default());
    Ok(product)
}

/// The correlation `h[i] = Σ f[j]·g[j − i]`, for `0 ≤ i < f.len()`. Takes one product.
///
/// # Errors
/// Those of [`convolve`].
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, correlate};
///
/// assert_eq!(correlate(Mod998244353, &[1, 2, 3], &[1, 10])?, [21, 32, 3]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn correlate<M: Domain>(
    modulus: M,
    f: &[M::Element],
    g: &[M::Element],
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    let mut h = low(ring, &reversed(&ring.reduced(f)), &ring.reduced(g), f.len())?;
    h.reverse();
    Ok(h)
}
