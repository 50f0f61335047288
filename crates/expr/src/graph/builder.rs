//! Arithmetic on the pieces of a program, which may have fractional powers of `x`, or an index.

use dashu_base::Gcd;

use super::indexed::{Form, Term, power};
use super::nodes::Graph;
use super::op::{Id, Op};
use super::shape::{Kind, Shape};
use crate::interface::span::Span;
use crate::text::syntax::{Arithmetic, Binary, Function};
use crate::{Error, Natural, Rational, Result};

/// The most parts into which a power of `x` is divided.
const PARTS_MAX: u64 = 1 << 12;

/// A polynomial that is nested no deeper is copied into a term, where its form may be of use.
const COPIED_DEPTH_MAX: usize = 5;

#[derive(Clone)]
pub(super) enum Piece {
    Series(Fractional),
    /// It has a free index.
    Term(Term),
    Infinity {
        is_negative: bool,
    },
    /// `e`, which can only be raised to a power.
    Euler,
}

/// `(−1)^sign · x^offset · f(x^(1/parts))`, for the node `f`. The offset keeps a quotient of `eta`s from
/// costing 24 times its terms, and the sign lets `eta(−q)` wait for a power that makes it real.
#[derive(Clone)]
pub(super) struct Fractional {
    pub id: Id,
    pub parts: u64,
    pub offset: Rational,
    pub sign: Rational,
}

impl Fractional {
    pub(super) fn new(id: Id, parts: u64) -> Self {
        Self { id, parts, offset: Rational::ZERO, sign: Rational::ZERO }
    }
}

impl From<Id> for Piece {
    fn from(id: Id) -> Self {
        Self::Series(Fractional::new(id, 1))
    }
}

pub(super) struct Builder<'a> {
    pub graph: Graph,
    pub x: Id,
    /// The place of what is being built.
    pub span: Span,
    /// The powers and loops that were found to have fractional powers of `x`, with the denominators.
    pub ramified: &'a [(Span, u64)],
    /// How many more operations finite sums and products may be unrolled into.
    pub budget: usize,
}

/// The least number of parts that is a multiple of both.
pub(super) fn common_parts(a: u64, b: &Natural) -> Result<u64> {
    let too_fine = || {
        Error::limit(format!(
            "the powers of x here have a denominator past the limit of {PARTS_MAX}"
        ))
    };
    let b = u64::try_from(b).ok().filter(|&b| b <= PARTS_MAX).ok_or_else(too_fine)?;
    Some(a / a.gcd(b) * b).filter(|&parts| parts <= PARTS_MAX).ok_or_else(too_fine)
}

impl Builder<'_> {
    pub(super) fn push(&mut self, op: Op) -> Result<Id> {
        self.graph.push(op, &self.span)
    }

    pub(super) fn number(&mut self, value: impl Into<Rational>) -> Result<Piece> {
        Ok(self.push(Op::Number(value.into()))?.into())
    }

    fn fractional(&self, piece: Piece) -> Result<Fractional> {
        let message = match piece {
            Piece::Series(f) => return Ok(f),
            Piece::Term(_) => "this must not depend on an index",
            Piece::Infinity { .. } => "infinity can only be a limit of a sum or a product",
            Piece::Euler => {
                "unknown name e: it can only be raised to a power, as in e^x for exp(x)"
            }
        };
        Err(Error::syntax(message, &self.span))
    }

    /// `f` with its sign taken into its node.
    fn signed(&mut self, f: Fractional) -> Result<Fractional> {
        if f.sign.is_zero() {
            return Ok(f);
        }
        let sign = self.push(Op::Number(power(&Rational::NEG_ONE, &f.sign)?))?;
        let id = self.push(Op::Binary(Binary::Mul, sign, f.id))?;
        Ok(Fractional { id, sign: Rational::ZERO, ..f })
    }

    /// `f` as a series in `x^(1/parts)`, where that is fine enough.
    fn refined(&mut self, f: &Fractional, parts: u64) -> Result<Id> {
        let mut id = f.id;
        if parts > f.parts && self.graph.shape(id).kind != Kind::Constant {
            let power = self.push(Op::Pow(self.x, (parts / f.parts).into()))?;
            id = self.graph.call(Function::Compose, vec![id, power], &self.span)?;
        }
        if !f.offset.is_zero() {
            let power = self.push(Op::Pow(self.x, &f.offset * Rational::from(parts)))?;
            id = self.push(Op::Binary(Binary::Mul, id, power))?;
        }
        Ok(id)
    }

    /// The same value with no offset.
    fn settled(&mut self, piece: Piece) -> Result<Fractional> {
        let f = self.signed(self.fractional(piece)?)?;
        let parts = common_parts(f.parts, f.offset.denominator())?;
        Ok(Fractional::new(self.refined(&f, parts)?, parts))
    }

    /// The node of a series in whole powers of `x`.
    pub(super) fn plain(&mut self, piece: Piece) -> Result<Id> {
        match self.settled(piece)? {
            Fractional { id, parts: 1, .. } => Ok(id),
            Fractional { id, parts, .. } => self.push(Op::Deflate(id, parts)),
        }
    }

    /// The node of a piece that is nothing more.
    pub(super) fn as_node(&self, piece: &Piece) -> Option<Id> {
        if let Piece::Series(Fractional { id, parts: 1, offset, sign }) = piece {
            (offset.is_zero() && sign.is_zero()).then_some(*id)
        } else {
            None
        }
    }

    /// The shape of a piece that is a node.
    pub(super) fn shape(&self, piece: &Piece) -> Option<Shape> {
        self.as_node(piece).map(|id| self.graph.shape(id))
    }

    /// The value of a piece that is a rational number.
    pub(super) fn constant(&self, piece: &Piece) -> Option<Rational> {
        let id = self.as_node(piece).filter(|&id| self.graph.shape(id).kind == Kind::Constant)?;
        self.graph.constant(id).ok()
    }

    pub(super) fn term(&mut self, piece: Piece) -> Result<Term> {
        if let Piece::Term(term) = piece {
            return Ok(term);
        }
        let Fractional { id, parts, offset, .. } = self.signed(self.fractional(piece)?)?;
        let x = Term::new(Form::X);
        let mut term = self.term_of_node(id, COPIED_DEPTH_MAX);
        if parts > 1 {
            term = Term::new(Form::Call(
                Function::Compose,
                vec![term, x.power(&(Rational::ONE / Rational::from(parts)).into())],
            ));
        }
        Ok(if offset.is_zero() { term } else { term.times(&x.power(&offset.into())) })
    }

    fn term_of_node(&self, id: Id, depth: usize) -> Term {
        let (node, of) = (&self.graph.nodes[id], |id| self.term_of_node(id, depth - 1));
        if let Some(value) =
            (node.shape.kind == Kind::Constant).then(|| self.graph.constant(id).ok()).flatten()
        {
            return value.into();
        }
        match &node.op {
            Op::X => Term::new(Form::X),
            Op::Parameter => Term::new(Form::Parameter),
            _ if depth == 0 || node.shape.kind != Kind::Polynomial => Term::new(Form::Operand(id)),
            &Op::Binary(op, a, b) => combined(op, &of(a), &of(b)),
            Op::Pow(base, exponent) => of(*base).power(&exponent.clone().into()),
            _ => Term::new(Form::Operand(id)),
        }
    }

    pub(super) fn binary(&mut self, op: Binary, a: Piece, b: Piece) -> Result<Piece> {
        match (op, &a, &b) {
            (Binary::Mul, sign, &Piece::Infinity { is_negative })
                if self.constant(sign) == Some(Rational::NEG_ONE) =>
            {
                return Ok(Piece::Infinity { is_negative: !is_negative });
            }
            (_, Piece::Term(_), _) | (_, _, Piece::Term(_)) => {
                return Ok(Piece::Term(combined(op, &self.term(a)?, &self.term(b)?).checked()?));
            }
            _ => {}
        }
        let (mut a, mut b) = (self.fractional(a)?, self.fractional(b)?);
        let sign = match op {
            Binary::Mul => &a.sign + &b.sign,
            Binary::Div => &a.sign - &b.sign,
            Binary::Add | Binary::Sub => {
                b.sign -= &a.sign;
                b = self.signed(b)?;
                a.sign.clone()
            }
        };
        let offset = match op {
            Binary::Mul => std::mem::take(&mut a.offset) + std::mem::take(&mut b.offset),
            Binary::Div => std::mem::take(&mut a.offset) - std::mem::take(&mut b.offset),
            Binary::Add | Binary::Sub => {
                let least = a.offset.clone().min(b.offset.clone());
                (a.offset, b.offset) = (a.offset - &least, b.offset - &least);
                least
            }
        };
        let parts = common_parts(
            common_parts(a.parts, &b.parts.into())?,
            (&a.offset + &b.offset).denominator(),
        )?;
        let (a, b) = (self.refined(&a, parts)?, self.refined(&b, parts)?);
        Ok(Piece::Series(Fractional { id: self.push(Op::Binary(op, a, b))?, parts, offset, sign }))
    }

    pub(super) fn power(&mut self, base: Piece, exponent: Piece) -> Result<Piece> {
        if let Piece::Euler = base {
            return self.call(Function::Exp, vec![exponent]);
        }
        let constant =
            self.as_node(&exponent).filter(|&id| self.graph.shape(id).kind == Kind::Constant);
        let is_exact =
            constant.is_some() || matches!(&exponent, Piece::Term(term) if term.is_exact());
        if !is_exact {
            let logarithm = self.call(Function::Log, vec![base])?;
            let product = self.binary(Binary::Mul, exponent, logarithm)?;
            return self.call(Function::Exp, vec![product]);
        }
        match (base, constant.map(|id| self.graph.constant(id)).transpose()?) {
            (Piece::Term(base), Some(exponent)) => {
                Ok(Piece::Term(base.power(&exponent.into()).checked()?))
            }
            (base, Some(exponent)) => self.fixed_power(self.fractional(base)?, exponent),
            (base, None) => {
                Ok(Piece::Term(self.term(base)?.power(&self.term(exponent)?).checked()?))
            }
        }
    }

    /// Whether a run has found fractional powers of `x` here.
    fn is_ramified(&self) -> bool {
        self.ramified.iter().any(|(span, _)| *span == self.span)
    }

    fn fixed_power(&mut self, mut f: Fractional, exponent: Rational) -> Result<Piece> {
        let (offset, sign) = (std::mem::take(&mut f.offset) * &exponent, &f.sign * &exponent);
        let degree = match &self.graph.nodes[f.id].op {
            Op::X => Some(exponent.clone()),
            Op::Pow(base, degree) if *base == self.x => Some(degree * &exponent),
            _ => None,
        };
        if let Some(degree) = degree.filter(|degree| !degree.is_int()) {
            let offset = offset + degree / Rational::from(f.parts);
            return Ok(Piece::Series(Fractional {
                id: self.push(Op::Number(Rational::ONE))?,
                parts: 1,
                offset,
                sign,
            }));
        }
        let mut parts = f.parts;
        if self.is_ramified() {
            parts = common_parts(1, &(exponent.denominator() * parts))?;
        }
        let base = self.refined(&f, parts)?;
        Ok(Piece::Series(Fractional {
            id: self.push(Op::Pow(base, exponent))?,
            parts,
            offset,
            sign,
        }))
    }

    pub(super) fn call(&mut self, function: Function, mut arguments: Vec<Piece>) -> Result<Piece> {
        if function == Function::Sqrt {
            let half = self.number(Rational::ONE / Rational::from(2))?;
            return self.power(arguments.swap_remove(0), half);
        }
        if function == Function::Compose && self.as_node(&arguments[1]) == Some(self.x) {
            return Ok(arguments.swap_remove(0));
        }
        if arguments.iter().any(|argument| matches!(argument, Piece::Term(_))) {
            let terms = arguments
                .into_iter()
                .map(|argument| self.term(argument))
                .collect::<Result<Vec<_>>>()?;
            let is_of_integers = function == Function::Gcd && terms.iter().all(Term::is_exact);
            let form = if is_of_integers {
                Form::Arithmetic(Arithmetic::Gcd, terms)
            } else {
                Form::Call(function, terms)
            };
            return Ok(Piece::Term(Term::new(form).checked()?));
        }
        if function == Function::Gcd
            && arguments.iter().all(|argument| self.constant(argument).is_some_and(|c| c.is_int()))
        {
            return self.arithmetic(Arithmetic::Gcd, arguments);
        }
        if function.is_polya() && self.has_parameter(&arguments[0]) {
            return self.polya_of_rows(function, arguments.swap_remove(0));
        }
        if let [Piece::Series(outer), inner] = &mut arguments[..]
            && function == Function::Compose
            && !outer.offset.is_zero()
        {
            // Its power of x is raised apart, unless the rest may need that to be whole, as in sin(√x)/√x.
            if outer.parts == 1 || self.is_ramified() {
                let offset = self.number(std::mem::take(&mut outer.offset))?;
                let inner = inner.clone();
                let (factor, rest) = (self.power(inner, offset)?, self.call(function, arguments)?);
                return self.binary(Binary::Mul, factor, rest);
            }
            self.graph.whole_compositions.push(self.span.clone());
        }
        // Only a function of a value works as well in a root of x.
        let last = arguments
            .pop_if(|_| function.is_pointwise() || function == Function::Compose)
            .map(|last| self.settled(last))
            .transpose()?;
        let mut ids = arguments
            .into_iter()
            .map(|argument| self.plain(argument))
            .collect::<Result<Vec<_>>>()?;
        ids.extend(last.as_ref().map(|last| last.id));
        let id = self.graph.call(function, ids, &self.span)?;
        Ok(Piece::Series(Fractional::new(id, last.map_or(1, |last| last.parts))))
    }
}

fn combined(op: Binary, a: &Term, b: &Term) -> Term {
    match op {
        Binary::Add => a.plus(b),
        Binary::Sub => a.plus(&b.times(&(-1).into())),
        Binary::Mul => a.times(b),
        Binary::Div => a.times(&b.power(&(-1).into())),
    }
}
