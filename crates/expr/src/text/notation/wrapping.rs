//! The words around a formula: a label before it, and a full stop and a signature after it.

use crate::interface::span::Span;
use crate::text::syntax::{Spanned, Token};
use crate::{Error, ErrorKind, Result};

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// A signature or a remark has none of these.
const ARITHMETIC: [char; 8] = ['+', '*', '/', '^', '=', ';', '<', '>'];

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

/// The names of generating functions of other kinds, and why each is not expanded.
const FOREIGN_KINDS: [(&[&str], &str); 2] = [
    (
        &["dirichlet g.f", "d.g.f", "dirichlet generating function", "dirichlet series"],
        "a Dirichlet generating function is not a power series",
    ),
    (
        &["l.g.f", "logarithmic g.f", "logarithmic generating function"],
        "a logarithmic generating function; for the terms of L, expand x*diff(L)",
    ),
];

/// Words that may come between a generating function and its equation.
const LINKS: [&str; 9] = [
    "satisfies",
    "is",
    "given by",
    "the",
    "functional",
    "differential",
    "algebraic",
    "equation",
    "relation",
];

/// How a remark in brackets may start. Any other might change what the formula means.
const REMARKS: [&str; 13] = [
    "conjecture",
    "conjectured",
    "conjectural",
    "empirical",
    "empirically",
    "proved",
    "corrected",
    "simplified",
    "edited",
    "from",
    "due to",
    "see",
    "cf",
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
    /// The `A` of "G.f. A(x) satisfies", or both names of "G.f. y = A(x) satisfies".
    pub subjects: [Option<&'a str>; 2],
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

/// Whether these words, from between brackets, hold no mathematics.
fn is_remark(words: &str) -> bool {
    REMARKS.iter().any(|start| after(words, start).is_some()) && !words.contains(ARITHMETIC)
}

fn after_remark(text: &str) -> Option<&str> {
    let (words, rest) = text.strip_prefix(['(', '['])?.split_once([')', ']'])?;
    is_remark(words).then(|| rest.trim_start_matches(|c: char| c == ':' || c.is_whitespace()))
}

/// What follows "From _A. Author_, Jan 01 2020: (Start)".
fn after_credit(text: &str) -> Option<&str> {
    let (credit, rest) = after(text, "from")?.split_once("(Start)")?;
    (!credit.contains(ARITHMETIC)).then(|| rest.trim_start())
}

/// The names of `A(x)`, `A` or `y = A(x)`, and what follows the "satisfies" after them.
fn subjects(text: &str) -> Option<([Option<&str>; 2], &str)> {
    let (heads, rest) = text.split_at(text.find("satisfies")?);
    let mut names = heads.split('=').map(|head| {
        let head = head.trim();
        let (name, parameters) = match head.strip_suffix(')') {
            Some(call) => call.split_once('(')?,
            None => (head, ""),
        };
        let is_plain = name.chars().all(char::is_alphanumeric)
            && parameters.chars().all(|c| c.is_alphanumeric() || ", ".contains(c));
        is_plain.then_some(name)
    });
    let both = [Some(names.next()??), names.next().map_or(Some(None), |name| name.map(Some))?];
    names.next().is_none().then_some((both, after(rest, "satisfies")?))
}

/// What follows all the phrases at the start of `text` that `skip` passes over.
fn after_all<'a>(mut text: &'a str, skip: impl Fn(&'a str) -> Option<&'a str>) -> &'a str {
    while let Some(rest) = skip(text) {
        text = rest;
    }
    text
}

/// The label, and the place of the formula itself.
pub(crate) fn unwrap(text: &str) -> Result<(Label<'_>, Span)> {
    let place = |rest: &str| text.len() - rest.len();
    let (mut label, mut is_labelled) = (Label::default(), false);
    let mut rest = after_all(text.trim_start(), |text| after_heading(text).or(after_credit(text)));
    loop {
        let hedged = after_all(rest, |text| HEDGES.iter().find_map(|hedge| after(text, hedge)));
        for (names, reason) in FOREIGN_KINDS {
            if let Some(name) = names.iter().find(|name| after(hedged, name).is_some()) {
                let error = Error::new(ErrorKind::Unsupported, format!("not supported: {reason}"));
                return Err(error.at(&(place(hedged)..place(hedged) + name.len())));
            }
        }
        let Some((next, is_egf)) =
            KINDS.iter().find_map(|&(kind, is_egf)| Some((after(hedged, kind)?, is_egf)))
        else {
            break;
        };
        (rest, is_labelled) = (after_all(next, after_remark), true);
        label.is_egf |= is_egf;
    }
    if is_labelled {
        if let Some((subjects, next)) = subjects(rest) {
            (label.subjects, rest) = (subjects, next);
        }
        let after_link = |text| {
            LINKS.iter().find_map(|link| after(text, link)).filter(|rest| !rest.starts_with('='))
        };
        rest = rest.strip_prefix('=').unwrap_or(after_all(rest, after_link));
    }
    Ok((label, place(rest)..place(rest) + without_ending(rest).len()))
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
    let text = text.strip_suffix("(End)").unwrap_or(text).trim_end();
    let mut text = without_stop(without_signature(text));
    while let Some(formula) = before_remark(text) {
        text = without_stop(without_signature(formula));
    }
    text
}

fn before_remark(text: &str) -> Option<&str> {
    let (before, words) = text.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let formula = before.trim_end();
    let is_set_apart = formula.len() < before.len() && !formula.ends_with(ARITHMETIC);
    (is_set_apart && is_remark(words)).then_some(formula)
}

fn without_signature(text: &str) -> &str {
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
            && !signature.contains(ARITHMETIC)
            && (is_dated(signature) || (is_named && before.ends_with('.')))
    };
    let marks = text[line..].rmatch_indices(['-', '–', '[']).map(|(at, _)| line + at);
    marks.take(8).filter(is_signature).last().map_or(text, |at| text[..at].trim_end())
}

/// Three dots are no full stop.
fn without_stop(text: &str) -> &str {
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
