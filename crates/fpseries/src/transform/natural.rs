//! The transform as users know it: values at the powers of a root of unity, in natural order.

use super::spectrum::transform_size;
use crate::kernels::slices;
use crate::modular::{Modulus, Ring, Sealed, Word, Words, primitive_root};
use crate::ntt::{Layout, Narrow, Ntt};
use crate::simd::Backend;
use crate::support::limits::check_room;
use crate::support::scratch::Scratch;
use crate::{Error, Result};

/// The values of `terms` at `1, ω, ω², …`, where `ω = g^((p − 1)/n)` for the smallest primitive
/// root `g`.
///
/// Takes O(n log n) time. Products need none of this: [`convolve`](crate::convolve) is faster.
///
/// # Errors
/// [`Error::NotPrime`], and [`Error::InvalidArgument`] unless the length `n` is a power of two that
/// divides `p − 1`.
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
    let terms = slices::reduced(ring, terms);
    if len < transform_size(len) || !ring.has_roots_of_unity(len) {
        return Ok(by_halving(ring, root, terms.into_owned()));
    }
    let values = in_natural_order(ring.size() as u64, root.wide() as u32, M::Word::reveal(&terms));
    Ok(values.into_iter().map(|value| M::Word::from_low(value.into())).collect())
}

/// The terms whose [`ntt`] is `values`. Takes O(n log n) time.
///
/// # Errors
/// Those of [`ntt`].
///
/// # Examples
/// ```
/// use fpseries::Mod;
///
/// assert_eq!(fpseries::inverse_ntt(Mod::<5>, &[2, 3, 0, 4])?, [1, 1, 0, 0]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn inverse_ntt<M: Modulus>(modulus: M, values: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let mut terms = ntt(modulus, values)?;
    terms[1..].reverse();
    slices::scale(ring, &mut terms, ring.inv_integer(values.len() as u64)?);
    Ok(terms)
}

fn root_of_unity<W: Word>(ring: Ring<W>, len: usize) -> Result<W> {
    let order = ring.minus_one().wide();
    if !ring.is_prime() {
        return Err(Error::NotPrime { modulus: ring.size() });
    }
    if !len.is_power_of_two() || !order.is_multiple_of(len as u64) {
        return Err(Error::InvalidArgument("the length must be a power of two that divides p - 1"));
    }

    check_room(len, 24)?;
    Ok(ring.pow(W::from_low(primitive_root(order + 1)?), order / len as u64))
}

fn in_natural_order(p: u64, root: u32, terms: Words) -> Vec<u32> {
    let len = terms.len();
    let ntt = Ntt::<Narrow>::new(p, p - 1, len, Layout::Points, Backend::for_len(len));
    let mut words = Scratch::new(len);
    ntt.forward(terms, &mut words);
    // The nodes' points are the powers of a root of their own, in bit-reversed order.
    let logarithm =
        ntt.ring().powers(1, ntt.constant(len / 2)).take_while(|&power| power != root).count();
    let node = |k: usize| k.wrapping_mul(logarithm).reverse_bits() >> (usize::BITS - len.ilog2());
    (0..len).map(|k| words[ntt.position(node(k))]).collect()
}

/// For any prime. Node `k` of a level holds the remainder by `x^2h − r²`, and splits into those by `x^h ∓ r`, where `r`
/// is the root to the power of `k` with its bits reversed. That leaves the values in bit-reversed order.
fn by_halving<W: Word>(ring: Ring<W>, root: W, mut terms: Vec<W>) -> Vec<W> {
    fn split<W: Word>(ring: Ring<W>, twiddles: &[W], terms: &mut [W], node: usize) {
        let (low, high) = terms.split_at_mut(terms.len() / 2);
        slices::scale(ring, high, twiddles[node]);
        for (low, high) in low.iter_mut().zip(&mut *high) {
            (*low, *high) = (ring.add(*low, *high), ring.sub(*low, *high));
        }
        if low.len() > 1 {
            split(ring, twiddles, low, 2 * node);
            split(ring, twiddles, high, 2 * node + 1);
        }
    }
    let (len, mut twiddles) = (terms.len(), vec![W::ONE]);
    if len == 1 {
        return terms;
    }
    while 2 * twiddles.len() < len {
        let step = ring.pow(root, (len / 4 / twiddles.len()) as u64);
        twiddles.extend(slices::scaled(ring, &twiddles, step));
    }
    split(ring, &twiddles, &mut terms, 0);
    (0..len).map(|k| terms[k.reverse_bits() >> (usize::BITS - len.ilog2())]).collect()
}
