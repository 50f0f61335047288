//! What depends on the index of a sum or a product: its form, its exact values, and bounds on those.

mod arithmetic;
mod bounds;
mod indices;
mod pattern;
mod quadratic;
mod term;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::Tables;
pub(crate) use bounds::{Growth, Interval, Tail};
pub(crate) use indices::{Indices, Values, power};
pub(crate) use pattern::Pattern;
pub(crate) use term::{Domain, Form, LEVELS, Loop, Term};
