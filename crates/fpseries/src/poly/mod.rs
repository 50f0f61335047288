//! Exact polynomials: the [`Poly`] type, with each group of operations in a file of its own.

mod arithmetic;
mod compose;
mod division;
mod euclid_steps;
mod factor;
mod falling;
mod forest;
mod gcd;
mod geometric;
mod groups;
pub(crate) mod half_gcd;
mod modulus;
mod multipoint;
pub(crate) mod newton_basis;
mod packed;
mod polynomial;
mod power_sums;
mod remainders;
mod resultant;
mod shift;
mod subproducts;
#[cfg(test)]
mod tests;
mod traits;

#[cfg(feature = "fields")]
pub(crate) use factor::Cofactors;
pub use factor::Factorization;
pub(crate) use falling::consecutive;
pub use falling::{convolve_falling, falling_from_values, falling_to_values, shift_samples};
pub use modulus::PolyModulus;
#[cfg(feature = "fields")]
pub(crate) use modulus::Quotient;
pub use multipoint::PointTree;
pub use polynomial::Poly;
