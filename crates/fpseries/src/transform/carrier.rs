//! The primes that carry a modulus of one word, with their transforms.

use std::cell::RefCell;
use std::sync::Arc;

use super::choice::{self, Choice, FamilyName, Job};
use super::crt::Crt;
use super::direct::Direct;
use super::engine::{Engine, Itself, Primes};
use super::spectrum::transform_size;
use crate::Result;
use crate::modular::{Ring, Sealed, Word, Words, WordsMut};
use crate::ntt::{Double, Family, Layout, Narrow, Ntt, Word52};
use crate::support::limits::{MAX_TRANSFORM, check_limit};
use crate::support::tuned;
use crate::support::tuning::{KEPT_PLAN_MAX, PLANS_KEPT};

#[derive(Clone)]
pub(crate) enum WordCarrier {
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
    carrier: WordCarrier,
}

thread_local! {
    /// Setting a plan up would cost more than a short product. The latest is last.
    static KEPT: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn release() {
    let _ = KEPT.try_with(RefCell::take);
}

impl WordCarrier {
    /// For transforms of at most `size`, where no term of a result sums more than `terms` products.
    pub(crate) fn new<W: Word>(
        ring: Ring<W>,
        size: usize,
        terms: usize,
        layout: Layout,
    ) -> Result<Self> {
        Self::get(Job::new(ring, size, terms, layout))
    }

    /// For single products of operands that need not be reduced, if that costs no more.
    pub(crate) fn for_any_words<W: Word>(
        ring: Ring<W>,
        size: usize,
        terms: usize,
    ) -> Result<Option<Self>> {
        let job = Job::new(ring, size, terms, Layout::Leaves).widened(u64::MAX >> (64 - W::BITS));
        job.map(Self::get).transpose()
    }

    pub(crate) fn engine(&self) -> &dyn Engine {
        match self {
            Self::Itself(direct) => &**direct,
            Self::Several(engine) => &**engine,
        }
    }

    fn get(job: Job) -> Result<Self> {
        check_limit(job.size, MAX_TRANSFORM)?;
        debug_assert_eq!(job.size, transform_size(job.size));
        if tuned::kept_plans() { Self::kept(job) } else { Ok(Self::chosen(job, job.choice()?)) }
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
        let carrier = Self::chosen(job, choice);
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

    fn chosen(job: Job, choice: Choice) -> Self {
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

/// Sets `out` to the product over the integers, which fits in `size`. Each term is three words.
pub(crate) fn multiply_whole(
    a: &[u64],
    b: &[u64],
    size: usize,
    out: &mut [[u64; 3]],
) -> Result<()> {
    let carrier =
        WordCarrier::new(Ring::<u64>::of(1 << 64), size, a.len().min(b.len()), Layout::Leaves)?;
    carrier.engine().multiply(Words::Wide(a), Words::Wide(b), size, 0, WordsMut::Triple(out));
    Ok(())
}
