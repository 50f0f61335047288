//! What a program may ask for. Past these, the refusal is immediate.

use crate::{Error, Result};

/// Terms of a result, or of any step towards it.
pub const MAX_TERMS: usize = 1 << 27;

/// Terms of a series when no number is asked for.
pub(crate) const DEFAULT_TERMS: usize = 10;

/// Terms that are always found exactly, where their residues cannot be had otherwise.
pub(crate) const MAX_REDUCED_TERMS: usize = 1 << 12;

/// Bytes in a program.
pub const MAX_PROGRAM_BYTES: usize = 1 << 22;

/// Brackets, calls and exponents inside each other.
pub const MAX_NESTING: usize = 256;

/// Sums and products inside each other.
pub const MAX_LOOP_DEPTH: usize = 12;

/// Values that the index of one sum or product takes, once it is cut off.
pub const MAX_RANGE: usize = 1 << 27;

/// Steps in all the sums and products of one run, where a term of a series is a step.
pub const MAX_LOOP_STEPS: u64 = 1 << 35;

/// Unknown series in a system of implicit equations.
pub const MAX_UNKNOWNS: usize = 16;

/// Terms of an implicit equation that substitutes into its unknown, which are found one at a time.
pub const MAX_FUNCTIONAL_TERMS: usize = 1 << 11;

/// The degree of a row of a series in two variables.
pub const MAX_ROW_DEGREE: usize = 1 << 14;

/// The rows of such a series, times the length of the longest.
pub const MAX_TRIANGLE_TERMS: usize = 1 << 26;

/// The rows of a definition that needs its own earlier ones at another value of the second variable, as in
/// `A(x, 1)` or `diff(A, y)`. Each takes a pass over those before it.
pub(crate) const MAX_STEPWISE_ROWS: usize = 1 << 7;

/// Bits in an exponent, an index or any other constant that must be known exactly.
pub const MAX_EXPONENT_BITS: usize = 1 << 20;

/// Bits in one exact coefficient, numerator and denominator together: 80 million digits.
pub const MAX_COEFFICIENT_BITS: usize = 1 << 28;

/// Bits in one that comes from a recurrence.
pub const MAX_RECURRENT_BITS: usize = MAX_COEFFICIENT_BITS;

/// Bits in one that is rebuilt from its residues, which takes a run for every 29 bits; and in a fraction
/// whose two parts are both long, whose gcd takes quadratic time. That is 2.5 million digits.
pub const MAX_REBUILT_BITS: usize = 1 << 23;

/// The `i` of `a(n - i)` or `a(i)`, in a recurrence that a program states.
pub const MAX_RECURRENCE_ORDER: usize = 1 << 10;

/// The degree in `n` of its coefficients.
pub const MAX_RECURRENCE_DEGREE: usize = 1 << 7;

/// Bits in all the coefficients of an exact result.
pub const MAX_RESULT_BITS: u64 = 1 << 33;

pub(crate) fn too_deep() -> Error {
    Error::limit(format!("the program is nested deeper than the limit of {MAX_NESTING}"))
}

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

pub(crate) fn too_large() -> Error {
    let (digits, mebibytes) = (MAX_REBUILT_BITS * 3 / 10, MAX_RESULT_BITS >> 23);
    let recurrent = MAX_RECURRENT_BITS / 10 * 3;
    suggest_modulus(Error::limit(format!(
        "the exact result is too large: the limit is {digits} digits in a term ({recurrent} from a recurrence) and {mebibytes} MiB in all"
    )))
}

pub(crate) fn suggest_modulus(error: Error) -> Error {
    let message = format!("{error}; try a modulus, such as --mod 998244353");
    error.reworded(message)
}
