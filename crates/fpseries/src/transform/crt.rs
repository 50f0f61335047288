//! Recovering a product modulo any `m` from its residues modulo several transform primes.
//!
//! With `P` the product of the primes and `yᵢ = x·(P/pᵢ)⁻¹ mod pᵢ`, an integer `|x| < P/2` is
//! `Σ yᵢ·P/pᵢ − k·P`, where `k` is `Σ yᵢ/pᵢ` rounded. That sum can be taken modulo `m` directly. See
//! Bernstein and Sorenson, "Modular exponentiation via the explicit Chinese remainder theorem" (2007).
//!
//! The sum is `S = Σ dⱼ·wⱼ`, over digits `dⱼ` of one lane and weights `wⱼ < m`: each `yᵢ` is a digit, or
//! two if it is wide, and `k` is the last. Its quotient by `m` is estimated as `Σ dⱼ·⌊2^32·wⱼ/m⌋ / 2^32`,
//! which is short by less than `Σ dⱼ/2^32`. So the remainder is known to be small, and is found from
//! the low words of `S` alone.

use std::marker::PhantomData;

use crate::modular::{Ring, Sealed, Word, Words, WordsMut};
use crate::ntt::Family;
use crate::simd::{Backend, Integers, IntegersOf, MAX_WIDTH, Sums, dispatch};
use crate::support::parallel::for_spans;
use crate::support::tuned;

/// The bits after the point in `k`, which is summed in fixed point. That leaves four for its value.
const POINT_BITS: u32 = 28;

/// Each `yᵢ/pᵢ` is the product of the `TOP_BITS` highest of `yᵢ`, and a reciprocal of `POINT_BITS − TOP_BITS`
/// bits or one more. Those lose less than 2^−14 and 2^−13, so six terms lose less than 0.0011.
const TOP_BITS: u32 = 15;

/// So `k` rounds correctly if `|x|/P < 1/2 − 0.0011`, which `P > 2.01·|x|` ensures.
const RANGE_MARGIN: f64 = 2.01;

/// A wide residue is cut here into two digits: at half of the widest prime's 50 bits.
const DIGIT_BITS: u32 = 25;

/// How many of a family's carriers recover a sum of `terms` signed products of integers up to
/// `largest`.
pub(super) fn primes_needed<F: Family>(largest: u64, terms: usize) -> Option<usize> {
    let largest = largest as f64;
    let (range, mut product) = (RANGE_MARGIN * largest * largest * terms as f64, 1.0);
    let last = F::CARRIERS.iter().position(|&p| {
        product *= p.wide() as f64;
        product > range
    });
    last.map(|last| last + 1)
}

#[derive(Clone, Copy)]
struct Weight {
    value: u64,
    /// `⌊2^32 · value / m⌋`.
    fraction: u32,
}

/// The constants for one prime.
struct Term {
    /// `⌊2^(POINT_BITS + BITS − TOP_BITS) / p⌋`.
    reciprocal: u32,
    /// Those of the low digit, and of the high one if the family is wide.
    weights: [Weight; 2],
}

pub(super) struct Crt<F: Family> {
    ring: Ring,
    /// `(P/pᵢ)⁻¹ mod pᵢ`.
    pub cofactor_inverses: Vec<F::Word>,
    terms: Vec<Term>,
    /// The weight of `k`, which is `−P`.
    last: Weight,
    family: PhantomData<F>,
}

impl<F: Family> Crt<F> {
    pub(super) fn new(ring: Ring, count: usize) -> Self {
        let primes = &F::CARRIERS[..count];
        // The product of all the primes but one. Leaving out none gives P.
        let cofactor = |ring: Ring, left_out: usize| {
            let others = primes.iter().enumerate().filter(|&(i, _)| i != left_out);
            others.fold(ring.reduce(1), |product, (_, p)| ring.mul(product, ring.reduce(p.wide())))
        };
        let weight = |value: u64| Weight {
            value,
            fraction: ((u128::from(value) << 32) / ring.size()) as u32,
        };
        let term = |(i, p): (usize, &F::Word)| {
            let low = cofactor(ring, i);
            Term {
                reciprocal: ((1 << (POINT_BITS + F::BITS - TOP_BITS)) / p.wide()) as u32,
                weights: [low, ring.mul(low, ring.reduce(1 << DIGIT_BITS))].map(weight),
            }
        };
        let inverse = |(i, p): (usize, &F::Word)| {
            let field = Ring::of(p.wide().into());
            F::Word::from_low(
                field.inv(cofactor(field, i)).expect("the carriers are distinct primes"),
            )
        };
        Self {
            ring,
            cofactor_inverses: primes.iter().enumerate().map(inverse).collect(),
            terms: primes.iter().enumerate().map(term).collect(),
            last: weight(ring.neg(cofactor(ring, count))),
            family: PhantomData,
        }
    }

    /// Sets `out` from the `yᵢ`, which are `stride` apart. Each is padded to whole vectors.
    pub(super) fn combine(
        &self,
        backend: Backend,
        residues: &[F::Word],
        stride: usize,
        out: WordsMut,
    ) {
        match out {
            WordsMut::Narrow(out) => self.combine_words(backend, residues, stride, out),
            WordsMut::Wide(out) => self.combine_words(backend, residues, stride, out),
            WordsMut::Triple(out) => for_spans(out, |at, out| match self.terms.len() {
                3 => self.combine_whole::<3>(&residues[at..], stride, out),
                4 => self.combine_whole::<4>(&residues[at..], stride, out),
                5 => self.combine_whole::<5>(&residues[at..], stride, out),
                _ => self.combine_whole::<6>(&residues[at..], stride, out),
            }),
        }
    }

    /// The same sum modulo 2^192, which holds it whole, for `N` primes.
    fn combine_whole<const N: usize>(
        &self,
        residues: &[F::Word],
        stride: usize,
        out: &mut [[u64; 3]],
    ) {
        let cofactor = |left_out: usize, sign: [u64; 3]| {
            let others = F::CARRIERS[..N].iter().enumerate().filter(|&(i, _)| i != left_out);
            others.fold(sign, |product, (_, p)| dot([(product, p.wide())].into_iter()))
        };
        let cofactors: [_; N] = std::array::from_fn(|i| cofactor(i, [1, 0, 0]));
        let rows: [_; N] = std::array::from_fn(|i| &residues[i * stride..][..out.len()]);
        let reciprocals: [u64; N] = std::array::from_fn(|i| self.terms[i].reciprocal.into());
        let minus_product = cofactor(N, [u64::MAX; 3]);
        for (at, out) in out.iter_mut().enumerate() {
            let ys = rows.map(|row| row[at].wide());
            let k = (0..N).map(|i| (ys[i] >> (F::BITS - TOP_BITS)) * reciprocals[i]).sum::<u64>();
            let k = (k + (1 << (POINT_BITS - 1))) >> POINT_BITS;
            *out = dot((0..N).map(|i| (cofactors[i], ys[i])).chain([(minus_product, k)]));
        }
    }

    fn combine_words<W: Word>(
        &self,
        backend: Backend,
        residues: &[F::Word],
        stride: usize,
        out: &mut [W],
    ) {
        for_spans(out, |at, out| {
            let residues = &residues[at..];
            if tuned::vector_kernels() && self.suits_lanes() {
                dispatch!(backend, |S| self.by_lanes::<IntegersOf<S>, W>(residues, stride, out));
            } else {
                out.iter_mut()
                    .enumerate()
                    .for_each(|(i, out)| *out = W::from_low(self.singly(&residues[i..], stride)));
            }
        });
    }

    /// Whether the estimate of the quotient is good enough. Five narrow carriers add up to less than
    /// 2^32, so the remainder is below `2m`, which fits in a word up to 2^63. Wide digits add up to
    /// less than 2^29, so it is below `9m/8`, and the estimate's fraction shows where it may pass `m`.
    fn suits_lanes(&self) -> bool {
        F::BITS > 32 || (self.terms.len() <= 5 && self.ring.size() <= 1 << 63)
    }

    /// For a narrow family, whose residues are one digit each.
    fn singly(&self, residues: &[F::Word], stride: usize) -> u64 {
        let (mut k, mut sum) = (1 << (POINT_BITS - 1), 0);
        for (term, y) in self.terms.iter().zip(residues.iter().step_by(stride)) {
            k += (y.wide() >> (F::BITS - TOP_BITS)) * u64::from(term.reciprocal);
            sum += u128::from(y.wide()) * u128::from(term.weights[0].value);
        }
        self.ring.reduce_short(sum + u128::from(k >> POINT_BITS) * u128::from(self.last.value))
    }

    #[inline(always)]
    fn by_lanes<V: Integers, W: Word>(&self, residues: &[F::Word], stride: usize, out: &mut [W]) {
        let max = self.ring.minus_one();
        let m = max.wrapping_add(1);
        for (out, at) in out.chunks_mut(V::WIDTH).zip((0..).step_by(V::WIDTH)) {
            let mut row = [W::ZERO; MAX_WIDTH];
            if W::BITS == 32 && max >> 31 == 0 {
                let rest = self
                    .remainder::<V, false>(&residues[at..], stride)
                    .low
                    .fold(V::splat(m as u32))
                    .row();
                row.iter_mut()
                    .zip(rest.as_ref())
                    .for_each(|(out, &rest)| *out = W::from_low(rest.into()));
            } else {
                let Remainder { low, high, fraction } =
                    self.remainder::<V, true>(&residues[at..], stride);
                // Above 2^63 the sign of `rest − m` can be read only where the two are close. The estimate
                // is short by under 1/8, so a fraction below 3/4 means that `rest < m`.
                let threshold = if max >> 63 == 0 { 0 } else { 3 << 30 };
                let (mut rests, fractions) = ([0; MAX_WIDTH], fraction.row());
                V::Sums::write_halves(low, high, &mut rests);
                for i in 0..V::WIDTH {
                    let less = rests[i].wrapping_sub(m);
                    let is_past = (less as i64 >= 0) & (fractions.as_ref()[i] >= threshold);
                    row[i] = W::from_low(if is_past { less } else { rests[i] });
                }
            }
            if out.len() == V::WIDTH {
                out.copy_from_slice(&row[..V::WIDTH]);
            } else {
                out.copy_from_slice(&row[..out.len()]);
            }
        }
    }

    /// `S` less `m` times the estimate of its quotient: the low 64 bits if `IS_WIDE`, and else 32.
    #[inline(always)]
    fn remainder<V: Integers, const IS_WIDE: bool>(
        &self,
        residues: &[F::Word],
        stride: usize,
    ) -> Remainder<V> {
        let mut k = V::splat(1 << (POINT_BITS - 1));
        let mut sum =
            Sum::<V, IS_WIDE> { quotient: V::Sums::zero(), low: V::Sums::zero(), top: V::splat(0) };
        for (i, term) in self.terms.iter().enumerate() {
            let top_bits = match F::Word::reveal(&residues[i * stride..]) {
                Words::Narrow(words) => {
                    let y = V::read(words);
                    sum.add(y, term.weights[0]);
                    y.shr(F::BITS - TOP_BITS)
                }
                Words::Wide(words) => {
                    let (low, high) = V::Sums::read_halves(words);
                    let upper = high.shl(32 - DIGIT_BITS).add(low.shr(DIGIT_BITS));
                    sum.add(low.sub(upper.shl(DIGIT_BITS)), term.weights[0]);
                    sum.add(upper, term.weights[1]);
                    upper.shr(F::BITS.saturating_sub(TOP_BITS + DIGIT_BITS))
                }
            };
            k = k.add(top_bits.mul_low(V::splat(term.reciprocal)));
        }
        sum.add(k.shr(POINT_BITS), self.last);
        let (quotient, fraction) = (sum.quotient.high(), sum.quotient.low());
        // `!(m − 1)` is `−m` modulo 2^64.
        sum.add(quotient, Weight { value: !self.ring.minus_one(), fraction: 0 });
        if IS_WIDE {
            Remainder { low: sum.low.low(), high: sum.low.high().add(sum.top), fraction }
        } else {
            Remainder { low: sum.top, high: V::splat(0), fraction }
        }
    }
}

/// `Σ weight·digit` modulo 2^192, for a few digits of up to 50 bits.
#[inline(always)]
fn dot(pairs: impl Iterator<Item = ([u64; 3], u64)>) -> [u64; 3] {
    let (low, middle, top) = pairs.fold((0, 0, 0u64), |(low, middle, top), ([a, b, c], digit)| {
        let times = |word: u64| u128::from(word) * u128::from(digit);
        (low + times(a), middle + times(b), top.wrapping_add(c.wrapping_mul(digit)))
    });
    let middle = middle + (low >> 64);
    [low as u64, middle as u64, top.wrapping_add((middle >> 64) as u64)]
}

struct Remainder<V> {
    low: V,
    high: V,
    /// What the estimate of the quotient had after its point.
    fraction: V,
}

/// The estimate of the quotient, and the low word of the sum: of 64 bits if `IS_WIDE`, and else 32.
struct Sum<V: Integers, const IS_WIDE: bool> {
    quotient: V::Sums,
    /// The full products by the low halves of the weights, if the word is wide.
    low: V::Sums,
    /// The products by the top 32 bits of the word.
    top: V,
}

impl<V: Integers, const IS_WIDE: bool> Sum<V, IS_WIDE> {
    #[inline(always)]
    fn add(&mut self, digit: V, weight: Weight) {
        self.quotient = self.quotient.mul_add(digit, V::splat(weight.fraction));
        let mut top = weight.value;
        if IS_WIDE {
            self.low = self.low.mul_add(digit, V::splat(top as u32));
            top >>= 32;
        }
        self.top = self.top.add(digit.mul_low(V::splat(top as u32)));
    }
}
