//! The recurrence with constant coefficients behind some terms.

use std::ops::ControlFlow;

use fpseries::sequence::Recurrence;
use fpseries::{Ring, Word};

use super::composite;
use super::text::signed;
use crate::certify::exact::{Image, Job, reconstruct};
use crate::numbers::witness;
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
pub(super) fn confirming(terms: &[u64], left_over: usize) -> usize {
    let count = terms[terms.len() - left_over..].iter().filter(|&&term| term != 0).count();
    let runs = terms.split(|&term| term == 0).filter(|run| !run.is_empty()).count();
    if count == 0 && runs <= 1 { left_over } else { count }
}

struct Guess<'a>(&'a Coefficients);

impl Job for Guess<'_> {
    /// The order.
    type Label = usize;

    fn image<W: Word>(&self, ring: Ring<W>) -> Result<Image<usize>> {
        let recurrence = Recurrence::guess(ring, &self.0.residues(ring)?)?;
        let (order, (numerator, _)) = (recurrence.coefficients().len(), recurrence.to_fraction()?);
        let words = recurrence
            .coefficients()
            .iter()
            .copied()
            .chain((0..order).map(|k| numerator.coefficient(k)));
        Ok(Image { label: order, trace: 0, residues: words.map(Into::into).collect() })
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
    let ring = Ring::<u64>::new(witness().into())?;
    if 2 * Guess(terms).image(ring)?.label >= terms.len() {
        return Ok(None);
    }
    let (order, mut coefficients) = reconstruct(&Guess(terms), &mut |_| ControlFlow::Continue(()))?;
    let spare = confirming(&terms.residues(ring)?, terms.len().saturating_sub(2 * order));
    Ok(Some(ExactRecurrence { numerator: coefficients.split_off(order), coefficients, spare }))
}

/// As [`guess`], modulo any number. Residues are given between `−m/2` and `m/2`, where small negative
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
    let ring = Ring::<u64>::new(modulus)?;
    let residues = terms.residues(ring)?;
    let found = match Recurrence::guess(ring, &residues) {
        Err(fpseries::Error::NotInvertible { .. }) => composite::shortest(ring, &residues)?,
        found => Some(found?),
    };
    let spare = EVIDENCE_BITS.div_ceil(modulus.ilog2()) as usize;
    let Some(found) = found.filter(|found| 2 * found.coefficients().len() + spare <= terms.len())
    else {
        return Ok(None);
    };
    let [coefficients, mut numerator] =
        [found.coefficients(), found.to_fraction()?.0.coefficients()]
            .map(|words| words.iter().map(|&word| signed(ring, word)).collect::<Vec<_>>());
    numerator.resize(coefficients.len(), Rational::ZERO);
    let spare = confirming(&residues, terms.len() - 2 * coefficients.len());
    Ok(Some(ExactRecurrence { coefficients, numerator, spare }))
}
