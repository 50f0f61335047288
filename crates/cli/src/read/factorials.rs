//! Dividing the terms of an exponential generating function by their factorials.

use dashu_int::fast_div::ConstDivisor;
use fpseries_expr::{Natural, Rational};

use crate::failure::{Failure, Result};
use crate::modulus::Modulus;

/// The exact quotients up to here take about 300 MB, and that grows with the square.
const EXACT_MAX: u64 = 20_000;

/// Factorials of increasing numbers: exact while they are small, and then residues.
pub(super) struct Factorials {
    last: u64,
    exact: Natural,
    modulus: Option<ConstDivisor>,
    residue: Natural,
}

impl Factorials {
    pub(super) fn new(modulus: Option<Modulus>) -> Self {
        let modulus = modulus.map(|modulus| ConstDivisor::new(modulus.value()));
        Self { last: 0, exact: Natural::ONE, modulus, residue: Natural::ONE }
    }

    pub(super) fn divide(&mut self, value: Rational, degree: u64) -> Result<Rational> {
        for factor in self.last + 1..=degree {
            if degree <= EXACT_MAX {
                self.exact *= factor;
            }
            if let Some(modulus) = &self.modulus {
                self.residue = &self.residue * factor % modulus;
            }
        }
        self.last = degree;
        if degree <= EXACT_MAX {
            return Ok(value / &self.exact);
        }
        let inverse =
            self.modulus.as_ref().and_then(|modulus| modulus.reduce(self.residue.clone()).inv());
        let inverse = inverse.ok_or_else(|| {
            Failure::stopped(format!(
                "{degree}! is past the limit of {EXACT_MAX}! for exact terms: use --mod with a \
                 prime above every degree"
            ))
        })?;
        Ok(value * Rational::from(inverse.residue()))
    }

    pub(super) fn warning(&self) -> Option<String> {
        (self.last > EXACT_MAX).then(|| {
            format!("the terms past x^{EXACT_MAX} are kept as residues, so the program must not divide them by a factor of the modulus")
        })
    }
}
