//! Moduli of one word, primes and roots: one number at a time.

mod exponent;
mod inverse;
mod modulus;
mod prime;
pub(crate) mod random;
mod ring;
mod root;
#[cfg(test)]
mod tests;
mod word;

pub use exponent::Exponent;
pub(crate) use inverse::word_inverse;
pub use modulus::{Mod, Mod64, Mod998244353, Mod1000000007, Modulus};
pub(crate) use prime::{factorize, invertible_below, primes_below};
pub use prime::{is_prime, primitive_root};
pub use ring::Ring;
pub(crate) use ring::gcd;
#[cfg(feature = "big")]
pub(crate) use root::TOO_MANY_ROOTS;
pub(crate) use root::{MAX_ROOTS, PrimePower, prime_powers};
pub use word::Word;
pub(crate) use word::{Sealed, Words, WordsMut};
