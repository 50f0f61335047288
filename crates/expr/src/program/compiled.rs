//! A program's text, read under some [`Choices`].

use std::collections::HashSet;
use std::sync::Arc;

use crate::eval::Witness;
use crate::graph::{Check, Choices, Formula, Input, Kind, Lowered, lower};
use crate::interface::error::Remedy;
use crate::interface::query::{Query, Terms};
use crate::interface::warning::WARNINGS_MAX;
use crate::limits::{DEFAULT_TERMS, MAX_PROGRAM_BYTES, MAX_TERMS, too_many_terms};
use crate::text::notation;
use crate::text::syntax;
use crate::text::syntax::{Printer, Syntax};
use crate::{Error, Result, Warning};

/// The sides of a chain are compared as far as the terms asked for, within these bounds.
const CHECKED_TERMS: std::ops::RangeInclusive<i128> = 32..=1 << 16;

/// The most times that a program is read again.
const REMEDIES_MAX: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    text: Arc<str>,
    pub choices: Choices,
    pub formula: Formula,
    checks: Vec<Check>,
    /// Whether a label calls it an exponential generating function.
    pub is_egf: bool,
    /// Those that the text alone draws.
    pub warnings: Vec<Warning>,
}

impl Compiled {
    pub(crate) fn new(text: Arc<str>, inputs: Arc<[Input]>, choices: Choices) -> Result<Self> {
        if text.len() > MAX_PROGRAM_BYTES {
            return Err(Error::limit(format!(
                "the program is longer than the limit of {MAX_PROGRAM_BYTES} bytes"
            )));
        }
        let (syntax, label) = parsed(&text, &inputs)?;
        let Lowered { mut graph, root, checks, variables, doubts, .. } =
            lower(&syntax, label, &inputs, &choices)
                .map_err(|error| error.after(&syntax.warnings))?;
        let fraction = (graph.shape(root).kind == Kind::Fraction)
            .then(|| graph.as_fraction(root))
            .transpose()?;
        let (is_egf, warnings) = (label.is_egf, [syntax.warnings, doubts.warnings].concat());
        let formula = Formula { graph: Arc::new(graph), root, fraction, inputs, variables };
        Ok(Self { text, choices, formula, checks, is_egf, warnings })
    }

    /// The statements that are used, in the plain grammar, and then those that `settle` what they leave open.
    pub(crate) fn plain_text(&self, settle: impl Iterator<Item = String>) -> Result<String> {
        let inputs = &self.formula.inputs;
        let (syntax, label) = parsed(&self.text, inputs)?;
        let Lowered { printed: (printed, name), doubts, variables, .. } =
            lower(&syntax, label, inputs, &self.choices)?;
        let mut printer = Printer::new(&syntax);
        (printer.doubtful, printer.variable) = (doubts.exprs, &variables[0]);
        let (mut statements, mut last, mut defined) = (Vec::new(), None, HashSet::new());
        for (index, statement) in syntax.statements.iter().enumerate() {
            if doubts.unused.contains(&index) {
                continue;
            }
            let mut parameters = statement.head.iter().flat_map(|head| &head.parameters);
            printer.alias =
                parameters.find(|&own| variables.iter().all(|name| name != own)).copied();
            let sides: Vec<_> = statement.sides.iter().map(|side| printer.side(side)).collect();
            defined.extend(
                statement
                    .sides
                    .iter()
                    .flat_map(|side| syntax.names(&side.exprs))
                    .map(|(name, _)| name),
            );
            match (index == printed, &name) {
                (true, None) => last = Some(sides.join(" = ")),
                _ => statements.push(sides.join(" = ")),
            }
        }
        // With only one statement, it is plain what is printed.
        let last = last.or(name.filter(|_| statements.len() > 1));
        let conditions =
            syntax.conditions.iter().filter(|condition| defined.contains(condition.name));
        printer.alias = None;
        statements.extend(
            conditions.map(|condition| printer.condition(condition)).chain(settle).chain(last),
        );
        Ok(statements.join("; "))
    }

    pub(crate) fn with(&self, choices: Choices) -> Result<Self> {
        Self::new(self.text.clone(), self.formula.inputs.clone(), choices)
    }

    /// The query with its defaults made explicit.
    pub(crate) fn resolve(&self, query: &Query) -> Result<Query> {
        let shape = self.formula.graph.shape(self.formula.root);
        let terms = match (&query.terms, shape.degree_of_form) {
            (&Terms::First(count), _) if count > MAX_TERMS => return Err(too_many_terms()),
            (Terms::Whole, _) if shape.is_polynomial() => Terms::Whole,
            (Terms::Whole, Some(degree)) => {
                Terms::AtMost(degree.min(MAX_TERMS as u64 - 1) as usize + 1)
            }
            (Terms::Whole, None) => Terms::AtMost(DEFAULT_TERMS),
            (terms, _) => terms.clone(),
        };
        let from = query.from.clone().filter(|_| !matches!(terms, Terms::Nth(_)));
        Ok(Query { terms, egf: query.egf || self.is_egf, from })
    }

    /// Compares the sides of each chain, modulo a random prime.
    pub(crate) fn check(&self, query: &Query) -> Result<()> {
        let asked = query.end().unwrap_or(0).clamp(*CHECKED_TERMS.start(), *CHECKED_TERMS.end());
        for Check { difference, end, span } in &self.checks {
            if let Some(degree) =
                Witness::new(&self.formula)?.first_degree(*difference, end.unwrap_or(asked))?
            {
                let variable = &self.formula.variables[0];
                return Err(Error::no_answer(format!("the sides are not equal: this one differs from the first in the term of {variable}^{degree}")).at(span));
            }
        }
        Ok(())
    }

    /// Finds the first terms modulo a random prime, if there are definitions that may need another reading.
    pub(crate) fn try_start(&self) -> Result<()> {
        if self.formula.graph.systems.is_empty() {
            return Ok(());
        }
        match Witness::new(&self.formula)?.first_degree(self.formula.root, DEFAULT_TERMS as i128) {
            Err(error) if error.remedy.is_some() => Err(error),
            _ => Ok(()),
        }
    }

    /// Runs a job. Where it fails for a choice that the text left open, the other is taken.
    pub(crate) fn with_remedies<T>(&self, mut job: impl FnMut(&Self) -> Result<T>) -> Result<T> {
        let (mut latest, mut telling) = (None, None);
        for _ in 0..REMEDIES_MAX {
            let current = latest.as_ref().unwrap_or(self);
            let error = match job(current) {
                Err(error) => error,
                settled => return settled,
            };
            let mut choices = current.choices.clone();
            match (error.remedy.as_deref(), error.span()) {
                (Some(&Remedy::Ramify(parts)), Some(span)) => choices.ramified.push((span, parts)),
                (Some(Remedy::Solve(system)), _) => choices.implicit.push(system.clone()),
                _ if error.is_final() => return Err(error),
                _ => return Err(telling.unwrap_or(error)),
            }
            // Unless lazy series merely found no order for the terms, their error is the plainer one.
            if !matches!(error.cause.as_deref(), Some(fpseries::Error::Undetermined { .. }))
                && choices.ramified.is_empty()
            {
                telling.get_or_insert(error.clone());
            }
            latest = Some(current.with(choices).map_err(|_| error)?);
        }
        Err(Error::limit("the program has too many roots or equations that need another reading"))
    }
}

fn parsed<'a>(text: &'a str, inputs: &'a [Input]) -> Result<(Syntax<'a>, notation::Label<'a>)> {
    let names: Vec<_> = inputs.iter().map(|input| input.name.as_str()).collect();
    let notation::Reading { tokens, names, label, mut warnings } = notation::read(text, &names)?;
    let mut syntax = syntax::parse(text, tokens, names)?;
    warnings.truncate(WARNINGS_MAX);
    syntax.warnings.extend(warnings);
    Ok((syntax, label))
}

#[cfg(test)]
pub(crate) fn formula_of(text: &str) -> Formula {
    Compiled::new(text.into(), [].into(), Choices::default()).expect(text).formula
}
