//! `fps PROGRAM`.

use std::io::{self, Write};
use std::ops::ControlFlow;

use fpseries::Domain;
use fpseries::internal::has_factor_below;
use fpseries_expr::{Coefficients, Expansion, Integer, Program, Progress, Query};

use crate::arguments::{Expand, Numbers};
use crate::destination::Destination;
use crate::failure::{Failure, Result, quoted, warn};
use crate::format::{Format, Placement, Term};
use crate::modulus::with_ring;
use crate::progress::Indicator;
use crate::read::read;

type Outcome<T> = fpseries_expr::Result<Expansion<T>>;

/// The factors of a modulus below this take no time to find.
const FACTORS_SOUGHT: usize = 1 << 20;

pub fn run(arguments: Expand) -> Result<()> {
    let text = arguments.program.as_deref().unwrap_or_default();
    // A program may start with a minus sign, so a mistyped option arrives here.
    if text.strip_prefix("--").is_some_and(|rest| {
        rest.len() > 1
            && rest.chars().take_while(|&c| c != '=').all(|c| c.is_alphabetic() || c == '-')
    }) {
        return Err(Failure::malformed(format!("unknown option {}: see fps --help", quoted(text))));
    }
    arguments.threads.apply()?;
    let destination = Destination::open(arguments.output.as_deref())?;
    let query = match (&arguments.terms, &arguments.nth) {
        (Some(count), _) => Query::first(count.try_into().unwrap_or(usize::MAX)),
        (_, Some(index)) => Query::nth(index.clone()),
        _ => Query::default(),
    };
    let query = arguments.from.iter().cloned().fold(query.egf(arguments.egf), Query::starting_at);
    let program = Program::with_inputs(text, inputs(&arguments.inputs, &arguments.numbers)?)
        .and_then(|program| {
            arguments.rows.iter().try_fold(program, |program, name| program.with_rows(name))
        })
        .map_err(|error| Failure::in_program(&error, text))?;
    if arguments.explain {
        let explanation = program.explain().map_err(|error| Failure::in_program(&error, text))?;
        explanation.warnings.iter().for_each(|warning| warn(warning.render(text)));
        return destination.write(|out| writeln!(out, "{explanation}"));
    }
    let job = Job { text, arguments: &arguments, destination, indicator: Indicator::start() };
    match arguments.numbers.modulus {
        Some(modulus) => with_ring!(modulus, ring => job.modular(&program, ring, &query)),
        None => job.exact(&program, &query),
    }
}

fn inputs<'a>(bindings: &'a [String], numbers: &Numbers) -> Result<Vec<(&'a str, Coefficients)>> {
    let is_name = |name: &str| {
        name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let mut pairs = Vec::new();
    for binding in bindings {
        let malformed = || {
            Failure::malformed(format!(
                "expected NAME=FILE, found {}; a program with spaces needs quotes",
                quoted(binding)
            ))
        };
        pairs.push(
            binding
                .split_once('=')
                .filter(|(name, file)| is_name(name) && !file.is_empty())
                .ok_or_else(malformed)?,
        );
    }
    if pairs.iter().filter(|&&(_, file)| file == "-").count() > 1 {
        return Err(Failure::malformed("only one name can be read from standard input"));
    }
    pairs
        .into_iter()
        .map(|(name, file)| Ok((name, read(file, numbers.input_format, numbers.modulus)?)))
        .collect()
}

struct Job<'a> {
    text: &'a str,
    arguments: &'a Expand,
    destination: Destination,
    indicator: Indicator,
}

impl Job<'_> {
    fn modular<M: Domain<Element: Term>>(
        self,
        program: &Program,
        ring: M,
        query: &Query,
    ) -> Result<()> {
        if program.has_rows() {
            return self
                .print_rows(query, |query, update| program.modular_rows(ring, query, update));
        }
        let update = |progress| self.indicator.update(progress);
        let terms = program.modular_with_progress(ring, query, update);
        if terms.as_ref().is_ok_and(|terms| self.shows_non_unit(ring, terms)) {
            warn(
                "a factorial here has no inverse mod M, so read these terms back with --egf: they do not fix the series itself",
            );
        }
        self.print_terms(terms)
    }

    /// Whether the format writes a residue over a factorial that shares a small factor with the modulus.
    fn shows_non_unit<M: Domain>(&self, ring: M, terms: &Expansion<M::Element>) -> bool {
        let end = self.first() + terms.coefficients.len();
        terms.is_egf
            && matches!(self.arguments.format, Format::Series | Format::Latex)
            && usize::try_from(end.min(FACTORS_SOUGHT.into()))
                .is_ok_and(|end| has_factor_below(ring, end))
    }

    fn exact(self, program: &Program, query: &Query) -> Result<()> {
        if program.has_rows() {
            return self.print_rows(query, |query, update| program.exact_rows(query, update));
        }
        let update = |progress| self.indicator.update(progress);
        let terms = program.exact_with_progress(query, update);
        self.print_terms(terms)
    }

    /// The degree of the first term that is asked for.
    fn first(&self) -> Integer {
        let Expand { nth, from, .. } = self.arguments;
        nth.clone().map(Into::into).or(from.clone()).unwrap_or_default()
    }

    fn print_terms<T: Term>(self, terms: Outcome<T>) -> Result<()> {
        let (format, first) = (self.arguments.format, self.first());
        self.print(terms, first, |out, terms, placement| {
            format.write(out, &terms.coefficients, placement)
        })
    }

    fn print_rows<T: Term + Clone + Default>(
        self,
        query: &Query,
        rows: impl Fn(&Query, &mut dyn FnMut(Progress) -> ControlFlow<()>) -> Outcome<Vec<T>>,
    ) -> Result<()> {
        let (format, mut first) = (self.arguments.format, self.first());
        let mut update = |progress| self.indicator.update(progress);
        // A b-file numbers the terms, from the first of row 0, so it needs the rows between.
        if format == Format::Bfile && !first.is_zero() {
            let (sign, count) = first.clone().into_parts();
            let between =
                Query::first(count.try_into().unwrap_or(usize::MAX)).egf(self.arguments.egf);
            let between = rows(&between.starting_at(first.min(Integer::ZERO)), &mut update);
            let between = between.map_err(|error| Failure::in_program(&error, self.text))?;
            let terms: usize = between.coefficients.iter().map(|row| row.len().max(1)).sum();
            first = Integer::from_parts(sign, terms.into());
        }
        let outcome = rows(query, &mut update);
        self.print(outcome, first, |out, rows, placement| {
            format.write_rows(out, rows.coefficients, &rows.variables, placement)
        })
    }

    fn print<T>(
        self,
        outcome: Outcome<T>,
        first: Integer,
        write: impl FnOnce(&mut dyn Write, Expansion<T>, &Placement) -> io::Result<()>,
    ) -> Result<()> {
        drop(self.indicator);
        let expansion = outcome.map_err(|error| Failure::in_program(&error, self.text))?;
        expansion.warnings.iter().for_each(|warning| warn(warning.render(self.text)));
        let placement = Placement {
            first,
            is_complete: expansion.is_whole || self.arguments.nth.is_some(),
            is_egf: expansion.is_egf,
        };
        self.destination.write(|out| write(out, expansion, &placement))
    }
}
