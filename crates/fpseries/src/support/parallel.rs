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

/// Every fork comes through here, so that rayon's machinery is compiled once.
fn fork(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    #[cfg(feature = "parallel")]
    {
        POOL_IN_USE.store(true, Ordering::Relaxed);
        rayon::join(first, second);
    }
    #[cfg(not(feature = "parallel"))]
    {
        first();
        second();
    }
}

/// Runs two jobs that together work on `len` words.
#[inline]
pub(crate) fn join<A: Send, B: Send>(
    len: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !worthwhile(len) {
        return (first(), second());
    }
    let (mut jobs, mut results) = ((Some(first), Some(second)), (None, None));
    fork(&mut || results.0 = jobs.0.take().map(|job| job()), &mut || {
        results.1 = jobs.1.take().map(|job| job())
    });
    results.0.zip(results.1).expect("both jobs have run")
}

/// Calls `job(index, chunk)` on each chunk of `chunk_len` items.
#[inline]
pub(crate) fn for_chunks<T: Send>(
    data: &mut [T],
    chunk_len: usize,
    job: impl Fn(usize, &mut [T]) + Sync,
) {
    if data.len() > chunk_len && worthwhile(data.len()) {
        return share_chunks(data, chunk_len, 0, &job);
    }
    for (i, chunk) in data.chunks_mut(chunk_len).enumerate() {
        job(i, chunk);
    }
}

fn share_chunks<T: Send>(
    data: &mut [T],
    chunk_len: usize,
    first: usize,
    job: &(dyn Fn(usize, &mut [T]) + Sync),
) {
    let half = data.len().div_ceil(chunk_len) / 2;
    if half == 0 {
        return job(first, data);
    }
    let (front, back) = data.split_at_mut(half * chunk_len);
    fork(&mut || share_chunks(front, chunk_len, first, job), &mut || {
        share_chunks(back, chunk_len, first + half, job)
    });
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
/// threads share the work. The parts have one length, a power of two.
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
        let fronts = parts
            .each_mut()
            .map(|part| part.split_off_mut(..half).expect("each part is as long as the first"));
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
