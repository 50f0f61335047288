//! Exact results, rebuilt from the modular evaluator's.

mod basis;
mod convolve;
mod evaluate;
mod guess;
mod recognize;
mod reconstruct;
mod survey;

pub use convolve::convolve;
pub(crate) use evaluate::evaluate;
pub use guess::{ExactRecurrence, guess};
pub(crate) use reconstruct::{Image, Job, reconstruct, within_budget};
pub(crate) use survey::Survey;
