//! Fields of characteristic 2, by carry-less products.
//!
//! Sums are reduced by Barrett's method, which for polynomials is exact. The modulus `f` is first shifted until its
//! degree `d` is a multiple of 64. With `f = a^d + t` and `⌊a^2d / f⌋ = a^d + r`, the quotient of `h·a^d + l` is then
//! `q = h + ⌊h·r / a^d⌋`, and the remainder is the low half of `l + q·t`.

use super::number::FieldNumber;
use super::sums::{Pairs, Sums, Tiled, reaching, sum_of};
use crate::binary::Bits;
use crate::binary::words::{add, add_columns};
use crate::simd::{Carryless, carryless, carryless_vectors};
use crate::support::local::Local;
use crate::support::parts::halves;
use crate::support::terms::{resized, trimmed};

pub(super) struct Binary {
    pub degree: usize,
    /// `d/64`.
    pub words: usize,
    shift: u32,
    /// `t` and `r`, each of at least one word.
    pub tail: Vec<u64>,
    reciprocal: Vec<u64>,
}

impl Binary {
    pub(super) fn new(modulus: &Bits) -> Self {
        let degree = modulus.len() - 1;
        let words = degree.div_ceil(64);
        let shifted = modulus.mul(&Bits::monomial(64 * words - degree));
        let low = |bits: &Bits| resized(&bits.words, trimmed(&bits.words[..words]).len().max(1));
        let reciprocal = low(&Bits::monomial(128 * words).quo_rem(&shifted).0);
        Self { degree, words, shift: (64 * words - degree) as u32, tail: low(&shifted), reciprocal }
    }

    /// The element of a sum of products, in a field of one word.
    #[inline(always)]
    pub(super) fn reduce_word<C: Carryless>(&self, sum: u128) -> u64 {
        let times = |a: u64, b: u64| C::sum([(a, b)].into_iter());
        let sum = sum << (self.shift % 64);
        let high = (sum >> 64) as u64;
        let quotient = high ^ (times(high, self.reciprocal[0]) >> 64) as u64;
        (sum ^ times(quotient, self.tail[0])) as u64 >> self.shift
    }

    /// The like in any field, for a sum in the first half of four times its words. The rest are zeros.
    #[inline(always)]
    pub(super) fn reduce<C: Carryless>(&self, room: &mut [u64]) -> FieldNumber {
        let ([sum, work], n, shift) = (halves(room), self.words, self.shift % 64);
        let joined = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
        let mut below = 0;
        for word in sum.iter_mut() {
            (*word, below) = (((joined(*word, below) << shift) >> 64) as u64, *word);
        }
        let [low, high] = halves(sum);
        add_columns::<C>(&mut work[..n + self.reciprocal.len()], high, &self.reciprocal);
        add(high, &work[n..]);
        add_columns::<C>(low, high, &self.tail);
        let mut above = 0;
        for word in low.iter_mut().rev() {
            (*word, above) = ((joined(above, *word) >> shift) as u64, *word);
        }
        FieldNumber::from_limbs(low)
    }

    #[inline(always)]
    fn sum<C: Carryless>(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        let mut store = Local::new();
        let room = store.zeros(4 * self.words);
        add(room, first.limbs());
        for (a, b) in pairs {
            match (a.short(), b.short()) {
                (Some(a), Some(b)) => add_columns::<C>(&mut room[..4], &a, &b),
                _ => add_columns::<C>(
                    &mut room[..a.limbs().len() + b.limbs().len()],
                    a.limbs(),
                    b.limbs(),
                ),
            }
        }
        self.reduce::<C>(room)
    }
}

/// A field of one word, whose sums run side by side in a vector.
pub(super) struct OneWord(pub &'static Binary);

impl Tiled for OneWord {
    type Factor = u64;

    const TILE: usize = 8;

    #[inline(always)]
    fn unpack(&self, number: &FieldNumber) -> u64 {
        number.word()
    }

    fn add_combination(
        &self,
        out: &mut [FieldNumber],
        factors: &[u64],
        rows: &[u64],
        stride: usize,
    ) {
        let (field, mut sums) = (self.0, [0; Self::TILE]);
        carryless_vectors!(usize::MAX, |V| for at in
            (0..Self::TILE / V::WIDTH).map(|vector| vector * V::WIDTH)
        {
            let mut products = [V::splat(0); 2];
            for (j, factor) in factors.iter().enumerate() {
                products = V::splat(factor << field.shift)
                    .add_products(V::read(&rows[j * stride + at..]), products);
            }
            let [low, high] = V::halves(products);
            let quotient = high.xor(V::halves(high.products(V::splat(field.reciprocal[0])))[1]);
            let [excess, _] = V::halves(quotient.products(V::splat(field.tail[0])));
            low.xor(excess).shr(field.shift).write(&mut sums[at..]);
        });
        out.iter_mut().zip(sums).for_each(|(out, sum)| out.set_word(out.word() ^ sum));
    }

    fn sum(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        let words = pairs.iter().map(|(a, b)| (a.word(), b.word()));
        (first.word() ^ carryless!(|C| self.0.reduce_word::<C>(C::sum(words)))).into()
    }

    fn add_scaled(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        (first.word() ^ (factor.word() * b.word())).into()
    }
}

/// For a field of several words.
impl Sums for Binary {
    fn sum_onto(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        carryless!(|C| self.sum::<C>(first, pairs))
    }

    fn add_multiple(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        if *factor == 0 { first.clone() } else { first.xor(b) }
    }

    fn add_product(
        &self,
        long: &[FieldNumber],
        short: &[FieldNumber],
        start: usize,
        out: &mut [FieldNumber],
    ) {
        for (out, k) in out.iter_mut().zip(start..) {
            let ([long, short], _) = reaching([long, short], k, 1);
            *out = sum_of(self, out, long.iter().zip(short.iter().rev()));
        }
    }
}
