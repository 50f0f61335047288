//! Fields of a low degree over a prime of one word, whose coordinates stay in registers.

use super::number::FieldNumber;
use super::radix::{Digit, Divisor, WordRadix};
use super::sums::{Pairs, Tiled};
use crate::kernels::Sum;
use crate::modular::{Ring, Word};

/// For a degree of at most `K`, which is even.
pub(super) struct Unrolled<W, const K: usize> {
    ring: Ring<W>,
    radix: WordRadix,
    /// `p^(K/2)`, if that fits a word. One division then leaves two halves of the digits.
    half: Option<Divisor>,
    degree: usize,
    /// The terms of `a^degree`.
    tail: [W; K],
}

impl<W: Word, const K: usize> Unrolled<W, K> {
    /// For a monic modulus.
    pub(super) fn new(ring: Ring<W>, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let tail = std::array::from_fn(|i| {
            if i < degree { ring.neg(W::from_low(modulus[i])) } else { W::ZERO }
        });
        let half = (ring.size() as u64).checked_pow(K as u32 / 2).map(Divisor::new);
        Self { ring, radix: W::radix(ring), half, degree, tail }
    }

    #[inline(always)]
    fn pack(&self, digits: [W; K]) -> FieldNumber {
        let Some(half) = self.half else { return W::join(&self.radix, &digits[..self.degree]) };
        let horner = |digits: &[W]| {
            digits.iter().rfold(0, |high, digit| high * self.ring.size() as u64 + digit.wide())
        };
        half.join([horner(&digits[..K / 2]), horner(&digits[K / 2..])]).into()
    }

    #[inline(always)]
    fn sum_unpacked(
        &self,
        first: &FieldNumber,
        pairs: impl Iterator<Item = ([W; K], [W; K])>,
    ) -> FieldNumber {
        let mut wide = [[Sum::default(); K]; 2];
        if *first != 0 {
            wide[0] = self.unpack(first).map(Sum::of);
        }
        let wide = wide.as_flattened_mut();
        for (a, b) in pairs {
            for i in 0..K {
                for j in 0..K {
                    wide[i + j].add_product(a[i], b[j]);
                }
            }
        }
        // The loops unroll only for a constant degree.
        if K <= 4 && self.degree == K {
            self.finish(wide, K)
        } else {
            self.finish(wide, self.degree)
        }
    }

    #[inline(always)]
    fn finish(&self, wide: &mut [Sum], degree: usize) -> FieldNumber {
        for high in (degree..2 * degree - 1).rev() {
            let digit = wide[high].reduce(self.ring);
            for (sum, &factor) in wide[high - degree..high].iter_mut().zip(&self.tail) {
                sum.add_product(digit, factor);
            }
        }
        let mut digits = [W::ZERO; K];
        digits
            .iter_mut()
            .zip(&wide[..degree])
            .for_each(|(digit, sum)| *digit = sum.reduce(self.ring));
        self.pack(digits)
    }
}

impl<W: Word, const K: usize> Tiled for Unrolled<W, K> {
    type Factor = [W; K];

    const TILE: usize = 1;

    #[inline(always)]
    fn unpack(&self, number: &FieldNumber) -> [W; K] {
        let mut digits = [W::ZERO; K];
        let (Some(half), Some(limbs)) = (self.half, number.short()) else {
            self.radix.split_any(number.limbs(), &mut digits[..self.degree]);
            return digits;
        };
        for (digits, mut group) in digits.chunks_mut(K / 2).zip(half.split(limbs)) {
            for digit in &mut digits[..K / 2 - 1] {
                (*digit, group) = self.radix.lowest_digit(group);
            }
            digits[K / 2 - 1] = W::from_low(group);
        }
        digits
    }

    fn add_combination(
        &self,
        out: &mut [FieldNumber],
        factors: &[[W; K]],
        rows: &[[W; K]],
        _: usize,
    ) {
        out[0] = self.sum_unpacked(&out[0], factors.iter().copied().zip(rows.iter().copied()));
    }

    fn sum(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        self.sum_unpacked(first, pairs.iter().map(|(a, b)| (self.unpack(a), self.unpack(b))))
    }

    fn add_scaled(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        let (ring, factor, mut digits) = (self.ring, W::from_low(factor.word()), self.unpack(b));
        if factor == ring.minus_one() {
            digits.iter_mut().for_each(|digit| *digit = ring.neg(*digit));
        } else if factor != W::ONE {
            digits.iter_mut().for_each(|digit| *digit = ring.mul(*digit, factor));
        }
        if *first != 0 {
            digits
                .iter_mut()
                .zip(self.unpack(first))
                .for_each(|(digit, first)| *digit = ring.add(*digit, first));
        }
        self.pack(digits)
    }
}
