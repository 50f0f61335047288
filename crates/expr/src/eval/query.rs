//! From a program's value to the terms that were asked for.

use super::evaluator::Evaluator;
use super::stop::{Run, Stop};
use super::value::{FAR, Value};
use crate::graph::{Id, Kind, to_exponent};
use crate::interface::query::{Query, Terms};
use crate::limits::{MAX_TERMS, check_room};
use crate::modulo::{Number, Residues};
use crate::{Error, ErrorKind, Integer, Natural};

impl Evaluator<'_> {
    pub(crate) fn answer(&mut self, query: &Query) -> Run<Residues> {
        let first = query.first_degree();
        let mut factorial = Number::ONE;
        if query.egf {
            let negative = |_| {
                Error::no_answer(
                    "an exponential generating function has no terms of negative degree",
                )
            };
            factorial = self.factorial(&first.clone().try_into().map_err(negative)?)?;
        }
        self.caller.allows_pole = query.from.is_some();
        let mut terms = match &query.terms {
            Terms::Nth(_) => self.window(&first, 1)?,
            &Terms::First(count) if query.from.is_some() => self.window(&first, count)?,
            &Terms::First(count) => self.result(count as i128)?.into_dense(count),
            &Terms::AtMost(count) if self.is_far(position(&first)) => self.window(&first, count)?,
            &Terms::AtMost(count) => self.known_terms(position(&first), count)?,
            Terms::Whole => {
                let whole = self.whole_value(self.program.root)?.starting_at(position(&first));
                let mut terms = self.poly(whole)?;
                terms.resize(terms.len().max(1));
                terms
            }
        };
        if query.egf {
            self.ring.mul_by_factorials(&mut terms, &self.ring.integer(&first), &factorial);
        }
        Ok(terms)
    }

    fn whole_value(&mut self, id: Id) -> Run<Value> {
        self.mark_whole(id);
        self.evaluate(id, FAR)
    }

    /// The program's value, known below `x^end`.
    fn result(&mut self, end: i128) -> Run<Value> {
        if end <= MAX_TERMS as i128 {
            check_room(end.max(0) as usize, 2 * self.ring.bytes())?;
        }
        let value = self.evaluate(self.program.root, end)?;
        if value.has_pole() && !self.caller.allows_pole {
            Err(pole(value.start).into())
        } else {
            Ok(value)
        }
    }

    /// `count` terms from the `first`, or those that the inputs' precision determines if there are any.
    fn known_terms(&mut self, first: i128, count: usize) -> Run<Residues> {
        let value = self.approach(self.program.root, first + count as i128)?;
        if value.has_pole() && !self.caller.allows_pole {
            return Err(pole(value.start).into());
        }
        let value = value.starting_at(first);
        let known = value.precision.map_or(count, |end| end.clamp(0, count as i128) as usize);
        let cause = value.obstacle.as_ref().and_then(|obstacle| obstacle.cause.as_deref());
        if known < count
            && (known == 0 || !matches!(cause, Some(fpseries::Error::UnknownTerm { .. })))
        {
            return Err(Self::more(&value));
        }
        check_room(known, 2 * self.ring.bytes())?;
        Ok(value.into_dense(known))
    }

    /// Up to `count` terms from the first that is not zero.
    pub(crate) fn leading_terms(&mut self, count: usize) -> Run<Residues> {
        let value = self.with_terms(self.program.root, count)?;
        let known = value.relative().map_or(count, |(len, _)| len.clamp(0, count as i128) as usize);
        let cause = value.obstacle.as_ref().map(|obstacle| obstacle.cause.as_deref());
        match cause {
            None | Some(Some(fpseries::Error::UnknownTerm { .. })) => {}
            Some(_)
                if !matches!(value.obstacle.as_deref(), Some(Error { remedy: Some(_), .. }))
                    && known > 0 => {}
            Some(_) => return Err(Self::more(&value)),
        }
        Ok(Value { start: 0, ..value }.into_dense(known))
    }

    /// A fraction costs a few products of its own degree for each bit of the index.
    fn is_far(&self, position: i128) -> bool {
        let shape = self.program.graph.shape(self.program.root);
        let degree = shape.degrees[0].max(shape.degrees[1]);
        position > 64 * i128::from(degree) + 1024
            || (position > MAX_TERMS as i128 && degree < MAX_TERMS as u64 / 8)
    }

    /// `count` terms from the `first`, which may be far.
    fn window(&mut self, first: &Integer, count: usize) -> Run<Residues> {
        let (shape, position) = (self.program.graph.shape(self.program.root), position(first));
        check_room(count, 2 * self.ring.bytes())?;
        let value = match self.program.fraction {
            Some(fraction) if self.is_far(position) => {
                return self.window_of_fraction(fraction, first, count);
            }
            None if self.is_far(position) && shape.is_polynomial() => {
                self.whole_value(self.program.root)?
            }
            _ => match self.result(position + count as i128) {
                Err(Stop::Fail(error))
                    if error.kind() == ErrorKind::Limit
                        && shape.kind == Kind::Series
                        && position > MAX_TERMS as i128 / 2 =>
                {
                    let advice = "a far term needs a quotient of polynomials, or a formula whose recurrence can be derived";
                    return Err(error.clone().reworded(format!("{error}; {advice}")).into());
                }
                value => value?,
            },
        };
        Ok(value.starting_at(position).into_dense(count))
    }

    fn window_of_fraction(
        &mut self,
        [numerator, denominator]: [Id; 2],
        first: &Integer,
        count: usize,
    ) -> Run<Residues> {
        // A few terms first: they show a division by zero that clearing denominators would hide.
        self.result(1)?;
        let numerator = self.whole_value(numerator)?;
        let denominator = self.whole_value(denominator)?;
        self.resolve(&denominator)?;
        let start = numerator.start - denominator.start;
        let numerator = Value { start: start.max(0), ..numerator };
        let denominator = Value { start: 0, ..denominator };
        let fraction = [self.poly(numerator)?, self.poly(denominator)?];
        Ok(self.ring.fraction_terms(
            fraction,
            to_exponent(&(first - start.min(0)).into())?,
            count,
        )?)
    }

    fn factorial(&self, index: &Natural) -> Run<Number> {
        match u64::try_from(index) {
            _ if *index >= self.ring.modulus() && self.roots().is_none() => Ok(Number::ZERO),
            Ok(k) => Ok(self.ring.factorial(k)?),
            Err(_) => {
                Err(Error::limit("the index of a factorial is past the limit of 2^64").into())
            }
        }
    }
}

/// A degree, or one that is as good as infinite.
fn position(degree: &Integer) -> i128 {
    i128::try_from(degree)
        .unwrap_or(if *degree < Integer::ZERO { -FAR } else { FAR })
        .clamp(-FAR, FAR)
}

fn pole(start: i128) -> Error {
    Error::from(fpseries::Error::Pole)
        .reworded(format!("the result has a pole: it starts at the negative power x^{start}; to see its terms, use --from {start}"))
}
