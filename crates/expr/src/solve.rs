//! The route to the terms of a formula: a derived recurrence where that is shorter, or else the evaluator.

use crate::certify::exact;
use crate::certify::residues;
use crate::eval::Roots;
use crate::graph::Formula;
use crate::interface::progress::Monitor;
use crate::interface::query::{Query, Terms};
use crate::limits::{MAX_REDUCED_TERMS, MAX_TERMS};
use crate::modulo::{Modulo, Residues};
use crate::numbers::bits;
use crate::recurrence::derived::derive;
use crate::{ErrorKind, Natural, Rational, Result, Warning};

/// A recurrence is sought for exact terms that end past this one, and for residues that start past that.
const EXACT_END_MIN: usize = 1 << 9;
const MODULAR_START_MIN: usize = 1 << 14;

/// The fewest terms that the evaluator finds. They show its errors, and the kind of the terms.
const INITIAL_TERMS_MIN: usize = 32;

/// Fractions that pass this size within the initial terms count as long.
const SHORT_FRACTION_BITS: usize = 32;

/// The first index and the number of terms.
fn window(formula: &Formula, query: &Query) -> Option<(Natural, usize)> {
    let first = Natural::try_from(query.first_degree()).ok()?;
    let count = match query.terms {
        Terms::Whole if query.from.is_some() => return None,
        Terms::Whole => {
            usize::try_from(formula.graph.shape(formula.root).degrees[0]).ok()?.checked_add(1)?
        }
        Terms::First(count) | Terms::AtMost(count) => count,
        Terms::Nth(_) => 1,
    };
    (count <= MAX_TERMS).then_some((first, count))
}

fn initial_terms(query: &Query, needed: usize) -> Query {
    Query::first(needed.max(INITIAL_TERMS_MIN)).egf(query.egf)
}

/// Whatever stops the short way, but for an interruption, is left for the long way to settle.
fn or_evaluated<T>(shortcut: Result<Option<T>>, evaluate: impl FnOnce() -> Result<T>) -> Result<T> {
    match shortcut {
        Ok(Some(found)) => Ok(found),
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
        Err(reason) if reason.kind() == ErrorKind::Division => {
            evaluate().map_err(|error| match error.kind() {
                ErrorKind::Limit => error.clone().reworded(format!(
                    "by its recurrence, {reason}; and the term is too far to be found another way"
                )),
                _ => error,
            })
        }
        _ => evaluate(),
    }
}

pub(crate) fn exact(formula: &Formula, query: &Query, monitor: Monitor) -> Result<Vec<Rational>> {
    let mut shortcut = || {
        let Some((first, count)) =
            window(formula, query).filter(|(first, count)| first + *count > EXACT_END_MIN.into())
        else {
            return Ok(None);
        };
        let Some((relation, needed)) = derive(formula, query.egf, monitor)? else {
            return Ok(None);
        };
        let initial =
            exact::evaluate(formula, &initial_terms(query, needed), &mut Roots::new(), monitor)?;
        if count > 1 {
            // Adding long fractions takes a gcd each time, which is slower than the primes are.
            if !relation.has_one_lag()
                && initial.iter().any(|term| !term.is_int() && bits(term) > SHORT_FRACTION_BITS)
            {
                return Ok(None);
            }
            if first.is_zero() {
                exact::check_size(formula, query, &mut Roots::new(), monitor)?;
            }
        }
        let mut terms = relation.exact(&initial, &first, count, monitor)?;
        while query.terms == Terms::Whole
            && terms.len() > 1
            && terms.pop_if(|last| last.is_zero()).is_some()
        {}
        Ok(Some(terms))
    };
    or_evaluated(shortcut(), || exact::evaluate(formula, query, &mut Roots::new(), monitor))
}

pub(crate) fn modular(
    formula: &Formula,
    ring: Modulo,
    query: &Query,
    monitor: Monitor,
) -> Result<(Residues, Vec<Warning>)> {
    let mut shortcut = || {
        // Past a factor of the modulus, the evaluator may have to find all the earlier terms exactly.
        let is_small = ring.may_have_factor_up_to(MODULAR_START_MIN as i128);
        let start_min = if is_small { MAX_REDUCED_TERMS } else { MODULAR_START_MIN };
        let is_far = |(first, _): &(Natural, _)| {
            *first > start_min.into() && (formula.fraction.is_none() || query.egf)
        };
        let Some((first, count)) = window(formula, query).filter(is_far) else { return Ok(None) };
        let Some((relation, needed)) = derive(formula, query.egf, monitor)? else {
            return Ok(None);
        };
        let early = initial_terms(query, needed);
        let direct =
            residues::evaluate(formula, ring, &early, monitor).and_then(|(initial, warnings)| {
                Ok((relation.modular(ring, &initial, &first, count)?, warnings))
            });
        match direct {
            Err(error)
                if error.kind() == ErrorKind::Division && relation.is_cheap(&first, count) =>
            {
                let (mut roots, warnings) = residues::roots(formula, ring, monitor)?;
                let initial = exact::evaluate(formula, &early, &mut roots, monitor)?;
                Ok(Some((relation.reduced(ring, &initial, &first, count, monitor)?, warnings)))
            }
            direct => direct.map(Some),
        }
    };
    or_evaluated(shortcut(), || residues::evaluate(formula, ring, query, monitor))
}
