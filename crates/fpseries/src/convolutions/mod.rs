//! Convolutions over other operations than the sum of the indices: `c[k] = Σ a[i]·b[j]` over all `i ∘ j = k`.
//!
//! The two factors have the same length, and so has the result; any other lengths are an
//! [`Error::InvalidArgument`]. Every function works for any modulus unless it says otherwise.

mod bitwise;
mod cyclic;
mod divisors;
mod multiplicative;
pub mod sets;
#[cfg(test)]
mod tests;

pub use bitwise::{Bitwise, and, or, xor};
pub use cyclic::cyclic;
pub use divisors::{dirichlet, gcd, lcm};
pub use multiplicative::multiplicative;

use crate::kernels::slices::reduced;
use crate::modular::{Ring, Word};
use crate::support::limits::check_room;
use crate::support::memory::Room;
use crate::support::scratch::Scratch;
use crate::{Error, Result};

/// Both factors as residues. The first can become the result.
fn factors<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<(Vec<W>, Scratch<W>)> {
    if a.len() != b.len() {
        return Err(Error::InvalidArgument("the two factors must have the same length"));
    }
    check_room(a.len(), 4 * size_of::<W>())?;
    Ok((Room::new(a.len()).followed_by(&reduced(ring, a)), Scratch::copy_of(&reduced(ring, b))))
}
