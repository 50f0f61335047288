//! Code as a flat list of tokens, and back.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

const LINE_BYTES: usize = 2000;

/// Operators, and what else two marks would be read as if they touched.
const COMPOUNDS: &str =
    ":: -> => == != <= >= && || << >> += -= *= /= %= ^= &= |= .. ..= <<= >>= // /* <-";

fn is_compound(first: &str, second: &str) -> bool {
    COMPOUNDS.split(' ').any(|compound| compound.strip_prefix(first) == Some(second))
}

pub(super) fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_') && !token.contains(['"', '\''])
}

/// The variables that a token names, if it is a format string.
pub(super) fn captured(token: &str) -> impl Iterator<Item = &str> {
    let string = if token.ends_with(['"', '#']) { token } else { "" };
    string.split('{').skip(1).filter_map(|rest| rest.split(['}', ':']).next())
}

/// Words, literals, lifetimes, operators and single brackets.
pub(super) fn flatten(code: &dyn ToTokens) -> Vec<String> {
    let mut tokens = Vec::new();
    append(code.to_token_stream(), &mut tokens);
    tokens
}

/// As [`flatten`], from text that is known to be well formed.
pub(super) fn of(text: &str) -> Vec<String> {
    flatten(&text.parse::<TokenStream>().unwrap_or_default())
}

fn append(code: TokenStream, tokens: &mut Vec<String>) {
    let mut is_joined = false;
    for tree in code {
        let was_joined = std::mem::replace(
            &mut is_joined,
            matches!(&tree, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint),
        );
        let TokenTree::Group(group) = tree else {
            match (tokens.last_mut(), tree.to_string()) {
                (Some(last), text) if was_joined && (last == "'" || is_compound(last, &text)) => {
                    last.push_str(&text)
                }
                (_, text) => tokens.push(text),
            }
            continue;
        };
        let brackets = match group.delimiter() {
            Delimiter::Parenthesis => "()",
            Delimiter::Brace => "{}",
            Delimiter::Bracket => "[]",
            Delimiter::None => "",
        };
        tokens.extend(brackets.chars().take(1).map(String::from));
        let start = tokens.len();
        append(group.stream(), tokens);
        // A last comma can go, unless it may be what makes a tuple of one.
        let commas = group
            .stream()
            .into_iter()
            .filter(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ','))
            .count();
        if tokens[start..].last().is_some_and(|last| last == ",")
            && (commas > 1 || brackets != "()")
        {
            tokens.pop();
        }
        tokens.extend(brackets.chars().skip(1).map(String::from));
    }
}

/// The tokens with only the spaces that the language needs, in lines that an editor can open.
pub(super) fn print(tokens: &[String]) -> String {
    let is_wordlike = |c: char| c.is_alphanumeric() || matches!(c, '_' | '"' | '\'');
    let (mut out, mut line_start) = (String::new(), 0);
    for (last, token) in [&String::new()].into_iter().chain(tokens).zip(tokens) {
        let would_merge =
            is_compound(last, &token[..token.len().min(1)]) && !(last == ">" && token == ">");
        if out.len() - line_start > LINE_BYTES && (last == ";" || last == "}") {
            out.push('\n');
            line_start = out.len();
        } else if would_merge
            || (last.ends_with(is_wordlike) && (token.starts_with(is_wordlike) || token == "#"))
        {
            out.push(' ');
        }
        out.push_str(token);
    }
    out
}
