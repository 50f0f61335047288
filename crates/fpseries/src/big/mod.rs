//! Moduli from 2^64 to 2^65536.
//!
//! A residue is a plain integer, in limbs. Single ones are multiplied in `arithmetic`. Slices of them are split
//! into `planes` of 52-bit digits, multiplied by `columns` with a residue in each lane of a vector, and come back
//! through `reduction`. A long product goes through `crt` to many transform primes, which the `carrier` chooses.

mod arithmetic;
mod carrier;
mod choice;
mod columns;
mod crt;
mod domain;
mod factors;
mod limbs;
mod planes;
mod prime;
mod reduction;
mod ring;
mod root;
mod scalars;
mod slices;
mod sums;
#[cfg(test)]
mod tests;
mod unroll;

pub(crate) use carrier::release;
pub(crate) use factors::factorize_long;
pub use limbs::Limbs;
pub(crate) use limbs::integer_of;
pub use ring::BigRing;
pub(crate) use scalars::left_operator;
#[cfg(feature = "fields")]
pub(crate) use {limbs::significant, root::smallest_root};
