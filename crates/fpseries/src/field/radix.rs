//! Between the number of an element and its digits in base `p`.

use std::panic::RefUnwindSafe;

use dashu_int::ops::DivRem;

use super::number::FieldNumber;
use crate::domain::Element;
use crate::modular::{Ring, Word, word_inverse};
use crate::support::local::Local;
use crate::{BigRing, Limbs, UBig};

/// A residue modulo the characteristic.
pub(super) trait Digit: Element {
    type Radix: Send + Sync + RefUnwindSafe;

    fn radix(ring: Self::Ring) -> Self::Radix;

    /// Sets the digits, the lowest first. There are enough of them.
    fn split(radix: &Self::Radix, number: &FieldNumber, digits: &mut [Self]);

    fn join(radix: &Self::Radix, digits: &[Self]) -> FieldNumber;
}

/// An odd divisor. A quotient follows from the remainder, by a product with its inverse modulo 2^64.
#[derive(Clone, Copy)]
struct Divisor {
    ring: Ring<u64>,
    inverse: u64,
}

impl Divisor {
    fn new(value: u64) -> Self {
        Self { ring: Ring::of(value.into()), inverse: word_inverse(value | 1) }
    }

    #[inline(always)]
    fn quotient(self, low: u64, remainder: u64) -> u64 {
        low.wrapping_sub(remainder).wrapping_mul(self.inverse)
    }
}

/// A prime of one word. Its digits are taken in groups that fill a word.
#[derive(Clone, Copy)]
pub(super) struct WordRadix {
    prime: Divisor,
    group_len: usize,
    /// The prime to that power.
    group: Divisor,
}

impl WordRadix {
    #[inline(always)]
    fn split_limbs<W: Word>(&self, limbs: &mut [u64], digits: &mut [W]) {
        let (mut group, mut left) = (0, 0);
        for digit in digits {
            if left == 0 {
                (group, left) = (self.take_group(limbs), self.group_len);
            }
            left -= 1;
            let rest = if left == 0 { group } else { self.prime.ring.reduce(group) };
            (*digit, group) = (W::from_low(rest), self.prime.quotient(group, rest));
        }
    }

    /// Divides by the power of the prime, and gives the remainder.
    #[inline(always)]
    fn take_group(&self, limbs: &mut [u64]) -> u64 {
        let (ring, mut rest) = (self.group.ring, 0);
        for limb in limbs.iter_mut().rev() {
            rest = if rest == 0 && *limb <= ring.minus_one() {
                *limb
            } else {
                ring.append(rest, *limb)
            };
            *limb = self.group.quotient(*limb, rest);
        }
        rest
    }

    #[inline(never)]
    fn split_any<W: Word>(&self, limbs: &[u64], digits: &mut [W]) {
        if self.prime.ring.size() > 2 {
            return self.split_limbs(Local::new().copy_of(limbs), digits);
        }
        for (i, digit) in digits.iter_mut().enumerate() {
            *digit = W::from_low(limbs.get(i / 64).map_or(0, |limb| limb >> (i % 64) & 1));
        }
    }

    #[inline(never)]
    fn join_any<W: Word>(&self, digits: &[W]) -> FieldNumber {
        let (groups, mut store) = (digits.chunks(self.group_len), Local::<u64>::new());
        let limbs = store.zeros(groups.len());
        for (done, group) in groups.rev().enumerate() {
            let mut carry = self.horner(group) as u64;
            for limb in &mut limbs[..=done] {
                let sum = u128::from(*limb) * self.group.ring.size() + u128::from(carry);
                (*limb, carry) = (sum as u64, (sum >> 64) as u64);
            }
        }
        FieldNumber::from_limbs(limbs)
    }

    /// For no more digits than two groups.
    #[inline(always)]
    fn horner<W: Word>(&self, digits: &[W]) -> u128 {
        let prime = u128::from(self.prime.ring.size() as u64);
        digits.iter().rfold(0, |number, digit| number * prime + u128::from(digit.wide()))
    }
}

impl<W: Word> Digit for W {
    type Radix = WordRadix;

    fn radix(ring: Ring<W>) -> WordRadix {
        let prime = ring.size() as u64;
        let group_len = u64::MAX.ilog(prime);
        WordRadix {
            prime: Divisor::new(prime),
            group_len: group_len as usize,
            group: Divisor::new(prime.pow(group_len)),
        }
    }

    #[inline(always)]
    fn split(radix: &WordRadix, number: &FieldNumber, digits: &mut [W]) {
        match number.short() {
            Some(mut limbs) if radix.prime.ring.size() > 2 => radix.split_limbs(&mut limbs, digits),
            _ => radix.split_any(number.limbs(), digits),
        }
    }

    #[inline(always)]
    fn join(radix: &WordRadix, digits: &[W]) -> FieldNumber {
        if digits.len() <= 2 * radix.group_len {
            radix.horner(digits).into()
        } else {
            radix.join_any(digits)
        }
    }
}

impl Digit for Limbs {
    type Radix = UBig;

    fn radix(ring: BigRing) -> UBig {
        ring.value()
    }

    fn split(prime: &UBig, number: &FieldNumber, digits: &mut [Self]) {
        let mut rest = UBig::from(number);
        for digit in digits {
            let (quotient, remainder) =
                if rest < *prime { (UBig::ZERO, rest) } else { rest.div_rem(prime) };
            (rest, *digit) = (quotient, remainder.into());
        }
    }

    fn join(prime: &UBig, digits: &[Self]) -> FieldNumber {
        (&digits.iter().rfold(UBig::ZERO, |number, digit| number * prime + UBig::from(digit)))
            .into()
    }
}
