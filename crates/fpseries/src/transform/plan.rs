//! Transforms for one modulus, whatever primes lie beneath.

use std::cell::RefCell;
use std::sync::Arc;

use super::choice::{self, Choice, FamilyName, Job};
use super::crt::Crt;
use super::direct::Direct;
use super::engine::{Engine, Itself, Primes};
use super::spectrum::{Pair, Prepared, Spectrum, common_size, transform_size};
use crate::Result;
use crate::modular::{Ring, Sealed, Word, Words, WordsMut};
use crate::ntt::{Double, Family, Layout, Narrow, Ntt, Word52};
use crate::support::limits::{MAX_TRANSFORM, check_limit};
use crate::support::memory::zeros;
use crate::support::tuned;
use crate::support::tuning::{KEPT_PLAN_MAX, PLANS_KEPT, POINTS_MAX};

#[derive(Clone)]
pub(super) enum Carrier {
    /// The modulus is itself a transform prime.
    Itself(Arc<dyn Direct>),
    /// Products are taken over the integers, modulo enough other primes.
    Several(Arc<dyn Engine>),
}

/// A carrier that serves every transform up to a size.
struct Kept {
    size: usize,
    /// The last job that it served, for which no choice need be made again.
    latest: Job,
    choice: Choice,
    carrier: Carrier,
}

thread_local! {
    /// Setting a plan up would cost more than a short product. The latest is last.
    static KEPT: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn release() {
    let _ = KEPT.try_with(RefCell::take);
}

impl Carrier {
    fn get(job: Job) -> Result<Self> {
        check_limit(job.size, MAX_TRANSFORM)?;
        debug_assert_eq!(job.size, transform_size(job.size));
        if tuned::kept_plans() { Self::kept(job) } else { Ok(Self::new(job, job.choice()?)) }
    }

    /// The one that this thread keeps for such jobs, which is made if there is none.
    fn kept(job: Job) -> Result<Self> {
        let find = |serves: &dyn Fn(&Kept) -> bool| {
            let found = KEPT.try_with(|all| {
                let mut all = all.borrow_mut();
                let kept = all.iter_mut().rfind(|kept| serves(kept))?;
                kept.latest = job;
                Some(kept.carrier.clone())
            });
            found.ok().flatten()
        };
        if let Some(carrier) = find(&|kept| kept.latest == job) {
            return Ok(carrier);
        }
        let choice = job.choice()?;
        let is_alike = |kept: &Kept| {
            kept.choice == choice
                && kept.latest.ring == job.ring
                && kept.latest.largest == job.largest
        };
        if let Some(carrier) = find(&|kept| is_alike(kept) && kept.size >= job.size) {
            return Ok(carrier);
        }
        let carrier = Self::new(job, choice);
        let _ = KEPT.try_with(|all| {
            let mut all = all.borrow_mut();
            // A long plan may have displaced tables, which the kept ones would hold on to.
            if job.size > KEPT_PLAN_MAX {
                return all.clear();
            }
            all.retain(|kept| !is_alike(kept));
            if all.len() == PLANS_KEPT {
                all.remove(0);
            }
            all.push(Kept { size: job.size, latest: job, choice, carrier: carrier.clone() });
        });
        Ok(carrier)
    }

    fn new(job: Job, choice: Choice) -> Self {
        match choice.family {
            FamilyName::Narrow => Self::of_family::<Narrow>(job, choice),
            FamilyName::Double => Self::of_family::<Double>(job, choice),
            FamilyName::Word52 => Self::of_family::<Word52>(job, choice),
        }
    }

    fn of_family<F: Family>(job: Job, choice: Choice) -> Self {
        let transform = |p| Ntt::<F>::new(p, job.largest, job.size, choice.layout, choice.backend);
        match choice.primes {
            choice::Primes::Itself => {
                Self::Itself(Arc::new(Primes::new(vec![transform(job.ring.size() as u64)], Itself)))
            }
            choice::Primes::Several(count) => {
                let transforms = F::CARRIERS[..count].iter().map(|p| transform(p.wide())).collect();
                Self::Several(Arc::new(Primes::new(transforms, Crt::<F>::new(job.ring, count))))
            }
        }
    }
}

/// Transforms up to some size for one modulus.
#[derive(Clone)]
pub(crate) struct Plan<W> {
    pub ring: Ring<W>,
    pub(super) carrier: Carrier,
}

impl<W: Word> Plan<W> {
    /// For transforms of at most `size`, where no term of a result sums more than `terms` products.
    pub(crate) fn new(ring: Ring<W>, size: usize, terms: usize) -> Result<Self> {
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
    pub(crate) fn for_few_products(ring: Ring<W>, size: usize, terms: usize) -> Result<Self> {
        Self::with(ring, size, terms, Layout::Leaves)
    }

    /// As [`Plan::new`], for operands that are [interleaved](crate::kernels::interleaved).
    pub(crate) fn interleaved(ring: Ring<W>, size: usize, terms: usize) -> Result<Self> {
        Self::with(ring, size, terms, Layout::Interleaved)
    }

    /// As [`Plan::for_few_products`], for operands that need not be reduced, if that costs no more.
    pub(crate) fn for_any_words(ring: Ring<W>, size: usize, terms: usize) -> Result<Option<Self>> {
        let job = Job::new(ring, size, terms, Layout::Leaves).widened(u64::MAX >> (64 - W::BITS));
        job.map(|job| Ok(Self { ring, carrier: Carrier::get(job)? })).transpose()
    }

    fn with(ring: Ring<W>, size: usize, terms: usize, layout: Layout) -> Result<Self> {
        Ok(Self { ring, carrier: Carrier::get(Job::new(ring, size, terms, layout))? })
    }

    fn engine(&self) -> &dyn Engine {
        match &self.carrier {
            Carrier::Itself(direct) => &**direct,
            Carrier::Several(engine) => &**engine,
        }
    }

    /// The transform of `terms` modulo `x^size − 1`. If they wrap around, each that falls on one place
    /// counts towards the plan's number of products.
    pub(crate) fn forward(&self, terms: &[W], size: usize) -> Spectrum {
        self.engine().forward(W::reveal(terms), size)
    }

    /// The transform of twice the polynomial, each of whose products counts as two.
    pub(crate) fn doubled(&self, spectrum: &Spectrum) -> Spectrum {
        self.engine().multiple(spectrum, 2)
    }

    /// The transform of the negative.
    pub(crate) fn negated(&self, spectrum: &Spectrum) -> Spectrum {
        self.engine().multiple(spectrum, -1)
    }

    /// The transform of the product by `x`.
    pub(crate) fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.engine().shifted(spectrum)
    }

    /// Sets `out` to the terms from `start` on of `Σ a·b`, modulo `x^size − 1` for the least size
    /// among the factors. There is at least one pair.
    pub(crate) fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [W]) {
        self.engine().sum_of_products(pairs, start, W::reveal_mut(out));
    }

    /// The transform, of twice the size, of `Σ a·b`. That has a lower degree than the size, unless
    /// its first terms are `known`, which leaves room for as many more.
    pub(crate) fn sum_and_double(&self, pairs: &[Pair], known: &[W]) -> Spectrum {
        if tuned::shared_transforms()
            && let Carrier::Itself(direct) = &self.carrier
        {
            return direct.sum_and_double(pairs, W::reveal(known), None);
        }
        self.forward(&self.terms_of_sum(pairs, known, false).0, 2 * common_size(pairs))
    }

    /// The terms of such a sum, and if `is_doubled` what [`Plan::sum_and_double`] gives.
    pub(crate) fn terms_of_sum(
        &self,
        pairs: &[Pair],
        known: &[W],
        is_doubled: bool,
    ) -> (Vec<W>, Option<Spectrum>) {
        let size = common_size(pairs);
        let mut terms = Vec::with_capacity(size + known.len());
        terms.resize(size, W::ZERO);
        let mut doubled = None;
        match &self.carrier {
            Carrier::Itself(direct) if tuned::shared_transforms() && is_doubled => {
                doubled = Some(direct.sum_and_double(
                    pairs,
                    W::reveal(known),
                    Some(W::reveal_mut(&mut terms)),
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
            && let Carrier::Itself(direct) = &self.carrier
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
        match &self.carrier {
            Carrier::Itself(direct)
                if tuned::shared_transforms() && direct.omitted_factor().is_some() =>
            {
                direct.upper_halves(shared, factors)
            }
            _ => factors.map(|factor| self.upper_half(&[(shared, factor)])),
        }
    }

    pub(crate) fn omitted_factor(&self) -> W {
        match &self.carrier {
            Carrier::Itself(direct) if tuned::shared_transforms() => {
                W::from_low(direct.omitted_factor().unwrap_or(1))
            }
            _ => W::ONE,
        }
    }

    /// Moves to the end what has wrapped onto the `known` first terms.
    pub(super) fn unwrap(&self, terms: &mut Vec<W>, known: &[W]) {
        for (i, &known) in known.iter().enumerate() {
            let wrapped = std::mem::replace(&mut terms[i], known);
            terms.push(self.ring.sub(wrapped, known));
        }
    }

    /// Sets `out` to the terms from `start` on of the product modulo `x^size − 1`.
    pub(crate) fn multiply(&self, a: &[W], b: &[W], size: usize, start: usize, out: &mut [W]) {
        self.engine().multiply(W::reveal(a), W::reveal(b), size, start, W::reveal_mut(out));
    }

    pub(crate) fn prepare(&self, terms: &[W], size: usize) -> Prepared {
        self.engine().prepare(W::reveal(terms), size)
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
        self.engine().multiply_prepared(W::reveal(a), b, size, start, W::reveal_mut(out));
    }
}

impl Plan<u64> {
    /// Sets `out` to the product over the integers, which fits in `size`. Each term is three words.
    pub(crate) fn multiply_whole(
        a: &[u64],
        b: &[u64],
        size: usize,
        out: &mut [[u64; 3]],
    ) -> Result<()> {
        let plan = Self::for_few_products(Ring::of(1 << 64), size, a.len().min(b.len()))?;
        plan.engine().multiply(Words::Wide(a), Words::Wide(b), size, 0, WordsMut::Triple(out));
        Ok(())
    }
}
