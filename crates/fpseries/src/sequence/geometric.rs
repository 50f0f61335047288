//! Sums of `rⁱ·f(i)`, for a polynomial `f`.

#[cfg(doc)]
use crate::Error;
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::modular::primes_below;
use crate::scalar::Factorials;
use crate::support::limits::check_room;
use crate::support::term::Term;
use crate::{Result, shift_samples};

/// `iᵉ` for each `i < count`, with `0⁰ = 1`. Only the primes take a power. Takes about O(count)
/// time.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// assert_eq!(fpseries::sequence::powers(fpseries::Mod::<100>, 3, 6)?, [0, 1, 8, 27, 64, 25]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn powers<M: Domain>(modulus: M, e: u64, count: usize) -> Result<Vec<M::Element>> {
    check_room(count, 2 * modulus.algebra().element_bytes())?;
    let (ring, mut powers) = (modulus.algebra(), vec![M::Element::ONE; count]);
    // The last prime to reach a number is its largest, and by then the cofactor's power is right.
    for prime in primes_below(count) {
        let power = ring.pow(&ring.integer(prime), e);
        (1..count.div_ceil(prime)).for_each(|k| powers[k * prime] = ring.mul(&powers[k], &power));
    }
    if e > 0 && count > 0 {
        powers[0] = M::Element::ZERO;
    }
    Ok(powers)
}

/// `Σ rⁱ·f(i)` over `i < n`, where the `samples` are `f(0) … f(d)` and `f` has degree at most `d`. Takes O(d) time.
///
/// # Errors
/// Unless the numbers up to `d + 1` are units, and each of `r` and `1 − r` is a unit or zero.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, sequence};
///
/// assert_eq!(sequence::geometric_sum(Mod998244353, 2, &[0, 1], 4)?, 2 + 2 * 4 + 3 * 8);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn geometric_sum<M: Domain>(
    modulus: M,
    r: M::Element,
    samples: &[M::Element],
    n: u64,
) -> Result<M::Element> {
    let ring = modulus.algebra();
    let (r, samples) = (ring.normalized(r), ring.reduced(samples));
    if n == 0 || samples.is_empty() {
        return Ok(M::Element::ZERO);
    }
    if r == M::Element::ZERO {
        return Ok(samples[0].clone());
    }
    let mut sums = partial_sums(ring, &r, &samples);
    if r == M::Element::ONE {
        sums.insert(0, M::Element::ZERO);
        return Ok(shift_samples(ring, &sums, ring.reduce(n), 1)?[0].clone());
    }
    // The sum up to i = k is the limit plus rᵏ·g(k), for a polynomial g of degree at most d.
    let limit = limit(ring, &r, &sums)?;
    sums.iter_mut().for_each(|sum| *sum = ring.sub(sum, &limit));
    ring.mul_each(&mut sums, &ring.geometric(&ring.inv(&r)?, samples.len()));
    let last = shift_samples(ring, &sums, ring.reduce(n - 1), 1)?[0].clone();
    Ok(ring.mul_add(&ring.pow(&r, n - 1), &last, &limit))
}

/// That sum over all `i ≥ 0`, as a rational function of `r`. Takes O(d) time.
///
/// # Errors
/// Unless `1 − r` and the numbers up to `d + 1` are units.
///
/// # Examples
/// ```
/// use fpseries::{Mod, sequence};
///
/// // Σ i/2^i is 2, and 1/2 is 7 mod 13.
/// assert_eq!(sequence::geometric_sum_limit(Mod::<13>, 7, &[0, 1])?, 2);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn geometric_sum_limit<M: Domain>(
    modulus: M,
    r: M::Element,
    samples: &[M::Element],
) -> Result<M::Element> {
    let (ring, r) = (modulus.algebra(), modulus.algebra().normalized(r));
    limit(ring, &r, &partial_sums(ring, &r, &ring.reduced(samples)))
}

fn partial_sums<T: Element>(ring: T::Ring, r: &T, samples: &[T]) -> Vec<T> {
    let mut sums = ring.geometric(r, samples.len());
    ring.mul_each(&mut sums, samples);
    (1..sums.len()).for_each(|k| sums[k] = ring.add(&sums[k], &sums[k - 1]));
    sums
}

/// `Σ rⁱ·f(i)·xⁱ` is `N(x)/(1 − r·x)^(d+1)` with `N` of degree at most `d`, so `N(1) = Σ C(d+1, j)·(−r)ʲ·sums[d − j]`.
fn limit<T: Element>(ring: T::Ring, r: &T, sums: &[T]) -> Result<T> {
    let (len, table) = (sums.len(), Factorials::new(ring, sums.len() + 1)?);
    let (mut weights, inverses) = (ring.geometric(&ring.neg(r), len), table.inverse_factorials());
    ring.mul_each(&mut weights, &inverses[..len]);
    let mut scaled = sums.to_vec();
    ring.mul_each(&mut scaled, &inverses[1..]);
    let numerator = ring.mul(&ring.dot_reversed(&weights, &scaled), &table.factorials()[len]);
    Ok(ring.mul(&numerator, &ring.pow(&ring.inv(&ring.sub(&T::ONE, r))?, len as u64)))
}
