//! Exact results, rebuilt from the modular evaluator's.

mod basis;
mod convolve;
mod evaluate;
mod recognize;
mod reconstruct;
mod survey;

pub use convolve::convolve;
pub(crate) use evaluate::{check_size, evaluate};
pub(crate) use reconstruct::{Image, Job, reconstruct, within_budget};
pub(crate) use survey::Survey;
