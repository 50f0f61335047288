//! Whether a long modulus is prime, and its small factors.

use std::sync::atomic::Ordering;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, SquareRoot};

use super::limbs::Limbs;
use super::ring::BigRing;
use crate::modular::primes_below;

/// A longer modulus is tested only where the answer is needed, since that takes a twentieth of a second or more.
const QUICK_TEST_BITS: usize = 4096;

/// Trial division this far is much cheaper than the test.
const TRIAL_BOUND: usize = 1 << 10;

/// The Jacobi symbol `(a/n)`, for an odd `n`.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    a %= n;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

impl BigRing {
    /// Whether the modulus passes the test of Baillie, Pomerance, Selfridge and Wagstaff: a strong test to base 2, and
    /// a strong Lucas test. Every prime does, and no composite is known to.
    ///
    /// It takes about five products for each bit, which at 2^65536 is minutes. The answer is remembered.
    ///
    /// # Examples
    /// ```
    /// use fpseries::BigRing;
    ///
    /// assert!(BigRing::new((1u128 << 127) - 1)?.is_probable_prime());
    /// assert!(!BigRing::new((1u128 << 67) - 1)?.is_probable_prime());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn is_probable_prime(self) -> bool {
        // The test runs outside the cell's lock, which a fork would otherwise leave taken.
        let is_prime = self.0.is_prime.get().copied().unwrap_or_else(|| {
            self.least_factor(TRIAL_BOUND).is_none()
                && self.passes_base_two()
                && self.passes_lucas()
        });
        *self.0.is_prime.get_or_init(|| is_prime)
    }

    /// Whether the modulus is prime, and that is known or is quick to find.
    pub(super) fn is_known_prime(self) -> bool {
        (self.bits() <= QUICK_TEST_BITS || self.0.is_prime.get().is_some())
            && self.is_probable_prime()
    }

    /// The first positive integer that is not a unit, or `bound` if all below `bound` are.
    pub(super) fn first_non_unit(self, bound: usize) -> usize {
        if bound > TRIAL_BOUND && self.is_known_prime() {
            return bound;
        }
        self.least_factor(bound).unwrap_or(bound)
    }

    /// The least prime factor, if it is below `bound`.
    fn least_factor(self, bound: usize) -> Option<usize> {
        let divides = |k: &usize| &self.0.value % *k as u64 == 0;
        let mut start = self.0.units_below.load(Ordering::Relaxed);
        while start < bound {
            if divides(&start) {
                return Some(start);
            }
            // Stretches that double keep a small factor cheap, however large the bound is.
            let end = start.saturating_mul(2);
            start =
                primes_below(end).into_iter().filter(|&p| p > start).find(divides).unwrap_or(end);
            self.0.units_below.fetch_max(start, Ordering::Relaxed);
        }
        None
    }

    /// With `m − 1 = d·2^s` for an odd `d`: whether `2^d = 1`, or `2^(d·2^r) = −1` for some `r < s`.
    fn passes_base_two(self) -> bool {
        let even = &self.0.value - 1u8;
        let (twos, minus_one) = (even.trailing_zeros().unwrap_or(0), Limbs::from(&even));
        let start = self.power(&2u64.into(), Limbs::from(even >> twos).as_limbs());
        let square = |x: &Limbs| Some(self.product_plus(x, x, &Limbs::ZERO));
        start == 1 || std::iter::successors(Some(start), square).take(twos).any(|x| x == minus_one)
    }

    /// With `m + 1 = d·2^s` for an odd `d`: whether `U(d) = 0`, or `V(d·2^r) = 0` for some `r < s`. These are the
    /// Lucas sequences of `x² − x + Q`, for the first `D = 1 − 4Q` among 5, −7, 9, … with `(D/m) = −1` (Baillie and
    /// Wagstaff, "Lucas pseudoprimes", 1980).
    fn passes_lucas(self) -> bool {
        let m = &self.0.value;
        if m.sqrt().sqr() == *m {
            return false;
        }
        // Each `D` is 1 modulo 4, so `(D/m) = (m/|D|)`.
        let mut size = 5u64;
        loop {
            match jacobi(m % size, size) {
                0 => return false,
                1 => size += 2,
                _ => break,
            }
        }
        let discriminant = if size % 4 == 1 { size as i64 } else { -(size as i64) };
        let q = self.reduce_signed(&((1 - discriminant) / 4).into());
        let product = |a: &Limbs, b: &Limbs| self.product_plus(a, b, &Limbs::ZERO);
        let minus = |mut a: Limbs, b: &Limbs| {
            self.sub_each(std::slice::from_mut(&mut a), std::slice::from_ref(b), false);
            a
        };
        // `V(2k) = V(k)² − 2Q^k`, and `V(2k+1) = V(k)·V(k+1) − Q^k`.
        let doubled = |v: &Limbs, power: &Limbs| minus(minus(product(v, v), power), power);
        let even: UBig = m + 1u8;
        let twos = even.trailing_zeros().unwrap_or(0);
        let (mut v, mut next, mut power) = (Limbs::from(2u64), Limbs::ONE, Limbs::ONE);
        for bit in (twos..even.bit_len()).rev() {
            let odd = minus(product(&v, &next), &power);
            (v, next, power) = if even.bit(bit) {
                let higher = product(&power, &q);
                (odd, doubled(&next, &higher), product(&power, &higher))
            } else {
                (doubled(&v, &power), odd, product(&power, &power))
            };
        }
        // `D·U(d) = 2V(d+1) − V(d)`.
        if minus(minus(v.clone(), &next), &next) == 0 {
            return true;
        }
        let steps = std::iter::successors(Some((v, power)), |(v, power)| {
            Some((doubled(v, power), product(power, power)))
        });
        steps.take(twos).any(|(v, _)| v == 0)
    }
}
