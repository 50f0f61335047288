//! Which impls of standard traits may be used. Nothing names one, but many can only be reached
//! through a certain operator or method, or through a bound that names the trait.

use std::collections::{BTreeMap, BTreeSet};

use crate::library::{Kind, Library, Piece};
use crate::program::Program;
use crate::syntax::mark::{Mark, mark_of, stem};
use crate::syntax::tokens::is_word;

/// A trait, and then what else can lead to an impl of it. Other traits' impls are always kept.
const TRIGGERS: [&str; 30] = [
    "Add + add",
    "AddAssign += add_assign",
    "AsRef as_ref",
    "BitAnd & bitand",
    "BitAndAssign &= bitand_assign",
    "BitOr | bitor",
    "BitOrAssign |= bitor_assign",
    "BitXor ^ bitxor",
    "BitXorAssign ^= bitxor_assign",
    "Div / div",
    "DivAssign /= div_assign",
    "Extend extend collect unzip partition from_iter FromIterator",
    "FromIterator collect from_iter",
    "FromStr parse from_str",
    "Index [ index IndexMut",
    "IndexMut [ index_mut",
    "Mul * mul",
    "MulAssign *= mul_assign",
    "Neg prefix- neg",
    "Not prefix! not",
    "Product product",
    "Rem % rem",
    "RemAssign %= rem_assign",
    "Shl << shl",
    "ShlAssign <<= shl_assign",
    "Shr >> shr",
    "ShrAssign >>= shr_assign",
    "Sub - sub",
    "SubAssign -= sub_assign",
    "Sum sum",
];

/// The keywords that an expression, a pattern or a type may follow.
const OPENERS: [&str; 11] =
    ["as", "break", "else", "for", "if", "in", "let", "match", "mut", "return", "while"];

pub(super) struct Demand<'a> {
    library: &'a Library,
    /// The traits that may be used on any type.
    general: BTreeSet<&'static str>,
    /// Those that may be used on each of the library's types.
    by_type: BTreeMap<&'a String, BTreeSet<&'static str>>,
    /// The names in the impls of standard traits for each type, such as an iterator's item.
    related: BTreeMap<&'a String, Vec<&'a String>>,
}

fn all_traits() -> impl Iterator<Item = &'static str> {
    TRIGGERS.iter().filter_map(|row| row.split(' ').next())
}

/// Whether the code starts as `parse::<u32>` does.
fn parses_an_integer(code: &[String]) -> bool {
    let [method, _, open, kind, ..] = code else { return false };
    let widths = ["8", "16", "32", "64", "128", "size"];
    let is_integer = kind.strip_prefix(['i', 'u']).is_some_and(|width| widths.contains(&width));
    method == "parse" && open == "<" && is_integer
}

/// The traits that the code may use. If an operator `may_be_passed` to a macro, its place tells nothing.
fn triggered(code: &[String], may_be_passed: bool) -> BTreeSet<&'static str> {
    let mut seen = BTreeSet::new();
    for (at, token) in code.iter().enumerate().skip(1) {
        if parses_an_integer(&code[at..]) {
            continue;
        }
        let before = code[at - 1].as_str();
        let ends_operand = |c: char| c.is_alphanumeric() || "_)]}?\"'.".contains(c);
        let follows_operand =
            before.ends_with(ends_operand) && !OPENERS.contains(&before) && before != "..";
        let is_sign = ["-", "!", "*", "&", "["].contains(&token.as_str());
        if !is_sign || follows_operand || may_be_passed || before == ">" {
            seen.insert(if mark_of(token) == Some(Mark::Unchecked) { stem(token) } else { token });
        }
        if !follows_operand || before == "}" || may_be_passed {
            seen.extend(
                [("-", "prefix-"), ("!", "prefix!")]
                    .iter()
                    .filter(|sign| sign.0 == token)
                    .map(|sign| sign.1),
            );
        }
    }
    let rows = TRIGGERS.iter().filter(|row| row.split(' ').any(|trigger| seen.contains(trigger)));
    rows.filter_map(|row| row.split(' ').next()).collect()
}

impl<'a> Demand<'a> {
    pub(super) fn of_program(library: &'a Library, program: &Program) -> Self {
        let general = match program.uses_other_crates(library) {
            true => all_traits().collect(),
            false => triggered(&program.tokens, program.has(&[":", "tt"])),
        };
        let mut related = BTreeMap::<_, Vec<_>>::new();
        for piece in &library.pieces {
            if library.parent(piece).is_some_and(|block| block.foreign_trait().is_some())
                && let Some(owner) = library.owner(piece)
            {
                related.entry(owner).or_default().extend(library.types_in(&piece.head));
            }
        }
        Self { library, general, by_type: BTreeMap::new(), related }
    }

    /// Takes account of a piece of the library.
    pub(super) fn add(&mut self, piece: &'a Piece, code: &[String]) {
        let own = piece.foreign_trait().and_then(|name| code.iter().position(|word| word == name));
        let named = code.iter().enumerate().filter(|&(at, word)| Some(at) != own && is_word(word));
        self.general.extend(named.filter_map(|(_, word)| all_traits().find(|name| name == word)));
        let start = if piece.body.is_some() { piece.head.len() } else { 0 };
        let traits =
            if piece.kind == Kind::Value { triggered(&code[start..], false) } else { return };
        let parent = self.library.parent(piece).into_iter().flat_map(|parent| &parent.head);
        let mut unread: Vec<&String> = code.iter().chain(parent).collect();
        // Its values have the types that it names, and those in the declarations of what it names.
        let mut seen = BTreeSet::new();
        while let Some(name) = unread.pop().filter(|_| !traits.is_empty()) {
            if mark_of(name).is_none() || !seen.insert(name) {
                continue;
            }
            for declaration in self.library.pieces_of(name) {
                unread.extend(&declaration.head);
                if matches!(declaration.kind, Kind::Struct | Kind::Enum) {
                    let variants = declaration.children.iter().map(|&id| &self.library.pieces[id]);
                    unread.extend(variants.flat_map(|variant| &variant.head));
                    unread.extend(self.related.get(name).into_iter().flatten());
                    self.by_type.entry(&declaration.names[0]).or_default().extend(&traits);
                }
            }
        }
    }

    pub(super) fn may_use(&self, block: &Piece) -> bool {
        let Some(name) = block.foreign_trait().filter(|name| all_traits().any(|it| it == *name))
        else {
            return true;
        };
        let is_used_on = |kind| self.by_type.get(kind).is_some_and(|traits| traits.contains(name));
        self.general.contains(name)
            || self.library.types_in(&block.head).into_iter().any(is_used_on)
    }
}
