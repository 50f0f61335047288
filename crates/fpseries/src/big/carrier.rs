//! Products modulo a long modulus: over the integers, modulo enough transform primes.

use std::cell::RefCell;
use std::sync::Arc;

use super::crt::Crt;
use super::limbs::Limbs;
use super::planes::LANES_MAX;
use super::ring::BigRing;
use crate::Result;
use crate::domain::Carrier;
use crate::ntt::Layout;
use crate::simd::Backend;
use crate::support::limits::{MAX_TRANSFORM, check_limit};
use crate::support::tuning::{CRT_BYTES_KEPT, PLANS_KEPT};
use crate::transform::{
    ManyPrimes, Other, Pair, Prepared, Residues, RowProduct, Spectrum, many_primes, primes_for,
};

/// Past this many bits, one set of primes serves sums of any length, and so shares its matrices.
const ANY_SUM_BITS: usize = 4096;

#[derive(Clone)]
pub(crate) struct BigCarrier {
    crt: Arc<Crt>,
    primes: Arc<dyn ManyPrimes>,
}

thread_local! {
    /// The latest is last.
    static KEPT: RefCell<Vec<Arc<Crt>>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn release() {
    let _ = KEPT.try_with(RefCell::take);
}

impl BigRing {
    /// The bits in four times a sum of so many products.
    pub(super) fn sum_bits(self, terms: usize) -> usize {
        let terms = if self.bits() > ANY_SUM_BITS { usize::MAX } else { terms };
        2 * self.bits() + (usize::BITS - terms.saturating_sub(1).leading_zeros()) as usize + 2
    }
}

impl BigCarrier {
    /// For transforms of at most `size`, where no term of a result sums more than `terms` products.
    pub(super) fn new(ring: BigRing, size: usize, terms: usize, layout: Layout) -> Result<Self> {
        check_limit(size, MAX_TRANSFORM)?;
        let (bits, backend) = (ring.sum_bits(terms), Backend::best());
        let count = primes_for(bits, backend);
        let primes = many_primes(count, size, layout, backend);
        let serves =
            |crt: &&Arc<Crt>| crt.ring == ring && crt.backend == backend && crt.count() == count;
        if let Ok(Some(crt)) = KEPT.try_with(|all| all.borrow().iter().rfind(serves).cloned()) {
            return Ok(Self { crt, primes });
        }
        let crt = Arc::new(Crt::new(ring, backend, &primes.primes(), bits));
        let _ = KEPT.try_with(|all| {
            let mut all = all.borrow_mut();
            all.push(crt.clone());
            while all.len() > PLANS_KEPT
                || all.iter().map(|crt| crt.bytes()).sum::<usize>() > CRT_BYTES_KEPT
            {
                all.remove(0);
            }
        });
        Ok(Self { crt, primes })
    }

    /// Rows of `len` words, which start with the terms.
    fn rows(&self, terms: &[Limbs], len: usize) -> Residues {
        let mut rows = Residues::new(self.crt.count(), len);
        self.crt.scatter(terms, &mut rows, 0);
        rows
    }

    fn finish(&self, mut rows: Residues, product: RowProduct, start: usize, out: &mut [Limbs]) {
        self.primes.multiply(&mut rows, product, &self.crt.cofactor_inverses, start, out.len());
        self.crt.gather(&rows, 0, out);
    }
}

impl Carrier<Limbs> for BigCarrier {
    fn forward(&self, terms: &[Limbs], size: usize) -> Spectrum {
        self.primes.forward(&self.rows(terms, terms.len()), terms.len(), size)
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        self.primes.multiple(spectrum, factor)
    }

    fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.primes.shifted(spectrum)
    }

    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [Limbs]) {
        let rows =
            self.primes.sum_of_products(pairs, &self.crt.cofactor_inverses, start, out.len());
        self.crt.gather(&rows, 0, out);
    }

    fn multiply(&self, a: &[Limbs], b: &[Limbs], size: usize, start: usize, out: &mut [Limbs]) {
        let (rows, other) = if std::ptr::eq(a, b) {
            (self.rows(a, a.len().max(out.len())), Other::Same)
        } else {
            let second = a.len().next_multiple_of(LANES_MAX);
            let mut rows = self.rows(a, out.len().max(second + b.len()));
            self.crt.scatter(b, &mut rows, second);
            (rows, Other::Terms { start: second, len: b.len() })
        };
        self.finish(rows, RowProduct { len: a.len(), other, size }, start, out);
    }

    fn prepare(&self, terms: &[Limbs], size: usize) -> Prepared {
        self.primes.prepare(&self.rows(terms, terms.len()), terms.len(), size)
    }

    fn multiply_prepared(
        &self,
        a: &[Limbs],
        b: &Prepared,
        size: usize,
        start: usize,
        out: &mut [Limbs],
    ) {
        let product = RowProduct { len: a.len(), other: Other::Prepared(b), size };
        self.finish(self.rows(a, a.len().max(out.len())), product, start, out);
    }
}
