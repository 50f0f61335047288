//! Modular composition, by Brent and Kung's method.

use super::words::add;
use super::{Bits, Divisor};

impl Divisor {
    /// The remainder of `outer(inner)`: Horner's rule in `inner^m`, over sums of its lower powers.
    pub(crate) fn compose(&self, outer: &Bits, inner: Bits) -> Bits {
        let m = outer.len().isqrt() + 1;
        let mut powers = vec![self.reduce(Bits::monomial(0)), self.reduce(inner)];
        for k in 2..=m {
            powers.push(self.mul(&powers[k / 2], &powers[k - k / 2]));
        }
        (0..outer.len()).step_by(m).rev().fold(Bits::default(), |value, start| {
            let mut words = self.mul(&value, &powers[m]).words;
            words.resize(self.poly.words.len(), 0);
            for first in (0..m).step_by(64) {
                let mut terms =
                    outer.word_at(start + first) & u64::MAX >> (first + 64).saturating_sub(m);
                while terms != 0 {
                    add(&mut words, &powers[first + terms.trailing_zeros() as usize].words);
                    terms &= terms - 1;
                }
            }
            Bits::new(words)
        })
    }
}
