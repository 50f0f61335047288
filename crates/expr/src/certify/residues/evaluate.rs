//! The modular run, and what is done about its doubts.

use std::cell::RefCell;

use super::audit::{Audit, Doubt};
use super::reduce::{Reduction, reduce};
use super::steering;
use crate::certify::exact::Survey;
use crate::eval::{Evaluator, Purpose, Roots, Stop};
use crate::graph::{Formula, Op};
use crate::interface::progress::{Monitor, Progress};
use crate::interface::query::{Query, Terms};
use crate::limits::MAX_REDUCED_TERMS;
use crate::modulo::{Modulo, Residues};
use crate::text::syntax::Function;
use crate::{Error, ErrorKind, Result, Warning};

/// The terms, and the warnings that only evaluation shows.
pub(crate) fn evaluate(
    program: &Formula,
    ring: Modulo,
    query: &Query,
    monitor: Monitor,
) -> Result<(Residues, Vec<Warning>)> {
    let (direct, is_steered_late, seen) = {
        let monitor = RefCell::new(&mut *monitor);
        let watch = || monitor.borrow_mut()(Progress::default());
        let mut evaluator = Evaluator::new(program, ring, Purpose::Residues);
        evaluator.caller.watch = Some(&watch);
        (
            evaluator.answer(query).map_err(Stop::into_error),
            evaluator.decisions.is_steered_late,
            evaluator.into_outlines(),
        )
    };

    let (mut survey, doubt) = match &direct {
        Ok(terms) => {
            let end = end(program, query, terms.len());
            let audit = Audit::new(program, ring, &seen, end);
            let mut survey = Survey::new(program, Some(ring), audit.operands_in_doubt(), monitor)?;
            let audited = audit.verdict(&mut survey, monitor)?;
            let steered = steering::doubt(
                program,
                ring,
                query,
                &survey.roots,
                end.max(seen.longest as i128),
                !is_steered_late,
            )?;
            let Some(doubt) = audited.max(steered.map(|doubt| (doubt, program.root))) else {
                return Ok((direct?, warnings(survey, true)));
            };
            (survey, Some(doubt))
        }
        Err(error) if error.is_final() => return Err(error.clone()),
        Err(_) => (Survey::new(program, Some(ring), [].into_iter(), monitor)?, None),
    };
    let reduction = if takes_gcd(program) {
        Reduction::NoExactResult
    } else {
        reduce(program, ring, query, &mut survey.roots, monitor)?
    };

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
                "not supported: this step divides by a factor of {ring}, and the program has no exact result to reduce"
            ),
        ),
        (Reduction::NoResidue { degree, .. }, Err(error)) if names_term(&error, &degree) => error,
        (Reduction::NoResidue { degree, denominator }, direct) => {
            let shown =
                u64::try_from(&denominator).map_or(String::new(), |small| format!(", {small},"));
            let name = format!("the term of x^{degree} has no residue: its denominator{shown}");
            let cause = ring.inverse(&ring.integer(&denominator.into())).err();
            let error = Error::from(cause.unwrap_or(fpseries::Error::DivisionByZero))
                .without_inverse(&name, ring);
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
                    "this step divides by a number that is not invertible mod {ring}; {limit}"
                )),
            }
        }
    };
    Err(place.map_or(error.clone(), |span| error.at(&span)))
}

/// The roots that an exact result must take, for its residues to be the program's; and the warnings on that.
pub(crate) fn roots(
    program: &Formula,
    ring: Modulo,
    monitor: Monitor,
) -> Result<(Roots, Vec<Warning>)> {
    let survey = Survey::new(program, Some(ring), [].into_iter(), monitor)?;
    Ok((survey.roots.clone(), warnings(survey, false)))
}

/// One past the highest degree that the query asks for.
fn end(program: &Formula, query: &Query, found: usize) -> i128 {
    match &query.terms {
        Terms::Whole => i128::from(program.graph.shape(program.root).degrees[0]) + 1,
        _ => {
            i128::try_from(query.first_degree()).unwrap_or(i128::MAX).saturating_add(found as i128)
        }
    }
}

/// A gcd modulo `m` is that of the residues, and the exact one says nothing about it.
fn takes_gcd(program: &Formula) -> bool {
    let graph = &program.graph;
    let is_gcd = |op: &Op| matches!(op, Op::Call(Function::Gcd, _));
    graph.below(&[program.root], |_| true).iter().any(|&id| is_gcd(&graph.nodes[id].op))
}

/// Whether the run's own error already says that this term is missing, and why.
fn names_term(error: &Error, degree: &crate::Integer) -> bool {
    matches!(error.cause.as_deref(), Some(&fpseries::Error::NoSuchTerm { index, .. }) if *degree == index.into())
}

fn warnings(survey: Survey, is_direct: bool) -> Vec<Warning> {
    let taken = survey.other_branches.into_iter().filter(|branch| is_direct || branch.is_followed);
    survey.sketch.warnings.into_iter().chain(taken.map(|branch| branch.warning)).collect()
}
