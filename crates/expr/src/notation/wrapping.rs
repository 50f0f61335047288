//! The words around a formula: a label before it, and a full stop and a signature after it.

use crate::span::Span;
use crate::syntax::{Spanned, Token};

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// Words that may come before the name of a generating function, and change nothing.
const HEDGES: [&str; 6] =
    ["empirical", "empirically", "conjecture", "conjectured", "conjectural", "the"];

/// Each name of a generating function, and whether it is exponential.
const KINDS: [(&str, bool); 7] = [
    ("e.g.f", true),
    ("o.g.f", false),
    ("g.f", false),
    ("exponential generating function", true),
    ("ordinary generating function", false),
    ("generating function", false),
    ("expansion of", false),
];

/// Words that change nothing, if a colon follows them. `fps guess` writes the last four.
const HEADINGS: [&str; 8] = [
    "conjecture",
    "empirical",
    "linear recurrence",
    "recurrence",
    "algebraic equation",
    "infinite product",
    "polynomial recurrence",
    "rational function",
];

/// What the words say about the formula.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Label<'a> {
    pub is_egf: bool,
    /// The `A` of "G.f. A(x) satisfies".
    pub subject: Option<&'a str>,
    /// The `q` of "in powers of q".
    pub variable: Option<&'a str>,
}

/// What follows a phrase at the start of `text`, in any letter case, and the punctuation after it.
fn after<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(phrase.len())?;
    let is_whole = !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    (head.eq_ignore_ascii_case(phrase) && is_whole).then(|| {
        rest.strip_prefix('.')
            .unwrap_or(rest)
            .trim_start_matches(|c: char| c == ':' || c.is_whitespace())
    })
}

fn after_heading(text: &str) -> Option<&str> {
    let with_colon = |heading: &&str| {
        let rest = after(text, heading)?;
        (text[heading.len()..].trim_start().starts_with(':') && !rest.starts_with('='))
            .then_some(rest)
    };
    HEADINGS.iter().find_map(with_colon).or_else(|| after(text, "d-finite with recurrence"))
}

/// The label, and the place of the formula itself.
pub(crate) fn unwrap(text: &str) -> (Label<'_>, Span) {
    let (mut label, mut rest) = (Label::default(), text.trim_start());
    while let Some(next) = after_heading(rest) {
        rest = next;
    }
    let mut is_labelled = false;
    loop {
        let mut hedged = rest;
        while let Some(next) = HEDGES.iter().find_map(|hedge| after(hedged, hedge)) {
            hedged = next;
        }
        let Some((next, is_egf)) =
            KINDS.iter().find_map(|&(kind, is_egf)| Some((after(hedged, kind)?, is_egf)))
        else {
            break;
        };
        (rest, is_labelled, label.is_egf) = (next, true, label.is_egf || is_egf);
    }
    if is_labelled {
        let head = rest
            .split_once(')')
            .and_then(|(head, tail)| Some((head.split_once('(')?, tail.trim_start())));
        let is_plain = |text: &str| text.chars().all(|c| c.is_alphanumeric() || ", ".contains(c));
        if let Some(((name, parameters), tail)) = head
            && is_plain(name)
            && !name.contains([',', ' '])
            && is_plain(parameters)
            && let Some(next) = after(tail, "satisfies")
        {
            (label.subject, rest) = (Some(name), next);
        }
        let verb = ["satisfies", "is"].iter().find_map(|verb| after(rest, verb));
        rest = verb.or(rest.strip_prefix('=')).unwrap_or(rest);
    }
    let start = text.len() - rest.len();
    (label, start..start + without_ending(rest).len())
}

/// Whether the text ends in a date, as "Jan 01 2020" or "Jan 1, 2020".
fn is_dated(text: &str) -> bool {
    let mut words =
        text.trim_end_matches(['.', ']', ' ']).rsplit([' ', ',']).filter(|word| !word.is_empty());
    let mut is_number = |digits: usize| {
        words
            .next()
            .is_some_and(|word| word.len() <= digits && word.bytes().all(|b| b.is_ascii_digit()))
    };
    is_number(4)
        && is_number(2)
        && words.next().is_some_and(|month| MONTHS.iter().any(|known| month.starts_with(known)))
}

fn without_ending(text: &str) -> &str {
    let text = text.trim_end();
    let mut text = text.strip_suffix("(End)").unwrap_or(text).trim_end();
    let line = text.rfind('\n').map_or(0, |at| at + 1);
    // A signature is a name and a date, with no sign of arithmetic, after a dash or in brackets.
    let is_signature = |&at: &usize| {
        let (before, signature) =
            (text[..at].trim_end(), text[at..].trim_start_matches(['-', '–', '[', ' ']));
        let is_set_apart = before.ends_with('.') || signature.starts_with('_');
        let is_named = signature.starts_with('_')
            && signature.trim_end_matches('.').ends_with('_')
            && signature.contains(' ');
        is_set_apart
            && !signature.contains(['+', '*', '/', '^', '=', ';'])
            && (is_dated(signature) || (is_named && before.ends_with('.')))
    };
    let marks = text[line..].rmatch_indices(['-', '–', '[']).map(|(at, _)| line + at);
    if let Some(at) = marks.take(8).filter(is_signature).last() {
        text = text[..at].trim_end();
    }
    match text.len() - text.trim_end_matches('.').len() {
        1 | 4 => &text[..text.len() - 1],
        _ => text,
    }
}

/// Takes out "in powers of q", and gives that variable.
pub(super) fn take_variable<'a>(tokens: &mut Vec<Spanned<'a>>) -> Option<&'a str> {
    let phrase = ["in", "powers", "of"].map(Token::Name);
    let at = tokens
        .windows(4)
        .position(|words| words.iter().zip(&phrase).all(|(word, known)| word.0 == *known))?;
    let Token::Name(variable) = tokens[at + 3].0 else { return None };
    if matches!(tokens.get(at + 4), Some((Token::Symbol(symbol), _)) if !",;".contains(*symbol)) {
        return None;
    }
    tokens.drain(at..at + 4);
    Some(variable)
}
