//! Which pieces of the library a program needs.
//!
//! Paths are resolved as the compiler would. A method call cannot be, without types, so it keeps
//! every method of that name on every type that is kept, with one exception, in [`Needed::is_called`].

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::CRATE;
use super::library::{Library, Piece, ROOT, Role};

/// The module whose types are passed around, and called, by files that never name them.
const UBIQUITOUS: &str = "modular";

#[derive(Clone)]
enum Target {
    Module(usize),
    Pieces(Vec<usize>),
}

pub(super) struct Needed<'a> {
    library: &'a Library,
    /// The pieces that define each name in each module.
    definitions: HashMap<(usize, &'a str), Vec<usize>>,
    pieces: BTreeSet<usize>,
    unread: Vec<usize>,
    /// For each module, the imports that it uses or passes on.
    imports: BTreeSet<(usize, usize)>,
    /// For each name after a dot or a path separator, the modules that use it. `None` is the program.
    members: HashMap<&'a str, HashSet<Option<usize>>>,
}

impl<'a> Needed<'a> {
    pub(super) fn by(library: &'a Library, program: &'a [String]) -> Self {
        let (definitions, pieces, unread, imports, members) = Default::default();
        let mut needed = Self { library, definitions, pieces, unread, imports, members };
        for (id, piece) in library.pieces.iter().enumerate() {
            let names = match &piece.role {
                Role::Value(names) => &names[..],
                Role::Type { name, .. } | Role::Trait(name) => std::slice::from_ref(name),
                _ => &[],
            };
            names.iter().for_each(|name| {
                needed.definitions.entry((piece.module, name)).or_default().push(id)
            });
        }
        // However the program imports a public name, it spells it somewhere.
        let public_modules = [ROOT]
            .into_iter()
            .chain((1..library.modules.len()).filter(|&id| library.modules[id].is_public));
        for (module, word) in
            public_modules.flat_map(|module| program.iter().map(move |word| (module, word)))
        {
            if library.exports(module, word)
                && (module == ROOT || program.contains(&library.modules[module].name))
            {
                needed.keep_name(module, word);
            }
        }
        needed.note_members(None, program);
        // A trait that is imported by `*` is used without being spelt.
        ["Modulus", "Word"].iter().for_each(|name| _ = needed.keep_name(ROOT, name));
        needed.close();
        needed
    }

    fn close(&mut self) {
        let pieces = &self.library.pieces;
        while !self.unread.is_empty() {
            while let Some(id) = self.unread.pop() {
                self.read(pieces[id].module, &pieces[id].tokens);
            }
            for (id, piece) in pieces.iter().enumerate() {
                if !self.pieces.contains(&id) && self.follows(piece) {
                    self.keep(&[id]);
                }
            }
        }
        // Methods are found through a trait only where it is imported.
        let modules: BTreeSet<usize> = self.pieces.iter().map(|&id| pieces[id].module).collect();
        for module in modules {
            for (index, import) in self.library.modules[module].imports.iter().enumerate() {
                let name = import.name();
                let is_trait = |id: &usize| {
                    matches!(pieces[*id].role, Role::Trait(_)) && self.pieces.contains(id)
                };
                if name == "*" {
                    self.imports.insert((module, index));
                } else if self.defining(module, name).iter().any(is_trait) {
                    self.keep_name(module, name);
                }
            }
        }
    }

    fn keep(&mut self, ids: &[usize]) {
        self.unread.extend(ids.iter().filter(|&&id| self.pieces.insert(id)));
    }

    fn keep_name(&mut self, module: usize, name: &str) -> Option<Target> {
        let mut used = Vec::new();
        let target = self.resolve(module, name, &mut used);
        self.imports.extend(used);
        if let Some(Target::Pieces(ids)) = &target {
            self.keep(ids);
        }
        target
    }

    /// What a name means in a module, and the imports on the way to it.
    fn resolve(&self, module: usize, name: &str, used: &mut Vec<(usize, usize)>) -> Option<Target> {
        let modules = &self.library.modules;
        let child = modules
            .iter()
            .skip(1)
            .position(|child| child.parent == module && child.name == name)
            .map(|at| Target::Module(at + 1));
        let defined = self.definitions.get(&(module, name)).cloned().map(Target::Pieces);
        let (index, import) = match name {
            "crate" => return Some(Target::Module(ROOT)),
            "super" => return Some(Target::Module(modules[module].parent)),
            _ => match modules[module]
                .imports
                .iter()
                .enumerate()
                .find(|(_, import)| import.name() == name)
            {
                Some(found) => found,
                None => return defined.or(child),
            },
        };
        used.push((module, index));
        // A function may be imported from a module of its own name, and a macro from itself.
        let mut target = if import.path[0] == name {
            defined.or(child)
        } else {
            self.resolve(module, &import.path[0], used)
        };
        for step in &import.path[1..] {
            target = match target? {
                Target::Module(inner) => self.resolve_step(
                    inner,
                    step,
                    step != name || !std::ptr::eq(step, &import.path[import.path.len() - 1]),
                    used,
                ),
                pieces => Some(pieces),
            };
        }
        target
    }

    /// As [`Needed::resolve`], where a step that a path goes on from prefers a module to a function.
    fn resolve_step(
        &self,
        module: usize,
        name: &str,
        goes_on: bool,
        used: &mut Vec<(usize, usize)>,
    ) -> Option<Target> {
        let child = self
            .library
            .modules
            .iter()
            .skip(1)
            .position(|child| child.parent == module && child.name == name);
        child
            .filter(|_| goes_on)
            .map(|at| Target::Module(at + 1))
            .or_else(|| self.resolve(module, name, used))
    }

    fn defining(&self, module: usize, name: &str) -> Vec<usize> {
        match self.resolve(module, name, &mut Vec::new()) {
            Some(Target::Pieces(ids)) => ids,
            _ => Vec::new(),
        }
    }

    fn note_members(&mut self, user: Option<usize>, tokens: &'a [String]) {
        for window in
            tokens.windows(3).filter(|window| window[1] == "." || window[..2] == [":", ":"])
        {
            self.members.entry(&window[2]).or_default().insert(user);
        }
    }

    /// Keeps what these tokens name, as seen from a module.
    fn read(&mut self, module: usize, tokens: &'a [String]) {
        self.note_members(Some(module), tokens);
        let mut path = None;
        for (at, token) in
            tokens.iter().enumerate().filter(|(_, token)| token.starts_with(char::is_alphabetic))
        {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            let ends_with = |marks: &[&str]| {
                before.len() >= marks.len() && before[before.len() - marks.len()..] == *marks
            };
            let scope = match path.take() {
                Some(inner) if ends_with(&[":", ":"]) => inner,
                _ if ends_with(&[":", ":"])
                    || ends_with(&["fn"])
                    || (ends_with(&["."]) && !ends_with(&[".", "."])) =>
                {
                    continue;
                }
                _ => module,
            };
            let goes_on = after.len() > 2 && after[..2] == [":", ":"] && after[2] != "<";
            let mut used = Vec::new();
            match self.resolve_step(scope, token, goes_on, &mut used) {
                Some(Target::Module(_)) if !goes_on => continue,
                Some(Target::Module(inner)) => path = Some(inner),
                Some(Target::Pieces(ids)) => {
                    self.keep(&ids);
                    // The names in a macro are looked up where it is called.
                    let is_foreign_macro = |id: &&usize| {
                        after.first().is_some_and(|next| next == "!")
                            && self.library.pieces[**id].module != module
                    };
                    for &id in ids.iter().filter(is_foreign_macro).collect::<Vec<_>>() {
                        self.read(module, &self.library.pieces[id].tokens[3..]);
                    }
                }
                None => {}
            }
            self.imports.extend(used);
        }
    }

    /// Whether a piece that has no name of its own is needed by those kept so far.
    fn follows(&self, piece: &Piece) -> bool {
        let is_kept = |ids: Vec<usize>| ids.iter().any(|id| self.pieces.contains(id));
        match &piece.role {
            Role::Method { owner, name, .. } => {
                self.defining(piece.module, owner).iter().any(|id| {
                    self.pieces.contains(id)
                        && self.is_called(&self.library.pieces[*id], owner, name)
                })
            }
            Role::Impl(header) => header
                .iter()
                .map(|word| self.defining(piece.module, word))
                .filter(|ids| !ids.is_empty())
                .all(is_kept),
            Role::Expansion(name) => {
                let body = self
                    .defining(piece.module, name)
                    .into_iter()
                    .flat_map(|id| &self.library.pieces[id].tokens);
                let local = piece
                    .tokens
                    .iter()
                    .chain(body)
                    .filter(|&word| word != name)
                    .filter_map(|word| self.definitions.get(&(piece.module, word)));
                local.cloned().any(is_kept)
            }
            _ => false,
        }
    }

    /// A public type's methods are not called by a file that never names it. Otherwise the `pow` of a
    /// residue would bring in that of a series, and half the library with it.
    fn is_called(&self, definition: &Piece, owner: &str, method: &str) -> bool {
        let modules = &self.library.modules;
        let is_front = matches!(definition.role, Role::Type { is_public: true, .. })
            && modules[modules[definition.module].parent].name != UBIQUITOUS;
        let may_call = |user: &Option<usize>| {
            !is_front || user.is_none_or(|module| modules[module].words.contains(owner))
        };
        self.members.get(method).is_some_and(|users| users.iter().any(may_call))
    }

    /// The library as a module. If the program's own modules use it, it also stands in for the crate.
    pub(super) fn code(&self, is_nested: bool) -> TokenStream {
        let (body, name) = (self.module_code(ROOT), format_ident!("{CRATE}"));
        let inner = format_ident!("{}", super::minify::INNER_MODULE);
        let outside = if is_nested {
            quote!(extern crate self as #name; #[allow(warnings)] use #inner::*;)
        } else {
            quote!(#[allow(warnings)] use #inner as #name;)
        };
        quote!(#outside #[allow(warnings)] mod #inner { #body })
    }

    fn module_code(&self, id: usize) -> TokenStream {
        let (library, mut code) = (self.library, TokenStream::new());
        let mut blocks: BTreeMap<String, (&TokenStream, TokenStream)> = BTreeMap::new();
        for piece in self
            .pieces
            .iter()
            .map(|&piece| &library.pieces[piece])
            .filter(|piece| piece.module == id)
        {
            match &piece.role {
                Role::Method { header, .. } => blocks
                    .entry(header.to_string())
                    .or_insert((header, TokenStream::new()))
                    .1
                    .extend(piece.code.clone()),
                _ => code.extend(piece.code.clone()),
            }
        }
        code.extend(blocks.values().map(|(header, methods)| quote!(#header { #methods })));
        let mut paths: [Vec<&[String]>; 2] = Default::default();
        for import in self
            .imports
            .range((id, 0)..(id + 1, 0))
            .map(|&(_, index)| &library.modules[id].imports[index])
        {
            paths[usize::from(import.is_public)].push(&import.path);
        }
        for (paths, visibility) in paths
            .iter()
            .zip([quote!(pub(crate)), quote!(pub)])
            .filter(|(paths, _)| !paths.is_empty())
        {
            let (tree, visibility) = (
                use_tree(paths),
                if id == ROOT || library.modules[id].passes_on { visibility } else { quote!() },
            );
            code.extend(quote!(#visibility use #tree;));
        }
        for (child, module) in
            library.modules.iter().enumerate().skip(1).filter(|(_, module)| module.parent == id)
        {
            let (body, name, attributes) =
                (self.module_code(child), format_ident!("{}", module.name), &module.attributes);
            if !body.is_empty() {
                code.extend(quote!(#attributes pub mod #name { #body }));
            }
        }
        code
    }
}

/// The paths, with their common beginnings written once.
fn use_tree(paths: &[&[String]]) -> TokenStream {
    let mut branches: BTreeMap<&str, Vec<&[String]>> = BTreeMap::new();
    for path in paths {
        branches
            .entry(path.first().map_or("self", |first| first))
            .or_default()
            .push(path.get(1..).unwrap_or_default());
    }
    let branch = |(first, rests): (&&str, &Vec<&[String]>)| {
        let first: TokenStream = first.parse().unwrap_or_default();
        let tree = rests.iter().any(|rest| !rest.is_empty()).then(|| use_tree(rests)).into_iter();
        quote!(#first #(:: #tree)*)
    };
    let branches: Vec<_> = branches.iter().map(branch).collect();
    if let [only] = &branches[..] { only.clone() } else { quote!({ #(#branches),* }) }
}
