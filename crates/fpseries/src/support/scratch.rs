//! Aligned working memory, kept between calls because first touching a page is slow.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::memory::{HUGE_PAGE, zeros};
use super::tuned;
use super::tuning::SCRATCH_KEPT;

/// Bytes in a cache line, and in a page.
const LINE: usize = 64;
const PAGE: usize = 4096;

/// Buffers start at different offsets in the middle half of a page, and a caller's long vector starts
/// near its edge. Streams that are a whole number of pages apart share their cache sets, and a load
/// from one waits for stores to the other.
const STAGGER: usize = 21 * LINE;

/// An integer type, as which any memory of the library's may be read.
///
/// # Safety
/// Any bytes must be a value, it must have no padding, and its alignment must be at most eight.
#[allow(unsafe_code)]
pub unsafe trait Plain: Copy + Default + Send + Sync + 'static {}

#[allow(unsafe_code)]
// SAFETY: it is four bytes, all of which count, in any pattern.
unsafe impl Plain for u32 {}
#[allow(unsafe_code)]
// SAFETY: it is eight bytes, all of which count, in any pattern.
unsafe impl Plain for u64 {}

/// At least `2^class` bytes, from word `start` on.
#[derive(Default)]
struct Buffer {
    words: Box<[u64]>,
    start: usize,
    class: usize,
}

#[derive(Default)]
struct Pool {
    /// The free buffers of each class.
    free: Vec<Vec<Buffer>>,
    bytes: usize,
    allocated: usize,
}

fn alignment(class: usize) -> usize {
    match 1 << class {
        capacity if capacity >= HUGE_PAGE / 2 => HUGE_PAGE,
        capacity if capacity >= PAGE => PAGE,
        _ => LINE,
    }
}

/// The memory that a buffer may have touched.
fn footprint(class: usize) -> usize {
    alignment(class).max(1 << class)
}

impl Pool {
    #[inline]
    fn take(&mut self, class: usize) -> Buffer {
        let Some(buffer) = self.free.get_mut(class).and_then(Vec::pop) else {
            return self.allocate(class);
        };
        self.bytes -= footprint(class);
        buffer
    }

    #[cold]
    fn allocate(&mut self, class: usize) -> Buffer {
        self.allocated += 1;
        let align = alignment(class);
        let stagger = if tuned::huge_pages() && align >= PAGE {
            PAGE / 4 + self.allocated * STAGGER % (PAGE / 2)
        } else {
            0
        };
        let words = zeros::<u64>((footprint(class) + align + stagger) / 8).into_boxed_slice();
        let start = (words.as_ptr().addr().wrapping_neg() % align + stagger) / 8;
        Buffer { words, start, class }
    }

    #[inline]
    fn keep(&mut self, buffer: Buffer) {
        let (bytes, class) = (footprint(buffer.class), buffer.class);
        if (class < self.free.len() && self.bytes + bytes <= SCRATCH_KEPT) || self.make_room(class)
        {
            self.bytes += bytes;
            self.free[class].push(buffer);
        }
    }

    /// Drops buffers of other classes, which an earlier job is the likelier to have left.
    #[cold]
    fn make_room(&mut self, class: usize) -> bool {
        let bytes = footprint(class);
        self.free.resize_with(self.free.len().max(class + 1), Vec::new);
        for other in
            (0..self.free.len()).rev().filter(|&other| other != class && bytes <= SCRATCH_KEPT / 2)
        {
            while self.bytes + bytes > SCRATCH_KEPT && !self.free[other].is_empty() {
                self.take(other);
            }
        }
        self.bytes + bytes <= SCRATCH_KEPT
    }
}

thread_local! {
    static POOL: RefCell<Pool> = const { RefCell::new(Pool { free: Vec::new(), bytes: 0, allocated: 0 }) };
}

pub(crate) fn release() {
    let _ = POOL.try_with(RefCell::take);
}

/// Bytes with arbitrary contents, aligned to a cache line, to be read as words of either width.
pub(crate) struct Bytes {
    buffer: Buffer,
    len: usize,
}

impl Bytes {
    pub(crate) fn new(len: usize) -> Self {
        let class = len.max(LINE).next_power_of_two().trailing_zeros() as usize;
        let pooled = POOL.try_with(|pool| pool.borrow_mut().take(class));
        #[cfg_attr(not(test), allow(unused_mut))]
        let mut buffer = pooled.unwrap_or_else(|_| Pool::default().allocate(class));
        // Out of range as a residue of any prime, and not a number as a double.
        #[cfg(test)]
        buffer.words[buffer.start..][..len.div_ceil(8)].fill(u64::MAX);
        Self { buffer, len }
    }

    #[inline]
    #[allow(unsafe_code)]
    pub(crate) fn words<T: Plain>(&self) -> &[T] {
        let words = &self.buffer.words[self.buffer.start..][..self.len.div_ceil(8)];
        // SAFETY: `words` holds `len` initialised bytes, and `T` is `Plain`.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), self.len / size_of::<T>()) }
    }

    #[inline]
    #[allow(unsafe_code)]
    pub(crate) fn words_mut<T: Plain>(&mut self) -> &mut [T] {
        let words = &mut self.buffer.words[self.buffer.start..][..self.len.div_ceil(8)];
        // SAFETY: as in `words`, and the borrow is unique.
        unsafe {
            std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), self.len / size_of::<T>())
        }
    }
}

impl Clone for Bytes {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.len);
        copy.words_mut::<u32>().copy_from_slice(self.words());
        copy
    }
}

impl Drop for Bytes {
    fn drop(&mut self) {
        let buffer = std::mem::take(&mut self.buffer);
        let _ = POOL.try_with(|pool| pool.borrow_mut().keep(buffer));
    }
}

/// Words with arbitrary contents, aligned to a cache line.
pub struct Scratch<T>(Bytes, PhantomData<T>);

impl<T: Plain> Scratch<T> {
    #[inline]
    pub(crate) fn new(len: usize) -> Self {
        Self(Bytes::new(len * size_of::<T>()), PhantomData)
    }

    #[inline]
    pub(crate) fn copy_of(words: &[T]) -> Self {
        let mut copy = Self::new(words.len());
        copy.copy_from_slice(words);
        copy
    }
}

impl<T: Plain> Deref for Scratch<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.0.words()
    }
}

impl<T: Plain> DerefMut for Scratch<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.words_mut()
    }
}
