//! Between the number of an element and its digits in base `p`.

use std::panic::RefUnwindSafe;

use dashu_int::ops::DivRem;

use super::number::FieldNumber;
use crate::domain::Element;
use crate::modular::{Ring, Word, word_inverse};
use crate::simd::{Backend, dispatch};
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::{BigRing, Limbs, UBig};

/// A residue modulo the characteristic.
pub(super) trait Digit: Element {
    type Radix: Send + Sync + RefUnwindSafe;

    fn radix(ring: Self::Ring) -> Self::Radix;

    /// Sets the digits, the lowest first. There are enough of them.
    fn split(radix: &Self::Radix, number: &FieldNumber, digits: &mut [Self]);

    fn join(radix: &Self::Radix, digits: &[Self]) -> FieldNumber;

    /// Sets each plane, which is as long as the numbers, to one of their digits.
    fn split_all(radix: &Self::Radix, numbers: &[FieldNumber], planes: &mut [Self]) {
        split_each(radix, numbers, planes);
    }

    /// The reverse.
    fn join_all(radix: &Self::Radix, planes: &[Self], numbers: &mut [FieldNumber]) {
        join_each(radix, planes, numbers);
    }
}

fn split_each<T: Digit>(radix: &T::Radix, numbers: &[FieldNumber], planes: &mut [T]) {
    let mut digits = zeros(planes.len() / numbers.len());
    for (i, number) in numbers.iter().enumerate() {
        T::split(radix, number, &mut digits);
        planes[i..]
            .iter_mut()
            .step_by(numbers.len())
            .zip(&digits)
            .for_each(|(place, digit)| place.clone_from(digit));
    }
}

fn join_each<T: Digit>(radix: &T::Radix, planes: &[T], numbers: &mut [FieldNumber]) {
    let (len, mut digits) = (numbers.len(), Vec::new());
    for (i, number) in numbers.iter_mut().enumerate() {
        digits.clear();
        digits.extend(planes[i..].iter().step_by(len).cloned());
        *number = T::join(radix, &digits);
    }
}

/// The numbers whose digits are found together, a plane at a time.
const TILE: usize = 32;

/// An odd divisor. A quotient follows from the remainder, by a product with its inverse modulo 2^64.
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    ring: Ring<u64>,
    inverse: u64,
}

impl Divisor {
    pub(super) fn new(value: u64) -> Self {
        Self { ring: Ring::of(value.into()), inverse: word_inverse(value | 1) }
    }

    #[inline(always)]
    fn quotient(self, low: u64, remainder: u64) -> u64 {
        low.wrapping_sub(remainder).wrapping_mul(self.inverse)
    }

    /// The remainder and the quotient of two limbs, if that fits a word.
    #[inline(always)]
    pub(super) fn split(self, [low, high]: [u64; 2]) -> [u64; 2] {
        let remainder = self.ring.append(high, low);
        [remainder, self.quotient(low, remainder)]
    }

    /// The reverse.
    #[inline(always)]
    pub(super) fn join(self, [remainder, quotient]: [u64; 2]) -> u128 {
        u128::from(quotient) * u128::from(self.ring.size() as u64) + u128::from(remainder)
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
    /// The lowest digit, and the number of the others.
    #[inline(always)]
    pub(super) fn lowest_digit<W: Word>(&self, group: u64) -> (W, u64) {
        let digit = self.prime.ring.reduce(group);
        (W::from_low(digit), self.prime.quotient(group, digit))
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

    /// Sets the first places of each plane, which are `stride` apart, to the digits of a tile of groups.
    #[inline(always)]
    fn split_groups<W: Word>(
        &self,
        groups: &mut [u64],
        planes: &mut [W],
        stride: usize,
        count: usize,
    ) {
        let prime = self.prime.ring.size() as u64;
        // Below 2^16 a product gives the quotient exactly, in a loop that vectorises.
        let is_short = groups.iter().fold(prime, |all, group| all | group) >> 16 == 0;
        let reciprocal = (self.prime.ring.word_reciprocal() >> 32) as u32 + 1;
        for (j, plane) in planes.chunks_mut(stride).take(count).enumerate() {
            let places = plane.iter_mut().zip(&mut *groups);
            if j + 1 == count {
                places.for_each(|(digit, group)| *digit = W::from_low(*group));
            } else if is_short {
                for (digit, group) in places {
                    let quotient =
                        ((u64::from(*group as u32) * u64::from(reciprocal)) >> 32) as u32;
                    (*digit, *group) = (
                        W::from_low((*group as u32 - quotient * prime as u32).into()),
                        quotient.into(),
                    );
                }
            } else {
                places.for_each(|(digit, group)| (*digit, *group) = self.lowest_digit(*group));
            }
        }
    }

    #[inline(never)]
    pub(super) fn split_any<W: Word>(&self, limbs: &[u64], digits: &mut [W]) {
        if self.prime.ring.size() == 2 {
            let bit = |i: usize| limbs.get(i / 64).map_or(0, |limb| limb >> (i % 64) & 1);
            return digits
                .iter_mut()
                .enumerate()
                .for_each(|(i, digit)| *digit = W::from_low(bit(i)));
        }
        let mut store = Local::new();
        let limbs = store.copy_of(limbs);
        for digits in digits.chunks_mut(self.group_len) {
            let mut group = self.take_group(limbs);
            digits.iter_mut().for_each(|digit| (*digit, group) = self.lowest_digit(group));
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
        radix.split_any(number.limbs(), digits);
    }

    #[inline(always)]
    fn join(radix: &WordRadix, digits: &[W]) -> FieldNumber {
        if digits.len() <= 2 * radix.group_len {
            radix.horner(digits).into()
        } else {
            radix.join_any(digits)
        }
    }

    fn split_all(radix: &WordRadix, numbers: &[FieldNumber], planes: &mut [W]) {
        let (len, degree) = (numbers.len(), planes.len() / numbers.len());
        if degree > 2 * radix.group_len {
            return split_each(radix, numbers, planes);
        }
        let (low_count, [mut lows, mut highs]) = (degree.min(radix.group_len), [[0; TILE]; 2]);
        let (low_planes, high_planes) = planes.split_at_mut(low_count * len);
        dispatch!(Backend::for_len(len), |S| for (numbers, at) in
            numbers.chunks(TILE).zip((0..).step_by(TILE))
        {
            let (lows, highs) = (&mut lows[..numbers.len()], &mut highs[..numbers.len()]);
            if degree == low_count {
                lows.iter_mut().zip(numbers).for_each(|(low, number)| *low = number.word());
            } else {
                for ((low, high), number) in lows.iter_mut().zip(&mut *highs).zip(numbers) {
                    [*low, *high] = radix.group.split(number.short().unwrap_or_default());
                }
                radix.split_groups(highs, &mut high_planes[at..], len, degree - low_count);
            }
            radix.split_groups(lows, &mut low_planes[at..], len, low_count);
        })
    }

    fn join_all(radix: &WordRadix, planes: &[W], numbers: &mut [FieldNumber]) {
        let (len, prime) = (numbers.len(), radix.prime.ring.size() as u64);
        if planes.len() > 2 * radix.group_len * len {
            return join_each(radix, planes, numbers);
        }
        dispatch!(Backend::for_len(len), |S| for (numbers, at) in
            numbers.chunks_mut(TILE).zip((0..).step_by(TILE))
        {
            let mut groups = [[0; TILE]; 2];
            for (j, plane) in planes.chunks(len).enumerate().rev() {
                let places = groups[usize::from(j >= radix.group_len)].iter_mut().zip(&plane[at..]);
                places.for_each(|(group, digit)| *group = *group * prime + digit.wide());
            }
            for (number, (&low, &high)) in numbers.iter_mut().zip(groups[0].iter().zip(&groups[1]))
            {
                *number = radix.group.join([low, high]).into();
            }
        })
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
