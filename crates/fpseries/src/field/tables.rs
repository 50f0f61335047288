//! Fields of at most 2^16 elements, by tables of logarithms.

use super::adder::Adder;
use super::number::FieldNumber;
use super::sums::{Pairs, Sums, Tiled};
use crate::modular::factorize;
use crate::support::term::Term;

/// So few additions cost less than to gather the slots of a sum.
const SINGLY_MAX: usize = 3;

/// With `n` units, and a generator `g` of them.
pub(super) struct Tables {
    prime: u32,
    units: u32,
    /// That of zero is `2n`, so that the sum of two tells a product that is zero.
    logs: Vec<u32>,
    /// `g^i` for `i < 2n`, and zero up to `4n`.
    powers: Vec<u16>,
    /// This and the rest are for an odd characteristic.
    adder: Option<Adder>,
    /// The powers with each digit in a slot of its own, so that a sum of them is one of integers.
    spread: Vec<u64>,
    slot_bits: u32,
    /// The value of each digit's place.
    places: Vec<u32>,
    /// The most that can be added to an element before a slot overflows.
    run: usize,
    /// `⌈2^64/p⌉`.
    reciprocal: u64,
}

impl Tables {
    pub(super) const ORDER_MAX: u128 = 1 << 16;

    /// From the field's slower arithmetic.
    pub(super) fn new(prime: u32, degree: u32, slow: &dyn Sums) -> Self {
        let units = prime.pow(degree) - 1;
        let times =
            |a: u64, b: u64| slow.sum_onto(&FieldNumber::ZERO, &[(&a.into(), &b.into())]).word();
        let power = |g: u64, exponent: u64| {
            (0..u16::BITS).rfold(1, |power, bit| {
                times(times(power, power), if exponent >> bit & 1 == 1 { g } else { 1 })
            })
        };
        let primes = factorize(units.into());
        let generates = |&g: &u64| primes.iter().all(|&(r, _)| power(g, u64::from(units) / r) != 1);
        let g = (1..).find(generates).expect("the units are cyclic");
        let cycle = std::iter::successors(Some(1), |&power| Some(times(power.into(), g) as u16));
        let cycle: Vec<u16> = cycle.take(units as usize).collect();
        let mut logs = vec![2 * units; units as usize + 1];
        cycle.iter().zip(0..).for_each(|(&power, log)| logs[usize::from(power)] = log);

        let (slot_bits, places) =
            ((64 / degree).min(32), (0..degree).map(|i| prime.pow(i)).collect::<Vec<_>>());
        let odd = cycle.iter().map(|&power| u32::from(power)).filter(|_| prime > 2);
        let spread = |power: u32| {
            places
                .iter()
                .rfold(0, |high, place| high << slot_bits | u64::from(power / place % prime))
        };
        Self {
            prime,
            units,
            powers: extended(&cycle),
            adder: (prime > 2).then(|| Adder::new(prime, degree)),
            spread: extended(&odd.map(spread).collect::<Vec<_>>()),
            logs,
            slot_bits,
            places,
            run: ((u32::MAX >> (32 - slot_bits)) / (prime - 1) - 1) as usize,
            reciprocal: u64::MAX / u64::from(prime) + 1,
        }
    }

    #[inline(always)]
    fn log(&self, a: u64) -> usize {
        self.logs[a as usize] as usize
    }

    #[inline(always)]
    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        self.powers[self.log(a) + self.log(b)].into()
    }

    /// For a unit.
    #[inline]
    pub(super) fn inv(&self, a: u64) -> u64 {
        self.powers[self.units as usize - self.log(a)].into()
    }

    #[inline(always)]
    pub(super) fn add(&self, a: u64, b: u64) -> u64 {
        self.adder.as_ref().map_or(a ^ b, |adder| adder.add()(a, b))
    }

    /// `first + Σ a·b`.
    #[inline(always)]
    pub(super) fn sum_of<'a>(
        &self,
        first: u64,
        pairs: impl Iterator<Item = (&'a FieldNumber, &'a FieldNumber)>,
    ) -> u64 {
        self.sum_powers(first, pairs.map(|(a, b)| self.log(a.word()) + self.log(b.word())))
    }

    /// `first + Σ g^log`.
    #[inline(always)]
    fn sum_powers(&self, mut first: u64, mut logs: impl Iterator<Item = usize>) -> u64 {
        if self.prime == 2 {
            return logs.fold(first, |sum, log| sum ^ u64::from(self.powers[log]));
        }
        if logs.size_hint().1.is_some_and(|len| len <= SINGLY_MAX) {
            return logs.fold(first, |sum, log| self.add(sum, self.powers[log].into()));
        }
        loop {
            let (mut slots, mut room) = (self.spread[self.log(first)], self.run);
            while room > 0
                && let Some(log) = logs.next()
            {
                (slots, room) = (slots + self.spread[log], room - 1);
            }
            first = self.gather(slots);
            if room > 0 {
                return first;
            }
        }
    }

    /// `factor·a`. This and the next three are apart from their callers, so that the tables stay in registers.
    #[inline(never)]
    pub(super) fn scaled(&self, a: &[FieldNumber], factor: u64) -> Vec<FieldNumber> {
        let (logs, powers) = (&self.logs[..], &self.powers[self.log(factor)..]);
        a.iter().map(move |a| u64::from(powers[logs[a.word() as usize] as usize]).into()).collect()
    }

    /// `a + b`, as far as both go.
    #[inline(never)]
    pub(super) fn sums(&self, a: &[FieldNumber], b: &[FieldNumber]) -> Vec<FieldNumber> {
        let pairs = a.iter().zip(b).map(|(a, b)| (a.word(), b.word()));
        match self.adder.as_ref().map(Adder::add) {
            None => pairs.map(|(a, b)| (a ^ b).into()).collect(),
            Some(add) => pairs.map(move |(a, b)| add(a, b).into()).collect(),
        }
    }

    /// `a += factor·b`, as far as both go.
    #[inline(never)]
    pub(super) fn add_scaled(&self, a: &mut [FieldNumber], b: &[FieldNumber], factor: u64) {
        let (logs, powers) = (&self.logs[..], &self.powers[self.log(factor)..]);
        let times = move |b: &FieldNumber| u64::from(powers[logs[b.word() as usize] as usize]);
        let pairs = a.iter_mut().zip(b);
        match (self.adder.as_ref().map(Adder::add), factor) {
            (None, 1) => pairs.for_each(|(a, b)| a.set_word(a.word() ^ b.word())),
            (None, _) => pairs.for_each(|(a, b)| a.set_word(a.word() ^ times(b))),
            (Some(add), 1) => pairs.for_each(|(a, b)| a.set_word(add(a.word(), b.word()))),
            (Some(add), _) => pairs.for_each(|(a, b)| a.set_word(add(a.word(), times(b)))),
        }
    }

    /// As [`Sums::eliminate`].
    #[inline(never)]
    pub(super) fn eliminate_singly(
        &self,
        factors: [&FieldNumber; 3],
        row: &mut [FieldNumber],
        other: &[FieldNumber],
    ) {
        let [own, upper, lower] = factors.map(|factor| &self.powers[self.log(factor.word())..]);
        let mut below = self.log(other[0].word());
        for (term, other) in row.iter_mut().zip(&other[1..]) {
            let sum = self.add(own[self.log(term.word())].into(), upper[below].into());
            below = self.log(other.word());
            term.set_word(self.add(sum, lower[below].into()));
        }
    }

    /// The value of a polynomial at a unit. No product waits for another, as it would by Horner's rule.
    pub(super) fn evaluate(&self, terms: &[FieldNumber], x: u64) -> u64 {
        let (step, units, mut power) = (self.log(x), self.units as usize, 0);
        let logs = terms.iter().map(|term| {
            let log = self.log(term.word()) + power;
            power = (power + step).min((power + step).wrapping_sub(units));
            log
        });
        self.sum_powers(0, logs)
    }

    /// The element whose digits are the slots modulo `p`. A remainder is `p` times the fraction of its quotient (Lemire,
    /// Kaser and Kurz, "Faster remainder by direct computation", 2019).
    #[inline(always)]
    fn gather(&self, mut slots: u64) -> u64 {
        let mut number = 0;
        for &place in &self.places {
            let fraction = self.reciprocal.wrapping_mul(slots & ((1 << self.slot_bits) - 1));
            number +=
                ((u128::from(fraction) * u128::from(self.prime)) >> 64) as u64 * u64::from(place);
            slots >>= self.slot_bits;
        }
        number
    }
}

/// A cycle twice, and then as many zeros and one more.
fn extended<T: Copy + Default>(cycle: &[T]) -> Vec<T> {
    let mut table = vec![T::default(); 4 * cycle.len() + 1];
    table.iter_mut().zip(cycle.iter().chain(cycle)).for_each(|(entry, &value)| *entry = value);
    table
}

/// For an odd characteristic.
impl Tiled for Tables {
    type Factor = u32;

    const TILE: usize = 1;

    #[inline(always)]
    fn unpack(&self, number: &FieldNumber) -> u32 {
        self.logs[number.word() as usize]
    }

    #[inline(always)]
    fn add_combination(&self, out: &mut [FieldNumber], factors: &[u32], rows: &[u32], _: usize) {
        let (first, logs) =
            (out[0].word(), factors.iter().zip(rows).map(|(a, b)| (a + b) as usize));
        out[0].set_word(if (SINGLY_MAX + 1..=self.run).contains(&factors.len()) {
            self.gather(
                logs.fold(self.spread[self.log(first)], |slots, log| slots + self.spread[log]),
            )
        } else {
            self.sum_powers(first, logs)
        });
    }

    fn sum(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        self.sum_of(first.word(), pairs.iter().copied()).into()
    }
}
