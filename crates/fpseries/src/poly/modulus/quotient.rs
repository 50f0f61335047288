//! Products modulo a monic polynomial `f` of degree `d`, on slices.

use super::tiny::Tiny;
use crate::domain::{Algebra, Element, Linear, Plan, Quadratic};
use crate::kernels::matrix::Matrix;
use crate::modular::Exponent;
use crate::poly::division::{quo, quo_rem};
use crate::support::limits::MAX_TRANSFORM;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::{resized, trim, trimmed};
use crate::support::tuned;
use crate::support::tuning::POWER_TABLE_WORDS;
use crate::support::tuning::{
    MODULUS_TABLE_CRT_MAX, MODULUS_TABLE_MAX, MODULUS_TABLE_WIDE_MAX, MULTIPLE_TABLE_USES,
    PLAIN_MODULUS_MAX, PLAIN_POWER_MAX, SPARSE_MODULUS_MIN, TINY_MODULUS_MAX,
};
use crate::transform::{Spectrum, transform_size};
use crate::{Result, product};

/// The ring of remainders. Each is trimmed, and has at most `d` terms.
#[derive(Clone)]
pub(crate) struct Quotient<T: Element> {
    pub ring: T::Ring,
    /// The `d + 1` terms of `f`.
    pub poly: Vec<T>,
    /// The `d` terms of `x^d − f`.
    tail: Vec<T>,
    method: Method<T>,
}

/// How the terms from `x^d` on are folded into the others.
#[derive(Clone)]
enum Method<T: Element> {
    Division,
    Unrolled(Tiny<T::Word>),
    /// By products with the tail, whose length this is.
    Sparse(usize),
    /// Row `i` is the remainder of `x^(d+i)`.
    Table(Matrix<T>),
    Transforms(Barrett<T>),
}

/// The transforms of `−f`, and at twice the size of `⌊x^(2d−1) / f⌋`.
#[derive(Clone)]
struct Barrett<T: Element> {
    plan: Plan<T>,
    negative: Spectrum,
    reciprocal: Spectrum,
}

/// A remainder `b` that is ready for many products.
pub(crate) enum Multiplier<T: Element> {
    Plain(Vec<T>),
    /// Row `i` is the remainder of `x^i · b`.
    Table(Matrix<T>),
    /// The transforms of `b` and of `b′ = ⌊x^(d−1)·b / f⌋`. The quotient of `a·b` is then
    /// `⌊a·b′ / x^(d−1)⌋`, which halves the work (Shoup, "A new polynomial factorization algorithm
    /// and its implementation", 1995).
    Spectra([Spectrum; 2]),
}

/// Whether quadratic code reduces faster than transforms.
fn suits_table<T: Term>(ring: impl Algebra<T>, degree: usize) -> bool {
    if !ring.is_small() {
        return ring.weighted(degree) <= MODULUS_TABLE_WIDE_MAX.get();
    }
    // A modulus of a byte has a faster table, and one that takes several primes slower transforms.
    let lasts = || ring.size() <= 1 << 8 || ring.transform_cost(2 * degree) > 1;
    degree <= MODULUS_TABLE_MAX.get() || (degree <= MODULUS_TABLE_CRT_MAX.get() && lasts())
}

impl<T: Element> Quotient<T> {
    #[inline(never)]
    pub(crate) fn new(ring: T::Ring, poly: &[T]) -> Result<Self> {
        let (degree, mut tail) = (poly.len() - 1, poly[..poly.len() - 1].to_vec());
        ring.negate(&mut tail);
        let (size, tail_len) = (transform_size(degree), trimmed(&tail).len());
        let mut this = Self { ring, poly: poly.to_vec(), tail, method: Method::Division };
        if tuned::short_operands() && T::IS_WORD && (2..=TINY_MODULUS_MAX.get()).contains(&degree) {
            this.method = Method::Unrolled(Tiny::new(T::word_ring(ring), T::words(&this.tail)));
        } else if tuned::modulus_tables()
            && degree >= SPARSE_MODULUS_MIN.get()
            && tail_len <= degree / 4
        {
            this.method = Method::Sparse(tail_len);
        } else if tuned::modulus_tables() && degree > 0 && suits_table(ring, degree) {
            this.method = Method::Table(this.shifts(&this.tail));
        } else if degree > 0 && 2 * size <= MAX_TRANSFORM {
            // The longest sum is that of `mul_sum`, in which one term of `f` may wrap around.
            let plan = Plan::new(ring, 2 * size, 3 * degree + 1)?;
            let (mut power, mut negative) = (zeros(2 * degree), this.tail.clone());
            power[2 * degree - 1] = T::ONE;
            negative.push(ring.minus_one());
            let reciprocal = plan.forward(&quo(ring, &power, poly)?, 2 * size);
            let negative = plan.forward(&negative, size);
            this.method = Method::Transforms(Barrett { plan, negative, reciprocal });
        }
        Ok(this)
    }

    pub(crate) fn degree(&self) -> usize {
        self.tail.len()
    }

    /// The most remainders that a table of powers may hold.
    pub(super) fn table_rows(&self) -> usize {
        POWER_TABLE_WORDS.get() / self.degree() / self.ring.element_bytes().div_ceil(8)
    }

    /// The remainders of `x^i · b` for `i < d`.
    fn shifts(&self, b: &[T]) -> Matrix<T> {
        let d = self.degree();
        // Each row starts one place lower than the last, which multiplies it by `x`.
        let (mut table, mut terms) = (Matrix::new(d, d), zeros(2 * d - 1));
        terms[d - 1..][..b.len()].clone_from_slice(b);
        table.set_row(0, b);
        for start in (0..d - 1).rev() {
            let top = terms[start + d].clone();
            self.ring.add_scaled(&mut terms[start..], &self.tail, &top);
            table.set_row(d - 1 - start, &terms[start..][..d]);
        }
        table
    }

    /// The remainder of any terms.
    #[inline(never)]
    pub(crate) fn reduce(&self, mut terms: Vec<T>) -> Result<Vec<T>> {
        let (ring, d) = (self.ring, self.degree());
        match (&self.method, terms.len().saturating_sub(d)) {
            (_, 0) => {}
            (Method::Unrolled(tiny), excess) if excess <= d => {
                let (low, high) = terms.split_at_mut(d);
                tiny.reduce(T::words_mut(low), T::words(high));
            }
            (Method::Table(table), excess) if excess <= d => {
                let (low, high) = terms.split_at_mut(d);
                ring.add_matrix_product(high, table, low);
            }
            (&Method::Sparse(len), excess) if excess <= d => {
                while terms.len() > d {
                    let folded = product::full(ring, &terms[d..], &self.tail[..len])?;
                    terms.truncate(d);
                    terms.resize(d.max(folded.len()), T::ZERO);
                    ring.add_to(&mut terms, &folded);
                }
            }
            (_, 1) => {
                let top = terms[d].clone();
                ring.add_scaled(&mut terms, &self.tail, &top);
            }
            (Method::Transforms(Barrett { plan, negative, reciprocal }), excess)
                if (PLAIN_MODULUS_MAX.get()..=d).contains(&excess) =>
            {
                let (size, mut work) = (negative.size(), zeros(d));
                let high = plan.forward(&terms[d..], 2 * size);
                plan.sum_of_products(&[(&high, reciprocal)], d - 1, &mut work);
                plan.sum_of_products(&[(&plan.forward(&work, size), negative)], 0, &mut work);
                ring.add_to(&mut work, part(&terms, size, d));
                ring.add_to(&mut terms, &work);
            }
            _ => terms = quo_rem(ring, &terms, &self.poly)?.1,
        }
        terms.truncate(d);
        trim(&mut terms);
        Ok(terms)
    }

    pub(crate) fn mul(&self, a: &[T], b: &[T]) -> Result<Vec<T>> {
        match &self.method {
            Method::Unrolled(tiny) if a.len().max(b.len()) <= self.degree() => {
                Ok(T::from_words(tiny.mul(T::words(a), T::words(b))))
            }
            _ => self.reduce(product::full(self.ring, a, b)?),
        }
    }

    /// Prepares a remainder for about `uses` products.
    pub(crate) fn multiplier(&self, b: &[T], uses: usize) -> Multiplier<T> {
        match &self.method {
            Method::Table(_) if uses >= MULTIPLE_TABLE_USES.get() + self.degree() / 16 => {
                Multiplier::Table(self.shifts(b))
            }
            Method::Transforms(Barrett { plan, reciprocal, .. }) if tuned::shared_transforms() => {
                let spectrum = plan.forward(b, reciprocal.size());
                let mut scaled = zeros(self.degree());
                plan.sum_of_products(&[(&spectrum, reciprocal)], self.degree(), &mut scaled);
                Multiplier::Spectra([spectrum, plan.forward(&scaled, reciprocal.size())])
            }
            _ => Multiplier::Plain(b.to_vec()),
        }
    }

    pub(crate) fn mul_by(&self, a: &[T], b: &Multiplier<T>) -> Result<Vec<T>> {
        let mut out = match b {
            Multiplier::Plain(b) => return self.mul(a, b),
            Multiplier::Spectra(b) => return Ok(self.mul_by_spectra(a, &[b])),
            Multiplier::Table(table) => {
                let mut out = zeros(self.degree());
                self.ring.add_matrix_product(a, table, &mut out);
                out
            }
        };
        trim(&mut out);
        Ok(out)
    }

    /// `a · (b + c)`, for two multipliers that were prepared for one use.
    pub(crate) fn mul_sum(&self, a: &[T], b: &Multiplier<T>, c: &Multiplier<T>) -> Result<Vec<T>> {
        match (b, c) {
            (Multiplier::Spectra(b), Multiplier::Spectra(c)) => Ok(self.mul_by_spectra(a, &[b, c])),
            (Multiplier::Plain(b), Multiplier::Plain(c)) => self.mul(a, &self.sum(b, c)),
            _ => Ok(self.sum(&self.mul_by(a, b)?, &self.mul_by(a, c)?)),
        }
    }

    fn mul_by_spectra(&self, a: &[T], summands: &[&[Spectrum; 2]]) -> Vec<T> {
        let Method::Transforms(Barrett { plan, negative, reciprocal }) = &self.method else {
            unreachable!("only Barrett's method prepares transforms")
        };
        let (a, mut out) = (plan.forward(a, reciprocal.size()), zeros(self.degree()));
        let pairs = |i: usize| summands.iter().map(|b| (&a, &b[i])).collect::<Vec<_>>();
        plan.sum_of_products(&pairs(1), self.degree() - 1, &mut out);
        let (quotient, mut pairs) = (plan.forward(&out, negative.size()), pairs(0));
        pairs.push((&quotient, negative));
        plan.sum_of_products(&pairs, 0, &mut out);
        drop(pairs);
        trim(&mut out);
        out
    }

    pub(crate) fn sum(&self, a: &[T], b: &[T]) -> Vec<T> {
        let mut sum = resized(a, a.len().max(b.len()));
        self.ring.add_to(&mut sum, b);
        trim(&mut sum);
        sum
    }

    /// A remainder to the exponent's magnitude, which is not zero.
    pub(crate) fn pow(&self, base: &[T], exponent: &Exponent) -> Result<Vec<T>> {
        if let Method::Unrolled(tiny) = &self.method {
            return Ok(T::from_words(tiny.pow(T::words(base), exponent)));
        }
        // A product by a linear base is nearly free, so windows would only cost.
        if base.len() > 2 && exponent.magnitude() > PLAIN_POWER_MAX {
            return product::power(&base.to_vec(), exponent, |a, b| self.mul(a, b));
        }
        let mut power = base.to_vec();
        for bit in exponent.bits().skip(1) {
            power = product::full(self.ring, &power, &power)?;
            if bit && base == [T::ZERO, T::ONE] {
                power.insert(0, T::ZERO);
            } else if bit {
                power = product::full(self.ring, &self.reduce(power)?, base)?;
            }
            power = self.reduce(power)?;
        }
        Ok(power)
    }
}
