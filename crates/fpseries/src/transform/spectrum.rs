//! Polynomials in their transformed forms.

#[cfg(feature = "fields")]
use std::{any::Any, panic::RefUnwindSafe, sync::Arc};

use crate::ntt::Layout;
use crate::simd::{Backend, MAX_WIDTH, prefetch};
use crate::support::scratch::{Bytes, Plain};
use crate::support::tuned;
use crate::support::tuning::PREFETCHED_LINES;

/// A transform is at least a pair of vectors.
const MIN_SIZE: usize = 2 * MAX_WIDTH;

/// The size of the shortest transform that holds `len` terms.
#[inline]
pub(crate) fn transform_size(len: usize) -> usize {
    len.max(MIN_SIZE).next_power_of_two()
}

/// All that decides what a transform's words mean. Only a plan of the same format may read them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Format {
    pub first_prime: u64,
    pub primes: usize,
    /// The most that a prime of the family has.
    pub bits: u32,
    pub layout: Layout,
    pub backend: Backend,
}

/// A polynomial modulo `x^size − 1`, transformed. It also serves as any shorter transform.
///
/// Its values are settled, and are those of the polynomial itself: an operation that would leave a
/// radix or a gain in them takes it out.
#[derive(Clone)]
pub(crate) struct Spectrum {
    /// `size` words for each prime.
    pub(super) words: Bytes,
    pub(super) size: usize,
    pub(super) format: Format,
    /// What an extension field keeps, in place of the words.
    #[cfg(feature = "fields")]
    pub(super) held: Option<Arc<dyn Any + Send + Sync + RefUnwindSafe>>,
}

/// Two factors of one term of a sum of products.
pub(crate) type Pair<'a> = (&'a Spectrum, &'a Spectrum);

impl Spectrum {
    pub(super) fn new(words: Bytes, size: usize, format: Format) -> Self {
        Self {
            words,
            size,
            format,
            #[cfg(feature = "fields")]
            held: None,
        }
    }

    /// One of a carrier that has its own form for them, and no primes.
    #[cfg(feature = "fields")]
    pub(crate) fn holding(size: usize, form: impl Any + Send + Sync + RefUnwindSafe) -> Self {
        let format = Format {
            first_prime: 0,
            primes: 0,
            bits: 0,
            layout: Layout::Points,
            backend: Backend::best(),
        };
        Self { held: Some(Arc::new(form)), ..Self::new(Bytes::new(0), size, format) }
    }

    #[cfg(feature = "fields")]
    pub(crate) fn held<T: Any>(&self) -> &T {
        let form = self.held.as_deref().and_then(|form| (form as &dyn Any).downcast_ref());
        form.expect("only the carrier that made a spectrum reads it")
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Asks for the start of a transform that has lain unused, and will soon be read.
    pub(crate) fn prefetch(&self) {
        if tuned::prefetches() {
            let lines = self.words.words::<u64>().iter().step_by(8);
            lines.take(PREFETCHED_LINES).for_each(|word| prefetch(word, 0));
        }
    }

    /// The words for one prime, as a plan of this `format` reads them.
    #[inline]
    pub(super) fn words<T: Plain>(&self, format: Format, prime: usize) -> &[T] {
        debug_assert_eq!(self.format, format);
        &self.words.words()[prime * self.size..][..self.size]
    }
}

/// The least size among the factors of a sum, which has at least one pair.
#[inline]
pub(crate) fn common_size(pairs: &[Pair]) -> usize {
    pairs.iter().map(|(a, b)| a.size.min(b.size)).min().expect("a sum has a first pair")
}

/// A factor that is ready for many separate products, each of which then stops at the leaves.
#[derive(Clone)]
pub(crate) struct Prepared {
    /// The rotations of its leaves, `2 · size` words for each prime. Without fused products, and over an
    /// extension field, its transform.
    pub rotations: Spectrum,
    pub size: usize,
}

impl Prepared {
    pub(crate) fn size(&self) -> usize {
        self.size
    }
}
