//! Arithmetic modulo a fixed polynomial.

mod composer;
mod invariants;
mod quotient;
#[cfg(test)]
mod tests;
mod tiny;

use std::borrow::Cow;
use std::fmt;

use super::Poly;
use super::packed::{pack, unpack};
use crate::binary::Divisor;
use crate::domain::{Algebra, Domain, Element, same_modulus};
use crate::modular::Exponent;
use crate::support::term::Term;
use crate::support::tuning::TINY_MODULUS_MAX;
use crate::{Error, Result};
pub(super) use composer::Composer;
pub(crate) use quotient::Quotient;

/// A polynomial prepared for many reductions, each of which then costs about one product.
///
/// Operands need not be reduced.
///
/// # Examples
/// ```
/// use fpseries::{Mod, Poly, PolyModulus};
///
/// let field = PolyModulus::new(&Poly::new(Mod::<2>, [1, 1, 1]))?;
/// let x = Poly::new(Mod, [0, 1]);
/// assert_eq!(field.pow(&x, 1u128 << 70)?, x);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone)]
pub struct PolyModulus<M: Domain> {
    poly: Poly<M>,
    form: Form<M::Element>,
}

#[derive(Clone)]
enum Form<T: Element> {
    Words(Box<Quotient<T>>),
    Bits(Divisor),
}

impl<M: Domain> PolyModulus<M> {
    /// Prepares `poly`. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], and [`Error::NotInvertible`] unless its leading coefficient is a
    /// unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly, PolyModulus};
    ///
    /// assert!(PolyModulus::new(&Poly::new(Mod::<10>, [1, 3])).is_ok());
    /// assert!(PolyModulus::new(&Poly::new(Mod::<10>, [1, 2])).is_err());
    /// ```
    pub fn new(poly: &Poly<M>) -> Result<Self> {
        poly.degree().ok_or(Error::DivisionByZero)?;
        let len = poly.terms.len();
        if poly.modulus.algebra().suits_bits() && len > TINY_MODULUS_MAX.get() + 1 {
            return Ok(Self { poly: poly.clone(), form: Form::Bits(Divisor::new(poly.packed())) });
        }
        let form = Form::Words(Box::new(poly.monic()?.quotient()?));
        Ok(Self { poly: poly.clone(), form })
    }

    /// The polynomial.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, PolyModulus};
    ///
    /// assert_eq!(PolyModulus::new(&Poly::x(P))?.poly(), &Poly::x(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn poly(&self) -> &Poly<M> {
        &self.poly
    }

    /// The remainder of `f`. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, PolyModulus};
    ///
    /// let cyclic = PolyModulus::new(&Poly::parse(P, "x^2 - 1")?)?;
    /// assert_eq!(cyclic.reduce(&Poly::new(P, [1, 2, 3]))?.coefficients(), [4, 2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn reduce(&self, f: &Poly<M>) -> Result<Poly<M>> {
        same_modulus(self.poly.modulus, f.modulus)?;
        Ok(f.with(match &self.form {
            Form::Words(quotient) => quotient.reduce(f.terms.clone())?,
            Form::Bits(divisor) => unpack(&divisor.reduce(pack(&f.terms))),
        }))
    }

    /// As [`reduce`](Self::reduce), with no copy of what is a remainder already.
    fn reduced<'a>(&self, f: &'a Poly<M>) -> Result<Cow<'a, Poly<M>>> {
        let is_reduced = f.terms.len() < self.poly.terms.len() && f.modulus == self.poly.modulus;
        if is_reduced { Ok(Cow::Borrowed(f)) } else { self.reduce(f).map(Cow::Owned) }
    }

    /// The remainder of `a · b`. Takes about two products.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, PolyModulus};
    ///
    /// let gaussian = PolyModulus::new(&Poly::new(P, [1, 0, 1]))?;
    /// assert_eq!(gaussian.mul(&Poly::x(P), &Poly::x(P))?, -Poly::one(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn mul(&self, a: &Poly<M>, b: &Poly<M>) -> Result<Poly<M>> {
        same_modulus(a.modulus, b.modulus)?;
        same_modulus(self.poly.modulus, a.modulus)?;
        Ok(a.with(match &self.form {
            Form::Words(quotient) => quotient.mul(&a.terms, &b.terms)?,
            Form::Bits(divisor) if a.modulus.algebra().suits_bits() => {
                unpack(&divisor.mul(&a.packed(), &b.packed()))
            }
            Form::Bits(_) => return self.reduce(&a.checked_mul(b)?),
        }))
    }

    /// The remainder of a power, with an integer exponent `e` of any size and sign. Takes O(log e)
    /// products.
    ///
    /// # Errors
    /// Those of [`Poly::inv_mod`] for a negative exponent, and [`Error::Unsupported`] for a
    /// fraction.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, PolyModulus};
    ///
    /// let golden = PolyModulus::new(&Poly::parse(P, "x^2 - x - 1")?)?;
    /// assert_eq!(golden.pow(&Poly::x(P), 10)?.coefficients(), [34, 55]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pow(&self, base: &Poly<M>, exponent: impl Into<Exponent>) -> Result<Poly<M>> {
        self.power(&*self.reduced(base)?, &exponent.into())
    }

    fn power(&self, base: &Poly<M>, exponent: &Exponent) -> Result<Poly<M>> {
        if exponent.denominator() > 1 {
            return Err(Error::Unsupported("a root modulo a polynomial"));
        }
        if exponent.is_zero() {
            return self.reduce(&base.with(vec![M::Element::ONE]));
        }
        let base = if exponent.is_negative() { &base.inv_mod(&self.poly)? } else { base };
        Ok(base.with(match &self.form {
            Form::Words(quotient) => quotient.pow(&base.terms, exponent)?,
            Form::Bits(divisor) => {
                let base = pack(&base.terms);
                unpack(&crate::product::power(&base, exponent, |a, b| Ok(divisor.mul(a, b)))?)
            }
        }))
    }

    /// The remainder of `outer(inner)`, by Brent and Kung's method: O(√n) products and O(n²) steps.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`] if the moduli differ, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, PolyModulus};
    ///
    /// let (gaussian, x) = (PolyModulus::new(&Poly::new(P, [1, 0, 1]))?, Poly::x(P));
    /// assert_eq!(gaussian.compose(&(&x * &x), &(&x + 1))?, 2 * x);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn compose(&self, outer: &Poly<M>, inner: &Poly<M>) -> Result<Poly<M>> {
        same_modulus(self.poly.modulus, outer.modulus)?;
        let inner = self.reduced(inner)?;
        Ok(outer.with(match &self.form {
            Form::Words(quotient) => quotient.compose(&outer.terms, &inner.terms)?,
            Form::Bits(divisor) => {
                unpack(&divisor.compose(&pack(&outer.terms), pack(&inner.terms)))
            }
        }))
    }
}

impl<M: Domain> Poly<M> {
    /// The remainders by this polynomial, which is monic.
    pub(crate) fn quotient(&self) -> Result<Quotient<M::Element>> {
        Quotient::new(self.modulus.algebra(), &self.terms)
    }
}

impl<M: Domain> fmt::Debug for PolyModulus<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PolyModulus").field(&self.poly).finish()
    }
}
