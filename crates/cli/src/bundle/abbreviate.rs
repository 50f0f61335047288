//! Shortening what cannot be renamed: keywords, the standard library's names, and attributes.
//!
//! The code becomes the body of a macro, and each long word that it repeats becomes an argument.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::names::identifiers;
use super::tokens::{captured, is_word};

/// What `$ab:tt` costs in the macro's pattern.
const PARAMETER_BYTES: usize = 6;

/// The code as token trees that may be abbreviated whole: single tokens, and the brackets of
/// attributes and visibilities.
fn units(code: &[String]) -> Vec<&[String]> {
    let (mut units, mut at) = (Vec::new(), 0);
    while at < code.len() {
        let len = match (code[at.saturating_sub(1)].as_str(), code[at].as_str()) {
            ("#", "[") => code[at..].iter().take_while(|&token| token != "]").count() + 1,
            ("pub", "(") => 3,
            _ => 1,
        };
        units.push(&code[at..at + len]);
        at += len;
    }
    units
}

pub(super) fn abbreviated(code: &[String]) -> Vec<String> {
    // Hygiene would part a variable from a format string that names it.
    let in_strings: HashSet<&str> = code.iter().flat_map(|token| captured(token)).collect();
    let (units, mut counts) = (units(code), BTreeMap::<&[String], usize>::new());
    for &unit in units
        .iter()
        .filter(|unit| unit.len() > 1 || (is_word(&unit[0]) && !in_strings.contains(&*unit[0])))
    {
        *counts.entry(unit).or_default() += 1;
    }
    let mut by_use: Vec<_> = counts.into_iter().collect();
    by_use.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut names: Vec<_> = identifiers('a'..='z').chain(identifiers('A'..='Z')).collect();
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let (mut short, mut pattern, mut arguments) = (HashMap::new(), Vec::new(), Vec::new());
    for (unit, count) in by_use {
        let (Some(name), len) = (names.last(), unit.concat().len()) else { break };
        if count * len > count * (1 + name.len()) + len + PARAMETER_BYTES {
            pattern.extend([format!("${name}"), ":".into(), "tt".into()]);
            arguments.extend_from_slice(unit);
            short.insert(unit, [format!("${name}")]);
            names.pop();
        }
    }
    let body =
        units.iter().flat_map(|&unit| short.get(unit).map_or(unit, |name| name)).cloned().collect();
    let [open, middle, call, close] = ["macro_rules ! items { (", ") => {", "} } items ! {", "}"]
        .map(|text| text.split(' ').map(String::from).collect());
    [open, pattern, middle, body, call, arguments, close].concat()
}
