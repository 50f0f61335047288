//! Aligned working memory, kept between calls because first touching a page is slow.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

use crate::memory::{HUGE_PAGE, zeros};
use crate::tuning::SCRATCH_KEPT;

/// Words in a cache line.
const LINE: usize = 16;

/// Buffers start at different offsets within a page, so that they fall in different cache sets.
const STAGGER: usize = 5 * LINE;
const PAGE: usize = 1 << 10;

/// The words in use are those from `start` to `end`.
struct Buffer {
    words: Vec<u32>,
    start: usize,
    end: usize,
    /// The logarithm of its capacity.
    class: usize,
    /// The memory that it may have touched.
    bytes: usize,
    /// The next free buffer of its class.
    next: Option<Box<Buffer>>,
}

struct Pool {
    free: [Option<Box<Buffer>>; 40],
    bytes: usize,
    allocated: usize,
}

impl Pool {
    const fn new() -> Self {
        Self { free: [const { None }; 40], bytes: 0, allocated: 0 }
    }

    #[inline]
    fn take(&mut self, class: usize) -> Box<Buffer> {
        let Some(mut buffer) = self.free[class].take() else { return self.allocate(class) };
        self.free[class] = buffer.next.take();
        self.bytes -= buffer.bytes;
        buffer
    }

    #[cold]
    fn allocate(&mut self, class: usize) -> Box<Buffer> {
        self.allocated += 1;
        let capacity = 1 << class;
        let align = if capacity >= HUGE_PAGE / 2 {
            HUGE_PAGE
        } else if capacity >= PAGE {
            PAGE
        } else {
            LINE
        };
        let stagger = if capacity >= PAGE { self.allocated * STAGGER % PAGE } else { 0 };
        // The stagger's few words past a whole huge page are not worth another.
        let touched = capacity.max(align) + stagger;
        let words = zeros::<u32>(touched + align);
        let start = words.as_ptr().addr().wrapping_neg() / size_of::<u32>() % align + stagger;
        Box::new(Buffer {
            words,
            start,
            end: start,
            class,
            bytes: touched * size_of::<u32>(),
            next: None,
        })
    }

    #[inline]
    fn keep(&mut self, mut buffer: Box<Buffer>) {
        let (bytes, class) = (buffer.bytes, buffer.class);
        if self.bytes + bytes <= SCRATCH_KEPT || self.make_room(bytes, class) {
            self.bytes += bytes;
            buffer.next = self.free[class].take();
            self.free[class] = Some(buffer);
        }
    }

    /// Drops buffers of other classes, which an earlier job is the likelier to have left.
    #[cold]
    fn make_room(&mut self, bytes: usize, class: usize) -> bool {
        for other in
            (0..self.free.len()).rev().filter(|&other| other != class && bytes <= SCRATCH_KEPT / 2)
        {
            while self.bytes + bytes > SCRATCH_KEPT && self.free[other].is_some() {
                self.take(other);
            }
        }
        self.bytes + bytes <= SCRATCH_KEPT
    }
}

impl Drop for Pool {
    /// One buffer at a time: a list that dropped itself would recurse.
    fn drop(&mut self) {
        for free in &mut self.free {
            while let Some(buffer) = free.take() {
                *free = buffer.next;
            }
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
///
/// Dropping it empties it, so the compiler need not add a second drop wherever one is dropped.
pub(crate) struct Scratch(ManuallyDrop<Option<Box<Buffer>>>);

impl Scratch {
    pub(crate) fn new(len: usize) -> Self {
        let class = len.next_power_of_two().trailing_zeros() as usize;
        let pooled = POOL.try_with(|pool| pool.borrow_mut().take(class));
        let mut buffer = pooled.unwrap_or_else(|_| Pool::new().allocate(class));
        buffer.end = buffer.start + len;
        Self(ManuallyDrop::new(Some(buffer)))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let buffer = self.0.take();
        let _ = POOL.try_with(|pool| buffer.map(|buffer| pool.borrow_mut().keep(buffer)));
    }
}

impl Deref for Scratch {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        self.0.as_ref().map_or(&[], |buffer| &buffer.words[buffer.start..buffer.end])
    }
}

impl DerefMut for Scratch {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        self.0.as_mut().map_or(&mut [], |buffer| &mut buffer.words[buffer.start..buffer.end])
    }
}
