//! From statements to a graph: names are resolved, and recursive definitions found.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::order::components;
use super::{Graph, Id, Input, Kind, Op, System};
use crate::span::Span;
use crate::syntax::{Binary, Condition, Expr, Function, Statement, Syntax};
use crate::{Error, ErrorKind, Result};

/// The graph of a program, and the node of its value.
pub(crate) fn lower<'a>(syntax: &'a Syntax<'a>, inputs: &'a [Input]) -> Result<(Graph, Id)> {
    let (mut graph, mut bound) = (Graph::default(), HashMap::new());
    for (index, input) in inputs.iter().enumerate() {
        let name = input.name.as_str();
        let mention = names(&syntax.exprs).find(|&(other, _)| other == name);
        let id = graph.input(index, input, mention.map_or(&(0..0), |(_, span)| span))?;
        if name == "x" || bound.insert(name, id).is_some() {
            return Err(Error::new(ErrorKind::Syntax, format!("the name {name} is already taken")));
        }
    }
    let mut defined = HashMap::new();
    for (index, (name, span)) in
        syntax.statements.iter().enumerate().filter_map(|(i, s)| Some((i, s.name.as_ref()?)))
    {
        if *name == "x" {
            return Err(Error::syntax("x is the variable, and cannot be defined", span));
        }
        if bound.contains_key(name) || defined.insert(*name, index).is_some() {
            return Err(Error::syntax(format!("{name} is already defined"), span));
        }
    }
    let variable = variable(syntax, |name| bound.contains_key(name) || defined.contains_key(name))?;
    bound.insert(variable, graph.push(Op::X, &(0..0))?);
    let conditions = conditions(syntax, &defined)?;
    let needs = |statement: &Statement| {
        let condition = statement.name.as_ref().and_then(|(name, _)| conditions.get(name));
        let stated = condition.map_or(0..0, |condition| condition.exprs.clone());
        names(&syntax.exprs[statement.exprs.clone()])
            .chain(names(&syntax.exprs[stated]))
            .filter_map(|(name, _)| defined.get(name).copied())
            .collect()
    };
    let dependencies: Vec<Vec<usize>> = syntax.statements.iter().map(needs).collect();
    let (mut lowering, mut values) =
        (Lowering { syntax, graph, bound, conditions }, vec![0; dependencies.len()]);
    for mut component in components(&dependencies) {
        component.sort_unstable();
        let statements: Vec<_> = component.iter().map(|&index| &syntax.statements[index]).collect();
        let is_recursive =
            component.len() > 1 || dependencies[component[0]].contains(&component[0]);
        let ids = if is_recursive {
            lowering.system(&statements)?
        } else {
            vec![lowering.plain(statements[0])?]
        };
        for (index, id) in component.into_iter().zip(ids) {
            values[index] = id;
            lowering
                .bound
                .extend(syntax.statements[index].name.as_ref().map(|&(name, _)| (name, id)));
        }
    }
    Ok((lowering.graph, values[values.len() - 1]))
}

/// The condition on each name that has one.
fn conditions<'a>(
    syntax: &'a Syntax<'a>,
    defined: &HashMap<&str, usize>,
) -> Result<HashMap<&'a str, &'a Condition<'a>>> {
    let mut conditions = HashMap::new();
    for condition @ Condition { name, span, .. } in &syntax.conditions {
        if !defined.contains_key(name) {
            return Err(Error::syntax(
                format!("{name}(0) is given, but nothing defines {name}"),
                span,
            ));
        }
        if conditions.insert(*name, condition).is_some() {
            return Err(Error::syntax(format!("{name}(0) is already given"), span));
        }
    }
    Ok(conditions)
}

fn names<'a, 'b>(exprs: &'b [(Expr<'a>, Span)]) -> impl Iterator<Item = (&'a str, &'b Span)> {
    exprs.iter().filter_map(
        |(expr, span)| if let Expr::Name(name) = expr { Some((*name, span)) } else { None },
    )
}

/// `x`, or where there is none a lone `z`, `t` or `q`. Any other free name is an error.
fn variable<'a>(syntax: &Syntax<'a>, is_bound: impl Fn(&str) -> bool) -> Result<&'a str> {
    let free = || names(&syntax.exprs).filter(|(name, _)| !is_bound(name));
    let first_of =
        |letters: &[&str]| free().map(|(name, _)| name).find(|name| letters.contains(name));
    let variable = first_of(&["x"]).or(first_of(&["z", "t", "q"])).unwrap_or("x");
    let Some((name, span)) = free().find(|&(name, _)| name != variable) else {
        return Ok(variable);
    };
    let lower = name.to_lowercase();
    let is_near = |known: &&str| {
        lower.len() > 1
            && lower.len().abs_diff(known.len()) <= 2
            && (lower.starts_with(known) || known.starts_with(&lower))
    };
    let hint = match Function::names().find(is_near) {
        Some(function) => format!("did you mean {function}?"),
        None if name == "e" => "write exp(x) for e^x".into(),
        None => format!("it is not the variable {variable} or a function, and nothing defines it"),
    };
    Err(Error::syntax(format!("unknown name {name}: {hint}"), span))
}

struct Lowering<'a> {
    syntax: &'a Syntax<'a>,
    graph: Graph,
    bound: HashMap<&'a str, Id>,
    conditions: HashMap<&'a str, &'a Condition<'a>>,
}

impl<'a> Lowering<'a> {
    /// The value of a statement that is not recursive.
    fn plain(&mut self, statement: &Statement) -> Result<Id> {
        match statement.name.as_ref().and_then(|(name, _)| self.conditions.get(name)) {
            Some(Condition { name, span, .. }) => Err(Error::syntax(
                format!("{name}(0) cannot be chosen: the definition of {name} is not recursive"),
                span,
            )),
            None => self.expression(&statement.exprs),
        }
    }

    /// The constant term that the program states for an unknown.
    fn stated_constant(&mut self, name: &str) -> Result<Option<Id>> {
        let Some(&condition) = self.conditions.get(name) else { return Ok(None) };
        let id = self.expression(&condition.exprs)?;
        if self.graph.shape(id).kind != Kind::Constant {
            return Err(Error::syntax(format!("{name}(0) must be a constant"), &condition.span));
        }
        Ok(Some(id))
    }

    fn expression(&mut self, exprs: &Range<usize>) -> Result<Id> {
        let (graph, mut ids) = (&mut self.graph, Vec::<Id>::new());
        for (expr, span) in &self.syntax.exprs[exprs.clone()] {
            let id = |expr: &usize| ids[expr - exprs.start];
            let new = match expr {
                Expr::Name(name) => self.bound[name],
                Expr::Number(value) => graph.push(Op::Number(value.clone()), span)?,
                Expr::Binary(op, a, b) => graph.push(Op::Binary(*op, id(a), id(b)), span)?,
                Expr::Pow(base, exponent) if graph.shape(id(exponent)).kind == Kind::Constant => {
                    graph.push(Op::Pow(id(base), graph.constant(id(exponent))?), span)?
                }
                Expr::Pow(base, exponent) => {
                    let logarithm = graph.push(Op::Call(Function::Log, vec![id(base)]), span)?;
                    let product =
                        graph.push(Op::Binary(Binary::Mul, id(exponent), logarithm), span)?;
                    graph.push(Op::Call(Function::Exp, vec![product]), span)?
                }
                Expr::Call(function, arguments) => {
                    graph.call(*function, arguments.iter().map(id).collect(), span)?
                }
            };
            ids.push(new);
        }
        Ok(ids[ids.len() - 1])
    }

    /// The solutions of definitions that depend on each other.
    fn system(&mut self, statements: &[&'a Statement<'a>]) -> Result<Vec<Id>> {
        let (system, first) = (self.graph.systems.len(), self.graph.nodes.len());
        let names: Vec<_> =
            statements.iter().filter_map(|statement| statement.name.as_ref()).collect();
        for (index, (name, span)) in names.iter().enumerate() {
            self.bound.insert(name, self.graph.push(Op::Unknown { system, index }, span)?);
        }
        let definitions = statements
            .iter()
            .map(|statement| self.expression(&statement.exprs))
            .collect::<Result<Vec<_>>>()?;
        let constants =
            names.iter().map(|(name, _)| self.stated_constant(name)).collect::<Result<Vec<_>>>()?;
        let roots: Vec<Id> = (first..first + names.len())
            .chain(definitions.iter().chain(constants.iter().flatten()).copied())
            .collect();
        let reached: BTreeSet<Id> =
            self.graph.below(&roots, |node| node.shape.kind == Kind::Recursive);
        let (body, inputs) =
            reached.into_iter().partition(|&id| self.graph.shape(id).kind == Kind::Recursive);
        let owned = names.iter().map(|(name, span)| (name.to_string(), span.clone())).collect();
        self.graph.systems.push(System { names: owned, definitions, constants, body, inputs });
        names
            .iter()
            .enumerate()
            .map(|(index, (_, span))| self.graph.push(Op::Solution { system, index }, span))
            .collect()
    }
}
