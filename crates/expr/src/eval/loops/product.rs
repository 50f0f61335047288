//! Products. Each factor goes wherever it costs least, and those places are joined at the end.
//!
//! The logarithm of a polynomial in `x^k` has `n/k` terms, so `Π (1 + c·x^k)^e(k)` takes O(n log n) steps and one
//! exponential.

use fpseries::internal::{has_factor_below, negative, product, sum};
use fpseries::{Series, Word};

use super::body::too_many_steps;
use super::sparse::{PASSES_MAX, Sparse, apply, stride};
use crate::eval::evaluator::Evaluator;
use crate::eval::state::RunningProduct;
use crate::eval::stop::Run;
use crate::eval::value::{Bound, Value, lower, moved};
use crate::graph::indexed::{Loop, Pattern, Term, Values};
use crate::limits::MAX_LOOP_STEPS;
use crate::text::syntax::Fold;

/// The most factors that are taken by passes, which is how a running product grows.
const FEW_FACTORS: usize = 32;

/// A polynomial of at most this degree is multiplied out with its neighbours.
const LOW_DEGREE: usize = 16;

/// `coefficient · x^degree · passed · euler_transform(exponents) · exp(∫ slope/x) · Π above / Π below`, to `len` terms.
/// An empty list is 1.
#[derive(Default)]
struct Partial<W> {
    len: usize,
    can_divide: bool,
    coefficient: W,
    degree: i128,
    passed: Vec<W>,
    /// How far that is right.
    bound: Bound,
    exponents: Vec<W>,
    slope: Vec<W>,
    /// Products, each with the number of its factors, which falls.
    above: Vec<(Value<W>, usize)>,
    below: Vec<(Value<W>, usize)>,
}

impl<W: Word> Evaluator<'_, W> {
    pub(super) fn product(&mut self, looped: &Loop) -> Run<Value<W>> {
        let len = self.terms;
        let mut values = self.values(looped, len as i128)?;
        let can_divide = !has_factor_below(self.ring, len + 1);
        let mut partial = Partial {
            len,
            can_divide,
            coefficient: self.word(1),
            bound: Some((len as i128, None)),
            ..Partial::default()
        };
        let mut done = None;
        if let (Values::Range(range), Some(limits)) = (&mut values, looped.running_limits())
            && !range.is_empty()
        {
            let upper = self.loops.indices.limits(limits)?[1];
            done = Some(range.clone());
            if let Some(kept) = self.loops.running_products.remove(&looped.key())
                && kept.range.start() == range.start()
                && Some(*kept.range.end()) <= upper
                && kept.terms >= len
                && !kept.value.terms.is_empty()
            {
                done = Some(*range.start()..=*range.end().max(kept.range.end()));
                (*range, partial.degree) = (kept.range.end() + 1..=*range.end(), kept.value.start);
                (partial.bound, partial.passed) =
                    (lower(partial.bound, kept.value.relative()), kept.value.terms);
                partial.passed.resize(len, W::default());
            }
        }
        self.include_loop(looped, values, &mut partial)?;
        let value = self.join(partial)?;
        if let Some(range) = done {
            self.loops
                .running_products
                .insert(looped.key(), RunningProduct { range, terms: len, value: value.clone() });
        }
        Ok(value)
    }

    fn include_loop(&mut self, looped: &Loop, values: Values, partial: &mut Partial<W>) -> Run<()> {
        let pattern = Pattern::of(&looped.body);
        let mut sparse = Sparse::default();
        let are_few = values.len() <= FEW_FACTORS;
        let inner = pattern.inner(Fold::Product);
        let is_simple = pattern.rest.is_none() || inner.is_some();
        let steps_of_a_term = if is_simple { u64::from(!partial.can_divide) } else { 8 };
        if (values.len() as u64).saturating_mul(partial.len as u64 * steps_of_a_term)
            > MAX_LOOP_STEPS
        {
            return Err(too_many_steps().into());
        }
        let growing = self.growing_coefficients(&looped.body);
        for k in values {
            self.loops.indices.values[looped.level] = k;
            self.tick(looped.body.size())?;
            if let vast @ Some(_) = self.vast_from(looped, &growing) {
                partial.bound = lower(partial.bound.take(), vast);
            }
            if !(is_simple && self.sparse(&pattern, partial.len, &mut sparse)?) {
                self.tick(8 * partial.len)?;
                let factor = self.body(&looped.body)?;
                self.stack(&mut partial.above, factor)?;
                continue;
            }
            partial.coefficient = product(self.ring, partial.coefficient, sparse.coefficient);
            partial.degree += i128::from(sparse.degree);
            for ((monomials, small), factor) in sparse
                .factors
                .iter()
                .zip(&pattern.factors)
                .filter(|((monomials, _), _)| !monomials.is_empty())
            {
                let passes = small.filter(|k| k.unsigned_abs() <= PASSES_MAX);
                let monomials = &sparse.monomials[monomials.clone()];
                let is_lone = are_few && !self.loops.is_in_product;
                match passes {
                    Some(k) if is_lone => self.include_by_passes(monomials, k, partial)?,
                    Some(k) if monomials.iter().all(|&(degree, _)| degree <= LOW_DEGREE) => {
                        self.include_whole(monomials, &k.into(), partial)?
                    }
                    _ if partial.can_divide => {
                        self.scalar(&factor.exponent).and_then(|exponent| {
                            self.include_by_logarithm(monomials, exponent, partial)
                        })?
                    }
                    Some(k) => self.include_by_passes(monomials, k, partial)?,
                    None => self.include_whole(monomials, &factor.exponent, partial)?,
                }
            }
            if let Some(inner) = inner {
                let values = self.values(inner, partial.len as i128)?;
                let was_in_product = std::mem::replace(&mut self.loops.is_in_product, true);
                self.include_loop(inner, values, partial)?;
                self.loops.is_in_product = was_in_product;
            }
        }
        Ok(())
    }

    fn include_by_passes(
        &mut self,
        monomials: &[(usize, W)],
        exponent: i64,
        partial: &mut Partial<W>,
    ) -> Run<()> {
        if partial.passed.is_empty() {
            partial.passed = vec![W::default(); partial.len];
            partial.passed[0] = self.word(1);
        }
        apply(self.ring, &mut partial.passed, 1, monomials, exponent);
        self.tick(partial.len * monomials.len() / 2)
    }

    fn include_whole(
        &mut self,
        monomials: &[(usize, W)],
        exponent: &Term,
        partial: &mut Partial<W>,
    ) -> Run<()> {
        let mut terms =
            vec![W::default(); 1 + monomials.iter().map(|&(degree, _)| degree).max().unwrap_or(0)];
        terms[0] = self.word(1);
        monomials.iter().for_each(|&(degree, c)| terms[degree] = sum(self.ring, terms[degree], c));
        let (base, exponent) = (self.exact(0, terms), self.loops.indices.exact(exponent)?);
        let is_negative = exponent < 0.into();
        let power = self.pow_in_loop(base, &if is_negative { -exponent } else { exponent })?;
        self.tick(8 * power.terms.len())?;
        self.stack(if is_negative { &mut partial.below } else { &mut partial.above }, power)
    }

    fn include_by_logarithm(
        &mut self,
        monomials: &[(usize, W)],
        exponent: W,
        partial: &mut Partial<W>,
    ) -> Run<()> {
        let (ring, one, len) = (self.ring, self.word(1), partial.len);
        if let &[(degree, c)] = monomials
            && (c == one || c == negative(ring, one))
        {
            // 1 + x^d is (1 − x^2d)/(1 − x^d).
            partial.exponents.resize(len, W::default());
            let mut add = |degree: usize, amount: W| {
                partial
                    .exponents
                    .get_mut(degree)
                    .into_iter()
                    .for_each(|total| *total = sum(ring, *total, amount))
            };
            if c == one {
                add(degree, exponent);
            }
            add(if c == one { 2 * degree } else { degree }, negative(ring, exponent));
            return Ok(());
        }
        // x·f′/f, in x^step.
        let step = stride(monomials);
        let mut slope = vec![W::default(); len.div_ceil(step)];
        for &(degree, c) in monomials {
            slope[degree / step] = sum(
                ring,
                slope[degree / step],
                product(ring, product(ring, c, exponent), self.word(degree as u64)),
            );
        }
        apply(ring, &mut slope, step, monomials, -1);
        partial.slope.resize(len, W::default());
        partial
            .slope
            .iter_mut()
            .step_by(step)
            .zip(&slope)
            .for_each(|(total, &term)| *total = sum(ring, *total, term));
        self.tick(slope.len() * monomials.len())
    }

    /// Multiplies products of equally many factors as soon as there are two.
    fn stack(&mut self, stack: &mut Vec<(Value<W>, usize)>, mut value: Value<W>) -> Run<()> {
        let mut count = 1;
        while let Some((other, _)) = stack.pop_if(|(_, held)| *held == count) {
            (value, count) = (self.mul(other, value)?, 2 * count);
        }
        stack.push((value, count));
        Ok(())
    }

    fn join(&mut self, partial: Partial<W>) -> Run<Value<W>> {
        let Partial { len, degree, passed, exponents, slope, .. } = partial;
        let mut lists = vec![passed];
        if !exponents.is_empty() {
            lists.push(
                Series::new(self.ring, exponents, len)?.euler_transform()?.into_coefficients(),
            );
        }
        if !slope.is_empty() {
            lists.push(
                Series::new(self.ring, &slope[1..], len - 1)?.int()?.exp()?.into_coefficients(),
            );
        }
        let mut value = self.value(degree, vec![partial.coefficient], moved(partial.bound, degree));
        for terms in lists.into_iter().filter(|terms| !terms.is_empty()) {
            let factor = self.value(0, terms, Some((len as i128, None)));
            value = self.mul(value, factor)?;
        }
        let mut whole = |stack: Vec<(Value<W>, usize)>| {
            let one = self.exact(0, vec![self.word(1)]);
            stack.into_iter().rev().try_fold(one, |total, (factor, _)| self.mul(total, factor))
        };
        let (above, below) = (whole(partial.above)?, whole(partial.below)?);
        let value = if above.is_one() { value } else { self.mul(value, above)? };
        if below.is_one() { Ok(value) } else { self.div(value, below) }
    }
}
