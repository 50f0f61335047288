//! Transforms modulo all the primes that carry one modulus.

use std::panic::RefUnwindSafe;

use super::crt::Crt;
use super::spectrum::{Format, Pair, Prepared, Spectrum, common_size};
use crate::modular::{Sealed, Words, WordsMut};
use crate::ntt::{Family, Nodes, Ntt, Second};
use crate::simd::MAX_WIDTH;
use crate::support::parallel::for_chunks;
use crate::support::scratch::{Bytes, Scratch};
use crate::support::term::Term;
use crate::support::tuned;

/// The operations of a [`Plan`](crate::domain::Plan), which describes them, whatever its primes.
pub(crate) trait Engine: Send + Sync + RefUnwindSafe {
    fn forward(&self, terms: Words, size: usize) -> Spectrum;
    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum;
    fn shifted(&self, spectrum: &Spectrum) -> Spectrum;
    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: WordsMut);
    fn multiply(&self, a: Words, b: Words, size: usize, start: usize, out: WordsMut);
    fn prepare(&self, terms: Words, size: usize) -> Prepared;
    fn multiply_prepared(&self, a: Words, b: &Prepared, size: usize, start: usize, out: WordsMut);
}

/// `job(prime, factor, out)` sets `out` to `factor` times the terms modulo that prime.
type Job<'a, W> = &'a (dyn Fn(usize, W, &mut [W]) + Sync);

/// How terms come back from their residues.
pub(super) trait Recovery<F: Family>: Send + Sync + RefUnwindSafe {
    fn gather(&self, format: Format, out: WordsMut, job: Job<F::Word>);
}

/// The modulus is the one transform prime.
pub(super) struct Itself;

impl<F: Family> Recovery<F> for Itself {
    fn gather(&self, _: Format, mut out: WordsMut, job: Job<F::Word>) {
        if let Some(out) = F::Word::among_mut(&mut out) {
            return job(0, F::Word::ONE, out);
        }
        let mut words = Scratch::new(out.len());
        job(0, F::Word::ONE, &mut words);
        out.copy_from(&words);
    }
}

impl<F: Family> Recovery<F> for Crt<F> {
    fn gather(&self, format: Format, out: WordsMut, job: Job<F::Word>) {
        let (len, stride) = (out.len(), out.len().max(1).next_multiple_of(MAX_WIDTH));
        let mut residues = Scratch::new(format.primes * stride);
        for_chunks(&mut residues, stride, |i, residues| {
            job(i, self.cofactor_inverses[i], &mut residues[..len]);
            residues[len..].fill(F::Word::ZERO);
        });
        self.combine(format.backend, &residues, stride, out);
    }
}

pub(super) struct Primes<F: Family, R> {
    pub transforms: Vec<Ntt<F>>,
    pub format: Format,
    recovery: R,
}

impl<F: Family, R: Recovery<F>> Primes<F, R> {
    pub(super) fn new(transforms: Vec<Ntt<F>>, recovery: R) -> Self {
        let (first, primes) = (&transforms[0], transforms.len());
        let format = Format {
            first_prime: first.prime().p,
            primes,
            bits: F::BITS,
            layout: first.layout,
            backend: first.backend,
        };
        Self { transforms, format, recovery }
    }

    /// The spectrum whose words `fill(prime, words)` sets.
    pub(super) fn build(
        &self,
        size: usize,
        fill: impl Fn(usize, &mut [F::Word]) + Sync,
    ) -> Spectrum {
        debug_assert_eq!(size, super::spectrum::transform_size(size));
        let mut words = Bytes::new(self.transforms.len() * size * size_of::<F::Word>());
        for_chunks(words.words_mut(), size, fill);
        Spectrum::new(words, size, self.format)
    }

    /// Sets `out` to the words from `offset` on of `Σ a·b` over the radix, tight.
    pub(super) fn pointwise(
        &self,
        prime: usize,
        pairs: &[Pair],
        out: &mut [F::Word],
        offset: usize,
    ) {
        let words =
            pairs.iter().map(|(a, b)| [a.words(self.format, prime), b.words(self.format, prime)]);
        self.transforms[prime].sum_products(words, out, offset);
    }

    /// Sets `out` to `Σ a·b` modulo some nodes: tight, over the radix, and times their gain.
    pub(super) fn remainders(
        &self,
        prime: usize,
        pairs: &[Pair],
        nodes: Nodes,
        out: &mut [F::Word],
    ) {
        self.transforms[prime]
            .ascend(out, nodes, &|block, offset| self.pointwise(prime, pairs, block, offset));
    }
}

impl<F: Family, R: Recovery<F>> Engine for Primes<F, R> {
    fn forward(&self, terms: Words, size: usize) -> Spectrum {
        self.build(size, |prime, words| self.transforms[prime].forward(terms, words))
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        self.build(spectrum.size, |prime, out| {
            let ntt = &self.transforms[prime];
            ntt.set_multiple(out, spectrum.words(self.format, prime), ntt.ring().signed(factor));
        })
    }

    fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.build(spectrum.size, |prime, out| {
            self.transforms[prime].shift(out, spectrum.words(self.format, prime))
        })
    }

    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: WordsMut) {
        let size = common_size(pairs);
        self.recovery.gather(self.format, out, &|prime, factor, out| {
            let (ntt, mut words) = (&self.transforms[prime], Scratch::new(size));
            self.remainders(prime, pairs, ntt.after_first_pass(Nodes::HALVES, size), &mut words);
            ntt.leave(&mut words, ntt.ring().mul(factor, ntt.unscale(size)), start, out);
        });
    }

    fn multiply(&self, a: Words, b: Words, size: usize, start: usize, out: WordsMut) {
        if !tuned::fused_products() {
            let pair = (&self.forward(a, size), &self.forward(b, size));
            return self.sum_of_products(&[pair], start, out);
        }
        let is_full = tuned::truncated_transforms()
            && start == 0
            && out.len() + 1 == a.len() + b.len()
            && 2 * out.len() > size;
        let b = if a.is_same(b) { Second::Same } else { Second::Terms(b) };
        self.recovery.gather(self.format, out, &|prime, factor, out| {
            if is_full {
                self.transforms[prime].multiply_in_full(a, b, size, factor, out);
            } else {
                self.transforms[prime].multiply(a, b, size, factor, start, out);
            }
        });
    }

    fn prepare(&self, terms: Words, size: usize) -> Prepared {
        let rotations = if tuned::fused_products() {
            self.build(2 * size, |prime, out| self.transforms[prime].prepare(terms, out))
        } else {
            self.forward(terms, size)
        };
        Prepared { rotations, size }
    }

    fn multiply_prepared(&self, a: Words, b: &Prepared, size: usize, start: usize, out: WordsMut) {
        debug_assert!(size <= b.size);
        if !tuned::fused_products() {
            return self.sum_of_products(&[(&self.forward(a, size), &b.rotations)], start, out);
        }
        self.recovery.gather(self.format, out, &|prime, factor, out| {
            let b = Second::Prepared(b.rotations.words(self.format, prime));
            self.transforms[prime].multiply(a, b, size, factor, start, out);
        });
    }
}
