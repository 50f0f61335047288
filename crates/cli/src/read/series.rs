//! A sum of terms, as the `series` and `latex` formats write it.

use fpseries_expr::limits::MAX_TERMS;
use fpseries_expr::{Coefficients, Rational};

use super::number;

/// The coefficients, if the text is one line that is such a sum, with its degrees increasing.
pub(super) fn parse(text: &str) -> Option<Coefficients> {
    let line = Some(text.trim())
        .filter(|line| line.contains(['x', '\\']) && !line.contains(['\n', '\r']))?;
    let line = line
        .replace(" - ", " + -")
        .replace("\\frac{", "")
        .replace("}{", "/")
        .replace(['{', '}'], "");
    let (mut terms, mut is_closed) = (Coefficients::default(), false);
    for term in line.split(" + ") {
        let order = term.strip_prefix("O(").and_then(|rest| rest.strip_suffix(')'));
        let (coefficient, degree) = match order.unwrap_or(term).split_once('x') {
            None => (term, 0),
            Some((coefficient, "")) => (coefficient, 1),
            Some((coefficient, power)) => (coefficient, power.strip_prefix('^')?.parse().ok()?),
        };
        if is_closed || degree < terms.len() || degree > MAX_TERMS {
            return None;
        }
        (terms.len()..degree).for_each(|_| terms.push_integer(0));
        match coefficient.strip_suffix(['*', ' ']).unwrap_or(coefficient) {
            "" if order.is_some() => is_closed = true,
            "" if degree > 0 => terms.push(Rational::ONE),
            "-" if degree > 0 => terms.push(Rational::NEG_ONE),
            digits => terms.push(number::parse(digits).ok()?),
        }
    }
    Some(terms)
}
