//! Which pieces of the library a program needs.
//!
//! A method call cannot be resolved without types. So it keeps every method of that name on every
//! type that is kept, with the one exception in [`Needed::is_called`].

use std::collections::{BTreeMap, HashMap, HashSet};

use super::library::{Library, ROOT, Role};
use super::resolve::{Global, Meaning};

/// The module whose types are passed around, and called, by files that never name them.
const UBIQUITOUS: &str = "modular";

/// Traits that a program may import with `*` and use without spelling.
const IMPLIED: [&str; 1] = ["Modulus"];

pub(super) struct Needed<'a> {
    library: &'a Library,
    /// The pieces, resolved.
    pub pieces: BTreeMap<usize, Vec<Meaning<'a>>>,
    /// What the program may name: the public module, the name there, and the item.
    pub exports: Vec<(usize, &'a str, Global<'a>)>,
    /// For each method's name, the modules that call it. `None` is the program, or a macro.
    callers: HashMap<&'a str, HashSet<Option<usize>>>,
}

impl<'a> Needed<'a> {
    pub(super) fn by(library: &'a Library, program: &'a [String]) -> Self {
        let mut needed =
            Self { library, pieces: BTreeMap::new(), exports: Vec::new(), callers: HashMap::new() };
        let is_spelt = |name: &str| program.iter().any(|word| word == name);
        for (id, module) in library
            .modules
            .iter()
            .enumerate()
            .filter(|(id, module)| *id == ROOT || (module.is_public && is_spelt(&module.name)))
        {
            let imported =
                module.imports.iter().filter(|import| import.1).filter_map(|(path, _)| path.last());
            let defined = module
                .definitions
                .iter()
                .filter(|(_, pieces)| library.pieces[pieces[0]].is_public)
                .map(|(name, _)| name);
            let names = imported
                .chain(defined)
                .filter(|name| is_spelt(name) || IMPLIED.contains(&name.as_str()));
            needed.exports.extend(
                names.filter_map(|name| Some((id, name.as_str(), library.global(id, name)?))),
            );
        }
        needed.exports.sort_unstable();
        // A macro that takes a method's name may be given any word.
        let precedes_method = |token: &String| token == "." || token == "::";
        let takes_names =
            program.windows(2).any(|pair| precedes_method(&pair[0]) && pair[1] == "$");
        for pair in program.windows(2).filter(|pair| takes_names || precedes_method(&pair[0])) {
            needed.callers.entry(&pair[1]).or_default().insert(None);
        }
        let mut unread: Vec<usize> =
            needed.exports.iter().flat_map(|export| needed.defining(export.2)).copied().collect();
        while !unread.is_empty() {
            while let Some(id) = unread.pop() {
                needed.keep(id, &mut unread);
            }
            unread.extend(
                (0..library.pieces.len())
                    .filter(|id| !needed.pieces.contains_key(id) && needed.follows(*id)),
            );
        }
        needed
    }

    fn defining(&self, (module, name): Global) -> &'a [usize] {
        &self.library.modules[module].definitions[name]
    }

    fn is_kept(&self, global: Global) -> bool {
        self.defining(global).iter().any(|id| self.pieces.contains_key(id))
    }

    fn keep(&mut self, id: usize, unread: &mut Vec<usize>) {
        if self.pieces.contains_key(&id) {
            return;
        }
        let piece = &self.library.pieces[id];
        let meanings = self.library.resolve(piece);
        let caller = (piece.role != Role::Macro).then_some(piece.module);
        for &meaning in &meanings {
            match meaning {
                Meaning::Global(global) => unread.extend(self.defining(global)),
                Meaning::Member(name) => _ = self.callers.entry(name).or_default().insert(caller),
                _ => {}
            }
        }
        self.pieces.insert(id, meanings);
    }

    /// Whether a piece that has no name of its own is needed by those kept so far.
    fn follows(&self, id: usize) -> bool {
        let (library, piece) = (self.library, &self.library.pieces[id]);
        let global = |word: &String| library.global(piece.module, word);
        match &piece.role {
            Role::Method { owner, name, .. } => global(owner)
                .is_some_and(|owner| self.is_kept(owner) && self.is_called(owner, name)),
            Role::Impl => piece
                .tokens
                .iter()
                .take_while(|&token| token != "{")
                .filter_map(global)
                .all(|named| self.is_kept(named)),
            Role::Expansion => {
                let body = global(&piece.tokens[0])
                    .into_iter()
                    .flat_map(|called| &library.pieces[self.defining(called)[0]].tokens);
                let types = piece
                    .tokens
                    .iter()
                    .chain(body)
                    .filter(|word| word.starts_with(char::is_uppercase))
                    .filter_map(global);
                types.filter(|named| named.0 == piece.module).any(|named| self.is_kept(named))
            }
            _ => false,
        }
    }

    /// A public type's methods are not called by a file that never names it. Otherwise the `pow` of
    /// a residue would bring in that of a series, and half the library with it.
    fn is_called(&self, owner: Global, method: &str) -> bool {
        let modules = &self.library.modules;
        let is_front = self.library.pieces[self.defining(owner)[0]].is_public
            && modules[modules[owner.0].parent].name != UBIQUITOUS;
        let may_call = |caller: &Option<usize>| {
            !is_front || caller.is_none_or(|module| modules[module].words.contains(owner.1))
        };
        self.callers.get(method).is_some_and(|callers| callers.iter().any(may_call))
    }
}
