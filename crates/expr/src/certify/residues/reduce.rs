//! Residues that only the exact result can give: `int(3x²)` is `x³` modulo 3, and the Bell numbers
//! have last digits.

use crate::certify::exact::{self, within_budget};
use crate::eval::Roots;
use crate::graph::{Formula, Kind};
use crate::interface::progress::Monitor;
use crate::interface::query::{Query, Terms};
use crate::limits::MAX_REDUCED_TERMS;
use crate::modulo::{Modulo, Residues};
use crate::{ErrorKind, Integer, Natural, Result};

/// Past [`MAX_REDUCED_TERMS`], the most terms of a run, and of all the runs together.
const RUN_TERMS_MAX: usize = 1 << 20;
const TOTAL_TERMS_MAX: usize = 1 << 24;

/// A long job is first tried on `FIRST_TRIAL` terms, and then on eight times more at each step, since
/// most refusals show early.
const FIRST_TRIAL: usize = 64;

pub(super) enum Reduction {
    Residues(Residues),
    /// The first exact term whose denominator is not a unit.
    NoResidue {
        degree: Integer,
        denominator: Natural,
    },
    NoExactResult,
    TooLarge,
}

pub(super) fn reduce(
    program: &Formula,
    ring: Modulo,
    query: &Query,
    roots: &mut Roots,
    monitor: Monitor,
) -> Result<Reduction> {
    let len = run_len(program, query);
    let max_primes = if len <= MAX_REDUCED_TERMS && !is_far(query) {
        usize::MAX
    } else {
        TOTAL_TERMS_MAX / len.max(MAX_REDUCED_TERMS)
    };
    let mut attempt =
        |query: &Query, max_primes| attempt(program, ring, query, roots, max_primes, monitor);
    let mut trial = if matches!(query.terms, Terms::Nth(_)) { usize::MAX } else { FIRST_TRIAL };
    while trial.saturating_mul(4) <= len.min(RUN_TERMS_MAX) {
        match attempt(&Query { terms: Terms::AtMost(trial), ..query.clone() }, max_primes)? {
            Reduction::Residues(_) => {}
            refusal => return Ok(refusal),
        }
        // A job that fails late does so for the witnesses too, at the cost of no further prime.
        if trial == FIRST_TRIAL && len <= RUN_TERMS_MAX {
            match attempt(query, 0)? {
                Reduction::TooLarge => {}
                settled => return Ok(settled),
            }
        }
        trial *= 8;
    }
    if len > RUN_TERMS_MAX { Ok(Reduction::TooLarge) } else { attempt(query, max_primes) }
}

fn is_far(query: &Query) -> bool {
    query.first_degree() > MAX_REDUCED_TERMS.into()
}

/// About how many terms one run of the query computes.
fn run_len(program: &Formula, query: &Query) -> usize {
    let shape = program.graph.shape(program.root);
    let degree = usize::try_from(shape.degrees[0].max(shape.degrees[1])).unwrap_or(usize::MAX);
    let by_recurrence =
        if shape.kind <= Kind::Fraction { degree.saturating_mul(64) } else { usize::MAX };
    let skipped = usize::try_from(query.first_degree().max(Integer::ZERO))
        .unwrap_or(usize::MAX)
        .min(by_recurrence);
    match &query.terms {
        Terms::Whole => degree.saturating_add(1),
        &Terms::First(count) | &Terms::AtMost(count) => count.saturating_add(skipped),
        Terms::Nth(_) => skipped,
    }
}

fn attempt(
    program: &Formula,
    ring: Modulo,
    query: &Query,
    roots: &mut Roots,
    max_primes: usize,
    monitor: Monitor,
) -> Result<Reduction> {
    let exact = match within_budget(max_primes, monitor, |monitor| {
        exact::evaluate(program, query, roots, monitor)
    }) {
        Ok(Some(exact)) => exact,
        Ok(None) => return Ok(Reduction::TooLarge),
        Err(error) => {
            return match error.kind() {
                ErrorKind::Interrupted => Err(error),
                _ if error.remedy.is_some() => Err(error),
                ErrorKind::Limit | ErrorKind::OutOfMemory => Ok(Reduction::TooLarge),
                _ => Ok(Reduction::NoExactResult),
            };
        }
    };
    let mut residues = Residues::default();
    for (position, term) in exact.iter().enumerate() {
        let Ok(residue) = ring.rational(term) else {
            let degree = query.first_degree() + position;
            return Ok(Reduction::NoResidue { degree, denominator: term.denominator().clone() });
        };
        ring.push(&mut residues, &residue);
    }
    if query.terms == Terms::Whole {
        residues.truncate(residues.trimmed_len().max(1));
    }
    Ok(Reduction::Residues(residues))
}
