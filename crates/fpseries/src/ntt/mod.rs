//! One number-theoretic transform over one prime, for each family of primes.
//!
//! The transform walks a tree of factors of `x^n − 1`. Node `k` stands for `x^2h − t[k]²`, and
//! splits into node `2k`, `x^h − t[k]`, and node `2k + 1`, `x^h + t[k]`. A block therefore has a
//! single twiddle, one table `t` serves every length, nothing is bit-reversed, and a transform is
//! the first half of the one twice as long. See Bernstein, "Multidigit multiplication for
//! mathematicians" (2001).
//!
//! Everything is written once, against [`family::Lanes`], whose words for the ranges of values
//! (loose, tight and settled) are used throughout.

mod butterflies;
mod context;
mod doubles;
mod ends;
mod family;
mod fused;
mod ifma;
mod leaves;
mod linear;
#[cfg(feature = "big")]
mod many;
mod narrow;
mod operand;
mod pipeline;
mod points;
mod result;
mod roots;
#[cfg(test)]
mod tests;
mod truncated;
mod walk;
mod within;

pub(crate) use context::{Layout, Ntt};
pub(crate) use doubles::Double;
pub(crate) use family::{Family, Shape};
pub(crate) use fused::Second;
pub(crate) use ifma::Word52;
#[cfg(feature = "big")]
pub(crate) use many::{Tables, table_bytes};
pub(crate) use narrow::Narrow;
pub(crate) use pipeline::{FORWARD, INVERSE};
pub(crate) use roots::release;
pub(crate) use walk::Nodes;
