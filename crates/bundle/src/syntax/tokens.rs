//! Code as a flat list of tokens.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// Operators, and what else two marks would be read as if they touched.
const COMPOUNDS: [&str; 26] = [
    "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%=",
    "^=", "&=", "|=", "..", "..=", "...", "<<=", ">>=", "//", "/*",
];

pub fn is_compound(first: &str, second: &str) -> bool {
    COMPOUNDS.iter().any(|compound| compound.strip_prefix(first) == Some(second))
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_') && !token.contains(['"', '\''])
}

/// Words, literals, lifetimes, operators and single brackets.
pub fn flatten(code: &dyn ToTokens) -> Vec<String> {
    let mut tokens = Vec::new();
    append(code.to_token_stream(), &mut tokens);
    tokens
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
        let stream = group.stream();
        drop(group);
        tokens.extend(brackets.chars().take(1).map(String::from));
        append(stream, tokens);
        tokens.extend(brackets.chars().skip(1).map(String::from));
    }
}
