//! The residue of a scalar, which may be far too large to find exactly.

use fpseries::internal::{product, sum};
use fpseries::{Residue, Word};

use crate::ErrorKind;
use crate::eval::evaluator::Evaluator;
use crate::eval::stop::{Run, Stop};
use crate::graph::indexed::{Domain, Form, Loop, Term, Values};
use crate::graph::to_exponent;
use crate::interface::coefficients::rational_residue;
use crate::limits::{MAX_TERMS, check_room};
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

impl<W: Word> Evaluator<'_, W> {
    #[inline]
    pub(super) fn signed(&self, value: i64) -> W {
        let magnitude = self.word(value.unsigned_abs());
        if value < 0 { fpseries::internal::negative(self.ring, magnitude) } else { magnitude }
    }

    /// A quotient whose divisor is not a unit may still have a residue, so then it is found exactly.
    #[inline]
    pub(in crate::eval) fn scalar(&mut self, term: &Term) -> Run<W> {
        match term.form() {
            &Form::Integer(value) => Ok(self.signed(value)),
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

    fn exactly(&mut self, term: &Term) -> Run<W> {
        if let Some(small) = self.loops.indices.small(term) {
            return Ok(self.signed(small));
        }
        let value = self.loops.indices.exact(term)?;
        self.tick(crate::numbers::bits(&value))?;
        Ok(rational_residue(self.ring, &value)?.value())
    }

    fn by_residues(&mut self, term: &Term) -> Run<W> {
        let ring = self.ring;
        match term.form() {
            &Form::Integer(value) => Ok(self.signed(value)),
            &Form::Index(level) => Ok(self.signed(self.loops.indices.values[level])),
            Form::Parameter => Ok(self.parameter),
            Form::Sum(terms) => terms.iter().try_fold(W::default(), |total, term| {
                Ok(sum(ring, total, self.by_residues(term)?))
            }),
            Form::Product(terms) => terms.iter().try_fold(self.word(1), |total, term| {
                Ok(product(ring, total, self.by_residues(term)?))
            }),
            Form::Power(base, exponent) => match self.loops.indices.small(exponent) {
                Some(k) if base.is(-1) => Ok(self.signed(1 - 2 * (k & 1))),
                Some(k) => self.by_residues(base).and_then(|base| self.raised(base, k)),
                None => match self.loops.indices.exact(exponent)? {
                    k if k.is_int() => Ok(self
                        .by_residues(base)
                        .map(|base| self.residue(base))?
                        .pow(to_exponent(&k)?)?
                        .value()),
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
                        let [above, left, right] = [
                            self.tabled_factorial(n)?,
                            self.tabled_factorial(k)?,
                            self.tabled_factorial(n - k)?,
                        ];
                        Ok(product(ring, above, self.raised(product(ring, left, right), -1)?))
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

    pub(super) fn raised(&self, base: W, exponent: i64) -> Run<W> {
        let base = if exponent < 0 { self.residue(base).inv()?.value() } else { base };
        Ok(fpseries::internal::power(self.ring, base, exponent.unsigned_abs()))
    }

    fn tabled_factorial(&mut self, n: usize) -> Run<W> {
        if n >= self.loops.factorials.capacity() {
            check_room(n, 2 * size_of::<W>())?;
        }
        for k in self.loops.factorials.len()..=n {
            let next = self
                .loops
                .factorials
                .last()
                .map_or(self.word(1), |&last| product(self.ring, last, self.word(k as u64)));
            self.loops.factorials.push(next);
        }
        Ok(self.loops.factorials[n])
    }

    fn fibonacci(&self, n: usize, is_lucas: bool) -> W {
        let start = [0, 1].map(|first| Residue::new(self.ring, first));
        let [this, next] = (0..usize::BITS - n.leading_zeros()).rev().fold(start, |[a, b], bit| {
            let (even, odd) = (a * (b + b - a), a * a + b * b);
            if n >> bit & 1 == 1 { [odd, even + odd] } else { [even, odd] }
        });
        if is_lucas { next + next - this } else { this }.value()
    }

    fn scalar_loop(&mut self, looped: &Loop) -> Run<W> {
        let mut values = self.loops.indices.finite(&looped.domain)?;
        let (mut total, mut limits) = (self.word((looped.fold == Fold::Product).into()), None);
        if let Values::Range(range) = &mut values
            && looped.running_limits().is_some()
            && !range.is_empty()
        {
            limits = Some(range.clone());
            if let Some((done, kept)) = self.loops.running_scalars.get(&looped.key())
                && done.start() == range.start()
                && done.end() <= range.end()
            {
                (*range, total) = (done.end() + 1..=*range.end(), *kept);
            }
        }
        self.tick(values.len() * looped.body.size())?;
        for k in values {
            self.loops.indices.values[looped.level] = k;
            let value = self.by_residues(&looped.body)?;
            total = if looped.fold == Fold::Sum {
                sum(self.ring, total, value)
            } else {
                product(self.ring, total, value)
            };
        }
        self.loops.running_scalars.extend(limits.map(|limits| (looped.key(), (limits, total))));
        Ok(total)
    }
}
