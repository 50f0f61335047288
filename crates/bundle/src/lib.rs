//! Bundles a program with just the code of fpseries that it needs, as one file for an online judge.
//!
//! ```
//! let program = r#"fn main() { println!("{}", fpseries::is_prime(7)); }"#;
//! let bundle = fpseries_bundle::bundle(program)?;
//! assert!(bundle.starts_with(program) && bundle.contains("mod fpseries"));
//! # Ok::<(), fpseries_bundle::Error>(())
//! ```

mod error;
mod fit;
mod library;
#[cfg(test)]
mod prepare;
mod print;
mod program;
mod prune;
mod syntax;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use fit::Bundle;

const CRATE: &str = "fpseries";

/// The bytes of source that Codeforces takes, with a little to spare.
pub const DEFAULT_LIMIT: usize = 64_000;

/// The library as the build script prepared it, or what kept it from doing so.
const PREPARED: Result<&str, &str> = include!(concat!(env!("OUT_DIR"), "/library.rs"));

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
/// If the bundle fits only with plain code in place of some that is tuned, it has that. If it does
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
    Ok(fit(program, limit)?.text)
}

/// As [`bundle_within`], and says what was left out.
///
/// # Errors
/// Those of [`bundle`].
///
/// # Examples
/// ```
/// let program = "fn main() { fpseries::convolve(fpseries::Mod998244353, &[1], &[2]).unwrap(); }";
/// let bundle = fpseries_bundle::fit(program, 32_000)?;
/// assert!(bundle.text.len() <= 32_000 && bundle.given_up.contains(&"asking for memory early"));
/// # Ok::<(), fpseries_bundle::Error>(())
/// ```
pub fn fit(program: &str, limit: usize) -> Result<Bundle, Error> {
    fit::fit(PREPARED, program, limit)
}
