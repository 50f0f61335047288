//! The transforms that a kind of coefficient must supply.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::transform::{Direct, Pair, Prepared, Spectrum};

/// The operations of a [`Plan`](super::Plan) that depend on its primes. The plan describes them.
pub(crate) trait Carrier<T>: Clone + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn forward(&self, terms: &[T], size: usize) -> Spectrum;
    /// The transform of a small multiple.
    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum;
    fn shifted(&self, spectrum: &Spectrum) -> Spectrum;
    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [T]);
    fn multiply(&self, a: &[T], b: &[T], size: usize, start: usize, out: &mut [T]);
    fn prepare(&self, terms: &[T], size: usize) -> Prepared;
    fn multiply_prepared(&self, a: &[T], b: &Prepared, size: usize, start: usize, out: &mut [T]);

    /// The short cuts of a word-sized modulus that is itself a transform prime.
    fn direct(&self) -> Option<&dyn Direct> {
        None
    }
}
