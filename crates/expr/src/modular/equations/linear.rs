//! Small linear systems, and roots of a function that can only be sampled.

use fpseries::{Poly, Residue, Ring, Word};

use crate::fractions::small_fraction;
use crate::modular::interpolation::numerator;
use crate::{Rational, Result};

pub(super) type Matrix<W> = Vec<Vec<Residue<Ring<W>>>>;

/// Brings the first `columns` to reduced echelon form, by units, and gives each pivot's row and column.
pub(super) fn eliminate<W: Word>(matrix: &mut Matrix<W>, columns: usize) -> Vec<(usize, usize)> {
    let mut pivots: Vec<(usize, usize)> = Vec::new();
    for column in 0..columns {
        let mut free = (0..matrix.len()).filter(|&row| pivots.iter().all(|&(used, _)| used != row));
        let Some((row, inverse)) =
            free.find_map(|row| Some((row, matrix[row][column].inv().ok()?)))
        else {
            continue;
        };
        let mut pivot = std::mem::take(&mut matrix[row]);
        pivot.iter_mut().for_each(|entry| *entry *= inverse);
        for other in matrix.iter_mut().filter(|other| !other.is_empty()) {
            let factor = other[column];
            other.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        matrix[row] = pivot;
        pivots.push((row, column));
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
