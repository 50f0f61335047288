//! `fps guess`.

use fpseries_expr::{
    Coefficients, ExactRecurrence, Rational, Warning, guess_program, guess_program_in,
};

use crate::arguments::{Expand, Guess};
use crate::destination::Destination;
use crate::failure::{Failure, Result, warn};
use crate::format::{Format, Placement};
use crate::modulus::{Modulus, with_ring};
use crate::read::read;
use fpseries_expr::write_sum;

/// A rational function with fewer terms to spare may give way to another form.
const RIVALLED_SPARE_MAX: usize = 16;

/// A program that gives the terms, and the lines that describe it.
struct Found {
    program: String,
    description: String,
    /// The terms that were left over to confirm it.
    spare: usize,
    warning: Option<Warning>,
    /// Whether the zeros before the first term were left out of the fit.
    is_shifted: bool,
}

impl From<fpseries_expr::Guess> for Found {
    fn from(guess: fpseries_expr::Guess) -> Self {
        let (warning, fpseries_expr::Guess { kind, program, spare, .. }) = (guess.warning(), guess);
        let description = format!("{kind}: {program}\nterms left over to confirm it: {spare}");
        Self { program, description, spare, warning, is_shifted: false }
    }
}

pub fn run(arguments: Guess) -> Result<()> {
    let Guess { file, numbers, terms: count, nth, format } = arguments;
    let terms = read(file.as_deref().unwrap_or("-"), numbers.input_format, numbers.modulus)?;
    let (pole, terms) = (terms.pole(), terms.with_pole(0));
    let mut found = rational(&terms, pole, numbers.modulus)?;
    let to_beat = found.as_ref().map_or(0, |found| found.spare);
    let is_shifted = found.as_ref().is_some_and(|found| found.is_shifted);
    if pole == 0 && !is_shifted && to_beat < RIVALLED_SPARE_MAX {
        let rival = match numbers.modulus {
            Some(modulus) => with_ring!(modulus, ring => guess_program_in(&terms, ring))?,
            None => guess_program(&terms, None)?,
        };
        let rival = rival.filter(|rival| rival.spare > to_beat);
        found = rival.map(Found::from).or(found);
    }
    let Found { program, description, warning, .. } =
        found.ok_or_else(|| no_guess(terms.len(), numbers.modulus))?;
    warning.into_iter().for_each(warn);
    if count.is_none() && nth.is_none() {
        return Destination::Stdout.write(|out| writeln!(out, "{description}"));
    }
    let from = (pole > 0 && nth.is_none()).then(|| (-(pole as i64)).into());
    crate::expand::run(Expand {
        program: Some(program),
        terms: count,
        nth,
        from,
        numbers,
        format,
        ..Expand::default()
    })
}

fn no_guess(len: usize, modulus: Option<Modulus>) -> Failure {
    let advice = match modulus {
        Some(_) => {
            "; with --mod they count as residues, which say less, so if they are exact, guess without it and run that program with it"
        }
        None => "",
    };
    Failure::stopped(format!(
        "too few terms to support a guess, or no form fits: these {len} obey no linear recurrence, algebraic equation or product \
         that leaves enough of them over to confirm it{advice}"
    ))
}

fn rational(terms: &Coefficients, pole: usize, modulus: Option<Modulus>) -> Result<Option<Found>> {
    let guess = |terms: &Coefficients| match modulus {
        Some(modulus) => with_ring!(modulus, ring => fpseries_expr::guess_in(terms, ring)),
        None => fpseries_expr::guess(terms),
    };
    // The zeros before a b-file's first index are no evidence against a guess.
    let (mut found, mut offset) = (guess(terms)?, 0);
    if let (None, Some(zeros @ 2..)) = (&found, (0..terms.len()).find(|&k| !terms.get(k).is_zero()))
    {
        (found, offset) = (guess(&(zeros..terms.len()).map(|k| terms.get(k)).collect())?, zeros);
    }
    let warning = found.as_ref().and_then(ExactRecurrence::warning);
    let Some(ExactRecurrence { coefficients, numerator, spare, .. }) = found else {
        return Ok(None);
    };
    let denominator: Vec<Rational> =
        [Rational::ONE].into_iter().chain(coefficients.iter().map(|c| -c)).collect();
    let numerator = polynomial(&numerator, offset.saturating_sub(pole));
    let denominator = polynomial(&denominator, pole.saturating_sub(offset));
    let start = (offset + coefficients.len()) as i64 - pole as i64;
    let program = if denominator == "1" { numerator } else { format!("{numerator}/{denominator}") };
    let mut sum = Vec::new();
    let _ =
        write_sum(&mut sum, coefficients.iter().zip((1..).map(|lag| format!("a(n-{lag})"))), false);
    let sum = if sum.is_empty() { "0".into() } else { String::from_utf8_lossy(&sum) };
    let description =
        format!("generating function: {program}\nrecurrence: a(n) = {sum} for n >= {start}");
    Ok(Some(Found { program, description, spare, warning, is_shifted: offset > 0 }))
}

/// In brackets, unless it is a single term.
fn polynomial(terms: &[Rational], first: usize) -> String {
    let mut text = Vec::new();
    let _ = Format::Series.write(
        &mut text,
        terms,
        &Placement { first: first.into(), is_complete: true, is_egf: false },
    );
    let text = String::from_utf8_lossy(text.trim_ascii_end());
    if text.contains([' ', '/']) { format!("({text})") } else { text.into() }
}
