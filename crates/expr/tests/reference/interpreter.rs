//! The value of a tree.

use super::functions::{calculus, divisors, hypergeom, of_numbers, of_series, x, y};
use super::programs::tree::{Limit, Loop, Name, Node, Range};
use super::series::{Series, UNIT, horizon, spend, whole};
use crate::Rational;

/// An infinite range is followed for twice the rows and this many values more. The generator's degrees do not
/// fall after that, and the last of those values must change nothing.
const EXTRA_VALUES: i64 = 8;
const IDLE_VALUES: usize = 4;

#[derive(Default)]
pub(super) struct Interpreter {
    /// The later of two with one name hides the other.
    pub bound: Vec<(Name, Series)>,
    /// The terms of `a`.
    pub sequence: Vec<Rational>,
}

impl Interpreter {
    fn named(&self, name: &str) -> Option<Series> {
        match name {
            "x" => Some(x()),
            "y" => Some(y()),
            _ => Some(self.bound.iter().rfind(|(own, _)| *own == name)?.1.clone()),
        }
    }

    fn number(&mut self, node: &Node) -> Option<Rational> {
        self.value(node)?.number()
    }

    pub(super) fn value(&mut self, node: &Node) -> Option<Series> {
        spend(1)?;
        match node {
            Node::Number(value) => Some(value.clone().into()),
            Node::Name(name) => self.named(name),
            Node::Infinity | Node::List(_) => None,
            Node::Negation(operand) => Some(Series::from(0).minus(&self.value(operand)?)),
            Node::Binary(op, operands) => {
                let (a, b) = (self.value(&operands[0])?, self.value(&operands[1])?);
                match (op, b.number()) {
                    ('+', _) => Some(a.plus(&b)),
                    ('-', _) => Some(a.minus(&b)),
                    ('*', _) => a.times(&b),
                    ('/', _) => a.over(&b),
                    (_, Some(exponent)) => a.power(&exponent),
                    _ => of_series("exp", &[of_series("log", &[a])?.times(&b)?]),
                }
            }
            Node::Call(name, arguments) => self.call(name, arguments),
            Node::Loop(looped) => self.looped(looped),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Node]) -> Option<Series> {
        if let [Node::List(upper), Node::List(lower), f] = arguments {
            let [upper, lower] = [upper, lower]
                .map(|list| list.iter().map(|a| self.number(a)).collect::<Option<Vec<_>>>());
            return hypergeom(&upper?, &lower?, &self.value(f)?);
        }
        let values =
            arguments.iter().map(|argument| self.value(argument)).collect::<Option<Vec<_>>>()?;
        let numbers = values.iter().map(Series::number).collect::<Option<Vec<_>>>();
        let variable = usize::from(matches!(arguments, [_, Node::Name("y")]));
        match (name, self.named(name), numbers) {
            (_, Some(series), _) => series.at(&values[0], values.get(1).unwrap_or(&y())),
            ("a", _, Some(index)) => {
                Some(self.sequence.get(usize::try_from(whole(&index[0])?).ok()?)?.clone().into())
            }
            ("diff" | "int", ..) => calculus(&values[0], variable, name == "diff"),
            ("polynomial_gcd", ..) if values.iter().any(|f| f.number().is_none()) => {
                of_series("gcd", &values)
            }
            ("gcd", _, numbers) => of_numbers(name, &numbers?).map(Series::from),
            (_, _, numbers) => {
                let number = numbers.and_then(|numbers| of_numbers(name, &numbers));
                number.map(Series::from).or_else(|| of_series(name, &values))
            }
        }
    }

    fn looped(&mut self, looped: &Loop) -> Option<Series> {
        let [lower, upper] = match &looped.range {
            Range::Between(limits) => limits,
            Range::Divisors(n) => {
                let values = divisors(whole(&self.number(n)?)?)?;
                return self.fold(looped, values, false);
            }
        };
        let mut end = |Limit { value, is_strict }: &Limit, inward: i64| {
            let Some(node) = value else { return Some(None) };
            let limit = self.number(node)? * Rational::from(inward);
            let least = if *is_strict { limit.floor() + 1 } else { limit.ceil() };
            Some(Some(i64::try_from(least).ok()? * inward))
        };
        let reach = 2 * horizon() / UNIT + EXTRA_VALUES;
        match (end(lower, 1)?, end(upper, -1)?) {
            (Some(first), Some(last)) => self.fold(looped, first..=last, false),
            (Some(first), None) => self.fold(looped, first..=first.max(0) + reach, true),
            (None, Some(last)) => self.fold(looped, (last.min(0) - reach..=last).rev(), true),
            (None, None) => {
                let down = self.fold(looped, (-reach..0).rev(), true)?;
                let up = self.fold(looped, 0..=reach, true)?;
                if looped.is_sum { Some(down.plus(&up)) } else { down.times(&up) }
            }
        }
    }

    fn fold(
        &mut self,
        looped: &Loop,
        values: impl IntoIterator<Item = i64>,
        goes_on: bool,
    ) -> Option<Series> {
        let identity = Series::from(i64::from(!looped.is_sum));
        let (mut total, mut reaches) = (identity.clone(), Vec::new());
        for k in values {
            self.bound.push((looped.index, k.into()));
            let term = self.value(&looped.body);
            self.bound.pop();
            let term = if goes_on { term?.below(horizon()) } else { term? };
            reaches.push(term.minus(&identity));
            total = if looped.is_sum { total.plus(&term) } else { total.times(&term)? };
        }
        let is_idle = reaches.iter().rev().take(IDLE_VALUES).all(|change| change.terms.is_empty());
        (is_idle || !goes_on).then_some(total)
    }
}
