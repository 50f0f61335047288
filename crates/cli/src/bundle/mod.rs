//! `fps bundle`: a user's program, followed by just the library code that it needs.
//!
//! The library is parsed into pieces, and each name in them is resolved. The pieces that the
//! program can reach are printed with short names and no spaces.

mod abbreviate;
mod assemble;
mod configure;
mod desugar;
mod library;
mod names;
mod reach;
mod resolve;
mod tokens;

use std::path::Path;

use quote::ToTokens;

use crate::destination::Destination;
use crate::failure::{Failure, Result, tell};
use library::Library;

const CRATE: &str = "fpseries";

pub fn run(file: &Path, output: Option<&Path>) -> Result<()> {
    let destination = Destination::open(output)?;
    let program = std::fs::read_to_string(file)
        .map_err(|error| Failure::of_file("read", file.display(), &error))?;
    let bundled = bundle(&program).map_err(|failure| failure.within(file.display()))?;
    destination.write(|out| out.write_all(bundled.as_bytes()))?;
    let added = bundled.len() - program.len();
    tell(format_args!("{} bytes, of which {added} are the library's", bundled.len()));
    Ok(())
}

fn bundle(program: &str) -> Result<String> {
    let syntax = syn::parse_file(program).map_err(|error| {
        let start = error.span().start();
        Failure::malformed(format!("line {}, column {}: {error}", start.line, start.column + 1))
    })?;
    let names_crate =
        |code: &dyn ToTokens| tokens::flatten(code).iter().any(|token| token == CRATE);
    if !names_crate(&syntax) {
        return Ok(program.into());
    }
    if let Some(problem) = syntax.items.iter().find_map(unbundleable) {
        return Err(Failure::stopped(problem));
    }
    let mut words = tokens::flatten(&syntax);
    let captured: Vec<String> =
        words.iter().flat_map(|word| tokens::captured(word)).map(String::from).collect();
    words.extend(captured);
    if ["convolve_real", "convolve_complex", "convolve_split"]
        .iter()
        .any(|name| words.iter().any(|word| word == name))
        && words.iter().any(|word| word == "float")
    {
        return Err(Failure::stopped(
            "fpseries::float needs the rustfft crate, so it cannot be bundled",
        ));
    }
    let library = Library::load()
        .map_err(|error| Failure::stopped(format!("the embedded library is damaged: {error}")))?;
    let is_nested =
        syntax.items.iter().any(|item| matches!(item, syn::Item::Mod(_)) && names_crate(item));
    let code =
        assemble::assemble(&library, &reach::Needed::by(&library, &words), &words, is_nested);
    Ok(format!(
        "{program}\n// {CRATE} {}, MIT OR Apache-2.0\n{}\n",
        env!("CARGO_PKG_VERSION"),
        tokens::print(&code)
    ))
}

fn unbundleable(item: &syn::Item) -> Option<String> {
    match item {
        syn::Item::Mod(module) if module.ident == CRATE => {
            Some(format!("it already has a module called {CRATE}"))
        }
        syn::Item::Mod(module) if module.content.is_none() => {
            Some(format!("mod {} is in another file: move it into this one", module.ident))
        }
        syn::Item::ExternCrate(name) if name.ident == CRATE => {
            Some(format!("remove `extern crate {CRATE};`, which is not needed"))
        }
        _ => None,
    }
}
