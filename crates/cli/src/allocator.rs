//! Large allocations on huge pages. A short process touches each page once, and with small ones
//! that costs as much as reading a file into them.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;

const HUGE_PAGE: usize = 2 << 20;
const PAGE: usize = 4096;
const MADV_HUGEPAGE: i32 = 14;

unsafe extern "C" {
    fn madvise(address: *mut c_void, len: usize, advice: i32) -> i32;
}

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// The advice covers whole pages, so that the block's mapping stays in one piece and can still
/// grow.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= HUGE_PAGE && !block.is_null() {
        let lead = block.addr() % PAGE;
        // SAFETY: this advice changes no contents, and an address that does not suit it is refused.
        unsafe { madvise(block.wrapping_sub(lead).cast(), lead + size, MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}
