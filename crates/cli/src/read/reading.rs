//! What a reader is asked for, and what it gives: terms with their warnings, or a refusal.

use clap::ValueEnum;
use fpseries_expr::Coefficients;

use crate::failure::{Failure, quoted};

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
pub(super) struct Reading {
    pub terms: Coefficients,
    /// How each doubtful place was taken.
    pub warnings: Vec<String>,
}

impl From<Coefficients> for Reading {
    fn from(terms: Coefficients) -> Self {
        Self { terms, warnings: Vec::new() }
    }
}

/// A refusal that names its line, token and cause.
pub(super) fn refusal(line: usize, token: &str, cause: &str) -> Failure {
    Failure::malformed(remark(line, token, cause))
}

pub(super) fn remark(line: usize, token: &str, predicate: &str) -> String {
    format!("line {line}: {} {predicate}", quoted(token))
}
