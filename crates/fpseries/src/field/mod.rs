//! The fields GF(p^k).
//!
//! An element is stored as its `number`, whose digits in base `p` are its coordinates. An `extension` does everything
//! to those plainly, as polynomials modulo `p`. Sums of products have faster forms: `tables` for small fields, `binary`
//! in characteristic 2, and `unrolled` for a low degree. Long products go through a `carrier`: the additive transform,
//! in `chunks`, or else the transforms of the prime field, in `planes`.

mod adder;
mod binary;
mod carrier;
mod chunks;
mod defaults;
mod domain;
mod element;
mod extension;
mod handle;
mod number;
mod planes;
mod radix;
mod record;
mod sums;
mod tables;
#[cfg(test)]
mod tests;
mod unrolled;

pub use handle::Field;
pub use number::FieldNumber;
