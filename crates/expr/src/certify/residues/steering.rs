//! Whether sums, products and implicit equations went the same way modulo `m` as they do exactly.
//!
//! They take too many decisions for an [audit](super::audit) to question. So a short run modulo `m` is
//! compared with one modulo a random prime; or a full one, if a decision may have depended on an index.

use super::audit::Doubt;
use crate::eval::{Evaluator, Purpose, Roots, Stop};
use crate::graph::Formula;
use crate::interface::query::{Query, Terms};
use crate::modulo::Modulo;

use crate::{ErrorKind, Result};

const SHORT_TERMS: usize = 32;

/// For a run that reached this degree, and that says whether a short one would show all its decisions.
pub(crate) fn doubt(
    formula: &Formula,
    ring: Modulo,
    query: &Query,
    roots: &Roots,
    highest: i128,
    is_settled_early: bool,
) -> Result<Option<Doubt>> {
    if !formula.has_step(|op| formula.is_opaque(op)) {
        return Ok(None);
    }
    if formula.has_step(|op| formula.divides(op)) && ring.may_have_factor_up_to(highest) {
        return Ok(Some(Doubt::Divided));
    }
    let sample = if is_settled_early { &query.sample(Terms::AtMost(SHORT_TERMS)) } else { query };
    let mut own = Evaluator::new(formula, ring, Purpose::Residues);
    let mut exact = Evaluator::new(formula, Modulo::witness()?, Purpose::Sketch(roots));
    match (own.answer(sample), exact.answer(sample)) {
        (Ok(_), Ok(_)) if own.decisions.steering() == exact.decisions.steering() => Ok(None),
        // A sum that converges only modulo m, or a fractional power that vanishes there.
        (_, Err(Stop::Fail(error)))
            if error.kind() == ErrorKind::NoAnswer && error.cause.is_none() =>
        {
            Err(error)
        }
        _ => Ok(Some(Doubt::Steered)),
    }
}
