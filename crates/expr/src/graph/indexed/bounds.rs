//! Bounds that hold for the whole tail of a sum or a product.
//!
//! The index is written as `k = start ± u`, and a quantity is held between two polynomials in `u ≥ 0`.
//! A polynomial with no negative coefficient is least at `u = 0`. As `start` moves out, that comes to be so
//! for any polynomial that grows, however it falls at first.

use super::indices::Indices;
use super::quadratic::{Factor, Quadratic};
use super::term::{Domain, Form, LEVELS, Loop, Term};
use crate::Rational;
use crate::numbers::{Algebra, over_one_denominator};
use crate::text::syntax::{Arithmetic, Fold};

const TERMS: usize = 6;

/// A lower bound may be cut down to this, which is beyond every degree that matters.
const HUGE: i128 = 1 << 100;

/// A polynomial in `u`, over a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Growth {
    terms: [i128; TERMS],
    denominator: i128,
}

impl Growth {
    pub(crate) const ZERO: Self = Self::constant(0);
    pub(crate) const ENDLESS: Self = Self::constant(HUGE);

    pub(crate) const fn constant(value: i128) -> Self {
        Self { terms: [value, 0, 0, 0, 0, 0], denominator: 1 }
    }

    /// Its least value, rounded down, if it never falls.
    pub(crate) fn least(self) -> Option<i128> {
        self.terms[1..]
            .iter()
            .all(|&term| term >= 0)
            .then(|| self.terms[0].div_euclid(self.denominator))
    }

    /// Its coefficients, the constant one first.
    pub(super) fn coefficients(self) -> [Rational; TERMS] {
        self.terms.map(|term| Rational::from(term) / Rational::from(self.denominator))
    }

    pub(super) fn with_coefficients(coefficients: &[Rational]) -> Option<Self> {
        let (numerators, denominator) = over_one_denominator(coefficients);
        let mut terms = [0; TERMS];
        for (term, numerator) in terms.iter_mut().zip(numerators) {
            *term = numerator.try_into().ok()?;
        }
        Some(Self { terms, denominator: denominator.try_into().ok()? })
    }

    fn grows(self) -> bool {
        self.least().is_some() && self.terms[1..].iter().any(|&term| term > 0)
    }

    fn is_at_least(self, bound: i128) -> bool {
        self.least().is_some_and(|least| least >= bound)
    }

    fn negated(self) -> Self {
        Self { terms: self.terms.map(i128::saturating_neg), ..self }
    }

    /// Combines the coefficients, over one denominator.
    fn zip(self, other: Self, combine: impl Fn(i128, i128) -> Option<i128>) -> Option<Self> {
        let [a, b] = if self.denominator == other.denominator {
            [1, 1]
        } else {
            [other.denominator, self.denominator]
        };
        let mut terms = [0; TERMS];
        for (k, term) in terms.iter_mut().enumerate() {
            *term = combine(self.terms[k].checked_mul(a)?, other.terms[k].checked_mul(b)?)?;
        }
        Some(Self { terms, denominator: self.denominator.checked_mul(a)? })
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        self.zip(other, i128::checked_add)
    }

    /// A bound below both.
    pub(crate) fn min(self, other: Self) -> Option<Self> {
        if self == Self::ENDLESS || other == Self::ENDLESS {
            return Some(if self == Self::ENDLESS { other } else { self });
        }
        self.zip(other, |a, b| Some(a.min(b)))
    }

    pub(crate) fn is_below(self, other: Self) -> bool {
        other.plus(self.negated()).is_some_and(|gap| gap.least().is_some() && gap.terms[0] > 0)
    }

    fn times(self, other: Self) -> Option<Self> {
        let mut terms = [0i128; TERMS];
        for (i, &a) in self.terms.iter().enumerate().filter(|&(_, &a)| a != 0) {
            for (j, &b) in other.terms.iter().enumerate().filter(|&(_, &b)| b != 0) {
                let term = terms.get_mut(i + j)?;
                *term = term.checked_add(a.checked_mul(b)?)?;
            }
        }
        Some(Self { terms, denominator: self.denominator.checked_mul(other.denominator)? })
    }

    /// A bound below the product of two that are never negative.
    fn times_at_least(self, other: Self) -> Self {
        let least =
            || self.least().unwrap_or(0).saturating_mul(other.least().unwrap_or(0)).min(HUGE);
        self.times(other)
            .filter(|product| product.terms.iter().all(|&term| term <= HUGE))
            .unwrap_or_else(|| Self::constant(least()))
    }
}

/// A lower and an upper bound, where one is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Interval {
    pub low: Option<Growth>,
    pub high: Option<Growth>,
}

impl From<Growth> for Interval {
    fn from(value: Growth) -> Self {
        Self { low: Some(value), high: Some(value) }
    }
}

impl Interval {
    pub(crate) const fn between(low: i128, high: i128) -> Self {
        Self { low: Some(Growth::constant(low)), high: Some(Growth::constant(high)) }
    }

    pub(crate) fn at_least(low: Growth) -> Self {
        Self { low: Some(low), high: None }
    }

    pub(super) fn point(self) -> Option<Growth> {
        self.low.filter(|_| self.low == self.high)
    }

    /// Its one value, as a numerator and a denominator.
    fn constant(self) -> Option<(i128, i128)> {
        self.point()
            .filter(|value| value.terms[1..] == [0; TERMS - 1])
            .map(|value| (value.terms[0], value.denominator))
    }

    pub(crate) fn integer(self) -> Option<i128> {
        self.constant().filter(|(a, b)| a % b == 0).map(|(a, b)| a / b)
    }

    pub(crate) fn is_at_least(self, bound: i128) -> bool {
        self.low.is_some_and(|low| low.is_at_least(bound))
    }

    fn negated(self) -> Self {
        Self { low: self.high.map(Growth::negated), high: self.low.map(Growth::negated) }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let sum = |a: Option<Growth>, b: Option<Growth>| a?.plus(b?);
        Self { low: sum(self.low, other.low), high: sum(self.high, other.high) }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let product = |a: Option<Growth>, b: Option<Growth>| a?.times(b?);
        if [self, other].iter().any(|factor| factor.integer() == Some(0)) {
            return Growth::ZERO.into();
        }
        if let Some(exact) = product(self.point(), other.point()) {
            return exact.into();
        }
        let is_negative = |factor: Self| !factor.is_at_least(0) && factor.negated().is_at_least(0);
        match (self.is_at_least(0), other.is_at_least(0)) {
            _ if is_negative(self) => self.negated().times(other).negated(),
            _ if is_negative(other) => self.times(other.negated()).negated(),
            (true, true) => Self {
                low: self.low.zip(other.low).map(|(a, b)| a.times_at_least(b)),
                high: product(self.high, other.high),
            },
            (true, false) if self.point().is_some() => {
                Self { low: product(self.low, other.low), high: product(self.low, other.high) }
            }
            (true, false) => {
                let below = |bound: Option<Growth>| product(self.high, bound?.min(Growth::ZERO));
                Self {
                    low: below(other.low),
                    high: below(other.negated().low).map(Growth::negated),
                }
            }
            (false, true) => other.times(self),
            (false, false) => Self::default(),
        }
    }

    fn magnitude(self) -> Self {
        [self, self.negated()]
            .into_iter()
            .find(|side| side.is_at_least(0))
            .unwrap_or(Self::at_least(Growth::ZERO))
    }

    fn power(self, exponent: Self) -> Self {
        match (exponent.integer(), self.constant()) {
            (Some(k @ 0..=64), _) => {
                let base =
                    if k % 2 == 0 && self.point().is_none() { self.magnitude() } else { self };
                (0..k).fold(Self::between(1, 1), |power, _| power.times(base))
            }
            (Some(k @ -64..0), Some((a, b))) if a != 0 => {
                let reciprocal =
                    Growth { denominator: a.saturating_abs(), ..Growth::constant(b * a.signum()) };
                Self::from(reciprocal).power(Self::between(-k, -k))
            }
            _ if self.integer() == Some(-1) => Self::between(-1, 1),
            _ if self.is_at_least(1) && exponent.is_at_least(0) => {
                // For a base c ≥ 2, c^(s + v) ≥ c^s·(1 + v/2).
                let base = self.low.and_then(Growth::least).unwrap_or(1);
                let low = exponent.low.unwrap_or(Growth::ZERO);
                let start = low.least().unwrap_or(0);
                let first = Growth::constant(base.saturating_pow(start.min(128) as u32).min(HUGE));
                let rise = low.plus(Growth::constant(2 - start)).and_then(|twice| {
                    twice.times(Growth { denominator: 2, ..Growth::constant(1) })
                });
                Self::at_least(
                    rise.filter(|_| base > 1).map_or(first, |rise| first.times_at_least(rise)),
                )
            }
            _ if self.is_at_least(1) && exponent.negated().is_at_least(0) => Self::between(0, 1),
            _ if self.is_at_least(0) => Self::at_least(Growth::ZERO),
            _ => Self::default(),
        }
    }
}

/// The indices that range over an interval. The others have their values in hand.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tail {
    intervals: [Interval; LEVELS],
    ranging: u32,
}

impl Tail {
    /// The index at this level is `start + direction·u`.
    pub(crate) fn from(level: usize, start: i64, direction: i64) -> Self {
        let mut index = Growth::constant(start.into());
        index.terms[1] = direction.into();
        Self::default().with(level, index.into())
    }

    pub(crate) fn with(mut self, level: usize, interval: Interval) -> Self {
        self.intervals[level] = interval;
        Self { ranging: self.ranging | 1 << level, ..self }
    }

    pub(crate) fn is_fixed(&self, term: &Term) -> bool {
        term.free() & self.ranging == 0
    }

    /// The values of a loop's index, and their number.
    pub(crate) fn domain(&self, indices: &mut Indices, domain: &Domain) -> [Interval; 2] {
        let [lower, upper] = match domain {
            Domain::Between(limits) => limits.each_ref().map(|limit| {
                limit.as_ref().map_or(Interval::default(), |limit| self.interval(indices, limit))
            }),
            Domain::Divisors(multiple) => {
                let values =
                    Interval { low: Some(Growth::constant(1)), ..self.interval(indices, multiple) };
                return [values; 2];
            }
        };
        // Limits that are not integers may cost a value at each end.
        let is_whole = [lower, upper]
            .iter()
            .all(|limit| limit.point().is_some_and(|value| value.denominator == 1));
        let count =
            upper.plus(lower.negated()).plus(Interval::between(if is_whole { 1 } else { -1 }, 1));
        if count.negated().is_at_least(0) {
            return [Interval { low: lower.low, high: upper.high }, Growth::ZERO.into()];
        }
        let [low, high] =
            [count.low, count.high].map(|bound| bound.filter(|bound| bound.is_at_least(0)));
        [
            Interval { low: lower.low, high: upper.high },
            Interval { low: low.or(Some(Growth::ZERO)), high },
        ]
    }

    /// Bounds on a scalar.
    pub(crate) fn interval(&self, indices: &mut Indices, term: &Term) -> Interval {
        if let Some((a, b)) = self.is_fixed(term).then(|| indices.quick(term)).flatten() {
            return Growth { denominator: b.into(), ..Growth::constant(a.into()) }.into();
        }
        let mut of = |term: &Term| self.interval(indices, term);
        match term.form() {
            &Form::Index(level) => self.intervals[level],
            Form::Sum(terms) => {
                let sum = terms.iter().map(of).fold(Interval::between(0, 0), Interval::plus);
                if sum.point().is_some() || sum.low.is_some_and(Growth::grows) {
                    return sum;
                }
                let is_better = |&new: &Growth| {
                    sum.low.is_none_or(|old| old.least().is_none() || old.is_below(new))
                };
                let least = self.quadratic(indices, term).and_then(Quadratic::least);
                let low = least
                    .and_then(|it| Growth::with_coefficients(&it))
                    .filter(is_better)
                    .or(sum.low);
                Interval { low, ..sum }
            }
            Form::Product(terms) => {
                terms.iter().map(of).fold(Interval::between(1, 1), Interval::times)
            }
            Form::Power(base, exponent) => of(base).power(of(exponent)),
            Form::Arithmetic(function, terms) => {
                of_function(*function, of(&terms[0]), terms.get(1).map(of))
            }
            Form::Loop(Loop { fold, level, domain, body }) => {
                let [values, count] = self.domain(indices, domain);
                let each = self.with(*level, values).interval(indices, body);
                if *fold == Fold::Sum { count.times(each) } else { each.power(count) }
            }
            _ => Interval::default(),
        }
    }

    fn quadratic(&self, indices: &mut Indices, term: &Term) -> Option<Quadratic> {
        term.fold(&mut |atom| match atom.form() {
            _ if self.is_fixed(atom) => {
                let (a, b) = indices.quick(atom)?;
                Some(Quadratic::linear([(Factor::One, Rational::from(a) / Rational::from(b))]))
            }
            &Form::Index(level) => {
                Some(match self.intervals[level].point().map(Growth::coefficients) {
                    Some([start, slope, higher @ ..]) if higher.iter().all(Rational::is_zero) => {
                        Quadratic::linear([(Factor::One, start), (Factor::U, slope)])
                    }
                    _ => Quadratic::linear([(Factor::Index(level), Rational::ONE)]),
                })
            }
            Form::Power(base, exponent) if exponent.is(2) => {
                self.quadratic(indices, base).and_then(|base| base.times(&base))
            }
            _ => None,
        })
    }

    /// Whether a scalar is never zero, where it is defined.
    pub(crate) fn is_nonzero(&self, indices: &mut Indices, term: &Term) -> bool {
        let interval = self.interval(indices, term);
        [interval.low, interval.negated().low]
            .into_iter()
            .flatten()
            .any(|low| Growth::ZERO.is_below(low))
            || match term.form() {
                Form::Parameter | Form::Number(_) => true,
                Form::Product(factors) => {
                    factors.iter().all(|factor| self.is_nonzero(indices, factor))
                }
                Form::Power(base, exponent) => exponent.is(-1) || self.is_nonzero(indices, base),
                _ => false,
            }
    }
}

fn of_function(function: Arithmetic, a: Interval, b: Option<Interval>) -> Interval {
    let (natural, b) = (Interval::at_least(Growth::ZERO), b.unwrap_or(Interval::between(1, 1)));
    let above = |shift: i128| Interval { high: None, ..a.plus(Interval::between(shift, shift)) };
    let positive = Interval::at_least(Growth::constant(1));
    match function {
        Arithmetic::Floor => {
            let rounded = a.plus(Interval::between(-1, 0));
            let least = a.low.and_then(Growth::least).filter(|_| !rounded.is_at_least(1));
            Interval { low: least.map(Growth::constant).or(rounded.low), ..rounded }
        }
        Arithmetic::Ceiling => a.plus(Interval::between(0, 1)),
        Arithmetic::Abs => a.magnitude(),
        Arithmetic::Mod if b.is_at_least(0) => Interval { low: natural.low, ..b },
        Arithmetic::Gcd if a.is_at_least(1) => Interval { low: positive.low, ..a },
        Arithmetic::Lcm if b.is_at_least(1) && a.is_at_least(1) => {
            Interval { high: a.times(b).high, ..above(0) }
        }
        Arithmetic::Gcd | Arithmetic::Lcm => natural,
        Arithmetic::Moebius => Interval::between(-1, 1),
        // φ(n) ≥ √(n/2).
        Arithmetic::Totient => {
            let least = a.low.and_then(Growth::least).map_or(1, |n| (n.max(2) / 2).isqrt());
            Interval { low: Some(Growth::constant(least)), ..a }
        }
        Arithmetic::Sigma(1..) if b.is_at_least(1) && a.is_at_least(1) => above(0),
        Arithmetic::Factorial
        | Arithmetic::DoubleFactorial
        | Arithmetic::Prime
        | Arithmetic::Lucas
            if a.is_at_least(1) =>
        {
            above(0)
        }
        Arithmetic::Sigma(_)
        | Arithmetic::Factorial
        | Arithmetic::DoubleFactorial
        | Arithmetic::Prime => positive,
        Arithmetic::Fibonacci if a.is_at_least(2) => above(-1),
        Arithmetic::Fibonacci | Arithmetic::Lucas if a.is_at_least(0) => natural,
        Arithmetic::Binomial => match (b.integer(), a.plus(b.negated())) {
            (Some(k @ 0..=5), _) => (0..k).fold(Interval::between(1, 1), |product, j| {
                product
                    .times(a.plus(Interval::between(-j, -j)))
                    .times(Interval::between(j + 1, j + 1).power(Interval::between(-1, -1)))
            }),
            _ if a.point().is_none_or(|top| top.denominator > 1) || !a.is_at_least(0) => {
                Interval::default()
            }
            (_, gap) if gap.negated().is_at_least(1) || b.negated().is_at_least(1) => {
                Growth::ZERO.into()
            }
            (_, gap) if gap.is_at_least(1) && b.is_at_least(1) => above(0),
            _ => natural,
        },
        Arithmetic::Mod | Arithmetic::Fibonacci | Arithmetic::Lucas => Interval::default(),
    }
}
