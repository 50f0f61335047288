//! What a long job reports.

use std::ops::ControlFlow;

/// How far an exact job has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Terms that are finished.
    pub done: usize,
    /// Terms in all, or zero before that is known.
    pub total: usize,
    /// Primes that the job has been run modulo.
    pub primes: usize,
}

pub(crate) type Monitor<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;
