//! Seeing ahead that a sum or a product will pass a limit, so that the refusal is quick.

use super::body::too_many_steps;
use crate::eval::evaluator::Evaluator;
use crate::eval::stop::Run;
use crate::eval::value::Bound;
use crate::graph::indexed::{Form, Growth, Loop, Pattern, Tail, Term};
use crate::limits::{MAX_LOOP_STEPS, MAX_REBUILT_BITS, too_large};
use crate::text::syntax::{Arithmetic, Fold};

/// A run that keeps fewer terms is not worth an estimate.
const FORESEEN_TERMS_MIN: usize = 64;

/// The values of an index that are sampled, in the outermost loops and in any deeper ones.
const SAMPLES: [usize; 6] = [4, 4, 4, 2, 2, 2];

impl Evaluator<'_> {
    /// Refuses nested loops whose steps are well past the limit.
    pub(super) fn foresee_steps(&mut self, term: &Term) -> Run<()> {
        let Form::Loop(Loop { body, .. }) = term.form() else { return Ok(()) };
        let is_worthwhile =
            self.terms >= FORESEEN_TERMS_MIN && body.any(&mut |form| matches!(form, Form::Loop(_)));
        if is_worthwhile && self.steps(term, self.terms as i128, 0) > 1.25 * MAX_LOOP_STEPS as f64 {
            return Err(too_many_steps().into());
        }
        Ok(())
    }

    /// About how many steps a term takes below `x^end`, from evenly spaced values of each index. It errs low,
    /// since it counts no work on series.
    fn steps(&mut self, term: &Term, end: i128, depth: usize) -> f64 {
        let Form::Loop(looped) = term.form() else {
            return term.form().children().iter().map(|child| self.steps(child, end, depth)).sum();
        };
        let is_carried_on = term.is_scalar() || looped.fold == Fold::Product;
        let values = match () {
            () if depth > 0 && is_carried_on && looped.running_limits().is_some() => None,
            () if term.is_scalar() => self.loops.indices.finite(&looped.domain).ok(),
            () => self.values(looped, end).ok(),
        };
        let Some(values) = values.filter(|values| values.len() > 0) else { return 0.0 };
        let samples = *SAMPLES.get(depth).unwrap_or(&1);
        let degree = Pattern::of(&looped.body).leading.degree;
        let (saved, mut inner) = (self.loops.indices.values[looped.level], 0.0);
        for sample in 0..samples {
            self.loops.indices.values[looped.level] =
                values.get(values.len() * (2 * sample + 1) / (2 * samples));
            let shift = self.loops.indices.small(&degree).filter(|_| looped.fold == Fold::Sum);
            inner += self.steps(&looped.body, end - i128::from(shift.unwrap_or(0)), depth + 1);
        }
        self.loops.indices.values[looped.level] = saved;
        values.len() as f64 * (looped.body.size() as f64 + inner / samples as f64)
    }

    /// The coefficients in a body that may be vast, if this run is to refuse those.
    pub(super) fn growing_coefficients(&self, body: &Term) -> Vec<Term> {
        let mut grows = |form: &Form| match form {
            Form::Power(base, exponent) => exponent.free() != 0 && !base.is(-1),
            form => matches!(form, Form::Arithmetic(Arithmetic::Factorial, _)),
        };
        match body.form() {
            _ if !self.caller.is_sized => Vec::new(),
            _ if body.is_scalar() => Vec::from_iter(body.any(&mut grows).then(|| body.clone())),
            Form::Power(base, _) => self.growing_coefficients(base),
            Form::Loop(_) => Vec::new(),
            form => {
                form.children().iter().flat_map(|child| self.growing_coefficients(child)).collect()
            }
        }
    }

    /// If one of these is too long for an exact result, for the index in hand: the first degree that the body
    /// reaches, with that reason.
    #[inline]
    pub(super) fn vast_from(&mut self, looped: &Loop, coefficients: &[Term]) -> Bound {
        let mut magnitudes =
            coefficients.iter().filter_map(|term| self.loops.indices.magnitude(term));
        magnitudes.find(|bits| bits.abs() >= MAX_REBUILT_BITS as f64)?;
        let order = self.order(&looped.body, &Tail::default());
        let first =
            if looped.fold == Fold::Sum { order.degree.low } else { order.near.map(|near| near.1) };
        Some((first.and_then(Growth::least).unwrap_or(0), Some(Box::new(too_large()))))
    }
}
