//! From a program's value to the terms that were asked for.

use fpseries::sequence::Recurrence;
use fpseries::{Modulus, Residue, Word};

use super::value::{FAR, Value};
use super::{Evaluator, Run, Stop};
use crate::graph::{Id, Kind, to_exponent};
use crate::limits::{MAX_TERMS, check_room};
use crate::program::Terms;
use crate::{Error, ErrorKind, Natural, Query};

/// The largest index whose factorial is multiplied out.
const FACTORIAL_MAX: u64 = 1 << 30;

impl<W: Word> Evaluator<'_, W> {
    pub(crate) fn answer(&mut self, query: &Query) -> Run<Vec<W>> {
        let mut terms = match &query.terms {
            Terms::Nth(index) => {
                let factor =
                    if query.egf { self.factorial(index)? } else { Residue::new(self.ring, 1) };
                return self.nth(index).map(|term| vec![(self.residue(term) * factor).value()]);
            }
            &Terms::First(count) => self.result(count as i128)?.into_dense(count),
            &Terms::AtMost(count) => self.known_terms(count)?,
            Terms::Whole => {
                let whole = self.whole_value(self.program.root)?;
                let mut terms = self.poly(whole)?.into_coefficients();
                terms.resize(terms.len().max(1), W::default());
                terms
            }
        };
        if query.egf {
            let mut factorial = Residue::new(self.ring, 1);
            for (term, k) in terms.iter_mut().zip(1u64..) {
                (*term, factorial) = (
                    (self.residue(*term) * factorial).value(),
                    factorial * Residue::new(self.ring, k),
                );
            }
        }
        Ok(terms)
    }

    fn whole_value(&mut self, id: Id) -> Run<Value<W>> {
        self.mark_whole(id);
        self.evaluate(id, FAR)
    }

    /// The program's value, known below `x^end`.
    fn result(&mut self, end: i128) -> Run<Value<W>> {
        if end <= MAX_TERMS as i128 {
            check_room(end as usize, 2 * size_of::<W>())?;
        }
        let value = self.evaluate(self.program.root, end)?;
        if value.has_pole() { Err(pole(value.start).into()) } else { Ok(value) }
    }

    /// The first `count` terms, or those that the inputs' precision determines if there are any.
    fn known_terms(&mut self, count: usize) -> Run<Vec<W>> {
        let value = self.approach(self.program.root, count as i128)?;
        if value.has_pole() {
            return Err(pole(value.start).into());
        }
        let known = value.precision.map_or(count, |end| end.clamp(0, count as i128) as usize);
        let cause = value.obstacle.as_ref().and_then(|obstacle| obstacle.cause.as_deref());
        if known < count
            && (known == 0 || !matches!(cause, Some(fpseries::Error::UnknownTerm { .. })))
        {
            return Err(Self::more(&value));
        }
        check_room(known, 2 * size_of::<W>())?;
        Ok(value.into_dense(known))
    }

    fn nth(&mut self, index: &Natural) -> Run<W> {
        let (shape, position) = (
            self.program.graph.shape(self.program.root),
            i128::try_from(index).unwrap_or(FAR).min(FAR),
        );
        let degree = shape.degrees[0].max(shape.degrees[1]);
        // A fraction costs a few products of its own degree for each bit of the index.
        let is_far = position > 64 * i128::from(degree) + 1024
            || (position > MAX_TERMS as i128 && degree < MAX_TERMS as u64 / 8);
        match self.program.fraction {
            Some(fraction) if is_far => self.nth_of_fraction(fraction, index),
            None if is_far && shape.is_polynomial() => {
                self.whole_value(self.program.root).map(|value| term(&value, position))
            }
            _ => match self.result(position + 1) {
                Err(Stop::Fail(error))
                    if error.kind() == ErrorKind::Limit && shape.kind == Kind::Series =>
                {
                    let advice = "a far term needs a formula that is a quotient of polynomials";
                    Err(error.clone().reworded(format!("{error}; {advice}")).into())
                }
                value => Ok(term(&value?, position)),
            },
        }
    }

    fn nth_of_fraction(&mut self, [numerator, denominator]: [Id; 2], index: &Natural) -> Run<W> {
        // A few terms first: they show a division by zero that clearing denominators would hide.
        self.result(1)?;
        let (numerator, denominator) =
            (self.whole_value(numerator)?, self.whole_value(denominator)?);
        self.resolve(&denominator)?;
        let numerator = Value { start: (numerator.start - denominator.start).max(0), ..numerator };
        let recurrence = Recurrence::from_fraction(
            &self.poly(numerator)?,
            &self.poly(Value { start: 0, ..denominator })?,
        )?;
        Ok(recurrence.nth(to_exponent(&index.clone().into())?)?)
    }

    fn factorial(&self, index: &Natural) -> Run<Residue<fpseries::Ring<W>>> {
        let residue = |k: u64| Residue::new(self.ring, k);
        match u64::try_from(index) {
            _ if *index >= Natural::from(self.ring.value()) && self.roots().is_none() => {
                Ok(residue(0))
            }
            Ok(k @ ..=FACTORIAL_MAX) => {
                Ok((1..=k).fold(residue(1), |product, k| product * residue(k)))
            }
            _ => Err(Error::limit(format!(
                "the factorial of an index past the limit of {FACTORIAL_MAX} takes too long"
            ))
            .into()),
        }
    }
}

fn term<W: Word>(value: &Value<W>, position: i128) -> W {
    usize::try_from(position - value.start)
        .ok()
        .and_then(|at| value.terms.get(at).copied())
        .unwrap_or_default()
}

fn pole(start: i128) -> Error {
    Error::from(fpseries::Error::Pole)
        .reworded(format!("the result has a pole: it starts at the negative power x^{start}"))
}
