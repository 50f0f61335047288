//! Noticing a fork that left a lock with a thread that the child does not have.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use pyo3::Python;

/// The calls that are using some locked value. They come and go under the GIL, as a fork does, so
/// a child finds the count exact.
#[derive(Default)]
pub struct Users {
    count: AtomicUsize,
    process: AtomicU32,
}

pub struct User<'a>(&'a Users);

impl Users {
    /// Counts the caller until the result is dropped. `None` if a call of another process may hold
    /// the lock, which nothing would ever release.
    pub fn enter(&self, _: Python) -> Option<User<'_>> {
        let process = std::process::id();
        if self.count.load(Relaxed) > 0 && self.process.load(Relaxed) != process {
            return None;
        }
        self.process.store(process, Relaxed);
        self.count.fetch_add(1, Relaxed);
        Some(User(self))
    }
}

impl Drop for User<'_> {
    fn drop(&mut self) {
        self.0.count.fetch_sub(1, Relaxed);
    }
}
