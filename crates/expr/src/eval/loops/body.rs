//! The value of a term, for the indices in hand.

use crate::eval::evaluator::Evaluator;
use crate::eval::stop::Run;
use crate::eval::value::{Value, lower};
use crate::graph::Id;
use crate::graph::indexed::{Form, Term};
use crate::limits::MAX_LOOP_STEPS;
use crate::modulo::Number;
use crate::text::syntax::Fold;
use crate::{Error, ErrorKind, Rational};

/// Steps between two calls of the watch.
const WATCH_STEPS: u64 = 1 << 20;

pub(super) fn too_many_steps() -> Error {
    Error::limit(format!("this sum or product takes more than the limit of {MAX_LOOP_STEPS} steps"))
}

impl Evaluator<'_> {
    /// A root whose degree shares a factor with the modulus would lower the degrees that the cut-off
    /// relies on, so it is left to the exact result.
    pub(super) fn pow_in_loop(&mut self, base: Value, exponent: &Rational) -> Run<Value> {
        if !exponent.is_int() {
            self.ring.rational(exponent)?;
        }
        self.pow(base, exponent)
    }

    /// The value of a loop's node, given those of its operands.
    pub(in crate::eval) fn outermost_loop(
        &mut self,
        term: &Term,
        ids: &[Id],
        operands: Vec<Value>,
    ) -> Run<Value> {
        // The bounds rely on where each operand starts.
        operands.iter().for_each(|value| {
            self.decisions.steer((!value.terms.is_empty()).then_some(value.start))
        });
        self.loops.start(ids.iter().copied().zip(operands).collect());
        let value = self.foresee_steps(term).and_then(|()| self.body(term));
        self.loops.finish();
        value
    }

    /// Counts work, and now and then lets the caller stop it.
    #[inline]
    pub(in crate::eval) fn tick(&mut self, steps: usize) -> Run<()> {
        let before = self.loops.steps;
        self.loops.steps += steps as u64;
        if before / WATCH_STEPS == self.loops.steps / WATCH_STEPS {
            Ok(())
        } else if self.loops.steps > MAX_LOOP_STEPS {
            Err(too_many_steps().into())
        } else if self.caller.watch.is_some_and(|watch| watch().is_break()) {
            Err(Error::interrupted().into())
        } else {
            Ok(())
        }
    }

    pub(super) fn body(&mut self, term: &Term) -> Run<Value> {
        match term.form() {
            Form::X => Ok(self.monomial(1, Number::ONE)),
            Form::Operand(id) => Ok(self.shortened(&self.loops.operands[id].clone())),
            Form::Sum(terms) if !term.is_scalar() => {
                terms.iter().try_fold(Value::default(), |sum, term| {
                    let value = self.body(term)?;
                    self.add(sum, value, false)
                })
            }
            Form::Product(factors) if !term.is_scalar() => factors[1..].iter().try_fold(
                self.body(&factors[0])?,
                |product, factor| match factor.form() {
                    Form::Power(divisor, exponent) if exponent.is(-1) => {
                        self.body(divisor).and_then(|divisor| self.div(product, divisor))
                    }
                    _ => self.body(factor).and_then(|factor| self.mul(product, factor)),
                },
            ),
            Form::Power(base, exponent) if !term.is_scalar() => {
                let (base, exponent) = (self.body(base)?, self.loops.indices.exact(exponent)?);
                if !exponent.is_int()
                    && base.terms.first().is_some_and(|leading| leading != Number::ONE)
                {
                    let message = "not supported: in a long sum or product, a root of a series that does not start with 1";
                    return Err(Error::new(ErrorKind::Unsupported, message).into());
                }
                self.pow_in_loop(base, &exponent)
            }
            Form::Call(function, terms) => {
                let first = if let &Form::Operand(id) = terms[0].form() { Some(id) } else { None };
                let arguments = terms.iter().map(|term| self.body(term)).collect::<Run<_>>()?;
                self.call(*function, first, arguments)
            }
            Form::Loop(looped) if !term.is_scalar() => {
                let saved = (self.terms, self.loops.indices.values[looped.level]);
                let value = if looped.fold == Fold::Sum {
                    self.sum(term, looped)
                } else {
                    self.product(looped)
                };
                (self.terms, self.loops.indices.values[looped.level]) = saved;
                value
            }
            _ => self.scalar(term).map(|word| self.monomial(0, word)),
        }
    }

    /// A copy of as much of a value as this operation keeps.
    pub(in crate::eval) fn shortened(&mut self, value: &Value) -> Value {
        let len = value.terms.len().min(self.terms);
        let cut = (len < value.terms.len()).then_some((value.start + len as i128, None));
        self.value(value.start, value.terms.part(0..len), lower(value.absolute(), cut))
    }
}
