//! The needed pieces as one module, in which the commonest names are the shortest.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::CRATE;
use super::library::{Library, ROOT, Role};
use super::reach::Needed;
use super::resolve::Meaning;
use super::tokens::{self, is_word};

/// Methods and fields that the library defines, and also uses of the standard library's.
const SHARED_WITH_STD: &str = "add checked_add checked_div checked_mul checked_sub copied count deref deref_mut div drop end \
    find first fmt fold from from_le_bytes from_str get is_empty last len map max min mul neg new next nth pow product \
    push rem reverse rev shr start sub sum take truncate unzip windows zip";

/// Types that are common enough to repay an alias.
const ALIASED: [&str; 2] = ["usize", "u32"];

const INLINE: [&str; 7] = ["#", "[", "inline", "(", "always", ")", "]"];

fn identifiers(initials: std::ops::RangeInclusive<char>) -> impl Iterator<Item = String> {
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

struct Names<'a> {
    shared: HashMap<Meaning<'a>, String>,
    lower_case: Vec<String>,
}

impl<'a> Names<'a> {
    fn new(library: &'a Library, needed: &Needed<'a>, program: &[String]) -> Self {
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
        let is_renamed = |meaning: &Meaning| matches!(meaning, Meaning::Member(name) if library.members.contains(*name) && !fixed.contains(name));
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

    fn of(&self, meaning: Meaning<'a>) -> &str {
        self.shared.get(&meaning).map_or(spelling(meaning), String::as_str)
    }

    /// A piece, with variables named afresh. Those that a format string names must stay.
    fn spell(&self, meanings: &[Meaning<'a>]) -> Vec<String> {
        let others = meanings
            .iter()
            .filter(|meaning| matches!(meaning, Meaning::Other(_) | Meaning::Imported(_)))
            .map(|&meaning| spelling(meaning));
        let in_strings = others
            .clone()
            .filter(|text| text.starts_with('"'))
            .flat_map(|text| text.split(['{', '}', ':']));
        let taken: HashSet<&str> = others.chain(in_strings).collect();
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

pub(super) fn shortened(
    library: &Library,
    needed: &Needed,
    program: &[String],
    is_nested: bool,
) -> Vec<String> {
    let names = Names::new(library, needed, program);
    // Macros come first, and then the items, with those of one header or condition together.
    let mut groups: BTreeMap<(bool, Vec<String>), Vec<Vec<String>>> = BTreeMap::new();
    let mut imports = BTreeSet::new();
    for (&id, meanings) in &needed.pieces {
        let (piece, mut code) = (&library.pieces[id], names.spell(meanings));
        let module = &library.modules[piece.module];
        let mut header = Vec::new();
        if let Role::Method { .. } = piece.role {
            header =
                code.drain(..=code.iter().position(|token| token == "{").unwrap_or(0)).collect();
            code.pop();
        }
        groups
            .entry((piece.role != Role::Macro, header))
            .or_default()
            .push([module.condition.clone(), code].concat());
        let named = meanings.iter().filter_map(|meaning| {
            if let Meaning::Imported(path) = meaning { Some(*path) } else { None }
        });
        for path in named.chain(
            module
                .imports
                .iter()
                .map(|(path, _)| &path[..])
                .filter(|path| !is_word(&path[path.len() - 1])),
        ) {
            let first = library
                .global(piece.module, &path[0])
                .map_or(&*path[0], |global| names.of(Meaning::Global(global)));
            imports
                .insert((path.join("::").replacen(&path[0], first, 1), module.condition.concat()));
        }
    }
    let mut preamble = format!(
        "macro_rules! inline {{ ($($item:item)*) => {{ $({} $item)* }} }}",
        INLINE.concat()
    );
    let is_shadowed = |(path, condition): &&(String, String)| {
        !condition.is_empty() && imports.contains(&(path.clone(), String::new()))
    };
    imports
        .iter()
        .filter(|import| !is_shadowed(import))
        .for_each(|(path, condition)| preamble += &format!("{condition} use {path};"));
    ALIASED
        .iter()
        .for_each(|name| preamble += &format!("type {} = {name};", names.of(Meaning::Other(name))));
    let mut code = [
        tokens::of(&interface(library, needed, &names, is_nested)),
        tokens::of("#[allow(warnings)] mod fpseries_inner"),
    ]
    .concat();
    code.extend(["{".into()].into_iter().chain(tokens::of(&preamble)));
    for ((_, header), items) in groups {
        let end = (!header.is_empty()).then(|| "}".to_string());
        code.extend(header.into_iter().chain(with_inlining_shared(items)).chain(end));
    }
    code.push("}".into());
    code
}

/// Puts the items that are always inlined in one call of a macro that says so for each.
fn with_inlining_shared(items: Vec<Vec<String>>) -> Vec<String> {
    let (inlined, others): (Vec<_>, Vec<_>) =
        items.into_iter().partition(|item| item.starts_with(&INLINE.map(String::from)));
    let mut code = others.concat();
    if !inlined.is_empty() {
        code.extend(["inline", "!", "{"].map(String::from));
        code.extend(
            inlined.iter().flat_map(|item| &item[INLINE.len()..]).cloned().chain(["}".into()]),
        );
    }
    code
}

/// The public names that the program spells. If its own modules use them, they stand in for the crate.
fn interface(library: &Library, needed: &Needed, names: &Names, is_nested: bool) -> String {
    let mut text = String::new();
    for exports in needed.exports.chunk_by(|a, b| a.0 == b.0) {
        let list: Vec<_> = exports
            .iter()
            .map(|&(_, name, item)| format!("{} as {name}", names.of(Meaning::Global(item))))
            .collect();
        let import = format!("pub use crate::fpseries_inner::{{{}}};", list.join(","));
        text += &if exports[0].0 == ROOT {
            import
        } else {
            format!("pub mod {} {{ {import} }}", library.modules[exports[0].0].name)
        };
    }
    if is_nested {
        format!(
            "extern crate self as {CRATE}; #[allow(warnings)] use fpseries_outer::*; #[allow(warnings)] mod fpseries_outer {{ {text} }}"
        )
    } else {
        format!("#[allow(warnings)] mod {CRATE} {{ {text} }}")
    }
}
