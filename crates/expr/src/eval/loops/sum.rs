//! Sums. A term of a simple form goes straight into the total, so `Σ c(k)·x^g(k)` takes linear time and a
//! Lambert series O(n log n).

use super::body::too_many_steps;
use super::sparse::{PASSES_MAX, Sparse, deflated, stride};
use crate::eval::evaluator::{Evaluator, MIN_TERMS};
use crate::eval::stop::Run;
use crate::eval::value::{Bound, Value, lower, moved};
use crate::graph::indexed::{Growth, Loop, Pattern, Tail, Term};
use crate::limits::{MAX_LOOP_STEPS, check_room};
use crate::modulo::{Modulo, Number, Residues};
use crate::text::syntax::Fold;

/// The terms from `x^start` to just below `x^end`.
struct Total {
    start: i64,
    end: i64,
    terms: Residues,
    bound: Bound,
}

impl Total {
    /// Makes room for the term of this degree, which is below the end, and gives its place.
    #[inline]
    fn place(&mut self, ring: Modulo, degree: i64) -> Run<usize> {
        if degree < self.start {
            let more = (self.start.abs_diff(degree) as usize).max(self.terms.len() / 4);
            check_room(more.saturating_add(self.terms.len()), 2 * ring.bytes())?;
            self.terms.prepend_zeros(more);
            self.start -= more as i64;
        }
        Ok((degree - self.start) as usize)
    }
}

impl Evaluator<'_> {
    pub(super) fn sum(&mut self, term: &Term, looped: &Loop) -> Run<Value> {
        let lowest = self.order(term, &Tail::default()).degree.low.and_then(Growth::least);
        let (start, terms) = (lowest.unwrap_or(0).clamp(0, 1 << 48) as i64, self.terms);
        let end = start + terms as i64;
        let mut total =
            Total { start, end, terms: self.ring.zeros(terms), bound: Some((end.into(), None)) };
        self.add_loop(looped, &Number::ONE, 0, &mut total)?;
        self.terms = terms;
        Ok(self.value(total.start.into(), total.terms, total.bound))
    }

    /// Adds `factor · x^shift` times a sum.
    fn add_loop(
        &mut self,
        looped: &Loop,
        factor: &Number,
        shift: i64,
        total: &mut Total,
    ) -> Run<()> {
        let pattern = Pattern::of(&looped.body);
        let mut sparse = Sparse::default();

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
                (self.ring.product(&sparse.coefficient, factor), sparse.degree + shift);
            match inner {
                Some(inner) => self.add_loop(inner, &sparse.coefficient, sparse.degree, total)?,
                None if sparse.degree < total.end => self.add_sparse(&sparse, total)?,
                None => {}
            }
        }
        Ok(())
    }

    fn add_sparse(&mut self, sparse: &Sparse, total: &mut Total) -> Run<()> {
        let (ring, step) = (self.ring, stride(&sparse.monomials));
        let start = total.place(ring, sparse.degree)?;
        let room = total.terms.len() - start;
        if step == 0 || step >= room {
            ring.add_term(&mut total.terms, start, &sparse.coefficient);
            return Ok(());
        }
        let len = room.div_ceil(step);
        self.tick(len * sparse.monomials.len())?;
        if let ([(_, c)], [(_, Some(-1))]) = (&sparse.monomials[..], &sparse.factors[..]) {
            ring.add_progression(
                &mut total.terms,
                start,
                step,
                &sparse.coefficient,
                &ring.negative(c),
            );
            return Ok(());
        }
        let mut terms = ring.zeros(len);
        ring.add_term(&mut terms, 0, &sparse.coefficient);
        for (monomials, exponent) in &sparse.factors {
            let monomials = deflated(&sparse.monomials[monomials.clone()], step);
            ring.mul_by_passes(&mut terms, &monomials, exponent.unwrap_or(0));
        }
        ring.add_multiple(&mut total.terms, start, step, &Number::ONE, &terms);
        Ok(())
    }

    /// A term that starts late needs fewer terms of its own, unless it turns out to lose some.
    fn add_general(
        &mut self,
        body: &Term,
        factor: &Number,
        shift: i64,
        total: &mut Total,
    ) -> Run<()> {
        let end = i128::from(total.end - shift);
        let lowest =
            self.order(body, &Tail::default()).degree.low.and_then(Growth::least).unwrap_or(0);
        if lowest >= end {
            return Ok(());
        }
        let needed = usize::try_from(end - lowest).unwrap_or(usize::MAX).max(MIN_TERMS);
        let mut value = Value::default();
        for terms in [needed, needed.max(total.terms.len()).saturating_add(MIN_TERMS)] {
            check_room(terms.saturating_add(1), 4 * self.ring.bytes())?;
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
            let start = total.place(self.ring, degree)?;
            self.ring.add_multiple(&mut total.terms, start, 1, factor, &value.terms);
        }
        Ok(())
    }
}
