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
        let (mut remainders, mut cofactors) =
            ([modulus.clone(), scaled], [Integer::ZERO, Integer::ONE]);
        while cofactors[1].bit_len() <= max_bits {
            let ([a, b], t) = (&remainders, &cofactors[1]);
            if a.bit_len() >= b.bit_len() + MARGIN_BITS || b.is_zero() {
                let (numerator, denominator) =
                    (Integer::from_parts(t.sign(), b.clone()), t.unsigned_abs() * &self.common);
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
