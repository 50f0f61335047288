//! Size limits, checked before memory is asked for.

use crate::{Error, Result};

/// The most terms that a product, polynomial or series may have: 2^29.
pub const MAX_LEN: usize = 1 << 29;

/// The longest single transform. Products and Newton steps work in blocks past it.
pub(crate) const MAX_TRANSFORM: usize = 1 << 26;

/// Smaller requests are not worth a system call to find out whether they will be granted.
const PROBED_BYTES: usize = 1 << 26;

#[inline]
pub(crate) fn check_limit(len: usize, limit: usize) -> Result<()> {
    if len > limit { Err(Error::TooLong { len, limit }) } else { Ok(()) }
}

/// Refuses a job of `len` terms that is too long, or whose memory the system will not grant.
///
/// The probe reserves address space and touches none of it. It turns what would be an abort in the
/// middle of the job into an error at its start.
///
/// # Errors
/// [`Error::TooLong`] and [`Error::OutOfMemory`].
#[inline]
pub fn check_room(len: usize, bytes_per_term: usize) -> Result<()> {
    check_limit(len, MAX_LEN)?;
    let bytes = len.saturating_mul(bytes_per_term);
    if bytes >= PROBED_BYTES {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(bytes).map_err(|_| Error::OutOfMemory { bytes })?;
        std::hint::black_box(&mut probe);
    }
    Ok(())
}
