//! Linear recurrences, factorials, and the classic counting sequences.
//!
//! Every function works for any modulus unless it says otherwise, and may fail with
//! [`Error::TooLong`](crate::Error::TooLong) or [`Error::OutOfMemory`](crate::Error::OutOfMemory).

mod counting;
mod factorial;
mod geometric;
mod giant_steps;
mod holonomic;
#[cfg(test)]
mod holonomic_tests;
mod recurrence;
#[cfg(test)]
mod tests;

pub use counting::{
    bell, bernoulli, partitions, stirling1_column, stirling1_row, stirling2_column, stirling2_row,
    subset_sums,
};
pub use factorial::{factorial, factorials};
pub use geometric::{geometric_sum, geometric_sum_limit, powers};
pub use holonomic::Holonomic;
pub use recurrence::Recurrence;
