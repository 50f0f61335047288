//! Roots in any field of odd order `p`, by random splitting.
//!
//! If `2^t` divides `p − 1`, then at each root `h = (x + a)^((p−1)/2^t)` is a `2^t`-th root of unity.
//! Each of `h^(2^(t−1)), …, h², h` tells one more bit of which, so that one power splits `t` times
//! (Moenck, "On the efficiency of algorithms for polynomial factoring", 1977).

use crate::domain::{Algebra, Element, Quadratic};
use crate::modular::random::Rng;
use crate::{Poly, Result};

pub(super) struct Splitter<T: Element> {
    ring: T::Ring,
    rng: Rng,
    /// `2^twos` divides `p − 1`. For a word, what is left is odd.
    twos: u32,
    /// An element of order `2^twos`, once it has been needed.
    unity: Option<T>,
    pub roots: Vec<T>,
}

impl<T: Element> Splitter<T> {
    pub(super) fn new(ring: T::Ring) -> Self {
        let twos = ring.twos();
        Self {
            ring,
            rng: Rng(0),
            twos,
            unity: (twos == 1).then_some(ring.minus_one()),
            roots: Vec::new(),
        }
    }

    /// Adds the roots of a monic polynomial.
    pub(super) fn split(&mut self, f: Poly<T::Ring>) -> Result<()> {
        let ring = self.ring;
        if f.terms.len() <= 3 {
            return self.solve(&f.terms);
        }
        let (quotient, a) = (f.quotient()?, ring.random(&mut self.rng));
        self.roots.extend(Some(ring.neg(&a)).filter(|x| ring.evaluate(&f.terms, x) == T::ZERO));
        let t = self.twos.min(f.terms.len().ilog2() + 2);
        let mut power = quotient.pow(&[a, T::ONE], &ring.units_over(t))?;
        let mut chain = Vec::new();
        for _ in 0..t {
            let square = quotient.mul(&power, &power)?;
            chain.push(f.with(std::mem::replace(&mut power, square)));
        }
        let linear = f.gcd(&f.less_term(&power, T::ONE, 0))?;
        self.descend(linear, &chain, 0)
    }

    /// Splits a product of distinct linear factors, modulo which each entry of the chain is the square
    /// of the one before, and the square of the last is `unity^exponent`.
    fn descend(&mut self, f: Poly<T::Ring>, chain: &[Poly<T::Ring>], exponent: u64) -> Result<()> {
        if f.terms.len() <= 3 || chain.is_empty() {
            return self.split(f);
        }
        let mut chain = chain.iter().map(|power| power.rem(&f)).collect::<Result<Vec<_>>>()?;
        let (last, exponent) = (chain.swap_remove(chain.len() - 1), exponent / 2);
        let value = if exponent == 0 { T::ONE } else { self.ring.pow(&self.unity(), exponent) };
        let part = f.gcd(&f.less_term(&last.terms, value, 0))?;
        self.descend(f.quo(&part)?, &chain, exponent + (1 << (self.twos - 1)))?;
        self.descend(part, &chain, exponent)
    }

    /// Adds the roots of a monic polynomial of degree at most 2.
    fn solve(&mut self, terms: &[T]) -> Result<()> {
        let ring = self.ring;
        match terms {
            [c, _] => self.roots.push(ring.neg(c)),
            [c, b, _] => {
                let middle = ring.mul(b, &ring.neg(&ring.inv_integer(2)?));
                if let Some(offset) = self.square_root(ring.sub(&ring.mul(&middle, &middle), c)) {
                    self.roots.extend([ring.add(&middle, &offset), ring.sub(&middle, &offset)]);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// By Tonelli and Shanks's method: `root² = value · error`, and the order of `error` falls.
    fn square_root(&mut self, value: T) -> Option<T> {
        let ring = self.ring;
        if !T::IS_WORD {
            return ring.root(&value, 2).ok();
        }
        let partial = ring.pow(&value, ring.minus_one().saturated() >> self.twos >> 1);
        let mut root = ring.mul(&value, &partial);
        let (mut error, mut fix, mut fix_order) = (ring.mul(&root, &partial), None, self.twos);
        while error > T::ONE {
            let squares = std::iter::successors(Some(error.clone()), |x| Some(ring.mul(x, x)));
            let order = squares.take(fix_order as usize).position(|x| x == T::ONE)? as u32;
            let factor =
                ring.pow(&fix.unwrap_or_else(|| self.unity()), 1 << (fix_order - order - 1));
            let square = ring.mul(&factor, &factor);
            (root, error) = (ring.mul(&root, &factor), ring.mul(&error, &square));
            (fix, fix_order) = (Some(square), order);
        }
        Some(root)
    }

    fn unity(&mut self) -> T {
        let (ring, twos, rng) = (self.ring, self.twos, &mut self.rng);
        self.unity
            .get_or_insert_with(|| {
                let mut powers =
                    std::iter::repeat_with(|| ring.pow_units_over(&ring.random(rng), twos));
                let has_full_order = |x: &T| ring.pow(x, 1 << (twos - 1)) == ring.minus_one();
                powers.find(has_full_order).expect("half of the units are not squares")
            })
            .clone()
    }
}
