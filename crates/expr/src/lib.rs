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

// Each module uses only those before it, in this order: integers, interface and limits, numbers, text, modulo,
// graph, eval, certify, recurrence, solve, program, guess.
mod certify;
mod eval;
mod graph;
mod guess;
pub mod integers;
mod interface;
pub mod limits;
mod modulo;
mod numbers;
mod program;
#[cfg(test)]
#[allow(dead_code, reason = "the interpreter, which is not here, reads the trees")]
#[path = "../tests/reference/programs/mod.rs"]
mod random_programs;
mod recurrence;
mod solve;
mod text;

pub use certify::exact::convolve;
/// An integer of any size.
pub use dashu_int::IBig as Integer;
/// A natural number of any size.
pub use dashu_int::UBig as Natural;
/// A fraction in lowest terms.
pub use dashu_ratio::RBig as Rational;
pub use guess::{
    ExactRecurrence, Guess, GuessKind, guess, guess_in, guess_modulo, guess_program,
    guess_program_in,
};
pub use interface::coefficients::Coefficients;
pub use interface::error::{Error, ErrorKind, Result};
pub use interface::explanation::Explanation;
pub use interface::progress::Progress;
pub use interface::query::{Expansion, Query};
pub use interface::warning::Warning;
pub use program::{Program, constant};
#[doc(hidden)]
pub use text::write_sum;
