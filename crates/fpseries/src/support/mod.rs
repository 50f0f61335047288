//! What every layer needs, and that knows no mathematics.

#[cfg(feature = "fields")]
pub(crate) mod compact;
pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod local;
pub(crate) mod memory;
pub(crate) mod parallel;
pub(crate) mod parts;
pub(crate) mod scratch;
pub(crate) mod term;
pub(crate) mod terms;
pub(crate) mod tuned;
pub(crate) mod tuning;
