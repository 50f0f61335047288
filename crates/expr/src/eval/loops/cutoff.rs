//! Where a sum or a product can stop, because a bound shows that the rest changes no term that is kept.

use crate::Error;
use crate::eval::evaluator::Evaluator;
use crate::eval::stop::{Run, Stop};
use crate::graph::indexed::{Domain, Interval, Loop, Tail, Values};
use crate::modulo::Number;
use crate::text::syntax::Fold;

/// A finite tail this short is not worth a search.
const SHORT_TAIL: u64 = 16;

/// How far a cut is sought.
const SEARCH_MAX: i64 = 1 << 40;

impl Evaluator<'_> {
    /// The values of the index, but for tails whose terms are `O(x^end)`, or whose factors are 1 up to that.
    pub(super) fn values(&mut self, looped: &Loop, end: i128) -> Run<Values> {
        let Domain::Between(limits) = &looped.domain else {
            return Ok(self.loops.indices.finite(&looped.domain)?);
        };
        let [lower, upper] = self.loops.indices.limits(limits)?;
        if lower.zip(upper).is_some_and(|(lower, upper)| lower > upper) {
            return Ok(Values::between(1, 0)?);
        }
        let middle = 0.clamp(lower.unwrap_or(i64::MIN), upper.unwrap_or(i64::MAX));
        let last = self.last_needed(looped, end, middle, 1, upper)?;
        let first = self.last_needed(looped, end, middle - 1, -1, lower)?;
        self.decisions.steer((first, last));
        Ok(Values::between(first, last)?)
    }

    /// Going from `start` in this direction, the last index that may matter.
    fn last_needed(
        &mut self,
        looped: &Loop,
        end: i128,
        start: i64,
        direction: i64,
        limit: Option<i64>,
    ) -> Run<i64> {
        let span = limit.map_or(u64::MAX, |limit| limit.abs_diff(start));
        let index = |steps: i64| start.saturating_add(direction * steps);
        let mut is_past = |steps: i64| {
            let order =
                self.order(&looped.body, &Tail::from(looped.level, index(steps), direction));
            match looped.fold {
                Fold::Sum => order.degree.is_at_least(end),
                Fold::Product => order.near.is_some_and(|(constant, bound)| {
                    constant == Number::ONE && Interval::from(bound).is_at_least(end)
                }),
            }
        };
        let mut tries = (0..)
            .map(|bits| (1 << bits) - 1)
            .take_while(|&steps| span > SHORT_TAIL && steps < SEARCH_MAX && steps as u64 <= span);
        let Some(mut past) = tries.find(|&steps| is_past(steps)) else {
            return limit.ok_or_else(|| self.unbounded(looped.fold));
        };
        let mut short = (past + 1) / 2 - 1;
        while past - short > 1 {
            let middle = short.midpoint(past);
            *(if is_past(middle) { &mut past } else { &mut short }) = middle;
        }
        Ok(index(past - 1))
    }

    fn unbounded(&self, fold: Fold) -> Stop {
        // An operand of which nothing has been seen yet may be all that a bound lacks.
        let mut unseen = self
            .loops
            .operands
            .values()
            .filter(|value| value.terms.is_empty() && value.precision.is_some());
        if let Some(value) =
            unseen.next().filter(|value| !self.search.is_last_run && value.obstacle.is_none())
        {
            return Self::more(value);
        }
        let what = if fold == Fold::Sum { "sum's terms" } else { "product's factors, less 1," };
        Error::no_answer(format!(
            "no bound shows that the lowest degrees of this {what} grow, so it may not converge as a power series; give it an upper limit"
        ))
        .into()
    }
}
