//! The constant moduli that a bundle names, and what the library's predicates say of them all.

use std::collections::BTreeSet;

use fpseries::Ring;
use fpseries::internal::constant_answer;

use super::kept::Kept;
use super::roots::exports;
use crate::library::{Library, Piece};
use crate::program::Program;

/// The public types that make a ring of a constant, and whether their words are `u32`.
const FRONTS: [(&str, bool); 2] = [("Mod", true), ("Mod64", false)];

/// The method of `Ring` that makes one with the same modulus.
pub(super) const CHANGE_OF_WORD: &str = "with_word";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Modulus {
    is_narrow: bool,
    /// `None` unless it is written as a literal, or as a constant that is one.
    value: Option<u128>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Moduli(BTreeSet<Modulus>);

/// Whether a piece is one of the [`FRONTS`], an `impl` for one, or a member of that.
pub(super) fn is_front(library: &Library, piece: &Piece) -> bool {
    let member = piece.children.first().map_or(piece, |&id| &library.pieces[id]);
    let name = library.owner(member).or(piece.names.first());
    name.is_some() && FRONTS.iter().any(|(front, _)| library.export(front) == name)
}

fn literal(token: &str) -> Option<u128> {
    syn::parse_str::<syn::LitInt>(token).ok()?.base10_parse().ok()
}

/// The value of a literal, or of the only constant of this name in the code.
fn value(token: &str, code: &[String]) -> Option<u128> {
    let defines = |pair: &[String]| {
        ["const", "as"].contains(&&*pair[0]) && (pair[1] == token || pair[1] == "$")
    };
    let mut places = code.windows(2).enumerate().filter(|(_, pair)| defines(pair));
    literal(token).or_else(|| match (code.get(places.next()?.0 + 4..)?, places.next()) {
        ([equals, value, end, ..], None) if equals == "=" && end == ";" => literal(value),
        _ => None,
    })
}

impl Moduli {
    fn observe(&mut self, code: &[String], front: &str, is_narrow: bool) {
        for at in (0..code.len()).filter(|&at| code[at] == front) {
            let after: Vec<_> = code[at + 1..].iter().take(6).map(String::as_str).collect();
            let statement = code[..at].rsplit(|token| token == ";").next().unwrap_or_default();
            let value = match after.strip_prefix(&["::"]).unwrap_or(&after) {
                ["<", argument, end, ..] | ["<", "{", argument, "}", end, ..]
                    if end.starts_with('>') =>
                {
                    value(argument, code)
                }
                // Its argument is inferred from another mention.
                [";", ..] if statement.last().is_some_and(|last| last == "=") => continue,
                [";" | "," | "}", ..] if statement.iter().any(|token| token == "use") => continue,
                _ => None,
            };
            self.0.insert(Modulus { is_narrow, value });
        }
    }

    fn observe_marked(&mut self, library: &Library, piece: &Piece, code: &[String]) {
        for (front, is_narrow) in FRONTS.into_iter().filter(|_| !is_front(library, piece)) {
            if let Some(front) = library.export(front) {
                self.observe(code, front, is_narrow);
            }
        }
    }

    pub(super) fn observe_program(&mut self, library: &Library, program: &Program) {
        for (front, is_narrow) in FRONTS {
            self.observe(&program.tokens, front, is_narrow);
        }
        let exports = exports(library, program);
        for piece in
            exports.iter().flat_map(|it| &it.target).flat_map(|name| library.pieces_of(name))
        {
            self.observe_marked(library, piece, &piece.head);
        }
    }

    pub(super) fn observe_library(&mut self, library: &Library, kept: &Kept) {
        for (&id, code) in &kept.pieces {
            self.observe_marked(library, &library.pieces[id], &code.tokens);
        }
    }

    fn agreed(&self, answer: impl Fn(Modulus) -> Option<bool>) -> Option<bool> {
        let first = answer(*self.0.first()?)?;
        self.0.iter().all(|&modulus| answer(modulus) == Some(first)).then_some(first)
    }

    pub(super) fn are_narrow(&self) -> Option<bool> {
        self.agreed(|modulus| Some(modulus.is_narrow))
    }

    /// What a method of `Ring` returns for each modulus and any argument, if that is one thing.
    /// Unless it `knows_words`, the ring may be on other words than the program's.
    pub(super) fn answer(&self, method: &str, knows_words: bool) -> Option<bool> {
        self.agreed(|Modulus { is_narrow, value }| {
            let on_narrow = || constant_answer(Ring::<u32>::new(value?).ok()?, method);
            let on_wide = || constant_answer(Ring::<u64>::new(value?).ok()?, method);
            match (is_narrow, knows_words) {
                (true, true) => on_narrow(),
                (false, true) => on_wide(),
                _ => {
                    on_wide().filter(|&answer| value > Some(1 << 32) || on_narrow() == Some(answer))
                }
            }
        })
    }
}
