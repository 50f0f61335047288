//! Powers modulo a polynomial of so low a degree that every loop unrolls, and nothing is allocated.

use crate::modular::slices::trimmed;
use crate::modular::{Exponent, Ring, Sum, Word};

/// `base` to the exponent's magnitude, where `x^d` is `tail`, for `d` from 2 to 8.
pub(super) fn pow<W: Word>(ring: Ring<W>, tail: &[W], base: &[W], exponent: &Exponent) -> Vec<W> {
    let power = match tail.len() {
        2 => Tiny::<W, 2>::pow,
        3 => Tiny::<W, 3>::pow,
        4 => Tiny::<W, 4>::pow,
        5 => Tiny::<W, 5>::pow,
        6 => Tiny::<W, 6>::pow,
        7 => Tiny::<W, 7>::pow,
        _ => Tiny::<W, 8>::pow,
    };
    power(ring, tail, base, exponent)
}

struct Tiny<W, const D: usize> {
    ring: Ring<W>,
    /// Row `i` is the remainder of `x^(D+i)`.
    table: [[W; D]; D],
}

impl<W: Word, const D: usize> Tiny<W, D> {
    fn pow(ring: Ring<W>, tail: &[W], base: &[W], exponent: &Exponent) -> Vec<W> {
        let padded =
            |terms: &[W]| std::array::from_fn(|i| terms.get(i).copied().unwrap_or_default());
        let mut this = Self { ring, table: [padded(tail); D] };
        for i in 1..D - 1 {
            this.table[i] = this.mul_linear(&this.table[i - 1], W::ZERO);
        }
        let (is_linear, base) = (base.len() == 2 && base[1] == W::ONE, padded(base));
        let mut power = base;
        for bit in exponent.bits().skip(1) {
            power = this.mul(&power, &power);
            if bit {
                power = if is_linear {
                    this.mul_linear(&power, base[0])
                } else {
                    this.mul(&power, &base)
                };
            }
        }
        trimmed(&power).to_vec()
    }

    /// `a · (x + c)`.
    #[inline(always)]
    fn mul_linear(&self, a: &[W; D], c: W) -> [W; D] {
        let mut out = [W::ZERO; D];
        for k in 0..D {
            let mut sum = Sum::default();
            sum.add_product(a[k], c);
            sum.add_product(a[D - 1], self.table[0][k]);
            out[k] = self.ring.add(sum.reduce(self.ring), if k > 0 { a[k - 1] } else { W::ZERO });
        }
        out
    }

    #[inline(always)]
    fn mul(&self, a: &[W; D], b: &[W; D]) -> [W; D] {
        let (mut high, mut out) = ([W::ZERO; D], [W::ZERO; D]);
        for k in 1..D {
            let mut sum = Sum::default();
            (k..D).for_each(|i| sum.add_product(a[i], b[D - 1 + k - i]));
            high[k - 1] = sum.reduce(self.ring);
        }
        for k in 0..D {
            let mut sum = Sum::default();
            (0..k + 1).for_each(|i| sum.add_product(a[i], b[k - i]));
            (0..D - 1).for_each(|i| sum.add_product(high[i], self.table[i][k]));
            out[k] = sum.reduce(self.ring);
        }
        out
    }
}
