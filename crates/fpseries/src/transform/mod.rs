//! Transformed operands for any modulus: what every algorithm above is written against.
//!
//! A [`Plan`] chooses the primes that carry a modulus, and makes and multiplies [`Spectrum`]s. Nothing
//! above this module knows those primes, the width of a vector or the size of a leaf.

mod bivariate;
mod choice;
mod crt;
mod direct;
mod engine;
mod natural;
mod plan;
mod spectrum;
#[cfg(test)]
mod tests;

pub(crate) use bivariate::MIN_ROW;
#[cfg(test)]
pub(crate) use choice::{FORCED_FAMILY, FamilyName};
pub(crate) use choice::{ORDER_MAX, direct_moduli, transform_cost};
pub use natural::{inverse_ntt, ntt};
pub(crate) use plan::Plan;
pub(crate) use spectrum::{Pair, Prepared, Spectrum, transform_size};

/// Frees the scratch memory and tables that this thread, and the library's workers, keep.
///
/// A thread keeps at most 128 MiB of scratch, 128 MiB of root tables and 48 MiB of factorials and
/// reciprocals, and frees them when it ends. Calling this is never needed for correctness.
///
/// # Examples
/// ```
/// use fpseries::Mod998244353 as P;
///
/// fpseries::convolve(P, &[1; 1000], &[1; 1000])?;
/// fpseries::release_memory();
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn release_memory() {
    crate::support::parallel::on_every_thread(|| {
        plan::release();
        crate::support::scratch::release();
        crate::ntt::release();
        crate::kernels::release_tables();
    });
}
