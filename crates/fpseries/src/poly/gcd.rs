//! The greatest common divisor, and what else Euclid's algorithm gives.

use super::Poly;
use super::half_gcd::{Euclid, identity};
use crate::coefficients::trimmed;
use crate::lists::both;
use crate::memory::zeros;
use crate::modular::{Modulus, Sealed, same_modulus};
use crate::{Error, Result, Series};

impl<M: Modulus> Poly<M> {
    /// The monic greatest common divisor, or zero if both are. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Modulo a composite, [`Error::NotInvertible`] if Euclid's algorithm meets a leading
    /// coefficient that is not a unit. It carries the factor of the modulus that this reveals.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let (f, g) = (Poly::from_roots(P, &[1, 2])?, Poly::from_roots(P, &[2, 3])?);
    /// let (gcd, s, t) = f.xgcd(&g)?;
    /// assert_eq!(gcd, Poly::from_roots(P, &[2])?);
    /// assert_eq!(s * &f + t * &g, f.gcd(&g)?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let mut pair = [self.terms.clone(), other.terms.clone()];
        self.euclid(other)?.run(&mut pair, 1, None)?;
        let [gcd, _] = pair;
        self.with(gcd).monic()
    }

    /// The [`gcd`](Self::gcd), and the `s` and `t` of least degree with `s·self + t·other = gcd`.
    ///
    /// # Errors
    /// Those of [`gcd`](Self::gcd).
    #[doc(alias = "extended_gcd")]
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        let (mut pair, mut cofactors) = ([self.terms.clone(), other.terms.clone()], identity());
        self.euclid(other)?.run(&mut pair, 1, Some(&mut cofactors))?;
        let ([gcd, _], [[s, t], _]) = (pair, cofactors);
        let scale =
            gcd.last().map_or(Ok(M::Word::ZERO), |&leading| self.modulus.ring().inv(leading))?;
        let scaled = |terms| self.with(terms).scale(scale);
        Ok((scaled(gcd), scaled(s), scaled(t)))
    }

    /// The inverse modulo another polynomial.
    ///
    /// # Errors
    /// [`Error::NotCoprime`], and those of [`rem`](Self::rem) and [`gcd`](Self::gcd).
    pub fn inv_mod(&self, modulus: &Self) -> Result<Self> {
        let (gcd, _, inverse) = modulus.xgcd(&Self::rem(self, modulus)?)?;
        if gcd.degree() == Some(0) { Ok(inverse) } else { Err(Error::NotCoprime) }
    }

    fn euclid(&self, other: &Self) -> Result<Euclid<M::Word>> {
        Euclid::new(
            same_modulus(self.modulus, other.modulus)?,
            self.terms.len().max(other.terms.len()),
        )
    }
}

impl<M: Modulus> Series<M> {
    /// The Padé approximant: `p/q` of at most these degrees, in lowest terms with `q(0) = 1`, that
    /// matches the first `numerator_degree + denominator_degree + 1` terms. Takes O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::UnknownTerm`] if fewer terms are known, [`Error::Pole`] if only a denominator that
    /// vanishes at zero fits them, and those of [`Poly::gcd`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly, Series};
    ///
    /// let (p, q) = Series::new(P, [1, 1, 2, 3], 4)?.pade(1, 2)?;
    /// assert_eq!((p, q), (Poly::new(P, [1]), Poly::from_signed(P, &[1, -1, -1])));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn pade(
        &self,
        numerator_degree: usize,
        denominator_degree: usize,
    ) -> Result<(Poly<M>, Poly<M>)> {
        let (ring, last) =
            (self.modulus.ring(), numerator_degree.saturating_add(denominator_degree));
        let terms =
            self.terms.get(..=last).ok_or(Error::UnknownTerm { index: self.precision() })?;
        let mut power = zeros(terms.len());
        power.push(M::Word::ONE);
        let (mut pair, mut cofactors) = ([power, trimmed(terms).to_vec()], identity());
        Euclid::new(ring, terms.len() + 1)?.run(
            &mut pair,
            numerator_degree + 2,
            Some(&mut cofactors),
        )?;
        let ([_, p], [_, [_, q]]) = (pair, cofactors);
        let scale = if q[0] == M::Word::ZERO { Err(Error::Pole) } else { ring.inv(q[0]) }?;
        Ok(both([p, q], |terms| Poly::from_reduced(self.modulus, terms).scale(scale)).into())
    }
}
