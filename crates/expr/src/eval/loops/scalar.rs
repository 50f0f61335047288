//! The residue of a scalar, which may be far too large to find exactly.

use crate::ErrorKind;
use crate::eval::evaluator::Evaluator;
use crate::eval::stop::{Run, Stop};
use crate::graph::indexed::{Domain, Form, Loop, Term, Values};
use crate::graph::to_exponent;
use crate::limits::{MAX_TERMS, check_room};
use crate::modulo::Number;
use crate::text::syntax::{Arithmetic, Fold};

impl Loop {
    /// The limits, if a value for one upper limit can be carried on to the next.
    pub(super) fn running_limits(&self) -> Option<&[Option<Term>; 2]> {
        let Domain::Between(limits @ [Some(_), Some(_)]) = &self.domain else { return None };
        (self.body.free() & !(1 << self.level) == 0).then_some(limits)
    }

    /// What tells it from the other loops of a run.
    pub(super) fn key(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl Evaluator<'_> {
    /// A quotient whose divisor is not a unit may still have a residue, so then it is found exactly.
    #[inline]
    pub(in crate::eval) fn scalar(&mut self, term: &Term) -> Run<Number> {
        match term.form() {
            &Form::Integer(value) => Ok(self.ring.signed(value)),
            _ => match self.by_residues(term) {
                Err(Stop::Fail(error))
                    if error.kind() == ErrorKind::Division && term.is_exact() =>
                {
                    self.exactly(term)
                }
                outcome => outcome,
            },
        }
    }

    fn exactly(&mut self, term: &Term) -> Run<Number> {
        if let Some(small) = self.loops.indices.small(term) {
            return Ok(self.ring.signed(small));
        }
        let value = self.loops.indices.exact(term)?;
        self.tick(crate::numbers::bits(&value))?;
        Ok(self.ring.rational(&value)?)
    }

    fn by_residues(&mut self, term: &Term) -> Run<Number> {
        let ring = self.ring;
        match term.form() {
            &Form::Integer(value) => Ok(self.ring.signed(value)),
            &Form::Index(level) => Ok(self.ring.signed(self.loops.indices.values[level])),
            Form::Parameter => Ok(self.parameter.clone()),
            Form::Sum(terms) => terms.iter().try_fold(Number::ZERO, |total, term| {
                Ok(ring.sum(&total, &self.by_residues(term)?))
            }),
            Form::Product(terms) => terms.iter().try_fold(Number::ONE, |total, term| {
                Ok(ring.product(&total, &self.by_residues(term)?))
            }),
            Form::Power(base, exponent) => match self.loops.indices.small(exponent) {
                Some(k) if base.is(-1) => Ok(self.ring.signed(1 - 2 * (k & 1))),
                Some(k) => self.by_residues(base).and_then(|base| self.raised(&base, k)),
                None => match self.loops.indices.exact(exponent)? {
                    k if k.is_int() => {
                        Ok(ring.raised(&self.by_residues(base)?, &to_exponent(&k)?)?)
                    }
                    _ => self.exactly(term),
                },
            },
            Form::Arithmetic(function, terms) => {
                let mut small = |at: usize| {
                    self.loops.indices.small(terms.get(at)?).and_then(|n| usize::try_from(n).ok())
                };
                match (function, small(0), small(1)) {
                    (Arithmetic::Factorial, Some(n @ ..MAX_TERMS), _) => self.tabled_factorial(n),
                    (Arithmetic::Binomial, Some(n @ ..MAX_TERMS), Some(k))
                        if k <= n && (n >> 20 == 0 || k.min(n - k) > 64) =>
                    {
                        let above = self.tabled_factorial(n)?;
                        let left = self.inverse_factorial(k)?;
                        Ok(ring
                            .product(&above, &ring.product(&left, &self.inverse_factorial(n - k)?)))
                    }
                    (Arithmetic::Fibonacci | Arithmetic::Lucas, Some(n), _) => {
                        Ok(self.fibonacci(n, *function == Arithmetic::Lucas))
                    }
                    _ => self.exactly(term),
                }
            }
            Form::Loop(looped) => {
                let saved = self.loops.indices.values[looped.level];
                let total = self.scalar_loop(looped);
                self.loops.indices.values[looped.level] = saved;
                total
            }
            _ => self.exactly(term),
        }
    }

    pub(super) fn raised(&self, base: &Number, exponent: i64) -> Run<Number> {
        let base = if exponent < 0 { &self.ring.inverse(base)? } else { base };
        Ok(self.ring.power(base, exponent.unsigned_abs()))
    }

    fn tabled_factorial(&mut self, n: usize) -> Run<Number> {
        let (ring, table) = (self.ring, &mut self.loops.factorials);
        if n >= table.len() {
            // The table doubles, so that its room is seldom checked.
            let (known, len) = (table.len(), MAX_TERMS.min(2 * table.len()).max(n + 1));
            check_room(len, 2 * ring.bytes())?;
            let mut factorial = if known == 0 { Number::ONE } else { table.get(known - 1) };
            for k in known..len {
                factorial = ring.product(&factorial, &ring.word(k.max(1) as u64));
                ring.push(table, &factorial);
            }
        }
        Ok(table.get(n))
    }

    /// For an `n` whose factorial is in the table. Those below it follow by `1/(k − 1)! = k/k!`.
    fn inverse_factorial(&mut self, n: usize) -> Run<Number> {
        let (ring, factorials) = (self.ring, &self.loops.factorials);
        let table = &mut self.loops.inverse_factorials;
        if n >= table.len() {
            let last = (2 * n).min(factorials.len() - 1);
            let Ok(mut inverse) = ring.inverse(&factorials.get(last)) else {
                return Ok(ring.inverse(&factorials.get(n))?);
            };
            let mut falling = ring.zeros(0);
            for k in (table.len()..=last).rev() {
                ring.push(&mut falling, &inverse);
                inverse = ring.product(&inverse, &ring.word(k as u64));
            }
            ring.append(table, falling.reversed());
        }
        Ok(table.get(n))
    }

    fn fibonacci(&self, n: usize, is_lucas: bool) -> Number {
        let ring = self.ring;
        // From Fₖ and Fₖ₊₁: Lₖ = 2·Fₖ₊₁ − Fₖ, F₂ₖ = Fₖ·Lₖ and F₂ₖ₊₁ = Fₖ² + Fₖ₊₁².
        let lucas = |this: &Number, next: &Number| ring.difference(&ring.sum(next, next), this);
        let [mut this, mut next] = [Number::ZERO, Number::ONE];
        for bit in (0..usize::BITS - n.leading_zeros()).rev() {
            let even = ring.product(&this, &lucas(&this, &next));
            let odd = ring.sum(&ring.product(&this, &this), &ring.product(&next, &next));
            if n >> bit & 1 == 1 {
                (next, this) = (ring.sum(&even, &odd), odd);
            } else {
                (this, next) = (even, odd);
            }
        }
        if is_lucas { lucas(&this, &next) } else { this }
    }

    fn scalar_loop(&mut self, looped: &Loop) -> Run<Number> {
        let mut values = self.loops.indices.finite(&looped.domain)?;
        let (mut total, mut limits) = (self.ring.word((looped.fold == Fold::Product).into()), None);
        if let Values::Range(range) = &mut values
            && looped.running_limits().is_some()
            && !range.is_empty()
        {
            limits = Some(range.clone());
            if let Some((done, kept)) = self.loops.running_scalars.get(&looped.key())
                && done.start() == range.start()
                && done.end() <= range.end()
            {
                (*range, total) = (done.end() + 1..=*range.end(), kept.clone());
            }
        }
        self.tick(values.len() * looped.body.size())?;
        for k in values {
            self.loops.indices.values[looped.level] = k;
            let value = self.by_residues(&looped.body)?;
            total = if looped.fold == Fold::Sum {
                self.ring.sum(&total, &value)
            } else {
                self.ring.product(&total, &value)
            };
        }
        self.loops
            .running_scalars
            .extend(limits.map(|limits| (looped.key(), (limits, total.clone()))));
        Ok(total)
    }
}
