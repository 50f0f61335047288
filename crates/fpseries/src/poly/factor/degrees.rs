//! Factoring a monic square-free polynomial: by the degrees of its factors, and then within one.
//!
//! In a field of `p` elements, `x^(p^i) − x^(p^j)` is divisible by just the irreducibles whose degree divides `i − j`, so that one
//! gcd with a product of such differences covers a range of degrees.

use super::frobenius::{Frobenius, image_of_x};
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::modular::random::Rng;
use crate::poly::modulus::{Composer, Quotient};
use crate::support::term::Term;
use crate::support::tuned;
use crate::support::tuning::{GIANT_STEPS_PER_GCD, SINGLE_DEGREES_MAX};
use crate::{Poly, Result};

/// The tries that are made with one trace, before another is taken.
const TRIES_PER_TRACE: usize = 4;

/// For each degree, the product of the factors that have it.
type Parts<M> = Vec<(Poly<M>, usize)>;

struct Search<M: Domain> {
    /// What is left. It has no factor of degree up to `covered`.
    rest: Poly<M>,
    covered: usize,
    parts: Parts<M>,
}

impl<M: Domain> Search<M> {
    /// How many more degrees must be tried before what is left is known to be irreducible.
    fn remaining(&self) -> usize {
        ((self.rest.terms.len() - 1) / 2).saturating_sub(self.covered)
    }

    /// Takes out the factors that `product` shares.
    fn take(&mut self, product: Vec<M::Element>) -> Result<Poly<M>> {
        let found = self.rest.gcd(&self.rest.with(product))?;
        if found.terms.len() > 1 {
            self.rest = self.rest.quo(&found)?;
        }
        Ok(found)
    }

    /// Covers `count` more degrees, which those of the factors of `found` are among. `difference(i)`
    /// is the one for the `i`-th of them.
    fn sort(
        &mut self,
        mut found: Poly<M>,
        count: usize,
        difference: impl Fn(usize) -> Poly<M>,
    ) -> Result<()> {
        for (i, degree) in (0..count).zip(self.covered + 1..) {
            if found.terms.len() <= 2 * degree {
                break;
            }
            let part = if i + 1 == count { found.clone() } else { found.gcd(&difference(i))? };
            if part.terms.len() > 1 {
                found = found.quo(&part)?;
                self.parts.push((part, degree));
            }
        }
        self.covered += count;
        self.push_irreducible(found);
        Ok(())
    }

    fn push_irreducible(&mut self, factor: Poly<M>) {
        if let Some(degree @ 1..) = factor.degree() {
            self.parts.push((factor, degree));
        }
    }

    /// Takes every `x^(p^i) − x`, in batches that grow.
    fn singly(&mut self, quotient: &Quotient<M::Element>, image: &[M::Element]) -> Result<()> {
        let linear = self.take(self.rest.less_x(image).terms)?;
        self.parts.extend((linear.terms.len() > 1).then_some((linear, 1)));
        self.covered = 1;
        if self.remaining() == 0 {
            return Ok(());
        }
        let frobenius = Frobenius::new(quotient, image, self.remaining())?;
        let mut power = image.to_vec();
        while self.remaining() > 0 {
            let (mut product, mut differences) = (Vec::new(), Vec::new());
            for i in 0..self.remaining().min(self.covered + 3) {
                power = frobenius.apply(quotient, &power)?;
                differences.push(self.rest.less_x(&power));
                let terms = &differences[i].terms;
                product = if i == 0 { terms.clone() } else { quotient.mul(&product, terms)? };
            }
            let found = self.take(product)?;
            self.sort(found, differences.len(), |i| differences[i].clone())?;
        }
        Ok(())
    }

    /// Takes `j` below a stride, and `i` among its multiples. See Kaltofen and Shoup, "Subquadratic-time
    /// factoring of polynomials over finite fields" (1998).
    fn by_giant_steps(
        &mut self,
        mut quotient: Quotient<M::Element>,
        image: &[M::Element],
    ) -> Result<()> {
        let (ring, mut stride) = (quotient.ring, self.remaining().isqrt());
        let frobenius = Frobenius::new(&quotient, image, stride)?;
        if matches!(frobenius, Frobenius::Power(_)) && ring.size() < 8 {
            stride += stride / 2;
        }
        let (mut babies, mut leap) =
            (vec![vec![M::Element::ZERO, M::Element::ONE]], image.to_vec());
        for _ in 1..stride {
            let next = frobenius.apply(&quotient, &leap)?;
            babies.push(std::mem::replace(&mut leap, next));
        }
        drop(frobenius);
        // Negated and reversed, so that the differences are sums, by increasing degree.
        babies.reverse();
        babies.iter_mut().for_each(|baby| ring.negate(baby));
        let mut giant = Vec::new();
        loop {
            let (degree, steps) = (quotient.degree(), self.remaining().div_ceil(stride));
            let composer = Composer::new(&quotient, &leap, degree, steps.div_ceil(2))?;
            let prepared =
                babies.iter().map(|baby| quotient.multiplier(baby, 1)).collect::<Vec<_>>();
            // Once a good part of the polynomial is gone, everything is reduced by the rest.
            while 4 * self.rest.terms.len() > 3 * degree || self.remaining() <= 2 * stride {
                let (mut product, mut batch) = (vec![M::Element::ONE], Vec::new());
                let count = GIANT_STEPS_PER_GCD.get().min(self.covered / stride + 1);
                for i in 0..count.min(self.remaining().div_ceil(stride)) {
                    let is_first = self.covered + i == 0;
                    giant =
                        if is_first { leap.clone() } else { composer.apply(&quotient, &giant)? };
                    let multiplier = quotient.multiplier(&giant, 1);
                    for baby in &prepared {
                        product = quotient.mul_sum(&product, &multiplier, baby)?;
                    }
                    batch.push((giant.clone(), self.rest.with(product.clone())));
                }
                let mut found = self.take(product)?;
                for (giant, product) in batch {
                    let part =
                        if found.terms.len() > 1 { found.gcd(&product)? } else { found.clone() };
                    found = found.quo(&part)?;
                    self.sort(part, stride, |j| product.with(quotient.sum(&giant, &babies[j])))?;
                }
                if self.remaining() == 0 {
                    return Ok(());
                }
            }
            quotient = self.rest.quotient()?;
            for terms in babies.iter_mut().chain([&mut leap, &mut giant]) {
                *terms = quotient.reduce(std::mem::take(terms))?;
            }
        }
    }
}

impl<M: Domain> Poly<M> {
    /// The parts, and the remainder of `x^p` if there may be several factors.
    pub(super) fn split_by_degree(self) -> Result<(Parts<M>, Vec<M::Element>)> {
        let mut search = Search { rest: self, covered: 0, parts: Vec::new() };
        let mut image = Vec::new();
        if search.remaining() > 0 {
            let quotient = search.rest.quotient()?;
            image = image_of_x(&quotient)?;
            if tuned::short_operands() && quotient.degree() <= SINGLE_DEGREES_MAX.get() {
                search.singly(&quotient, &image)?;
            } else {
                search.by_giant_steps(quotient, &image)?;
            }
        }
        let last = Self { terms: std::mem::take(&mut search.rest.terms), ..search.rest };
        search.push_irreducible(last);
        Ok((search.parts, image))
    }

    /// Splits a product of distinct irreducibles of one degree, after Cantor and Zassenhaus. Past degree 1,
    /// `image` is congruent to `x^p`.
    pub(super) fn split_equal_degree(
        self,
        degree: usize,
        image: &[M::Element],
        rng: &mut Rng,
        out: &mut Vec<Self>,
    ) -> Result<()> {
        if self.terms.len() <= degree + 1 {
            out.push(self);
            return Ok(());
        }
        let (quotient, ring) = (self.quotient()?, self.modulus.algebra());
        let image = quotient.reduce(image.to_vec())?;
        loop {
            // Modulo each factor the trace is a random scalar. Unless those are all alike, each try may part them.
            let random = self.with(ring.random_terms(rng, quotient.degree()));
            let trace = if degree == 1 {
                random.terms
            } else {
                trace(&quotient, &random.terms, &image, degree)?
            };
            if trace.len() <= 1 {
                continue;
            }
            for _ in 0..TRIES_PER_TRACE {
                let part = self.gcd(&self.half_zero(&quotient, &trace, rng)?)?;
                if (2..self.terms.len()).contains(&part.terms.len()) {
                    self.quo(&part)?.split_equal_degree(degree, &image, rng, out)?;
                    return part.split_equal_degree(degree, &image, rng, out);
                }
            }
        }
    }

    /// Given a scalar modulo each factor, something that is zero modulo about half of them: where that scalar plus a
    /// random one is a square. In characteristic 2 all are squares, and it is where a random multiple has the trace 0.
    fn half_zero(
        &self,
        quotient: &Quotient<M::Element>,
        scalars: &[M::Element],
        rng: &mut Rng,
    ) -> Result<Self> {
        let (ring, random) = (quotient.ring, quotient.ring.random(rng));
        if ring.twos() > 0 {
            let sign =
                quotient.pow(&self.less_term(scalars, random, 0).terms, &ring.units_over(1))?;
            return Ok(self.less_term(&sign, M::Element::ONE, 0));
        }
        let multiple = ring.scaled(scalars, &random);
        let mut sum = multiple.clone();
        for _ in 1..ring.units_over(0).bits().len() {
            sum = quotient.sum(&quotient.mul(&sum, &sum)?, &multiple);
        }
        Ok(self.with(sum))
    }
}

/// `Σ a^(p^i)` over `i < count`, by doubling: the `p^i`-th power is composition with `x^(p^i)`.
fn trace<T: Element>(quotient: &Quotient<T>, a: &[T], image: &[T], count: usize) -> Result<Vec<T>> {
    let frobenius = Frobenius::new(quotient, image, count.count_ones() as usize * 2 - 1)?;
    let (mut sum, mut power) = (a.to_vec(), image.to_vec());
    for bit in (0..count.ilog2()).rev() {
        let composer = Composer::new(quotient, &power, quotient.degree(), 2)?;
        sum = quotient.sum(&composer.apply(quotient, &sum)?, &sum);
        if bit > 0 {
            power = composer.apply(quotient, &power)?;
        }
        if count >> bit & 1 == 1 {
            sum = quotient.sum(&frobenius.apply(quotient, &sum)?, a);
            power = if bit > 0 { frobenius.apply(quotient, &power)? } else { power };
        }
    }
    Ok(sum)
}
