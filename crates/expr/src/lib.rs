//! Generating functions written as text, expanded modulo any `m` or exactly.
//!
//! This is the evaluator behind the `fps` command and `fpseries.series` in Python. A [`Program`] is
//! parsed once, and answers any number of [`Query`]s.
//!
//! ```
//! use fpseries::Mod998244353;
//! use fpseries_expr::{Program, Query};
//!
//! let trees = Program::new("T = x*exp(T)")?;
//! let counts = trees.modular(Mod998244353, &Query::first(6).egf(true))?;
//! assert_eq!(counts.coefficients, [0, 1, 2, 9, 64, 625]);
//!
//! let exact = trees.exact(&Query::nth(4u32))?;
//! assert_eq!(exact.coefficients[0].to_string(), "8/3");
//! # Ok::<(), fpseries_expr::Error>(())
//! ```

#![warn(clippy::missing_errors_doc, clippy::missing_panics_doc)]

mod coefficients;
mod compiled;
mod error;
mod exact;
mod explanation;
mod formula;
mod fractions;
mod graph;
mod guess;
mod holonomic;
mod indexed;
pub mod integers;
pub mod limits;
mod modular;
mod notation;
mod numbering;
mod primes;
mod program;
mod progress;
mod query;
mod recurrences;
#[cfg(test)]
mod reference;
mod residues;
mod solve;
mod span;
mod syntax;
mod triangle;
mod warning;

pub use coefficients::Coefficients;
/// An integer of any size.
pub use dashu_int::IBig as Integer;
/// A natural number of any size.
pub use dashu_int::UBig as Natural;
/// A fraction in lowest terms.
pub use dashu_ratio::RBig as Rational;
pub use error::{Error, ErrorKind, Result};
pub use exact::convolve;
pub use explanation::Explanation;
pub use guess::{ExactRecurrence, Guess, GuessKind, guess, guess_modulo, guess_program};
pub use program::{Program, constant};
pub use progress::Progress;
pub use query::{Expansion, Query};
pub use warning::Warning;
