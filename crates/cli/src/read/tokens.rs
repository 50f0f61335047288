//! The characters that end a line or a token, and those that are no part of one.

use super::number::plain;

pub(super) const LINE_ENDS: [char; 7] =
    ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];
const INVISIBLE: [char; 7] =
    ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{202a}', '\u{202c}', '\u{1a}'];

pub(super) fn ends_token(c: char) -> bool {
    c.is_whitespace() || ",;[]{}()\"#".contains(plain(c))
}

pub(super) fn is_separator(c: char) -> bool {
    matches!(plain(c), ',' | ';' | '\t')
}

/// The token without its single quotes, or the invisible marks that come with pasted text.
pub(super) fn bare(token: &str) -> &str {
    token.trim_matches(|c| plain(c) == '\'' || INVISIBLE.contains(&c))
}
