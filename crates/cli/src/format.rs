//! Terms as text.

use std::fmt::Display;
use std::io::{self, Write};

use clap::ValueEnum;
use fpseries_expr::{Natural, Rational};

use crate::digits::write_words;

/// Marks a b-file of one row, which would otherwise read back as two terms.
pub const BFILE_MARK: &str = "# index value";

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// One line, separated by spaces
    #[default]
    Plain,
    /// A term on each line
    Lines,
    /// An index and a term on each line, as in the OEIS
    Bfile,
    /// An array of integers, with fractions as strings
    Json,
    /// 1 + x + 2*x^2 + O(x^3)
    Series,
    /// 1 + x + 2 x^{2} + O(x^{3})
    Latex,
}

pub trait Term: Display + Sized {
    fn write_all(out: &mut dyn Write, terms: &[Self], separator: u8) -> io::Result<()> {
        let mut before = &[][..];
        let separator = [separator];
        terms.iter().try_for_each(|term| {
            out.write_all(std::mem::replace(&mut before, &separator))
                .and_then(|()| write!(out, "{term}"))
        })
    }
}

impl Term for Rational {}

impl Term for u32 {
    fn write_all(out: &mut dyn Write, terms: &[Self], separator: u8) -> io::Result<()> {
        write_words(out, terms, separator)
    }
}

impl Term for u64 {
    fn write_all(out: &mut dyn Write, terms: &[Self], separator: u8) -> io::Result<()> {
        write_words(out, terms, separator)
    }
}

/// Where some terms stand in their series.
#[derive(Default)]
pub struct Placement {
    /// The degree of the first.
    pub first: Natural,
    /// Unless they are complete, a series shows its `O(…)`.
    pub is_complete: bool,
    /// Whether term `k` is the coefficient of `x^k/k!`.
    pub is_egf: bool,
}

impl Format {
    pub fn write<T: Term>(
        self,
        out: &mut dyn Write,
        terms: &[T],
        placement: &Placement,
    ) -> io::Result<()> {
        let Placement { ref first, is_complete, is_egf } = *placement;
        match self {
            Self::Lines | Self::Bfile if terms.is_empty() => return Ok(()),
            Self::Plain => T::write_all(out, terms, b' ')?,
            Self::Lines => T::write_all(out, terms, b'\n')?,
            Self::Bfile => {
                if terms.len() == 1 {
                    writeln!(out, "{BFILE_MARK}")?;
                }
                return terms
                    .iter()
                    .enumerate()
                    .try_for_each(|(k, term)| writeln!(out, "{} {term}", first + k));
            }
            Self::Json => {
                write!(out, "[")?;
                for (k, term) in terms.iter().map(T::to_string).enumerate() {
                    let quote = if term.contains('/') { "\"" } else { "" };
                    write!(out, "{}{quote}{term}{quote}", if k == 0 { "" } else { ", " })?;
                }
                write!(out, "]")?;
            }
            Self::Series | Self::Latex => {
                let is_latex = self == Self::Latex;
                let power = |k: usize| match first + k {
                    degree if degree <= Natural::ONE => {
                        ["", "x"][usize::from(degree.is_one())].to_string()
                    }
                    degree if is_latex => format!("x^{{{degree}}}"),
                    degree => format!("x^{degree}"),
                };
                let symbol = |k: usize| match first + k {
                    degree if !is_egf || degree <= Natural::ONE => power(k),
                    degree if is_latex => format!("\\frac{{{}}}{{{degree}!}}", power(k)),
                    degree => format!("{}/{degree}!", power(k)),
                };
                let any = write_sum(
                    out,
                    terms.iter().enumerate().map(|(k, term)| (term, symbol(k))),
                    is_latex,
                )?;
                match (is_complete, any) {
                    (true, _) => write!(out, "{}", if any { "" } else { "0" })?,
                    _ if terms.is_empty() => write!(out, "O(1)")?,
                    _ => write!(out, "{}O({})", if any { " + " } else { "" }, power(terms.len()))?,
                }
            }
        }
        writeln!(out)
    }
}

/// Writes `Σ coefficient · symbol` as one would by hand, and tells whether any term was not zero.
pub fn write_sum(
    out: &mut dyn Write,
    terms: impl Iterator<Item = (impl Display, String)>,
    is_latex: bool,
) -> io::Result<bool> {
    let mut any = false;
    for (text, symbol) in
        terms.map(|(term, symbol)| (term.to_string(), symbol)).filter(|(text, _)| text != "0")
    {
        let magnitude = text.trim_start_matches('-');
        write!(
            out,
            "{}",
            [["", "-"], [" + ", " - "]][usize::from(any)][usize::from(text.starts_with('-'))]
        )?;
        any = true;
        if magnitude != "1" || symbol.is_empty() {
            match magnitude.split_once('/').filter(|_| is_latex) {
                Some((numerator, denominator)) => {
                    write!(out, "\\frac{{{numerator}}}{{{denominator}}}")?
                }
                None => write!(out, "{magnitude}")?,
            }
            write!(
                out,
                "{}",
                if symbol.is_empty() { "" } else { ["*", " "][usize::from(is_latex)] }
            )?;
        }
        write!(out, "{symbol}")?;
    }
    Ok(any)
}
