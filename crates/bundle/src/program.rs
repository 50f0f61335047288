//! What a user's program may ask of the library, as far as its words tell.

use std::collections::BTreeSet;

use quote::ToTokens;
use syn::Item;

use crate::CRATE;
use crate::error::Error;
use crate::library::Library;
use crate::syntax::tokens::{flatten, is_word};

/// The words that may start a path without naming a crate, besides the program's own.
const BUILT_IN_ROOTS: &str = "std core alloc crate self super fpseries clippy rustfmt \
    bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

pub struct Program {
    pub tokens: Vec<String>,
    /// Its words, with those that its format strings name.
    pub words: BTreeSet<String>,
    /// The words that may be methods or associated items.
    pub members: BTreeSet<String>,
    /// Whether a module of its own names the library.
    pub is_nested: bool,
}

impl Program {
    /// `None` if it does not use the library.
    pub fn parse(source: &str) -> Result<Option<Self>, Error> {
        let file = syn::parse_file(source).map_err(|error| {
            let start = error.span().start();
            Error::Syntax(format!("line {}, column {}: {error}", start.line, start.column + 1))
        })?;
        let names_crate = |code: &dyn ToTokens| flatten(code).iter().any(|token| token == CRATE);
        if !names_crate(&file) {
            return Ok(None);
        }
        if let Some(problem) = file.items.iter().find_map(obstacle) {
            return Err(Error::Unsupported(problem));
        }
        let tokens = flatten(&file);
        let all = tokens.iter().flat_map(|token| captured(token).chain([token.as_str()]));
        let words: BTreeSet<_> = all.filter(|word| is_word(word)).map(String::from).collect();
        let float_functions = ["convolve_real", "convolve_complex", "convolve_split"];
        if words.contains("float") && float_functions.iter().any(|name| words.contains(*name)) {
            let problem = "fpseries::float needs the rustfft crate, so it cannot be bundled";
            return Err(Error::Unsupported(problem.into()));
        }
        let precedes_member = |token: &str| [".", "::", "fn", "type", "<", ","].contains(&token);
        let pairs = || tokens.windows(2).filter(|pair| precedes_member(&pair[0]));
        // `<` and `,` may start `Word = u32`, and a macro that takes a name may be given any word.
        let is_listed = |pair: &&[String]| pair[0] == "<" || pair[0] == ",";
        let members = if pairs().any(|pair| !is_listed(&pair) && pair[1] == "$") {
            words.clone()
        } else {
            let named =
                pairs().filter(|pair| !is_listed(pair) || pair[1].starts_with(char::is_uppercase));
            named.map(|pair| pair[1].clone()).collect()
        };
        let is_nested =
            file.items.iter().any(|item| matches!(item, Item::Mod(_)) && names_crate(item));
        Ok(Some(Self { tokens, words, members, is_nested }))
    }

    pub fn has(&self, run: &[&str]) -> bool {
        self.tokens.windows(run.len()).any(|window| window == run)
    }

    pub fn has_only_after_dots(&self, word: &str) -> bool {
        self.tokens.windows(2).all(|pair| pair[1] != word || pair[0] == ".")
    }

    /// Whether it may use a third crate, whose macros and generic code can need any trait.
    pub fn uses_other_crates(&self, library: &Library) -> bool {
        let statements = self.tokens.split(|token| token == ";");
        let imports =
            statements.filter_map(|it| it.get(it.iter().position(|word| word == "use")? + 1..));
        let is_built_in = |root: &str| BUILT_IN_ROOTS.split_whitespace().any(|known| known == root);
        let mut known: BTreeSet<_> = imports
            .filter(|path| path.first().is_some_and(|root| is_built_in(root)))
            .flatten()
            .collect();
        known.extend(library.exports.iter().flat_map(|export| &export.module));
        let starts_with_crate = |run: &[String]| {
            let [before, root, colons, next] = run else { return false };
            let is_path = colons == "::" && next != "<" && root.starts_with(char::is_lowercase);
            let is_root = before != "." && before != "$";
            is_path
                && is_root
                && !is_built_in(root)
                && !known.contains(root)
                && !self.has(&["mod", root])
                && !["std", "core", CRATE].iter().any(|outer| self.has(&[outer, "::", root]))
        };
        self.has(&["extern", "crate"]) || self.tokens.windows(4).any(starts_with_crate)
    }
}

/// The variables that a token names, if it is a format string.
fn captured(token: &str) -> impl Iterator<Item = &str> {
    let string = if token.ends_with(['"', '#']) { token } else { "" };
    let insides = string.split('{').skip(1).filter_map(|rest| rest.split('}').next());
    insides.flat_map(|inside| inside.split(|c: char| !c.is_alphanumeric() && c != '_'))
}

fn obstacle(item: &Item) -> Option<String> {
    match item {
        Item::Mod(module) if module.ident == CRATE => {
            Some(format!("it already has a module called {CRATE}"))
        }
        Item::Mod(module) if module.content.is_none() => {
            Some(format!("mod {} is in another file: move it into this one", module.ident))
        }
        Item::ExternCrate(name) if name.ident == CRATE => {
            Some(format!("remove `extern crate {CRATE};`, which is not needed"))
        }
        _ => None,
    }
}
