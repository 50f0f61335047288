//! Hypergeometric series, Lambert's function and the Euler transform.

use super::exp_log::{check_constant, exp};
use super::newton::solve;
use super::polya::Weights;
use super::quotient::quotient;
use super::truncated::Series;
use super::{polya, taylor};
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::modular::Exponent;
use crate::product::low;
use crate::scalar::invert_all;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::{Error, Result};

impl<M: Domain> Series<M> {
    /// The hypergeometric series `Σ Π (a)ₖ / Π (b)ₖ · self^k/k!`, over the rising factorials of the `upper`
    /// parameters `a` and the `lower` ones `b`. `self` has no constant term.
    ///
    /// Takes linear time for a monomial, and otherwise one [composition](Self::compose).
    ///
    /// # Errors
    /// [`Error::ConstantTerm`]; [`Error::NotInvertible`] for a parameter's denominator; and
    /// [`Error::NoSuchTerm`] at the first term that divides by a non-unit, unless the series has ended.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Exponent, Mod998244353, Series};
    ///
    /// let four_x = Series::new(Mod998244353, [0, 4], 6)?;
    /// let catalan = four_x.hypergeometric(&[Exponent::from(1).over(2)?, 1.into()], &[2.into()])?;
    /// assert_eq!(catalan.coefficients(), [1, 1, 2, 5, 14, 42]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn hypergeometric(&self, upper: &[Exponent], lower: &[Exponent]) -> Result<Self> {
        let (ring, len) = (self.modulus.algebra(), self.precision());
        check_constant("hypergeometric", &self.terms, len, 0)?;
        if len == 0 {
            return Ok(self.clone());
        }
        Ok(self.with(taylor::apply(ring, &self.terms, len, |len| {
            hypergeometric(ring, upper, lower, len)
        })?))
    }

    /// Lambert's function: the `w` with `w·exp(w) = self`, which has no constant term. Takes O(n log n) time.
    ///
    /// # Errors
    /// Those of [`exp`](Self::exp).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Series};
    ///
    /// let x = Series::new(Mod998244353, [0, 1], 8)?;
    /// assert_eq!((&x * x.exp()?).lambert_w()?, x);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn lambert_w(&self) -> Result<Self> {
        let (ring, f) = (self.modulus.algebra(), &self.terms);
        check_constant("lambert_w", f, f.len(), 0)?;
        // Newton's step subtracts (w − f·exp(−w))/(1 + w).
        let w = solve(ring, vec![M::Element::ZERO], f.len(), &mut |w, known| {
            let mut residual =
                low(ring, f, &exp(ring, &ring.scaled(w, &ring.minus_one()), w.len())?, w.len())?;
            ring.sub_from(&mut residual, w);
            quotient(
                ring,
                &residual[known..],
                &[&[M::Element::ONE], &w[1..]].concat(),
                w.len() - known,
            )
        })?;
        Ok(self.with(w))
    }

    /// The Euler transform `Π (1 − x^k)^(−aₖ)` of the terms `aₖ`, of which `a₀` is zero. It is the same as
    /// [`mset`](Self::mset), and takes O(n log n) time.
    ///
    /// # Errors
    /// Those of [`mset`](Self::mset).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Series};
    ///
    /// let sizes = Series::new(Mod998244353, [0, 1, 2, 3, 4, 5], 6)?;
    /// let plane_partitions = sizes.euler_transform()?;
    /// assert_eq!(plane_partitions.coefficients(), [1, 1, 3, 6, 13, 24]);
    /// assert_eq!(plane_partitions.inverse_euler_transform()?, sizes);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn euler_transform(&self) -> Result<Self> {
        Ok(self.with(polya::sets(
            self.modulus.algebra(),
            "euler_transform",
            &self.terms,
            Weights::Ones,
        )?))
    }

    /// The terms `aₖ` with `self = Π (1 − x^k)^(−aₖ)`, for a series with constant term 1. Takes O(n log n) time.
    ///
    /// # Errors
    /// Those of [`mset`](Self::mset).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Series};
    ///
    /// let partitions = Series::new(Mod998244353, [1, 1, 2, 3, 5, 7], 6)?;
    /// assert_eq!(partitions.inverse_euler_transform()?.coefficients(), [0, 1, 1, 1, 1, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn inverse_euler_transform(&self) -> Result<Self> {
        Ok(self.with(polya::inverse_sets(self.modulus.algebra(), &self.terms)?))
    }
}

/// Term `k + 1` is term `k` times `Π (a + k) / (Π (b + k) · (k + 1))`.
fn hypergeometric<T: Element>(
    ring: T::Ring,
    upper: &[Exponent],
    lower: &[Exponent],
    len: usize,
) -> Result<Vec<T>> {
    let ends = upper.iter().filter(|a| a.denominator() == 1 && (a.is_negative() || a.is_zero()));
    let steps = ends.map(Exponent::magnitude).fold(len as u64 - 1, u64::min) as usize;
    let products = |parameters: &[Exponent], mut products: Vec<T>| {
        for parameter in parameters {
            let first = ring.of_exponent(parameter)?;
            products.iter_mut().enumerate().for_each(|(k, product)| {
                *product = ring.mul(product, &ring.add(&first, &ring.integer(k)))
            });
        }
        Ok::<_, Error>(products)
    };
    let divisors = products(lower, (1..=steps).map(|k| ring.integer(k)).collect())?;
    let mut ratios = invert_all(ring, &divisors).map_err(|error| {
        match divisors.iter().position(|divisor| ring.inv(divisor).is_err()) {
            Some(k) => Error::NoSuchTerm {
                index: k + 1,
                divisor: divisors[k].saturated(),
                modulus: ring.characteristic(),
            },
            None => error,
        }
    })?;
    ring.mul_each(&mut ratios, &products(upper, vec![T::ONE; steps])?);
    let mut terms = zeros(len);
    terms[0] = T::ONE;
    ratios.iter().enumerate().for_each(|(k, ratio)| terms[k + 1] = ring.mul(&terms[k], ratio));
    Ok(terms)
}

#[cfg(test)]
mod tests {
    use crate::{Exponent, Ring, Series};

    fn samples() -> impl Iterator<Item = Series<Ring>> {
        let lens = [0, 1, 2, 3, 17, 64, 65, 300];
        [998_244_353, 1_000_000_007, (1 << 64) - 59].into_iter().flat_map(move |modulus| {
            let (ring, largest) = (Ring::<u64>::new(modulus).unwrap(), modulus as u64 - 1);
            lens.map(|len| Series::new(ring, [vec![0], vec![largest; len]].concat(), len).unwrap())
        })
    }

    #[test]
    fn lambert_w_solves_its_equation() {
        for f in samples() {
            let w = f.lambert_w().unwrap();
            assert_eq!(&w * w.exp().unwrap(), f);
        }
    }

    #[test]
    fn the_euler_transform_is_its_product() {
        for f in samples().filter(|f| f.precision() <= 65) {
            let (ring, len) = (f.modulus(), f.precision());
            // Every exponent is −1.
            let factor =
                |k| Series::from_signed(ring, &[vec![1], vec![0; k - 1], vec![-1]].concat(), len);
            let one = Series::new(ring, [1], len).unwrap();
            let product = (1..len).fold(one, |product, k| product * factor(k).unwrap());
            assert_eq!(f.euler_transform().unwrap(), product);
            assert_eq!(product.inverse_euler_transform().unwrap(), f);
        }
    }

    #[test]
    fn hypergeometric_series_include_exponentials_and_powers() {
        for f in samples().filter(|f| f.precision() > 0) {
            let base = Series::new(f.modulus(), [1], f.precision()).unwrap() - &f;
            let third = |numerator: i64| Exponent::from(numerator).over(3).unwrap();
            assert_eq!(f.hypergeometric(&[third(2)], &[third(2)]), f.exp());
            assert_eq!(f.hypergeometric(&[third(1)], &[]), base.pow(third(-1)));
            assert_eq!(f.hypergeometric(&[(-4).into()], &[]), base.pow(4));
        }
    }
}
