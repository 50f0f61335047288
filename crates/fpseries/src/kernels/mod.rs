//! Linear and quadratic work on slices of residues, on vectors where the modulus allows.

pub(crate) mod feedback;
pub(crate) mod horner;
pub(crate) mod hypercube;
pub(crate) mod interleaved;

mod long_division;
pub(crate) mod matrix;
pub(crate) mod rows;
pub(crate) mod schoolbook;
pub(crate) mod shift;
pub(crate) mod slices;
pub(crate) mod subgroup;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use long_division::long_division;
pub(crate) use sums::{OverRadix, Sum};
