//! Convolution over the product of the indices, modulo the length.

use super::factors;
use crate::kernels::slices::add;
use crate::modular::{Modulus, Ring, Word, is_prime, primitive_root};
use crate::product::cyclic;
use crate::support::memory::zeros;
use crate::{Error, Result};

/// The convolution over `i·j mod n`, where `n` is the length. Takes O(n log n) time.
///
/// # Errors
/// Unless the length is a prime or a power of two.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions};
///
/// assert_eq!(convolutions::multiplicative(P, &[1, 2, 3], &[4, 5, 6])?, [35, 28, 27]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn multiplicative<M: Modulus>(
    modulus: M,
    a: &[M::Word],
    b: &[M::Word],
) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let (a, b) = factors(ring, a, b)?;
    let mut c = match a.len() {
        len if len.is_power_of_two() => modulo_power_of_two(ring, &a, &b)?,
        len if is_prime(len as u64) => modulo_prime(ring, &a, &b)?,
        _ => return Err(Error::InvalidArgument("the length must be a prime or a power of two")),
    };
    // Every other pair of indices has the product zero.
    let total =
        |terms: &[M::Word]| terms[1..].iter().fold(terms[0], |sum, &term| ring.add(sum, term));
    c[0] = ring.sub(ring.mul(total(&a), total(&b)), total(&c));
    Ok(c)
}

fn index_powers(base: u64, modulus: usize, count: usize) -> Vec<usize> {
    let next = |&power: &usize| Some((power as u64 * base % modulus as u64) as usize);
    std::iter::successors(Some(1), next).take(count).collect()
}

/// In the order of the powers of a primitive root, the convolution is cyclic.
fn modulo_prime<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
    let order = index_powers(primitive_root(a.len() as u64)?, a.len(), a.len() - 1);
    let mut c = zeros(a.len());
    let ordered = |terms: &[W]| order.iter().map(|&k| terms[k]).collect::<Vec<_>>();
    order
        .iter()
        .zip(cyclic(ring, &ordered(a), &ordered(b), order.len())?)
        .for_each(|(&k, term)| c[k] = term);
    Ok(c)
}

/// An index is `±5^k·2^v`. The product of two adds their `v`, and is cyclic in the sign and in `k`.
fn modulo_power_of_two<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
    let (len, mut c) = (a.len(), zeros(a.len()));
    let (fives, bits) = (index_powers(5, len, len / 4 + 1), len.ilog2() as usize);
    // For each sign, the indices with this v, in the order of k. Modulo 2, there is only one sign.
    let indices = |v: usize| {
        let positive: Vec<_> =
            fives[..(len >> v).div_ceil(4)].iter().map(|&unit| (unit << v) & (len - 1)).collect();
        let negative = positive.iter().map(|&k| len - k).filter(|&k| 2 * k != len).collect();
        [positive, negative]
    };
    let parts = |terms: &[W]| {
        (0..bits)
            .map(|v| indices(v).map(|list| list.iter().map(|&k| terms[k]).collect()))
            .collect::<Vec<[Vec<W>; 2]>>()
    };
    let (a, b) = (parts(a), parts(b));
    for v in 0..bits {
        let targets = indices(v);
        let mut sums = [zeros(targets[0].len()), zeros(targets[0].len())];
        for (i, s, t) in (0..=v).flat_map(|i| [(i, 0, 0), (i, 0, 1), (i, 1, 0), (i, 1, 1)]) {
            let sign = if targets[1].is_empty() { 0 } else { s ^ t };
            add(ring, &mut sums[sign], &cyclic(ring, &a[i][s], &b[v - i][t], targets[0].len())?);
        }
        targets.concat().into_iter().zip(sums.concat()).for_each(|(k, term)| c[k] = term);
    }
    Ok(c)
}
