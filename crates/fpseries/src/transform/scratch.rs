//! Aligned working memory, kept between calls because first touching a page is slow.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use crate::tuning::SCRATCH_KEPT;

/// Words in a cache line, and in a huge page.
const LINE: usize = 16;
const HUGE_PAGE: usize = 1 << 19;

/// Buffers start at different offsets within a page, so that they fall in different cache sets.
const STAGGER: usize = 5 * LINE;
const PAGE: usize = 1 << 10;

struct Buffer {
    words: Vec<u32>,
    start: usize,
}

struct Pool {
    /// Free buffers by the logarithm of their capacity.
    free: [Vec<Buffer>; 40],
    bytes: usize,
    allocated: usize,
}

impl Pool {
    const fn new() -> Self {
        Self { free: [const { Vec::new() }; 40], bytes: 0, allocated: 0 }
    }

    fn take(&mut self, class: usize) -> Buffer {
        if let Some(buffer) = self.free[class].pop() {
            self.bytes -= size_of_val(&buffer.words[..]);
            return buffer;
        }
        self.allocated += 1;
        let capacity = 1 << class;
        let align = if capacity >= HUGE_PAGE / 4 {
            HUGE_PAGE
        } else if capacity >= PAGE {
            PAGE
        } else {
            LINE
        };
        let stagger = if capacity >= PAGE { self.allocated * STAGGER % PAGE } else { 0 };
        let words = zeros::<u32>((capacity + stagger).next_multiple_of(align) + align);
        let start = words.as_ptr().addr().wrapping_neg() / size_of::<u32>() % align + stagger;
        Buffer { words, start }
    }

    fn keep(&mut self, class: usize, buffer: Buffer) {
        let bytes = size_of_val(&buffer.words[..]);
        if self.bytes + bytes <= SCRATCH_KEPT {
            self.bytes += bytes;
            self.free[class].push(buffer);
        }
    }
}

thread_local! {
    static POOL: RefCell<Pool> = const { RefCell::new(Pool::new()) };
}

pub(super) fn release() {
    let _ = POOL.try_with(|pool| pool.replace(Pool::new()));
}

/// Words with arbitrary contents, aligned to a cache line.
pub(super) struct Scratch {
    buffer: Buffer,
    len: usize,
}

fn class_of(len: usize) -> usize {
    len.next_power_of_two().trailing_zeros() as usize
}

impl Scratch {
    pub(super) fn new(len: usize) -> Self {
        let pooled = POOL.try_with(|pool| pool.borrow_mut().take(class_of(len)));
        Self { buffer: pooled.unwrap_or_else(|_| Pool::new().take(class_of(len))), len }
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let buffer = Buffer { words: std::mem::take(&mut self.buffer.words), ..self.buffer };
        let _ = POOL.try_with(|pool| pool.borrow_mut().keep(class_of(self.len), buffer));
    }
}

impl Deref for Scratch {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.buffer.words[self.buffer.start..][..self.len]
    }
}

impl DerefMut for Scratch {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.buffer.words[self.buffer.start..][..self.len]
    }
}

/// A vector of zeros, on huge pages if it is long.
pub(crate) fn zeros<T: Copy + Default>(len: usize) -> Vec<T> {
    let mut items = vec![T::default(); len];
    advise_huge_pages(&mut items);
    items
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise_huge_pages<T>(items: &mut [T]) {
    unsafe extern "C" {
        fn madvise(address: *mut std::ffi::c_void, len: usize, advice: i32) -> i32;
    }
    const MADV_HUGEPAGE: i32 = 14;
    const BYTES: usize = HUGE_PAGE * size_of::<u32>();
    let skip = items.as_ptr().addr().wrapping_neg() % BYTES;
    let len = size_of_val(items).saturating_sub(skip) / BYTES * BYTES;
    if len > 0 {
        // SAFETY: the range lies within `items`, and this advice changes none of its contents.
        unsafe { madvise(items.as_mut_ptr().byte_add(skip).cast(), len, MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_items: &mut [T]) {}
