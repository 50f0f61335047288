//! Euclid's algorithm.
//!
//! The quotients that lower the degree by `k` depend only on the top `2k + 1` terms. For `k < 64`
//! they are found in registers (Lehmer), and for long operands by recursion (the half-gcd).

use std::mem::take;

use super::Bits;
use super::words;
use crate::support::tuning::LEHMER_BITS_MAX;

/// Two consecutive remainders, or their cofactors for one operand.
type Column = [Bits; 2];

fn identity() -> [Column; 2] {
    [[Bits::monomial(0), Bits::default()], [Bits::default(), Bits::monomial(0)]]
}

impl Bits {
    pub(crate) fn gcd(self, other: Self) -> Self {
        if let (Some(mut a), Some(mut b)) = (self.as_word(), other.as_word()) {
            while a != 0 && b != 0 {
                let (high, low) = (a.max(b), a.min(b));
                (a, b) = (high ^ low << (high.ilog2() - low.ilog2()), low);
            }
            return self.with_word(a | b);
        }
        let mut pair = [self, other];
        run(&mut pair, 1, &mut []);
        take(&mut pair[0])
    }

    /// The gcd, and the cofactors of least degree. They are not both zero.
    pub(crate) fn xgcd(self, other: Self) -> [Self; 3] {
        if let (Some(a), Some(b)) = (self.as_word(), other.as_word()) {
            let (gcd, [[s, t], _]) = in_registers(a.into(), b.into(), 1);
            return [self.with_word(gcd as u64), other.with_word(s), Self::of_word(t)];
        }
        let (mut pair, mut cofactors) = ([self, other], identity());
        run(&mut pair, 1, &mut cofactors);
        let ([gcd, _], [[s, _], [t, _]]) = (pair, cofactors);
        [gcd, s, t]
    }
}

/// Takes the steps whose divisors have at least `min_len > 0` terms, in the `cofactors` too.
fn run(pair: &mut Column, min_len: usize, cofactors: &mut [Column]) {
    while pair[1].len() >= min_len {
        let len = pair[0].len();
        if len < pair[1].len() {
            cofactors.iter_mut().chain([&mut *pair]).for_each(|column| column.swap(0, 1));
            continue;
        }
        let drop = (len - min_len).min(if len > LEHMER_BITS_MAX.get() { len / 3 } else { 63 });
        let skipped = len.saturating_sub(2 * drop + 1);
        if len - pair[1].len() > drop {
            let (quotient, rest) = take(&mut pair[0]).quo_rem(&pair[1]);
            *pair = [take(&mut pair[1]), rest];
            for [upper, lower] in cofactors.iter_mut() {
                let next = quotient.mul(lower).plus(upper);
                *upper = std::mem::replace(lower, next);
            }
        } else if drop < 64 {
            let top = |f: &Bits| {
                u128::from(f.word_at(skipped + 64)) << 64 | u128::from(f.word_at(skipped))
            };
            let (_, matrix) = in_registers(top(&pair[0]), top(&pair[1]), len - skipped - drop);
            for [a, b] in cofactors.iter_mut().chain([&mut *pair]) {
                let count = a.words.len().max(b.words.len()) + 1;
                a.words.resize(count, 0);
                b.words.resize(count, 0);
                words::mix(matrix, &mut a.words, &mut b.words);
                a.trim();
                b.trim();
            }
        } else {
            let mut matrix = identity();
            run(&mut pair.each_ref().map(|f| f.above(skipped)), len - skipped - drop, &mut matrix);
            for column in cofactors.iter_mut().chain([&mut *pair]) {
                let [a, b] = &*column;
                *column = [0, 1].map(|i| matrix[0][i].mul(a).plus(&matrix[1][i].mul(b)));
            }
        }
    }
}

/// The last divisor, and the matrix, of the steps of [`run`], which lower the degree by less than 64.
fn in_registers(mut a: u128, mut b: u128, min_len: usize) -> (u128, [[u64; 2]; 2]) {
    let (mut upper, mut lower) = ([1, 0], [0, 1]);
    while b >> (min_len - 1) != 0 {
        while let Some(shift) = b.leading_zeros().checked_sub(a.leading_zeros()) {
            a ^= b << (shift % 64);
            upper = [upper[0] ^ lower[0] << shift, upper[1] ^ lower[1] << shift];
        }
        (a, b, upper, lower) = (b, a, lower, upper);
    }
    (a, [upper, lower])
}
