//! What the pruner takes to be possible in a run.

use std::collections::BTreeSet;

use super::moduli::Moduli;
use super::rings::Strangers;

/// What may happen in a run. Each of these only grows.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Facts {
    /// The variants that may be built.
    pub built: BTreeSet<String>,
    /// The variants that stay in their enums, as those that some pattern names must.
    pub declared: BTreeSet<String>,
    pub moduli: Moduli,
    /// Where rings may be that do not have one of those moduli.
    pub strangers: Strangers,
    /// The same, counting also those that have one of them on other words.
    pub word_strangers: Strangers,
    /// Whether dead code stays where the compiler may need it to infer a type. This is set last, or
    /// it would keep what only looks that way while the other facts are incomplete.
    pub minds_inference: bool,
}
