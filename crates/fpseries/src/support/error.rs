//! The one error type of the library.

use std::fmt;

/// The result of an operation that can fail.
///
/// A glob import leaves `Result<T, E>` its usual meaning. To fix the error type of a closure, end it with
/// `Result::<_>::Ok(value)`.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
///
/// [`Error::Unsupported`] means that an answer may exist, and [`Error::TooLong`] and
/// [`Error::OutOfMemory`] that it is past a limit. The others mean that the question has no answer.
///
/// A long modulus or residue that does not fit in its field is given as the largest number that does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is below 2 or does not suit the word.
    InvalidModulus {
        /// The modulus asked for.
        modulus: u128,
        /// The largest modulus that the word allows.
        limit: u128,
    },
    /// The modulus of a `BigRing` is at most 2^64, or is past 2^65536.
    #[cfg(feature = "big")]
    InvalidBigModulus {
        /// The number of bits in the modulus asked for.
        bits: usize,
    },
    /// The operands have different moduli. For extension fields, these are their orders.
    ModulusMismatch {
        /// The left operand's modulus.
        left: u128,
        /// The right operand's modulus.
        right: u128,
    },
    /// The operation is defined only over a prime modulus.
    NotPrime {
        /// The composite modulus.
        modulus: u128,
    },
    /// A residue that must be divided by is not a unit.
    NotInvertible {
        /// The residue, or the integer that it came from.
        value: u64,
        /// The modulus.
        modulus: u128,
        /// Their greatest common divisor.
        factor: u128,
    },
    /// As [`Error::NotInvertible`], modulo a `BigRing`.
    #[cfg(feature = "big")]
    SharedFactor {
        /// The residue, or the integer that it came from.
        value: dashu_int::UBig,
        /// Its greatest common divisor with the modulus.
        factor: dashu_int::UBig,
    },
    /// The term of `x^index`, and so every longer result, needs a division by a non-unit.
    NoSuchTerm {
        /// The first term that does not exist.
        index: usize,
        /// The integer that it must be divided by.
        divisor: u64,
        /// The modulus.
        modulus: u128,
    },
    /// The divisor is zero, as far as it is known.
    DivisionByZero,
    /// The result has a negative power of `x`.
    Pole,
    /// The operand has no square root.
    NotASquare,
    /// The operand has no root of this degree, which is above 2.
    NoRoot {
        /// The degree of the root.
        degree: u64,
    },
    /// A function's argument has the wrong constant term.
    ConstantTerm {
        /// The function.
        function: &'static str,
        /// The constant term that it needs.
        expected: u64,
        /// The constant term that it was given.
        found: u64,
    },
    /// A term past the precision of a truncated series was needed.
    UnknownTerm {
        /// The term that was needed.
        index: usize,
    },
    /// A term of an exact product does not fit in the result's type.
    Overflow {
        /// The first such term.
        index: usize,
    },
    /// Two interpolation points are equal.
    RepeatedPoint {
        /// The point.
        point: u64,
        /// Its first position.
        first: usize,
        /// Its second position.
        second: usize,
    },
    /// The polynomial shares a factor with the one that it was to be inverted modulo.
    NotCoprime,
    /// The terms given to start Newton's method, or a recursive definition, do not solve the
    /// equation.
    WrongStart {
        /// The first term of the residual that is not zero.
        index: usize,
    },
    /// Newton's method was started where the derivative is not invertible.
    SingularStart,
    /// A recursive definition does not determine one of its terms.
    Undetermined {
        /// The name that the series was declared with.
        name: String,
        /// The term.
        index: usize,
    },
    /// A declared series was used without a definition, or was given two.
    Definition {
        /// The name that the series was declared with.
        name: String,
        /// Whether it already had a definition.
        repeated: bool,
    },
    /// Text is not in the form that `Display` writes.
    Syntax {
        /// The number of bytes before the fault.
        offset: usize,
        /// What should have come there.
        expected: &'static str,
    },
    /// The arguments do not fit together, in the way described.
    InvalidArgument(&'static str),
    /// An answer may exist, but the library cannot find it in the case described.
    Unsupported(&'static str),
    /// A length is past the operation's limit.
    TooLong {
        /// The length asked for, saturated at `usize::MAX`.
        len: usize,
        /// The limit.
        limit: usize,
    },
    /// The system refused the memory that the operation needs.
    OutOfMemory {
        /// An estimate of what it needs.
        bytes: usize,
    },
}

impl Error {
    pub(crate) fn no_root(degree: u64) -> Self {
        if degree == 2 { Self::NotASquare } else { Self::NoRoot { degree } }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            #[cfg(feature = "big")]
            Self::SharedFactor { value, factor } => {
                write!(
                    f,
                    "{value} is not invertible: it shares the factor {factor} with the modulus"
                )
            }
            #[cfg(feature = "big")]
            Self::InvalidBigModulus { bits: ..=65 } => {
                write!(f, "a long modulus must be above 2^64: a `Ring` takes the smaller ones")
            }
            #[cfg(feature = "big")]
            Self::InvalidBigModulus { bits } => {
                write!(f, "a modulus of {bits} bits is past the limit of 2^65536")
            }
            // A number that has saturated is left out.
            #[cfg(feature = "big")]
            Self::ModulusMismatch { left: u128::MAX, .. }
            | Self::ModulusMismatch { right: u128::MAX, .. } => {
                write!(f, "the operands have different moduli")
            }
            #[cfg(feature = "big")]
            Self::NotPrime { modulus: u128::MAX } => {
                write!(f, "the modulus must be prime, and is not")
            }
            #[cfg(feature = "big")]
            Self::NoSuchTerm { index, divisor: u64::MAX, .. } => {
                write!(
                    f,
                    "the term of x^{index} needs a division by a number that is not invertible"
                )
            }
            #[cfg(feature = "big")]
            Self::NoSuchTerm { index, divisor, modulus: u128::MAX } => {
                write!(
                    f,
                    "the term of x^{index} needs a division by {divisor}, which is not invertible"
                )
            }
            #[cfg(feature = "big")]
            Self::ConstantTerm { function, expected, found: u64::MAX } => {
                write!(f, "{function} needs the constant term {expected}")
            }
            #[cfg(feature = "big")]
            Self::RepeatedPoint { point: u64::MAX, first, second } => {
                write!(f, "a point is repeated, at positions {first} and {second}")
            }

            #[cfg(feature = "fields")]
            Self::ModulusMismatch { left, right } if left == right => {
                write!(f, "the operands are over fields of order {left} with different moduli")
            }

            Self::InvalidModulus { modulus, limit } => {
                write!(f, "the modulus must be from 2 to {limit}, not {modulus}")
            }
            Self::ModulusMismatch { left, right } => {
                write!(f, "the operands have different moduli, {left} and {right}")
            }
            Self::NotPrime { modulus } => {
                write!(f, "the modulus must be prime, and {modulus} is not")
            }
            Self::NotInvertible { value, modulus, factor } => {
                write!(f, "{value} is not invertible mod {modulus}: they share the factor {factor}")
            }
            Self::NoSuchTerm { index, divisor, modulus } => write!(
                f,
                "the term of x^{index} needs a division by {divisor}, which is not invertible mod {modulus}"
            ),
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::Pole => write!(f, "the result has a pole: a negative power of x"),
            Self::NotASquare => write!(f, "not a square: there is no square root"),
            Self::NoRoot { degree } => write!(f, "there is no root of degree {degree}"),
            Self::ConstantTerm { function, expected, found } => {
                write!(f, "{function} needs the constant term {expected}, not {found}")
            }
            Self::UnknownTerm { index } => {
                write!(f, "the term of x^{index} is past the known precision")
            }
            Self::Overflow { index } => write!(f, "term {index} of the product overflows 128 bits"),
            Self::RepeatedPoint { point, first, second } => {
                write!(f, "the point {point} is repeated, at positions {first} and {second}")
            }
            Self::NotCoprime => write!(f, "there is no inverse: the polynomials share a factor"),
            Self::WrongStart { index } => write!(f, "the start fails the equation at x^{index}"),
            Self::SingularStart => {
                write!(f, "singular start: the derivative is not invertible there")
            }
            Self::Undetermined { name, index } => write!(
                f,
                "the definition of {name} does not determine its term of x^{index}, which depends on itself"
            ),
            Self::Definition { name, repeated: true } => write!(f, "{name} is already defined"),
            Self::Definition { name, .. } => write!(f, "{name} is declared but not defined"),
            Self::Syntax { offset, expected } => write!(f, "expected {expected} at byte {offset}"),
            Self::InvalidArgument(cause) => write!(f, "{cause}"),
            Self::Unsupported(case) => write!(f, "not supported: {case}"),
            Self::TooLong { len: usize::MAX, limit } => {
                write!(f, "the result is past the limit of {limit} terms")
            }
            Self::TooLong { len, limit } => write!(f, "{len} terms is past the limit of {limit}"),
            Self::OutOfMemory { bytes } => {
                write!(f, "not enough memory: this needs about {} MiB", bytes >> 20)
            }
        }
    }
}

impl std::error::Error for Error {}

/// Unwraps the result of an operator's checked twin.
#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    #[cold]
    #[track_caller]
    fn fail(error: Error) -> ! {
        panic!("{error}")
    }
    match result {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}
