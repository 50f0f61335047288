//! Euclidean division.

use super::Poly;
use crate::modular::slices::{add, resized, reversed, sub, trim};
use crate::modular::{Modulus, Ring, Word, same_modulus};
use crate::product::{cyclic, low};
use crate::series::quotient::divide;
use crate::support::parts::part;
use crate::transform::transform_size;
use crate::{Error, Result};

/// The quotient, as that of the reversed series. The divisor is trimmed.
pub(crate) fn quo<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
    ring.inv(*b.last().ok_or(Error::DivisionByZero)?)?;
    let mut q = reversed(part(a, b.len() - 1, a.len()));
    let top = reversed(&b[b.len().saturating_sub(q.len())..]);
    divide(ring, &mut q, &top)?;
    q.reverse();
    Ok(q)
}

/// The quotient and the trimmed remainder.
pub(crate) fn quo_rem<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>)> {
    let (q, len) = (quo(ring, a, b)?, b.len() - 1);
    let size = transform_size(len);
    // The remainder is a − q·b, and has few enough terms to be found modulo x^size − 1.
    let wraps = q.len().min(len) + len > size + size / 4;
    let mut r = resized(a, len);
    if wraps {
        a.chunks(size).skip(1).for_each(|chunk| add(ring, &mut r, part(chunk, 0, len)));
        sub(ring, &mut r, &cyclic(ring, &q, b, size)?[..len]);
    } else {
        sub(ring, &mut r, &low(ring, part(&q, 0, len), b, len)?);
    }
    trim(&mut r);
    Ok((q, r))
}

impl<M: Modulus> Poly<M> {
    /// The quotient and remainder of Euclidean division. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], and [`Error::NotInvertible`] unless the divisor's leading
    /// coefficient is a unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let (q, r) = Poly::new(Mod::<10>, [1, 0, 0, 1]).quo_rem(&Poly::new(Mod, [1, 3]))?;
    /// assert_eq!((q.coefficients(), r.coefficients()), (&[3, 1, 7][..], &[8][..]));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "divrem", alias = "div_rem")]
    pub fn quo_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (q, r) =
            quo_rem(same_modulus(self.modulus, divisor.modulus)?, &self.terms, &divisor.terms)?;
        Ok((self.with(q), self.with(r)))
    }

    /// The quotient alone. Fails as [`quo_rem`](Self::quo_rem) does.
    #[doc(alias = "checked_div")]
    pub fn quo(&self, divisor: &Self) -> Result<Self> {
        Ok(self.with(quo(
            same_modulus(self.modulus, divisor.modulus)?,
            &self.terms,
            &divisor.terms,
        )?))
    }

    /// The remainder alone. Fails as [`quo_rem`](Self::quo_rem) does.
    #[doc(alias = "checked_rem")]
    pub fn rem(&self, divisor: &Self) -> Result<Self> {
        Ok(self.quo_rem(divisor)?.1)
    }
}
