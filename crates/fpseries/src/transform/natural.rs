//! The transform as users know it: values at the powers of a root of unity, in natural order.

use super::operand::Operand;
use super::points::split;
use super::roots::Roots;
use super::scratch::Scratch;
use super::walk::descend;
use crate::limits::check_room;
use crate::lists::list;
use crate::modular::{Modulus, Ring, Word, is_prime, primitive_root};
use crate::simd::{LANES, rows_mut};
use crate::{Error, Result, coefficients};

/// The values of `terms` at `1, ω, ω², …`, where `ω = g^((p − 1)/n)` for the smallest primitive
/// root `g`.
///
/// Takes O(n log n) time. Products need none of this: [`convolve`](crate::convolve) is faster.
///
/// # Errors
/// [`Error::NotPrime`]; [`Error::InvalidArgument`] unless the length `n` is a power of two that
/// divides `p − 1`; and [`Error::Unsupported`] for a prime above 2^30.
///
/// # Examples
/// ```
/// use fpseries::{Mod, inverse_ntt, ntt};
///
/// let values = ntt(Mod::<5>, &[1, 1, 0, 0])?;
/// assert_eq!(values, [2, 3, 0, 4]);
/// assert_eq!(inverse_ntt(Mod::<5>, &values)?, [1, 1, 0, 0]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn ntt<M: Modulus>(modulus: M, terms: &[M::Word]) -> Result<Vec<M::Word>> {
    let (ring, len) = (modulus.ring(), terms.len());
    let root = root_of_unity(ring, len)?;
    let terms = coefficients::reduced(ring, terms);
    let Some(roots) = Roots::get(ring.size() as u32, len).filter(|_| len >= 4 * LANES) else {
        let points = coefficients::geometric(ring, root, len);
        return Ok(list(points.iter().map(|&x| coefficients::evaluate(ring, &terms, x))));
    };
    let mut words = Scratch::new(len);
    words.copy_from_slice(&Operand::new(ring, roots.p, &terms));
    descend(&roots, rows_mut(&mut words), 0, 1, &|block, first| split(&roots, block, first));
    Ok(list(positions(&roots, root, len).map(|at| ring.reduce(words[at].into()))))
}

/// The terms whose [`ntt`] is `values`.
///
/// # Errors
/// Those of [`ntt`].
pub fn inverse_ntt<M: Modulus>(modulus: M, values: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let mut terms = ntt(modulus, values)?;
    terms[1..].reverse();
    coefficients::scale(ring, &mut terms, ring.inv_integer(values.len() as u64)?);
    Ok(terms)
}

fn root_of_unity<W: Word>(ring: Ring<W>, len: usize) -> Result<W> {
    let order = ring.minus_one().wide();
    if !is_prime(order.wrapping_add(1)) {
        return Err(Error::NotPrime { modulus: ring.size() });
    }
    if !len.is_power_of_two() || !order.is_multiple_of(len as u64) {
        return Err(Error::InvalidArgument("the length must be a power of two that divides p - 1"));
    }
    if order >= 1 << 30 {
        return Err(Error::Unsupported("a transform modulo a prime above 2^30"));
    }
    check_room(len, 24)?;
    Ok(ring.pow(W::from_low(primitive_root(order + 1)?), order / len as u64))
}

/// Where the walk leaves the value at each power of `root`.
fn positions<W: Word>(roots: &Roots, root: W, len: usize) -> impl Iterator<Item = usize> {
    // The tables hold the powers of a root of their own, in bit-reversed order.
    let (ring, own_root) = (roots.ring, roots.forward.values[len / 4]);
    let logarithm = ring.powers(1, own_root).take_while(|&x| u64::from(x) != root.wide()).count();
    (0..len).map(move |k| {
        let node = k.wrapping_mul(logarithm).reverse_bits() >> (usize::BITS - len.ilog2());
        node / 16 * 16 + node % 2 * LANES + node % 16 / 2
    })
}
