//! What a caller gives, and what it gets back.

pub(crate) mod coefficients;
pub(crate) mod error;
pub(crate) mod explanation;
pub(crate) mod progress;
pub(crate) mod query;
pub(crate) mod span;
pub(crate) mod warning;
