//! `fps bundle`: a user's program, followed by just the library code that it needs.
//!
//! The library is parsed into a flat list of items. Those that the program can reach are found by
//! following names, and are printed with short names and no spaces.

mod library;
mod minify;
mod reach;

use std::path::Path;

use proc_macro2::TokenStream;
use quote::ToTokens;

use crate::destination::Destination;
use crate::failure::{Failure, Result};

const CRATE: &str = "fpseries";

pub fn run(file: &Path, output: Option<&Path>) -> Result<()> {
    let destination = Destination::open(output)?;
    let program = std::fs::read_to_string(file).map_err(|error| {
        Failure::stopped(format!("cannot read {}: {}", file.display(), error.kind()))
    })?;
    let bundled = bundle(&program).map_err(|failure| failure.within(file.display()))?;
    destination.write(|out| out.write_all(bundled.as_bytes()))?;
    eprintln!(
        "{} bytes, of which {} are the library's",
        bundled.len(),
        bundled.len() - program.len()
    );
    Ok(())
}

fn bundle(program: &str) -> Result<String> {
    let syntax = syn::parse_file(program).map_err(|error| {
        let start = error.span().start();
        Failure::malformed(format!("line {}, column {}: {error}", start.line, start.column + 1))
    })?;
    let tokens = minify::flatten(syntax.to_token_stream());
    let names_crate = |item: &syn::Item| {
        minify::flatten(item.to_token_stream()).iter().any(|token| token == CRATE)
    };
    if !tokens.iter().any(|token| token == CRATE) {
        return Ok(program.into());
    }
    if let Some(problem) = syntax.items.iter().find_map(unbundleable) {
        return Err(Failure::stopped(problem));
    }
    if tokens.windows(4).any(|path| path == [CRATE, ":", ":", "float"]) {
        return Err(Failure::stopped(
            "fpseries::float needs the rustfft crate, so it cannot be bundled",
        ));
    }
    let library = library::Library::load()
        .map_err(|error| Failure::stopped(format!("the embedded library is damaged: {error}")))?;
    let needed = reach::Needed::by(&library, &tokens);
    let is_nested =
        syntax.items.iter().any(|item| matches!(item, syn::Item::Mod(_)) && names_crate(item));
    let code: TokenStream = needed.code(is_nested);
    let banner = format!("// {CRATE} {}, MIT OR Apache-2.0", env!("CARGO_PKG_VERSION"));
    Ok(format!("{program}\n{banner}\n{}\n", minify::minify(code, &tokens, &library.fixed_names())))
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
