//! Sequences that obey a linear recurrence with polynomial coefficients.

use std::ops::Range;

use super::giant_steps::{Step, product};
use crate::domain::{Algebra, Domain, Element, Linear, same_modulus};
use crate::scalar::invert_all;
use crate::support::limits::check_room;
use crate::support::terms::{resized, reversed, transposed};
use crate::support::tuning::GIANT_STEPS_MIN;
use crate::{Error, Poly, Result};

/// Steps whose coefficients are evaluated, and inverted, together.
const BATCH: u64 = 1 << 12;

/// The sequence with `c₀(n)·a(n) + c₁(n)·a(n−1) + … + cᵣ(n)·a(n−r) = 0` after its initial terms, for polynomials
/// `cᵢ`. Terms before `a(0)` are zero.
///
/// There may be any number of initial terms, so they can reach past an index where `c₀` vanishes.
///
/// # Examples
/// ```
/// use fpseries::sequence::Holonomic;
/// use fpseries::{Mod998244353 as P, Poly};
///
/// // (n + 1)·a(n) = (4n − 2)·a(n − 1)
/// let coefficients = [Poly::from_signed(P, &[1, 1]), Poly::from_signed(P, &[2, -4])];
/// let catalan = Holonomic::new(P, &[1], &coefficients)?;
/// assert_eq!(catalan.terms(0, 6)?, [1, 1, 2, 5, 14, 42]);
/// assert_eq!(catalan.nth(499_122_176)?, 2);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[doc(alias = "p_recursive")]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Holonomic<M: Domain> {
    modulus: M,
    initial: Vec<M::Element>,
    coefficients: Vec<Poly<M>>,
}

impl<M: Domain> Holonomic<M> {
    /// The sequence with these first terms, and the polynomials `c₀ … cᵣ`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no polynomial, and [`Error::ModulusMismatch`] if one
    /// has another modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Holonomic;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factorials = Holonomic::new(P, &[1], &[Poly::one(P), -Poly::x(P)])?;
    /// assert_eq!(factorials.nth(5)?, 120);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn new(modulus: M, initial: &[M::Element], coefficients: &[Poly<M>]) -> Result<Self> {
        if coefficients.is_empty() {
            return Err(Error::InvalidArgument("a recurrence needs a leading coefficient"));
        }
        coefficients.iter().try_for_each(|c| same_modulus(modulus, c.modulus).map(drop))?;
        let initial = modulus.algebra().reduced(initial).into_owned();
        Ok(Self { modulus, initial, coefficients: coefficients.to_vec() })
    }

    /// The modulus.
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Holonomic;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factorials = Holonomic::new(P, &[1], &[Poly::one(P), -Poly::x(P)])?;
    /// assert_eq!(factorials.modulus(), P);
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
    /// use fpseries::sequence::Holonomic;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factorials = Holonomic::new(P, &[1], &[Poly::one(P), -Poly::x(P)])?;
    /// assert_eq!(factorials.initial(), [1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn initial(&self) -> &[M::Element] {
        &self.initial
    }

    /// The polynomials `c₀ … cᵣ`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Holonomic;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factorials = Holonomic::new(P, &[1], &[Poly::one(P), -Poly::x(P)])?;
    /// assert_eq!(factorials.coefficients()[1], -Poly::x(P));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn coefficients(&self) -> &[Poly<M>] {
        &self.coefficients
    }

    /// The term `a(k)`, in O(√k·log k) time. A modulus with a factor below √k costs one more logarithm, and
    /// `k` counts for no more than twice the modulus.
    ///
    /// # Errors
    /// [`Error::NoSuchTerm`] names the first index where `c₀` is not a unit. [`Error::TooLong`] if `r²·√(k·d)` is
    /// past about 2^25, for polynomials of degree `d`.
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Holonomic;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factorials = Holonomic::new(P, &[1], &[Poly::one(P), -Poly::x(P)])?;
    /// assert_eq!(factorials.nth(998_244_351)?, 1);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn nth(&self, k: u64) -> Result<M::Element> {
        Ok(self.terms(k, 1)?[0].clone())
    }

    /// `count` consecutive terms. The first costs as much as [`nth`](Self::nth), and the rest take
    /// linear time.
    ///
    /// # Errors
    /// Those of [`nth`](Self::nth).
    ///
    /// # Examples
    /// ```
    /// use fpseries::sequence::Holonomic;
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// let factorials = Holonomic::new(P, &[1], &[Poly::one(P), -Poly::x(P)])?;
    /// assert_eq!(factorials.terms(3, 3)?, [6, 24, 120]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn terms(&self, start: u64, count: usize) -> Result<Vec<M::Element>> {
        check_room(count, 2 * self.modulus.algebra().element_bytes())?;
        let end = start
            .checked_add(count as u64)
            .ok_or(Error::InvalidArgument("an index must be below 2^64 − 1"))?;
        let (ring, known) = (self.modulus.algebra(), self.initial.len() as u64);
        let given = &self.initial[start.min(known) as usize..end.min(known) as usize];
        if given.len() == count {
            return Ok(given.to_vec());
        }
        let coefficients =
            self.coefficients.iter().map(|c| Poly::new(ring, c.coefficients())).collect();
        let (rule, from) = (Rule { ring, coefficients }, start.max(known));
        let state = reversed(&resized(&reversed(&self.initial), rule.order()));
        let mut terms = rule.advance(state, known..from)?;
        batches(from..end).try_for_each(|batch| rule.extend(&mut terms, batch))?;
        Ok([given, &terms[rule.order()..]].concat())
    }
}

/// A recurrence without its initial terms. Its state at `n` is `a(n−r) … a(n−1)`.
struct Rule<T: Element> {
    ring: T::Ring,
    coefficients: Vec<Poly<T::Ring>>,
}

fn batches(range: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    range
        .clone()
        .step_by(BATCH as usize)
        .map(move |start| start..range.end.min(start.saturating_add(BATCH)))
}

impl<T: Element> Rule<T> {
    fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Appends the terms at these indices to those before them.
    fn extend(&self, terms: &mut Vec<T>, indices: Range<u64>) -> Result<()> {
        let ring = self.ring;
        let points: Vec<_> = indices.clone().map(|n| ring.reduce(n)).collect();
        let values =
            self.coefficients.iter().map(|c| c.eval_many(&points)).collect::<Result<Vec<_>>>()?;
        let inverses = invert_all(ring, &values[0]).map_err(|error| {
            let failed = indices.zip(&values[0]).find(|&(_, value)| ring.inv(value).is_err());
            failed.map_or(error, |(n, value)| Error::NoSuchTerm {
                index: n as usize,
                divisor: value.saturated(),
                modulus: ring.characteristic(),
            })
        })?;
        for (at, inverse) in inverses.into_iter().enumerate() {
            let earlier = values[1..].iter().zip(terms.iter().rev());
            let sum =
                earlier.fold(T::ZERO, |sum, (values, term)| ring.mul_add(&values[at], term, &sum));
            terms.push(ring.mul(&sum, &ring.neg(&inverse)));
        }
        Ok(())
    }

    /// The state at the end of a range, from that at its start.
    fn advance(&self, mut state: Vec<T>, mut range: Range<u64>) -> Result<Vec<T>> {
        if u128::from(range.end - range.start) / 2 >= self.ring.characteristic() {
            range.start += self.by_periods(&mut state, &range)?;
        }
        if range.end - range.start >= (GIANT_STEPS_MIN.get() * self.order().max(1).pow(2)) as u64 {
            range.start += self.by_giant_steps(&mut state, &range)?;
        }
        for batch in batches(range) {
            self.extend(&mut state, batch)?;
            state.drain(..state.len() - self.order());
        }
        Ok(state)
    }

    /// The coefficients repeat with the modulus as their period, so whole periods are a power of one
    /// matrix. Returns the steps taken.
    fn by_periods(&self, state: &mut Vec<T>, range: &Range<u64>) -> Result<u64> {
        let (ring, order, period) = (self.ring, self.order(), self.ring.characteristic() as u64);
        let column = |j| {
            self.advance(
                (0..order).map(|i| ring.integer((i == j).into())).collect(),
                range.start..range.start + period,
            )
        };
        let columns = (0..order.max(1)).map(column).collect::<Result<Vec<_>>>()?;
        let mut matrix = transposed(&columns.concat(), order.max(1));
        let periods = (range.end - range.start) / period;
        for bit in 0..=periods.ilog2() {
            if periods >> bit & 1 == 1 {
                *state = self.apply(|entry| matrix[entry].clone(), state);
            }
            matrix = product(&matrix, &matrix, T::ZERO, |sum, a, b| *sum = ring.mul_add(a, b, sum));
        }
        Ok(periods * period)
    }

    /// `c₀(n)` times the next state is a companion matrix times this one. Returns the steps taken.
    fn by_giant_steps(&self, state: &mut Vec<T>, range: &Range<u64>) -> Result<u64> {
        let (ring, order, leading) = (self.ring, self.order(), &self.coefficients[0]);
        let entry = |at: usize| match (at / order + 1, at % order) {
            (next, column) if next == order => -&self.coefficients[order - column],
            (next, column) if next == column => leading.clone(),
            _ => Poly::new(ring, []),
        };
        let divisor = Step::<T> { ring, entries: vec![leading.clone()] };
        let matrix = Step::<T> { ring, entries: (0..order * order).map(entry).collect() };
        let steps = range.end - range.start;
        let stride = matrix.best_stride(steps).min(divisor.best_stride(steps));
        let count = steps / stride;
        let blocks =
            if order == 0 { Vec::new() } else { matrix.giant_steps(range.start, stride, count)? };
        let divisors = divisor.giant_steps(range.start, stride, count)?.concat();
        let Ok(inverse) = ring.inv(&divisors.iter().fold(T::ONE, |all, one| ring.mul(&all, one)))
        else {
            // Stopping short of the block that fails would leave a long way to go, so it is run for its error.
            let failed =
                divisors.iter().take_while(|&divisor| ring.inv(divisor).is_ok()).count() as u64;
            let start = range.start + failed * stride;
            batches(start..start + stride)
                .try_for_each(|batch| self.extend(&mut state.clone(), batch))?;
            return Err(Error::DivisionByZero);
        };
        (0..count as usize)
            .for_each(|block| *state = self.apply(|entry| blocks[entry][block].clone(), state));
        ring.scale(state, &inverse);
        Ok(count * stride)
    }

    fn apply(&self, entry: impl Fn(usize) -> T, state: &[T]) -> Vec<T> {
        let order = state.len();
        let row = |i: usize| {
            (0..order)
                .fold(T::ZERO, |sum, j| self.ring.mul_add(&entry(i * order + j), &state[j], &sum))
        };
        (0..order).map(row).collect()
    }
}
