//! Transformed operands for any modulus of one word.
//!
//! A [`WordCarrier`] chooses the primes that carry a modulus, and makes and multiplies [`Spectrum`]s. No
//! algorithm knows those primes, the width of a vector or the size of a leaf.

mod carrier;
mod choice;
mod crt;
mod direct;
mod engine;
#[cfg(feature = "big")]
mod many;
mod natural;

mod spectrum;
#[cfg(test)]
mod tests;

pub(crate) use carrier::{WordCarrier, multiply_whole, release};
#[cfg(test)]
pub(crate) use choice::{FORCED_FAMILY, FamilyName};
pub(crate) use choice::{ORDER_MAX, direct_moduli, transform_cost};
pub(crate) use direct::Direct;
#[cfg(feature = "big")]
pub(crate) use many::{
    ManyPrimes, Other, Residues, RowProduct, many_primes, primes_for, row_stride,
};
pub use natural::{inverse_ntt, ntt};

pub(crate) use spectrum::{Pair, Prepared, Spectrum, common_size, transform_size};
