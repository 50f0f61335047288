//! Fields of a low degree over a prime of one word, whose coordinates stay in registers.

use super::number::FieldNumber;
use super::radix::{Digit, WordRadix};
use super::sums::{Pairs, Sums, Tiled};
use crate::kernels::Sum;
use crate::kernels::matrix::Matrix;
use crate::modular::Ring;

/// For a degree of at most `K`, which is at most [`DEGREE_MAX`].
pub(super) struct Unrolled<const K: usize> {
    ring: Ring<u64>,
    radix: WordRadix,
    degree: usize,
    /// The terms of `a^degree`.
    tail: [u64; K],
}

pub(super) const DEGREE_MAX: usize = 8;

/// The terms of a product in `a`, before either reduction.
type Wide = [Sum; 2 * DEGREE_MAX];

impl<const K: usize> Unrolled<K> {
    /// For a monic modulus.
    pub(super) fn new(ring: Ring<u64>, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let tail = std::array::from_fn(|i| if i < degree { ring.neg(modulus[i]) } else { 0 });
        Self { ring, radix: u64::radix(ring), degree, tail }
    }

    #[inline(always)]
    fn sum(
        &self,
        first: &FieldNumber,
        pairs: impl Iterator<Item = ([u64; K], [u64; K])>,
    ) -> FieldNumber {
        let mut wide = Wide::default();
        if *first != 0 {
            wide.iter_mut().zip(self.unpack(first)).for_each(|(sum, digit)| *sum = Sum::of(digit));
        }
        for (a, b) in pairs {
            for i in 0..K {
                for j in 0..K {
                    wide[i + j].add_product(a[i], b[j]);
                }
            }
        }
        self.finish(&mut wide)
    }

    #[inline(never)]
    fn finish(&self, wide: &mut Wide) -> FieldNumber {
        for high in (self.degree..2 * self.degree - 1).rev() {
            let digit = wide[high].reduce(self.ring);
            for (sum, &factor) in wide[high - self.degree..][..K].iter_mut().zip(&self.tail) {
                sum.add_product(digit, factor);
            }
        }
        let digits: [u64; K] =
            std::array::from_fn(|i| if i < self.degree { wide[i].reduce(self.ring) } else { 0 });
        u64::join(&self.radix, &digits[..self.degree])
    }
}

impl<const K: usize> Tiled for Unrolled<K> {
    type Factor = [u64; K];

    const TILE: usize = 1;

    #[inline]
    fn unpack(&self, number: &FieldNumber) -> [u64; K] {
        let mut digits = [0; K];
        u64::split(&self.radix, number, &mut digits);
        digits
    }

    fn add_combination(
        &self,
        out: &mut [FieldNumber],
        factors: &[[u64; K]],
        rows: &[[u64; K]],
        _: usize,
    ) {
        out[0] = self.sum(&out[0], factors.iter().copied().zip(rows.iter().copied()));
    }
}

impl<const K: usize> Sums for Unrolled<K> {
    fn sum_onto(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        self.sum(first, pairs.map(|(a, b)| (self.unpack(a), self.unpack(b))))
    }

    fn add_multiple(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        let (mut digits, factor) = (self.unpack(b), factor.word());
        for (digit, first) in digits.iter_mut().zip(self.unpack(first)) {
            *digit = if factor == 1 {
                self.ring.add(first, *digit)
            } else {
                self.ring.mul_add(*digit, factor, first)
            };
        }
        u64::join(&self.radix, &digits[..self.degree])
    }

    fn add_product(
        &self,
        long: &[FieldNumber],
        short: &[FieldNumber],
        start: usize,
        out: &mut [FieldNumber],
    ) {
        self.add_product_by_tiles([long, short], start, out);
    }

    fn add_matrix_product(
        &self,
        factors: &[FieldNumber],
        matrix: &Matrix<FieldNumber>,
        out: &mut [FieldNumber],
    ) {
        self.add_matrix_product_by_tiles(factors, matrix, out);
    }
}
