//! The choice of primes that carries products modulo any `m`.

use std::sync::Arc;

use super::crt::{COFACTOR_INVERSES, CRT_PRIMES, Crt, MAX_PRIMES, primes_needed};
use super::fused::{self, Other};
use super::operand::Operand;
use super::roots::Roots;
use super::scratch::Scratch;
use super::transform_size;
use crate::limits::{MAX_TRANSFORM, check_limit};
use crate::modular::{Ring, Word};
use crate::parallel::for_chunks;
use crate::simd::LANES;
use crate::tuning::POINTS_MAX;
use crate::{Error, Result};

/// What a transform leaves in each row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// A polynomial modulo `x^8 − c`.
    Leaves,
    /// Values at eight points.
    Points,
    /// Values of eight interleaved polynomials at one point.
    Interleaved,
}

/// Transforms up to some size for one modulus, hiding whether one prime or six lie beneath.
#[derive(Clone)]
pub(crate) struct Plan<W> {
    pub ring: Ring<W>,
    pub(super) layout: Layout,
    primes: [Option<Arc<Roots>>; MAX_PRIMES],
    pub(super) count: usize,
    /// `None` where the modulus is itself the transform prime.
    pub(super) crt: Option<Crt>,
}

/// About how many primes a product of `len` terms takes, without setting anything up.
pub(crate) fn prime_count<W: Word>(ring: Ring<W>, len: usize) -> usize {
    let leaves = (transform_size(len) / LANES) as u64;
    let order = ring.minus_one().wide();
    if order < 1 << 30 && order & (leaves - 1) == 0 { 1 } else { primes_needed(ring, len) }
}

impl<W: Word> Plan<W> {
    /// For transforms of at most `size`, where no term of a result sums more than `terms` products.
    pub(crate) fn new(ring: Ring<W>, size: usize, terms: usize) -> Result<Self> {
        Self::with(
            ring,
            size,
            terms,
            if size <= POINTS_MAX { Layout::Points } else { Layout::Leaves },
        )
    }

    /// As [`Plan::new`], for transforms that each take part in only a product or two.
    pub(crate) fn for_few_products(ring: Ring<W>, size: usize, terms: usize) -> Result<Self> {
        Self::with(ring, size, terms, Layout::Leaves)
    }

    /// As [`Plan::new`], for operands that are eight polynomials interleaved term by term.
    pub(crate) fn interleaved(ring: Ring<W>, size: usize, terms: usize) -> Result<Self> {
        Self::with(ring, size, terms, Layout::Interleaved)
    }

    fn with(ring: Ring<W>, size: usize, terms: usize, layout: Layout) -> Result<Self> {
        check_limit(size, MAX_TRANSFORM)?;
        let roots =
            |p, layout| Roots::get(p, if layout == Layout::Points { size } else { size / LANES });
        let mut plan = Self { ring, layout, primes: Default::default(), count: 1, crt: None };
        if ring.size() < 1 << 30 {
            plan.primes[0] = roots(ring.size() as u32, layout);
            if plan.primes[0].is_none() && layout == Layout::Points {
                plan.primes[0] = roots(ring.size() as u32, Layout::Leaves);
                plan.layout = Layout::Leaves;
            }
            if plan.primes[0].is_some() {
                return Ok(plan);
            }
        }
        let count = primes_needed(ring, terms);
        let primes =
            CRT_PRIMES.get(..count).ok_or(Error::Unsupported("a sum of so many products"))?;
        for (slot, &p) in plan.primes.iter_mut().zip(primes) {
            *slot = roots(p, layout);
        }
        Ok(Self { layout, count, crt: Some(Crt::new(ring.with_word(), count)), ..plan })
    }

    pub(crate) fn primes(&self) -> usize {
        self.count
    }

    pub(super) fn roots(&self, index: usize) -> &Roots {
        self.primes[index].as_deref().expect("a plan has roots for each of its primes")
    }

    /// Fills `out` from a job for each prime: `job(index, factor, residues)` must write `factor`
    /// times the terms modulo that prime, reduced.
    pub(super) fn gather(&self, out: &mut [W], job: &(dyn Fn(usize, u32, &mut [u32]) + Sync)) {
        let (len, stride) = (out.len(), out.len().next_multiple_of(2 * LANES));
        if let (None, Some(out)) = (&self.crt, W::narrow_mut(out)) {
            return job(0, 1, out);
        }
        if len == 0 {
            return;
        }
        let mut digits = Scratch::new(self.count * stride);
        for_chunks(&mut digits, stride, |i, digits| {
            job(i, COFACTOR_INVERSES[self.count - 1][i], &mut digits[..len]);
            digits[len..].fill(0);
        });
        match &self.crt {
            Some(crt) => crt.combine(&digits, stride, out),
            None => {
                out.iter_mut().zip(&digits[..]).for_each(|(out, &x)| *out = W::from_low(x.into()))
            }
        }
    }

    /// Sets `out` to the terms from `start` on of the product modulo `x^size − 1`.
    pub(crate) fn multiply(&self, a: &[W], b: &[W], size: usize, start: usize, out: &mut [W]) {
        self.gather(out, &|index, factor, out| {
            let roots = self.roots(index);
            let left = Operand::new(self.ring, roots.p, a);
            let right = (!std::ptr::eq(a, b)).then(|| Operand::new(self.ring, roots.p, b));
            let right = Other::Terms(right.as_ref().unwrap_or(&left));
            fused::multiply(roots, &left, right, size, factor, start, out);
        });
    }

    pub(crate) fn prepare(&self, terms: &[W], size: usize) -> Prepared {
        let mut words = Scratch::new(self.count * 2 * size);
        for_chunks(&mut words, 2 * size, |index, words| {
            let roots = self.roots(index);
            fused::prepare(roots, &Operand::new(self.ring, roots.p, terms), words);
        });
        Prepared { words, size }
    }

    /// As [`Plan::multiply`], for a size up to the prepared one.
    pub(crate) fn multiply_prepared(
        &self,
        a: &[W],
        b: &Prepared,
        size: usize,
        start: usize,
        out: &mut [W],
    ) {
        self.gather(out, &|index, factor, out| {
            let (roots, b) = (self.roots(index), Other::Prepared(&b.words[index * 2 * b.size..]));
            fused::multiply(
                roots,
                &Operand::new(self.ring, roots.p, a),
                b,
                size,
                factor,
                start,
                out,
            );
        });
    }
}

/// A factor that is ready for many separate products, each of which then stops at the leaves.
pub(crate) struct Prepared {
    words: Scratch,
    pub size: usize,
}
