//! Sums and products as nodes. A short one is unrolled, so that a polynomial stays a polynomial.

use super::builder::{Builder, Fractional, Piece, common_parts};
use super::indexed::{Domain, Form, Indices, Loop, Pattern, Term};
use super::op::Op;
use super::rows::of_second_variable;
use super::shape::Kind;
use crate::text::syntax::{Arithmetic, Binary, Fold, Function};
use crate::{Error, ErrorKind, Result};

/// The most values for which anything but a polynomial is unrolled.
const UNROLLED_MAX: usize = 32;

impl Builder<'_> {
    pub(super) fn exact_term(&mut self, piece: Piece) -> Result<Term> {
        if let Some(id) = self.as_node(&piece)
            && self.graph.shape(id).kind == Kind::Constant
        {
            return Ok(self.graph.constant(id)?.into());
        }
        Some(self.term(piece)?).filter(Term::is_exact).ok_or_else(|| {
            Error::syntax(
                "this takes only rational numbers, or expressions in an index",
                &self.span,
            )
        })
    }

    pub(super) fn arithmetic(
        &mut self,
        function: Arithmetic,
        arguments: Vec<Piece>,
    ) -> Result<Piece> {
        let terms = arguments
            .into_iter()
            .map(|argument| self.exact_term(argument))
            .collect::<Result<Vec<_>>>()?;
        // A bound on a rounded number is looser than one on the number.
        if matches!(function, Arithmetic::Floor | Arithmetic::Ceiling) && terms[0].is_integer() {
            return self.piece(&terms[0]);
        }
        self.piece(&Term::new(Form::Arithmetic(function, terms)).checked()?)
    }

    /// From two limits, or a multiple.
    pub(super) fn domain(&mut self, limits: &[Piece]) -> Result<Domain> {
        let mut limit = |piece: &Piece, outward: bool| match piece {
            &Piece::Infinity { is_negative } if is_negative == outward => Ok(None),
            piece => self.exact_term(piece.clone()).map(Some),
        };
        Ok(match limits {
            [lower, upper] => Domain::Between([limit(lower, true)?, limit(upper, false)?]),
            _ => Domain::Divisors(self.exact_term(limits[0].clone())?),
        })
    }

    pub(super) fn looped(
        &mut self,
        fold: Fold,
        level: usize,
        domain: Domain,
        body: Piece,
    ) -> Result<Piece> {
        let body = self.term(body)?;
        self.piece(&Term::new(Form::Loop(Loop { fold, level, domain, body })).checked()?)
    }

    /// A term as a piece, which is a node if it has no free index.
    pub(super) fn piece(&mut self, term: &Term) -> Result<Piece> {
        if term.free() != 0 {
            return Ok(Piece::Term(term.clone()));
        }
        let mut all =
            |terms: &[Term]| terms.iter().map(|term| self.piece(term)).collect::<Result<Vec<_>>>();
        match term.form() {
            Form::X => Ok(self.x.into()),
            Form::Parameter => Ok(self.push(Op::Parameter)?.into()),
            &Form::Operand(id) => Ok(id.into()),
            Form::Sum(terms) => all(terms).and_then(|pieces| self.fold(Fold::Sum, pieces)),
            Form::Product(factors) => {
                factors.iter().try_fold(self.number(1)?, |product, factor| {
                    let (op, operand) = match factor.form() {
                        Form::Power(divisor, exponent) if exponent.is(-1) => (Binary::Div, divisor),
                        _ => (Binary::Mul, factor),
                    };
                    let operand = self.piece(operand)?;
                    self.binary(op, product, operand)
                })
            }
            Form::Power(base, exponent) => {
                let (base, exponent) = (self.piece(base)?, self.piece(exponent)?);
                self.power(base, exponent)
            }
            Form::Call(function, terms) => {
                all(terms).and_then(|pieces| self.call(*function, pieces))
            }
            Form::Loop(looped) if !term.is_exact() => self.closed_loop(term, looped),
            _ => self.number(Indices::default().exact(term)?),
        }
    }

    /// Joins neighbours, so that the operands of each product are of a size.
    fn fold(&mut self, fold: Fold, mut pieces: Vec<Piece>) -> Result<Piece> {
        let op = if fold == Fold::Sum { Binary::Add } else { Binary::Mul };
        while pieces.len() > 1 {
            let join = |pair: &[Piece]| match pair {
                [a, b] => self.binary(op, a.clone(), b.clone()),
                _ => Ok(pair[0].clone()),
            };
            pieces = pieces.chunks(2).map(join).collect::<Result<_>>()?;
        }
        pieces.pop().map_or_else(|| self.number(u8::from(fold == Fold::Product)), Ok)
    }

    fn looks_polynomial(&self, body: &Term) -> bool {
        let Pattern { factors, rest, .. } = Pattern::of(body);
        let is_natural =
            |exponent: &Term| matches!(exponent.form(), Form::Integer(0..) | Form::Index(_));
        let mut is_series = |form: &Form| match form {
            &Form::Operand(id) => !self.graph.shape(id).is_polynomial(),
            Form::Power(base, exponent) => {
                !base.is_scalar() && matches!(exponent.form(), Form::Integer(..0) | Form::Number(_))
            }
            form => matches!(form, Form::Call(..)),
        };
        factors.iter().all(|factor| is_natural(&factor.exponent))
            && rest.is_none_or(|rest| !rest.any(&mut is_series))
    }

    fn closed_loop(
        &mut self,
        term: &Term,
        Loop { fold, level, domain, body }: &Loop,
    ) -> Result<Piece> {
        if let Ok(values) = Indices::default().finite(domain)
            && (values.len() <= UNROLLED_MAX || self.looks_polynomial(body))
            && let Some(left) = self.budget.checked_sub(values.len().saturating_mul(body.size()))
        {
            self.budget = left;
            let pieces = values.map(|k| self.piece(&body.at(*level, k))).collect::<Result<_>>()?;
            return self.fold(*fold, pieces);
        }
        let mut denominators = self.ramified.iter().filter(|(span, _)| *span == self.span);
        let parts = denominators.try_fold(1, |parts: u64, (_, more)| {
            common_parts(1, &parts.saturating_mul(*more).into())
        })?;
        let term = if parts > 1 { in_finer_variable(term, parts)? } else { term.clone() };
        if term.any(
            &mut |form| matches!(form, Form::Call(function, _) if function.needs_polynomials()),
        ) {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "not supported: a function of polynomials in a long sum or product",
            ));
        }
        if let Some(function) = self.polya_with_parameter(&term) {
            return Err(of_second_variable(function.name(), "in a long sum or product"));
        }
        let id = self.push(Op::Loop(term.clone(), term.operands()))?;
        Ok(Piece::Series(Fractional::new(id, parts)))
    }
}

/// The term with `x^parts` in place of `x`.
fn in_finer_variable(term: &Term, parts: u64) -> Result<Term> {
    fn substituted(term: &Term, power: &Term) -> Term {
        match term.form() {
            Form::X => power.clone(),
            Form::Call(Function::Compose, terms) => Term::new(Form::Call(
                Function::Compose,
                vec![terms[0].clone(), substituted(&terms[1], power)],
            )),
            Form::Operand(_) => {
                Term::new(Form::Call(Function::Compose, vec![term.clone(), power.clone()]))
            }
            _ => term.map(&mut |child| substituted(child, power)),
        }
    }
    if term.any(&mut |form| matches!(form, Form::Call(function, _) if !function.is_pointwise() && *function != Function::Compose)) {
        return Err(Error::new(ErrorKind::Unsupported, "not supported: this function in a sum or product with fractional powers of x"));
    }
    Ok(substituted(term, &Term::new(Form::X).power(&(parts as i64).into())))
}
