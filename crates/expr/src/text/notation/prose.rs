//! Sentences, which the grammar would refuse for the first odd character or unknown name in them.

use super::wrapping::unwrap;
use crate::interface::span::Span;
use crate::text::syntax::Builtin;
use crate::{Error, ErrorKind};

/// Words that may stand side by side in a formula.
const FORMAL_WORDS: [&str; 7] = ["in", "powers", "where", "with", "and", "integral", "dx"];

/// Prose is a run of three words or more, of which two are no single letter and mean nothing here.
const WORDS_MIN: usize = 3;
const FOREIGN_WORDS_MIN: usize = 2;

/// The error for prose, if a malformed text has any.
pub(crate) fn blame_prose(error: Error, text: &str) -> Error {
    let formula = unwrap(text).ok().filter(|_| error.kind() == ErrorKind::Syntax);
    match formula.and_then(|(_, formula)| first_prose(text, formula)) {
        Some(span) => Error::syntax(
            "this is prose, and only a formula can be expanded: leave the words out, or put # before them",
            &span,
        ),
        None => error,
    }
}

fn first_prose(text: &str, formula: Span) -> Option<Span> {
    let place = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphabetic);
    let is_foreign = |word: &&&str| {
        word.chars().count() > 1
            && Builtin::named(word).is_none()
            && !FORMAL_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
    };
    text[formula].lines().find_map(|line| {
        let words: Vec<_> = (line.split('#').next()?.split_whitespace())
            .map(|word| word.trim_end_matches(['.', ',', ':', ';']))
            .collect();
        let run = words.split(|word| !is_word(word)).find(|run| {
            run.len() >= WORDS_MIN && run.iter().filter(is_foreign).count() >= FOREIGN_WORDS_MIN
        })?;
        let last = run.last()?;
        Some(place(run[0])..place(last) + last.len())
    })
}
