//! Remainders by many polynomials, and the Chinese remainder theorem, over a tree of products.

use std::borrow::Cow;

use super::Poly;
use crate::domain::{Algebra, Domain, same_modulus};
use crate::support::term::Term;
use crate::support::tuning::GARNER_MAX;
use crate::{Error, Result};

/// The product of some moduli, and those of their two halves.
struct Tree<'a, M: Domain> {
    product: Cow<'a, Poly<M>>,
    count: usize,
    halves: Option<Box<[Self; 2]>>,
}

/// Splits two or more moduli where their lengths balance, but so that the tree stays shallow.
fn halved<M: Domain>(moduli: &[Poly<M>]) -> [&[Poly<M>]; 2] {
    let (total, mut sum) = (moduli.iter().map(|m| m.terms.len()).sum::<usize>(), 0);
    let is_past_the_middle = |m: &Poly<M>| {
        sum += 2 * m.terms.len();
        sum > total + m.terms.len()
    };
    let middle = moduli.iter().position(is_past_the_middle).unwrap_or(0);
    moduli.split_at(middle.clamp(1, moduli.len() - 1)).into()
}

impl<'a, M: Domain> Tree<'a, M> {
    /// There is at least one modulus.
    fn new(moduli: &'a [Poly<M>]) -> Result<Self> {
        if let [modulus] = moduli {
            return Ok(Self { product: Cow::Borrowed(modulus), count: 1, halves: None });
        }
        let [left, right] = halved(moduli);
        let halves = [Self::new(left)?, Self::new(right)?];
        let product = Cow::Owned(halves[0].product.checked_mul(&halves[1].product)?);
        Ok(Self { product, count: moduli.len(), halves: Some(Box::new(halves)) })
    }

    fn remainders(&self, f: &Poly<M>, out: &mut Vec<Poly<M>>) -> Result<()> {
        let rest = f.rem(&self.product)?;
        match self.halves.as_deref() {
            Some(halves) => halves.iter().try_for_each(|half| half.remainders(&rest, out))?,
            None => out.push(rest),
        }
        Ok(())
    }

    /// `Σ uᵢ · product/mᵢ`, where `uᵢ = rᵢ / (whole/mᵢ)` modulo `mᵢ`. `outside` is the remainder of
    /// `whole/product`.
    fn combine(&self, outside: &Poly<M>, residues: &[Poly<M>]) -> Result<Poly<M>> {
        let Some([left, right]) = self.halves.as_deref() else {
            let inverse = outside.inv_mod(&self.product)?;
            return residues[0].checked_mul(&inverse)?.rem(&self.product);
        };
        let share = |half: &Self, other: &Self, residues| {
            let outside = outside.rem(&half.product)?.checked_mul(&other.product)?;
            half.combine(&outside.rem(&half.product)?, residues)?.checked_mul(&other.product)
        };
        let (first, last) = residues.split_at(left.count);
        share(left, right, first)?.checked_add(&share(right, left, last)?)
    }
}

/// Refuses moduli that cannot be divided by.
fn check_moduli<M: Domain>(modulus: M, moduli: &[Poly<M>]) -> Result<()> {
    moduli.iter().try_for_each(|m| {
        let ring = same_modulus(modulus, m.modulus)?;
        let leading = m.terms.last().ok_or(Error::DivisionByZero)?;
        if ring.is_prime() { Ok(()) } else { ring.inv(leading).map(drop) }
    })
}

impl<M: Domain> Poly<M> {
    /// The remainder by each of the `moduli`. Takes O(n log² n) time for a total degree `n`.
    ///
    /// # Errors
    /// Those of [`quo_rem`](Self::quo_rem), for any of them.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let moduli = [Poly::new(P, [0, 0, 1]), Poly::from_roots(P, &[1])?];
    /// let remainders = Poly::new(P, [1, 2, 3]).rem_many(&moduli)?;
    /// assert_eq!(remainders, [Poly::new(P, [1, 2]), Poly::new(P, [6])]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "multi_mod")]
    pub fn rem_many(&self, moduli: &[Self]) -> Result<Vec<Self>> {
        check_moduli(self.modulus, moduli)?;
        let mut out = Vec::with_capacity(moduli.len());
        self.push_remainders(moduli, &mut out)?;
        Ok(out)
    }

    /// No product is formed that is too long to leave a remainder.
    fn push_remainders(&self, moduli: &[Self], out: &mut Vec<Self>) -> Result<()> {
        let degree = moduli.iter().map(|m| m.terms.len() - 1).sum::<usize>();
        match moduli {
            [] => Ok(()),
            [_, _, ..] if 3 * degree > 2 * self.terms.len() => {
                halved(moduli).iter().try_for_each(|half| self.push_remainders(half, out))
            }
            _ => Tree::new(moduli)?.remainders(self, out),
        }
    }

    /// The polynomial of least degree that is congruent to each residue modulo the polynomial in the
    /// same place of `moduli`, by the Chinese remainder theorem.
    ///
    /// The moduli are coprime in pairs. Takes O(n log² n) time for a total degree `n`.
    ///
    /// # Errors
    /// [`Error::NotCoprime`] if two moduli are not, [`Error::InvalidArgument`] if the lists differ in
    /// length, and those of [`rem_many`](Self::rem_many).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let moduli = [Poly::new(P, [0, 0, 1]), Poly::from_roots(P, &[1])?];
    /// let residues = [Poly::new(P, [1, 2]), Poly::new(P, [6])];
    /// assert_eq!(Poly::crt(P, &residues, &moduli)?, Poly::new(P, [1, 2, 3]));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "multi_crt", alias = "chinese_remainder")]
    pub fn crt(modulus: M, residues: &[Self], moduli: &[Self]) -> Result<Self> {
        if residues.len() != moduli.len() {
            return Err(Error::InvalidArgument("there must be as many residues as moduli"));
        }
        check_moduli(modulus, moduli)?;
        let (Some(residue), Some(first)) = (residues.first(), moduli.first()) else {
            return Ok(Self::from_reduced(modulus, Vec::new()));
        };
        if moduli.len() <= GARNER_MAX.get() {
            // Garner's method: `value` has the residues so far, and `product` is that of their moduli.
            let (mut value, mut product) = (Self::rem(residue, first)?, Cow::Borrowed(first));
            for i in 1..moduli.len() {
                if i > 1 {
                    product = Cow::Owned(product.checked_mul(&moduli[i - 1])?);
                }
                let (m, missing) = (&moduli[i], residues[i].checked_sub(&value)?);
                let digit = product.inv_mod(m)?.checked_mul(&missing)?;
                value = Self::rem(&digit, m)?.checked_mul(&product)?.checked_add(&value)?;
            }
            return Ok(value);
        }
        Tree::new(moduli)?.combine(&Self::from_reduced(modulus, vec![M::Element::ONE]), residues)
    }
}
