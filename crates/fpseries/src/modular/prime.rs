//! Primality, factoring and primitive roots for one-word integers.

use std::cell::Cell;

use super::{Ring, Word, gcd};
use crate::{Error, Result};

const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime. The answer is certain. Takes O(log n) products.
///
/// # Examples
/// ```
/// assert!(fpseries::is_prime((1 << 61) - 1));
/// assert!(!fpseries::is_prime(3_215_031_751));
/// ```
#[must_use]
pub fn is_prime(n: u64) -> bool {
    if n < 2 || SMALL_PRIMES.iter().any(|p| n.is_multiple_of(*p)) {
        return SMALL_PRIMES.contains(&n);
    }
    // No composite below 3.2 · 10^9 passes Miller–Rabin for four of these bases, nor any word for
    // all.
    let bases = if n < 3_215_031_751 { &SMALL_PRIMES[..4] } else { &SMALL_PRIMES };
    let ring = Ring::<u64>::of(n.into());
    let twos = (n - 1).trailing_zeros();
    bases.iter().all(|&base| {
        let start = ring.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(ring.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The smallest generator of the non-zero residues modulo `prime`. Most of its time goes to
/// factoring `prime − 1`.
///
/// # Errors
/// [`Error::NotPrime`] if it is not prime.
///
/// # Examples
/// ```
/// assert_eq!(fpseries::primitive_root(998_244_353), Ok(3));
/// ```
pub fn primitive_root(prime: u64) -> Result<u64> {
    let not_prime = Error::NotPrime { modulus: prime.into() };
    if !is_prime(prime) {
        return Err(not_prime);
    }
    let ring = Ring::<u64>::of(prime.into());
    let factors = factorize((prime - 1).into());
    let generates = |&g: &u64| factors.iter().all(|(q, _)| ring.pow(g, (prime - 1) / q) != 1);
    (1..prime).find(generates).ok_or(not_prime)
}

/// The primes below `bound`, by Eratosthenes' sieve.
pub(crate) fn primes_below(bound: usize) -> Vec<usize> {
    // Entry k stands for 2k + 1.
    let mut is_composite = vec![false; bound / 2];
    let mut primes = Vec::from_iter((bound > 2).then_some(2));
    for k in 1..bound / 2 {
        if !is_composite[k] {
            let p = 2 * k + 1;
            primes.push(p);
            is_composite
                .iter_mut()
                .skip(p.saturating_mul(p) / 2)
                .step_by(p)
                .for_each(|entry| *entry = true);
        }
    }
    primes
}

/// The prime factors of `n`, from 1 to 2^64, in increasing order with their multiplicities.
pub(crate) fn factorize(n: u128) -> Vec<(u64, u32)> {
    let mut primes = vec![2; n.trailing_zeros() as usize];
    let mut unsplit = vec![(n >> n.trailing_zeros()) as u64];
    while let Some(part) = unsplit.pop() {
        if is_prime(part) {
            primes.push(part);
        } else if part > 1 {
            let divisor = proper_divisor(part);
            unsplit.extend_from_slice(&[divisor, part / divisor]);
        }
    }
    primes.sort_unstable();
    primes.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32)).collect::<Vec<_>>()
}

/// A proper divisor of a composite, by Pollard's rho method.
fn proper_divisor(n: u64) -> u64 {
    if let Some(&p) = SMALL_PRIMES.iter().find(|&p| n.is_multiple_of(*p)) {
        return p;
    }
    let ring = Ring::<u64>::of(n.into());
    let mut increment = 0;
    loop {
        increment += 1;
        let step = |x| ring.add(ring.mul(x, x), increment);
        let (mut slow, mut fast, mut divisor) = (2, 2, 1);
        while divisor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            divisor = gcd(slow.abs_diff(fast).into(), n.into()) as u64;
        }
        if divisor != n {
            return divisor;
        }
    }
}

thread_local! {
    /// Odd numbers that were tested lately, each less one if it is composite, in the slot of its hash.
    static TESTED: [Cell<u64>; 8] = const { [const { Cell::new(0) }; 8] };
}

impl<W: Word> Ring<W> {
    /// Whether the modulus is prime. The answer is remembered, since a test outlasts a short product.
    #[inline]
    pub(crate) fn is_prime(self) -> bool {
        let m = self.size() as u64;
        if m.is_multiple_of(2) {
            return m == 2;
        }
        TESTED.with(|slots| {
            let slot = &slots[(m.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 61) as usize];
            if slot.get() | 1 != m {
                slot.set(m - u64::from(!is_prime(m)));
            }
            slot.get() == m
        })
    }

    /// Whether some positive integer below `bound` is not a unit.
    pub(crate) fn has_factor_below(self, bound: usize) -> bool {
        invertible_below(self, bound) < bound
    }

    /// Whether the modulus is a prime below 2^30 with roots of unity of this order, a power of two.
    #[inline]
    pub(crate) fn has_roots_of_unity(self, order: usize) -> bool {
        let max = self.minus_one().wide();
        max >> 30 == 0 && max & (order as u64 - 1) == 0 && self.is_prime()
    }
}

/// The first positive integer that is not a unit, or `bound` if all below `bound` are.
pub(crate) fn invertible_below<W: Word>(ring: Ring<W>, bound: usize) -> usize {
    let modulus = ring.size();
    if modulus.is_multiple_of(2) {
        return bound.min(2);
    }
    let modulus = modulus as u64;
    if ring.is_prime() {
        return modulus.min(bound as u64) as usize;
    }
    (3..bound).step_by(2).find(|&k| modulus.is_multiple_of(k as u64)).unwrap_or(bound)
}
