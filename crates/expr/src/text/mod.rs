//! The first stage: from text to syntax, and back.

#[cfg(test)]
mod coverage;
pub(crate) mod notation;
mod sums;
pub(crate) mod syntax;

pub use sums::write_sum;
