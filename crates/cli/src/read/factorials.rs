//! Dividing the terms of an exponential generating function by their factorials.

use fpseries::{Residue, Ring};
use fpseries_expr::{Natural, Rational};

use crate::failure::{Failure, Result};

/// The exact quotients up to here take about 300 MB, and that grows with the square.
const EXACT_MAX: u64 = 20_000;

/// Factorials of increasing numbers: exact while they are small, and then residues.
pub(super) struct Factorials {
    last: u64,
    exact: Natural,
    residue: Option<Residue<Ring<u64>>>,
}

impl Factorials {
    pub(super) fn new(modulus: Option<u128>) -> Self {
        let ring = modulus.and_then(|modulus| Ring::new(modulus).ok());
        Self { last: 0, exact: Natural::ONE, residue: ring.map(|ring| Residue::new(ring, 1)) }
    }

    pub(super) fn divide(&mut self, value: Rational, degree: u64) -> Result<Rational> {
        for factor in self.last + 1..=degree {
            if degree <= EXACT_MAX {
                self.exact *= factor;
            }
            self.residue =
                self.residue.map(|product| product * Residue::new(product.modulus(), factor));
        }
        self.last = degree;
        if degree <= EXACT_MAX {
            return Ok(value / &self.exact);
        }
        let inverse = self.residue.and_then(|product| product.inv().ok()).ok_or_else(|| {
            Failure::stopped(format!(
                "{degree}! is past the limit of {EXACT_MAX}! for exact terms: use --mod with a \
                 prime above every degree"
            ))
        })?;
        Ok(value * Rational::from(inverse.value()))
    }

    pub(super) fn warning(&self) -> Option<String> {
        (self.last > EXACT_MAX).then(|| {
            format!("the terms past x^{EXACT_MAX} are kept as residues, so the program must not divide them by a factor of the modulus")
        })
    }
}
