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

/// The library's constants that guard what a compact bundle leaves out, the cheapest loss first.
const ROOM_FLAGS: [&str; 2] = ["HAS_ROOM", "HAS_SOME_ROOM"];

/// The bytes of source that Codeforces takes, with a little to spare.
pub const DEFAULT_LIMIT: usize = 64_000;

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
/// returned as it is. This is [`bundle_within`] for [`DEFAULT_LIMIT`].
///
/// # Errors
/// If the program does not parse, has a module in another file or one called `fpseries`, or uses
/// `fpseries::float`.
///
/// # Examples
/// ```
/// assert!(fpseries_bundle::bundle("use fpseries::Poly; fn main() {}")?.contains("mod fpseries"));
/// # Ok::<(), fpseries_bundle::Error>(())
/// ```
pub fn bundle(program: &str) -> Result<String, Error> {
    bundle_within(program, DEFAULT_LIMIT)
}

/// As [`bundle`], for a judge that takes `limit` bytes.
///
/// If the bundle fits only without some of the code that merely gains speed, that is left out. If it does
/// not fit even then, it is returned whole.
///
/// # Errors
/// Those of [`bundle`].
///
/// # Examples
/// ```
/// use fpseries_bundle::bundle_within;
///
/// let program = "fn main() { fpseries::convolve(fpseries::Mod998244353, &[1], &[2]).unwrap(); }";
/// let whole = bundle_within(program, 512 << 10)?;
/// assert!(bundle_within(program, whole.len() - 1)?.len() < whole.len());
/// # Ok::<(), fpseries_bundle::Error>(())
/// ```
pub fn bundle_within(program: &str, limit: usize) -> Result<String, Error> {
    bundle_with(PREPARED, program, limit)
}

fn bundle_with(prepared: Result<&str, &str>, source: &str, limit: usize) -> Result<String, Error> {
    let Some(program) = Program::parse(source)? else { return Ok(source.into()) };
    let mut library =
        prepared.map_err(String::from).and_then(Library::parse).map_err(|problem| {
            Error::Unsupported(format!("this build's library cannot be bundled: {problem}"))
        })?;
    let text = |library: &Library| {
        let code = print::print(library, &program, &prune::prune(library, &program));
        format!("{source}\n// {CRATE} {}, MIT OR Apache-2.0\n{code}\n", env!("CARGO_PKG_VERSION"))
    };
    let whole = text(&library);
    if whole.len() <= limit {
        return Ok(whole);
    }
    let mut compact = ROOM_FLAGS.iter().map(|flag| {
        library.turn_off(flag);
        text(&library)
    });
    Ok(compact.find(|bundle| bundle.len() <= limit).unwrap_or(whole))
}
