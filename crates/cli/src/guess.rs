//! `fps guess`.

use fpseries::Ring;
use fpseries::sequence::Recurrence;
use fpseries_expr::{Coefficients, Rational};

use crate::arguments::Guess;
use crate::destination::Destination;
use crate::failure::{Failure, Result};
use crate::format::{Format, Placement, write_sum};
use crate::read::read;

/// The terms left over must rule out a coincidence by this many bits, which one exact term does.
const EVIDENCE_BITS: u32 = 8;

/// A recurrence's coefficients, and the numerator of its generating function.
type Found = Option<(Vec<Rational>, Vec<Rational>)>;

pub fn run(arguments: Guess) -> Result<()> {
    let terms = read(arguments.file.as_deref().unwrap_or("-"), &arguments.numbers)?;
    let (pole, terms) = (terms.pole(), terms.with_pole(0));
    let guess = |terms: &Coefficients| match arguments.numbers.modulus {
        Some(modulus) => modular(terms, modulus),
        None => Ok(fpseries_expr::guess(terms)?.map(|found| (found.coefficients, found.numerator))),
    };
    // The zeros before a b-file's first index are no evidence against a guess.
    let (mut found, mut offset) = (guess(&terms)?, 0);
    if let (None, Some(zeros @ 2..)) = (&found, (0..terms.len()).find(|&k| !terms.get(k).is_zero()))
    {
        (found, offset) = (guess(&(zeros..terms.len()).map(|k| terms.get(k)).collect())?, zeros);
    }
    let Some((coefficients, numerator)) = found else {
        return Err(Failure::stopped(format!(
            "too few terms to support a guess: these {} obey no linear recurrence \
             that leaves enough of them over to confirm it",
            terms.len()
        )));
    };
    let denominator: Vec<Rational> =
        [Rational::ONE].into_iter().chain(coefficients.iter().map(|c| -c)).collect();
    let numerator = polynomial(&numerator, offset.saturating_sub(pole));
    let denominator = polynomial(&denominator, pole.saturating_sub(offset));
    let start = (offset + coefficients.len()) as i64 - pole as i64;
    Destination::Stdout.write(|out| {
        writeln!(
            out,
            "generating function: {numerator}{}",
            if denominator == "1" { String::new() } else { format!("/{denominator}") }
        )?;
        write!(out, "recurrence: a(n) = ")?;
        let any =
            write_sum(out, coefficients.iter().zip((1..).map(|lag| format!("a(n-{lag})"))), false)?;
        writeln!(out, "{} for n >= {start}", if any { "" } else { "0" })
    })
}

/// Residues are shown between −m/2 and m/2, where small negative numbers look like themselves.
fn modular(terms: &Coefficients, modulus: u128) -> Result<Found> {
    let ring = Ring::<u64>::new(modulus)?;
    let recurrence =
        Recurrence::guess(ring, &terms.residues(ring)?).map_err(|error| match error {
            fpseries::Error::NotInvertible { .. } => {
                Failure::stopped(format!("{error}; guess modulo a prime, or without --mod"))
            }
            _ => error.into(),
        })?;
    let spare = EVIDENCE_BITS.div_ceil(modulus.ilog2()) as usize;
    let signed = |&word: &u64| {
        Rational::from(
            i128::from(word) - if 2 * u128::from(word) > modulus { modulus as i128 } else { 0 },
        )
    };
    let numerator = recurrence.to_fraction()?.0.coefficients().iter().map(signed).collect();
    let coefficients: Vec<_> = recurrence.coefficients().iter().map(signed).collect();
    Ok((2 * coefficients.len() + spare <= terms.len()).then_some((coefficients, numerator)))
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
