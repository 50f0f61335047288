//! The operations of a program.

use super::indexed::Term;
use crate::Rational;
use crate::text::syntax::{Binary, Function};

pub(crate) type Id = usize;

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Number(Rational),
    X,
    /// The second variable, which has a value in each run.
    Parameter,
    /// Terms given from outside: a polynomial of this length, unless they are truncated.
    Input {
        index: usize,
        len: usize,
        is_truncated: bool,
    },
    Binary(Binary, Id, Id),
    Pow(Id, Rational),
    /// A base to a whole power, modulo a polynomial.
    PowMod(Id, Rational, Id),
    Call(Function, Vec<Id>),
    /// A sum or a product, and the nodes that it uses.
    Loop(Term, Vec<Id>),
    /// The `f` with `f(x^parts)` equal to the operand.
    Deflate(Id, u64),
    /// What an action on the second variable makes of the rows of one of the graph's tables.
    OfRows(usize, RowAction),
    /// A series of a recursive system, as its own definitions see it.
    Unknown {
        system: usize,
        index: usize,
    },
    /// The same series, as the rest of the program sees it.
    Solution {
        system: usize,
        index: usize,
    },
}

/// What cannot be done with one value of the second variable, `y`.
#[derive(Clone, Debug)]
pub(crate) enum RowAction {
    Diff,
    Int,
    /// Puts this node, which is free of `x`, in place of `y`.
    At(Id),
    /// `Σ weight(k)·f(x^k, y^k)` over `k ≥ 2`, where `k` is the index at level 0.
    Inflations(Term),
}

impl Op {
    /// Whether it needs its operands as whole polynomials.
    pub(crate) fn needs_polynomials(&self) -> bool {
        matches!(self, Self::PowMod(..))
            || matches!(self, Self::Call(f, _) if f.needs_polynomials())
    }

    pub(crate) fn is_root(&self) -> bool {
        matches!(self, Self::Pow(_, exponent) if !exponent.is_int())
    }

    /// The same operation on other operands.
    pub(super) fn with_operands(&self, mut new: impl FnMut(Id) -> Id) -> Self {
        match self {
            &Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            Self::Pow(base, exponent) => Self::Pow(new(*base), exponent.clone()),
            Self::PowMod(base, exponent, modulus) => {
                Self::PowMod(new(*base), exponent.clone(), new(*modulus))
            }
            Self::Call(function, arguments) => {
                Self::Call(*function, arguments.iter().map(|&id| new(id)).collect())
            }
            Self::Loop(term, _) => {
                let term = term.with_operands(&mut new);
                Self::Loop(term.clone(), term.operands())
            }
            &Self::Deflate(id, parts) => Self::Deflate(new(id), parts),
            leaf => leaf.clone(),
        }
    }
}
