//! Running a job modulo more and more primes, until each of its results is a confirmed fraction.
//!
//! The job is first run modulo three random witnesses. They say how a run should go, so that an
//! unlucky prime is seen and dropped, and they alone decide whether a fraction is right.

use fpseries::internal::product;
use std::ops::ControlFlow;

use fpseries::Ring;

use super::basis::Basis;
use super::recognize::Recognizer;
use crate::interface::coefficients::integer_residue;
use crate::interface::progress::{Monitor, Progress, report};
use crate::limits::{MAX_REBUILT_BITS, MAX_RESULT_BITS, check_room, suggest_modulus, too_large};
use crate::modulo::Modulo;
use crate::numbers::{carriers, witness};
use crate::{Error, ErrorKind, Integer, Natural, Rational, Result};

const WITNESSES: usize = 3;
const CARRIER_BITS: usize = 29;

/// About this many residues are computed, or combined, between two reports.
const BATCH: usize = 1 << 17;

/// `UNLUCKY_MAX` unlucky primes, beyond one for each lucky one, mean that the job differs for every
/// prime.
const UNLUCKY_MAX: usize = 1 << 10;

/// The result of exact work, or `None` if it needs more than `max_primes`.
pub(crate) fn within_budget<T>(
    max_primes: usize,
    monitor: Monitor,
    work: impl FnOnce(Monitor) -> Result<T>,
) -> Result<Option<T>> {
    let mut is_spent = false;
    let outcome = work(&mut |progress| {
        monitor(progress)?;
        is_spent = progress.primes > max_primes && progress.done < progress.total;
        if is_spent { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    if is_spent { Ok(None) } else { outcome.map(Some) }
}

/// A job's results modulo one prime.
pub(crate) struct Image<L> {
    /// What the results are. With the trace, it is the same for all but unlucky primes.
    pub label: L,
    pub trace: u64,
    /// Zeros at the end may be missing.
    pub residues: Vec<u64>,
}

pub(crate) trait Job: Sync {
    type Label: Copy + PartialEq + Send + Sync;

    fn image(&self, ring: Modulo) -> Result<Image<Self::Label>>;
}

#[cfg(feature = "parallel")]
fn map_all<T: Send, U: Send>(
    items: Vec<T>,
    is_heavy: bool,
    job: impl Fn(T) -> U + Sync + Send,
) -> Vec<U> {
    use rayon::prelude::*;
    if is_heavy && rayon::current_num_threads() > 1 {
        items.into_par_iter().map(job).collect()
    } else {
        items.into_iter().map(job).collect()
    }
}

#[cfg(not(feature = "parallel"))]
fn map_all<T, U>(items: Vec<T>, _is_heavy: bool, job: impl Fn(T) -> U) -> Vec<U> {
    items.into_iter().map(job).collect()
}

struct Reconstruction<'a, 'b, J: Job> {
    job: &'a J,
    monitor: Monitor<'b>,
    witnesses: Witnesses<J::Label>,
    /// The lucky primes so far, and for each the residues of the terms from the last one back.
    primes: Vec<u32>,
    residues: Vec<Vec<u32>>,
    unlucky: usize,
    progress: Progress,
}

pub(crate) fn reconstruct<J: Job>(job: &J, monitor: Monitor) -> Result<(J::Label, Vec<Rational>)> {
    let progress = Progress::default();
    let mut work = Reconstruction {
        job,
        monitor,
        witnesses: Witnesses(Vec::new()),
        primes: Vec::new(),
        residues: Vec::new(),
        unlucky: 0,
        progress,
    };
    work.call_witnesses()?;
    let total = work.progress.total;
    let mut carriers = carriers();
    let mut recognizer = Recognizer::new();
    check_room(total, size_of::<Rational>() + 16).map_err(suggest_modulus)?;
    let mut values = Vec::with_capacity(total);
    while values.len() < total {
        let (count, max_count) = (work.primes.len(), MAX_REBUILT_BITS / CARRIER_BITS);
        let (wanted, left) = ((count + count / 4 + 2).min(max_count), total - values.len());
        if count == max_count || (wanted * CARRIER_BITS) as u64 * left as u64 > MAX_RESULT_BITS {
            return Err(too_large());
        }
        check_room(left, 8 * (wanted - count)).map_err(suggest_modulus)?;
        work.add_primes(wanted, &mut carriers)?;
        // Every fourth round or so looks for denominators of any size.
        work.settle_terms(
            &mut recognizer,
            &mut values,
            wanted == max_count || wanted.ilog2() > count.max(1).ilog2(),
        )?;
    }
    Ok((work.witnesses.0[0].1.label, values))
}

impl<J: Job> Reconstruction<'_, '_, J> {
    fn report(&mut self) -> Result<()> {
        self.progress.primes = self.primes.len();
        report(self.monitor, self.progress)
    }

    fn call_witnesses(&mut self) -> Result<()> {
        for _ in 0..4 * WITNESSES {
            self.report()?;
            let ring = Ring::new(witness().into())?;
            let image = self.job.image(Modulo::Wide(ring))?;
            self.witnesses.0.retain(|(_, earlier)| {
                (earlier.label, earlier.trace) == (image.label, image.trace)
            });
            self.witnesses.0.push((ring, image));
            if self.witnesses.0.len() == WITNESSES {
                self.progress.total = self
                    .witnesses
                    .0
                    .iter()
                    .map(|(_, image)| image.residues.len())
                    .max()
                    .unwrap_or(0);
                return Ok(());
            }
        }
        Err(differs_for_every_prime())
    }

    fn add_primes(
        &mut self,
        wanted: usize,
        carriers: &mut impl Iterator<Item = u32>,
    ) -> Result<()> {
        let (job, Progress { done, total, .. }) = (self.job, self.progress);
        let expected = (self.witnesses.0[0].1.label, self.witnesses.0[0].1.trace);
        let run = |p: u32| -> Result<Option<(u32, Vec<u32>)>> {
            match job.image(Modulo::Narrow(Ring::new(p.into())?)) {
                Ok(image) if (image.label, image.trace) == expected => Ok(Some((
                    p,
                    (done..total)
                        .rev()
                        .map(|k| image.residues.get(k).map_or(0, |&r| r as u32))
                        .collect(),
                ))),
                Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(error),
                _ => Ok(None),
            }
        };
        // A batch is sized by its time, since one term of a program may take any amount.
        let mut batch_len = 2;
        while self.primes.len() < wanted {
            let start = std::time::Instant::now();
            let batch = carriers.take(batch_len.min(wanted - self.primes.len())).collect();
            for outcome in map_all(batch, total >= 256 || self.primes.len() >= 64, run) {
                self.unlucky += usize::from(matches!(outcome, Ok(None)));
                if let Some((p, residues)) = outcome? {
                    self.primes.push(p);
                    self.residues.push(residues);
                }
            }
            if self.unlucky > UNLUCKY_MAX + self.primes.len() {
                return Err(differs_for_every_prime());
            }
            batch_len *= if start.elapsed().as_millis() < 20 { 4 } else { 1 };
            self.report()?;
        }
        Ok(())
    }

    /// Settles terms in order, until one needs more primes.
    fn settle_terms(
        &mut self,
        recognizer: &mut Recognizer,
        values: &mut Vec<Rational>,
        is_thorough: bool,
    ) -> Result<()> {
        let basis = Basis::new(&self.primes)?;
        let (total, mut batch_len) = (self.progress.total, 1);
        while values.len() < total {
            let residues = &self.residues;
            let witnesses = &self.witnesses;
            let batch = values.len()..total.min(values.len() + batch_len);
            let combine = |k: usize| {
                if witnesses.is_zero(k) {
                    Natural::ZERO
                } else {
                    basis.combine(&|i| residues[i][total - 1 - k])
                }
            };
            let combined =
                map_all(batch.clone().collect(), batch.len() * self.primes.len() >= 512, combine);
            for (k, residue) in batch.zip(combined) {
                let confirm = |numerator: &Integer, denominator: &Natural| {
                    witnesses.confirms(k, numerator, denominator)
                };
                match if witnesses.is_zero(k) {
                    Some(Rational::ZERO)
                } else {
                    recognizer.recognize(residue, &basis.product, is_thorough, confirm)
                } {
                    Some(value) => values.push(value),
                    None => return self.forget(values.len()),
                }
            }
            self.progress.done = values.len();
            batch_len = (2 * batch_len).min(BATCH / 16 / self.primes.len() + 2);
            self.report()?;
        }
        Ok(())
    }

    /// Frees the residues of the terms that are done.
    fn forget(&mut self, done: usize) -> Result<()> {
        self.progress.done = done;
        for residues in &mut self.residues {
            residues.truncate(self.progress.total - done);
            residues.shrink_to_fit();
        }
        self.report()
    }
}

/// Random primes, and the job's results modulo each.
struct Witnesses<L>(Vec<(Ring<u64>, Image<L>)>);

impl<L> Witnesses<L> {
    fn is_zero(&self, k: usize) -> bool {
        self.0.iter().all(|(_, image)| image.residues.get(k).is_none_or(|&residue| residue == 0))
    }

    fn confirms(&self, k: usize, numerator: &Integer, denominator: &Natural) -> bool {
        self.0.iter().all(|&(ring, ref image)| {
            let residue = image.residues.get(k).unwrap_or(&0);
            integer_residue(ring, numerator)
                == product(ring, residue, &integer_residue(ring, denominator.as_ibig()))
        })
    }
}

fn differs_for_every_prime() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "not supported: this job goes differently modulo each prime, so it has no exact form here",
    )
}
