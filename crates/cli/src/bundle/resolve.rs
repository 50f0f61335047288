//! What each word of a piece refers to.

use super::configure::FIELD_MARK;
use super::library::{Library, Piece, ROOT, Role};
use super::tokens::is_word;

/// A name, and the module that defines it.
pub(super) type Global<'a> = (usize, &'a str);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Meaning<'a> {
    /// An item of the library, by whatever path.
    Global(Global<'a>),
    /// A method or a field, of the library's or not.
    Member(&'a str),
    Local(&'a str),
    /// A name that the piece's module imports by this path, from the standard library or an enum.
    Imported(&'a [String]),
    Other(&'a str),
}

enum Target<'a> {
    Module(usize),
    Found(Meaning<'a>),
}

impl Library {
    /// What a name means in a module. Where a path goes on, a module comes before a function.
    fn lookup(&self, module: usize, name: &str, goes_on: bool) -> Option<Target<'_>> {
        let own = &self.modules[module];
        let child = (1..self.modules.len())
            .find(|&id| self.modules[id].parent == module && self.modules[id].name == name);
        let defined = own
            .definitions
            .get_key_value(name)
            .map(|(name, _)| Target::Found(Meaning::Global((module, name))));
        match (name, child) {
            ("crate", _) => return Some(Target::Module(ROOT)),
            ("super", _) => return Some(Target::Module(own.parent)),
            (_, Some(child)) if goes_on => return Some(Target::Module(child)),
            _ if defined.is_some() => return defined,
            _ => {}
        }
        let imported =
            own.imports.iter().filter(|(path, _)| path[path.len() - 1] == name).map(|(path, _)| {
                let walked = path.iter().enumerate().try_fold(
                    Target::Module(module),
                    |target, (at, step)| match target {
                        Target::Module(inner) => self.lookup(inner, step, at + 1 < path.len()),
                        Target::Found(_) => None,
                    },
                );
                walked.unwrap_or(Target::Found(Meaning::Imported(path)))
            });
        imported
            .min_by_key(|target| matches!(target, Target::Module(_)) != goes_on)
            .or(child.map(Target::Module))
    }

    pub(super) fn global(&self, module: usize, name: &str) -> Option<Global<'_>> {
        match self.lookup(module, name, false)? {
            Target::Found(Meaning::Global(global)) => Some(global),
            _ => None,
        }
    }

    /// The piece's tokens, with each path into the library made one.
    pub(super) fn resolve<'a>(&'a self, piece: &'a Piece) -> Vec<Meaning<'a>> {
        let (tokens, mut meanings, mut at) = (&piece.tokens, Vec::new(), 0);
        let token = |at: usize| tokens.get(at).map_or("", String::as_str);
        while at < tokens.len() {
            let (word, before) = (token(at), token(at.wrapping_sub(1)));
            if word == "#" {
                let len = tokens[at..].iter().take_while(|&token| token != "]").count();
                meanings.extend(tokens[at..at + len].iter().map(|token| Meaning::Other(token)));
                at += len;
                continue;
            }
            let is_path = |at: usize| token(at + 1) == "::" && is_word(token(at + 2));
            let is_method =
                before == "fn" && piece.role != Role::Value && !self.is_inner_function(piece, at);
            let is_argument =
                piece.role == Role::Expansion && at > 0 && word.starts_with(char::is_lowercase);
            let meaning = match word.strip_prefix(FIELD_MARK) {
                Some(field) => Meaning::Member(field),
                None if !is_word(word)
                    || before == "$"
                    || (before == "type" && piece.role != Role::Type) =>
                {
                    Meaning::Other(word)
                }
                // Within a macro call, only the first field of a structure can be told from a
                // variable.
                None if before == "{" && token(at + 1) == ":" => Meaning::Member(word),
                None if before == "." || before == "::" || is_method || is_argument => {
                    Meaning::Member(word)
                }
                None => {
                    // A macro's own module may not import what its callers do.
                    let fallback = || {
                        (piece.role == Role::Macro && word.starts_with(char::is_uppercase))
                            .then(|| self.lookup(ROOT, word, false))?
                    };
                    let mut target = self.lookup(piece.module, word, is_path(at)).or_else(fallback);
                    while let (Some(Target::Module(inner)), true) = (&target, is_path(at)) {
                        at += 2;
                        target = self.lookup(*inner, token(at), is_path(at));
                    }
                    match target {
                        Some(Target::Found(meaning)) => meaning,
                        _ if piece.locals.contains(word)
                            && !is_path(at)
                            && token(at + 1) != "!" =>
                        {
                            Meaning::Local(word)
                        }
                        _ => Meaning::Other(word),
                    }
                }
            };
            meanings.push(meaning);
            at += 1;
        }
        meanings
    }

    /// Whether the function named here is inside another, and so is no method.
    fn is_inner_function(&self, piece: &Piece, at: usize) -> bool {
        let count = |bracket| piece.tokens[..at].iter().filter(|&token| token == bracket).count();
        piece.role != Role::Macro && count("{") - count("}") > 1
    }
}
