//! The greatest common divisor, and what else Euclid's algorithm gives.

use super::Poly;
use super::half_gcd::{Euclid, Matrix, identity};
use super::packed::unpack;
use crate::domain::{Algebra, Domain, Element, Linear, same_modulus};
use crate::modular::{Ring, Word, prime_powers};
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::trimmed;
use crate::{Error, Result, Series};

impl<M: Domain> Poly<M> {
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
        let ring = same_modulus(self.modulus, other.modulus)?;
        let len = self.terms.len().max(other.terms.len());
        if ring.suits_bits() {
            return Ok(self.with(unpack(&self.packed().gcd(other.packed()))));
        }
        let mut pair = [self.terms.clone(), other.terms.clone()];
        Euclid::new(ring, len)?.run(&mut pair, 1, None)?;
        let [mut gcd, _] = pair;
        self.normalize(&mut gcd, &mut [])?;
        Ok(self.with(gcd))
    }

    /// The [`gcd`](Self::gcd), and the `s` and `t` of least degree with `s·self + t·other = gcd`.
    /// Takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`gcd`](Self::gcd).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let (gcd, s, t) = Poly::x(P).xgcd(&(Poly::x(P) + 1))?;
    /// assert_eq!([gcd, -s, t], [1; 3].map(|c| Poly::new(P, [c])));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "extended_gcd")]
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        let ring = same_modulus(self.modulus, other.modulus)?;
        let len = self.terms.len().max(other.terms.len());
        if ring.suits_bits() && !self.is_zero() {
            return Ok(self
                .packed()
                .xgcd(other.packed())
                .map(|bits| self.with(unpack(&bits)))
                .into());
        }
        let mut pair = [self.terms.clone(), other.terms.clone()];
        let mut cofactors = Matrix::default();
        Euclid::new(ring, len)?.run(&mut pair, 1, Some(&mut cofactors))?;
        let ([mut gcd, _], [mut cofactors, _]) = (pair, cofactors);
        self.normalize(&mut gcd, &mut cofactors)?;
        let [s, t] = cofactors;
        Ok((self.with(gcd), self.with(s), self.with(t)))
    }

    /// Makes a gcd monic, and scales its cofactors to match. Those of zero are zero.
    fn normalize(&self, gcd: &mut [M::Element], cofactors: &mut [Vec<M::Element>]) -> Result<()> {
        let ring = self.modulus.algebra();
        let factor = match gcd {
            [] => M::Element::ZERO,
            [constant] if cofactors.is_empty() && ring.is_prime() => {
                *constant = M::Element::ONE;
                return Ok(());
            }
            [.., leading] => ring.inv(leading)?,
        };
        ring.scale(gcd, &factor);
        cofactors.iter_mut().for_each(|terms| ring.scale(terms, &factor));
        Ok(())
    }

    /// The inverse modulo another polynomial, for any modulus of the coefficients that fits in a word.
    /// A longer composite may give the error of [`gcd`](Self::gcd).
    ///
    /// It is the one of least degree, if the leading coefficient of `modulus` is a unit. Takes
    /// O(n log² n) time.
    ///
    /// # Errors
    /// [`Error::NotCoprime`] if there is none, and [`Error::DivisionByZero`] for a zero `modulus`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let f = Poly::from_signed(Mod::<16>, &[-1, 0, 7, 10, 3]);
    /// let cyclic = Poly::from_signed(Mod, &[-1, 0, 0, 0, 0, 1]);
    /// assert_eq!(f.inv_mod(&cyclic)?.coefficients(), [14, 8, 13, 3, 5]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn inv_mod(&self, modulus: &Self) -> Result<Self> {
        match self.inv_mod_by_euclid(modulus) {
            Err(Error::NotInvertible { .. })
                if M::Element::IS_WORD && !self.modulus.algebra().is_prime() =>
            {
                let ring = M::Element::word_ring(self.modulus.algebra());
                let [f, modulus] =
                    [self, modulus].map(|f| Poly::new(ring, M::Element::words(&f.terms).to_vec()));
                Ok(self.with(M::Element::from_words(f.inv_mod_by_lifting(&modulus)?.terms)))
            }
            settled => settled,
        }
    }

    fn inv_mod_by_euclid(&self, modulus: &Self) -> Result<Self> {
        same_modulus(self.modulus, modulus.modulus)?;
        let is_reduced =
            self.terms.len() < modulus.terms.len() && self.modulus.algebra().is_prime();
        let remainder = if is_reduced { self } else { &Self::rem(self, modulus)? };
        let (gcd, _, inverse) = modulus.xgcd(remainder)?;
        if gcd.degree() == Some(0) { Ok(inverse) } else { Err(Error::NotCoprime) }
    }
}

impl<W: Word> Poly<Ring<W>> {
    /// Combines an inverse modulo each prime factor into `u`, for which `ε = 1 − f·u` is a multiple
    /// of them all. Newton's step `u ← u·(1 + ε)` squares `ε` (Hensel), so it soon vanishes.
    fn inv_mod_by_lifting(&self, modulus: &Self) -> Result<Self> {
        let parts = prime_powers(self.modulus)?;
        let mut inverse = self.with(Vec::new());
        for part in &parts {
            let local = |f: &Self| Poly::new(Ring::<W>::of(part.prime.into()), &f.terms[..]);
            let (gcd, _, local_inverse) = local(modulus).xgcd(&local(self))?;
            if gcd.degree() != Some(0) {
                return Err(Error::NotCoprime);
            }
            inverse += self.with(local_inverse.terms).scale(part.idempotent);
        }
        // With a non-unit as leading term there are no remainders, and the degree just grows.
        let reduce = |f: Self| match Self::rem(&f, modulus) {
            Err(Error::NotInvertible { .. }) => Ok(f),
            remainder => remainder,
        };
        let one = self.with(vec![W::ONE]);
        let highest_power = parts.iter().map(|part| part.exponent).max().unwrap_or(1);
        for _ in 0..highest_power.next_power_of_two().ilog2() {
            let error = reduce(&one - self.checked_mul(&inverse)?)?;
            inverse = reduce(inverse.checked_mul(&(&one + error))?)?;
        }
        reduce(inverse)
    }
}

impl<M: Domain> Series<M> {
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
        let ring = self.modulus.algebra();
        let last = numerator_degree.saturating_add(denominator_degree);
        let terms =
            self.terms.get(..=last).ok_or(Error::UnknownTerm { index: self.precision() })?;
        let mut power = zeros(terms.len());
        power.push(M::Element::ONE);
        let (mut pair, mut cofactors) = ([power, trimmed(terms).to_vec()], identity());
        Euclid::new(ring, terms.len() + 1)?.run(
            &mut pair,
            numerator_degree + 2,
            Some(&mut cofactors),
        )?;
        let ([_, p], [_, [_, q]]) = (pair, cofactors);
        let scale = if q[0] == M::Element::ZERO { Err(Error::Pole) } else { ring.inv(&q[0]) }?;
        Ok([p, q].map(|terms| Poly::from_reduced(self.modulus, terms).scale(scale.clone())).into())
    }
}
