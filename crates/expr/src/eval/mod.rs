//! Evaluation modulo `m`.
//!
//! Every operation keeps some number of terms after its first non-zero one, and tracks how many of
//! them are right. If the result comes out too short, the program is run again with more. A cheap
//! first run measures the loss, so that the long one is rarely repeated.

mod arithmetic;
mod equations;
mod evaluator;
mod functions;
mod interpolation;
mod loops;
mod outline;
mod outlining;
mod plane;
mod query;
mod recursive;
mod run;
mod sketch;
mod state;
mod stop;
mod tables;
mod value;
mod witness;

pub(crate) use evaluator::{Evaluator, Purpose, Roots};
pub(crate) use outline::{Outline, Outlines};
pub(crate) use plane::{Fitted, Plane};
pub(crate) use sketch::Sketch;
pub(crate) use stop::Stop;
pub(crate) use witness::Witness;
