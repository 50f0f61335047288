//! The built-in functions of values.

use fpseries::Error::NoSuchTerm;

use super::evaluator::Evaluator;
use super::stop::{Run, Stop};
use super::value::{Bound, Value, lower, moved};
use crate::graph::{Id, Kind};
use crate::limits::check_room;
use crate::modulo::{Number, Residues};
use crate::text::syntax::Function;
use crate::{Error, Rational};

impl Evaluator<'_> {
    /// `first` is the node of the first argument, unless that depends on an index.
    pub(super) fn call(
        &mut self,
        function: Function,
        first: Option<Id>,
        arguments: Vec<Value>,
    ) -> Run<Value> {
        let mut arguments = arguments.into_iter();
        let [f, g] = [(); 2].map(|()| arguments.next().unwrap_or_default());
        if let (Function::Int | Function::Compose, Some(first)) = (function, first) {
            self.count_terms(first, &f);
        }
        let keeps_degrees = match function {
            Function::Compose => {
                g.start <= 1 && !(g.is_monomial() && g.terms.get(0) == Number::ONE)
            }
            _ => matches!(function, Function::Revert | Function::Int),
        };
        self.decisions.is_functional |= keeps_degrees
            && first.is_none_or(|id| self.program.graph.shape(id).kind == Kind::Recursive);
        match function {
            _ if function.needs_polynomials() => self.of_polynomials(function, f, g),
            Function::Compose => self.compose(first, f, g),
            Function::Diff => Ok(self.diff(f)),
            Function::Int
                if f.precision.is_none() || !(0..=self.terms as i128).contains(&f.start) =>
            {
                self.int_termwise(f)
            }
            _ => self.of_series(function, first, f),
        }
    }

    fn of_polynomials(&mut self, function: Function, f: Value, g: Value) -> Run<Value> {
        self.decisions.steer(g.end());
        let terms = self.ring.poly_call(function, self.poly(f)?, self.poly(g)?)?;
        if function == Function::Gcd {
            self.decisions.record(terms.len());
        }
        Ok(self.exact(0, terms))
    }

    /// A value with no pole as a series from degree zero, and how far that goes.
    fn series(&mut self, name: &str, f: Value, min_len: i128) -> Run<(Residues, Bound)> {
        if f.has_pole() {
            return Err(Error::no_answer(format!(
                "{name} needs a power series, and this one has a pole"
            ))
            .into());
        }
        if !f.is_known_below(min_len) {
            return Err(Self::more(&f));
        }
        self.note_reach(f.end());
        let (len, bound) = self.capped(f.absolute());
        Ok((f.into_dense(len), bound))
    }

    fn of_series(&mut self, function: Function, id: Option<Id>, f: Value) -> Run<Value> {
        // Pólya's operators depend on more than residues, so terms that have vanished still count.
        let is_pointwise = match function {
            Function::Mset | Function::Pset | Function::Cyc => {
                id.is_some_and(|id| self.program.graph.shape(id).kind == Kind::Constant)
            }
            _ => function != Function::Revert,
        };
        if is_pointwise && f.precision.is_none() && (0..=1).contains(&f.end()) && f.start == 0 {
            return Ok(self.exact(0, self.ring.series_call(function, &mut f.into_dense(1))?));
        }
        let is_integral = function == Function::Int;
        let min_len = if function == Function::Revert { 2 } else { i128::from(!is_integral) };
        let (mut f, mut bound) = self.series(function.name(), f, min_len)?;
        bound = moved(bound, is_integral.into());
        let result = match self.ring.series_call(function, &mut f) {
            // The terms before the missing one may be all that is needed.
            Err(missing @ NoSuchTerm { index, .. }) => {
                bound = Some((index as i128, Some(Box::new(missing.into()))));
                f.truncate(index - usize::from(is_integral));
                self.ring.series_call(function, &mut f)?
            }
            result => result?,
        };
        Ok(self.value(0, result, bound))
    }

    pub(super) fn diff(&mut self, mut f: Value) -> Value {
        self.ring.mul_by_indices(&mut f.terms, &self.ring.integer(&f.start.into()));
        let bound = moved(f.absolute(), -1);
        self.value(f.start - 1, f.terms, bound)
    }

    /// The integral of an exact value, whose zero terms stay zero, or of one that starts far from
    /// `x^0`.
    fn int_termwise(&mut self, mut f: Value) -> Run<Value> {
        if !f.is_known_below(0) {
            return Err(Self::more(&f));
        }
        let (mut bound, is_exact) = (moved(f.absolute(), 1), f.precision.is_none());
        if !is_exact {
            let (len, capped) = self.capped(f.relative());
            f.terms.resize(len);
            bound = moved(capped, f.start + 1);
        }
        let (ring, mut terms) = (self.ring, Residues::default());
        for (term, degree) in f.terms.iter().zip(f.start + 1..) {
            let quotient = match ring.quotient(&term, &ring.integer(&degree.into())) {
                _ if term == Number::ZERO && (is_exact || degree == 0) => term,
                Ok(quotient) => quotient,
                Err(_) if degree == 0 => {
                    return Err(Error::no_answer(
                        "the integral of the pole 1/x is a logarithm, not a power series",
                    )
                    .into());
                }
                Err(cause) => {
                    let message = format!(
                        "the term of x^{degree} needs a division by {degree}, which is not invertible mod {ring}"
                    );
                    let missing = Error::from(cause).reworded(message);
                    if self.is_whole() {
                        return Err(missing.into());
                    }
                    bound = Some((degree, Some(Box::new(missing))));
                    break;
                }
            };
            ring.push(&mut terms, &quotient);
        }
        Ok(self.value(f.start + 1, terms, bound))
    }

    fn compose(&mut self, outer: Option<Id>, mut f: Value, mut g: Value) -> Run<Value> {
        if !g.is_known_below(1) {
            return Err(Self::more(&g));
        }
        if g.is_zero() {
            return match f.start {
                _ if f.has_pole() => Err(fpseries::Error::DivisionByZero.into()),
                _ if !f.is_known_below(1) => Err(Self::more(&f)),
                _ => Ok(self.exact(0, f.into_dense(1))),
            };
        }
        // The power of x that f starts with is raised apart, since it may be negative or huge.
        let factor = self.pow(g.clone(), &Rational::from(f.start))?;
        let f_bound = f.relative();
        if g.start <= 0 {
            if let Some(outer) = outer
                .filter(|&id| f_bound.is_some() && self.program.graph.shape(id).is_polynomial())
            {
                return Err(Stop::NeedWhole(outer));
            }
            if f_bound.is_some() {
                let message = "an inner series with a constant term or a pole can be put \
                    only into a polynomial or a quotient of two";
                return Err(Error::no_answer(message).into());
            }
            // For a pole, f(g) is g^d times the reverse of f at 1/g.
            if g.start < 0 {
                let (one, degree) = (self.monomial(0, Number::ONE), f.terms.len().max(1) - 1);
                let reverse = self.exact(0, f.terms.reversed());
                let inverse = self.div(one, g.clone())?;
                let top = self.pow(g, &degree.into())?;
                let rest = self.compose(None, reverse, inverse)?;
                return self.mul(factor, top).and_then(|power| self.mul(power, rest));
            }
            f.terms = self.ring.poly_call(Function::Shift, f.terms, g.terms.part(0..1))?;
            g.terms.remove_first(1);
            let bound = g.absolute();
            g = self.value(1, g.terms, bound);
        }
        let degree = (f.terms.len().saturating_sub(1) as i128).saturating_mul(g.end() - 1);
        let composed = if f_bound.is_none() && (f.terms.len() <= 1 || g.is_zero()) {
            f.terms.truncate(1);
            self.exact(0, f.terms)
        } else if f_bound.is_none()
            && g.precision.is_none()
            && (degree < self.terms as i128 || self.is_whole())
        {
            check_room(usize::try_from(degree).unwrap_or(usize::MAX), 4 * self.ring.bytes())?;
            self.exact(0, self.ring.poly_call(Function::Compose, f.terms, self.poly(g)?)?)
        } else {
            let reach = f_bound.map(|(len, obstacle)| {
                (len.saturating_mul(g.start).min(super::value::FAR), obstacle)
            });
            let (inner, bound) = self.series("compose", g, 1)?;
            let (len, bound) = self.capped(lower(bound, reach));
            self.value(0, self.ring.series_compose(f.terms, inner, len)?, bound)
        };
        self.mul(factor, composed)
    }
}
