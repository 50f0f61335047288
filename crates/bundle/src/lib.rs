//! Bundles a program with just the code of fpseries that it needs, as one file for an online judge.
//!
//! ```
//! let program = r#"fn main() { println!("{}", fpseries::is_prime(7)); }"#;
//! let bundle = fpseries_bundle::bundle(program)?;
//! assert!(bundle.starts_with(program) && bundle.contains("mod fpseries"));
//! # Ok::<(), fpseries_bundle::Error>(())
//! ```

mod library;
#[cfg(test)]
mod prepare;
mod print;
mod program;
mod prune;
mod syntax;
#[cfg(test)]
mod tests;

use std::fmt;

use library::Library;
use program::Program;

const CRATE: &str = "fpseries";

/// The library as the build script prepared it, or what kept it from doing so.
const PREPARED: Result<&str, &str> = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Why a program was not bundled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The program is not Rust, at the place and for the reason given.
    Syntax(String),
    /// It cannot be bundled, for the reason given.
    Unsupported(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Syntax(message) | Self::Unsupported(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Error {}

/// The program, unchanged, and then the library code that it can reach, shortened.
///
/// The result builds under editions 2021 and 2024. A program that does not name `fpseries` is
/// returned as it is.
///
/// # Errors
/// If the program does not parse, has a module in another file or one called `fpseries`, or uses
/// `fpseries::float`.
pub fn bundle(program: &str) -> Result<String, Error> {
    bundle_with(PREPARED, program)
}

fn bundle_with(prepared: Result<&str, &str>, source: &str) -> Result<String, Error> {
    let Some(program) = Program::parse(source)? else { return Ok(source.into()) };
    let library = prepared.map_err(String::from).and_then(Library::parse).map_err(|problem| {
        Error::Unsupported(format!("this build's library cannot be bundled: {problem}"))
    })?;
    let code = print::print(&library, &program, &prune::prune(&library, &program));
    Ok(format!("{source}\n// {CRATE} {}, MIT OR Apache-2.0\n{code}\n", env!("CARGO_PKG_VERSION")))
}
