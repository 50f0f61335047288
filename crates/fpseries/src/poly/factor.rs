//! Roots and factors over a prime field. The random choices are seeded, and the results sorted.

use super::{Poly, PolyModulus};
use crate::modular::random::Rng;
use crate::modular::slices::deflated;
use crate::modular::{Modulus, Sealed};
use crate::{Error, Result};

/// A polynomial as its leading coefficient times powers of monic polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization<M: Modulus> {
    /// The leading coefficient.
    pub unit: M::Word,
    /// Each factor, with its multiplicity.
    pub factors: Vec<(Poly<M>, usize)>,
}

impl<M: Modulus> Poly<M> {
    /// The distinct roots, in increasing order. Takes O(n log² n · log p) time.
    ///
    /// # Errors
    /// [`Error::NotPrime`], and [`Error::InvalidArgument`] for zero.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// assert_eq!(Poly::new(Mod::<13>, [1, 0, 1]).roots()?, [5, 8]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn roots(&self) -> Result<Vec<M::Word>> {
        let (f, p) = self.over_field()?;
        let linear_part = f.gcd(&(PolyModulus::new(&f)?.pow(&f.x(), p)? - f.x()))?;
        let mut factors = Vec::new();
        linear_part.split_equal_degree(1, &f.x(), &mut Rng(0), &mut factors)?;
        let mut roots: Vec<_> =
            factors.iter().map(|factor| self.modulus.ring().neg(factor.terms[0])).collect();
        roots.sort_unstable();
        Ok(roots)
    }

    /// The square-free factorisation: coprime square-free factors, by increasing multiplicity.
    ///
    /// # Errors
    /// Those of [`roots`](Self::roots).
    pub fn factor_squarefree(&self) -> Result<Factorization<M>> {
        let (mut f, p) = self.over_field()?;
        let (mut factors, mut scale) = (Vec::<(Self, usize)>::new(), 1);
        while f.terms.len() > 1 {
            // Yun's algorithm sees multiplicities modulo p, and leaves a p-th power.
            let common = f.gcd(&f.diff())?;
            let (mut rest, mut slope) = (f.quo(&common)?, f.diff().quo(&common)?);
            let (mut found, mut multiplicity) = (Vec::new(), 0);
            while rest.terms.len() > 1 {
                multiplicity += 1;
                slope -= rest.diff();
                let part = rest.gcd(&slope)?;
                if part.terms.len() > 1 {
                    (rest, slope) = (rest.quo(&part)?, slope.quo(&part)?);
                    found.push((part, multiplicity));
                }
            }
            let powers = found
                .iter()
                .map(|(part, multiplicity)| part.pow(*multiplicity))
                .collect::<Result<Vec<_>>>()?;
            let step = usize::try_from(p).unwrap_or(usize::MAX);
            f = f.with(deflated(&f.quo(&Self::product(f.modulus, &powers)?)?.terms, step));
            for (part, multiplicity) in found {
                part.merge_into(&mut factors, multiplicity * scale)?;
            }
            scale = scale.saturating_mul(step);
        }

        Ok(Factorization { unit: self.terms[self.terms.len() - 1], factors })
    }

    /// Multiplies coprime square-free `factors` by a power of this square-free polynomial.
    fn merge_into(mut self, factors: &mut Vec<(Self, usize)>, multiplicity: usize) -> Result<()> {
        let mut parts = Vec::new();
        for (factor, known) in factors.iter() {
            let common = self.gcd(factor)?;
            self = self.quo(&common)?;
            parts.push((factor.quo(&common)?, *known));
            parts.push((common, known + multiplicity));
        }
        parts.push((self, multiplicity));
        parts.retain(|(part, _)| part.terms.len() > 1);
        parts.sort_by_key(|&(_, multiplicity)| multiplicity);
        *factors = parts;
        Ok(())
    }

    /// The irreducible factors, by degree and then by coefficients.
    ///
    /// Takes O(n^2.5 + n log n log p) steps, by Kaltofen and Shoup's method.
    ///
    /// # Errors
    /// Those of [`roots`](Self::roots).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let factors = Poly::new(Mod::<2>, [1, 0, 0, 0, 0, 0, 1]).factor()?.factors;
    /// assert_eq!(factors, [(Poly::new(Mod, [1, 1]), 2), (Poly::new(Mod, [1, 1, 1]), 2)]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factorization<M>> {
        let Factorization { unit, factors: parts } = self.factor_squarefree()?;
        let (mut factors, rng) = (Vec::new(), &mut Rng(0));
        for (part, multiplicity) in parts {
            let (frobenius, mut irreducible) = (part.frobenius()?, Vec::new());
            for (product, degree) in part.split_by_degree(&frobenius)? {
                product.split_equal_degree(degree, &frobenius, rng, &mut irreducible)?;
            }
            factors.extend(irreducible.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by(|(a, _), (b, _)| (a.terms.len(), &a.terms).cmp(&(b.terms.len(), &b.terms)));
        Ok(Factorization { unit, factors })
    }

    /// Whether this is irreducible. A constant is not.
    ///
    /// # Errors
    /// Those of [`roots`](Self::roots).
    pub fn is_irreducible(&self) -> Result<bool> {
        let (f, _) = self.over_field()?;
        let degree = f.terms.len() - 1;
        if degree == 0 || f.gcd(&f.diff())?.terms.len() > 1 {
            return Ok(false);
        }
        Ok(f.split_by_degree(&f.frobenius()?)?[0].1 == degree)
    }

    /// This polynomial made monic, and the prime.
    fn over_field(&self) -> Result<(Self, u64)> {
        let modulus = self.modulus.value();
        if !self.modulus.ring().is_prime() {
            return Err(Error::NotPrime { modulus });
        }
        if self.is_zero() {
            return Err(Error::InvalidArgument("zero has every root and no factorisation"));
        }
        Ok((self.monic()?, modulus as u64))
    }

    fn x(&self) -> Self {
        self.with(vec![M::Word::ZERO, M::Word::ONE])
    }

    /// `x^p` modulo this polynomial.
    fn frobenius(&self) -> Result<Self> {
        PolyModulus::new(self)?.pow(&self.x(), self.modulus.value())
    }

    /// For each degree, the product of the factors of a square-free polynomial that have it.
    ///
    /// `x^(p^i) − x^(p^j)` is divisible by the irreducibles whose degree divides `i − j`, so one
    /// gcd with a product over small `j` covers a whole range of degrees.
    fn split_by_degree(&self, frobenius: &Self) -> Result<Vec<(Self, usize)>> {
        let (ring, degree) = (PolyModulus::new(self)?, self.terms.len() - 1);
        let stride = (degree / 2).isqrt().max(1);
        let table_len = (2 * degree.isqrt()).min(degree);
        let powers = ring.powers(frobenius, table_len)?;
        let mut baby = vec![ring.reduce(&self.x())?];
        for j in 0..stride {
            baby.push(ring.substitute(&baby[j], &powers)?);
        }
        let (mut giant, powers) = (baby[0].clone(), ring.powers(&baby[stride], table_len)?);
        let (mut rest, mut parts, mut covered) = (self.clone(), Vec::new(), 0);
        while 2 * (covered + 1) < rest.terms.len() {
            giant = ring.substitute(&giant, &powers)?;
            let mut product = powers[0].clone();
            for baby in &baby[..stride] {
                product = ring.mul(&product, &(&giant - baby))?;
            }
            let mut range = rest.gcd(&product)?;
            rest = rest.quo(&range)?;
            for (baby, degree) in baby[..stride].iter().rev().zip(covered + 1..) {
                if range.terms.len() == 1 {
                    break;
                }
                let part = range.gcd(&(&giant - baby))?;
                range = range.quo(&part)?;
                if part.terms.len() > 1 {
                    parts.push((part, degree));
                }
            }
            covered += stride;
        }
        if let Some(degree @ 1..) = rest.degree() {
            parts.push((rest, degree));
        }
        Ok(parts)
    }

    /// Splits a product of distinct irreducibles of one degree, after Cantor and Zassenhaus.
    fn split_equal_degree(
        self,
        degree: usize,
        frobenius: &Self,
        rng: &mut Rng,
        out: &mut Vec<Self>,
    ) -> Result<()> {
        if self.terms.len() <= degree + 1 {
            if self.terms.len() > 1 {
                out.push(self);
            }
            return Ok(());
        }
        let (ring, p) = (PolyModulus::new(&self)?, self.modulus.value());
        let (frobenius, one) = (ring.reduce(frobenius)?, self.with(vec![M::Word::ONE]));
        loop {
            // Modulo each factor the trace is a random scalar, and about half of them are squares.
            let random = self.with(
                rng.terms(self.modulus.ring(), if degree == 1 { 2 } else { self.terms.len() - 1 }),
            );
            let trace = trace(&ring, &random, &frobenius, degree)?;
            let part = self.gcd(&(ring.pow(&trace, (p / 2).max(1))? - &one))?;
            if (2..self.terms.len()).contains(&part.terms.len()) {
                self.quo(&part)?.split_equal_degree(degree, &frobenius, rng, out)?;
                return part.split_equal_degree(degree, &frobenius, rng, out);
            }
        }
    }
}

/// `Σ f^(p^i)` over `i < count`, by doubling: the `p^i`-th power is composition with `x^(p^i)`.
fn trace<M: Modulus>(
    ring: &PolyModulus<M>,
    f: &Poly<M>,
    frobenius: &Poly<M>,
    count: usize,
) -> Result<Poly<M>> {
    let (mut sum, mut power) = (f.clone(), frobenius.clone());
    for bit in (0..count.ilog2()).rev() {
        (sum, power) = (ring.compose(&sum, &power)? + &sum, ring.compose(&power, &power)?);
        if count >> bit & 1 == 1 {
            (sum, power) = (ring.compose(&sum, frobenius)? + f, ring.compose(&power, frobenius)?);
        }
    }
    Ok(sum)
}
