//! The number-theoretic transform, and transformed operands for any modulus.
//!
//! The transform walks a tree of factors of `x^n − 1`. Node `k` stands for `x^2h − t[k]²`, and
//! splits into node `2k`, `x^h − t[k]`, and node `2k + 1`, `x^h + t[k]`. A block therefore has a
//! single twiddle, one table `t` serves every length, nothing is bit-reversed, and a transform is
//! the first half of the one twice as long.

mod bivariate;
mod butterflies;
mod crt;
mod fused;
mod leaves;
mod natural;
mod operand;
mod pipeline;
mod plan;
mod points;
mod roots;
mod scratch;
mod spectrum;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use crt::CRT_PRIMES;
pub use natural::{inverse_ntt, ntt};
pub(crate) use plan::{Plan, Prepared, prime_count};
pub(crate) use scratch::Scratch;
pub(crate) use spectrum::{Pair, Spectrum, transform_size};

/// Frees the scratch memory and tables that this thread, and the library's workers, keep.
///
/// A thread keeps at most 128 MiB of scratch, 128 MiB of root tables and 48 MiB of factorials and
/// reciprocals, and frees them when it ends. Calling this is never needed for correctness.
pub fn release_memory() {
    crate::parallel::on_every_thread(|| {
        scratch::release();
        roots::release();
        crate::modular::release_tables();
    });
}
