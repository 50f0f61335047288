//! Products modulo a polynomial of so low a degree that every loop unrolls.

use crate::modular::slices::trimmed;
use crate::modular::{Exponent, Ring, Sum, Word};

const DEGREE_MAX: usize = 8;

/// A monic polynomial whose degree `d` is from 2 to [`DEGREE_MAX`].
pub(super) struct Tiny<W> {
    ring: Ring<W>,
    degree: usize,
    /// Row `i < d` is the remainder of `x^(d+i)`.
    table: [[W; DEGREE_MAX]; DEGREE_MAX],
}

/// Calls a method with the degree as its constant.
macro_rules! unrolled {
    ($this:ident.$method:ident($($argument:expr),*)) => {
        match $this.degree {
            2 => $this.$method::<2>($($argument),*),
            3 => $this.$method::<3>($($argument),*),
            4 => $this.$method::<4>($($argument),*),
            5 => $this.$method::<5>($($argument),*),
            6 => $this.$method::<6>($($argument),*),
            7 => $this.$method::<7>($($argument),*),
            _ => $this.$method::<8>($($argument),*),
        }
    };
}

#[inline(always)]
fn padded<W: Word, const D: usize>(terms: &[W]) -> [W; D] {
    std::array::from_fn(|i| terms.get(i).copied().unwrap_or_default())
}

impl<W: Word> Tiny<W> {
    /// The one modulo which `x^d` is `tail`.
    pub(super) fn new(ring: Ring<W>, tail: &[W]) -> Self {
        let (degree, mut table) = (tail.len(), [padded(tail); DEGREE_MAX]);
        for i in 1..degree {
            let (last, mut lower) = (table[i - 1], W::ZERO);
            for (k, &term) in tail.iter().enumerate() {
                (table[i][k], lower) = (ring.mul_add(last[degree - 1], term, lower), last[k]);
            }
        }
        Self { ring, degree, table }
    }

    /// Folds at most `d` `high` terms into the `d` `low` ones.
    pub(super) fn reduce(&self, low: &mut [W], high: &[W]) {
        for (k, low) in low.iter_mut().enumerate() {
            *low = self
                .ring
                .add(*low, self.sum(high.iter().zip(&self.table).map(|(&a, row)| (a, row[k]))));
        }
    }

    /// The product of two remainders.
    pub(super) fn mul(&self, a: &[W], b: &[W]) -> Vec<W> {
        unrolled!(self.mul_slices(a, b))
    }

    /// A remainder to the exponent's magnitude, which is not zero.
    pub(super) fn pow(&self, base: &[W], exponent: &Exponent) -> Vec<W> {
        unrolled!(self.power(base, exponent))
    }

    fn mul_slices<const D: usize>(&self, a: &[W], b: &[W]) -> Vec<W> {
        trimmed(&self.product::<D>(&padded(a), &padded(b))).to_vec()
    }

    fn power<const D: usize>(&self, base: &[W], exponent: &Exponent) -> Vec<W> {
        let (is_linear, base) = (base.len() == 2 && base[1] == W::ONE, padded::<W, D>(base));
        let mut power = base;
        for bit in exponent.bits().skip(1) {
            power = self.product(&power, &power);
            if bit && is_linear {
                power = self.times_linear(&power, base[0]);
            } else if bit {
                power = self.product(&power, &base);
            }
        }
        trimmed(&power).to_vec()
    }

    /// The sum of the products of at most 16 pairs, which fits in a word for a small modulus.
    #[inline(always)]
    fn sum(&self, pairs: impl Iterator<Item = (W, W)>) -> W {
        if self.ring.is_small() {
            return self.ring.reduce(pairs.map(|(a, b)| a.wide() * b.wide()).sum());
        }
        let mut sum = Sum::default();
        pairs.for_each(|(a, b)| sum.add_product(a, b));
        sum.reduce(self.ring)
    }

    /// `a · (x + c)`.
    #[inline(always)]
    fn times_linear<const D: usize>(&self, a: &[W; D], c: W) -> [W; D] {
        let mut out = [W::ZERO; D];
        for k in 0..D {
            let sum = self.sum([(a[k], c), (a[D - 1], self.table[0][k])].into_iter());
            out[k] = if k > 0 { self.ring.add(sum, a[k - 1]) } else { sum };
        }
        out
    }

    fn product<const D: usize>(&self, a: &[W; D], b: &[W; D]) -> [W; D] {
        let (mut high, mut out) = ([W::ZERO; D], [W::ZERO; D]);
        for k in 1..D {
            high[k - 1] = self.sum((k..D).map(|i| (a[i], b[D - 1 + k - i])));
        }
        for (k, out) in out.iter_mut().enumerate() {
            let folded = (0..D - 1).map(|i| (high[i], self.table[i][k]));
            *out = self.sum((0..k + 1).map(|i| (a[i], b[k - i])).chain(folded));
        }
        out
    }
}
