//! Which names are variables, which are defined, and which are unknown.

use std::collections::HashMap;

use crate::interface::span::Span;
use crate::text::syntax::{Builtin, Expr, Side, Statement, Syntax, VARIABLES, is_variable};
use crate::{Error, Result};

pub(super) struct Scope<'a> {
    /// One or two, the preferred one first.
    pub variables: Vec<&'a str>,
    /// The statements that define each series, or the equations that mention it.
    pub sources: HashMap<&'a str, Vec<usize>>,
    /// For each statement, the unknowns that no statement defines, if it is an equation in some.
    pub unknowns: Vec<Vec<(&'a str, Span)>>,
}

impl<'a> Scope<'a> {
    /// `wanted` is the variable that a label names.
    pub(super) fn new(
        syntax: &Syntax<'a>,
        inputs: &[&str],
        wanted: Option<&'a str>,
    ) -> Result<Self> {
        let mut sources: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, head) in
            syntax.statements.iter().enumerate().filter_map(|(i, s)| Some((i, s.head.as_ref()?)))
        {
            if head.name == "x" {
                return Err(Error::syntax("x is the variable, and cannot be defined", &head.span));
            }
            if inputs.contains(&head.name) || sources.insert(head.name, vec![index]).is_some() {
                return Err(Error::syntax(format!("{} is already defined", head.name), &head.span));
            }
        }
        let is_free =
            |name: &str| !inputs.contains(&name) && !sources.contains_key(name) && name != "e";
        let is_letter =
            |name: &str| is_free(name) && is_variable(name) && !syntax.series.contains(name);
        let mut unknowns: Vec<_> = syntax
            .statements
            .iter()
            .map(|statement| unknowns(syntax, statement, is_free, is_letter))
            .collect();
        // With no other name to solve for, an equation between two variables is solved for the second.
        for (statement, found) in syntax.statements.iter().zip(&mut unknowns) {
            let letters = || {
                statement
                    .sides
                    .iter()
                    .flat_map(|side| syntax.names(&side.exprs))
                    .filter(|(name, _)| is_letter(name))
            };
            let rank = |(name, _): &(&str, &Span)| VARIABLES.iter().position(|known| known == name);
            let has_loops = |side: &Side| {
                syntax.exprs[side.exprs.clone()]
                    .iter()
                    .any(|(expr, _)| matches!(expr, Expr::Loop { .. }))
            };
            if found.is_empty()
                && is_equation(statement)
                && statement.sides.len() == 2
                && !statement.sides.iter().any(has_loops)
                && let Some((first, last)) =
                    letters().min_by_key(rank).zip(letters().max_by_key(rank))
                && first.0 != last.0
            {
                found.push((last.0, last.1.clone()));
            }
        }
        let is_unknown =
            |name: &str| unknowns.iter().flatten().any(|(unknown, _)| *unknown == name);
        let variables = variables(syntax, wanted, |name| is_letter(name) && !is_unknown(name))?;
        for (index, found) in unknowns.iter().enumerate() {
            found.iter().for_each(|(name, _)| sources.entry(name).or_default().push(index));
        }
        Ok(Self { variables, sources, unknowns })
    }

    /// Those that the definition of a name gives it, if any.
    pub(super) fn parameters<'s>(&self, syntax: &'s Syntax<'a>, name: &str) -> &'s [&'a str] {
        let source = self.sources.get(name).map(|sources| &syntax.statements[sources[0]]);
        source.and_then(|source| source.head.as_ref()).map_or(&[], |head| &head.parameters)
    }
}

fn is_equation(statement: &Statement) -> bool {
    statement.head.is_none() && statement.sides.get(1).is_some_and(|side| side.ending.is_none())
}

fn unknowns<'a>(
    syntax: &Syntax<'a>,
    statement: &Statement,
    is_free: impl Fn(&str) -> bool,
    is_letter: impl Fn(&str) -> bool,
) -> Vec<(&'a str, Span)> {
    let mut found: Vec<(&str, Span)> = Vec::new();
    for (name, span) in statement
        .sides
        .iter()
        .take(2)
        .filter(|_| is_equation(statement))
        .flat_map(|side| syntax.names(&side.exprs))
    {
        if is_free(name)
            && !is_letter(name)
            && found.len() <= crate::limits::MAX_UNKNOWNS
            && found.iter().all(|(known, _)| *known != name)
        {
            found.push((name, span.clone()));
        }
    }
    found
}

/// The `t` of `c(t) = …` stands for whatever the variable is, unless it has a meaning outside.
fn variables<'a>(
    syntax: &Syntax<'a>,
    wanted: Option<&'a str>,
    is_letter: impl Fn(&str) -> bool,
) -> Result<Vec<&'a str>> {
    let mut found: Vec<(&str, Span)> = Vec::new();
    for statement in &syntax.statements {
        let parameters = statement.head.as_ref().map_or(&[][..], |head| &head.parameters);
        let letters = || {
            statement
                .sides
                .iter()
                .flat_map(|side| syntax.names(&side.exprs))
                .filter(|(name, _)| is_letter(name))
        };
        let is_local = matches!(parameters, &[only] if letters().all(|(name, _)| name == only) && (statement.is_aside || only != "x"));
        for (name, span) in letters().filter(|_| !is_local) {
            if found.iter().all(|(known, _)| *known != name) {
                found.push((name, span.clone()));
            }
        }
    }
    let stated = syntax.conditions.iter().flat_map(|condition| syntax.names(&condition.exprs));
    for (name, span) in stated.filter(|(name, _)| is_letter(name)) {
        if found.iter().all(|(known, _)| *known != name) {
            found.push((name, span.clone()));
        }
    }
    if let Some((name, span)) = found.get(2) {
        return Err(Error::syntax(
            format!("unknown name {name}: a program has at most two variables"),
            span,
        ));
    }
    if let Some(wanted) = wanted
        && let Some((name, span)) = found.first()
        && found.iter().all(|(name, _)| *name != wanted)
    {
        return Err(Error::syntax(
            format!("the powers of {wanted} are asked for, but the variable is {name}"),
            span,
        ));
    }
    let mut variables: Vec<_> =
        VARIABLES.into_iter().filter(|name| found.iter().any(|(known, _)| known == name)).collect();
    variables.sort_by_key(|&name| Some(name) != wanted);
    variables.resize(variables.len().max(1), "x");
    Ok(variables)
}

pub(super) fn unknown_name(name: &str, variable: &str, span: &Span) -> Error {
    let lower = name.to_lowercase();
    let is_near = |known: &&str| {
        lower.len() > 1
            && lower.len().abs_diff(known.len()) <= 2
            && (lower.starts_with(known) || known.starts_with(&lower))
    };
    let is_entry = name
        .strip_prefix('A')
        .is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_digit()));
    let hint = match Builtin::names().find(is_near) {
        Some(function) => format!("did you mean {function}?"),
        None if is_entry => {
            "other entries of the OEIS are not looked up, so define it or give its terms".into()
        }
        None => format!("it is not the variable {variable} or a function, and nothing defines it"),
    };
    Error::syntax(format!("unknown name {name}: {hint}"), span)
}
