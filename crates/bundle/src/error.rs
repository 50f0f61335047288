//! Why a program was not bundled.

use std::fmt;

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
