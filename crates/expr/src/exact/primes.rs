//! The primes that carry an exact job, and those that confirm it.

use std::hash::{BuildHasher, RandomState};

use fpseries::is_prime;

/// Every prime between 2^29 and 2^30, those that allow the longest transforms first.
pub(super) fn carriers() -> impl Iterator<Item = u32> {
    let with_twos = |twos: u32| ((1 << 29) + (1 << twos) + 1..1 << 30).step_by(2 << twos);
    (1..29).rev().flat_map(with_twos).filter(|&p: &u32| is_prime(p.into()))
}

/// A uniformly random prime between 2^61 and 2^62, from the system's entropy.
pub(super) fn witness() -> u64 {
    loop {
        let candidate = RandomState::new().hash_one(()) >> 3 | 1 << 61 | 1;
        if is_prime(candidate) {
            return candidate;
        }
    }
}
