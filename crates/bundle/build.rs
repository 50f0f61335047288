//! Prepares the library's source and embeds it, so that bundling needs no checkout and no compiler.

#[path = "src/prepare/mod.rs"]
mod prepare;
#[path = "src/syntax/mod.rs"]
mod syntax;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The library lies beside this crate: by its name in a checkout, and with its version in Cargo's cache.
    let folders = ["../fpseries", concat!("../fpseries-", env!("CARGO_PKG_VERSION"))];
    let folder = folders.into_iter().find(|folder| Path::new(folder).exists());
    let source = Path::new(folder.unwrap_or(folders[0])).join("src");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed={}", source.display());
    // A failure stops bundling, and so its tests, but leaves the rest of `fps` to build.
    let prepared = prepare::prepare(&source.join("lib.rs"), &out).inspect_err(|problem| {
        println!("cargo::warning=the library cannot be bundled: {}", problem.replace('\n', " "));
    });
    Ok(fs::write(out.join("library.rs"), format!("{prepared:?}"))?)
}
