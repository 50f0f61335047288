//! Newton's identities: between a polynomial and the sums of the powers of its roots.

use super::Poly;
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::scalar::Reciprocals;
use crate::support::limits::check_room;
use crate::support::terms::reversed;
use crate::support::tuning::NEWTON_IDENTITIES_MAX;
use crate::{Error, Result, series};

/// For `f` of degree `n`, `Σ sₖ·x^k = x^(n−1)·f′(1/x) / (x^n·f(1/x))`.
pub(super) fn power_sums<T: Element>(ring: T::Ring, f: &[T], count: usize) -> Result<Vec<T>> {
    let n = f.len() - 1;
    if count <= NEWTON_IDENTITIES_MAX.get() || n == 0 {
        // f[n]·sₖ = −k·f[n − k] − Σ f[n − i]·sₖ₋ᵢ, over 0 < i < k.
        let (factor, mut sums) = (ring.neg(&ring.inv(&f[n])?), Vec::with_capacity(count));
        sums.extend((count > 0).then(|| ring.integer(n)));
        for k in 1..count {
            let reach = n.min(k - 1);
            let mut sum = ring.dot(&f[n - reach..n], &sums[k - reach..]);
            if k <= n {
                sum = ring.add(&sum, &ring.mul_integer(&f[n - k], k as u64));
            }
            sums.push(if f[n] == T::ONE { ring.neg(&sum) } else { ring.mul(&sum, &factor) });
        }
        return Ok(sums);
    }
    let mut numerator = ring.derivative(f);
    numerator.reverse();
    series::quotient(ring, &numerator, &reversed(f), count)
}

/// Reversed, the polynomial is `exp(−Σ sₖ·x^k / k)` over `k > 0`. There is a first sum.
pub(super) fn from_power_sums<T: Element>(ring: T::Ring, sums: &[T]) -> Result<Vec<T>> {
    let n = sums.len() - 1;
    if n <= NEWTON_IDENTITIES_MAX.get()
        && let Some(reciprocals) = Reciprocals::below(ring, n + 1)?.table.get(..=n)
    {
        let mut terms = vec![T::ONE; n + 1];
        for k in 1..=n {
            let sum = ring.dot(&terms[n + 1 - k..], &sums[1..=k]);
            terms[n - k] = ring.mul(&sum, &ring.neg(&reciprocals[k]));
        }
        return Ok(terms);
    }
    let mut logarithm = series::integral(ring, &sums[1..])?;
    ring.negate(&mut logarithm);
    let mut terms = series::exp(ring, &logarithm, sums.len())?;
    terms.reverse();
    Ok(terms)
}

impl<M: Domain> Poly<M> {
    /// The sums `sₖ = Σ α^k` over the roots `α`, with their multiplicities, for `k < count`.
    ///
    /// The roots may lie in an extension, and `s₀` is the degree. Works for any modulus, in
    /// O(n log n) time.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for zero, and [`Error::NotInvertible`] unless the leading
    /// coefficient is a unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let lucas = Poly::from_signed(P, &[-1, -1, 1]).power_sums(6)?;
    /// assert_eq!(lucas, [2, 1, 3, 4, 7, 11]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "newton_sums")]
    pub fn power_sums(&self, count: usize) -> Result<Vec<M::Element>> {
        if self.is_zero() {
            return Err(Error::InvalidArgument("zero has every root and no power sums"));
        }
        check_room(count, self.modulus.algebra().element_bytes())?;
        power_sums(self.modulus.algebra(), &self.terms, count)
    }

    /// The monic polynomial of degree `n` whose [`power_sums`](Self::power_sums) are `s₀ … sₙ`.
    ///
    /// Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `s₀` is `n`, and [`Error::NoSuchTerm`] if the modulus has a
    /// prime factor up to `n`, since the sums then do not determine the polynomial.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::from_power_sums(P, &[2, 5, 13])?, Poly::from_roots(P, &[2, 3])?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_power_sums(modulus: M, sums: &[M::Element]) -> Result<Self> {
        let ring = modulus.algebra();
        let sums = ring.reduced(sums);
        if sums.first().is_none_or(|degree| *degree != ring.integer(sums.len() - 1)) {
            return Err(Error::InvalidArgument(
                "the power sums must run from s_0 to s_n, where s_0 is the degree n",
            ));
        }
        Ok(Self::from_reduced(modulus, from_power_sums(ring, &sums)?))
    }
}
