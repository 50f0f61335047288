//! One token as an exact number.

use std::f64::consts::LOG10_2;

use fpseries_expr::Rational;
use fpseries_expr::integers::from_decimal;
use fpseries_expr::limits::{MAX_COEFFICIENT_BITS, MAX_REBUILT_BITS};

pub(super) const THOUSANDS: &str =
    "is ambiguous: it may have thousands separators, which must be removed";
const NOT_A_NUMBER: &str = "is not a number";
const ROUNDED: &str =
    "is a float whose digits may have been rounded away: save it as a whole number or as text";

/// Past this, a double no longer holds every integer.
const EXACT_FLOAT_MAX: u64 = 1 << 53;

/// The ASCII character that a typographic or full-width one stands for.
pub(super) fn plain(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' | '‒' | '﹣' => '-',
        '⁄' | '∕' => '/',
        '、' | '،' => ',',
        '“' | '”' | '„' | '«' | '»' => '"',
        '‘' | '’' => '\'',
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Whether this is one number with its digits in groups of three.
pub(super) fn is_grouped(text: &str, separators: &[char]) -> bool {
    let whole =
        if separators.contains(&'.') { text } else { text.split('.').next().unwrap_or(text) };
    let Some((first, rest)) = unsigned(whole).split_once(separators) else { return false };
    is_digits(first)
        && first.len() <= 3
        && !first.starts_with('0')
        && rest.split(separators).all(|group| group.len() == 3 && is_digits(group))
}

/// Whether this is one number with a decimal comma.
pub(super) fn has_decimal_comma(text: &str) -> bool {
    unsigned(text).split_once(',').is_some_and(|(whole, rest)| {
        is_digits(whole) && rest.split(['e', 'E']).next().is_some_and(is_digits)
    })
}

/// The value of a token, or the rest of the sentence that says why it has none.
pub(super) fn parse(token: &str) -> Result<Rational, &'static str> {
    let text: String = token.chars().map(plain).collect();
    let exceeds = |digits: usize, bits: usize| digits as f64 > bits as f64 * LOG10_2 + 3.0;
    if exceeds(text.len(), MAX_COEFFICIENT_BITS) {
        return Err("is past the limit of 80 million digits");
    }
    let integer = |text: &str| from_decimal(text).ok_or(NOT_A_NUMBER);
    match text.split_once('/') {
        Some((above, below)) if exceeds(2 * above.len().min(below.len()), MAX_REBUILT_BITS) => {
            Err("is a fraction whose two parts are both past the limit of 1.25 million digits")
        }
        Some((numerator, denominator)) => match (integer(numerator)?, integer(denominator)?) {
            (_, denominator) if denominator.is_zero() => Err("divides by zero"),
            (numerator, denominator) => Ok(Rational::from_parts_signed(numerator, denominator)),
        },
        None if is_digits(unsigned(&text)) => integer(&text).map(Rational::from),
        None if text.contains("..") || text.contains('…') => {
            Err("stands for terms that are missing: remove it")
        }
        None if is_grouped(&text, &['\'', '_'])
            || (text.matches('.').count() > 1 && is_grouped(&text, &['.'])) =>
        {
            Err(THOUSANDS)
        }
        None => whole_float(&text).map(Rational::from),
    }
}

fn whole_float(text: &str) -> Result<i64, &'static str> {
    let (mantissa, exponent) =
        unsigned(text).split_once(['e', 'E']).unwrap_or((unsigned(text), "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, places].concat();
    if !is_digits(&digits) || !is_digits(unsigned(exponent)) {
        return Err(NOT_A_NUMBER);
    }
    // The value is `significant · 10^scale`, and the last digit written has the place
    // `10^last_place`.
    let significant = digits.trim_end_matches('0');
    let last_place = i64::from(exponent.parse::<i32>().map_err(|_| ROUNDED)?) - places.len() as i64;
    if significant.is_empty() {
        return Ok(0);
    }
    let Ok(scale) = u32::try_from(last_place + (digits.len() - significant.len()) as i64) else {
        return Err(if is_grouped(text, &['.']) {
            "is ambiguous: it has a thousands separator, or else is not a whole number"
        } else {
            "is not a whole number: write a fraction, such as 1/2"
        });
    };
    let value = significant
        .parse::<u64>()
        .ok()
        .and_then(|value| value.checked_mul(10u64.checked_pow(scale)?));
    let value = value.filter(|&value| value < EXACT_FLOAT_MAX).ok_or(ROUNDED)?;
    // Programs that round write the exponent's sign, and keep six digits unless told otherwise.
    if last_place > 0 && exponent.starts_with('+') && !(places.is_empty() && value < 1_000_000) {
        return Err(ROUNDED);
    }
    Ok(if text.starts_with('-') { -(value as i64) } else { value as i64 })
}
