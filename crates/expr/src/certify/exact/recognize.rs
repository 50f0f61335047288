//! Finding the fraction behind a residue of a large modulus.
//!
//! Euclid's algorithm on the modulus and the residue passes through every small fraction that it
//! could be, and a large quotient marks one that is much smaller than chance would give. The work
//! grows with the size of the denominator. So the residue is first multiplied by the denominators
//! seen lately, which in a series leaves little to find.

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};

use crate::{Integer, Natural, Rational};

/// A quotient of this many bits marks a candidate.
const MARGIN_BITS: usize = 16;

/// With a large modulus and no fraction seen so far, a denominator is sought only to this size.
const SHALLOW_BITS: usize = 1 << 16;

pub(super) struct Recognizer {
    /// A multiple of the recent denominators, and the size of the largest of them, slowly
    /// forgotten.
    common: Natural,
    recent_bits: usize,
}

impl Recognizer {
    pub(super) fn new() -> Self {
        Self { common: Natural::ONE, recent_bits: 0 }
    }

    /// The first candidate for `residue` that `confirm` accepts as a numerator and a denominator.
    pub(super) fn recognize(
        &mut self,
        residue: Natural,
        modulus: &Natural,
        is_thorough: bool,
        confirm: impl Fn(&Integer, &Natural) -> bool,
    ) -> Option<Rational> {
        let max_bits = if is_thorough || !self.common.is_one() { usize::MAX } else { SHALLOW_BITS };
        let scaled = if self.common.is_one() { residue } else { residue * &self.common % modulus };
        let mut remainders = [modulus.clone(), scaled];
        let mut cofactors = [Integer::ZERO, Integer::ONE];
        while cofactors[1].bit_len() <= max_bits {
            let ([a, b], t) = (&remainders, &cofactors[1]);
            if a.bit_len() >= b.bit_len() + MARGIN_BITS || b.is_zero() {
                let numerator = Integer::from_parts(t.sign(), b.clone());
                let denominator = t.unsigned_abs() * &self.common;
                if confirm(&numerator, &denominator) {
                    return Some(self.accept(numerator, denominator));
                }
            }
            if b.is_zero() {
                break;
            }
            advance(&mut remainders, &mut cofactors);
        }
        None
    }

    fn accept(&mut self, numerator: Integer, denominator: Natural) -> Rational {
        if denominator.is_one() {
            return numerator.into();
        }
        let value = Rational::from_parts(numerator, denominator.clone());
        self.recent_bits =
            value.denominator().bit_len().max(self.recent_bits - self.recent_bits / 16);
        self.common = if denominator.bit_len() > self.recent_bits * 5 / 4 + 64 {
            value.denominator().clone()
        } else {
            denominator
        };
        value
    }
}

/// Takes at least one step of Euclid's algorithm, and as many more as the top words decide
/// (Lehmer), but stops before a large quotient.
fn advance(remainders: &mut [Natural; 2], cofactors: &mut [Integer; 2]) {
    let shift = remainders[0].bit_len().saturating_sub(126);
    let [mut a, mut b] = remainders.each_ref().map(|r| i128::try_from(r >> shift).unwrap_or(0));
    let mut rows = [[1i128, 0], [0, 1]];
    // While the remainders keep more than half their bits, both ends of the range agree on the
    // quotient.
    while shift > 0 && b >> 66 > 0 && a >> (MARGIN_BITS - 2) < b {
        let q = (a + rows[0][0]) / (b + rows[1][0]);
        if q != (a + rows[0][1]) / (b + rows[1][1]) {
            break;
        }
        (a, b) = (b, a - q * b);
        rows = [rows[1], [rows[0][0] - q * rows[1][0], rows[0][1] - q * rows[1][1]]];
    }
    if rows[0][1] == 0 {
        let (q, r) = (&remainders[0]).div_rem(&remainders[1]);
        let next = &cofactors[0] - q * &cofactors[1];
        (remainders[0], cofactors[0]) = (r, next);
        remainders.swap(0, 1);
        return cofactors.swap(0, 1);
    }
    let [a, b] = std::mem::take(remainders).map(|r| Integer::from_parts(Sign::Positive, r));
    *remainders = rows.map(|[u, v]| (&a * u + &b * v).unsigned_abs());
    *cofactors = rows.map(|[u, v]| &cofactors[0] * u + &cofactors[1] * v);
}

#[cfg(test)]
mod tests {
    use dashu_base::ExtendedGcd;

    use super::*;
    use crate::numbers::small_fraction;
    use crate::random_programs::Random;

    fn natural(random: &mut Random, bits: usize) -> Natural {
        (1..bits).fold(Natural::ONE, |high, _| high * 2u8 + random.below(2))
    }

    /// The modulus is prime.
    fn residue(value: &Rational, modulus: &Natural) -> Natural {
        let (_, inverse, _) = value.denominator().gcd_ext(modulus);
        let modulus = Integer::from(modulus.clone());
        ((value.numerator() * inverse % &modulus + &modulus) % modulus).unsigned_abs()
    }

    #[test]
    fn a_fraction_is_found_just_when_the_modulus_has_room_for_it() {
        let (random, modulus) = (&mut Random(1), (Natural::ONE << 1279) - 1u8);
        for trial in 0..400 {
            let bits = random.pick(&[2, 64, 130, 700, 1279 - MARGIN_BITS - 2, 1290]);
            let above = 1 + random.below(bits - 1);
            let numerator = Integer::from(natural(random, above)) * random.pick(&[1, -1]);
            let value = Rational::from_parts(numerator, natural(random, bits - above));
            let is_it = |above: &Integer, below: &Natural| {
                Rational::from_parts(above.clone(), below.clone()) == value
            };
            let found =
                Recognizer::new().recognize(residue(&value, &modulus), &modulus, true, is_it);
            assert_eq!(found.as_ref(), (bits < 1279).then_some(&value), "{trial}");
        }
    }

    #[test]
    fn earlier_denominators_make_room_for_a_longer_one() {
        let (modulus, mut recognizer) = ((Natural::ONE << 521) - 1u8, Recognizer::new());
        let mut value = Rational::from(Natural::from(3u8).pow(250));
        for k in 1..200u32 {
            value /= Rational::from(3 * k + 1);
            let is_it = |above: &Integer, below: &Natural| {
                Rational::from_parts(above.clone(), below.clone()) == value
            };
            assert_eq!(
                recognizer.recognize(residue(&value, &modulus), &modulus, false, is_it).as_ref(),
                Some(&value)
            );
        }
    }

    #[test]
    fn lehmers_steps_are_euclids() {
        let random = &mut Random(2);
        for bits in [60, 127, 128, 200, 2000] {
            let start = [natural(random, bits), natural(random, bits - 1)];
            let mut plain = start.clone();
            let mut fast = start.clone();
            let mut cofactors = [Integer::ZERO, Integer::ONE];
            while !fast[1].is_zero() {
                advance(&mut fast, &mut cofactors);
                while plain[0] > fast[0] {
                    plain = [plain[1].clone(), &plain[0] % &plain[1]];
                }
                assert_eq!(fast, plain);
                assert!(((&cofactors[1] * &start[1] - &fast[1]) % &start[0]).is_zero());
            }
        }
    }

    #[test]
    fn a_short_fraction_is_read_from_one_word() {
        let (random, prime) = (&mut Random(3), (1u64 << 61) - 1);
        let ring = fpseries::Ring::new(prime.into()).unwrap();
        for above in 1..35 {
            let numerator = Integer::from(natural(random, above)) * random.pick(&[1, -1]);
            let value = Rational::from_parts(numerator, natural(random, 35 - above));
            let word = residue(&value, &prime.into()).try_into().unwrap();
            assert_eq!(small_fraction(ring, word), Some(value));
        }
        assert!(
            (0..1000)
                .all(|_| small_fraction(ring, natural(random, 60).try_into().unwrap()).is_none())
        );
    }
}
