//! Polynomials modulo 2 as bits, 64 to a word, multiplied without carries.

mod bits;
mod compose;
mod division;
mod euclid;
mod factor;
mod product;
#[cfg(test)]
mod tests;

pub(crate) use bits::Bits;
pub(crate) use division::Divisor;
