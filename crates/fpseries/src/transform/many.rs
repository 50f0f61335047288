//! Transforms modulo the many 50-bit primes that carry a long modulus. Threads share the work by prime.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::spectrum::{Format, Pair, Prepared, Spectrum, common_size};
use crate::modular::Words;
use crate::ntt::{Double, Family, Layout, Nodes, Ntt, Second, Shape, Tables, Word52, table_bytes};
use crate::simd::Backend;
use crate::support::parallel::for_chunks;
use crate::support::scratch::{Bytes, Scratch};
use crate::support::tuning::TABLE_BYTES_KEPT;

/// Words in a line of the cache.
const LINE: usize = 8;

/// Room for `len` words in an odd number of lines, so that matching places of rows do not share a cache set.
pub(crate) fn row_stride(len: usize) -> usize {
    (len.div_ceil(LINE) | 1) * LINE
}

/// A row of words for each prime.
pub(crate) struct Residues {
    pub words: Scratch<u64>,
    pub stride: usize,
}

impl Residues {
    pub(crate) fn new(primes: usize, len: usize) -> Self {
        Self { words: Scratch::new(primes * row_stride(len)), stride: row_stride(len) }
    }

    fn row(&self, prime: usize) -> &[u64] {
        &self.words[prime * self.stride..][..self.stride]
    }
}

/// Where the second factor of a product is.
#[derive(Clone, Copy)]
pub(crate) enum Other<'a> {
    /// In this part of each row.
    Terms {
        start: usize,
        len: usize,
    },
    /// The first factor again.
    Same,
    Prepared(&'a Prepared),
}

/// A product modulo `x^size − 1`, whose first factor is the first `len` words of each row.
pub(crate) struct RowProduct<'a> {
    pub len: usize,
    pub other: Other<'a>,
    pub size: usize,
}

/// The operations of a [`Plan`](crate::domain::Plan), on rows. An operand may have any words. A result is `len`
/// terms from `start` on, times each prime's factor.
pub(crate) trait ManyPrimes: Send + Sync + RefUnwindSafe {
    fn primes(&self) -> Vec<u64>;
    fn forward(&self, terms: &Residues, len: usize, size: usize) -> Spectrum;
    fn prepare(&self, terms: &Residues, len: usize, size: usize) -> Prepared;
    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum;
    fn shifted(&self, spectrum: &Spectrum) -> Spectrum;
    fn sum_of_products(
        &self,
        pairs: &[Pair],
        factors: &[u64],
        start: usize,
        len: usize,
    ) -> Residues;
    /// The result takes the place of the operands.
    fn multiply(
        &self,
        rows: &mut Residues,
        product: RowProduct,
        factors: &[u64],
        start: usize,
        len: usize,
    );
}

/// IFMA is the faster wherever there is a choice.
fn has_ifma(backend: Backend) -> bool {
    Word52::shape(backend).is_some()
}

/// Enough primes for their product to have more than `bits` bits, which is at most 2^17 + 2^8.
pub(crate) fn primes_for(bits: usize, backend: Backend) -> usize {
    // How far the mean of the primes falls short of the family's bound, in 64ths of a bit.
    let shortfall = if bits <= 1 << 13 { 2 } else { 24 };
    let family_bits = if has_ifma(backend) { Word52::BITS } else { Double::BITS } as usize;
    (64 * bits).div_ceil(64 * family_bits - shortfall)
}

/// Transforms of at most `size`, modulo `count` primes.
pub(crate) fn many_primes(
    count: usize,
    size: usize,
    layout: Layout,
    backend: Backend,
) -> Arc<dyn ManyPrimes> {
    if has_ifma(backend) {
        Arc::new(Primes::<Word52>::new(count, size, layout, backend))
    } else {
        Arc::new(Primes::<Double>::new(count, size, layout, backend))
    }
}

struct Primes<F: Family> {
    tables: Arc<Tables<F>>,
    shape: Shape,
    format: Format,
}

impl<F: Family<Word = u64>> Primes<F> {
    fn new(count: usize, size: usize, mut layout: Layout, backend: Backend) -> Self {
        let shape = F::shape(backend).expect("the back end has the family's arithmetic");
        // Leaves need far shorter tables.
        if layout == Layout::Points && count.saturating_mul(table_bytes(size)) > TABLE_BYTES_KEPT {
            layout = Layout::Leaves;
        }
        let tables = Tables::get(count, layout.order(shape, size));
        let format =
            Format { first_prime: tables.prime(0), primes: count, bits: F::BITS, layout, backend };
        Self { tables, shape, format }
    }

    fn transform(&self, prime: usize) -> Ntt<F> {
        self.tables.transform(prime, self.shape, self.format.layout, self.format.backend)
    }

    /// The spectrum whose words `fill(prime, transform, words)` sets.
    fn build(&self, size: usize, fill: impl Fn(usize, Ntt<F>, &mut [u64]) + Sync) -> Spectrum {
        let mut words = Bytes::new(self.format.primes * size * size_of::<u64>());
        for_chunks(words.words_mut(), size, |prime, words| {
            fill(prime, self.transform(prime), words)
        });
        Spectrum::new(words, size, self.format)
    }
}

impl<F: Family<Word = u64>> ManyPrimes for Primes<F> {
    fn primes(&self) -> Vec<u64> {
        (0..self.format.primes).map(|prime| self.tables.prime(prime)).collect()
    }

    fn forward(&self, terms: &Residues, len: usize, size: usize) -> Spectrum {
        self.build(size, |prime, ntt, out| ntt.forward(Words::Wide(&terms.row(prime)[..len]), out))
    }

    fn prepare(&self, terms: &Residues, len: usize, size: usize) -> Prepared {
        let rotations = self.build(2 * size, |prime, ntt, out| {
            ntt.prepare(Words::Wide(&terms.row(prime)[..len]), out)
        });
        Prepared { rotations, size }
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        self.build(spectrum.size, |prime, ntt, out| {
            ntt.set_multiple(out, spectrum.words(self.format, prime), ntt.ring().signed(factor));
        })
    }

    fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.build(spectrum.size, |prime, ntt, out| {
            ntt.shift(out, spectrum.words(self.format, prime))
        })
    }

    fn sum_of_products(
        &self,
        pairs: &[Pair],
        factors: &[u64],
        start: usize,
        len: usize,
    ) -> Residues {
        let (size, mut rows) = (common_size(pairs), Residues::new(self.format.primes, len));
        for_chunks(&mut rows.words, rows.stride, |prime, row| {
            let (ntt, mut words) = (self.transform(prime), Scratch::new(size));
            ntt.ascend(&mut words, ntt.after_first_pass(Nodes::HALVES, size), &|block, offset| {
                let pairs =
                    pairs.iter().map(|(a, b)| [a, b].map(|side| side.words(self.format, prime)));
                ntt.sum_products(pairs, block, offset);
            });
            let factor = ntt.ring().mul(factors[prime], ntt.unscale(size));
            ntt.leave(&mut words, factor, start, &mut row[..len]);
        });
        rows
    }

    fn multiply(
        &self,
        rows: &mut Residues,
        product: RowProduct,
        factors: &[u64],
        start: usize,
        len: usize,
    ) {
        let full_len = match product.other {
            Other::Terms { len, .. } => Some(product.len + len),
            Other::Same => Some(2 * product.len),
            Other::Prepared(_) => None,
        };
        let is_full = start == 0 && full_len == Some(len + 1) && 2 * len > product.size;
        for_chunks(&mut rows.words, rows.stride, |prime, row| {
            let (ntt, mut out) = (self.transform(prime), Scratch::new(len));
            let a = Words::Wide(&row[..product.len]);
            let b = match product.other {
                Other::Terms { start, len } => Second::Terms(Words::Wide(&row[start..][..len])),
                Other::Same => Second::Same,
                Other::Prepared(b) => Second::Prepared(b.rotations.words(self.format, prime)),
            };
            if is_full {
                ntt.multiply_in_full(a, b, product.size, factors[prime], &mut out);
            } else {
                ntt.multiply(a, b, product.size, factors[prime], start, &mut out);
            }
            row[..len].copy_from_slice(&out);
        });
    }
}
