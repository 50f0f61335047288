//! Terms as text.

use std::fmt::Display;
use std::io::{self, Write};

use clap::ValueEnum;
use fpseries::Limbs;
use fpseries_expr::integers::to_decimal;
use fpseries_expr::{Integer, Rational};

use crate::digits::write_words;
use fpseries_expr::write_sum;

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
    fn text(&self) -> String {
        self.to_string()
    }

    fn write_all(out: &mut dyn Write, terms: &[Self], separator: u8) -> io::Result<()> {
        let mut before = &[][..];
        let separator = [separator];
        terms.iter().try_for_each(|term| {
            out.write_all(std::mem::replace(&mut before, &separator))
                .and_then(|()| out.write_all(term.text().as_bytes()))
        })
    }
}

impl Term for Rational {
    fn text(&self) -> String {
        let numerator = to_decimal(self.numerator());
        if self.is_int() {
            numerator
        } else {
            format!("{numerator}/{}", to_decimal(self.denominator().as_ibig()))
        }
    }
}

impl Term for Limbs {}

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
    pub first: Integer,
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
        match self {
            Self::Lines | Self::Bfile if terms.is_empty() => return Ok(()),
            Self::Plain => T::write_all(out, terms, b' ')?,
            Self::Lines => T::write_all(out, terms, b'\n')?,
            Self::Bfile => {
                if terms.len() == 1 {
                    writeln!(out, "{BFILE_MARK}")?;
                }
                return terms.iter().enumerate().try_for_each(|(k, term)| {
                    writeln!(out, "{} {}", &placement.first + k, term.text())
                });
            }
            Self::Json => write_array(out, terms)?,
            Self::Series | Self::Latex => self.write_series(out, terms, "x", placement)?,
        }
        writeln!(out)
    }

    /// Writes a triangle, whose rows are numbered by the first variable and are polynomials in the
    /// second. `Lines` and `Bfile` run the rows together.
    pub fn write_rows<T: Term + Clone + Default>(
        self,
        out: &mut dyn Write,
        mut rows: Vec<Vec<T>>,
        variables: &[String],
        placement: &Placement,
    ) -> io::Result<()> {
        rows.iter_mut().filter(|row| row.is_empty()).for_each(|row| row.push(T::default()));
        match self {
            Self::Plain => return rows.iter().try_for_each(|row| self.write(out, row, placement)),
            Self::Lines | Self::Bfile => return self.write(out, &rows.concat(), placement),
            Self::Json => {
                write!(out, "[")?;
                for (k, row) in rows.iter().enumerate() {
                    write!(out, "{}", if k == 0 { "" } else { ", " })?;
                    write_array(out, row)?;
                }
                write!(out, "]")?;
            }
            Self::Series | Self::Latex => {
                let rows = rows.iter().map(|row| self.row_as_factor(row, &variables[1]));
                self.write_series(
                    out,
                    &rows.collect::<io::Result<Vec<_>>>()?,
                    &variables[0],
                    placement,
                )?;
            }
        }
        writeln!(out)
    }

    /// A polynomial, in brackets unless it is a number.
    fn row_as_factor(self, row: &[impl Display], variable: &str) -> io::Result<String> {
        if let [number] = row {
            return Ok(number.to_string());
        }
        let mut text = Vec::new();
        let whole = Placement { is_complete: true, ..Placement::default() };
        self.write_series(&mut text, row, variable, &whole)?;
        Ok(format!("({})", String::from_utf8_lossy(&text)))
    }

    fn write_series(
        self,
        out: &mut dyn Write,
        terms: &[impl Display],
        variable: &str,
        placement: &Placement,
    ) -> io::Result<()> {
        let (Placement { first, is_complete, is_egf }, is_latex) = (placement, self == Self::Latex);
        let power = |k: usize| match first + k {
            degree if degree.is_zero() => String::new(),
            degree if degree.is_one() => variable.into(),
            degree if is_latex => format!("{variable}^{{{degree}}}"),
            degree => format!("{variable}^{degree}"),
        };
        let symbol = |k: usize| match first + k {
            degree if !is_egf || degree <= Integer::ONE => power(k),
            degree if is_latex => format!("\\frac{{{}}}{{{degree}!}}", power(k)),
            degree => format!("{}/{degree}!", power(k)),
        };
        let any =
            write_sum(out, terms.iter().enumerate().map(|(k, term)| (term, symbol(k))), is_latex)?;
        if *is_complete {
            return write!(out, "{}", if any { "" } else { "0" });
        }
        let order = Some(power(terms.len())).filter(|order| !order.is_empty());
        write!(out, "{}O({})", if any { " + " } else { "" }, order.as_deref().unwrap_or("1"))
    }
}

fn write_array(out: &mut dyn Write, terms: &[impl Term]) -> io::Result<()> {
    write!(out, "[")?;
    for (k, term) in terms.iter().map(Term::text).enumerate() {
        let quote = if term.contains('/') { "\"" } else { "" };
        write!(out, "{}{quote}{term}{quote}", if k == 0 { "" } else { ", " })?;
    }
    write!(out, "]")
}
