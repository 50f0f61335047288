//! The terms that the nodes of a lazy system have so far, and what stops a node's next one.

use crate::Error;
use crate::domain::Element;

pub(super) type Id = usize;

/// Why a node cannot give its next term yet.
pub(super) enum Stop {
    /// It needs this term of another node first.
    Need(Id, usize),
    /// It has found its operand's first non-zero term, and must be built from it.
    Expand(usize),
    Fail(Box<Error>),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fail(Box::new(error))
    }
}

pub(super) type Step<T> = std::result::Result<T, Stop>;

/// The terms of every node so far.
pub(super) struct Terms<T: Element> {
    pub ring: T::Ring,
    pub of: Vec<Vec<T>>,
}

impl<T: Element> Terms<T> {
    #[inline(always)]
    pub(super) fn get(&self, id: Id, index: usize) -> Step<T> {
        self.of[id].get(index).cloned().ok_or(Stop::Need(id, index))
    }
}
