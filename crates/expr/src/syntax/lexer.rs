//! From text to tokens.

use crate::limits::{MAX_COEFFICIENT_BITS, MAX_EXPONENT_BITS};
use crate::span::Span;
use crate::{Error, Integer, Rational, Result};

const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(Rational),
    Name(&'a str),
    /// One of `+ - * / ^ ( ) , = ;`, whichever way it was written.
    Symbol(char),
    Newline,
    End,
}

pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Span)>> {
    let (mut tokens, mut at, mut depth) = (Vec::new(), 0, 0usize);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let symbol = |symbol| (Some(Token::Symbol(symbol)), c.len_utf8());
        let (token, len) = match c {
            '#' => (None, run(|c| c != '\n')),
            '\n' if depth == 0 => (Some(Token::Newline), 1),
            _ if c.is_whitespace() || c == '\u{feff}' => (None, c.len_utf8()),
            '0'..='9' => number(rest, at).map(|(value, len)| (Some(Token::Number(value)), len))?,
            _ if SUPERSCRIPTS.contains(&c) => {
                let len = run(|c| SUPERSCRIPTS.contains(&c));
                let plain = |c| {
                    SUPERSCRIPTS
                        .iter()
                        .position(|&s| s == c)
                        .and_then(|d| char::from_digit(d as u32, 10))
                        .unwrap_or('-')
                };
                let exponent =
                    rest[..len].chars().map(plain).collect::<String>().parse::<Integer>();
                tokens.push((Token::Symbol('^'), at..at + len));
                (
                    Some(Token::Number(
                        exponent
                            .map_err(|_| Error::syntax("malformed exponent", &(at..at + len)))?
                            .into(),
                    )),
                    len,
                )
            }
            _ if c.is_alphabetic() || c == '_' => {
                let len = run(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
                (Some(Token::Name(&rest[..len])), len)
            }
            '*' if rest.starts_with("**") => (Some(Token::Symbol('^')), 2),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' | '=' | ';' => symbol(c),
            '−' | '–' | '‐' | '‑' => symbol('-'),
            '·' | '×' | '⋅' | '∗' | '∙' => symbol('*'),
            '÷' | '∕' | '⁄' => symbol('/'),
            _ => {
                return Err(Error::syntax(
                    format!("unexpected character {c:?}"),
                    &(at..at + c.len_utf8()),
                ));
            }
        };
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        tokens.extend(token.map(|token| (token, at..at + len)));
        at += len;
    }
    let end = text.trim_end().len();
    tokens.push((Token::End, end..end));
    Ok(tokens)
}

/// An integer or an exact decimal, such as `12`, `0.25` or `1e9`, and its length.
fn number(text: &str, at: usize) -> Result<(Rational, usize)> {
    let digits = |from: usize| {
        text.as_bytes()
            .get(from..)
            .map_or(0, |rest| rest.iter().take_while(|b| b.is_ascii_digit()).count())
    };
    let whole = digits(0);
    let places = if text[whole..].starts_with('.') { digits(whole + 1) } else { 0 };
    let (mut len, mut scale) = (if places > 0 { whole + 1 + places } else { whole }, 0);
    let mantissa = text[..len].replace('.', "");
    if text[len..].starts_with(['e', 'E']) {
        let first = len + 1 + usize::from(text[len + 1..].starts_with(['+', '-']));
        if digits(first) > 0 {
            scale = text[len + 1..first + digits(first)].parse().unwrap_or(i64::MAX);
            len = first + digits(first);
        }
    }
    if mantissa.len() > MAX_COEFFICIENT_BITS * 3 / 10
        || scale.unsigned_abs() > MAX_EXPONENT_BITS as u64 * 3 / 10
    {
        return Err(Error::limit("this number is too large: it is past the limit on digits")
            .at(&(at..at + len)));
    }
    let mantissa: Integer =
        mantissa.parse().map_err(|_| Error::syntax("malformed number", &(at..at + len)))?;
    Ok((Rational::from(mantissa) * Rational::from(10).pow(scale as isize - places as isize), len))
}
