//! Truncated power series: the [`Series`] type, over one slice function for each operation.

mod arithmetic;
mod baby_steps;
mod blocks;
mod circular;
pub(crate) mod compose;
mod exp_log;
mod functions;
mod graeffe;
pub mod multivariate;
mod newton;
pub(crate) mod polya;
mod power;
pub(crate) mod quotient;
mod revert;
mod rotation;
mod sparse;
mod special;
mod sqrt;
mod taylor;
#[cfg(test)]
mod tests;
mod traits;
pub(crate) mod trig;
mod truncated;

pub(crate) use exp_log::{check_constant, exp, integral};
pub(crate) use graeffe::power_projection;
pub(crate) use power::{Leading, pow};
pub(crate) use quotient::{inverse, quotient};
pub use truncated::Series;
