//! The kept pieces as text, in as few bytes as will still build.

mod abbreviate;
mod fragments;
mod lines;
mod names;
mod spacing;
mod templates;
mod token;

use std::collections::{BTreeMap, BTreeSet};

use crate::CRATE;
use crate::library::{Kind, Library};
use crate::program::Program;
use crate::prune::Kept;
use crate::syntax::tokens::flatten;
use names::Names;
use token::Token;

const INNER: &str = "fpseries_inner";

pub fn print(library: &Library, program: &Program, kept: &Kept) -> String {
    let names = Names::new(library, program, kept);
    let spell = |id: usize| {
        let mut code = kept.pieces[&id].tokens.clone();
        if !names.is_for_program(&library.pieces[id]) {
            let public = code.iter().position(|token| token == "pub");
            public.map(|at| code.remove(at));
        }
        names.spell(&code)
    };
    let (mut code, mut blocks) = (names.aliases(), BTreeMap::<_, Vec<_>>::new());
    for &id in kept.pieces.keys().filter(|&&id| library.pieces[id].parent.is_none()) {
        let piece = &library.pieces[id];
        let children = piece.children.iter().filter(|id| kept.pieces.contains_key(id));
        match piece.kind {
            Kind::Enum | Kind::Trait | Kind::Impl { .. } => {
                blocks.entry(spell(id)).or_default().extend(children.flat_map(|&id| spell(id)));
            }
            _ => code.extend(spell(id)),
        }
    }
    for (head, members) in blocks {
        code.extend([head, vec![Token::new("{")], members, vec![Token::new("}")]].concat());
    }
    let code = fragments::joined(without_last_commas(unshadowed(code, program)));
    let (macros, code) = templates::with_templates(&code);
    let code = abbreviate::abbreviated(&code);
    let outside = interface(program, &public_module(library, program, kept, &names, &[]));
    let outside = flatten(&outside.parse::<proc_macro2::TokenStream>().unwrap_or_default());
    let module = format!("#[allow(warnings)]mod {INNER}");
    spacing::join(&[outside, vec![module, "{".into()], macros, code, vec!["}".into()]].concat())
}

/// The program's macros are in scope in the bundle too, and may be named like the standard ones.
fn unshadowed(code: Vec<Token>, program: &Program) -> Vec<Token> {
    let mut out = Vec::<Token>::new();
    for (at, token) in code.iter().enumerate() {
        if code.get(at + 1).is_some_and(|next| next.text == "!")
            && out.last().is_none_or(|last| last.text != "::")
            && program.has(&["macro_rules", "!", &token.text])
        {
            out.extend(["std", "::"].map(Token::new));
        }
        out.push(token.clone());
    }
    out
}

fn without_last_commas(code: Vec<Token>) -> Vec<Token> {
    let mut out = Vec::<Token>::new();
    for token in code {
        // Before `)`, a comma may be what makes a tuple.
        if ["}", "]", ">"].contains(&token.text.as_str()) {
            out.pop_if(|last| last.text == ",");
        }
        out.push(token);
    }
    out
}

/// The contents of a public module: the names and the modules in it that the program spells.
fn public_module(
    library: &Library,
    program: &Program,
    kept: &Kept,
    names: &Names,
    module: &[String],
) -> String {
    let mut text = String::new();
    for export in kept.exports.iter().filter(|export| export.module == module) {
        let path = match &export.target[..] {
            [root, _, item] if root == "crate" => format!("crate::{INNER}::{}", names.of(item)),
            path => path.concat(),
        };
        text += &format!("pub use {path} as {};", export.name);
    }
    let below =
        library.exports.iter().filter_map(|export| export.module.strip_prefix(module)?.first());
    for name in BTreeSet::from_iter(below).into_iter().filter(|name| program.words.contains(*name))
    {
        let path = [module, std::slice::from_ref(name)].concat();
        text += &format!(
            "pub mod {name} {{ {} }}",
            public_module(library, program, kept, names, &path)
        );
    }
    text
}

/// What stands in for the crate. If the program's own modules use it, it must be at the root.
fn interface(program: &Program, text: &str) -> String {
    // A public glob draws a warning for each name that the program imports, so it is a last resort.
    let visibility = if program.has(&["pub", "use", CRATE]) { "pub" } else { "" };
    if program.is_nested {
        format!(
            "extern crate self as {CRATE}; \
             #[allow(warnings)] {visibility} use fpseries_outer::*; \
             #[allow(warnings)] mod fpseries_outer {{ {text} }}"
        )
    } else {
        format!("#[allow(warnings)] mod {CRATE} {{ {text} }}")
    }
}
