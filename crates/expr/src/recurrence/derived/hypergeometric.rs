//! The equation of an infinite sum whose consecutive terms have a rational ratio.

use fpseries::{Poly, Ring};

use super::equation::Equation;
use super::quotient::{DEGREE_MAX, Quotient};
use crate::graph::indexed::{Domain, Form, Loop, Term};
use crate::numbers::{Algebra, Fraction};
use crate::text::syntax::{Arithmetic, Fold};

/// The greatest slope of an index, and the greatest power.
const SMALL: i64 = 16;

/// A term is `t(k)·x^(slope·k + offset)`, with `below(k)·t(k + 1) = above(k)·t(k)`. Nothing is cancelled, so that
/// holds where a term is zero too.
#[derive(Clone)]
struct Ratio {
    factor: Fraction<Poly<Ring>>,
    degree: Progression,
}

/// `slope·k + offset`.
#[derive(Clone, Copy, Default)]
struct Progression {
    slope: i64,
    offset: i64,
}

/// The index of the sum.
struct Index {
    ring: Ring,
    level: usize,
    first: i64,
}

/// With `θ = x·d/dx` acting as `slope·k + offset`, the sum is killed by `below(k − 1) − x^slope·above(k)`, once both have
/// the factor that removes the first term.
pub(super) fn equation(ring: Ring, sum: &Term) -> Option<Equation> {
    let Form::Loop(Loop {
        fold: Fold::Sum,
        level,
        domain: Domain::Between([Some(first), None]),
        body,
    }) = sum.form()
    else {
        return None;
    };
    let &Form::Integer(first @ 0..=SMALL) = first.form() else { return None };
    let Ratio { factor: Fraction { above, below }, degree } =
        Index { ring, level: *level, first }.ratio(body)?;
    let slope = Some(degree.slope).filter(|slope| (1..=SMALL).contains(slope))?;
    let polynomial = |terms: &[i64]| Quotient::polynomial(ring, terms);
    let in_theta = |f: Poly<Ring>, lag: i64| {
        let k =
            &polynomial(&[-degree.offset - lag * slope, 1]) * &polynomial(&[slope]).inverse()?;
        (f * Poly::from_signed(ring, &[1 - first, 1])).compose(&k.above).ok()
    };
    let above = in_theta(above, 0)?;
    let below = in_theta(below, 1)?;
    let power = polynomial(&[0, 1]).power(slope)?;
    let number = |value: u64| Quotient::from(Poly::new(ring, [value]));
    let weight =
        |j: usize| &number(below.coefficient(j)) - &(&power * &number(above.coefficient(j)));
    // The functions θʲf, each with the derivative θʲ⁺¹f/x.
    let (order, over_x) = (above.degree().max(below.degree())?, polynomial(&[0, 1]).inverse()?);
    let last = &-&weight(order).inverse()? * &over_x;
    let slope = |i: usize, j: usize| {
        if i + 1 == order {
            &weight(j) * &last
        } else {
            &polynomial(&[(j == i + 1).into()]) * &over_x
        }
    };
    let slopes: Vec<Vec<_>> =
        (0..order).map(|i| (0..order).map(|j| slope(i, j)).collect()).collect();
    Equation::of_combination(ring, &slopes, vec![polynomial(&[1])])
}

impl Algebra for Progression {
    fn plus(&self, other: &Self) -> Option<Self> {
        Some(Self {
            slope: self.slope.plus(&other.slope)?,
            offset: self.offset.plus(&other.offset)?,
        })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let slope = self.slope.times(&other.offset)?.plus(&self.offset.times(&other.slope)?)?;
        let is_linear = self.slope == 0 || other.slope == 0;
        is_linear.then_some(Self { slope, offset: self.offset.times(&other.offset)? })
    }
}

impl Ratio {
    fn times(self, other: &Self) -> Option<Self> {
        let factor = self.factor.times(&other.factor)?;
        let degree = self.degree.plus(&other.degree)?;
        let is_small = factor.above.degree().max(factor.below.degree()) <= Some(SMALL as usize)
            && degree.slope.abs().max(degree.offset.abs()) <= DEGREE_MAX as i64;
        is_small.then_some(Self { factor, degree })
    }

    fn inverse(self) -> Self {
        let degree = Progression { slope: -self.degree.slope, offset: -self.degree.offset };
        Self { factor: self.factor.inverse(), degree }
    }
}

impl Index {
    fn scalar(&self, above: Poly<Ring>, below: Poly<Ring>) -> Ratio {
        Ratio { factor: Fraction { above, below }, degree: Progression::default() }
    }

    fn one(&self) -> Ratio {
        self.scalar(Poly::new(self.ring, [1]), Poly::new(self.ring, [1]))
    }

    fn ratio(&self, term: &Term) -> Option<Ratio> {
        match term.form() {
            _ if term.is_scalar() && term.free() == 0 => Some(self.one()),
            Form::X => Some(Ratio { degree: Progression { slope: 0, offset: 1 }, ..self.one() }),
            Form::Product(factors) => factors
                .iter()
                .try_fold(self.one(), |total, factor| total.times(&self.ratio(factor)?)),
            Form::Power(base, exponent) => self.power(base, self.progression(exponent)?),
            Form::Arithmetic(Arithmetic::Factorial, arguments) => {
                self.factorial(self.progression(&arguments[0])?)
            }
            Form::Arithmetic(Arithmetic::DoubleFactorial, arguments) => {
                self.stepped_factorial(self.progression(&arguments[0])?, 2)
            }
            Form::Arithmetic(Arithmetic::Binomial, arguments) => {
                let top = self.progression(&arguments[0])?;
                let part = self.progression(&arguments[1])?;
                let rest =
                    Progression { slope: top.slope - part.slope, offset: top.offset - part.offset };
                self.factorial(top)?
                    .times(&self.factorial(part)?.times(&self.factorial(rest)?)?.inverse())
            }
            Form::Loop(Loop {
                fold: Fold::Product,
                level,
                domain: Domain::Between([Some(first), Some(last)]),
                body,
            }) => {
                let (first, last) = (self.progression(first)?, self.progression(last)?);
                let grows = (first.slope, last.slope) == (0, 1)
                    && self.first + last.offset + 1 >= first.offset;
                let next = Poly::from_signed(self.ring, &[last.offset + 1, 1]);
                let factor = Self { level: *level, ..*self }.quotient(body).filter(|_| grows)?;
                Some(
                    self.scalar(
                        factor.above.compose(&next).ok()?,
                        factor.below.compose(&next).ok()?,
                    ),
                )
            }
            _ => {
                let f = self.quotient(term)?;
                Some(
                    self.scalar(
                        f.above.shift(1).ok()? * &f.below,
                        f.below.shift(1).ok()? * &f.above,
                    ),
                )
            }
        }
    }

    fn power(&self, base: &Term, exponent: Progression) -> Option<Ratio> {
        if matches!(base.form(), Form::X) {
            return Some(Ratio { degree: exponent, ..self.one() });
        }
        if exponent.slope != 0 {
            let factor =
                self.quotient(base).filter(|base| base.degree() == 0)?.power(exponent.slope)?;
            return Some(self.scalar(factor.above, factor.below));
        }
        let base =
            if exponent.offset < 0 { self.ratio(base)?.inverse() } else { self.ratio(base)? };
        (0..exponent.offset.abs()).try_fold(self.one(), |power, _| power.times(&base))
    }

    fn factorial(&self, argument: Progression) -> Option<Ratio> {
        self.stepped_factorial(argument, 1)
    }

    /// That of `n·(n − step)·(n − 2·step)⋯`, which is defined for `n > −step`.
    fn stepped_factorial(
        &self,
        Progression { slope, offset }: Progression,
        step: i64,
    ) -> Option<Ratio> {
        let factor = |j| {
            self.scalar(
                Poly::from_signed(self.ring, &[offset + j * step, slope]),
                Poly::new(self.ring, [1]),
            )
        };
        let is_defined = slope >= 0 && slope % step == 0 && slope * self.first + offset > -step;
        (1..=slope / step)
            .try_fold(self.one(), |total, j| total.times(&factor(j)))
            .filter(|_| is_defined)
    }

    /// The term as a rational function of the index.
    fn quotient(&self, term: &Term) -> Option<Quotient> {
        let polynomial = |terms: &[i64]| Quotient::polynomial(self.ring, terms);
        let f = term.fold(&mut |atom| match atom.form() {
            &Form::Integer(value) => Some(polynomial(&[value])),
            Form::Number(value) => Quotient::number(self.ring, value),
            &Form::Index(level) if level == self.level => Some(polynomial(&[0, 1])),
            Form::Power(base, exponent) => self
                .quotient(base)?
                .power(self.progression(exponent).filter(|e| e.slope == 0)?.offset),
            _ => None,
        })?;
        (f.degree() <= SMALL as usize).then_some(f)
    }

    fn progression(&self, term: &Term) -> Option<Progression> {
        let found = term.fold(&mut |atom| match *atom.form() {
            Form::Integer(offset) => Some(Progression { slope: 0, offset }),
            Form::Index(level) if level == self.level => Some(Progression { slope: 1, offset: 0 }),
            _ => None,
        })?;
        (found.slope.unsigned_abs() <= SMALL as u64
            && found.offset.unsigned_abs() <= DEGREE_MAX as u64)
            .then_some(found)
    }
}
