//! Division, by Barrett's method.

use super::Bits;
use super::words;
use crate::support::tuning::SHIFTED_DIVISION_MAX;

/// A polynomial `f` of degree `d`, prepared for quotients of degree up to some `k` at a time.
#[derive(Clone)]
pub(crate) struct Divisor {
    pub poly: Bits,
    /// `⌊x^(d+k) / f⌋`.
    reciprocal: Bits,
}

/// `⌊x^(d+k) / f⌋`. If `g` is that for `j`, then `⌊g²·f / x^d⌋` is for `2j`: Newton's step, in
/// characteristic 2. Only the top `k + 1` terms of `f` matter.
fn reciprocal(f: &Bits, k: usize) -> Bits {
    let top = f.above(f.len().saturating_sub(k + 1));
    if k < 64 {
        let divisor = top.words[0] << top.words[0].leading_zeros();
        let (mut rest, mut quotient) = (1u64 << 63, 0);
        for _ in 0..=k {
            (rest, quotient) = ((rest ^ ((rest >> 63) * divisor)) << 1, quotient << 1 | rest >> 63);
        }
        return Bits::new(vec![quotient]);
    }
    let half = reciprocal(&top, k.div_ceil(2));
    half.mul(&half).mul(&top).above(top.len() - 1 + k % 2)
}

/// The quotient and the remainder.
fn divide_words(mut a: u64, b: u64) -> (u64, u64) {
    let mut quotient = 0;
    while let Some(place) = b.leading_zeros().checked_sub(a.leading_zeros()) {
        (a, quotient) = (a ^ b << place, quotient | 1 << place);
    }
    (quotient, a)
}

impl Divisor {
    /// For products of remainders. `poly` is not zero.
    pub(crate) fn new(poly: Bits) -> Self {
        Self { reciprocal: reciprocal(&poly, poly.len().max(64) - 1), poly }
    }

    /// The remainder. Each block of the quotient, from the top, goes to `found` with its place.
    fn divide(&self, mut rest: Bits, mut found: impl FnMut(&Bits, usize)) -> Bits {
        let (d, k) = (self.poly.len() - 1, self.reciprocal.len() - 1);
        while rest.len() > d {
            let place = rest.len().saturating_sub(d + k + 1);
            let block = rest.above(place + d).mul(&self.reciprocal).above(k);
            found(&block, place);
            if place == 0 {
                return rest.plus_low_product(&block, &self.poly, d);
            }
            rest.add_shifted(&block.mul(&self.poly), place);
        }
        rest
    }

    pub(crate) fn reduce(&self, f: Bits) -> Bits {
        self.divide(f, |_, _| {})
    }

    /// The remainder of a product.
    pub(crate) fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        if let ([a], [b], [f], [reciprocal]) =
            (&a.words[..], &b.words[..], &self.poly.words[..], &self.reciprocal.words[..])
            && (a | b) >> f.ilog2() == 0
        {
            let times = |a: u64, b: u64| {
                let mut words = [0; 2];
                words::add_product(&mut words, &[a], &[b]);
                u128::from(words[1]) << 64 | u128::from(words[0])
            };
            let product = times(*a, *b);
            let quotient = times((product >> f.ilog2()) as u64, *reciprocal) >> 63;
            return Bits::new(vec![(product ^ times(quotient as u64, *f)) as u64]);
        }
        self.reduce(a.mul(b))
    }
}

impl Bits {
    /// The quotient and the remainder, by a divisor that is not zero.
    pub(crate) fn quo_rem(mut self, divisor: &Self) -> (Self, Self) {
        if let (Some(a), Some(b)) = (self.as_word(), divisor.as_word()) {
            let (quotient, rest) = divide_words(a, b);
            return (Self::of_word(quotient), self.with_word(rest));
        }
        let excess = self.len().saturating_sub(divisor.len());
        let mut quotient = Self::default();
        if excess <= SHIFTED_DIVISION_MAX.get() {
            quotient.words.push(0);
            while let Some(place) = self.len().checked_sub(divisor.len()) {
                self.add_shifted(divisor, place);
                quotient.words[0] |= 1 << place;
            }
            quotient.trim();
            return (quotient, self);
        }
        let reciprocal = reciprocal(divisor, excess.min(divisor.len().max(512) - 1));
        let rest = Divisor { poly: divisor.clone(), reciprocal }
            .divide(self, |block, place| quotient.add_shifted(block, place));
        (quotient, rest)
    }

    pub(super) fn quo(self, divisor: &Self) -> Self {
        match (self.as_word(), divisor.as_word()) {
            (_, Some(1)) => self,
            (Some(a), Some(b)) => self.with_word(divide_words(a, b).0),
            _ => self.quo_rem(divisor).0,
        }
    }
}
