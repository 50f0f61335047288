//! What differs between processors that have the same instruction set.

#[cfg(target_arch = "x86_64")]
use std::sync::LazyLock;

use crate::support::tuning::PREFETCH_BYTES;

#[derive(Clone, Copy, Default)]
pub(crate) struct Processor {
    is_intel: bool,
    /// Whether it is an AMD before Zen 5, which runs a 512-bit instruction as two halves.
    #[cfg_attr(not(fpseries_avx512), allow(dead_code))]
    pub has_half_width: bool,
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, unused_unsafe)]
static DETECTED: LazyLock<Processor> = LazyLock::new(|| {
    const ZEN_5_FAMILY: u32 = 0x1a;
    // SAFETY: every x86-64 processor has these two leaves of `cpuid`.
    let [vendor, version] = [0, 1].map(|leaf| unsafe { std::arch::x86_64::__cpuid(leaf) });
    let vendor = vendor.ebx.to_le_bytes();
    let family = (version.eax >> 8 & 0xf) + (version.eax >> 20 & 0xff);
    Processor {
        is_intel: &vendor == b"Genu",
        has_half_width: &vendor == b"Auth" && family < ZEN_5_FAMILY,
    }
});

impl Processor {
    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(crate) fn get() -> Self {
        *DETECTED
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub(crate) fn get() -> Self {
        Self::default()
    }

    /// How far ahead a long pass asks for memory. Only Intel's are known to gain from it.
    pub(crate) fn prefetch_bytes(self) -> usize {
        if self.is_intel { PREFETCH_BYTES } else { 0 }
    }
}

/// Asks for the memory that lies `_bytes` past an item, which need not exist.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn prefetch<T>(_item: &T, _bytes: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing, and never faults.
    unsafe {
        use std::arch::x86_64::*;
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(_item).cast::<i8>().wrapping_add(_bytes));
    }
}
