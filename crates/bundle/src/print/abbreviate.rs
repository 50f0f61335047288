//! Shortening what cannot be renamed: keywords, the standard library's names, and attributes.
//!
//! The code becomes the body of a macro, and each long tree that it repeats becomes an argument.

use std::collections::{BTreeMap, HashMap};

use super::names::{LETTERS, identifiers};
use super::spacing::{join, would_merge};
use super::token::{Token, texts, words};

/// What `$ab:tt` costs in the macro's pattern, and a space among its arguments.
pub(super) const PARAMETER_BYTES: usize = 7;

/// Single tokens, and the brackets of attributes.
fn units(mut code: &[Token]) -> Vec<&[Token]> {
    let mut units = Vec::<&[Token]>::new();
    while !code.is_empty() {
        let is_attribute = units.last().is_some_and(|last| last[0].text == "#");
        let end = code.iter().position(|token| !is_attribute || token.text == "]");
        units.extend(code.split_off(..=end.unwrap_or(0)));
    }
    units
}

/// How often a unit occurs, and how many bytes it would save under a name of no length.
#[derive(Default)]
struct Tally {
    count: usize,
    saving: usize,
}

pub(super) fn abbreviated(code: &[Token]) -> Vec<String> {
    let (units, mut tallies) = (units(code), BTreeMap::<&[Token], Tally>::new());
    for (at, &unit) in units.iter().enumerate().filter(|(_, unit)| unit[0].is_movable()) {
        let tally = tallies.entry(unit).or_default();
        // A `$` needs no space before it, unless that is the one after another abbreviation.
        let last = at.checked_sub(1).map_or("", |last| &units[last][0].text);
        let space = last.len() <= 2 && would_merge(last, &unit[0].text) && unit[0].stands_alone();
        tally.count += 1;
        tally.saving += join(&texts(unit)).len() + usize::from(space) - 1;
    }
    let mut by_use: Vec<_> = tallies.into_iter().collect();
    by_use.sort_by_key(|(_, tally)| std::cmp::Reverse(tally.count));
    let mut names = identifiers(LETTERS).peekable();
    let (mut short, mut pattern, mut arguments) = (HashMap::new(), Vec::new(), Vec::new());
    for (unit, Tally { count, saving }) in by_use {
        let (fragment, len) = (unit[0].fragment, join(&texts(unit)).len());
        // A fragment must stay one tree, as it may be the argument of a macro within.
        let pays = |name: &String| {
            fragment.is_some() || saving > count * name.len() + len + PARAMETER_BYTES
        };
        if let Some(name) = names.next_if(pays) {
            let end = fragment.map(|_| ",".to_string());
            pattern.extend(words(&format!("${name} : {}", fragment.unwrap_or("tt"))));
            pattern.extend(end.clone());
            arguments.extend(texts(unit).into_iter().chain(end));
            short.insert(unit, format!("${name}"));
        }
    }
    let spell = |&unit| short.get(unit).map_or(texts(unit), |name| vec![name.clone()]);
    let body = units.iter().flat_map(spell).collect();
    let [open, middle, call, close] =
        ["macro_rules ! items { (", ") => {", "} } items ! {", "}"].map(words);
    [open, pattern, middle, body, call, arguments, close].concat()
}
