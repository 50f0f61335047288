//! Which primes carry a modulus most cheaply on this processor.

use super::crt::primes_needed;
use super::spectrum::transform_size;
use crate::modular::{Ring, Word};
use crate::ntt::{Double, Family, Layout, Narrow, Shape, Word52};
use crate::simd::{Backend, Kind, NARROW_LEAF};
use crate::support::limits::MAX_TRANSFORM;
use crate::support::tuned;
use crate::support::tuning::{self, CRT_COST, NARROW_COST};
use crate::{Error, Result};

/// The highest order of roots of unity that a plan needs of a 30-bit prime: that of the longest transform.
pub(crate) const ORDER_MAX: usize = MAX_TRANSFORM / NARROW_LEAF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FamilyName {
    Narrow,
    Double,
    Word52,
}

#[cfg(test)]
thread_local! {
    /// The family that this thread takes wherever it can.
    pub(crate) static FORCED_FAMILY: std::cell::Cell<Option<FamilyName>> = const { std::cell::Cell::new(None) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Primes {
    /// The modulus is a prime of the family, with the roots of unity.
    Itself,
    /// The number of the family's carriers that it takes.
    Several(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub family: FamilyName,
    pub primes: Primes,
    pub layout: Layout,
    pub backend: Backend,
    /// In the units of [`NARROW_COST`].
    cost: usize,
}

/// What a plan must do.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Job {
    pub ring: Ring,
    /// The largest term of an operand. It need not be a residue.
    pub largest: u64,
    pub size: usize,
    /// The most products that a term of a result sums.
    pub terms: usize,
    /// Points may give way to leaves, where only those let the modulus be its own prime.
    pub layout: Layout,
}

impl Job {
    pub(super) fn new<W: Word>(ring: Ring<W>, size: usize, terms: usize, layout: Layout) -> Self {
        Self { ring: ring.with_word(), largest: ring.minus_one().wide(), size, terms, layout }
    }

    /// The same job on any words up to `largest`, if it costs no more.
    pub(super) fn widened(self, largest: u64) -> Option<Self> {
        let (wider, choice) = (Self { largest, ..self }, self.choose()?);
        // A prime reads any word if it is as large as the carriers are, or as half a wide word.
        let least_prime = if choice.family == FamilyName::Narrow { 1 << 29 } else { 1 << 32 };
        let reads_any = choice.primes != Primes::Itself || self.ring.size() > least_prime;
        (reads_any && wider.choose() == Some(choice)).then_some(wider)
    }

    pub(super) fn choice(self) -> Result<Choice> {
        self.choose().ok_or(Error::Unsupported("a sum of so many products"))
    }

    /// The cheapest choice, or `None` if no family has enough carriers.
    fn choose(self) -> Option<Choice> {
        #[cfg(test)]
        if let Some(forced) = self.forced() {
            return Some(forced);
        }
        let backend = Backend::for_len(self.size);
        let shape = Shape { width: NARROW_LEAF, leaf: NARROW_LEAF };
        let itself = |layout| {
            let (family, primes) = (FamilyName::Narrow, Primes::Itself);
            Some(Choice { family, primes, layout, backend, cost: NARROW_COST })
        };
        if self.ring.has_roots_of_unity(self.layout.order(shape, self.size)) {
            return itself(self.layout);
        }
        if matches!(self.layout, Layout::Points)
            && self.ring.has_roots_of_unity(Layout::Leaves.order(shape, self.size))
        {
            return itself(Layout::Leaves);
        }
        let narrow = self.several::<Narrow>(FamilyName::Narrow, backend, NARROW_COST);
        #[cfg(test)]
        if narrow.is_some() && FORCED_FAMILY.get() == Some(FamilyName::Narrow) {
            return narrow;
        }
        if tuned::wide_primes() && narrow.is_none_or(|choice| choice.cost > NARROW_COST + CRT_COST)
        {
            let [double, word52] = self.wide_choices();
            return [narrow, double, word52].into_iter().flatten().min_by_key(|choice| choice.cost);
        }
        narrow
    }

    #[cfg(test)]
    fn forced(self) -> Option<Choice> {
        let family = FORCED_FAMILY.get().filter(|_| tuned::wide_primes())?;
        self.wide_choices().into_iter().flatten().find(|choice| choice.family == family)
    }

    fn wide_choices(self) -> [Option<Choice>; 2] {
        // The wide families hold half as many terms to a vector, so the widest serves them sooner.
        let backend = Backend::for_len(2 * self.size);
        let [double, word52] = wide_costs(backend);
        [
            double.and_then(|cost| self.wide::<Double>(FamilyName::Double, backend, cost)),
            word52.and_then(|cost| self.wide::<Word52>(FamilyName::Word52, backend, cost)),
        ]
    }

    fn wide<F: Family>(self, family: FamilyName, backend: Backend, cost: usize) -> Option<Choice> {
        let max = self.ring.minus_one();
        if max >> F::BITS == 0 && max.is_multiple_of(4) {
            let shape = F::shape(backend)?;
            let fallback = if self.layout == Layout::Points { Layout::Leaves } else { self.layout };
            let has_roots =
                |layout: &Layout| max.is_multiple_of(layout.order(shape, self.size) as u64);
            if let Some(layout) =
                [self.layout, fallback].into_iter().find(has_roots).filter(|_| self.ring.is_prime())
            {
                return Some(Choice { family, primes: Primes::Itself, layout, backend, cost });
            }
        }
        self.several::<F>(family, backend, cost)
    }

    fn several<F: Family>(
        self,
        family: FamilyName,
        backend: Backend,
        cost: usize,
    ) -> Option<Choice> {
        let count = primes_needed::<F>(self.largest, self.terms)?;
        let cost = count * (cost + CRT_COST * size_of::<F::Word>() / 4);
        Some(Choice { family, primes: Primes::Several(count), layout: self.layout, backend, cost })
    }
}

/// What a prime of each wide family costs, where the back end has it.
fn wide_costs(backend: Backend) -> [Option<usize>; 2] {
    let (double, portable) = (Some(tuning::DOUBLE_COST), Some(tuning::PORTABLE_IFMA_COST));
    match backend.kind() {
        Kind::Portable => [double.filter(|_| cfg!(test)), portable],
        #[cfg(all(test, target_arch = "x86_64"))]
        Kind::WidePortable => [double, portable],
        #[cfg(fpseries_avx512)]
        Kind::Avx512 if crate::simd::Processor::get().has_half_width => {
            [double, Some(tuning::HALF_WIDTH_IFMA_COST)]
        }
        #[cfg(fpseries_avx512)]
        Kind::Avx512 => [double, Some(tuning::IFMA_COST)],
        #[allow(unreachable_patterns)]
        _ => [double, None],
    }
}

/// About how many times more a product of `len` terms costs than it does for a 30-bit transform
/// prime. Crossovers and estimates of memory scale with it.
pub(crate) fn transform_cost<W: Word>(ring: Ring<W>, len: usize) -> usize {
    let job = Job::new(ring, transform_size(len), len, Layout::Leaves);
    job.choose().map_or(Narrow::CARRIERS.len(), |choice| {
        ((choice.cost + NARROW_COST / 3) / NARROW_COST).max(1)
    })
}

/// Distinct primes, modulo each of which a product of any length takes one transform. Together they
/// pass 2^177.
pub(crate) fn direct_moduli() -> impl Iterator<Item = Ring<u32>> {
    Narrow::CARRIERS.iter().map(|&p| Ring::of(p.into()))
}
