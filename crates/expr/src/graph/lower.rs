//! From statements to a graph: names are resolved, and recursive definitions found.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::builder::{Builder, Piece};
use super::doubts::{Context, Doubts};
use super::factors::possible_factors;
use super::indexed::{Form, Term};
use super::input::Input;
use super::nodes::Graph;
use super::op::{Id, Op, RowAction};
use super::order::components;
use super::scope::{Scope, unknown_name};
use super::shape::Kind;
use crate::interface::span::Span;
use crate::text::notation::Label;
use crate::text::syntax::{Binary, Builtin, Condition, Expr, Function, Side, Statement, Syntax};
use crate::{Error, ErrorKind, Result};

/// The operations into which a program's finite sums and products may be unrolled.
const UNROLLING_BUDGET: usize = 1 << 14;

/// What the text leaves open, and evaluation has settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    /// Of two variables, the position of the one that the series is in.
    pub rows: usize,
    /// Whether the caller chose that.
    pub are_rows_chosen: bool,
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
    /// The statement that gives the value, and the name of that value if it has one.
    pub printed: (usize, Option<String>),
    pub doubts: Doubts,
}

pub(crate) fn lower<'a>(
    syntax: &'a Syntax<'a>,
    label: Label<'a>,
    inputs: &'a [Input],
    choices: &'a Choices,
) -> Result<Lowered> {
    let (mut graph, mut bound, mut doubts) = (Graph::default(), HashMap::new(), Doubts::default());
    for (index, input) in inputs.iter().enumerate() {
        let name = input.name.as_str();
        let mention = syntax.names(&(0..syntax.exprs.len())).find(|&(other, _)| other == name);
        let id = graph.input(index, input, mention.map_or(&(0..0), |(_, span)| span))?;
        if mention.is_none() {
            doubts.warn(
                format!("the terms of {name} are given, but the program does not use them"),
                &(0..0),
            );
        }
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
    if choices.rows > 0 && !choices.are_rows_chosen {
        inputs
            .iter()
            .for_each(|input| doubts.review_input(syntax, &input.name, scope.variables[0]));
    }
    let builder =
        Builder { graph, x, span: 0..0, ramified: &choices.ramified, budget: UNROLLING_BUDGET };
    let conditions = conditions(syntax, &scope)?;
    let factors = possible_factors(syntax);
    Lowering { syntax, scope, builder, bound, conditions, choices, doubts, factors }.program(label)
}

/// The conditions on each name that has some.
fn conditions<'a>(
    syntax: &'a Syntax<'a>,
    scope: &Scope,
) -> Result<HashMap<&'a str, Vec<&'a Condition<'a>>>> {
    let mut conditions: HashMap<_, Vec<&Condition>> = HashMap::new();
    for condition @ Condition { name, span, order, .. } in &syntax.conditions {
        let known = conditions.entry(*name).or_default();
        let term = format!("{name}{}(0)", "'".repeat(*order));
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

pub(super) struct Lowering<'a> {
    pub syntax: &'a Syntax<'a>,
    pub scope: Scope<'a>,
    pub builder: Builder<'a>,
    pub bound: HashMap<&'a str, Piece>,
    pub conditions: HashMap<&'a str, Vec<&'a Condition<'a>>>,
    pub choices: &'a Choices,
    doubts: Doubts,
    factors: HashSet<usize>,
}

impl<'a> Lowering<'a> {
    /// The series that a statement defines, or is an equation in.
    pub(super) fn subjects(&self, index: usize) -> Vec<(&'a str, Span)> {
        let head = self.syntax.statements[index].head.as_ref();
        head.map_or_else(
            || self.scope.unknowns[index].clone(),
            |head| vec![(head.name, head.span.clone())],
        )
    }

    /// The sides that give a statement its value, and those that are only checked.
    pub(super) fn sides(&self, index: usize) -> (&'a [Side], &'a [Side]) {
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

    fn program(mut self, label: Label<'a>) -> Result<Lowered> {
        let statements = &self.syntax.statements;
        let dependencies: Vec<_> = (0..statements.len()).map(|index| self.needs(index)).collect();
        let mut printed = statements.iter().rposition(|statement| !statement.is_aside).unwrap_or(0);
        let (mut value, mut name) = (Piece::Euler, None);
        for mut component in components(&dependencies) {
            component.sort_unstable();
            let first = component[0];
            let (shown, named_by) = if component.len() > 1 || dependencies[first].contains(&first) {
                self.system(&component)?;
                // Of plain definitions the last is printed, and of anything else the first unknown.
                let is_plain = |&index: &usize| {
                    statements[index].head.as_ref().is_some_and(|head| head.parameters.is_empty())
                };
                let is_last = component.iter().all(is_plain) && component.contains(&printed);
                let chosen = if is_last { printed } else { first };
                (self.bound[self.subjects(chosen)[0].0].clone(), chosen)
            } else {
                (self.plain(first)?, first)
            };
            if component.contains(&printed) {
                (value, name) = (shown, self.subjects(named_by).first().map(|&(name, _)| name));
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
        let mut subjects = label.subjects.into_iter().flatten();
        if let Some((&subject, sources)) =
            subjects.find_map(|name| self.scope.sources.get_key_value(name))
        {
            (value, name, printed) = (self.bound[subject].clone(), Some(subject), sources[0]);
        }
        self.find_unused(printed, &dependencies);
        Ok(Lowered {
            root: self.builder.plain(value)?,
            graph: self.builder.graph,
            checks,
            variables: self.scope.variables.iter().map(|name| name.to_string()).collect(),
            printed: (printed, name.map(String::from)),
            doubts: self.doubts,
        })
    }

    /// A statement is used if it is printed or has sides to check, or if one that is used needs it.
    fn find_unused(&mut self, printed: usize, dependencies: &[Vec<usize>]) {
        let statements = &self.syntax.statements;
        let (mut is_used, mut unvisited) = (vec![false; statements.len()], vec![printed]);
        for index in 0..statements.len() {
            for side in self.sides(index).1 {
                let sources = self
                    .syntax
                    .names(&side.exprs)
                    .filter_map(|(name, _)| self.scope.sources.get(name));
                unvisited.extend(sources.flatten().chain([&index]));
            }
        }
        while let Some(index) = unvisited.pop() {
            if !std::mem::replace(&mut is_used[index], true) {
                unvisited.extend(&dependencies[index]);
            }
        }
        for (index, statement) in
            statements.iter().enumerate().filter(|&(index, _)| !is_used[index])
        {
            self.doubts.unused_statement(index, statement);
        }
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
        let first = self.side(index, &self.syntax.statements[index].sides[0].exprs)?;
        let other = self.side(index, &side.exprs)?;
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
    pub(super) fn side(&mut self, index: usize, exprs: &Range<usize>) -> Result<Piece> {
        let mut pieces = Vec::<Piece>::new();
        for at in exprs.clone() {
            let (expr, span) = &self.syntax.exprs[at];
            let operands =
                expr.operands().iter().map(|expr| pieces[expr - exprs.start].clone()).collect();
            self.builder.span = span.clone();
            pieces.push(self.expression(index, at, operands).map_err(|error| error.at(span))?);
        }
        Ok(pieces.swap_remove(pieces.len() - 1))
    }

    /// The value of an expression of a statement, given those of its operands.
    fn expression(&mut self, index: usize, at: usize, mut operands: Vec<Piece>) -> Result<Piece> {
        let (statement, (expr, span)) = (&self.syntax.statements[index], &self.syntax.exprs[at]);
        let context = Context {
            syntax: self.syntax,
            scope: &self.scope,
            factors: &self.factors,
            builder: &self.builder,
            is_turned: self.choices.rows > 0,
            is_chosen: self.choices.are_rows_chosen,
        };
        match self.declared_variable(at) {
            Some(variable) => operands.push(variable),
            None => self.doubts.review(&context, at, &operands),
        }
        let is_parameter = |name| statement.head.iter().any(|head| head.parameters.contains(name));
        let builder = &mut self.builder;
        match expr {
            Expr::Name(name) => match self.bound.get(name) {
                Some(piece) => Ok(piece.clone()),
                None if is_parameter(name) => Ok(builder.x.into()),
                None if *name == "e" => Ok(Piece::Euler),
                None => Err(unknown_name(name, self.scope.variables[0], span)),
            },
            Expr::Number(value) => builder.number(value.clone()),
            &Expr::Index { level, .. } => Ok(Piece::Term(Term::new(Form::Index(level)))),
            Expr::Infinity => Ok(Piece::Infinity { is_negative: false }),
            Expr::Dots => {
                Err(Error::syntax("... can only end a sum that a formula is checked against", span))
            }
            Expr::Binary(op, ..) => builder.binary(*op, operands.remove(0), operands.remove(0)),
            Expr::Pow(..) => builder.power(operands.remove(0), operands.remove(0)),
            &Expr::Call(Builtin::Function(function @ (Function::Diff | Function::Int)), _) => {
                self.calculus(function, operands)
            }
            Expr::Call(Builtin::Function(function), _) => builder.call(*function, operands),
            Expr::Call(Builtin::Special(special), _) => builder.special(*special, operands),
            Expr::Call(Builtin::Arithmetic(function), _) => builder.arithmetic(*function, operands),
            Expr::Loop { binder, level, .. } => {
                let body = operands.remove(operands.len() - 1);
                let domain = builder.domain(&operands)?;
                self.doubts.review_loop(self.syntax, at, &domain);
                builder.looped(binder.fold, *level, domain, body)
            }
            Expr::Apply(name, _) => self.apply(name, operands),
        }
    }

    /// For the derivative of a series that is declared in one of two variables, as `P(y)` is, that variable.
    fn declared_variable(&self, mut expr: usize) -> Option<Piece> {
        let mut is_derivative = false;
        while let Expr::Call(Builtin::DIFF, operands) = &self.syntax.exprs[expr].0
            && let [operand] = operands[..]
        {
            (expr, is_derivative) = (operand, true);
        }
        let Expr::Name(name) = self.syntax.exprs[expr].0 else { return None };
        let [own] = self.scope.parameters(self.syntax, name) else { return None };
        let is_one_of_two = self.scope.variables.len() == 2 && self.scope.variables.contains(own);
        (is_derivative && is_one_of_two).then(|| self.bound[own].clone())
    }

    /// The position of the variable that a piece is, if it is one.
    fn variable(&self, piece: &Piece) -> Option<usize> {
        match self.builder.graph.nodes[self.builder.as_node(piece)?].op {
            Op::X => Some(0),
            Op::Parameter => Some(1),
            _ => None,
        }
    }

    /// A derivative or an integral, whose second operand may name the variable.
    fn calculus(&mut self, function: Function, mut operands: Vec<Piece>) -> Result<Piece> {
        let f = operands.remove(0);
        match operands.first().map_or(Some(0), |named| self.variable(named)) {
            Some(0) => self.builder.call(function, vec![f]),
            Some(_) if function == Function::Diff => {
                self.builder.of_rows("diff", RowAction::Diff, f)
            }
            Some(_) => self.builder.of_rows("int", RowAction::Int, f),
            None => {
                let message =
                    format!("this must be with respect to {}", self.scope.variables.join(" or "));
                Err(Error::new(ErrorKind::Syntax, message))
            }
        }
    }

    /// A series at its arguments.
    fn apply(&mut self, name: &str, mut arguments: Vec<Piece>) -> Result<Piece> {
        let mut f = arguments.remove(0);
        let declared = self.scope.parameters(self.syntax, name);
        let count = if declared.is_empty() { arguments.len() } else { declared.len() };
        if arguments.len() != count || count > self.scope.variables.len() {
            let count = if declared.len() == 2 { "two arguments" } else { "one argument" };
            return Err(Error::new(ErrorKind::Syntax, format!("{name} takes {count}")));
        }
        // Where nothing shows which of two arguments is for the second variable, they go in the usual order.
        let position = if declared.is_empty() && count == 2 {
            let shown = |variable| {
                arguments.iter().position(|piece| self.variable(piece) == Some(variable))
            };
            shown(1).or(shown(0).map(|at| 1 - at)).or(Some(1 - self.choices.rows))
        } else {
            declared.iter().position(|name| Some(name) == self.scope.variables.get(1))
        };
        if let Some(position) = position {
            f = self.builder.at_second(f, &arguments.remove(position))?;
        }
        match arguments.pop() {
            Some(inner) => self.builder.call(Function::Compose, vec![f, inner]),
            None => Ok(f),
        }
    }
}
