//! Shortening what cannot be renamed: keywords, the standard library's names, and attributes.
//!
//! The code becomes the body of a macro, and each long tree that it repeats becomes an argument.

use std::collections::{BTreeMap, HashMap};

use super::Token;
use super::names::{LETTERS, identifiers};
use super::spacing::join;

/// What `$ab:tt` costs in the macro's pattern, and a space among its arguments.
const PARAMETER_BYTES: usize = 7;

/// The length of the token or the bracketed group that starts the code.
fn tree_len(code: &[Token]) -> usize {
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += isize::from(["(", "[", "{"].contains(&&*token.text));
        depth -= isize::from([")", "]", "}"].contains(&&*token.text));
        depth <= 0
    };
    code.iter().position(closes).map_or(1, |at| at + 1)
}

fn texts(code: &[Token]) -> Vec<String> {
    code.iter().map(|token| token.text.clone()).collect()
}

pub(super) fn abbreviated(code: &[Token]) -> Vec<String> {
    let (mut units, mut at) = (Vec::new(), 0);
    while at < code.len() {
        let len = if at > 0 && code[at - 1].text == "#" { tree_len(&code[at..]) } else { 1 };
        units.push(&code[at..at + len]);
        at += len;
    }
    let mut counts = BTreeMap::<&[Token], usize>::new();
    for &unit in units.iter().filter(|unit| unit[0].variable.is_none_or(|it| it.mentions == 0)) {
        *counts.entry(unit).or_default() += 1;
    }
    let mut by_use: Vec<_> = counts.into_iter().collect();
    by_use.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut names = identifiers(LETTERS).peekable();
    let (mut short, mut pattern, mut arguments) = (HashMap::new(), Vec::new(), Vec::new());
    for (unit, count) in by_use {
        let len = join(&texts(unit)).len();
        let pays = |name: &String| count * len > count * (1 + name.len()) + len + PARAMETER_BYTES;
        if let Some(name) = names.next_if(pays) {
            pattern.extend([format!("${name}"), ":".into(), "tt".into()]);
            arguments.extend(texts(unit));
            short.insert(unit, format!("${name}"));
        }
    }
    let body = units
        .iter()
        .flat_map(|&unit| short.get(unit).map_or(texts(unit), |name| vec![name.clone()]))
        .collect();
    let [open, middle, call, close] = ["macro_rules ! items { (", ") => {", "} } items ! {", "}"]
        .map(|text| text.split(' ').map(String::from).collect());
    [open, pattern, middle, body, call, arguments, close].concat()
}
