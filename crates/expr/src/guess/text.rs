//! Guesses as the text of programs.

use crate::Rational;
use crate::text::write_sum;

pub(super) fn power(name: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => name.into(),
        _ => format!("{name}^{exponent}"),
    }
}

/// The factors that are not empty, or else nothing.
pub(super) fn product(factors: &[String]) -> String {
    factors.iter().filter(|factor| !factor.is_empty()).cloned().collect::<Vec<_>>().join("*")
}

/// `Σ coefficient · symbol`, as one would write it.
fn sum(terms: impl Iterator<Item = (Rational, String)>) -> String {
    let mut text = Vec::new();
    match write_sum(&mut text, terms, false) {
        Ok(true) => String::from_utf8_lossy(&text).into(),
        _ => "0".into(),
    }
}

pub(super) fn polynomial(terms: &[Rational], variable: &str) -> String {
    sum(terms.iter().enumerate().map(|(k, term)| (term.clone(), power(variable, k))))
}

pub(super) fn fraction(above: &[Rational], below: &[Rational]) -> String {
    let bracketed =
        |text: String| if text.contains([' ', '/']) { format!("({text})") } else { text };
    match polynomial(below, "x") {
        below if below == "1" => polynomial(above, "x"),
        below => format!("{}/({below})", bracketed(polynomial(above, "x"))),
    }
}

/// `Σ polynomialᵢ · symbol(i) = 0`.
pub(super) fn equation(
    polynomials: &[Vec<Rational>],
    variable: &str,
    symbol: impl Fn(usize) -> String,
) -> String {
    let term = |(i, terms): (usize, &Vec<Rational>)| {
        let degree = terms.iter().rposition(|term| !term.is_zero())?;
        if terms[..degree].iter().all(Rational::is_zero) {
            return Some((terms[degree].clone(), product(&[power(variable, degree), symbol(i)])));
        }
        let sign = terms[degree].signum();
        let positive =
            terms.iter().enumerate().rev().map(|(k, term)| (term * &sign, power(variable, k)));
        let factor = format!("({})", sum(positive));
        Some((sign, product(&[factor, symbol(i)])))
    };
    format!("{} = 0", sum(polynomials.iter().enumerate().filter_map(term)))
}
