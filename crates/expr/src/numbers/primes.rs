//! The primes that carry an exact job, and those that confirm it.

use std::hash::{BuildHasher, RandomState};

use fpseries::is_prime;

/// Every prime between 2^29 and 2^30, those that allow the longest transforms first.
pub(crate) fn carriers() -> impl Iterator<Item = u32> {
    let with_twos = |twos: u32| ((1 << 29) + (1 << twos) + 1..1 << 30).step_by(2 << twos);
    (1..29).rev().flat_map(with_twos).filter(|&p: &u32| is_prime(p.into()))
}

/// A uniformly random prime between 2^61 and 2^62, from the system's entropy.
pub(crate) fn witness() -> u64 {
    witness_with_roots(1)
}

/// Likewise, but one with the roots of unity of a small order.
pub(crate) fn witness_with_roots(order: u64) -> u64 {
    loop {
        let candidate = (random_word() >> 3 | 1 << 61) / (2 * order) * (2 * order) + 1;
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// From the system's entropy.
pub(crate) fn random_word() -> u64 {
    RandomState::new().hash_one(())
}
