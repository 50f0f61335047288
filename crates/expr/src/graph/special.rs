//! The special functions, as sums that are composed with their arguments.

use dashu_base::{Abs, BitTest, Signed};

use super::builder::{Builder, Piece};
use super::indexed::{Domain, Form, LEVELS, Loop, Term};
use super::op::Op;
use crate::text::syntax::{Arithmetic, Binary, Fold, Function, Special};
use crate::{Error, Rational, Result};

/// The levels of the two indices that these use.
const OUTER: usize = LEVELS - 2;
const INNER: usize = LEVELS - 1;

fn ratio(numerator: i64, denominator: i64) -> Term {
    (Rational::from(numerator) / Rational::from(denominator)).into()
}

fn factorial(n: &Term) -> Term {
    Term::new(Form::Arithmetic(Arithmetic::Factorial, vec![n.clone()]))
}

fn inverse(term: &Term) -> Term {
    term.power(&(-1).into())
}

impl Builder<'_> {
    pub(super) fn special(&mut self, special: Special, mut arguments: Vec<Piece>) -> Result<Piece> {
        let k = Term::new(Form::Index(OUTER));
        let f = arguments[usize::from(arguments.len() > 1)].clone();
        let (sign, square) = (Term::from(-1).power(&k), k.times(&k));
        match special {
            Special::Reciprocal(function) => {
                let (one, value) = (self.number(1)?, self.call(function, arguments)?);
                self.binary(Binary::Div, one, value)
            }
            // Σ (−k)^(k−1)/k! · x^k.
            Special::LambertW => {
                let coefficient = k
                    .times(&(-1).into())
                    .power(&k.plus(&(-1).into()))
                    .times(&inverse(&factorial(&k)));
                self.series_in(f, [Some(1.into()), None], &coefficient, &k)
            }
            // Euler's pentagonal theorem.
            Special::Eta | Special::DedekindEta => {
                let degree =
                    square.times(&3.into()).plus(&k.times(&(-1).into())).times(&ratio(1, 2));
                let series = self.series_in(f.clone(), [None, None], &sign, &degree)?;
                self.times_root(series, f, 24)
            }
            Special::Theta(2) => {
                let series =
                    self.series_in(f.clone(), [None, None], &1.into(), &square.plus(&k))?;
                self.times_root(series, f, 4)
            }
            Special::Theta(kind) => {
                self.series_in(f, [None, None], &if kind == 3 { 1.into() } else { sign }, &square)
            }
            Special::Hypergeom => {
                let count = self.term(arguments[0].clone())?;
                let mut upper = arguments
                    .drain(2..)
                    .map(|parameter| self.term(parameter))
                    .collect::<Result<Vec<_>>>()?;
                let lower = upper.split_off(
                    (0..upper.len()).find(|&len| count.is(len as i64)).unwrap_or(upper.len()),
                );
                self.hypergeometric(&upper, &lower, f)
            }
            Special::BesselI | Special::BesselJ => {
                self.bessel(special == Special::BesselJ, arguments.swap_remove(0), f)
            }
            Special::QPochhammer => self.q_pochhammer(arguments),
            Special::Order => Err(Error::syntax(
                "O(…) can only end a sum that a formula is checked against",
                &self.span,
            )),
        }
    }

    /// `Σ coefficient · f^degree`, over the outer index.
    fn series_in(
        &mut self,
        f: Piece,
        limits: [Option<Term>; 2],
        coefficient: &Term,
        degree: &Term,
    ) -> Result<Piece> {
        let body = coefficient.times(&Term::new(Form::X).power(degree));
        let sum = Term::new(Form::Loop(Loop {
            fold: Fold::Sum,
            level: OUTER,
            domain: Domain::Between(limits),
            body,
        }));
        let series = self.piece(&sum.checked()?)?;
        self.call(Function::Compose, vec![series, f])
    }

    fn times_power(&mut self, series: Piece, base: Piece, exponent: &Term) -> Result<Piece> {
        let exponent = self.piece(exponent)?;
        let power = self.power(base, exponent)?;
        self.binary(Binary::Mul, power, series)
    }

    /// `series · nome^(1/degree)`. A minus sign before the nome is kept apart, since its root is not real.
    fn times_root(&mut self, series: Piece, mut nome: Piece, degree: i64) -> Result<Piece> {
        let negated = self.as_node(&nome).and_then(|id| match self.graph.nodes[id].op {
            Op::Binary(Binary::Mul, sign, rest) => {
                (self.constant(&sign.into())? == Rational::NEG_ONE).then_some(rest)
            }
            _ => None,
        });
        nome = negated.map_or(nome, Piece::from);
        let mut product = self.times_power(series, nome, &ratio(1, degree))?;
        if let (Piece::Series(f), Some(_)) = (&mut product, negated) {
            f.sign += Rational::ONE / Rational::from(degree);
        }
        Ok(product)
    }

    /// `Π (1 − a·q^k)` over `0 ≤ k < n`, over the same for `n ≤ k < 0`. One of the two is empty.
    fn q_pochhammer(&mut self, arguments: Vec<Piece>) -> Result<Piece> {
        let (a, q) = (&arguments[0], arguments.get(1).unwrap_or(&arguments[0]));
        let (k, minus_one) = (Term::new(Form::Index(OUTER)), Term::from(-1));
        let power = self.term(q.clone())?.power(&k);
        let factor = minus_one.times(&self.term(a.clone())?).times(&power).plus(&1.into());
        let product = |limits, body| {
            let domain = Domain::Between(limits);
            Term::new(Form::Loop(Loop { fold: Fold::Product, level: OUTER, domain, body }))
        };
        let whole = match arguments.get(2) {
            None | Some(Piece::Infinity { is_negative: false }) => {
                product([Some(0.into()), None], factor)
            }
            Some(n) => {
                let n = self.exact_term(n.clone())?;
                if !n.is_integer() {
                    let message =
                        "the length of QPochhammer must be a whole number for every index";
                    return Err(Error::syntax(message, &self.span));
                }
                let below = product([Some(n.clone()), Some(minus_one.clone())], inverse(&factor));
                product([Some(0.into()), Some(n.plus(&minus_one))], factor).times(&below)
            }
        };
        self.piece(&whole.checked()?)
    }

    /// Term `k` is the product, over `i < k`, of `Π (a + i) / (Π (b + i) · (i + 1))`.
    fn hypergeometric(&mut self, upper: &[Term], lower: &[Term], f: Piece) -> Result<Piece> {
        if !upper.iter().chain(lower).all(Term::is_scalar) {
            return Err(Error::syntax(
                "the parameters of hypergeom must not depend on the variable",
                &self.span,
            ));
        }
        let (k, i) = (Term::new(Form::Index(OUTER)), Term::new(Form::Index(INNER)));
        let product = |parameters: &[Term], first: Term| {
            parameters.iter().fold(first, |product, a| product.times(&a.plus(&i)))
        };
        let body = product(upper, 1.into()).times(&inverse(&product(lower, i.plus(&1.into()))));
        let domain = Domain::Between([Some(0.into()), Some(k.plus(&(-1).into()))]);
        let coefficient =
            Term::new(Form::Loop(Loop { fold: Fold::Product, level: INNER, domain, body }));
        let degree =
            |a: &Term| if let &Form::Integer(a @ ..=0) = a.form() { a.checked_neg() } else { None };
        let last = upper.iter().filter_map(degree).min().map(Term::from);
        self.series_in(f, [Some(0.into()), last], &coefficient, &k)
    }

    /// `(f/2)^n/n! · ₀F₁(; n + 1; ±f²/4)`.
    fn bessel(&mut self, oscillates: bool, order: Piece, f: Piece) -> Result<Piece> {
        let (mut n, mut sign) = (self.term(order)?, 1);
        let fixed = match n.form() {
            &Form::Integer(order) => Some(Rational::from(order)),
            _ if n.is_exact() && n.free() != 0 => None,
            _ => {
                return Err(Error::syntax(
                    "the order of a Bessel function must be a whole number",
                    &self.span,
                ));
            }
        };
        if let Some(order) = fixed.filter(Signed::is_negative) {
            sign = if oscillates && order.numerator().bit(0) { -1 } else { 1 };
            n = order.abs().into();
        }
        let two = self.number(2)?;
        let quarter = self.piece(&ratio(if oscillates { -1 } else { 1 }, 4))?;
        let half = self.binary(Binary::Div, f.clone(), two)?;
        let argument = self.times_power(quarter, f, &2.into())?;
        let series = self.hypergeometric(&[], &[n.plus(&1.into())], argument)?;
        let factor = self.piece(&inverse(&factorial(&n)).times(&sign.into()))?;
        let scaled = self.binary(Binary::Mul, factor, series)?;
        self.times_power(scaled, half, &n)
    }
}
