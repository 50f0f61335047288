//! Fresh memory for terms.

/// Bytes in a huge page.
pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// A vector of zeros, on huge pages if it is long.
pub(crate) fn zeros<T: Copy + Default>(len: usize) -> Vec<T> {
    let mut items = vec![T::default(); len];
    advise_huge_pages(items.as_mut_ptr().cast(), size_of_val(&items[..]));
    items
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
