//! From text to tokens.

use super::builtin::Builtin;
use super::tree::Binder;
use crate::interface::span::Span;
use crate::limits::{MAX_EXPONENT_BITS, MAX_REBUILT_BITS};
use crate::{Error, Integer, Rational, Result};

const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Number(Rational),
    Name(&'a str),
    /// An operator or a bracket, whichever way it was written. `..` is `‥`, and `...` is `…`.
    Symbol(char),
    /// One of LaTeX's, without its backslash.
    Command(&'a str),
    Newline,
    End,
    // The rest are written only by the notation.
    Builtin(Builtin),
    Loop(Binder<'a>),
    Infinity,
    /// Starts a statement that is a clause of another.
    Aside,
}

pub(crate) type Spanned<'a> = (Token<'a>, Span);

/// Symbols of several characters, the longest first.
const DIGRAPHS: [(&str, char); 7] =
    [("...", '…'), ("..", '‥'), ("**", '^'), (">=", '≥'), ("<=", '≤'), ("==", '='), (":=", '=')];

/// The tokens of a part of the text.
pub(crate) fn tokens(text: &str, part: Span) -> Result<Vec<Spanned<'_>>> {
    let text = &text[..part.end];
    let mut tokens = Vec::new();
    let mut at = part.start;
    let mut depth = 0usize;
    let are_dollars_paired = text[at..].matches('$').count().is_multiple_of(2);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let digraph = DIGRAPHS
            .iter()
            .find(|(written, _)| c.is_ascii_punctuation() && rest.starts_with(written));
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
            _ if digraph.is_some() => digraph.map_or((None, 0), |&(written, symbol)| {
                (Some(Token::Symbol(symbol)), written.len())
            }),
            '$' if are_dollars_paired => (Some(Token::Command("$")), 1),
            '\\' if rest.len() > 1 => {
                let letters = rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
                let len = 1 + letters.max(rest[1..].chars().next().map_or(0, char::len_utf8));
                (Some(Token::Command(&rest[1..len])), len)
            }
            '∞' | '∑' | '∏' | '∫' => {
                (Some(Token::Name(&rest[..c.len_utf8()])), c.len_utf8())
            }
            '[' | ']' | '{' | '}' | '\'' | '!' | '|' | '<' | '>' | '≤' | '≥' | '√' | '…' => {
                symbol(c)
            }
            '′' | '’' => symbol('\''),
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
        depth =
            (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        tokens.extend(token.map(|token| (token, at..at + len)));
        at += len;
    }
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
    if mantissa.len() > MAX_REBUILT_BITS * 3 / 10
        || scale.unsigned_abs() > MAX_EXPONENT_BITS as u64 * 3 / 10
    {
        return Err(Error::limit("this number is too large: it is past the limit on digits")
            .at(&(at..at + len)));
    }
    let mantissa: Integer =
        mantissa.parse().map_err(|_| Error::syntax("malformed number", &(at..at + len)))?;
    Ok((Rational::from(mantissa) * Rational::from(10).pow(scale as isize - places as isize), len))
}
