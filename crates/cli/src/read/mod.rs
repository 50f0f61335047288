//! Coefficient files, as people really save them. Whatever might be misread is refused.

mod decode;
mod layout;
mod number;
mod scanner;
mod series;
#[cfg(test)]
mod tests;

use std::io::Read;

use clap::ValueEnum;
use fpseries_expr::Coefficients;

use crate::failure::{Failure, Result, quoted};

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum InputFormat {
    /// Index and value if there are rows of two whose first column counts up, and otherwise a list
    #[default]
    Auto,
    /// Every number is a term, and every comma or space separates two
    #[value(alias = "plain", alias = "lines", alias = "json", alias = "values")]
    List,
    /// Each row is an index and a value; missing indices are zero
    #[value(alias = "csv", alias = "indexed")]
    Bfile,
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &str, format: InputFormat) -> Result<Coefficients> {
    let (name, mut bytes) = (if path == "-" { "standard input" } else { path }, Vec::new());
    let outcome = match path {
        "-" => std::io::stdin().read_to_end(&mut bytes).map(drop),
        _ => std::fs::read(path).map(|contents| bytes = contents),
    };
    outcome.map_err(|error| Failure::of_file("read", name, &error))?;
    parse(&bytes, format).map_err(|failure| failure.within(name))
}

fn parse(bytes: &[u8], format: InputFormat) -> Result<Coefficients> {
    let text = decode::decode(bytes)?;
    scanner::scan(&text, format).or_else(|failure| series::parse(&text).ok_or(failure))
}

/// A refusal that names its line, token and cause.
fn refusal(line: usize, token: &str, cause: &str) -> Failure {
    Failure::malformed(format!("line {line}: {} {cause}", quoted(token)))
}
