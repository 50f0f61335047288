//! From statements to a graph: names are resolved, and recursive definitions found.

use std::collections::{BTreeSet, HashMap};

use super::order::components;
use super::{Graph, Id, Kind, Op, System};
use crate::error::Span;
use crate::syntax::{Binary, Expr, Function, Statement, Syntax};
use crate::{Error, ErrorKind, Result};

/// The graph of a program and the node of its value, given each input's name and length.
pub(crate) fn lower(syntax: &Syntax, inputs: &[(&str, usize)]) -> Result<(Graph, Id)> {
    let (mut graph, mut bound) = (Graph::default(), HashMap::new());
    for (index, &(name, len)) in inputs.iter().enumerate() {
        if name == "x"
            || bound.insert(name, graph.push(Op::Input { index, len }, &(0..0))?).is_some()
        {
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
    let needs = |statement: &Statement| {
        names(&syntax.exprs[statement.exprs.clone()])
            .filter_map(|(name, _)| defined.get(name).copied())
            .collect()
    };
    let dependencies: Vec<Vec<usize>> = syntax.statements.iter().map(needs).collect();
    let (mut lowering, mut values) =
        (Lowering { syntax, graph, bound }, vec![0; dependencies.len()]);
    for mut component in components(&dependencies) {
        component.sort_unstable();
        let statements: Vec<_> = component.iter().map(|&index| &syntax.statements[index]).collect();
        let is_recursive =
            component.len() > 1 || dependencies[component[0]].contains(&component[0]);
        let ids = if is_recursive {
            lowering.system(&statements)?
        } else {
            vec![lowering.statement(statements[0])?]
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
}

impl<'a> Lowering<'a> {
    fn statement(&mut self, statement: &Statement) -> Result<Id> {
        let (graph, mut ids) = (&mut self.graph, Vec::<Id>::new());
        for (expr, span) in &self.syntax.exprs[statement.exprs.clone()] {
            let id = |expr: &usize| ids[expr - statement.exprs.start];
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
            .map(|statement| self.statement(statement))
            .collect::<Result<Vec<_>>>()?;
        let roots: Vec<Id> =
            (first..first + names.len()).chain(definitions.iter().copied()).collect();
        let reached: BTreeSet<Id> =
            self.graph.below(&roots, |node| node.shape.kind == Kind::Recursive);
        let (body, inputs) =
            reached.into_iter().partition(|&id| self.graph.shape(id).kind == Kind::Recursive);
        let owned = names.iter().map(|(name, span)| (name.to_string(), span.clone())).collect();
        self.graph.systems.push(System { names: owned, definitions, body, inputs });
        names
            .iter()
            .enumerate()
            .map(|(index, (_, span))| self.graph.push(Op::Solution { system, index }, span))
            .collect()
    }
}
