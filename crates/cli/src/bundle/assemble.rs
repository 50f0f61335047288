//! The needed pieces as code.
//!
//! Every name is seen everywhere. The modules remain only so that the compiler can share the work
//! between threads.

use std::collections::{BTreeMap, BTreeSet};

use super::CRATE;
use super::abbreviate::abbreviated;
use super::library::{Library, ROOT, Role, SHARED};
use super::names::{ALIASED, Names};
use super::reach::Needed;
use super::resolve::Meaning;
use super::tokens::{self, is_word};

/// A module's code, by the `impl` header that it goes under, if any.
type Blocks = BTreeMap<Vec<String>, Vec<String>>;

pub(super) fn assemble(
    library: &Library,
    needed: &Needed,
    program: &[String],
    is_nested: bool,
) -> Vec<String> {
    let names = Names::new(library, needed, program);
    // The program's macros are in scope here too, and may be named like the standard ones.
    let program_macros: BTreeSet<&str> = program
        .windows(3)
        .filter(|run| run[0] == "macro_rules")
        .map(|run| run[2].as_str())
        .collect();
    let (mut macros, mut modules) = (Vec::new(), BTreeMap::<usize, Blocks>::new());
    for (&id, meanings) in &needed.pieces {
        let (piece, mut code, mut header) =
            (&library.pieces[id], names.spell(meanings), Vec::new());
        for at in (0..code.len()).rev() {
            if code[at] == SHARED {
                code[at] = "super".into();
            } else if matches!(meanings[at], Meaning::Other(word) if program_macros.contains(word))
                && code[at + 1] == "!"
            {
                code.splice(at..at, ["std", "::"].map(String::from));
            }
        }
        if let Role::Method { .. } = piece.role {
            header =
                code.drain(..=code.iter().position(|token| token == "{").unwrap_or(0)).collect();
            code.pop();
        }
        // A macro stays apart, where its variables cannot be taken for abbreviations.
        let place = match piece.role {
            Role::Macro => &mut macros,
            _ => modules.entry(library.unit(piece.module)).or_default().entry(header).or_default(),
        };
        place.extend(code);
    }
    let mut items = Vec::new();
    for (id, blocks) in modules {
        let condition = library.modules[id].condition.concat();
        items.extend(tokens::of(&format!("{condition} pub use _{id}::*; {condition} mod _{id}")));
        items.extend(braced(
            tokens::of("use super::*;").into_iter().chain(blocks.into_iter().flat_map(closed)),
        ));
    }
    let outside = interface(library, needed, &names, program, is_nested)
        + "#[allow(warnings)] mod fpseries_inner";
    let inside =
        [tokens::of(&imports(library, needed, &names)), macros, abbreviated(&items)].concat();
    tokens::of(&outside).into_iter().chain(braced(inside)).collect()
}

fn braced(code: impl IntoIterator<Item = String>) -> impl Iterator<Item = String> {
    ["{".into()].into_iter().chain(code).chain(["}".into()])
}

fn closed((header, code): (Vec<String>, Vec<String>)) -> impl Iterator<Item = String> {
    let end = (!header.is_empty()).then(|| "}".into());
    header.into_iter().chain(code).chain(end)
}

/// What the pieces import from outside the library, and the aliases of common types.
fn imports<'a>(library: &'a Library, needed: &Needed<'a>, names: &Names<'a>) -> String {
    let mut imports = BTreeSet::new();
    for (&id, meanings) in &needed.pieces {
        let home = library.pieces[id].module;
        let module = &library.modules[home];
        let named = meanings.iter().filter_map(|meaning| match meaning {
            Meaning::Imported(path) => Some(*path),
            _ => None,
        });
        let globs = module
            .imports
            .iter()
            .map(|(path, _)| &path[..])
            .filter(|path| !is_word(&path[path.len() - 1]));
        for path in named.chain(globs) {
            let first = library
                .global(home, &path[0])
                .map_or(&*path[0], |global| names.of(Meaning::Global(global)));
            imports
                .insert((path.join("::").replacen(&path[0], first, 1), module.condition.concat()));
        }
    }
    let is_shadowed = |(path, condition): &&(String, String)| {
        !condition.is_empty() && imports.contains(&(path.clone(), String::new()))
    };
    let imports = imports
        .iter()
        .filter(|import| !is_shadowed(import))
        .map(|(path, condition)| format!("{condition} use {path};"));
    let aliases = ALIASED
        .map(|name| (names.of(Meaning::Other(name)), name))
        .into_iter()
        .filter(|(alias, name)| alias != name);
    imports.chain(aliases.map(|(alias, name)| format!("type {alias} = {name};"))).collect()
}

/// The public names that the program spells. If its own modules use them, they stand in for the
/// crate.
fn interface(
    library: &Library,
    needed: &Needed,
    names: &Names,
    program: &[String],
    is_nested: bool,
) -> String {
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
    // A public glob draws a warning for each name that the program imports, so it is a last resort.
    let reexports = program.windows(3).any(|run| run == ["pub", "use", CRATE]);
    let visibility = if reexports { "pub" } else { "" };
    if is_nested {
        format!(
            "extern crate self as {CRATE}; \
             #[allow(warnings)] {visibility} use fpseries_outer::*; \
             #[allow(warnings)] mod fpseries_outer {{ {text} }}"
        )
    } else {
        format!("#[allow(warnings)] mod {CRATE} {{ {text} }}")
    }
}
