//! What acts on the second variable, `y`. A run has only one value of that, so each of these reads the rows
//! of its operand from a table.

use std::collections::HashMap;

use super::builder::{Builder, Piece};
use super::indexed::{Form, Term};
use super::op::{Id, Op, RowAction};
use super::shape::{Kind, Shape};
use crate::text::syntax::{Arithmetic, Binary, Function};
use crate::{Error, ErrorKind, Result};

pub(super) fn of_second_variable(action: &str, case: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("not supported: {action} of the second variable {case}"),
    )
}

impl Builder<'_> {
    pub(super) fn has_parameter(&self, piece: &Piece) -> bool {
        match piece {
            Piece::Series(f) => self.graph.shape(f.id).has_parameter,
            Piece::Term(term) => self.term_has_parameter(term),
            _ => false,
        }
    }

    fn term_has_parameter(&self, term: &Term) -> bool {
        term.has_parameter() || term.operands().iter().any(|&id| self.graph.shape(id).has_parameter)
    }

    /// One of Pólya's operators in this term whose argument has the second variable.
    pub(super) fn polya_with_parameter(&self, term: &Term) -> Option<Function> {
        let mut found = None;
        term.any(&mut |form| {
            if let Form::Call(function, terms) = form {
                found =
                    Some(*function).filter(|f| f.is_polya() && self.term_has_parameter(&terms[0]));
            }
            found.is_some()
        });
        found
    }

    /// `name` is what an error calls the action.
    pub(super) fn of_rows(&mut self, name: &str, action: RowAction, f: Piece) -> Result<Piece> {
        if let Piece::Term(_) = f {
            return Err(of_second_variable(name, "in what depends on an index"));
        }
        let (source, keeps_degrees) = (self.plain(f)?, !matches!(action, RowAction::Inflations(_)));
        let id = self.push(Op::OfRows(self.graph.tables.len(), action))?;
        self.graph.tables.push(source);
        let shape = self.graph.shape(source);
        if keeps_degrees && shape.is_polynomial() {
            self.graph.nodes[id].shape =
                Shape { kind: Kind::Polynomial, has_parameter: true, ..shape };
        }
        Ok(id.into())
    }

    /// `f` with this value for the second variable.
    pub(super) fn at_second(&mut self, f: Piece, value: &Piece) -> Result<Piece> {
        let name = "a substitution in place";
        match self.as_node(value).filter(|&id| self.graph.shape(id).is_scalar()) {
            Some(id) if matches!(self.graph.nodes[id].op, Op::Parameter) => Ok(f),
            Some(id) => self.of_rows(name, RowAction::At(id), f),
            None => Err(of_second_variable(name, "by what has the first, or an index")),
        }
    }

    /// With `fₖ = f(x^k, y^k)`, the multisets are `exp Σ fₖ/k` and the sets `exp Σ (−1)^(k+1)·fₖ/k`. With
    /// `g = −log(1 − f)`, the cycles are `Σ φ(k)·gₖ/k`. The first term of each sum needs no table, and the
    /// others only half of its rows, so `f` may be recursive.
    pub(super) fn polya_of_rows(&mut self, function: Function, mut f: Piece) -> Result<Piece> {
        let (k, minus_one) = (Term::new(Form::Index(0)), Term::from(-1));
        let numerator = match function {
            Function::Mset => 1.into(),
            Function::Pset => minus_one.power(&k.plus(&1.into())),
            _ => {
                let [zero, one] = [self.number(0)?, self.number(1)?];
                let rest = self.binary(Binary::Sub, one, f)?;
                let logarithm = self.call(Function::Log, vec![rest])?;
                f = self.binary(Binary::Sub, zero, logarithm)?;
                Term::new(Form::Arithmetic(Arithmetic::Totient, vec![k.clone()]))
            }
        };
        let weight = RowAction::Inflations(numerator.times(&k.power(&minus_one)));
        let later = self.of_rows(function.name(), weight, f.clone())?;
        let sum = self.binary(Binary::Add, f, later)?;
        if function == Function::Cyc { Ok(sum) } else { self.call(Function::Exp, vec![sum]) }
    }

    /// Once a system is solved, the tables of its own steps read the same steps of its `solutions`, which
    /// each unknown has. Tells whether there were any.
    pub(super) fn close_tables(&mut self, mut solutions: HashMap<Id, Id>) -> Result<bool> {
        let graph = &mut self.graph;
        let is_recursive = |shape: Shape| shape.kind == Kind::Recursive;
        let sources: Vec<_> =
            graph.tables.iter().copied().filter(|&id| is_recursive(graph.shape(id))).collect();
        for id in graph.below(&sources, |node| is_recursive(node.shape)) {
            if is_recursive(graph.shape(id)) && !solutions.contains_key(&id) {
                let node = graph.nodes[id].clone();
                let op = node.op.with_operands(|id| solutions.get(&id).copied().unwrap_or(id));
                solutions.insert(id, graph.push(op, &node.span)?);
            }
        }
        for source in &mut graph.tables {
            *source = solutions.get(source).copied().unwrap_or(*source);
        }
        Ok(!sources.is_empty())
    }
}
