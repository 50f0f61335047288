//! The product over GF(2^64), on plain words.

use super::kernels::full_len;
use crate::Result;
use crate::binary::{additive, schoolbook};
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::tuning::GF64_SCHOOLBOOK_MAX;

/// The product of two polynomials over GF(2^64), or none if a factor is empty. Bit `i` of a word is its term in
/// `a^i`, modulo `a^64 + a^4 + a^3 + a + 1`.
///
/// Takes O(n log n · log log n) time. It needs no feature, so it can be bundled. For all else over this field, and
/// for other fields, see `Field`.
///
/// # Errors
/// Those of [`convolve`](crate::convolve).
///
/// # Examples
/// ```
/// assert_eq!(fpseries::convolve_gf2_64(&[3, 1 << 63], &[3, 2])?, [5, 1 << 63 | 0b1_1101, 0b1_1011]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_gf2_64(a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    let len = full_len(a, b);
    // Three transforms, each in up to twice its room, and the result.
    check_room(len, 7 * size_of::<u64>())?;
    let mut out = zeros(len);
    if a.len().min(b.len()) <= GF64_SCHOOLBOOK_MAX.get() {
        schoolbook(a, b, &mut out);
    } else {
        out.copy_from_slice(&additive::product(a, b)[..len]);
    }
    Ok(out)
}
