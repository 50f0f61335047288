//! A sum of terms, as the `series` and `latex` formats write it.

use fpseries_expr::limits::MAX_TERMS;
use fpseries_expr::{Coefficients, Rational};

use super::factorials::Factorials;
use super::number;
use super::reading::Reading;
use super::tokens::{LINE_ENDS, bare};
use crate::failure::Result;
use crate::modulus::Modulus;

struct Term {
    coefficient: Rational,
    degree: i64,
    /// Whether it is divided by the factorial of its degree.
    has_factorial: bool,
}

/// The coefficients, if the text is such a sum, with its degrees increasing.
pub(super) fn parse(text: &str, modulus: Option<Modulus>) -> Option<Result<Reading>> {
    let sum = sum(text)?;
    let (mut terms, mut lowest, mut precision) = (Coefficients::default(), None, None);
    let mut factorials = Factorials::new(modulus);
    for term in sum.split(" + ") {
        let order = term.strip_prefix("O(").and_then(|rest| rest.strip_suffix(')'));
        let Term { coefficient, degree, has_factorial } = monomial(order.unwrap_or(term))?;
        let lowest = *lowest.get_or_insert(degree.min(0));
        let position = usize::try_from(degree - lowest).ok()?;
        if precision.is_some() || position < terms.len() || position > MAX_TERMS {
            return None;
        }
        (terms.len()..position).for_each(|_| terms.push_integer(0));
        match order {
            Some(_) => precision = Some(coefficient.is_one().then_some(degree)?),
            None if has_factorial => {
                match factorials.divide(coefficient, degree.try_into().ok()?) {
                    Ok(quotient) => terms.push(quotient),
                    Err(failure) => return Some(Err(failure)),
                }
            }
            None => terms.push(coefficient),
        }
    }
    let terms = terms.with_pole(lowest?.unsigned_abs() as usize);
    let terms = precision.into_iter().fold(terms, Coefficients::with_precision);
    Some(Ok(Reading { terms, warnings: factorials.warning().into_iter().collect() }))
}

/// The sum on one line, without comments, titles or LaTeX, and with every term after a ` + `.
fn sum(text: &str) -> Option<String> {
    let is_title = |line: &&str| {
        let has_word = line.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1);
        line.is_empty() || (has_word && !line.contains(['+', '^', '\\', '*']))
    };
    let lines =
        text.split(LINE_ENDS).map(|line| bare(line.split('#').next().unwrap_or(line).trim()));
    let words: Vec<_> = lines.skip_while(is_title).flat_map(str::split_whitespace).collect();
    let line: String = words.join(" ").chars().map(number::plain).collect();
    line.contains(['x', '\\', 'O']).then(|| {
        line.replace(" - ", " + -")
            .replace("\\frac{", "")
            .replace("}{", "/")
            .replace(['{', '}'], "")
    })
}

fn monomial(term: &str) -> Option<Term> {
    let Some((coefficient, power)) = term.split_once('x') else {
        return Some(Term {
            coefficient: number::parse(term).ok()?,
            degree: 0,
            has_factorial: false,
        });
    };
    let coefficient = match coefficient.strip_suffix(['*', ' ']).unwrap_or(coefficient) {
        "" => Rational::ONE,
        "-" => Rational::NEG_ONE,
        digits => number::parse(digits).ok()?,
    };
    let (power, divisor) =
        power.split_once('/').map_or((power, None), |(power, rest)| (power, Some(rest)));
    let degree: i32 = if power.is_empty() { 1 } else { power.strip_prefix('^')?.parse().ok()? };
    let is_sound = divisor.is_none_or(|divisor| divisor == format!("{degree}!"));
    is_sound.then_some(Term {
        coefficient,
        degree: degree.into(),
        has_factorial: divisor.is_some(),
    })
}
