//! Functions of one variable that can only be sampled.

use fpseries::internal::{product, sum};
use fpseries::{Poly, Residue, Ring, Word};

use crate::Result;
use crate::numbers::random_word;

/// The numerator of the rational function that agrees with `interpolant` at these points, if it leaves some to
/// spare. After Cauchy: in Euclid's algorithm, a quotient of high degree marks it.
pub(super) fn numerator<W: Word>(
    ring: Ring<W>,
    points: &[W],
    interpolant: Poly<Ring<W>>,
) -> Result<Option<Poly<Ring<W>>>> {
    let (mut earlier, mut later) = (Poly::from_roots(ring, points)?, interpolant);
    while let Some((high, low)) = earlier.degree().zip(later.degree()) {
        if high - low > 2 {
            return Ok(Some(later));
        }
        (later, earlier) = (earlier.rem(&later)?, later);
    }
    Ok(None)
}

/// Newton's form of the polynomial through a random combination of each column of values.
#[derive(Default)]
pub(super) struct Predictor<W> {
    weights: Vec<W>,
    differences: Vec<W>,
}

impl<W: Word> Predictor<W> {
    /// Takes in the column at a point, and tells whether those at the `earlier` ones predicted it.
    pub(super) fn extend(&mut self, ring: Ring<W>, earlier: &[W], point: W, column: &[W]) -> bool {
        let residue = |word: W| Residue::new(ring, word.into());
        let random = || Residue::new(ring, random_word()).value();
        self.weights.resize_with(self.weights.len().max(column.len()), random);
        let weighted =
            |total, (&weight, &term): (&W, &W)| sum(ring, total, product(ring, weight, term));
        let value = self.weights.iter().zip(column).fold(W::default(), weighted);
        let (mut predicted, mut basis) = (W::default(), Residue::new(ring, 1).value());
        for (&difference, &other) in self.differences.iter().zip(earlier) {
            predicted = sum(ring, predicted, product(ring, basis, difference));
            basis =
                product(ring, basis, sum(ring, point, fpseries::internal::negative(ring, other)));
        }
        self.differences.push(((residue(value) - residue(predicted)) / residue(basis)).value());
        value == predicted
    }
}
