//! Parsing tokens so that each node knows which of them it has. With a token on each line, a line's
//! number is a token's.

use std::ops::Range;

use syn::spanned::Spanned;

use super::token::Token;

pub(super) fn parse(code: &[Token]) -> Option<syn::File> {
    // Only a string can have a line's end in it.
    let lines =
        code.iter().map(|token| if token.text.contains('\n') { "\"\"" } else { &token.text });
    syn::parse_file(&Vec::from_iter(lines).join("\n")).ok()
}

pub(super) fn range_of(node: &impl Spanned) -> Range<usize> {
    let span = node.span();
    span.start().line - 1..span.end().line
}
