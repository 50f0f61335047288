//! From statements to a graph: names are resolved, and recursive definitions found.

use std::collections::HashMap;
use std::ops::Range;

use super::builder::{Builder, Piece};
use super::input::Input;
use super::nodes::Graph;
use super::op::{Id, Op};
use super::order::components;
use super::scope::{Scope, unknown_name};
use super::shape::Kind;
use super::system::{Place, System};
use crate::indexed::{Form, Term};
use crate::limits::MAX_UNKNOWNS;
use crate::notation::Label;
use crate::span::Span;
use crate::syntax::{Binary, Builtin, Condition, Expr, Function, Side, Statement, Syntax};
use crate::{Error, ErrorKind, Result};

/// The operations into which a program's finite sums and products may be unrolled.
const UNROLLING_BUDGET: usize = 1 << 14;

/// What the text leaves open, and evaluation has settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    /// Of two variables, the position of the one that the series is in.
    pub rows: usize,
    /// The powers and loops that have fractional powers of `x`, with the denominators.
    pub ramified: Vec<(Span, u64)>,
    /// The recursive definitions that lazy series do not solve.
    pub implicit: Vec<Span>,
}

/// A side of a chain of equalities, to be compared with the first.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub difference: Id,
    /// The degree at which it trails off, if it does.
    pub end: Option<i128>,
    pub span: Span,
}

pub(crate) struct Lowered {
    pub graph: Graph,
    pub root: Id,
    pub checks: Vec<Check>,
    /// The series is in the first.
    pub variables: Vec<String>,
}

pub(crate) fn lower<'a>(
    syntax: &'a Syntax<'a>,
    label: Label<'a>,
    inputs: &'a [Input],
    choices: &'a Choices,
) -> Result<Lowered> {
    let (mut graph, mut bound) = (Graph::default(), HashMap::new());
    for (index, input) in inputs.iter().enumerate() {
        let name = input.name.as_str();
        let mention = syntax.names(&(0..syntax.exprs.len())).find(|&(other, _)| other == name);
        let id = graph.input(index, input, mention.map_or(&(0..0), |(_, span)| span))?;
        if name == "x" || bound.insert(name, Piece::from(id)).is_some() {
            return Err(Error::new(ErrorKind::Syntax, format!("the name {name} is already taken")));
        }
    }
    let mut scope = Scope::new(syntax, &bound.keys().copied().collect::<Vec<_>>(), label.variable)?;
    if choices.rows >= scope.variables.len() {
        return Err(Error::new(ErrorKind::Syntax, "the program has only one variable"));
    }
    scope.variables.rotate_left(choices.rows);
    let x = graph.push(Op::X, &(0..0))?;
    bound.insert(scope.variables[0], x.into());
    if let Some(&second) = scope.variables.get(1) {
        bound.insert(second, graph.push(Op::Parameter, &(0..0))?.into());
    }
    let builder =
        Builder { graph, x, span: 0..0, ramified: &choices.ramified, budget: UNROLLING_BUDGET };
    let conditions = conditions(syntax, &scope)?;
    Lowering { syntax, scope, builder, bound, conditions, implicit: &choices.implicit }
        .program(label.subject)
}

/// The conditions on each name that has some.
fn conditions<'a>(
    syntax: &'a Syntax<'a>,
    scope: &Scope,
) -> Result<HashMap<&'a str, Vec<&'a Condition<'a>>>> {
    let mut conditions: HashMap<_, Vec<&Condition>> = HashMap::new();
    for condition @ Condition { name, span, order, .. } in &syntax.conditions {
        let (known, term) =
            (conditions.entry(*name).or_default(), format!("{name}{}(0)", "'".repeat(*order)));
        if !scope.sources.contains_key(name) {
            return Err(Error::syntax(
                format!("{term} is given, but nothing defines {name}"),
                span,
            ));
        }
        if known.iter().any(|other| other.order == *order) {
            return Err(Error::syntax(format!("{term} is already given"), span));
        }
        known.push(condition);
    }
    Ok(conditions)
}

struct Lowering<'a> {
    syntax: &'a Syntax<'a>,
    scope: Scope<'a>,
    builder: Builder<'a>,
    bound: HashMap<&'a str, Piece>,
    conditions: HashMap<&'a str, Vec<&'a Condition<'a>>>,
    implicit: &'a [Span],
}

impl<'a> Lowering<'a> {
    /// The series that a statement defines, or is an equation in.
    fn subjects(&self, index: usize) -> Vec<(&'a str, Span)> {
        let head = self.syntax.statements[index].head.as_ref();
        head.map_or_else(
            || self.scope.unknowns[index].clone(),
            |head| vec![(head.name, head.span.clone())],
        )
    }

    /// The sides that give a statement its value, and those that are only checked.
    fn sides(&self, index: usize) -> (&'a [Side], &'a [Side]) {
        let Statement { head, sides, .. } = &self.syntax.statements[index];
        let (used, checked) = sides
            .split_at(if head.is_some() || !self.scope.unknowns[index].is_empty() { 2 } else { 1 });
        (&used[usize::from(head.is_some())..], checked)
    }

    fn needs(&self, index: usize) -> Vec<usize> {
        let subjects = self.subjects(index);
        let stated = subjects
            .iter()
            .filter_map(|(name, _)| self.conditions.get(name))
            .flatten()
            .map(|condition| &condition.exprs);
        let names = self
            .sides(index)
            .0
            .iter()
            .map(|side| &side.exprs)
            .chain(stated)
            .flat_map(|exprs| self.syntax.names(exprs));
        names.filter_map(|(name, _)| self.scope.sources.get(name)).flatten().copied().collect()
    }

    fn program(mut self, subject: Option<&str>) -> Result<Lowered> {
        let statements = &self.syntax.statements;
        let dependencies: Vec<_> = (0..statements.len()).map(|index| self.needs(index)).collect();
        let printed = statements.iter().rposition(|statement| !statement.is_aside).unwrap_or(0);
        let mut value = Piece::Euler;
        for mut component in components(&dependencies) {
            component.sort_unstable();
            let first = component[0];
            let shown = if component.len() > 1 || dependencies[first].contains(&first) {
                self.system(&component)?;
                // Of plain definitions the last is printed, and of anything else the first unknown.
                let is_plain = |&index: &usize| {
                    statements[index].head.as_ref().is_some_and(|head| head.parameters.is_empty())
                };
                let chosen = if component.iter().all(is_plain) && component.contains(&printed) {
                    printed
                } else {
                    first
                };
                self.bound[self.subjects(chosen)[0].0].clone()
            } else {
                self.plain(first)?
            };
            if component.contains(&printed) {
                value = shown;
            }
        }
        let mut checks = Vec::new();
        for index in 0..statements.len() {
            for side in self.sides(index).1 {
                checks.push(self.check(index, side)?);
            }
        }
        self.builder.span =
            statements[printed].sides[statements[printed].sides.len() - 1].span.clone();
        let root = self
            .builder
            .plain(subject.and_then(|name| self.bound.get(name).cloned()).unwrap_or(value))?;
        let variables = self.scope.variables.iter().map(|name| name.to_string()).collect();
        Ok(Lowered { graph: self.builder.graph, root, checks, variables })
    }

    /// The value of a statement that is not recursive.
    fn plain(&mut self, index: usize) -> Result<Piece> {
        let value = self.side(index, &self.sides(index).0[0].exprs)?;
        for (name, _) in self.subjects(index) {
            if let Some(conditions) = self.conditions.get(name) {
                let message = format!(
                    "{name}(0) cannot be chosen: the definition of {name} is not recursive"
                );
                return Err(Error::syntax(message, &conditions[0].span));
            }
            self.bound.insert(name, value.clone());
        }
        Ok(value)
    }

    fn check(&mut self, index: usize, side: &Side) -> Result<Check> {
        let (first, other) = (
            self.side(index, &self.syntax.statements[index].sides[0].exprs)?,
            self.side(index, &side.exprs)?,
        );
        let mut degree = |piece: Piece| {
            let id = self.builder.plain(piece)?;
            let shape = self.builder.graph.shape(id);
            let malformed =
                Error::syntax("only a sum of powers of the variable can trail off", &side.span);
            (shape.kind <= Kind::Fraction)
                .then(|| i128::from(shape.degrees[0]) - i128::from(shape.degrees[1]))
                .ok_or(malformed)
        };
        let mut end =
            side.ending.as_ref().map(|_| degree(other.clone()).map(|last| last + 1)).transpose()?;
        if let Some(power) = side.ending.as_ref().filter(|power| !power.is_empty()) {
            let power = self.side(index, power).and_then(|power| self.builder.plain(power))?;
            end = Some(self.builder.graph.shape(power).degrees[0].into());
        }
        self.builder.span = side.span.clone();
        let difference = self
            .builder
            .binary(Binary::Sub, first, other)
            .and_then(|piece| self.builder.plain(piece));
        Ok(Check {
            difference: difference.map_err(|error| error.at(&side.span))?,
            end,
            span: side.span.clone(),
        })
    }

    /// The value of some expressions of a statement.
    fn side(&mut self, index: usize, exprs: &Range<usize>) -> Result<Piece> {
        let parameters =
            self.syntax.statements[index].head.as_ref().map_or(&[][..], |head| &head.parameters);
        let mut pieces = Vec::<Piece>::new();
        for (expr, span) in &self.syntax.exprs[exprs.clone()] {
            self.builder.span = span.clone();
            let of = |expr: &usize| pieces[expr - exprs.start].clone();
            let (builder, all) =
                (&mut self.builder, |exprs: &[usize]| exprs.iter().map(of).collect::<Vec<_>>());
            let piece = match expr {
                Expr::Name(name) => match self.bound.get(name) {
                    Some(piece) => Ok(piece.clone()),
                    None if parameters.contains(name) => Ok(builder.x.into()),
                    None if *name == "e" => Ok(Piece::Euler),
                    None => Err(unknown_name(name, self.scope.variables[0], span)),
                },
                Expr::Number(value) => builder.number(value.clone()),
                &Expr::Index(level) => Ok(Piece::Term(Term::new(Form::Index(level)))),
                Expr::Infinity => Ok(Piece::Infinity { is_negative: false }),
                Expr::Dots => Err(Error::syntax(
                    "... can only end a sum that a formula is checked against",
                    span,
                )),
                Expr::Binary(op, a, b) => builder.binary(*op, of(a), of(b)),
                Expr::Pow(base, exponent) => builder.power(of(base), of(exponent)),
                Expr::Call(
                    Builtin::Function(function @ (Function::Diff | Function::Int)),
                    arguments,
                ) => match arguments.get(1).map(|variable| builder.as_node(&of(variable))) {
                    Some(variable) if variable != Some(builder.x) => Err(Error::syntax(
                        format!("this must be with respect to {}", self.scope.variables[0]),
                        span,
                    )),
                    _ => builder.call(*function, all(&arguments[..1])),
                },
                Expr::Call(Builtin::Function(function), arguments) => {
                    builder.call(*function, all(arguments))
                }
                Expr::Call(Builtin::Special(special), arguments) => {
                    builder.special(*special, all(arguments))
                }
                Expr::Call(Builtin::Arithmetic(function), arguments) => {
                    builder.arithmetic(*function, all(arguments))
                }
                Expr::Loop { fold, level, operands } => {
                    builder.looped(*fold, *level, all(operands))
                }
                Expr::Apply(name, operands) => self.apply(name, all(operands)),
            };
            pieces.push(piece.map_err(|error| error.at(span))?);
        }
        Ok(pieces.swap_remove(pieces.len() - 1))
    }

    /// A series at its arguments. Only the first variable can be substituted for.
    fn apply(&mut self, name: &str, mut operands: Vec<Piece>) -> Result<Piece> {
        let head = self
            .scope
            .sources
            .get(name)
            .and_then(|sources| self.syntax.statements[sources[0]].head.as_ref());
        let (declared, second) =
            (head.map_or(&[][..], |head| &head.parameters), self.scope.variables.get(1));
        let is_second = |piece: &Piece| {
            self.builder
                .as_node(piece)
                .is_some_and(|id| matches!(self.builder.graph.nodes[id].op, Op::Parameter))
        };
        let position = match declared.iter().position(|name| Some(name) == second) {
            None if operands.len() == 3 && declared.len() != 1 => {
                operands[1..].iter().position(is_second)
            }
            position => position,
        };
        if let Some(position) = position {
            if !operands.get(1 + position).is_some_and(is_second)
                || operands.len() <= declared.len()
            {
                let message =
                    format!("not supported: substituting for the second variable of {name}");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            operands.remove(1 + position);
        }
        match operands.len() {
            1 => Ok(operands.swap_remove(0)),
            2 => self.builder.call(Function::Compose, operands),
            _ => Err(Error::new(ErrorKind::Syntax, format!("{name} takes one argument"))),
        }
    }

    fn node(&mut self, index: usize, exprs: &Range<usize>) -> Result<Id> {
        let piece = self.side(index, exprs)?;
        self.builder.plain(piece).map_err(|error| error.at(&self.builder.span))
    }

    /// Binds the solutions of statements that depend on each other.
    fn system(&mut self, component: &[usize]) -> Result<()> {
        let mut names: Vec<_> = component.iter().flat_map(|&index| self.subjects(index)).collect();
        let mut is_implicit = component.iter().any(|&index| !self.scope.unknowns[index].is_empty());
        if is_implicit {
            let mut seen = std::collections::HashSet::new();
            names.retain(|(name, _)| seen.insert(*name));
        }
        if names.len() != component.len() {
            let (name, span) = &names[names.len().min(component.len() + 1) - 1];
            let advice = if ["i", "j", "k", "m"].contains(name) {
                "; the index of a recurrence must be called n"
            } else {
                ""
            };
            let message = format!(
                "unknown name {name}: there are {} unknown series here, and {} equations{advice}",
                names.len(),
                component.len()
            );
            return Err(Error::syntax(message, span));
        }
        let (system, mut unknowns) = (self.builder.graph.systems.len(), Vec::new());
        for (index, (name, span)) in names.iter().enumerate() {
            unknowns.push(self.builder.graph.push(Op::Unknown { system, index }, span)?);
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
                    && (shape.degrees != [0, 0] || self.scope.variables.len() == 1)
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
            || self.implicit.contains(&names[0].1);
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
        for (index, (name, span)) in names.iter().enumerate() {
            self.bound.insert(name, graph.push(Op::Solution { system, index }, span)?.into());
        }
        Ok(())
    }
}
