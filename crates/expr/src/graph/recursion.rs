//! Statements that depend on each other, as a system of equations in the graph.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::lower::Lowering;
use super::op::{Id, Op};
use super::rows::of_second_variable;
use super::shape::Kind;
use super::system::{Place, System};
use crate::interface::span::Span;
use crate::limits::MAX_UNKNOWNS;
use crate::text::syntax::Function;
use crate::{Error, Result};

impl Lowering<'_> {
    fn node(&mut self, index: usize, exprs: &Range<usize>) -> Result<Id> {
        let piece = self.side(index, exprs)?;
        self.builder.plain(piece).map_err(|error| error.at(&self.builder.span))
    }

    /// Binds the solutions of statements that depend on each other.
    pub(super) fn system(&mut self, component: &[usize]) -> Result<()> {
        let mut names: Vec<_> = component.iter().flat_map(|&index| self.subjects(index)).collect();
        let mut is_implicit = component.iter().any(|&index| !self.scope.unknowns[index].is_empty());
        if is_implicit {
            let mut seen = HashSet::new();
            names.retain(|(name, _)| seen.insert(*name));
        }
        if names.len() != component.len() {
            return Err(miscounted(&names, component.len()));
        }
        let has_parameter = component.iter().any(|&index| {
            let names = self.sides(index).0.iter().flat_map(|side| self.syntax.names(&side.exprs));
            names
                .filter_map(|(name, _)| self.bound.get(name))
                .any(|piece| self.builder.has_parameter(piece))
        }) || !self.conditions.is_empty() && self.scope.variables.len() > 1;
        let (system, mut unknowns) = (self.builder.graph.systems.len(), Vec::new());
        for (index, (name, span)) in names.iter().enumerate() {
            unknowns.push(self.builder.graph.push(Op::Unknown { system, index }, span)?);
            self.builder.graph.nodes[unknowns[index]].shape.has_parameter = has_parameter;
            self.bound.insert(name, unknowns[index].into());
        }
        let (mut equations, mut conditions) = (Vec::new(), Vec::new());
        for &index in component {
            let sides = &self.syntax.statements[index].sides;
            equations
                .push([self.node(index, &sides[0].exprs)?, self.node(index, &sides[1].exprs)?]);
        }
        for (unknown, (name, _)) in names.iter().enumerate() {
            for condition in self.conditions.get(name).cloned().unwrap_or_default() {
                let id = self.node(component[0], &condition.exprs)?;
                let shape = self.builder.graph.shape(id);
                if shape.kind != Kind::Constant
                    && (!shape.is_scalar() || self.scope.variables.len() == 1)
                {
                    return Err(Error::syntax(
                        format!("{name}(0) must be a constant"),
                        &condition.span,
                    ));
                }
                conditions.push((Place { unknown, degree: condition.order }, id));
            }
        }
        let graph = &mut self.builder.graph;
        let roots = [
            &unknowns[..],
            equations.as_flattened(),
            &conditions.iter().map(|&(_, id)| id).collect::<Vec<_>>(),
        ]
        .concat();
        let reached = graph.below(&roots, |node| node.shape.kind == Kind::Recursive);
        let (body, inputs): (Vec<_>, _) =
            reached.into_iter().partition(|&id| graph.shape(id).kind == Kind::Recursive);
        is_implicit |= body.iter().any(|&id| {
            matches!(
                graph.nodes[id].op,
                Op::Loop(..) | Op::Deflate(..) | Op::Call(Function::Revert, _)
            )
        }) || conditions.iter().any(|(place, _)| place.degree > 0)
            || self.choices.implicit.contains(&names[0].1);
        if is_implicit && names.len() > MAX_UNKNOWNS {
            return Err(Error::limit(format!(
                "implicit equations are limited to {MAX_UNKNOWNS} unknown series"
            ))
            .at(&names[0].1));
        }
        let owned = names.iter().map(|(name, span)| (name.to_string(), span.clone())).collect();
        graph.systems.push(System {
            names: owned,
            equations,
            conditions,
            body,
            inputs,
            is_implicit,
            script: Default::default(),
        });
        let mut solutions = HashMap::new();
        for (index, (name, span)) in names.iter().enumerate() {
            let solution = graph.push(Op::Solution { system, index }, span)?;
            solutions.insert(unknowns[index], solution);
            self.bound.insert(name, solution.into());
        }
        if self.builder.close_tables(solutions)? && is_implicit {
            let error =
                of_second_variable("mset, diff or any other function", "in an implicit equation");
            return Err(error.at(&names[0].1));
        }
        Ok(())
    }
}

/// The error for a system that has not one equation for each unknown.
fn miscounted(names: &[(&str, Span)], equations: usize) -> Error {
    let listed = names.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let Some((name, span)) = names.get(equations) else {
        let message = format!(
            "too many equations: there are {equations} for {listed}, and each unknown series takes one"
        );
        return Error::syntax(message, &names[0].1);
    };
    let is_index = ["i", "j", "k", "m"].contains(name);
    let advice = if is_index { "; the index of a recurrence must be called n" } else { "" };
    let message = format!(
        "unknown name {name}: nothing defines it, and there are too few equations to solve for {listed}{advice}"
    );
    Error::syntax(message, span)
}
