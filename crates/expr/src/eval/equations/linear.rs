//! Small linear systems, and roots of a function that can only be sampled.

use fpseries::{Poly, Residue, Ring, Word};

use crate::eval::interpolation::numerator;
use crate::numbers::{Elimination, small_fraction};
use crate::{Rational, Result};

pub(super) type Matrix<W> = Vec<Vec<Residue<Ring<W>>>>;

/// Brings the first `columns` to reduced echelon form, by units, and gives each pivot's row and column.
pub(super) fn eliminate<W: Word>(matrix: &mut Matrix<W>, columns: usize) -> Vec<(usize, usize)> {
    let (mut elimination, mut pivots) = (Elimination::new(), Vec::new());
    for at in 0..matrix.first().map_or(0, Vec::len) {
        let mut column: Vec<_> = matrix.iter().map(|row| row[at]).collect();
        elimination.reduce(&mut column);
        if at < columns
            && let Some(row) = elimination.pivot(&column)
        {
            let unit = |i| Residue::new(column[row].modulus(), u8::from(i == row));
            column = (0..column.len()).map(unit).collect();
            pivots.push((row, at));
        }
        matrix.iter_mut().zip(column).for_each(|(row, entry)| row[at] = entry);
    }
    pivots
}

/// The `h` for which each row of a square system, whose last column is its constant, is zero.
pub(super) fn solve<W: Word>(matrix: &mut Matrix<W>) -> Option<Vec<Residue<Ring<W>>>> {
    let size = matrix.len();
    let pivots = eliminate(matrix, size);
    (pivots.len() == size).then(|| pivots.iter().map(|&(row, _)| -matrix[row][size]).collect())
}

/// The short fractions at which a rational function is zero, or `None` if the samples do not show it
/// to be one.
pub(super) fn rational_roots(
    ring: Ring,
    points: &[u64],
    values: &[u64],
) -> Result<Option<Vec<Rational>>> {
    let Some(above) = numerator(ring, points, Poly::interpolate(ring, points, values)?)? else {
        return Ok(None);
    };
    Ok(Some(above.roots()?.into_iter().filter_map(|root| small_fraction(ring, root)).collect()))
}
