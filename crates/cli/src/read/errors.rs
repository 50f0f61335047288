//! What spreadsheets show in place of a value, in any language, and how it differs from a comment or a heading.

use super::number::{self, plain};
use super::tokens::{bare, ends_token, is_separator};

/// What programs write where a value is missing. None of these is a header or a comment.
const MISSING: [&str; 17] = [
    "nan", "na", "n/a", "null", "none", "inf", "infinity", "true", "false", "-", "?", "#n/a",
    "#value!", "#div/0!", "#num!", "#ref!", "#name?",
];

/// Errors with neither the final `!` or `?` nor the slash that mark all the others.
const UNMARKED: [&str; 12] = [
    "NV",
    "NA",
    "ND",
    "NB",
    "YOK",
    "BRAK",
    "SAKNAS",
    "PUUTTUU",
    "HIÁNYZIK",
    "NEDOSTUPNÝ",
    "ERROR",
    "FEHLER",
];

pub(super) const ERROR_CELL: &str = "is a spreadsheet's error or a column too narrow, so a term is \
    missing; if it is a comment, put a space after its first #";

pub(super) const SKIPPED: &str = "is skipped as a comment; if it is a spreadsheet's error, a term \
    is missing, and otherwise put a space after its first #";

/// What text that starts with `#` is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hash {
    Comment,
    Error,
    /// One word that could be either.
    Doubtful,
    /// Nothing but hashes: a line of a banner, or a number too wide for its column.
    Run,
}

/// What lies on one side of a line of hashes.
pub(super) struct Neighbours<'a> {
    /// The nearest comment, if only hashes come between.
    pub comment: Option<&'a str>,
    pub is_title: bool,
    /// Whether another line of hashes closes that comment or title.
    pub is_framed: bool,
    pub is_nothing: bool,
}

impl<'a> Neighbours<'a> {
    /// From the lines on that side, nearest first.
    pub(super) fn of(lines: impl Iterator<Item = &'a str>) -> Self {
        const BANNER_LINES_MAX: usize = 32;
        let lines: Vec<_> = lines
            .map(|line| bare(line).trim())
            .filter(|line| !line.is_empty())
            .take(BANNER_LINES_MAX)
            .collect();
        let is_hashes = |line: &&str| line.chars().all(|c| plain(c) == '#');
        let mut block = lines.iter().copied().take_while(|line| line.starts_with('#'));
        let comment = block.find(|line| !is_hashes(line));
        let is_title = lines.first().is_some_and(|line| is_heading(line, true));
        let is_framed = (comment.is_some() && block.any(|line| line.len() > 1 && is_hashes(&line)))
            || (is_title && lines.get(1).is_some_and(is_hashes));
        Self { comment, is_title, is_framed, is_nothing: lines.is_empty() }
    }
}

pub(super) fn is_missing(token: &str) -> bool {
    MISSING.iter().any(|word| {
        word.eq_ignore_ascii_case(token)
            || token.strip_prefix('-').is_some_and(|rest| word.eq_ignore_ascii_case(rest))
    })
}

/// LibreOffice's `Err:502`, whose word is translated.
pub(super) fn is_error_code(cell: &str) -> bool {
    cell.split_once([':', '：']).is_some_and(|(word, code)| {
        let (word, code) = (word.trim_end(), code.trim_start());
        !word.is_empty()
            && !word.contains(|c: char| c.is_ascii() && !c.is_ascii_alphabetic())
            && code.len() == 3
            && code.parse().is_ok_and(|code: u16| (500..600).contains(&code))
    })
}

fn ends_cell(c: char) -> bool {
    is_separator(c) || "\"']})".contains(plain(c))
}

/// The first word of the rest of a line, which starts with `#`, and what it is.
pub(super) fn classify(rest: &str) -> (&str, Hash) {
    let word = rest.split(|c: char| c.is_whitespace() || ends_cell(c)).next().unwrap_or(rest);
    let (name, after) = (word.trim_start_matches(['#', '＃']), &rest[word.len()..]);
    let is_closed =
        after.trim_start_matches(' ').starts_with(ends_cell) && !after.starts_with("\t#");
    let is_alone = after.trim().is_empty();
    let precedes_terms = after.contains(|c: char| c.is_ascii_digit())
        && after.split_whitespace().all(|next| !next.starts_with(char::is_alphabetic))
        && after.trim_start().starts_with(|c: char| c.is_ascii_digit() || "#+-".contains(c));
    let kind = match word.chars().count() {
        _ if is_missing(word) => Hash::Error,
        1 => Hash::Comment,
        _ if name.is_empty() && is_alone => Hash::Run,
        // Like `## 2024`, `### 1 ###` and a tab before words, these are titles.
        2 if name.is_empty() && !is_closed => Hash::Comment,
        _ if name.is_empty() && is_title(after) => Hash::Comment,
        _ if !(is_closed || is_alone || precedes_terms) => Hash::Comment,
        _ if name.is_empty() || is_error_name(name) => Hash::Error,
        _ if is_alone && is_shouted(name) => Hash::Doubtful,
        _ => Hash::Comment,
    };
    (word, kind)
}

fn is_title(after: &str) -> bool {
    let is_framed = after.split_whitespace().count() == 2 && after.trim_end().ends_with('#');
    let has_words = after.trim_start().starts_with(char::is_alphabetic);
    has_words || (is_framed && !after.contains(ends_cell))
}

/// Only ASCII counts as lower case, since a legacy code page may have garbled the rest.
fn is_error_name(name: &str) -> bool {
    let has_letters = name.contains(|c: char| c.is_alphabetic() || !c.is_ascii());
    let is_marked = name.ends_with(|c| "!?".contains(plain(c)))
        || (name.contains(['/', '_']) && !name.contains(|c: char| c.is_ascii_digit()));
    UNMARKED.contains(&&*name.to_uppercase())
        || (has_letters && is_marked && !name.contains(|c: char| c.is_ascii_lowercase()))
}

fn is_shouted(name: &str) -> bool {
    let is_capitals = name.chars().all(|c| c.is_alphabetic() && !c.is_lowercase());
    is_capitals || (name.starts_with(char::is_alphabetic) && name.ends_with(['!', '?']))
}

pub(super) fn error_code(line: &str) -> Option<&str> {
    let cells = line.split('#').next().unwrap_or(line).split(is_separator);
    cells.map(|cell| bare(cell.trim().trim_matches('"'))).find(|cell| is_error_code(cell))
}

/// Whether a line above the data is a title or a header. It must be mostly words, and only the
/// first may be as close a call as `Table 1`.
pub(super) fn is_heading(line: &str, is_first: bool) -> bool {
    if error_code(line).is_some() {
        return false;
    }
    let tokens = line
        .split('#')
        .next()
        .unwrap_or(line)
        .split(ends_token)
        .map(bare)
        .filter(|token| !token.is_empty());
    let (mut words, mut numbers, mut starts_with_word) = (0, 0, None);
    for token in tokens.take(64) {
        let is_rule = token.len() > 2 && token.chars().all(|c| "-=*_".contains(c));
        let starts_as_number =
            token.starts_with(|c: char| c.is_numeric() || "+-.".contains(plain(c)));
        let is_word = is_rule
            || (!starts_as_number && token.contains(char::is_alphabetic) && !is_missing(token));
        words += usize::from(is_word);
        numbers += usize::from(starts_as_number && number::parse(token).is_ok());
        starts_with_word.get_or_insert(is_word);
    }
    words > numbers || (words == numbers && is_first && starts_with_word == Some(true))
}
