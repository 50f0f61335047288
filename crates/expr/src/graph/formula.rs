//! One series of a program, as the evaluators see it.

use std::sync::Arc;

use super::indexed::Form;
use super::{Graph, Id, Input, Op};

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub graph: Arc<Graph>,
    pub root: Id,
    /// The numerator and denominator of the value, if its form is that of a fraction.
    pub fraction: Option<[Id; 2]>,
    pub inputs: Arc<[Input]>,
    /// The series is in the first.
    pub variables: Vec<String>,
}

impl Formula {
    /// Whether any step is as wanted, those inside recursive definitions included.
    pub(crate) fn has_step(&self, is_wanted: impl Fn(&Op) -> bool) -> bool {
        let mut seen = std::collections::HashSet::new();
        self.graph.below(&[self.root], |_| true).into_iter().any(|id| {
            match &self.graph.nodes[id].op {
                op if is_wanted(op) => true,
                &Op::Solution { system, .. } if seen.insert(system) => self.graph.systems[system]
                    .body
                    .iter()
                    .any(|&id| is_wanted(&self.graph.nodes[id].op)),
                _ => false,
            }
        })
    }

    /// Whether a step takes decisions of its own, which the program's form does not show.
    pub(crate) fn is_opaque(&self, op: &Op) -> bool {
        matches!(op, Op::Loop(..) | Op::Deflate(..) | Op::Parameter | Op::OfRows(..))
            || matches!(op, &Op::Solution { system, .. } if self.graph.systems[system].is_implicit)
    }

    /// Whether a step may divide by an index or by the degree of a root, so that later terms may have
    /// no residue.
    pub(crate) fn divides(&self, op: &Op) -> bool {
        let mut is_division = |form: &Form| match form {
            Form::Call(function, _) => function.divides_by_index(),
            Form::Power(base, exponent) if base.is_scalar() => {
                base.free() != 0 && !matches!(exponent.form(), Form::Integer(0..) | Form::Index(_))
            }
            Form::Power(base, exponent) => {
                !matches!(base.form(), Form::X)
                    && exponent.any(&mut |form| matches!(form, Form::Number(_) | Form::Power(..)))
            }
            _ => false,
        };
        match op {
            Op::Call(function, _) => function.divides_by_index(),
            Op::Loop(term, _) => term.any(&mut is_division),
            &Op::Solution { system, .. } => {
                let system = &self.graph.systems[system];
                system.is_implicit
                    && system.body.iter().any(|&id| {
                        matches!(
                            self.graph.nodes[id].op,
                            Op::Call(crate::text::syntax::Function::Diff, _)
                        )
                    })
            }
            op => {
                op.is_root()
                    && matches!(op, Op::Pow(base, _) if !matches!(self.graph.nodes[*base].op, Op::X | Op::Pow(..)))
            }
        }
    }
}
