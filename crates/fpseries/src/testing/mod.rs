//! What the unit tests share: seeded inputs, awkward moduli, every way to run the library, and plain
//! algorithms to compare with.

#[cfg(feature = "big")]
pub(crate) mod laws;
mod plain;
mod setting;
mod twins;

pub(crate) use plain::{plain_cyclic, plain_low, plain_product};
pub(crate) use setting::Setting;

pub(crate) use crate::modular::random::Rng;
use crate::modular::{Ring, Word};

pub(crate) const NTT_PRIME: u128 = 998_244_353;

/// Transform primes of 31 bits, and at the top of each wide family.
pub(crate) const WIDE_NTT_PRIMES: [u128; 3] =
    [2_013_265_921, 0x1_fffe_0000_0001, 0x3_fff3_0000_0001];

/// Primes above any length in the tests: transform primes, others, and the edges of each word.
pub(crate) const LARGE_PRIMES: [u128; 10] = [
    NTT_PRIME,
    1_073_479_681,
    65_537,
    WIDE_NTT_PRIMES[0],
    WIDE_NTT_PRIMES[2],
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

/// Calls `check(ring, &mut rng)` for each modulus, with each word that holds it, in each [`Setting`].
macro_rules! for_each_ring {
    ($moduli:expr, $check:ident) => {
        for setting in crate::testing::Setting::all() {
            setting.run(|| {
                for modulus in $moduli {
                    let rng = &mut crate::testing::Rng(modulus as u64);
                    match crate::Ring::<u32>::new(modulus) {
                        Ok(ring) => $check(ring, rng),
                        Err(_) => $check(crate::Ring::<u64>::of(modulus), rng),
                    }
                    if [2, crate::testing::NTT_PRIME].contains(&modulus) {
                        $check(crate::Ring::<u64>::of(modulus), rng);
                    }
                }
            });
        }
    };
}

pub(crate) use for_each_ring;

impl Rng {
    pub(crate) fn terms<W: Word>(&mut self, ring: Ring<W>, len: usize) -> Vec<W> {
        (0..len).map(|_| ring.reduce(self.word())).collect::<Vec<_>>()
    }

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
