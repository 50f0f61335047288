//! Tokens as text, with only the spaces that the language needs, in lines that an editor can open.

use crate::syntax::tokens::is_compound;

const LINE_BYTES: usize = 2000;

/// Pairs that the compiler reads the same whether they touch or not.
const HARMLESS: [(&str, &str); 3] = [(">", ">"), (">", "="), ("|", "|")];

pub(super) fn would_merge(last: &str, token: &str) -> bool {
    let is_wordlike = |c: char| c.is_alphanumeric() || matches!(c, '_' | '"' | '\'');
    let first = token.get(..1).unwrap_or_default();
    let is_open_number = last.starts_with(char::is_numeric) && last.ends_with('.');
    (is_compound(last, first) && !HARMLESS.contains(&(last, token)))
        || (last, first) == ("<", "-")
        || is_open_number
        || (last.ends_with(is_wordlike) && (token.starts_with(is_wordlike) || first == "#"))
}

pub(super) fn join(tokens: &[String]) -> String {
    let (mut out, mut line_start, mut last) = (String::new(), 0, "");
    for token in tokens {
        if out.len() - line_start > LINE_BYTES && (last == ";" || last == "}") {
            out.push('\n');
            line_start = out.len();
        } else if would_merge(last, token) {
            out.push(' ');
        }
        out.push_str(token);
        last = token;
    }
    out
}
