//! A program's terms modulo `m`: those of the exact result, wherever there is one.
//!
//! The program is run modulo `m`, and that run is [audited](audit). If it fails, or stays in doubt,
//! the exact terms are found and [reduced](reduce).

mod audit;
mod reduce;

use audit::{Audit, Doubt};
use fpseries::{Modulus, Ring};
use reduce::{Reduction, reduce};

use crate::exact::{Monitor, Survey};
use crate::graph::Op;
use crate::limits::MAX_REDUCED_TERMS;
use crate::modular::{Evaluator, Purpose, Stop};
use crate::program::Terms;
use crate::syntax::Function;
use crate::{Error, ErrorKind, Program, Query, Result, Warning};

/// The terms, and the warnings that only evaluation shows.
pub(crate) fn evaluate<M: Modulus>(
    program: &Program,
    modulus: M,
    query: &Query,
    monitor: Monitor,
) -> Result<(Vec<M::Word>, Vec<Warning>)> {
    let mut evaluator = Evaluator::new(program, modulus.ring(), Purpose::Residues);
    let direct = evaluator.answer(query).map_err(|stop| match stop {
        Stop::Fail(error) => error,
        _ => Error::new(ErrorKind::Unsupported, "the evaluation did not finish"),
    });
    let (ring, seen) = (Ring::new(modulus.value())?, evaluator.into_outlines());
    let (mut survey, doubt) = match &direct {
        Ok(terms) => {
            let audit = Audit::new(program, ring, &seen, end(program, query, terms.len()));
            let mut survey = Survey::new(program, Some(ring), audit.operands_in_doubt(), monitor)?;
            let Some(doubt) = audit.verdict(&mut survey, monitor)? else {
                return Ok((direct?, warnings(survey, true)));
            };
            (survey, Some(doubt))
        }
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::OutOfMemory) => {
            return Err(error.clone());
        }
        Err(_) => (Survey::new(program, Some(ring), [].into_iter(), monitor)?, None),
    };
    let reduction = if takes_gcd(program) {
        Reduction::NoExactResult
    } else {
        reduce(program, modulus, query, &mut survey.roots, monitor)?
    };
    let m = modulus.value();
    let place = doubt.map(|(_, step)| program.graph.nodes[step].span.clone());
    let error = match (reduction, direct) {
        (Reduction::Residues(terms), _) => return Ok((terms, warnings(survey, false))),
        (Reduction::NoExactResult, Err(error)) => error,
        (Reduction::NoExactResult, Ok(terms)) if matches!(doubt, Some((Doubt::Steered, _))) => {
            return Ok((terms, warnings(survey, true)));
        }
        (Reduction::NoExactResult, Ok(_)) => Error::new(
            ErrorKind::Unsupported,
            format!(
                "not supported: this step divides by a factor of {m}, and the program has no exact result to reduce"
            ),
        ),
        (Reduction::NoResidue { degree, .. }, Err(error)) if names_term(&error, &degree) => error,
        (Reduction::NoResidue { degree, denominator }, direct) => {
            let shown =
                u64::try_from(&denominator).map_or(String::new(), |small| format!(", {small},"));
            let message = format!(
                "the term of x^{degree} has no residue: its denominator{shown} is not invertible mod {m}"
            );
            let error = Error::new(ErrorKind::Division, message);
            direct
                .err()
                .and_then(|cause| cause.span())
                .map_or(error.clone(), |span| error.at(&span))
        }
        (Reduction::TooLarge, direct) => {
            let limit = format!(
                "the exact terms would settle it, but they are too large: past {MAX_REDUCED_TERMS} terms, only short ones are found and reduced"
            );
            match direct {
                Err(error) => error.clone().reworded(format!("{error}; {limit}")),
                Ok(_) => Error::limit(format!(
                    "this step divides by a number that is not invertible mod {m}; {limit}"
                )),
            }
        }
    };
    Err(place.map_or(error.clone(), |span| error.at(&span)))
}

/// One past the highest degree that the query asks for.
fn end(program: &Program, query: &Query, found: usize) -> i128 {
    match &query.terms {
        Terms::Whole => i128::from(program.graph.shape(program.root).degrees[0]) + 1,
        Terms::First(_) | Terms::AtMost(_) => found as i128,
        Terms::Nth(index) => i128::try_from(index).unwrap_or(i128::MAX).saturating_add(1),
    }
}

/// A gcd modulo `m` is that of the residues, and the exact one says nothing about it.
fn takes_gcd(program: &Program) -> bool {
    let graph = &program.graph;
    let is_gcd = |op: &Op| matches!(op, Op::Call(Function::Gcd, _));
    graph.below(&[program.root], |_| true).iter().any(|&id| is_gcd(&graph.nodes[id].op))
}

/// Whether the run's own error already says that this term is missing, and why.
fn names_term(error: &Error, degree: &crate::Natural) -> bool {
    matches!(error.cause.as_deref(), Some(&fpseries::Error::NoSuchTerm { index, .. }) if *degree == index.into())
}

fn warnings(survey: Survey, is_direct: bool) -> Vec<Warning> {
    let taken = survey.other_branches.into_iter().filter(|branch| is_direct || branch.is_followed);
    survey.sketch.warnings.into_iter().chain(taken.map(|branch| branch.warning)).collect()
}
