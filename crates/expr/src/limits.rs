//! What a program may ask for. Past these, the refusal is immediate.

use crate::{Error, Result};

/// Terms of a result, or of any step towards it.
pub const MAX_TERMS: usize = 1 << 27;

/// Terms that are always found exactly, where their residues cannot be had otherwise.
pub(crate) const MAX_REDUCED_TERMS: usize = 1 << 12;

/// Bytes in a program.
pub const MAX_PROGRAM_BYTES: usize = 1 << 22;

/// Brackets, calls and exponents inside each other.
pub const MAX_NESTING: usize = 256;

/// Bits in an exponent, an index or any other constant that must be known exactly.
pub const MAX_EXPONENT_BITS: usize = 1 << 20;

/// Bits in one exact coefficient, numerator and denominator together: 2.5 million digits.
pub const MAX_COEFFICIENT_BITS: usize = 1 << 23;

/// Bits in all the coefficients of an exact result.
pub const MAX_RESULT_BITS: u64 = 1 << 33;

pub(crate) fn too_many_terms() -> Error {
    Error::limit(format!("this needs more than the limit of {MAX_TERMS} terms"))
}

/// Refuses work on `len` terms if that is past the limit, or if the system will not grant its
/// memory.
pub(crate) fn check_room(len: usize, bytes_per_term: usize) -> Result<()> {
    if len > MAX_TERMS {
        return Err(too_many_terms());
    }
    Ok(fpseries::internal::check_room(len, bytes_per_term)?)
}
