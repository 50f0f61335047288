//! The last stage: results that can be trusted, from runs of the evaluator, which by themselves cannot.

pub(crate) mod exact;
pub(crate) mod residues;
pub(crate) mod triangle;
