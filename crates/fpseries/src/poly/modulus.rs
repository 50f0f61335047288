//! Arithmetic modulo a fixed polynomial.

use std::fmt;

use super::Poly;
use super::division::{quo, quo_rem};
use crate::modular::slices::{add, add_scaled, resized, sub};
use crate::modular::{Exponent, Modulus, Sealed, same_modulus};
use crate::support::limits::MAX_TRANSFORM;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::tuning::PLAIN_MODULUS_MAX;
use crate::transform::{Plan, Spectrum, transform_size};
use crate::{Error, Result, product};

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
pub struct PolyModulus<M: Modulus> {
    poly: Poly<M>,
    barrett: Option<Barrett<M>>,
}

/// The transforms of the polynomial `f` of degree `d`, and of `⌊x^(2d−1) / f⌋`.
struct Barrett<M: Modulus> {
    plan: Plan<M::Word>,
    poly: Spectrum,
    reciprocal: Spectrum,
}

impl<M: Modulus> PolyModulus<M> {
    /// Prepares `poly`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], and [`Error::NotInvertible`] unless its leading coefficient is a
    /// unit.
    pub fn new(poly: &Poly<M>) -> Result<Self> {
        let (ring, degree) = (poly.modulus.ring(), poly.degree().ok_or(Error::DivisionByZero)?);
        ring.inv(poly.terms[degree])?;
        let (size, mut barrett) = (transform_size(degree), None);
        if degree > PLAIN_MODULUS_MAX.get() && 2 * size <= MAX_TRANSFORM {
            let plan = Plan::new(ring, 2 * size, 2 * degree)?;
            let mut power = zeros(2 * degree);
            power[2 * degree - 1] = M::Word::ONE;
            let reciprocal = plan.forward(&quo(ring, &power, &poly.terms)?, 2 * size);
            barrett = Some(Barrett { poly: plan.forward(&poly.terms, size), reciprocal, plan });
        }
        Ok(Self { poly: poly.clone(), barrett })
    }

    /// The polynomial.
    pub fn poly(&self) -> &Poly<M> {
        &self.poly
    }

    /// The remainder of `f`, or an error if the moduli differ.
    pub fn reduce(&self, f: &Poly<M>) -> Result<Poly<M>> {
        let (ring, degree) =
            (same_modulus(self.poly.modulus, f.modulus)?, self.poly.terms.len() - 1);
        let Some(high) = f.terms.get(degree..).filter(|high| !high.is_empty()) else {
            return Ok(f.clone());
        };
        let Some(Barrett { plan, poly, reciprocal }) = self
            .barrett
            .as_ref()
            .filter(|_| (PLAIN_MODULUS_MAX.get()..=degree).contains(&high.len()))
        else {
            return Ok(f.with(quo_rem(ring, &f.terms, &self.poly.terms)?.1));
        };
        let mut terms = zeros(degree);
        plan.sum_of_products(
            &[(&plan.forward(high, reciprocal.size()), reciprocal)],
            degree - 1,
            &mut terms,
        );
        plan.sum_of_products(&[(&plan.forward(&terms, poly.size()), poly)], 0, &mut terms);
        let mut rest = f.terms[..degree].to_vec();
        add(ring, &mut rest, part(&f.terms, poly.size(), degree));
        sub(ring, &mut rest, &terms);
        Ok(f.with(rest))
    }

    /// The remainder of `a · b`, or an error if the moduli differ.
    pub fn mul(&self, a: &Poly<M>, b: &Poly<M>) -> Result<Poly<M>> {
        self.reduce(&a.checked_mul(b)?)
    }

    /// The remainder of a power, with an integer exponent of any size and sign.
    ///
    /// # Errors
    /// Those of [`Poly::inv_mod`] for a negative exponent, and [`Error::Unsupported`] for a
    /// fraction.
    pub fn pow(&self, base: &Poly<M>, exponent: impl Into<Exponent>) -> Result<Poly<M>> {
        self.power(&self.reduce(base)?, &exponent.into())
    }

    fn power(&self, base: &Poly<M>, exponent: &Exponent) -> Result<Poly<M>> {
        if exponent.denominator() > 1 {
            return Err(Error::Unsupported("a root modulo a polynomial"));
        }
        if exponent.is_zero() {
            return self.reduce(&base.with(vec![M::Word::ONE]));
        }
        let base = if exponent.is_negative() { &base.inv_mod(&self.poly)? } else { base };
        if base.terms.len() > 2 {
            return product::power(base, exponent, |a, b| self.mul(a, b));
        }
        // A product by a linear base is nearly free, so windows would only cost.
        let mut power = base.clone();
        for bit in exponent.bits().skip(1) {
            power = self.mul(&power, &power)?;
            power = if bit { self.mul(&power, base)? } else { power };
        }
        Ok(power)
    }

    /// The remainder of `outer(inner)`, by Brent and Kung's method: O(√n) products and O(n²) steps.
    pub fn compose(&self, outer: &Poly<M>, inner: &Poly<M>) -> Result<Poly<M>> {
        same_modulus(self.poly.modulus, outer.modulus)?;
        self.substitute(outer, &self.powers(inner, outer.terms.len().isqrt() + 1)?)
    }

    /// The powers of `inner` from 0 to `count`.
    pub(super) fn powers(&self, inner: &Poly<M>, count: usize) -> Result<Vec<Poly<M>>> {
        let mut powers = vec![self.pow(inner, 0)?, self.reduce(inner)?];
        for k in 2..=count {
            powers.push(self.mul(&powers[k / 2], &powers[k - k / 2])?);
        }
        Ok(powers)
    }

    /// `outer(inner)`, by Horner's rule in the last of the powers of `inner`.
    pub(super) fn substitute(&self, outer: &Poly<M>, powers: &[Poly<M>]) -> Result<Poly<M>> {
        let (ring, step) = (outer.modulus.ring(), powers.len() - 1);
        let mut value = outer.with(Vec::new());
        for chunk in outer.terms.chunks(step).rev() {
            let mut terms =
                resized(&self.mul(&value, &powers[step])?.terms, self.poly.terms.len() - 1);
            for (&factor, power) in chunk.iter().zip(powers) {
                add_scaled(ring, &mut terms, &power.terms, factor);
            }
            value = outer.with(terms);
        }
        Ok(value)
    }
}

impl<M: Modulus> fmt::Debug for PolyModulus<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PolyModulus").field(&self.poly).finish()
    }
}
