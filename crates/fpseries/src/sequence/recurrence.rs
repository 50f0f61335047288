//! Sequences that obey a linear recurrence with constant coefficients.

use crate::domain::{Algebra, Domain, Linear, Plan, same_modulus};
use crate::modular::Exponent;
use crate::poly::half_gcd::{Euclid, identity};
use crate::product::{low, middle};
use crate::series::quotient;
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::{by_parity, resized, reversed, trimmed};
use crate::transform::transform_size;
use crate::{Error, Poly, PolyModulus, Result};

/// The sequence with `a[i] = c[0]·a[i−1] + … + c[d−1]·a[i−d]` after `d` initial terms.
///
/// # Examples
/// ```
/// use fpseries::Mod1000000007;
/// use fpseries::sequence::Recurrence;
///
/// let fibonacci = Recurrence::guess(Mod1000000007, &[0, 1, 1, 2, 3, 5])?;
/// assert_eq!(fibonacci.coefficients(), [1, 1]);
/// assert_eq!(fibonacci.nth(10u64.pow(18))?, 209_783_453);
/// assert_eq!(fibonacci.terms(10, 3)?, [55, 89, 144]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recurrence<M: Domain> {
    modulus: M,
    initial: Vec<M::Element>,
    coefficients: Vec<M::Element>,
}

impl<M: Domain> Recurrence<M> {
    /// The sequence with these initial terms and coefficients.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless there are as many of each.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::new(P, &[0, 1], &[2, 1])?.terms(0, 6)?, [0, 1, 2, 5, 12, 29]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(modulus: M, initial: &[M::Element], coefficients: &[M::Element]) -> Result<Self> {
        if initial.len() != coefficients.len() {
            return Err(Error::InvalidArgument(
                "a recurrence needs one initial term for each coefficient",
            ));
        }
        let [initial, coefficients] =
            [initial, coefficients].map(|words| modulus.algebra().reduced(words).into_owned());
        Ok(Self { modulus, initial, coefficients })
    }

    /// The sequence whose generating function is `numerator / denominator`. Takes O(d log d) time.
    ///
    /// # Errors
    /// Those of [`Series::inv`](crate::Series::inv) for the denominator.
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Recurrence;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let powers = Recurrence::from_fraction(&Poly::one(P), &(1 - 3 * Poly::x(P)))?;
    /// assert_eq!(powers.nth(4)?, 81);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn from_fraction(numerator: &Poly<M>, denominator: &Poly<M>) -> Result<Self> {
        let ring = same_modulus(numerator.modulus, denominator.modulus)?;
        let normal = denominator.scale(ring.neg(&ring.inv(&denominator.coefficient(0))?));
        let order = numerator.terms.len().max(normal.terms.len() - 1);
        let initial = quotient(ring, &numerator.terms, &denominator.terms, order)?;
        Ok(Self {
            modulus: numerator.modulus,
            initial,
            coefficients: resized(&normal.terms[1..], order),
        })
    }

    /// The shortest recurrence that `terms` obey. Takes O(n log² n) time.
    ///
    /// It is the only one of its order if there are at least twice as many terms.
    ///
    /// # Errors
    /// Those of [`Poly::gcd`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::guess(P, &[0, 1, 2, 5, 12, 29])?.coefficients(), [2, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "berlekamp_massey")]
    pub fn guess(modulus: M, terms: &[M::Element]) -> Result<Self> {
        let (ring, len) = (modulus.algebra(), terms.len());
        let terms = ring.reduced(terms);
        let mut power = zeros(len);
        power.push(M::Element::ONE);
        // The characteristic polynomial is the first cofactor that is longer than its remainder.
        let (mut pair, mut cofactors) = ([power, trimmed(&reversed(&terms)).to_vec()], identity());
        let mut euclid = Euclid::new(ring, len + 1)?;
        euclid.run(&mut pair, len.div_ceil(2) + 1, Some(&mut cofactors))?;
        while pair[1].len() >= cofactors[1][1].len() {
            euclid.step(&mut pair, Some(&mut cofactors))?;
        }
        let [_, [_, characteristic]] = cofactors;
        let mut coefficients =
            reversed(&Poly::from_reduced(modulus, characteristic).monic()?.terms).split_off(1);
        ring.negate(&mut coefficients);
        Ok(Self { modulus, initial: terms[..coefficients.len()].to_vec(), coefficients })
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::new(P, &[1], &[2])?.modulus(), P);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> M {
        self.modulus
    }

    /// The initial terms.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::guess(P, &[3, 6, 12])?.initial(), [3]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn initial(&self) -> &[M::Element] {
        &self.initial
    }

    /// The coefficients, the one of the latest term first. Their number is the order.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::guess(P, &[3, 6, 12])?.coefficients(), [2]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn coefficients(&self) -> &[M::Element] {
        &self.coefficients
    }

    /// The numerator and denominator of the generating function. Takes one product.
    ///
    /// # Errors
    /// Those of [`convolve`](crate::convolve).
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Recurrence;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let fraction = Recurrence::new(P, &[3], &[2])?.to_fraction()?;
    /// assert_eq!(fraction, (Poly::new(P, [3]), 1 - 2 * Poly::x(P)));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn to_fraction(&self) -> Result<(Poly<M>, Poly<M>)> {
        let denominator = self.denominator();
        let numerator =
            low(self.modulus.algebra(), &self.initial, &denominator, self.initial.len())?;
        Ok([numerator, denominator].map(|terms| Poly::from_reduced(self.modulus, terms)).into())
    }

    fn denominator(&self) -> Vec<M::Element> {
        let mut terms = [&[M::Element::ONE], &self.coefficients[..]].concat();
        self.modulus.algebra().negate(&mut terms[1..]);
        terms
    }

    /// The term at an index of any size, in O(d log d · log index) time, by Bostan and Mori's
    /// method.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a negative or fractional index.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::new(Mod::<1000>, &[0, 1], &[1, 1])?.nth(10u64.pow(18))?, 875);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn nth(&self, index: impl Into<Exponent>) -> Result<M::Element> {
        let index = natural(index.into())?;
        let ((p, q), len) = (self.to_fraction()?, self.coefficients.len() + 1);
        let size = transform_size(len);
        let plan = Plan::new(self.modulus.algebra(), size, len + 1)?;
        let [mut p, mut q] = [p, q].map(|poly| resized(&poly.terms, len.next_multiple_of(2)));
        let parts = |terms: &[M::Element]| by_parity(terms).map(|part| plan.forward(&part, size));
        // Times q(−x) above and below, the denominator is even, so half of the numerator can go.
        for is_odd in index.bits().rev() {
            let ([p_even, p_odd], [q_even, q_odd]) = (parts(&p), parts(&q));
            let minus_odd = plan.negated(&q_odd);
            let shifted = plan.shifted(&minus_odd);
            let numerator = if is_odd {
                [(&p_odd, &q_even), (&p_even, &minus_odd)]
            } else {
                [(&p_even, &q_even), (&p_odd, &shifted)]
            };
            plan.sum_of_products(&numerator, 0, &mut p);
            plan.sum_of_products(&[(&q_even, &q_even), (&q_odd, &shifted)], 0, &mut q);
        }
        Ok(p[0].clone())
    }

    /// `count` consecutive terms, from an index of any size. Takes O(count · log d) time more than
    /// [`nth`](Self::nth).
    ///
    /// # Errors
    /// Those of [`nth`](Self::nth).
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::sequence::Recurrence;
    ///
    /// assert_eq!(Recurrence::new(P, &[0, 1], &[1, 1])?.terms(10, 3)?, [55, 89, 144]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn terms(&self, start: impl Into<Exponent>, count: usize) -> Result<Vec<M::Element>> {
        let ring = self.modulus.algebra();
        let order = self.coefficients.len();
        let start = natural(start.into())?;
        check_room(count, 4 * ring.element_bytes())?;
        // Modulo the characteristic polynomial, x^start is the combination of early terms to take.
        let characteristic =
            PolyModulus::new(&Poly::from_reduced(self.modulus, reversed(&self.denominator())))?;
        let weights = characteristic.pow(&Poly::from_signed(self.modulus, &[0, 1]), start)?;
        let (p, q) = self.to_fraction()?;
        let early = quotient(ring, &p.terms, &q.terms, order + count)?;
        middle(ring, &early, &reversed(&resized(&weights.terms, order + 1)), order..order + count)
    }
}

fn natural(index: Exponent) -> Result<Exponent> {
    if index.is_negative() || index.denominator() > 1 {
        return Err(Error::InvalidArgument("an index must be a whole number that is not negative"));
    }
    Ok(index)
}
