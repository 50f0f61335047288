//! Forking work, where the `parallel` feature is on and the work is long enough to repay it.

#[cfg(feature = "parallel")]
use std::sync::atomic::{AtomicBool, Ordering};

use super::tuning::PARALLEL_MIN;

#[cfg(feature = "parallel")]
static POOL_IN_USE: AtomicBool = AtomicBool::new(false);

/// Whether work on `len` words should be shared between threads.
#[cfg(feature = "parallel")]
pub(crate) fn worthwhile(len: usize) -> bool {
    len >= PARALLEL_MIN.get() && rayon::current_num_threads() > 1
}

#[cfg(not(feature = "parallel"))]
pub(crate) fn worthwhile(_len: usize) -> bool {
    false
}

/// Runs two jobs that together work on `_len` words.
pub(crate) fn join<A: Send, B: Send>(
    _len: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if worthwhile(_len) {
        POOL_IN_USE.store(true, Ordering::Relaxed);
        return rayon::join(first, second);
    }
    (first(), second())
}

/// Calls `job(index, chunk)` on each chunk of `chunk_len` items.
pub(crate) fn for_chunks<T: Send>(
    data: &mut [T],
    chunk_len: usize,
    job: impl Fn(usize, &mut [T]) + Sync,
) {
    #[cfg(feature = "parallel")]
    if data.len() > chunk_len && worthwhile(data.len()) {
        use rayon::prelude::*;
        POOL_IN_USE.store(true, Ordering::Relaxed);
        return data.par_chunks_mut(chunk_len).enumerate().for_each(|(i, chunk)| job(i, chunk));
    }
    for (i, chunk) in data.chunks_mut(chunk_len).enumerate() {
        job(i, chunk);
    }
}

/// Calls `job(offset, span)` on spans that cover `data`: just one unless threads share the work.
pub(crate) fn for_spans<T: Send>(data: &mut [T], job: impl Fn(usize, &mut [T]) + Sync) {
    if worthwhile(data.len()) {
        let span = PARALLEL_MIN.get() / 2;
        for_chunks(data, span, |i, chunk| job(i * span, chunk));
    } else {
        job(0, data);
    }
}

/// Calls `job(stretches, offset)` on matching stretches that cover the parts: just once, unless
/// threads share the work. The parts are empty or as long as the first, which is a power of two.
pub(crate) fn by_columns<T: Send, const N: usize>(
    parts: [&mut [T]; N],
    job: &(impl Fn([&mut [T]; N], usize) + Sync),
) {
    fn from<T: Send, const N: usize>(
        offset: usize,
        mut parts: [&mut [T]; N],
        job: &(impl Fn([&mut [T]; N], usize) + Sync),
    ) {
        let (len, half) = (4 * parts[0].len(), parts[0].len() / 2);
        if !worthwhile(len) {
            return job(parts, offset);
        }
        let fronts = parts.each_mut().map(|part| part.split_off_mut(..half).unwrap_or(&mut []));
        join(len, || from(offset, fronts, job), || from(offset + half, parts, job));
    }
    from(0, parts, job);
}

/// Runs `job` on this thread and on every worker that the library has used.
pub(crate) fn on_every_thread(job: fn()) {
    job();
    #[cfg(feature = "parallel")]
    if POOL_IN_USE.load(Ordering::Relaxed) {
        rayon::broadcast(|_| job());
    }
}
