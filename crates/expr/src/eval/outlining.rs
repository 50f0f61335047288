//! Taking the [`Outline`] of each step.

use super::evaluator::{Evaluator, Purpose};
use super::outline::Outline;
use super::value::Value;
use crate::graph::Id;
use crate::modulo::Number;
use crate::modulo::{Lazy, LazyTerms};

/// The non-zero terms of a longer exact value are counted only if it is integrated or composed.
const COUNTED_MAX: usize = 64;

fn count(value: &Value) -> Option<usize> {
    value.precision.is_none().then(|| value.terms.count_nonzero())
}

impl Evaluator<'_> {
    pub(super) fn keeps_outlines(&self) -> bool {
        !matches!(self.purpose, Purpose::Exact(_))
    }

    pub(super) fn outline(&mut self, id: Id, value: &Value) {
        if self.keeps_outlines() {
            let outline = Outline {
                first: value.terms.first().map(|term| (value.start, term)),
                end: value.end(),
                precision: value.precision,
                count: if value.terms.len() <= COUNTED_MAX { count(value) } else { None },
            };
            let len = if self.is_whole() { value.terms.len() } else { self.terms };
            self.outlines.longest = self.outlines.longest.max(len);
            self.outlines.of.insert(id, outline);
        }
    }

    pub(super) fn count_terms(&mut self, id: Id, value: &Value) {
        if let Some(outline) = self.outlines.of.get_mut(&id) {
            outline.count = count(value);
        }
    }

    /// Outlines a step of a recursive definition, as far as its first non-zero term.
    pub(super) fn outline_lazy(&mut self, id: Id, system: &dyn LazyTerms, series: Lazy) {
        let (mut end, mut first) = (0, None);
        while end < self.terms && first.is_none() {
            let Ok(term) = system.coefficient(series, end) else { break };
            first = (term != Number::ZERO).then_some((end as i128, term));
            end += 1;
        }
        let end = end as i128;
        self.outlines.of.insert(id, Outline { first, end, precision: Some(end), count: None });
    }
}
