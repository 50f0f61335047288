//! Fresh memory for terms.

/// Narrow words in a huge page.
pub(crate) const HUGE_PAGE: usize = 1 << 19;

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
