//! Series in two variables, as lists of terms with exact coefficients.

use std::cell::Cell;
use std::collections::BTreeMap;

use dashu_base::{BitTest, Signed, UnsignedAbs};

use crate::{Integer, Natural, Rational};

/// Exponents are counted in these parts, which is fine enough for `eta`.
pub(super) const UNIT: i64 = 24;

/// The precision of a series that lacks no term.
const EXACT: i64 = 1 << 50;

/// A polynomial with more terms than this is cut off like any series.
const WHOLE_TERMS_MAX: usize = 40;

/// A program is given up on past this many products of words.
const WORK_MAX: usize = 1 << 18;

thread_local! {
    /// The power of `x` at which series are cut off, and the work that has been done.
    static HORIZON: Cell<i64> = const { Cell::new(0) };
    static WORK: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn start(rows: usize) {
    HORIZON.set(rows as i64 * UNIT);
    WORK.set(0);
}

pub(super) fn horizon() -> i64 {
    HORIZON.get()
}

/// Counts some work, and gives up if there has been too much.
pub(super) fn spend(work: usize) -> Option<()> {
    WORK.set(WORK.get().saturating_add(work));
    (WORK.get() <= WORK_MAX).then_some(())
}

pub(super) fn words(value: &Rational) -> usize {
    1 + (value.numerator().bit_len() + value.denominator().bit_len()) / 64
}

/// Whatever has no value, or none that this plain code can find, is `None`.
#[derive(Clone, Debug)]
pub(super) struct Series {
    /// By the exponents of `x` and of `y`. None is zero.
    pub terms: BTreeMap<[i64; 2], Rational>,
    /// The power of `x` from which the terms are unknown.
    pub known: i64,
}

impl From<Rational> for Series {
    fn from(value: Rational) -> Self {
        Self::monomial(value, [0, 0])
    }
}

impl From<i64> for Series {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl Series {
    pub(super) fn monomial(coefficient: Rational, exponents: [i64; 2]) -> Self {
        Self::new([(exponents, coefficient)], EXACT)
    }

    pub(super) fn new(
        terms: impl IntoIterator<Item = ([i64; 2], Rational)>,
        mut known: i64,
    ) -> Self {
        let mut sums = BTreeMap::<_, Rational>::new();
        for (exponents, coefficient) in terms {
            *sums.entry(exponents).or_default() += coefficient;
        }
        sums.retain(|_, coefficient| !coefficient.is_zero());
        let is_whole = known > EXACT / 2 && sums.len() <= WHOLE_TERMS_MAX;
        known = if is_whole { EXACT } else { known.min(horizon()) };
        sums.retain(|&[x, _], _| x < known);
        Self { terms: sums, known }
    }

    /// Itself, with nothing known from this power on.
    pub(super) fn below(self, known: i64) -> Self {
        Self::new(self.terms, self.known.min(known))
    }

    pub(super) fn is_exact(&self) -> bool {
        self.known == EXACT
    }

    /// The lowest power of `x` that it may have.
    pub(super) fn valuation(&self) -> i64 {
        self.terms.keys().next().map_or(self.known, |&[x, _]| x)
    }

    pub(super) fn number(&self) -> Option<Rational> {
        let is_constant =
            self.is_exact() && self.terms.keys().all(|&exponents| exponents == [0, 0]);
        is_constant.then(|| self.terms.values().next().cloned().unwrap_or_default())
    }

    /// Each term made into another, and the precision moved.
    pub(super) fn map(
        &self,
        shift: i64,
        term: impl Fn([i64; 2], &Rational) -> Option<([i64; 2], Rational)>,
    ) -> Option<Self> {
        let terms = self.terms.iter().map(|(&exponents, coefficient)| term(exponents, coefficient));
        Some(Self::new(terms.collect::<Option<Vec<_>>>()?, self.known + shift))
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self::new(
            self.terms.clone().into_iter().chain(other.terms.clone()),
            self.known.min(other.known),
        )
    }

    pub(super) fn scaled(&self, factor: &Rational) -> Self {
        Self::new(self.terms.iter().map(|(&exponents, c)| (exponents, c * factor)), self.known)
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(&Rational::NEG_ONE))
    }

    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        let known = (self.known + other.valuation()).min(other.known + self.valuation());
        let end = if known > EXACT / 2 { EXACT } else { known.min(horizon()) };
        let mut terms = Vec::new();
        for (&[x, y], a) in &self.terms {
            for (&[u, v], b) in other.terms.iter().take_while(|&(&[u, _], _)| x + u < end) {
                spend(words(a) * words(b))?;
                terms.push(([x + u, y + v], a * b));
            }
        }
        Some(Self::new(terms, known))
    }

    /// Its first term, if no other has that power of `x`.
    fn leading(&self) -> Option<([i64; 2], Rational)> {
        let mut terms = self.terms.iter();
        let (&exponents, coefficient) = terms.next()?;
        terms
            .next()
            .is_none_or(|(next, _)| next[0] > exponents[0])
            .then(|| (exponents, coefficient.clone()))
    }

    /// Long division, from the lowest term up.
    pub(super) fn over(&self, divisor: &Self) -> Option<Self> {
        let ([x, y], leading) = divisor.leading()?;
        let (mut rest, mut quotient) = (self.clone(), Vec::new());
        let is_monomial = divisor.is_exact() && divisor.terms.len() == 1;
        while let Some((&[u, v], c)) =
            rest.terms.first_key_value().filter(|&(&[u, _], _)| is_monomial || u - x < horizon())
        {
            let term = ([u - x, v - y], c / &leading);
            spend(rest.terms.len())?;
            rest = rest.minus(&Self::monomial(term.1.clone(), term.0).times(divisor)?);
            quotient.push(term);
        }
        Some(Self::new(quotient, rest.valuation() - x))
    }

    /// `Σ coefficient(k)·self^k`, for a series with no constant term.
    pub(super) fn put_into(&self, coefficient: impl Fn(i64) -> Option<Rational>) -> Option<Self> {
        (self.valuation() > 0).then_some(())?;
        let (mut sum, mut power) = (Self::from(0), Self::from(1));
        for k in 0.. {
            if power.valuation() >= horizon() {
                break;
            }
            sum = sum.plus(&power.scaled(&coefficient(k)?));
            power = power.times(self)?;
        }
        Some(sum.below(power.valuation()))
    }

    /// A root starts from the positive number, if there are two.
    pub(super) fn power(&self, exponent: &Rational) -> Option<Self> {
        if let Some(count) = whole(exponent).filter(|count| (0..=8).contains(count)) {
            return (0..count).try_fold(Self::from(1), |power, _| power.times(self));
        }
        if self.terms.is_empty() {
            let known =
                i64::try_from((exponent * Rational::from(self.known)).floor()).unwrap_or(EXACT);
            return (*exponent > Rational::ZERO)
                .then(|| Self::new([], if self.is_exact() { EXACT } else { known }));
        }
        let Some((exponents, leading)) = self.leading() else {
            let count = whole(exponent).filter(|&count| count > 0)?;
            return self
                .power(&(count / 2).into())?
                .times(&self.power(&(count - count / 2).into())?);
        };
        let raised = |own: i64| {
            whole(&(exponent * Rational::from(own))).filter(|power| power.abs() < EXACT >> 8)
        };
        let first = Self::monomial(
            number_power(&leading, exponent)?,
            [raised(exponents[0])?, raised(exponents[1])?],
        );
        let rest = self.over(&Self::monomial(leading, exponents))?.minus(&1.into());
        first.times(&rest.put_into(|k| binomial(exponent, k))?)
    }

    /// With `x` and `y` for its variables. Unless it is a polynomial, `x` has no constant term.
    pub(super) fn at(&self, x: &Self, y: &Self) -> Option<Self> {
        let power = |base: &Self, exponent: i64| {
            base.power(&(Rational::from(exponent) / Rational::from(UNIT)))
        };
        let mut sum = Self::from(0);
        for (&[i, j], coefficient) in &self.terms {
            sum = sum.plus(&power(x, i)?.times(&power(y, j)?)?.scaled(coefficient));
        }
        match self.known {
            EXACT => Some(sum),
            known if known > 0 && x.valuation() > 0 && y.valuation() >= 0 => {
                Some(sum.below(known.saturating_mul(x.valuation().min(horizon())) / UNIT))
            }
            _ => None,
        }
    }
}

pub(super) fn whole(value: &Rational) -> Option<i64> {
    value.numerator().try_into().ok().filter(|_| value.is_int())
}

pub(super) fn binomial(top: &Rational, bottom: i64) -> Option<Rational> {
    spend(bottom.max(0) as usize * words(top))?;
    let step = |value: Rational, k: i64| value * (top - Rational::from(k)) / Rational::from(k + 1);
    Some(if bottom < 0 { Rational::ZERO } else { (0..bottom).fold(Rational::ONE, step) })
}

fn number_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let degree = usize::try_from(exponent.denominator()).ok()?;
    let root = |n: Natural| Some(n.nth_root(degree)).filter(|root| root.pow(degree) == n);
    let sign = Some(base.sign()).filter(|_| degree % 2 == 1 || !base.is_negative())?;
    let above = Integer::from_parts(sign, root(base.numerator().unsigned_abs())?);
    let root = Rational::from_parts(above, root(base.denominator().clone())?);
    let count = isize::try_from(exponent.numerator()).ok()?;
    if root.is_one() {
        return Some(root);
    }
    spend(count.unsigned_abs().saturating_mul(words(&root)) / 8)?;
    Some(root.pow(count))
}
