//! Coefficient files, as people really save them. Whatever might be misread is refused.

mod decode;
mod errors;
mod factorials;
mod layout;
mod number;
mod scanner;
mod series;
mod table;
#[cfg(test)]
mod tests;

use std::io::Read;

use clap::ValueEnum;
use fpseries_expr::Coefficients;

use crate::arguments::Numbers;
use crate::failure::{Failure, Result, quoted, warn};
use layout::Shape;

/// So much of a file is enough to tell whether it is a table of the less usual kinds.
const SAMPLE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum InputFormat {
    /// Index and value if there are rows of two whose first column counts up or down, and otherwise a list
    #[default]
    Auto,
    /// Every number is a term, and every comma or space separates two
    #[value(alias = "plain", alias = "lines", alias = "json", alias = "values")]
    List,
    /// Each row is an index and a value; missing indices are zero
    #[value(alias = "csv", alias = "indexed")]
    Bfile,
}

#[derive(Debug, PartialEq)]
struct Reading {
    terms: Coefficients,
    /// How each doubtful place was taken.
    warnings: Vec<String>,
}

impl From<Coefficients> for Reading {
    fn from(terms: Coefficients) -> Self {
        Self { terms, warnings: Vec::new() }
    }
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &str, numbers: &Numbers) -> Result<Coefficients> {
    let (name, mut bytes) = (if path == "-" { "standard input" } else { path }, Vec::new());
    let outcome = match path {
        "-" => std::io::stdin().read_to_end(&mut bytes).map(drop),
        _ => std::fs::read(path).map(|contents| bytes = contents),
    };
    outcome.map_err(|error| Failure::of_file("read", name, &error))?;
    let reading = parse(&bytes, numbers.input_format, numbers.modulus)
        .map_err(|failure| failure.within(name))?;
    reading.warnings.iter().for_each(|warning| warn(format_args!("{name}: {warning}")));
    Ok(reading.terms)
}

fn parse(bytes: &[u8], format: InputFormat, modulus: Option<u128>) -> Result<Reading> {
    let text = decode::decode(bytes)?;
    let as_table = || {
        let columns = table::columns(&text, format)?;
        Some(scanner::scan(&columns.text, format, columns.shape))
    };
    let sample = (0..=SAMPLE_BYTES).rev().find_map(|end| text.get(..end.min(text.len())));
    let as_numbers = || {
        scanner::scan(&text, format, Shape::Unknown)
            .or_else(|failure| as_table().unwrap_or(Err(failure)))
    };
    let outcome = table::columns(sample.unwrap_or_default(), format).and_then(|_| as_table());
    outcome
        .unwrap_or_else(as_numbers)
        .or_else(|failure| series::parse(&text, modulus).unwrap_or(Err(failure)))
}

/// A refusal that names its line, token and cause.
fn refusal(line: usize, token: &str, cause: &str) -> Failure {
    Failure::malformed(remark(line, token, cause))
}

fn remark(line: usize, token: &str, predicate: &str) -> String {
    format!("line {line}: {} {predicate}", quoted(token))
}
