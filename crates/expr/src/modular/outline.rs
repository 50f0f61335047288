//! What a run remembers of each step: where its non-zero terms lie.

use std::collections::HashMap;

use fpseries::{LazySeries, Ring, Word};

use super::value::Value;
use super::{Evaluator, Purpose};
use crate::graph::Id;

/// The non-zero terms of a longer exact value are counted only if it is integrated or composed.
const COUNTED_MAX: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    /// The degree and the residue of the first non-zero term, if one was seen.
    pub first: Option<(i128, u64)>,
    /// One past the degree of the last non-zero term seen.
    pub end: i128,
    /// The degree of the first unknown term, or `None` if the value is exact.
    pub precision: Option<i128>,
    /// The non-zero terms of an exact value, if they were counted.
    pub count: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outlines {
    pub of: HashMap<Id, Outline>,
    /// The most terms that any step kept, or had if it was whole.
    pub longest: usize,
}

impl Outline {
    /// The degree below which every term was seen to be zero.
    pub(crate) fn zeros(&self) -> i128 {
        self.first.map(|(degree, _)| degree).or(self.precision).unwrap_or(i128::MAX)
    }
}

fn count<W: Word>(value: &Value<W>) -> Option<usize> {
    value
        .precision
        .is_none()
        .then(|| value.terms.iter().filter(|&&term| term != W::default()).count())
}

impl<W: Word> Evaluator<'_, W> {
    pub(super) fn keeps_outlines(&self) -> bool {
        !matches!(self.purpose, Purpose::Exact(_))
    }

    pub(super) fn outline(&mut self, id: Id, value: &Value<W>) {
        if self.keeps_outlines() {
            let outline = Outline {
                first: value.terms.first().map(|&term| (value.start, term.into())),
                end: value.end(),
                precision: value.precision,
                count: if value.terms.len() <= COUNTED_MAX { count(value) } else { None },
            };
            let len = if self.is_whole() { value.terms.len() } else { self.terms };
            self.outlines.longest = self.outlines.longest.max(len);
            self.outlines.of.insert(id, outline);
        }
    }

    pub(super) fn count_terms(&mut self, id: Id, value: &Value<W>) {
        if let Some(outline) = self.outlines.of.get_mut(&id) {
            outline.count = count(value);
        }
    }

    /// Outlines a step of a recursive definition, as far as its first non-zero term.
    pub(super) fn outline_lazy(&mut self, id: Id, series: &LazySeries<Ring<W>>) {
        let (mut end, mut first) = (0, None);
        while end < self.terms && first.is_none() {
            let Ok(term) = series.coefficient(end) else { break };
            first = (term != W::default()).then_some((end as i128, term.into()));
            end += 1;
        }
        let end = end as i128;
        self.outlines.of.insert(id, Outline { first, end, precision: Some(end), count: None });
    }
}
