//! Small linear systems, and roots of a function that can only be sampled.

use fpseries::{Poly, Ring};

use crate::eval::interpolation::numerator;
use crate::modulo::{Modulo, Number, Residues};
use crate::numbers::{Elimination, Entry, small_fraction};
use crate::{Rational, Result};

/// Brings the first `columns` to reduced echelon form, by units, and gives each pivot's row and column.
pub(super) fn eliminate<T: Entry>(matrix: &mut [Vec<T>], columns: usize) -> Vec<(usize, usize)> {
    let (mut elimination, mut pivots) = (Elimination::new(), Vec::new());
    for at in 0..matrix.first().map_or(0, Vec::len) {
        let mut column: Vec<_> = matrix.iter().map(|row| row[at].clone()).collect();
        elimination.reduce(&mut column);
        if at < columns
            && let Some(row) = elimination.pivot(&column)
        {
            elimination.reduce_by_latest(&mut column);
            pivots.push((row, at));
        }
        matrix.iter_mut().zip(column).for_each(|(row, entry)| row[at] = entry);
    }
    pivots
}

/// The `h` for which each row of a square system, whose last column is its constant, is zero.
pub(super) fn solve(ring: Modulo, rows: impl Iterator<Item = Vec<Number>>) -> Option<Vec<Number>> {
    let mut matrix: Vec<Vec<_>> =
        rows.map(|row| row.into_iter().map(|entry| ring.scalar(entry)).collect()).collect();
    let size = matrix.len();
    let pivots = eliminate(&mut matrix, size);
    (pivots.len() == size)
        .then(|| pivots.iter().map(|&(row, _)| ring.negative(&matrix[row][size].value)).collect())
}

/// The short fractions at which a rational function is zero, or `None` if the samples do not show it
/// to be one.
pub(super) fn rational_roots(
    ring: Ring,
    points: &[u64],
    values: &[u64],
) -> Result<Option<Vec<Rational>>> {
    let Some(above) = numerator(
        Modulo::Wide(ring),
        &Residues::Wide(points.to_vec()),
        Residues::Wide(Poly::interpolate(ring, points, values)?.into_coefficients()),
    )?
    else {
        return Ok(None);
    };
    Ok(Some(
        Poly::new(ring, above.into_words())
            .roots()?
            .into_iter()
            .filter_map(|root| small_fraction(ring, root))
            .collect(),
    ))
}
