//! Sums. A term of a simple form goes straight into the total, so `Σ c(k)·x^g(k)` takes linear time and a
//! Lambert series O(n log n).

use fpseries::Word;
use fpseries::internal::{negative, product, sum};

use super::body::too_many_steps;
use super::sparse::{PASSES_MAX, Sparse, apply, stride};
use crate::eval::evaluator::{Evaluator, MIN_TERMS};
use crate::eval::stop::Run;
use crate::eval::value::{Bound, Value, lower, moved};
use crate::graph::indexed::{Growth, Loop, Pattern, Tail, Term};
use crate::limits::{MAX_LOOP_STEPS, check_room};
use crate::text::syntax::Fold;

/// The terms from `x^start` to just below `x^end`.
struct Total<W> {
    start: i64,
    end: i64,
    terms: Vec<W>,
    bound: Bound,
}

impl<W: Word> Total<W> {
    /// Those from this degree on, which is below the end.
    #[inline]
    fn from(&mut self, degree: i64) -> Run<&mut [W]> {
        if degree < self.start {
            let more = (self.start.abs_diff(degree) as usize).max(self.terms.len() / 4);
            check_room(more.saturating_add(self.terms.len()), 2 * size_of::<W>())?;
            self.terms.splice(..0, std::iter::repeat_n(W::default(), more));
            self.start -= more as i64;
        }
        Ok(&mut self.terms[(degree - self.start) as usize..])
    }
}

impl<W: Word> Evaluator<'_, W> {
    pub(super) fn sum(&mut self, term: &Term, looped: &Loop) -> Run<Value<W>> {
        let lowest = self.order(term, &Tail::default()).degree.low.and_then(Growth::least);
        let (start, terms) = (lowest.unwrap_or(0).clamp(0, 1 << 48) as i64, self.terms);
        let end = start + terms as i64;
        let mut total =
            Total { start, end, terms: vec![W::default(); terms], bound: Some((end.into(), None)) };
        self.add_loop(looped, self.word(1), 0, &mut total)?;
        self.terms = terms;
        Ok(self.value(total.start.into(), total.terms, total.bound))
    }

    /// Adds `factor · x^shift` times a sum.
    fn add_loop(&mut self, looped: &Loop, factor: W, shift: i64, total: &mut Total<W>) -> Run<()> {
        let pattern = Pattern::of(&looped.body);
        let mut sparse = Sparse::default();
        let mut buffer = Vec::new();
        let values = self.values(looped, (total.end - shift).into())?;
        let inner = pattern.inner(Fold::Sum).filter(|_| pattern.factors.is_empty());
        let is_simple = pattern.rest.is_none() || inner.is_some();
        if !is_simple
            && (values.len() as u64).saturating_mul(total.terms.len() as u64) > MAX_LOOP_STEPS / 8
        {
            return Err(too_many_steps().into());
        }
        let growing = self.growing_coefficients(&looped.body);
        for k in values {
            self.loops.indices.values[looped.level] = k;
            self.tick(looped.body.size())?;
            if let vast @ Some(_) = self.vast_from(looped, &growing) {
                total.bound = lower(total.bound.take(), moved(vast, shift.into()));
                continue;
            }
            // A degree beyond the end makes the rest of no interest, however large it is.
            let degree = self
                .loops
                .indices
                .small(&pattern.leading.degree)
                .filter(|_| pattern.factors.is_empty() && pattern.rest.is_none());
            if degree.is_some_and(|degree| degree >= total.end - shift) {
                continue;
            }
            let is_short = |&(_, exponent): &(_, Option<i64>)| {
                exponent.is_some_and(|k| k.unsigned_abs() <= PASSES_MAX)
            };
            if !(is_simple
                && self.sparse(&pattern, usize::MAX >> 1, &mut sparse)?
                && sparse.factors.iter().all(is_short))
            {
                self.add_general(&looped.body, factor, shift, total)?;
                continue;
            }
            (sparse.coefficient, sparse.degree) =
                (product(self.ring, sparse.coefficient, factor), sparse.degree + shift);
            match inner {
                Some(inner) => self.add_loop(inner, sparse.coefficient, sparse.degree, total)?,
                None if sparse.degree < total.end => {
                    self.add_sparse(&sparse, total.from(sparse.degree)?, &mut buffer)?
                }
                None => {}
            }
        }
        Ok(())
    }

    fn add_sparse(&mut self, sparse: &Sparse<W>, out: &mut [W], buffer: &mut Vec<W>) -> Run<()> {
        let (ring, step, mut term) = (self.ring, stride(&sparse.monomials), sparse.coefficient);
        if step == 0 || step >= out.len() {
            out[0] = sum(ring, out[0], term);
            return Ok(());
        }
        let len = out.len().div_ceil(step);
        self.tick(len * sparse.monomials.len())?;
        if let (&[(_, c)], [(_, Some(-1))]) = (&sparse.monomials[..], &sparse.factors[..]) {
            let (ratio, one) = (negative(ring, c), self.word(1));
            for out in out.iter_mut().step_by(step) {
                *out = sum(ring, *out, term);
                term = if ratio == one {
                    term
                } else if c == one {
                    negative(ring, term)
                } else {
                    product(ring, term, ratio)
                };
            }
            return Ok(());
        }
        buffer.clear();
        buffer.resize(len, W::default());
        buffer[0] = term;
        for (monomials, exponent) in &sparse.factors {
            apply(ring, buffer, step, &sparse.monomials[monomials.clone()], exponent.unwrap_or(0));
        }
        out.iter_mut()
            .step_by(step)
            .zip(&*buffer)
            .for_each(|(out, &term)| *out = sum(ring, *out, term));
        Ok(())
    }

    /// A term that starts late needs fewer terms of its own, unless it turns out to lose some.
    fn add_general(&mut self, body: &Term, factor: W, shift: i64, total: &mut Total<W>) -> Run<()> {
        let end = i128::from(total.end - shift);
        let lowest =
            self.order(body, &Tail::default()).degree.low.and_then(Growth::least).unwrap_or(0);
        if lowest >= end {
            return Ok(());
        }
        let needed = usize::try_from(end - lowest).unwrap_or(usize::MAX).max(MIN_TERMS);
        let mut value = Value::default();
        for terms in [needed, needed.max(total.terms.len()).saturating_add(MIN_TERMS)] {
            check_room(terms.saturating_add(1), 4 * size_of::<W>())?;
            self.terms = terms;
            self.tick(4 * terms)?;
            value = self.body(body)?;
            if value.is_known_below(end) {
                break;
            }
        }
        total.bound = lower(total.bound.take(), moved(value.absolute(), shift.into()));
        if value.start < end && !value.terms.is_empty() {
            let degree = i64::try_from(value.start).unwrap_or(i64::MIN).saturating_add(shift);
            for (out, &term) in total.from(degree)?.iter_mut().zip(&value.terms) {
                *out = sum(self.ring, *out, product(self.ring, term, factor));
            }
        }
        Ok(())
    }
}
