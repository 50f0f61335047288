//! The kinds of function that have a recurrence, and the operations under which they are closed.

use fpseries::Ring;

use super::algebraic::{Algebraic, Origin};
use super::equation::Equation;
use super::quotient::Quotient;
use crate::Rational;
use crate::text::syntax::{Binary, Function};

/// The highest power that is taken as repeated products.
const POWER_MAX: i64 = 16;

#[derive(Clone, Debug)]
pub(super) enum Closed {
    Rational(Quotient),
    Algebraic(Algebraic),
    Solves(Equation),
}

impl Closed {
    pub(super) fn as_quotient(&self) -> Option<&Quotient> {
        if let Self::Rational(f) = self { Some(f) } else { None }
    }

    pub(super) fn equation(&self) -> Option<Equation> {
        match self {
            Self::Rational(f) => Some(Equation::of_quotient(f)),
            Self::Algebraic(f) => f.equation(),
            Self::Solves(equation) => Some(equation.clone()),
        }
    }

    /// Both as polynomials in the same algebraic series.
    fn as_algebraic(&self, other: &Self) -> Option<[Algebraic; 2]> {
        match (self, other) {
            (Self::Algebraic(f), Self::Algebraic(g)) if f.shares_generator(g) => {
                Some([f.clone(), g.clone()])
            }
            (Self::Algebraic(f), Self::Rational(g)) | (Self::Rational(g), Self::Algebraic(f)) => {
                Some([f.clone(), f.with(vec![g.clone()])?])
            }
            _ => None,
        }
    }

    pub(super) fn binary(&self, op: Binary, other: &Self) -> Option<Self> {
        let is_sum = match op {
            Binary::Sub => return self.binary(Binary::Add, &other.negated()?),
            Binary::Div => return self.binary(Binary::Mul, &other.inverse()?),
            _ => op == Binary::Add,
        };
        if let (Self::Rational(f), Self::Rational(g)) = (self, other) {
            return Some(Self::Rational(if is_sum { f + g } else { f * g }));
        }
        if let Some([f, g]) = self.as_algebraic(other) {
            return if is_sum { f.sum(&g) } else { f.product(&g) }.map(Self::Algebraic);
        }
        let (f, g) = (self.equation()?, other.equation()?);
        if is_sum { f.sum(&g) } else { f.product(&g) }.map(Self::Solves)
    }

    fn negated(&self) -> Option<Self> {
        match self {
            Self::Rational(f) => Some(Self::Rational(-f)),
            Self::Algebraic(f) => f.negated().map(Self::Algebraic),
            Self::Solves(_) => Some(self.clone()),
        }
    }

    fn inverse(&self) -> Option<Self> {
        match self {
            Self::Rational(f) => f.inverse().map(Self::Rational),
            Self::Algebraic(f) => f.inverse().map(Self::Algebraic),
            Self::Solves(f) => Some(Self::Solves(Equation::with_rate(&-&f.rate()?))),
        }
    }

    pub(super) fn power(&self, ring: Ring, exponent: &Rational) -> Option<Self> {
        let by_rate = || {
            Some(Self::Solves(Equation::with_rate(
                &(&self.equation()?.rate()? * &Quotient::number(ring, exponent)?),
            )))
        };
        self.power_by_products(ring, exponent).or_else(by_rate)
    }

    fn power_by_products(&self, ring: Ring, exponent: &Rational) -> Option<Self> {
        let count = i64::try_from(exponent.numerator()).ok()?;
        let degree = usize::try_from(exponent.denominator()).ok()?;
        let [zero, one] = [0, 1].map(|value| Quotient::polynomial(ring, &[value]));
        let base = match (self, degree) {
            (Self::Rational(f), 1) => return f.power(count).map(Self::Rational),
            (_, 1) => self.clone(),
            // Only a root that starts with 1 is the same series in all its powers, for every modulus.
            (Self::Rational(f), 2) if f.starts_with_one() => {
                Self::Algebraic(Algebraic::root_of(&[-f, zero, one.clone()], Origin::Root)?)
            }
            _ => return None,
        };
        let base = if count < 0 { base.inverse()? } else { base };
        let count = Some(count.checked_abs()?).filter(|&count| count <= POWER_MAX)?;
        (0..count).try_fold(Self::Rational(one), |power, _| power.binary(Binary::Mul, &base))
    }

    pub(super) fn compose(&self, inner: &Quotient) -> Option<Self> {
        match self {
            Self::Rational(f) => f.compose(inner).map(Self::Rational),
            _ => self.equation()?.compose(inner).map(Self::Solves),
        }
    }

    pub(super) fn call(&self, ring: Ring, function: Function) -> Option<Self> {
        use Function::*;
        let polynomial = |terms: &[i64]| Quotient::polynomial(ring, terms);
        let sign = if matches!(function, Sin | Cos | Atan | Asinh) { 1 } else { -1 };
        let outer = match (function, self) {
            (Sqrt, _) => return self.power(ring, &(Rational::ONE / Rational::from(2))),
            (Revert, Self::Rational(f)) => return Algebraic::reversion(f).map(Self::Algebraic),
            (Diff, Self::Rational(f)) => return Some(Self::Rational(f.derivative())),
            (Diff, _) => return self.equation()?.derivative().map(Self::Solves),
            (Int, _) => return Some(Self::Solves(self.equation()?.integral())),
            (Log, _) => {
                return Some(Self::Solves(
                    Equation::of_quotient(&self.equation()?.rate()?).integral(),
                ));
            }
            (Exp, _) => Equation::with_rate(&polynomial(&[1])),
            (Sin | Cos | Sinh | Cosh, _) => Equation([sign, 0, 1].map(|c| polynomial(&[c])).into()),
            (Atan | Atanh, _) => {
                Equation::of_quotient(&polynomial(&[1, 0, sign]).inverse()?).integral()
            }
            (Asin | Asinh, _) => Equation::with_rate(
                &(&polynomial(&[0, -sign]) * &polynomial(&[1, 0, sign]).inverse()?),
            )
            .integral(),
            _ => return None,
        };
        outer.compose(self.as_quotient()?).map(Self::Solves)
    }
}
