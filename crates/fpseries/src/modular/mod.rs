//! Moduli and residues: scalar arithmetic, primes, roots and factorials, and the linear and
//! quadratic work on slices.

mod exponent;
mod factorials;
pub(crate) mod feedback;
pub(crate) mod horner;
pub(crate) mod hypercube;
pub(crate) mod interleaved;
mod inverse;
mod kept;
mod long_division;
pub(crate) mod matrix;
mod modulus;
mod operand;
mod operators;
mod prime;
#[cfg(test)]
mod quadratic_tests;
pub(crate) mod random;
mod residue;
mod ring;
mod root;
pub(crate) mod rows;
pub(crate) mod schoolbook;
pub(crate) mod slices;
pub(crate) mod subgroup;
mod sums;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod word;

pub use exponent::Exponent;
pub use factorials::Factorials;
pub(crate) use factorials::invert_all;
pub(crate) use inverse::word_inverse;
pub(crate) use kept::{Reciprocals, kept_factorials, release_tables};
pub(crate) use long_division::long_division;
pub(crate) use modulus::same_modulus;
pub use modulus::{Mod, Mod64, Mod998244353, Mod1000000007, Modulus};
pub use operand::{Operand, Scalar};
pub(crate) use operand::{Reducible, Side, constant_word, operands};
pub(crate) use operators::{negation, operator};
pub(crate) use prime::{factorize, invertible_below, primes_below};
pub use prime::{is_prime, primitive_root};
pub use residue::Residue;
pub use ring::Ring;
pub(crate) use ring::gcd;
pub(crate) use root::{PrimePower, prime_powers};
pub(crate) use sums::{OverRadix, Scaler, Sum};
pub use word::Word;
pub(crate) use word::{Sealed, Words, WordsMut};
