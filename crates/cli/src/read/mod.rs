//! Coefficient files, as people really save them. Whatever might be misread is refused.

mod decode;
mod errors;
mod factorials;
mod layout;
mod number;
mod reading;
mod scanner;
mod series;
mod table;
#[cfg(test)]
mod tests;
mod tokens;

use std::io::Read;

use fpseries_expr::Coefficients;

use crate::failure::{Failure, Result, warn};
use crate::modulus::Modulus;
use layout::Shape;
pub use reading::InputFormat;
use reading::Reading;

/// The start of a file that tells whether it is a table of the less usual kinds.
const SAMPLE_BYTES: usize = 1 << 16;

/// Reads a file, or standard input for `-`.
pub fn read(path: &str, format: InputFormat, modulus: Option<Modulus>) -> Result<Coefficients> {
    let (name, mut bytes) = (if path == "-" { "standard input" } else { path }, Vec::new());
    let outcome = match path {
        "-" => std::io::stdin().read_to_end(&mut bytes).map(drop),
        _ => std::fs::read(path).map(|contents| bytes = contents),
    };
    outcome.map_err(|error| Failure::of_file("read", name, &error))?;
    let reading = parse(&bytes, format, modulus).map_err(|failure| failure.within(name))?;
    reading.warnings.iter().for_each(|warning| warn(format_args!("{name}: {warning}")));
    Ok(reading.terms)
}

fn parse(bytes: &[u8], format: InputFormat, modulus: Option<Modulus>) -> Result<Reading> {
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
