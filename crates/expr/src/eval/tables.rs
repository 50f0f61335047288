//! What acts on the second variable, from the rows of its operand.
//!
//! The rows are found once for all the points of a [`Plane`]. If the operand depends on the action's own result,
//! it is run on the rows that are known so far, which gives some more, until there are enough.

use std::ops::ControlFlow;

use super::evaluator::Evaluator;
use super::plane::Plane;
use super::stop::Run;
use super::value::Value;
use crate::graph::indexed::Term;
use crate::graph::{Id, RowAction};
use crate::limits::{MAX_STEPWISE_ROWS, check_room};
use crate::modulo::{Number, Residues};
use crate::text::syntax::Function;
use crate::{Error, Result};

/// Rows that double in number with each pass need no more passes than this.
const DOUBLING_PASSES_MAX: usize = 24;

/// The obstacle past the rows that are known.
fn undetermined() -> Error {
    let message = "the definition does not determine its next row: that row's own terms are needed, at other \
        values of the second variable";
    Error::from(fpseries::Error::UnknownTerm { index: 0 }).reworded(message.into())
}

impl Plane<'_> {
    /// All the rows of a polynomial, whose number this is.
    fn whole_len(&self, source: Id) -> Option<usize> {
        let shape = self.formula.graph.shape(source);
        shape
            .is_polynomial()
            .then(|| usize::try_from(shape.degrees[0]).unwrap_or(usize::MAX).saturating_add(1))
    }

    /// Finds `wanted` rows of each table, or all those that are determined.
    fn grow(&self, wanted: usize) -> Result<()> {
        let (tables, sources) = (&self.tables, &self.formula.graph.tables);
        tables.rows.borrow_mut().resize_with(sources.len(), Default::default);
        if tables.is_growing.get() || tables.asked.get() >= wanted {
            return Ok(());
        }
        tables.is_growing.set(true);
        let outcome = (0..).find_map(|passes| {
            if passes > DOUBLING_PASSES_MAX && wanted > MAX_STEPWISE_ROWS {
                return Some(Err(Error::limit(format!(
                    "a definition that acts on its own second variable is limited to {MAX_STEPWISE_ROWS} rows"
                ))));
            }
            self.pass(wanted).map(|has_grown| (!has_grown).then_some(())).transpose()
        });
        tables.is_growing.set(false);
        outcome.transpose().map(|_| tables.asked.set(wanted))
    }

    /// Runs each table's operand on the rows that are known, and tells whether that gave more.
    fn pass(&self, wanted: usize) -> Result<bool> {
        let (graph, mut has_grown) = (&self.formula.graph, false);
        for (table, &source) in graph.tables.iter().enumerate() {
            let known = self.tables.rows.borrow()[table].0.len();
            let count = self.whole_len(source).unwrap_or(wanted.min(4 * known + 16));
            if known >= count {
                continue;
            }
            check_room(count, size_of::<Residues>())?;
            let job = |evaluator: &mut Evaluator| evaluator.determined_terms(source, count);
            let found = match self.rows(&job, &mut |_| ControlFlow::Continue(())) {
                Err(error) if error.cause == undetermined().cause && known == 0 => continue,
                Err(error) if error == self.no_polynomial() => {
                    let message = format!(
                        "not supported: acting on the second variable where {}",
                        self.not_polynomials()
                    );
                    return Err(error.reworded(message).at(&graph.nodes[source].span));
                }
                found => found.map_err(|error| error.at(&graph.nodes[source].span))?,
            };
            if found.0.len() > known {
                (self.tables.rows.borrow_mut()[table], has_grown) = (found, true);
            }
        }
        Ok(has_grown)
    }
}

impl Evaluator<'_> {
    /// At most `count` terms of a node.
    fn determined_terms(&mut self, id: Id, count: usize) -> Run<Residues> {
        let value = self.approach(id, count as i128)?;
        if value.has_pole() {
            return Err(fpseries::Error::Unsupported(
                "acting on the second variable of a series with a pole",
            )
            .into());
        }
        let known = value.precision.map_or(count, |end| end.clamp(0, count as i128) as usize);
        match &value.obstacle {
            Some(obstacle) if known < count && obstacle.remedy.is_some() => Err(Self::more(&value)),
            _ => Ok(value.into_dense(known)),
        }
    }

    /// `operand` is the value to substitute, if the action has one.
    pub(super) fn of_rows(
        &mut self,
        table: usize,
        action: &RowAction,
        operand: &Value,
    ) -> Run<Value> {
        let (ring, y, tables) = (self.ring, self.parameter.clone(), self.tables.clone());
        let plane = Plane { formula: self.program, ring, tables: tables.clone() };
        let whole_len = plane.whole_len(self.program.graph.tables[table]);
        plane.grow(if whole_len.is_some() { 1 } else { self.terms })?;
        let (rows, trace) = &tables.rows.borrow()[table];
        self.decisions.record(trace);
        let is_whole = whole_len == Some(rows.len());
        let at = |row: &Residues| -> Result<Number> {
            let of_row = |function| ring.poly_call(function, row.clone(), Residues::default());
            Ok(match action {
                RowAction::Diff => ring.eval(&of_row(Function::Diff)?, &y),
                RowAction::Int => ring.eval(&of_row(Function::Int)?, &y),
                _ => ring.eval(row, &operand.term(0)),
            })
        };
        let (terms, known) = match action {
            RowAction::Inflations(weight) => {
                let known = if is_whole { self.terms } else { 2 * rows.len().max(1) };
                (self.inflations(rows, weight, known.min(self.terms))?, Some(known))
            }
            _ => (
                ring.list(rows.iter().map(at).collect::<Result<Vec<_>>>()?),
                (!is_whole).then_some(rows.len()),
            ),
        };
        let bound = known.map(|known| match self.terms {
            kept if known >= kept => (kept as i128, None),
            _ => (known as i128, Some(Box::new(undetermined()))),
        });
        Ok(self.value(0, terms, bound))
    }

    /// The first terms of `Σ weight(k)·f(x^k, y^k)` over `k ≥ 2`, for an `f` that starts with a row of zeros.
    fn inflations(&mut self, rows: &[Residues], weight: &Term, len: usize) -> Run<Residues> {
        let (ring, mut terms) = (self.ring, self.ring.zeros(len));
        for k in 2..len {
            self.loops.indices.values[0] = k as i64;
            let (weight, point) = (self.scalar(weight)?, ring.power(&self.parameter, k as u64));
            for (degree, row) in (0..len).step_by(k).zip(rows).skip(1) {
                ring.add_term(&mut terms, degree, &ring.product(&weight, &ring.eval(row, &point)));
            }
        }
        Ok(terms)
    }
}
