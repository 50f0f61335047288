//! `fps guess`.

use fpseries_expr::{Coefficients, ExactRecurrence, Rational, guess_program};

use crate::arguments::{Expand, Guess};
use crate::destination::Destination;
use crate::failure::{Failure, Result};
use crate::format::{Format, Placement, write_sum};
use crate::read::read;

/// A program that gives the terms, and the lines that describe it.
struct Found {
    program: String,
    description: String,
}

pub fn run(arguments: Guess) -> Result<()> {
    let Guess { file, numbers, terms: count, nth, format } = arguments;
    let terms = read(file.as_deref().unwrap_or("-"), &numbers)?;
    let (pole, terms) = (terms.pole(), terms.with_pole(0));
    let found = match rational(&terms, pole, numbers.modulus)? {
        None if pole == 0 => guess_program(&terms, numbers.modulus)?.map(|guess| Found {
            description: format!(
                "{}: {}\nterms left over to confirm it: {}",
                guess.kind, guess.program, guess.spare
            ),
            program: guess.program,
        }),
        found => found,
    };
    let Found { program, description } = found.ok_or_else(|| {
        Failure::stopped(format!(
            "too few terms to support a guess: these {} obey no linear recurrence, algebraic equation or product \
             that leaves enough of them over to confirm it",
            terms.len()
        ))
    })?;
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

fn rational(terms: &Coefficients, pole: usize, modulus: Option<u128>) -> Result<Option<Found>> {
    let guess = |terms: &Coefficients| match modulus {
        Some(modulus) => fpseries_expr::guess_modulo(terms, modulus),
        None => fpseries_expr::guess(terms),
    };
    // The zeros before a b-file's first index are no evidence against a guess.
    let (mut found, mut offset) = (guess(terms)?, 0);
    if let (None, Some(zeros @ 2..)) = (&found, (0..terms.len()).find(|&k| !terms.get(k).is_zero()))
    {
        (found, offset) = (guess(&(zeros..terms.len()).map(|k| terms.get(k)).collect())?, zeros);
    }
    let Some(ExactRecurrence { coefficients, numerator, .. }) = found else { return Ok(None) };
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
    Ok(Some(Found { program, description }))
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
