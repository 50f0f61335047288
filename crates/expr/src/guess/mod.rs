//! The formula behind some terms.

mod ansatz;
mod basis;
mod composite;
mod rational;
mod search;
mod text;

pub use rational::{ExactRecurrence, guess, guess_in, guess_modulo};
pub use search::{Guess, GuessKind, guess_program, guess_program_in};
