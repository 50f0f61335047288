//! Gauss and Jordan's elimination, a column at a time.

use fpseries::{Residue, Ring};

/// An entry of a matrix.
pub(crate) trait Entry: Clone {
    fn is_zero(&self) -> bool;
    /// `None` unless it is a unit.
    fn reciprocal(&self) -> Option<Self>;
    fn product(&self, other: &Self) -> Self;
    fn difference(&self, other: &Self) -> Self;
}

impl Entry for Residue<Ring> {
    fn is_zero(&self) -> bool {
        Residue::is_zero(*self)
    }

    fn reciprocal(&self) -> Option<Self> {
        self.inv().ok()
    }

    fn product(&self, other: &Self) -> Self {
        self * other
    }

    fn difference(&self, other: &Self) -> Self {
        self - other
    }
}

/// The operations on rows that turn a `column` into the unit vector of its pivot's `row`.
struct Step<T> {
    row: usize,
    reciprocal: T,
    column: Vec<T>,
}

/// The operations on rows so far. No column is shorter than an earlier one, which ends in zeros.
pub(crate) struct Elimination<T>(Vec<Step<T>>);

impl<T: Entry> Elimination<T> {
    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    /// The row of each pivot, in the order of their columns.
    pub(crate) fn pivots(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|step| step.row)
    }

    /// Applies the operations. What is then in a pivot's row is the weight of that pivot's column.
    pub(crate) fn reduce(&self, column: &mut [T]) {
        Self::apply(&self.0, column);
    }

    /// Applies only those of the latest pivot.
    pub(crate) fn reduce_by_latest(&self, column: &mut [T]) {
        Self::apply(&self.0[self.0.len() - 1..], column);
    }

    fn apply(steps: &[Step<T>], column: &mut [T]) {
        for step in steps {
            let factor = column[step.row].product(&step.reciprocal);
            let pairs = column.iter_mut().zip(&step.column);
            for (entry, own) in pairs.filter(|(_, own)| !own.is_zero() && !factor.is_zero()) {
                *entry = entry.difference(&factor.product(own));
            }
            column[step.row] = factor;
        }
    }

    /// Takes the first unit of a reduced column, outside the pivots' rows, as the next pivot. Gives its row.
    pub(crate) fn pivot(&mut self, column: &[T]) -> Option<usize> {
        let mut free = (0..column.len()).filter(|&row| self.pivots().all(|used| used != row));
        let (row, reciprocal) = free.find_map(|row| Some((row, column[row].reciprocal()?)))?;
        self.0.push(Step { row, reciprocal, column: column.to_vec() });
        Some(row)
    }
}
