//! Linear recurrences over the rationals, with polynomial coefficients: their terms, exactly and as
//! residues; the programs that state one; and those from which one is derived.

pub(crate) mod derived;
mod far;
mod linear;
mod polynomial;
mod reader;
mod relation;
mod stated;

pub(crate) use polynomial::value as polynomial_value;
pub(crate) use relation::Relation;
pub(crate) use stated::Stated;
