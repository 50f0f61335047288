//! Functions of one variable that can only be sampled.

use crate::Result;
use crate::modulo::{Modulo, Number, Residues};
use crate::numbers::random_word;
use crate::text::syntax::Function;

/// The numerator of the rational function that agrees with `interpolant` at these points, if it leaves some to
/// spare. After Cauchy: in Euclid's algorithm, a quotient of high degree marks it.
pub(super) fn numerator(
    ring: Modulo,
    points: &Residues,
    interpolant: Residues,
) -> Result<Option<Residues>> {
    let (mut earlier, mut later) = (ring.poly_with_roots(points)?, interpolant);
    while !later.is_empty() {
        if earlier.len() - later.len() > 2 {
            return Ok(Some(later));
        }
        (later, earlier) = (ring.poly_call(Function::Rem, earlier, later.clone())?, later);
    }
    Ok(None)
}

/// Newton's form of the polynomial through a random combination of each column of values.
#[derive(Default)]
pub(super) struct Predictor {
    weights: Residues,
    differences: Vec<Number>,
}

impl Predictor {
    /// Takes in the column at a point, and tells whether those at the `earlier` ones predicted it.
    pub(super) fn extend(
        &mut self,
        ring: Modulo,
        earlier: &Residues,
        point: &Number,
        column: &Residues,
    ) -> Result<bool> {
        while self.weights.len() < column.len() {
            ring.push(&mut self.weights, &ring.word(random_word()));
        }
        let value = ring.dot(&self.weights, column, 0);
        let (mut predicted, mut basis) = (Number::ZERO, Number::ONE);
        for (difference, other) in self.differences.iter().zip(earlier.iter()) {
            predicted = ring.sum(&predicted, &ring.product(&basis, difference));
            basis = ring.product(&basis, &ring.difference(point, &other));
        }
        self.differences.push(ring.quotient(&ring.difference(&value, &predicted), &basis)?);
        Ok(value == predicted)
    }
}
