//! Fresh memory for terms.

use super::tuned;

/// Bytes in a huge page.
pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// Bytes in the largest block that the C library's allocator keeps at hand.
const SMALL_BLOCK: usize = 1 << 10;

/// A vector of zeros, on huge pages if it is long.
#[inline]
pub(crate) fn zeros<T: Clone + Default>(len: usize) -> Vec<T> {
    if tuned::short_operands() && len <= SMALL_BLOCK / size_of::<T>() {
        // Unless the zero is hidden, the compiler asks for zeroed memory, which bypasses the
        // allocator's cache of small blocks.
        let mut items = Vec::with_capacity(len);
        items.resize(len, std::hint::black_box(T::default()));
        return items;
    }
    let mut items = vec![T::default(); len];
    if tuned::huge_pages() {
        advise_huge_pages(items.as_mut_ptr().cast(), size_of_val(&items[..]));
    }
    items
}

/// A fresh vector, each of whose items is written just once. Unlike [`Vec::extend`], its loop always
/// inlines, and so takes its caller's instruction set.
pub(crate) struct Room<T>(Vec<T>);

impl<T: Copy> Room<T> {
    #[inline(always)]
    pub(crate) fn new(len: usize) -> Self {
        let mut items = Vec::<T>::with_capacity(len);
        if tuned::huge_pages() {
            advise_huge_pages(items.as_mut_ptr().cast(), len * size_of::<T>());
        }
        Self(items)
    }

    /// Appends as many items as there is room for.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn fill(&mut self, items: impl Iterator<Item = T>) {
        let mut len = self.0.len();
        for (slot, item) in self.0.spare_capacity_mut().iter_mut().zip(items) {
            slot.write(item);
            len += 1;
        }
        // SAFETY: each new item has just been written, within the capacity.
        unsafe { self.0.set_len(len) };
    }

    #[inline(always)]
    pub(crate) fn followed_by(mut self, rest: &[T]) -> Vec<T> {
        if !rest.is_empty() {
            self.0.extend_from_slice(rest);
        }
        self.0
    }
}

/// Asks the system to put a large block on huge pages, which are far cheaper to touch first.
///
/// The advice covers whole pages, so that the block's mapping stays in one piece and can still grow.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[inline]
pub fn advise_huge_pages(block: *mut u8, bytes: usize) {
    unsafe extern "C" {
        fn madvise(address: *mut std::ffi::c_void, len: usize, advice: i32) -> i32;
    }
    const MADV_HUGEPAGE: i32 = 14;
    const PAGE: usize = 4096;
    if bytes >= HUGE_PAGE && !block.is_null() {
        let lead = block.addr() % PAGE;
        // SAFETY: this advice changes no contents, and an address that does not suit it is refused.
        unsafe { madvise(block.wrapping_sub(lead).cast(), lead + bytes, MADV_HUGEPAGE) };
    }
}

/// Does nothing: only Linux takes this advice.
#[cfg(not(target_os = "linux"))]
pub fn advise_huge_pages(_block: *mut u8, _bytes: usize) {}
