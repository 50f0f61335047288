//! The recurrence with constant coefficients behind some terms.

use std::ops::ControlFlow;

use dashu_base::BitTest;
use fpseries::{Domain, Ring};

use super::composite;
use crate::modulo::{Modulo, Residues};

use crate::certify::exact::{Image, Job, reconstruct};
use crate::{Coefficients, Rational, Result, Warning};

/// The terms left over must rule out a coincidence by this many bits, which one exact term does.
const EVIDENCE_BITS: u32 = 8;

/// A guess that fewer terms confirm draws a warning.
const TRUSTED_SPARE_MIN: usize = 3;

/// A linear recurrence over the rationals, and the generating function of its sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactRecurrence {
    /// The `c` with `a[i] = c[0]·a[i−1] + … + c[d−1]·a[i−d]` for `i ≥ d`.
    pub coefficients: Vec<Rational>,
    /// The `d` coefficients of the polynomial over `1 − c[0]·x − … − c[d−1]·x^d`.
    pub numerator: Vec<Rational>,
    /// The terms that were left over, and that [confirm](crate::Guess::spare) it.
    pub spare: usize,
}

impl ExactRecurrence {
    /// One that says so, if too few terms confirm it.
    ///
    /// # Examples
    /// ```
    /// assert!(fpseries_expr::guess(&vec![0, 1, 1, 2, 3].into())?.unwrap().warning().is_some());
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn warning(&self) -> Option<Warning> {
        weakness(self.spare)
    }
}

pub(super) fn weakness(spare: usize) -> Option<Warning> {
    let message = match spare {
        TRUSTED_SPARE_MIN.. => return None,
        0 => "only zeros are left over, and they do not confirm this guess".into(),
        1 => "only 1 of the terms is left over to confirm this guess".into(),
        _ => format!("only {spare} of the terms are left over to confirm this guess"),
    };
    Some(Warning::new(message, &(0..0)))
}

/// How many of the last `left_over` terms confirm a guess. A zero is easy to predict, as the terms of a series in
/// `x^k` show. So zeros count only where they end a polynomial that has none among its own terms.
pub(super) fn confirming(terms: &Residues, left_over: usize) -> usize {
    let count = terms.part(terms.len() - left_over..terms.len()).count_nonzero();
    let is_one_run =
        terms.count_nonzero() == terms.trimmed_len() - terms.nonzero_from(0).unwrap_or(0);
    if count == 0 && is_one_run { left_over } else { count }
}

/// That of the generating function, with a term for each coefficient.
fn numerator(ring: Modulo, terms: &Residues, coefficients: &Residues) -> Result<Residues> {
    Ok(ring.convolve_low(terms, &composite::denominator(ring, coefficients), coefficients.len())?)
}

struct Guess<'a>(&'a Coefficients);

impl Job for Guess<'_> {
    /// The order.
    type Label = usize;

    fn image(&self, ring: Modulo) -> Result<Image<usize>> {
        let terms = ring.reduce(self.0, self.0.len())?;
        let mut found = ring.shortest_recurrence(&terms)?;
        let (order, numerator) = (found.len(), numerator(ring, &terms, &found)?);
        ring.append(&mut found, numerator);
        Ok(Image { label: order, trace: 0, residues: found.into_words() })
    }
}

/// The shortest recurrence that `terms` obey, or `None` unless at least one term is left over to
/// confirm it: any `2d` terms fit some recurrence of order `d`.
///
/// # Errors
/// If it is past the [`limits`](crate::limits).
///
/// # Examples
/// ```
/// let fibonacci = fpseries_expr::guess(&vec![0, 1, 1, 2, 3].into())?.unwrap();
/// assert_eq!(fibonacci.coefficients, [1.into(), 1.into()]);
/// assert_eq!(fpseries_expr::guess(&vec![1, 1, 2, 5, 14].into())?, None);
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn guess(terms: &Coefficients) -> Result<Option<ExactRecurrence>> {
    let ring = Modulo::witness()?;
    if 2 * Guess(terms).image(ring)?.label >= terms.len() {
        return Ok(None);
    }
    let (order, mut coefficients) = reconstruct(&Guess(terms), &mut |_| ControlFlow::Continue(()))?;
    let spare =
        confirming(&ring.reduce(terms, terms.len())?, terms.len().saturating_sub(2 * order));
    Ok(Some(ExactRecurrence { numerator: coefficients.split_off(order), coefficients, spare }))
}

/// As [`guess`], modulo any number up to 2^64. Residues are given between `−m/2` and `m/2`, where small negative
/// numbers look like themselves.
///
/// # Errors
/// If the modulus is not from 2 to 2^64, or a term has no residue.
///
/// # Examples
/// ```
/// let lucas = fpseries_expr::guess_modulo(&vec![2, 1, 3, 4, 7, 11].into(), 1000)?.unwrap();
/// assert_eq!(lucas.coefficients, [1.into(), 1.into()]);
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn guess_modulo(terms: &Coefficients, modulus: u128) -> Result<Option<ExactRecurrence>> {
    guess_in(terms, Ring::<u64>::new(modulus)?)
}

/// As [`guess_modulo`], for a modulus of any size.
///
/// # Errors
///
/// If a term has no residue.
///
/// # Examples
///
/// ```
/// use fpseries::BigRing;
/// use fpseries_expr::{Natural, guess_in};
///
/// let ring = BigRing::new(Natural::from(10u8).pow(30))?;
/// let found = guess_in(&vec![1, 1, 2, 3, 5, 8, 13].into(), ring)?.unwrap();
/// assert_eq!(found.coefficients, [1.into(), 1.into()]);
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn guess_in(terms: &Coefficients, modulus: impl Domain) -> Result<Option<ExactRecurrence>> {
    of_residues(terms, Modulo::of(modulus)?)
}

pub(super) fn of_residues(terms: &Coefficients, ring: Modulo) -> Result<Option<ExactRecurrence>> {
    use fpseries::Error::{NotInvertible, SharedFactor};
    let residues = ring.reduce(terms, terms.len())?;
    let found = match ring.shortest_recurrence(&residues) {
        Err(NotInvertible { .. } | SharedFactor { .. }) => composite::shortest(ring, &residues)?,
        found => Some(found?),
    };
    let spare = terms_for(EVIDENCE_BITS, ring);
    let Some(found) = found.filter(|found| 2 * found.len() + spare <= terms.len()) else {
        return Ok(None);
    };
    let [coefficients, numerator] = [&found, &numerator(ring, &residues, &found)?]
        .map(|terms| terms.iter().map(|term| ring.lifted(&term).into()).collect());
    let spare = confirming(&residues, terms.len() - 2 * found.len());
    Ok(Some(ExactRecurrence { coefficients, numerator, spare }))
}

/// The residues that hold this many bits.
pub(super) fn terms_for(bits: u32, ring: Modulo) -> usize {
    (bits as usize).div_ceil(ring.modulus().bit_len() - 1)
}
