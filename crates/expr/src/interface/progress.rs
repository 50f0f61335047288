//! What a long job reports.

use std::ops::ControlFlow;

use crate::{Error, Result};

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

/// Fails if the monitor stops the job.
pub(crate) fn report(monitor: Monitor, progress: Progress) -> Result<()> {
    if monitor(progress).is_break() { Err(Error::interrupted()) } else { Ok(()) }
}
