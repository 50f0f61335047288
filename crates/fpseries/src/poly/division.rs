//! Euclidean division.

use super::Poly;
use super::packed::{pack, unpack};
use crate::domain::{Algebra, Domain, Element, Linear, Quadratic, same_modulus};
use crate::product::{cyclic, is_short, low};
use crate::series::quotient::divide;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::{reversed, trim, trimmed};
use crate::support::tuned;
use crate::support::tuning::{LONG_DIVISION_MAX, LONG_DIVISION_WIDE_MAX};
use crate::transform::transform_size;
use crate::{Error, Result};

/// The quotient, as that of the reversed series. The divisor is trimmed.
pub(crate) fn quo<T: Element>(ring: T::Ring, a: &[T], b: &[T]) -> Result<Vec<T>> {
    let leading = b.last().ok_or(Error::DivisionByZero)?;
    let (mut q, mut store) = (reversed(part(a, b.len() - 1, a.len())), Local::new());
    if q.is_empty() {
        ring.inv(leading)?;
    }
    let top = store.copy_of(&b[b.len().saturating_sub(q.len())..]);
    top.reverse();
    divide(ring, &mut q, top)?;
    q.reverse();
    Ok(q)
}

/// Whether plain long division is the fastest for a quotient and a remainder of these lengths.
#[inline]
fn has_few_steps<T: Term>(ring: impl Algebra<T>, quotient: usize, remainder: usize) -> bool {
    let limit =
        if ring.is_small() { LONG_DIVISION_MAX.get() } else { LONG_DIVISION_WIDE_MAX.get() };
    quotient + remainder <= limit
}

/// The quotient and the trimmed remainder.
#[inline(never)]
pub(crate) fn quo_rem<T: Element>(ring: T::Ring, a: &[T], b: &[T]) -> Result<(Vec<T>, Vec<T>)> {
    let (len, count) = (b.len().saturating_sub(1), (a.len() + 1).saturating_sub(b.len()));
    if count > 0
        && has_few_steps(ring, count, len)
        && let Some(leading) = b.last()
    {
        let (mut q, mut r) = (zeros(count), zeros(len));
        ring.long_division([a, b], &ring.inv(leading)?, [&mut q, &mut r]);
        trim(&mut r);
        return Ok((q, r));
    }
    if ring.suits_bits() && !b.is_empty() {
        let (q, r) = pack(a).quo_rem(&pack(b));
        return Ok((unpack(&q), unpack(&r)));
    }
    let q = quo(ring, a, b)?;
    if q.is_empty() {
        return Ok((q, trimmed(a).to_vec()));
    }
    let (size, depth) = (transform_size(len), q.len().min(len));
    // The remainder is a − q·b, and has few enough terms to be found modulo x^size − 1.
    let wraps = tuned::shared_transforms()
        && depth + len > size + size / 4
        && 4 * depth >= size
        && !is_short(ring, if ring.is_small() { depth } else { 2 * depth / 3 });
    let mut r = if wraps { cyclic(ring, &q, b, size)? } else { low(ring, &q, b, len)? };
    r.truncate(len);
    ring.sub_from(&mut r, &a[..len]);
    if wraps {
        a.chunks(size).skip(1).for_each(|chunk| ring.add_to(&mut r, part(chunk, 0, len)));
    }
    trim(&mut r);
    Ok((q, r))
}

impl<M: Domain> Poly<M> {
    /// The `q` and `r` with `self = q·divisor + r`, where `r` has a lower degree than the divisor.
    /// Takes O(n log n) time.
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

    /// The quotient of [`quo_rem`](Self::quo_rem), which is faster alone.
    ///
    /// # Errors
    /// Those of [`quo_rem`](Self::quo_rem).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2, 3]).quo(&Poly::x(P))?.coefficients(), [2, 3]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn quo(&self, divisor: &Self) -> Result<Self> {
        Ok(self.with(quo(
            same_modulus(self.modulus, divisor.modulus)?,
            &self.terms,
            &divisor.terms,
        )?))
    }

    /// The remainder of [`quo_rem`](Self::quo_rem).
    ///
    /// # Errors
    /// Those of [`quo_rem`](Self::quo_rem).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 2, 3]).rem(&Poly::x(P))?.coefficients(), [1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn rem(&self, divisor: &Self) -> Result<Self> {
        Ok(self.quo_rem(divisor)?.1)
    }

    /// `self / divisor`: the same as [`quo`](Self::quo).
    ///
    /// # Errors
    /// Those of [`quo_rem`](Self::quo_rem).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Error, Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::x(P).checked_div(&Poly::zero(P)), Err(Error::DivisionByZero));
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.quo(divisor)
    }

    /// `self % divisor`: the same as [`rem`](Self::rem).
    ///
    /// # Errors
    /// Those of [`quo_rem`](Self::quo_rem).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [5, 1]).checked_rem(&Poly::x(P))?, Poly::new(P, [5]));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn checked_rem(&self, divisor: &Self) -> Result<Self> {
        Self::rem(self, divisor)
    }
}
