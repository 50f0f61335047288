//! Transforms for one ring, whatever primes lie beneath.

use super::algebra::Algebra;
use super::carrier::Carrier;
use super::element::Element;
use crate::Result;
use crate::modular::Sealed;
use crate::ntt::Layout;
use crate::support::memory::zeros;
use crate::support::tuned;
use crate::support::tuning::POINTS_MAX;
use crate::transform::{Pair, Prepared, Spectrum, common_size};

/// Transforms up to some size for one modulus.
#[derive(Clone)]
pub(crate) struct Plan<T: Element> {
    pub ring: T::Ring,
    pub(super) carrier: T::Carrier,
}

impl<T: Element> Plan<T> {
    /// For transforms of at most `size`, where no term of a result sums more than `terms` products.
    pub(crate) fn new(ring: T::Ring, size: usize, terms: usize) -> Result<Self> {
        Self::with(
            ring,
            size,
            terms,
            if tuned::point_values() && size <= POINTS_MAX.get() {
                Layout::Points
            } else {
                Layout::Leaves
            },
        )
    }

    /// As [`Plan::new`], for transforms that each take part in only a product or two. Only such a
    /// plan can [multiply](Plan::multiply) and [prepare](Plan::prepare).
    pub(crate) fn for_few_products(ring: T::Ring, size: usize, terms: usize) -> Result<Self> {
        Self::with(ring, size, terms, Layout::Leaves)
    }

    /// As [`Plan::new`], for operands that are [interleaved](crate::kernels::interleaved).
    pub(crate) fn interleaved(ring: T::Ring, size: usize, terms: usize) -> Result<Self> {
        Self::with(ring, size, terms, Layout::Interleaved)
    }

    fn with(ring: T::Ring, size: usize, terms: usize, layout: Layout) -> Result<Self> {
        Ok(Self { ring, carrier: T::carrier(ring, size, terms, layout)? })
    }

    /// The transform of `terms` modulo `x^size − 1`. If they wrap around, each that falls on one place
    /// counts towards the plan's number of products.
    pub(crate) fn forward(&self, terms: &[T], size: usize) -> Spectrum {
        self.carrier.forward(terms, size)
    }

    /// The transform of a small multiple.
    #[cfg(feature = "fields")]
    pub(crate) fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        self.carrier.multiple(spectrum, factor)
    }

    /// The transform of twice the polynomial, each of whose products counts as two.
    pub(crate) fn doubled(&self, spectrum: &Spectrum) -> Spectrum {
        self.carrier.multiple(spectrum, 2)
    }

    /// The transform of the negative.
    pub(crate) fn negated(&self, spectrum: &Spectrum) -> Spectrum {
        self.carrier.multiple(spectrum, -1)
    }

    /// The transform of the product by `x`.
    pub(crate) fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.carrier.shifted(spectrum)
    }

    /// Sets `out` to the terms from `start` on of `Σ a·b`, modulo `x^size − 1` for the least size
    /// among the factors. There is at least one pair.
    pub(crate) fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [T]) {
        self.carrier.sum_of_products(pairs, start, out);
    }

    /// The transform, of twice the size, of `Σ a·b`. That has a lower degree than the size, unless
    /// its first terms are `known`, which leaves room for as many more.
    pub(crate) fn sum_and_double(&self, pairs: &[Pair], known: &[T]) -> Spectrum {
        if tuned::shared_transforms()
            && let Some(direct) = self.carrier.direct()
        {
            return direct.sum_and_double(pairs, Sealed::reveal(T::words(known)), None);
        }
        self.forward(&self.terms_of_sum(pairs, known, false).0, 2 * common_size(pairs))
    }

    /// The terms of such a sum, and if `is_doubled` what [`Plan::sum_and_double`] gives.
    pub(crate) fn terms_of_sum(
        &self,
        pairs: &[Pair],
        known: &[T],
        is_doubled: bool,
    ) -> (Vec<T>, Option<Spectrum>) {
        let size = common_size(pairs);
        let mut terms = Vec::with_capacity(size + known.len());
        terms.resize(size, T::ZERO);
        let mut doubled = None;
        match self.carrier.direct() {
            Some(direct) if tuned::shared_transforms() && is_doubled => {
                doubled = Some(direct.sum_and_double(
                    pairs,
                    Sealed::reveal(T::words(known)),
                    Some(Sealed::reveal_mut(T::words_mut(&mut terms))),
                ));
            }
            _ => self.sum_of_products(pairs, 0, &mut terms),
        }
        self.unwrap(&mut terms, known);
        let doubled = doubled.or_else(|| is_doubled.then(|| self.forward(&terms, 2 * size)));
        (terms, doubled)
    }

    /// The transform, of half the size, of the upper half of `Σ a·b` modulo `x^size − 1`.
    pub(crate) fn upper_half(&self, pairs: &[Pair]) -> Spectrum {
        if tuned::shared_transforms()
            && let Some(direct) = self.carrier.direct()
        {
            return direct.upper_half(pairs);
        }
        let mut terms = zeros(common_size(pairs) / 2);
        self.sum_of_products(pairs, terms.len(), &mut terms);
        self.forward(&terms, terms.len())
    }

    /// The [upper half](Plan::upper_half) of each factor's product by the `shared` one, over
    /// [`Plan::omitted_factor`]. A caller that takes many such steps applies that just once.
    pub(crate) fn upper_halves(&self, shared: &Spectrum, factors: [&Spectrum; 2]) -> [Spectrum; 2] {
        match self.carrier.direct() {
            Some(direct) if tuned::shared_transforms() && direct.omitted_factor().is_some() => {
                direct.upper_halves(shared, factors)
            }
            _ => factors.map(|factor| self.upper_half(&[(shared, factor)])),
        }
    }

    pub(crate) fn omitted_factor(&self) -> T {
        match self.carrier.direct() {
            Some(direct) if tuned::shared_transforms() => {
                self.ring.reduce(direct.omitted_factor().unwrap_or(1))
            }
            _ => T::ONE,
        }
    }

    /// Moves to the end what has wrapped onto the `known` first terms.
    pub(super) fn unwrap(&self, terms: &mut Vec<T>, known: &[T]) {
        for (i, known) in known.iter().enumerate() {
            let wrapped = std::mem::replace(&mut terms[i], known.clone());
            terms.push(self.ring.sub(&wrapped, known));
        }
    }

    /// Sets `out` to the terms from `start` on of the product modulo `x^size − 1`.
    pub(crate) fn multiply(&self, a: &[T], b: &[T], size: usize, start: usize, out: &mut [T]) {
        self.carrier.multiply(a, b, size, start, out);
    }

    pub(crate) fn prepare(&self, terms: &[T], size: usize) -> Prepared {
        self.carrier.prepare(terms, size)
    }

    /// As [`Plan::multiply`], for a size up to the prepared one.
    pub(crate) fn multiply_prepared(
        &self,
        a: &[T],
        b: &Prepared,
        size: usize,
        start: usize,
        out: &mut [T],
    ) {
        self.carrier.multiply_prepared(a, b, size, start, out);
    }
}
