//! A program's terms modulo `m`: those of the exact result, wherever there is one.
//!
//! The program is run modulo `m`, and that run is [audited](audit). If it fails, or stays in doubt,
//! the exact terms are found and [reduced](reduce).

mod audit;
mod evaluate;
mod reduce;
mod steering;

pub(crate) use evaluate::{evaluate, roots};
