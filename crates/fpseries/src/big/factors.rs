//! Factoring long integers, with bounded effort.

use std::collections::BTreeMap;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd};

use super::{BigRing, Limbs};
use crate::domain::Algebra;
use crate::modular::{factorize, primes_below};

const TRIAL_BITS: usize = 16;

/// The steps of the rho method on a number of `n` limbs are at most this over `n²`. They take about a second, and
/// for two limbs find most factors of up to 46 bits.
const RHO_WORK: usize = 1 << 26;

/// The differences that are multiplied together for one gcd.
const RHO_BATCH: usize = 128;

/// The prime factors of a product of positive numbers, in increasing order with their multiplicities, or `None` if
/// that takes too long. The `hints` are tried as divisors, and need not be prime.
pub(crate) fn factorize_long(parts: Vec<UBig>, hints: &[UBig]) -> Option<Vec<(UBig, u32)>> {
    let (mut primes, small) = (BTreeMap::<UBig, u32>::new(), primes_below(1 << TRIAL_BITS));
    let mut unsplit = Vec::new();
    for mut part in parts {
        for &prime in &small {
            if part.bit_len() <= 64 {
                break;
            }
            if &part % prime == 0 {
                *primes.entry(prime.into()).or_default() += part.remove(&prime.into())? as u32;
            }
        }
        unsplit.push((part, 1));
    }
    while let Some((part, times)) = unsplit.pop() {
        let Ok(ring) = BigRing::new(part.clone()) else {
            for (prime, exponent) in factorize(part.try_into().ok()?) {
                *primes.entry(prime.into()).or_default() += exponent * times;
            }
            continue;
        };
        let mut shared = hints.iter().map(|hint| (&part).gcd(hint));
        if let Some(divisor) = shared.find(|shared| !shared.is_one() && *shared != part) {
            unsplit.extend([(part / &divisor, times), (divisor, times)]);
        } else if let Some((root, degree)) = as_power(&part) {
            unsplit.push((root, times * degree));
        } else if ring.is_probable_prime() {
            *primes.entry(part).or_default() += times;
        } else {
            let divisor = (1..=3).find_map(|c| by_rho(ring, c).transpose())?.ok()?;
            unsplit.extend([(part / &divisor, times), (divisor, times)]);
        }
    }
    Some(primes.into_iter().collect())
}

/// The root and the degree, if a number with no small factor is a power.
fn as_power(n: &UBig) -> Option<(UBig, u32)> {
    let mut roots =
        primes_below(n.bit_len() / TRIAL_BITS + 1).into_iter().map(|k| (n.nth_root(k), k));
    roots.find(|(root, k)| root.pow(*k) == *n).map(|(root, k)| (root, k as u32))
}

struct OutOfSteps;

/// A proper divisor of the modulus, or `None` if the walk `y ← y² + c` closes modulo all its factors at once. Each
/// `y` is compared with the one at the last power of two (Brent, "An improved Monte Carlo factorization algorithm",
/// 1980).
fn by_rho(ring: BigRing, c: u64) -> Result<Option<UBig>, OutOfSteps> {
    let (n, c) = (ring.value(), Limbs::from(c));
    let shared = |value: &Limbs| (&n).gcd(UBig::from(value));
    let (mut y, mut mark) = (Limbs::from(2u64), Limbs::ONE);
    for batch in 1..=RHO_WORK / ring.bits().div_ceil(64).pow(2) / RHO_BATCH {
        let mut differences = Vec::with_capacity(RHO_BATCH);
        for _ in 0..RHO_BATCH {
            y = ring.mul_add(&y, &y, &c);
            differences.push(ring.sub(&y, &mark));
        }
        if !shared(&differences.iter().fold(Limbs::ONE, |all, one| ring.mul(&all, one))).is_one() {
            return Ok(differences
                .iter()
                .map(shared)
                .find(|divisor| !divisor.is_one() && *divisor != n));
        }
        if batch.is_power_of_two() {
            mark = y.clone();
        }
    }
    Err(OutOfSteps)
}
