//! Products. Each factor goes wherever it costs least, and those places are joined at the end.
//!
//! The logarithm of a polynomial in `x^k` has `n/k` terms, so `Π (1 + c·x^k)^e(k)` takes O(n log n) steps and one
//! exponential.

use super::body::too_many_steps;
use super::sparse::{PASSES_MAX, Sparse, deflated, stride};
use crate::eval::evaluator::Evaluator;
use crate::eval::state::RunningProduct;
use crate::eval::stop::Run;
use crate::eval::value::{Bound, Value, lower, moved};
use crate::graph::indexed::{Loop, Pattern, Term, Values};
use crate::limits::MAX_LOOP_STEPS;
use crate::modulo::{Number, Residues};
use crate::text::syntax::{Fold, Function};

/// The most factors that are taken by passes, which is how a running product grows.
const FEW_FACTORS: usize = 32;

/// A polynomial of at most this degree is multiplied out with its neighbours.
const LOW_DEGREE: usize = 16;

/// `coefficient · x^degree · passed · euler_transform(exponents) · exp(∫ slope/x) · Π above / Π below`, to `len` terms.
/// An empty list is 1.
#[derive(Default)]
struct Partial {
    len: usize,
    can_divide: bool,
    coefficient: Number,
    degree: i128,
    passed: Residues,
    /// How far that is right.
    bound: Bound,
    exponents: Residues,
    slope: Residues,
    /// Products, each with the number of its factors, which falls.
    above: Vec<(Value, usize)>,
    below: Vec<(Value, usize)>,
}

impl Evaluator<'_> {
    pub(super) fn product(&mut self, looped: &Loop) -> Run<Value> {
        let len = self.terms;
        let mut values = self.values(looped, len as i128)?;
        let can_divide = !self.ring.has_factor_below(len + 1);
        let mut partial = Partial {
            len,
            can_divide,
            coefficient: Number::ONE,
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
                partial.passed.resize(len);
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

    fn include_loop(&mut self, looped: &Loop, values: Values, partial: &mut Partial) -> Run<()> {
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
            partial.coefficient = self.ring.product(&partial.coefficient, &sparse.coefficient);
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
                            self.include_by_logarithm(monomials, &exponent, partial)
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
        monomials: &[(usize, Number)],
        exponent: i64,
        partial: &mut Partial,
    ) -> Run<()> {
        if partial.passed.is_empty() {
            partial.passed = self.ring.list([Number::ONE]);
            partial.passed.resize(partial.len);
        }
        self.ring.mul_by_passes(&mut partial.passed, monomials, exponent);
        self.tick(partial.len * monomials.len() / 2)
    }

    fn include_whole(
        &mut self,
        monomials: &[(usize, Number)],
        exponent: &Term,
        partial: &mut Partial,
    ) -> Run<()> {
        let mut terms = self.ring.list([Number::ONE]);
        terms.resize(1 + monomials.iter().map(|&(degree, _)| degree).max().unwrap_or(0));
        monomials.iter().for_each(|(degree, c)| self.ring.add_term(&mut terms, *degree, c));
        let (base, exponent) = (self.exact(0, terms), self.loops.indices.exact(exponent)?);
        let is_negative = exponent < 0.into();
        let power = self.pow_in_loop(base, &if is_negative { -exponent } else { exponent })?;
        self.tick(8 * power.terms.len())?;
        self.stack(if is_negative { &mut partial.below } else { &mut partial.above }, power)
    }

    fn include_by_logarithm(
        &mut self,
        monomials: &[(usize, Number)],
        exponent: &Number,
        partial: &mut Partial,
    ) -> Run<()> {
        let (ring, len) = (self.ring, partial.len);
        if let &[(degree, ref c)] = monomials
            && (*c == Number::ONE || *c == ring.signed(-1))
        {
            // 1 + x^d is (1 − x^2d)/(1 − x^d).
            partial.exponents.resize(len);
            let mut negative_degree = degree;
            if *c == Number::ONE {
                ring.add_term(&mut partial.exponents, degree, exponent);
                negative_degree = 2 * degree;
            }
            ring.add_term(&mut partial.exponents, negative_degree, &ring.negative(exponent));
            return Ok(());
        }
        // x·f′/f, in x^step.
        let step = stride(monomials);
        let mut slope = ring.zeros(len.div_ceil(step));
        for (degree, c) in monomials {
            let term = ring.product(&ring.product(c, exponent), &ring.word(*degree as u64));
            ring.add_term(&mut slope, degree / step, &term);
        }
        ring.mul_by_passes(&mut slope, &deflated(monomials, step), -1);
        partial.slope.resize(len);
        ring.add_multiple(&mut partial.slope, 0, step, &Number::ONE, &slope);
        self.tick(slope.len() * monomials.len())
    }

    /// Multiplies products of equally many factors as soon as there are two.
    fn stack(&mut self, stack: &mut Vec<(Value, usize)>, mut value: Value) -> Run<()> {
        let mut count = 1;
        while let Some((other, _)) = stack.pop_if(|(_, held)| *held == count) {
            (value, count) = (self.mul(other, value)?, 2 * count);
        }
        stack.push((value, count));
        Ok(())
    }

    fn join(&mut self, partial: Partial) -> Run<Value> {
        let Partial { len, degree, passed, exponents, slope, .. } = partial;
        let mut lists = vec![passed];
        if !exponents.is_empty() {
            lists.push(self.ring.euler_transform(exponents, len)?);
        }
        if !slope.is_empty() {
            let mut logarithm = self.ring.series_call(Function::Int, &mut slope.part(1..len))?;
            lists.push(self.ring.series_call(Function::Exp, &mut logarithm)?);
        }
        let mut value =
            self.value(degree, self.ring.list([partial.coefficient]), moved(partial.bound, degree));
        for terms in lists.into_iter().filter(|terms| !terms.is_empty()) {
            let factor = self.value(0, terms, Some((len as i128, None)));
            value = self.mul(value, factor)?;
        }
        let mut whole = |stack: Vec<(Value, usize)>| {
            let one = self.monomial(0, Number::ONE);
            stack.into_iter().rev().try_fold(one, |total, (factor, _)| self.mul(total, factor))
        };
        let (above, below) = (whole(partial.above)?, whole(partial.below)?);
        let value = if above.is_one() { value } else { self.mul(value, above)? };
        if below.is_one() { Ok(value) } else { self.div(value, below) }
    }
}
