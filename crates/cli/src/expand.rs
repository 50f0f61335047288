//! `fps PROGRAM`.

use std::io::{self, Write};

use fpseries::{Ring, Word};
use fpseries_expr::{Coefficients, Expansion, Program, Query};

use crate::arguments::{Expand, Numbers};
use crate::destination::Destination;
use crate::failure::{Failure, Result, quoted, warn};
use crate::format::{Placement, Term};
use crate::progress::Indicator;
use crate::read::read;

type Outcome<T> = fpseries_expr::Result<Expansion<T>>;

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
    let job = Job { text, arguments: &arguments, destination, indicator: Indicator::start() };
    match arguments.numbers.modulus {
        Some(modulus) if modulus <= 1 << 32 => {
            job.modular(&program, Ring::<u32>::new(modulus)?, &query)
        }
        Some(modulus) => job.modular(&program, Ring::<u64>::new(modulus)?, &query),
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
    pairs.into_iter().map(|(name, file)| Ok((name, read(file, numbers)?))).collect()
}

struct Job<'a> {
    text: &'a str,
    arguments: &'a Expand,
    destination: Destination,
    indicator: Indicator,
}

impl Job<'_> {
    fn modular<W: Word + Term>(
        self,
        program: &Program,
        ring: Ring<W>,
        query: &Query,
    ) -> Result<()> {
        let update = |progress| self.indicator.update(progress);
        if program.has_rows() {
            let rows = program.modular_rows(ring, query, update);
            return self.print_rows(rows);
        }
        let terms = program.modular_with_progress(ring, query, update);
        self.print_terms(terms)
    }

    fn exact(self, program: &Program, query: &Query) -> Result<()> {
        let update = |progress| self.indicator.update(progress);
        if program.has_rows() {
            let rows = program.exact_rows(query, update);
            return self.print_rows(rows);
        }
        let terms = program.exact_with_progress(query, update);
        self.print_terms(terms)
    }

    fn print_terms<T: Term>(self, terms: Outcome<T>) -> Result<()> {
        let format = self.arguments.format;
        self.print(terms, |out, terms, placement| format.write(out, &terms.coefficients, placement))
    }

    fn print_rows<T: Term + Clone + Default>(self, rows: Outcome<Vec<T>>) -> Result<()> {
        let format = self.arguments.format;
        self.print(rows, |out, rows, placement| {
            format.write_rows(out, rows.coefficients, &rows.variables, placement)
        })
    }

    fn print<T>(
        self,
        outcome: Outcome<T>,
        write: impl FnOnce(&mut dyn Write, Expansion<T>, &Placement) -> io::Result<()>,
    ) -> Result<()> {
        drop(self.indicator);
        let expansion = outcome.map_err(|error| Failure::in_program(&error, self.text))?;
        expansion.warnings.iter().for_each(|warning| warn(warning.render(self.text)));
        let Expand { nth, from, .. } = self.arguments;
        let placement = Placement {
            first: nth.clone().map(Into::into).or(from.clone()).unwrap_or_default(),
            is_complete: expansion.is_whole || nth.is_some(),
            is_egf: expansion.is_egf,
        };
        self.destination.write(|out| write(out, expansion, &placement))
    }
}
