//! New names for the needed pieces, of which the commonest are the shortest.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::library::{Library, ROOT};
use super::reach::Needed;
use super::resolve::Meaning;
use super::tokens::captured;

/// Methods and fields that the library defines, and also uses of the standard library's.
const SHARED_WITH_STD: &str = "\
    add checked_add checked_div checked_mul checked_sub copied count deref deref_mut div drop \
    end find first fmt fold from from_le_bytes from_str get is_empty last len map max min mul \
    neg new next nth pow product push rem reverse rev shr start sub sum take truncate unzip \
    windows zip";

/// Types that are common enough to repay an alias.
pub(super) const ALIASED: [&str; 2] = ["usize", "u32"];

pub(super) fn identifiers(
    initials: std::ops::RangeInclusive<char>,
) -> impl Iterator<Item = String> {
    let seconds = || ('a'..='z').chain('A'..='Z').chain('0'..='9');
    let pairs = initials
        .clone()
        .flat_map(move |first| seconds().map(move |second| format!("{first}{second}")));
    initials
        .map(String::from)
        .chain(pairs)
        .filter(|name| syn::parse_str::<syn::Ident>(name).is_ok())
}

/// Gives the commonest meaning the first name that is not taken, and so on.
fn assign<'a>(
    uses: impl Iterator<Item = Meaning<'a>>,
    names: &[String],
    taken: &HashSet<&str>,
) -> HashMap<Meaning<'a>, String> {
    let mut counts: BTreeMap<Meaning, usize> = BTreeMap::new();
    uses.for_each(|meaning| *counts.entry(meaning).or_default() += 1);
    let mut by_use: Vec<_> = counts.into_iter().collect();
    by_use.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    by_use
        .into_iter()
        .map(|(meaning, _)| meaning)
        .zip(names.iter().filter(|name| !taken.contains(name.as_str())).cloned())
        .collect()
}

fn spelling(meaning: Meaning<'_>) -> &str {
    match meaning {
        Meaning::Global((_, word))
        | Meaning::Member(word)
        | Meaning::Local(word)
        | Meaning::Other(word) => word,
        Meaning::Imported(path) => &path[path.len() - 1],
    }
}

pub(super) struct Names<'a> {
    shared: HashMap<Meaning<'a>, String>,
    lower_case: Vec<String>,
}

impl<'a> Names<'a> {
    pub(super) fn new(library: &'a Library, needed: &Needed<'a>, program: &[String]) -> Self {
        let all = || needed.pieces.values().flatten().copied();
        let [lower_case, upper_case]: [Vec<_>; 2] =
            ['a'..='z', 'A'..='Z'].map(|initials| identifiers(initials).collect());
        // An error's fields show when a program unwraps one.
        let error = library.global(ROOT, "Error").and_then(|(module, name)| {
            needed.pieces.get(&library.modules[module].definitions[name][0])
        });
        let mut fixed: HashSet<&str> =
            error.into_iter().flatten().map(|&meaning| spelling(meaning)).collect();
        fixed.extend(program.iter().map(String::as_str).chain(SHARED_WITH_STD.split_whitespace()));
        let is_renamed = |meaning: &Meaning| match meaning {
            Meaning::Member(name) => library.members.contains(*name) && !fixed.contains(name),
            _ => false,
        };
        let is_item = |meaning: &Meaning| {
            matches!(meaning, Meaning::Global(_))
                || matches!(meaning, Meaning::Other(word) if ALIASED.contains(word))
        };
        let unchanged = all().filter(|meaning| {
            !is_item(meaning) && !is_renamed(meaning) && !matches!(meaning, Meaning::Local(_))
        });
        let (members, others): (Vec<_>, Vec<_>) =
            unchanged.partition(|meaning| matches!(meaning, Meaning::Member(_)));
        let mut shared = assign(
            all().filter(is_renamed),
            &lower_case,
            &members.into_iter().map(spelling).collect(),
        );
        shared.extend(assign(
            all().filter(is_item),
            &upper_case,
            &others.into_iter().map(spelling).collect(),
        ));
        Self { shared, lower_case }
    }

    pub(super) fn of(&self, meaning: Meaning<'a>) -> &str {
        self.shared.get(&meaning).map_or(spelling(meaning), String::as_str)
    }

    /// A piece, with variables named afresh. Those that a format string names must stay.
    pub(super) fn spell(&self, meanings: &[Meaning<'a>]) -> Vec<String> {
        let others = meanings
            .iter()
            .filter(|meaning| matches!(meaning, Meaning::Other(_) | Meaning::Imported(_)))
            .map(|&meaning| spelling(meaning));
        let taken: HashSet<&str> = others.clone().chain(others.flat_map(captured)).collect();
        let is_renamed =
            |meaning: &Meaning| matches!(meaning, Meaning::Local(name) if !taken.contains(name));
        let locals = assign(meanings.iter().copied().filter(is_renamed), &self.lower_case, &taken);
        meanings
            .iter()
            .map(|&meaning| {
                locals.get(&meaning).map_or(self.of(meaning), String::as_str).to_string()
            })
            .collect()
    }
}
