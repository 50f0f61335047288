//! The arithmetic that several stages share.

mod algebra;
mod elimination;
mod fractions;
mod primes;

pub(crate) use algebra::{Algebra, Fraction};
pub(crate) use elimination::{Elimination, Entry};
pub(crate) use fractions::{bits, over_one_denominator, positive_root, small_fraction};
pub(crate) use primes::{carriers, random_word, witness, witness_with_roots};
