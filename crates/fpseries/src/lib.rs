//! Fast polynomials and formal power series, for any modulus and length.

mod coefficients;
mod display;
mod error;
mod limits;
mod modular;
pub mod multivariate;
mod online;
mod operators;
mod parallel;
mod poly;
mod product;
mod random;
pub mod sequence;
mod series;
mod simd;
#[cfg(test)]
mod testing;
mod transform;
mod tuning;

pub use error::{Error, Result};
pub use limits::MAX_LEN;
pub use modular::{
    Exponent, Factorials, Mod, Mod64, Mod998244353, Mod1000000007, Modulus, Residue, Ring, Word,
    is_prime, primitive_root,
};
pub use online::{LazySeries, LazySystem, OnlineConvolution, SemiOnlineConvolution};
pub use poly::{
    Factorization, PointTree, Poly, PolyModulus, convolve_falling, falling_from_values,
    falling_to_values, shift_samples,
};
#[cfg(feature = "float")]
pub use product::float;
pub use product::{
    PreparedFactor, convolve, convolve_cyclic, convolve_i64, convolve_low, convolve_middle,
    convolve_u64, correlate,
};
pub use series::Series;
pub use transform::{inverse_ntt, ntt, release_memory};
