//! What the unit tests share: seeded inputs, awkward moduli, and plain algorithms to compare with.

use std::cell::Cell;

use crate::modular::{Ring, Word};

thread_local! {
    pub(crate) static PORTABLE_ONLY: Cell<bool> = const { Cell::new(false) };
}

pub(crate) const NTT_PRIME: u128 = 998_244_353;

/// Primes above any length in the tests: transform primes, others, and the edges of each word.
pub(crate) const LARGE_PRIMES: [u128; 8] = [
    NTT_PRIME,
    1_073_479_681,
    65_537,
    1_000_000_007,
    (1 << 30) - 35,
    (1 << 32) - 5,
    (1 << 61) - 1,
    (1 << 64) - 59,
];
pub(crate) const SMALL_PRIMES: [u128; 4] = [2, 3, 17, 641];
pub(crate) const COMPOSITES: [u128; 10] =
    [4, 10, 4097, 1_000_000_000, 1 << 30, 1 << 31, 1 << 32, 1 << 63, (1 << 64) - 1, 1 << 64];

pub(crate) fn all_primes() -> Vec<u128> {
    [&LARGE_PRIMES[..], &SMALL_PRIMES].concat()
}

pub(crate) fn all_moduli() -> Vec<u128> {
    [&all_primes()[..], &COMPOSITES].concat()
}

/// Calls `check(ring, &mut rng)` for each modulus, with each word that holds it, on each back end.
macro_rules! for_each_ring {
    ($moduli:expr, $check:ident) => {
        for modulus in $moduli {
            for portable in [true, false] {
                crate::testing::PORTABLE_ONLY.set(portable);
                let rng = &mut crate::testing::Rng(modulus as u64);
                match crate::Ring::<u32>::new(modulus) {
                    Ok(ring) => $check(ring, rng),
                    Err(_) => $check(crate::Ring::<u64>::of(modulus), rng),
                }
            }
            if [2, crate::testing::NTT_PRIME].contains(&modulus) {
                $check(crate::Ring::<u64>::of(modulus), &mut crate::testing::Rng(1));
            }
        }
    };
}

pub(crate) use for_each_ring;

pub(crate) use crate::random::Rng;

impl Rng {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// Random terms after a given constant term.
    pub(crate) fn starting<W: Word>(&mut self, ring: Ring<W>, constant: W, len: usize) -> Vec<W> {
        let mut terms = self.terms(ring, len);
        terms[0] = constant;
        terms
    }

    pub(crate) fn unit<W: Word>(&mut self, ring: Ring<W>) -> W {
        std::iter::repeat_with(|| ring.reduce(self.word())).find(|&x| ring.inv(x).is_ok()).unwrap()
    }
}

/// The product, by the definition and with the language's own remainder.
pub(crate) fn plain_product<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Vec<W> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut sums = vec![0u128; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (sum, b) in sums[i..].iter_mut().zip(b) {
            let product = a.wide() as u128 * b.wide() as u128;
            *sum += if W::BITS == 32 { product } else { product % ring.size() };
        }
    }
    sums.iter().map(|sum| W::from_low((sum % ring.size()) as u64)).collect()
}

pub(crate) fn plain_low<W: Word>(ring: Ring<W>, a: &[W], b: &[W], len: usize) -> Vec<W> {
    let mut product = plain_product(ring, a, b);
    product.resize(len, W::ZERO);
    product
}
