//! Polynomials modulo 2 as bits, 64 to a word, multiplied without carries; and those over GF(2^64).

pub(crate) mod additive;
mod bits;
mod compose;
mod division;
mod euclid;
mod factor;
mod gf64;
mod novel;
mod product;
#[cfg(test)]
mod tests;
pub(crate) mod words;

pub(crate) use bits::Bits;
pub(crate) use division::Divisor;
#[cfg(feature = "fields")]
pub(crate) use gf64::TAIL;
pub(crate) use gf64::schoolbook;
