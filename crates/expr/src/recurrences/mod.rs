//! Linear recurrences over the rationals, with polynomial coefficients: their terms, exactly and as
//! residues, and the programs that state one.

mod far;
mod linear;
mod polynomial;
mod reader;
mod relation;
mod stated;

pub(crate) use polynomial::value as polynomial_value;
pub(crate) use relation::Relation;
pub(crate) use stated::Stated;
