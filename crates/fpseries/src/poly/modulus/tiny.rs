//! Products modulo a polynomial of so low a degree that every loop unrolls.

use crate::kernels::Sum;
use crate::modular::{Exponent, Ring, Word};
use crate::support::terms::trimmed;

const DEGREE_MAX: usize = 8;

/// A monic polynomial whose degree `d` is from 2 to [`DEGREE_MAX`].
#[derive(Clone)]
pub(super) struct Tiny<W> {
    ring: Ring<W>,
    degree: usize,
    /// Row `i < d` is the remainder of `x^(d+i)`.
    table: [[W; DEGREE_MAX]; DEGREE_MAX],
}

/// Calls a method with the kind of sum and the degree as its parameters.
macro_rules! unrolled {
    ($this:ident.$method:ident($a:expr, $b:expr)) => {
        if $this.ring.is_small() {
            unrolled!($this.$method($a, $b), u64)
        } else {
            unrolled!($this.$method($a, $b), Sum)
        }
    };
    ($this:ident.$method:ident($a:expr, $b:expr), $total:ty) => {
        match $this.degree {
            2 => $this.$method::<$total, 2>($a, $b),
            3 => $this.$method::<$total, 3>($a, $b),
            4 => $this.$method::<$total, 4>($a, $b),
            5 => $this.$method::<$total, 5>($a, $b),
            6 => $this.$method::<$total, 6>($a, $b),
            7 => $this.$method::<$total, 7>($a, $b),
            _ => $this.$method::<$total, 8>($a, $b),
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
            let mut sum = Sum::of(*low);
            high.iter().zip(&self.table).for_each(|(&term, row)| sum.add_product(term, row[k]));
            *low = sum.reduce(self.ring);
        }
    }

    /// The product of two remainders.
    #[inline(never)]
    pub(super) fn mul(&self, a: &[W], b: &[W]) -> Vec<W> {
        unrolled!(self.mul_slices(a, b))
    }

    /// A remainder to the exponent's magnitude, which is not zero.
    #[inline(never)]
    pub(super) fn pow(&self, base: &[W], exponent: &Exponent) -> Vec<W> {
        unrolled!(self.power(base, exponent))
    }

    fn mul_slices<S: Total, const D: usize>(&self, a: &[W], b: &[W]) -> Vec<W> {
        trimmed(&self.product::<S, D>(&padded(a), &padded(b))).to_vec()
    }

    fn power<S: Total, const D: usize>(&self, base: &[W], exponent: &Exponent) -> Vec<W> {
        let (is_linear, base) = (base.len() == 2 && base[1] == W::ONE, padded::<W, D>(base));
        let mut power = base;
        for bit in exponent.bits().skip(1) {
            power = self.product::<S, D>(&power, &power);
            if bit && is_linear {
                power = self.times_linear::<S, D>(&power, base[0]);
            } else if bit {
                power = self.product::<S, D>(&power, &base);
            }
        }
        trimmed(&power).to_vec()
    }

    /// `a · (x + c)`.
    #[inline(always)]
    fn times_linear<S: Total, const D: usize>(&self, a: &[W; D], c: W) -> [W; D] {
        let mut out = [W::ZERO; D];
        for k in 0..D {
            let mut sum = S::default();
            sum.add(a[k], c);
            sum.add(a[D - 1], self.table[0][k]);
            sum.add(if k > 0 { a[k - 1] } else { W::ZERO }, W::ONE);
            out[k] = sum.residue(self.ring);
        }
        out
    }

    #[inline(always)]
    fn product<S: Total, const D: usize>(&self, a: &[W; D], b: &[W; D]) -> [W; D] {
        let (mut high, mut out) = ([W::ZERO; D], [W::ZERO; D]);
        for k in 1..D {
            let mut sum = S::default();
            (k..D).for_each(|i| sum.add(a[i], b[D - 1 + k - i]));
            high[k - 1] = sum.residue(self.ring);
        }
        for k in 0..D {
            let mut sum = S::default();
            (0..k + 1).for_each(|i| sum.add(a[i], b[k - i]));
            (0..D - 1).for_each(|i| sum.add(high[i], self.table[i][k]));
            out[k] = sum.residue(self.ring);
        }
        out
    }
}

/// A sum of at most 16 products, which fits in one word for a small modulus.
trait Total: Default {
    fn add<W: Word>(&mut self, a: W, b: W);
    fn residue<W: Word>(self, ring: Ring<W>) -> W;
}

impl Total for u64 {
    #[inline(always)]
    fn add<W: Word>(&mut self, a: W, b: W) {
        *self += a.wide() * b.wide();
    }
    #[inline(always)]
    fn residue<W: Word>(self, ring: Ring<W>) -> W {
        ring.reduce(self)
    }
}

impl Total for Sum {
    #[inline(always)]
    fn add<W: Word>(&mut self, a: W, b: W) {
        self.add_product(a, b);
    }
    #[inline(always)]
    fn residue<W: Word>(self, ring: Ring<W>) -> W {
        self.reduce(ring)
    }
}
