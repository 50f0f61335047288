//! Long residues as coefficients. Work goes to vectors where there is enough of it, and else a term at a time.

use std::borrow::Cow;
use std::ops::Range;
use std::slice::{from_mut, from_ref};

use dashu_int::UBig;
use dashu_int::ops::DivRem;

use super::carrier::BigCarrier;
use super::factors::factorize_long;
use super::limbs::{INLINE, Limbs};
use super::planes::LANES_MAX;
use super::ring::BigRing;
use super::sums::Sums;
use crate::domain::{Algebra, Domain, Element, Linear, Quadratic};
use crate::kernels::interleaved::{Across, Product};
use crate::kernels::matrix::Matrix;
use crate::kernels::rows::Elimination;
use crate::modular::Exponent;
use crate::modular::random::Rng;
use crate::ntt::Layout;
use crate::simd::Backend;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::trimmed;
use crate::transform::primes_for;
use crate::{Error, Result};

impl Term for Limbs {
    type Scratch = Vec<Self>;

    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
    const STATIC_ZERO: &Self = &Self::ZERO;
    const IS_WORD: bool = false;

    fn scratch(len: usize) -> Vec<Self> {
        zeros(len)
    }

    fn saturated(&self) -> u64 {
        self.to_u64().unwrap_or(u64::MAX)
    }
}

impl Domain for BigRing {
    type Element = Limbs;

    #[inline]
    fn algebra(self) -> Self {
        self
    }
}

impl Element for Limbs {
    type Ring = BigRing;
    type Carrier = BigCarrier;
    type Word = u64;

    fn carrier(ring: BigRing, size: usize, terms: usize, layout: Layout) -> Result<BigCarrier> {
        BigCarrier::new(ring, size, terms, layout)
    }
}

impl BigRing {
    /// `first + Σ a·b`, for about `count` pairs.
    fn sum_onto<'a>(
        self,
        first: &Limbs,
        count: usize,
        pairs: &mut dyn Iterator<Item = (&'a Limbs, &'a Limbs)>,
    ) -> Limbs {
        match self.vectors_for_dot(count) {
            Some(sums) => sums.dot(first, pairs),
            None => self.sum_singly(first, pairs),
        }
    }

    /// `first + Σ a[i]·b[len − 1 − i]`, for slices of one length.
    fn reversed_onto(self, first: &Limbs, a: &[Limbs], b: &[Limbs]) -> Limbs {
        match self.vectors_for_dot(a.len()) {
            None if a.is_empty() => first.clone(),
            None => self.reversed_singly(first, a, b),
            Some(sums) => sums.dot(first, &mut a.iter().zip(b.iter().rev())),
        }
    }
}

impl Algebra<Limbs> for BigRing {
    fn add(self, a: &Limbs, b: &Limbs) -> Limbs {
        let mut sum = a.clone();
        self.add_each(from_mut(&mut sum), from_ref(b));
        sum
    }

    fn sub(self, a: &Limbs, b: &Limbs) -> Limbs {
        let mut difference = a.clone();
        self.sub_each(from_mut(&mut difference), from_ref(b), false);
        difference
    }

    #[inline]
    fn sum_of<'a>(self, mut pairs: impl Iterator<Item = (&'a Limbs, &'a Limbs)>) -> Limbs {
        self.sum_onto(&Limbs::ZERO, pairs.size_hint().0, &mut pairs)
    }

    fn inv(self, value: &Limbs) -> Result<Limbs> {
        self.inverse(value)
    }

    fn root(self, value: &Limbs, degree: u64) -> Result<Limbs> {
        self.smallest_root(value, degree)
    }

    #[inline]
    fn reduce(self, integer: u64) -> Limbs {
        integer.into()
    }

    fn normalized(self, value: Limbs) -> Limbs {
        if value < self.0.modulus { value } else { self.residue(&value) }
    }

    fn random(self, rng: &mut Rng) -> Limbs {
        self.residue(&Limbs::from_limbs(&(0..=self.0.len).map(|_| rng.word()).collect::<Vec<_>>()))
    }

    fn size(self) -> u128 {
        self.0.modulus.to_u128().unwrap_or(u128::MAX)
    }

    fn order(self) -> Exponent {
        (&self.0.value).into()
    }

    fn units_over(self, shift: u32) -> Exponent {
        ((&self.0.value - 1u8) >> shift as usize).into()
    }

    fn twos(self) -> u32 {
        self.0.modulus.stored()[0].wrapping_sub(1).trailing_zeros().min(63)
    }

    fn is_prime(self) -> bool {
        self.is_known_prime()
    }

    fn invertible_below(self, bound: usize) -> usize {
        self.first_non_unit(bound)
    }

    fn not_invertible(self, integer: u64) -> Error {
        self.shared_factor(UBig::from(integer))
    }

    fn transform_cost(self, len: usize) -> usize {
        primes_for(self.sum_bits(len), Backend::best())
    }

    fn weighted(self, len: usize) -> usize {
        self.weighted_len(len)
    }

    fn element_bytes(self) -> usize {
        size_of::<Limbs>() + Limbs::allocated_bytes(self.0.len)
    }

    fn check_prime(self) -> Result<()> {
        if self.is_probable_prime() {
            Ok(())
        } else {
            Err(Error::NotPrime { modulus: self.size() })
        }
    }

    fn primary_parts(self) -> Result<Vec<(Limbs, u32, Limbs)>> {
        let factors = factorize_long(vec![self.value()], &[])
            .ok_or(Error::Unsupported("roots modulo a number that cannot be factored quickly"))?;
        let part = |(prime, exponent): (UBig, u32)| {
            let power = prime.pow(exponent as usize);
            let cofactor = &self.0.value / &power;
            // Their sum is a unit, and is the cofactor modulo the power.
            let idempotent =
                self.mul(&self.inverse(&self.reduce(&(&cofactor + power)))?, &cofactor.into());
            Ok((prime.into(), exponent, idempotent))
        };
        factors.into_iter().map(part).collect()
    }

    fn divide_integers(self, a: &Limbs, b: &Limbs) -> [Limbs; 2] {
        <[UBig; 2]>::from(UBig::from(a).div_rem(UBig::from(b))).map(Limbs::from)
    }

    fn modulo_factor(self, factor: &Limbs) -> Option<Self> {
        Self::new(factor).ok()
    }

    fn minus_one(self) -> Limbs {
        self.0.minus_one.clone()
    }

    fn mul(self, a: &Limbs, b: &Limbs) -> Limbs {
        self.product_plus(a, b, &Limbs::ZERO)
    }

    fn mul_add(self, a: &Limbs, b: &Limbs, c: &Limbs) -> Limbs {
        if *b == Limbs::ONE { self.add(a, c) } else { self.product_plus(a, b, c) }
    }

    fn mul_integer(self, a: &Limbs, integer: u64) -> Limbs {
        let mut product = a.clone();
        self.scale_by_words(from_mut(&mut product), integer);
        product
    }

    fn pow(self, base: &Limbs, exponent: u64) -> Limbs {
        if exponent == 1 { base.clone() } else { self.power(base, &[exponent]) }
    }

    fn pow_magnitude(self, base: &Limbs, exponent: &Exponent) -> Limbs {
        self.power(base, exponent.limbs())
    }

    fn progression(self, start: &Limbs, ratio: &Limbs, len: usize) -> Vec<Limbs> {
        let mut powers = self.geometric(ratio, len);
        self.scale(&mut powers, start);
        powers
    }

    fn of_magnitude(self, is_negative: bool, magnitude: u128) -> Limbs {
        let value = self.normalized(magnitude.into());
        if is_negative { self.neg(&value) } else { value }
    }

    fn append(self, high: &Limbs, low: u64) -> Limbs {
        self.mul_add(high, &(1u128 << 64).into(), &low.into())
    }

    fn dot(self, a: &[Limbs], b: &[Limbs]) -> Limbs {
        self.sum_of(a.iter().zip(b))
    }

    fn dot_reversed(self, a: &[Limbs], b: &[Limbs]) -> Limbs {
        self.reversed_onto(&Limbs::ZERO, a, b)
    }

    fn add_dots_reversed(self, first: &Limbs, pairs: &[[&[Limbs]; 2]]) -> Limbs {
        if let [[a, b]] = pairs {
            return self.reversed_onto(first, a, b);
        }
        let count = pairs.iter().map(|[a, _]| a.len()).sum();
        self.sum_onto(
            first,
            count,
            &mut pairs.iter().flat_map(|[a, b]| a.iter().zip(b.iter().rev())),
        )
    }
}

impl Linear<Limbs> for BigRing {
    fn reduced(self, terms: &[Limbs]) -> Cow<'_, [Limbs]> {
        if terms.iter().all(|term| *term < self.0.modulus) {
            Cow::Borrowed(terms)
        } else {
            terms.iter().map(|term| self.residue(term)).collect()
        }
    }

    fn add_to(self, a: &mut [Limbs], b: &[Limbs]) {
        self.add_each(a, b);
    }

    fn subtract(self, a: &mut [Limbs], b: &[Limbs]) {
        self.sub_each(a, b, false);
    }

    fn sub_from(self, a: &mut [Limbs], b: &[Limbs]) {
        self.sub_each(a, b, true);
    }

    fn sum(self, a: &[Limbs], b: &[Limbs]) -> Vec<Limbs> {
        self.combined(a, b, false)
    }

    fn difference(self, a: &[Limbs], b: &[Limbs]) -> Vec<Limbs> {
        self.combined(a, b, true)
    }

    fn negate(self, a: &mut [Limbs]) {
        static ZEROS: [Limbs; 32] = [Limbs::ZERO; 32];
        a.chunks_mut(ZEROS.len()).for_each(|a| self.sub_each(a, &ZEROS[..a.len()], true));
    }

    fn scale(self, a: &mut [Limbs], factor: &Limbs) {
        let len = trimmed(a).len();
        let a = &mut a[..len];
        if *factor == self.0.minus_one {
            self.negate(a);
        } else if *factor != Limbs::ONE {
            match self.vectors(a.len(), 1) {
                Some(sums) => sums.scale(a, None, factor),
                None => a.iter_mut().for_each(|a| *a = self.mul(factor, a)),
            }
        }
    }

    fn add_scaled(self, a: &mut [Limbs], b: &[Limbs], factor: &Limbs) {
        let a = &mut a[..b.len()];
        match self.vectors(a.len(), 1) {
            Some(sums) => sums.scale(a, Some(b), factor),
            None => a.iter_mut().zip(b).for_each(|(a, b)| *a = self.mul_add(factor, b, a)),
        }
    }

    fn mul_each(self, a: &mut [Limbs], table: &[Limbs]) {
        let table = &table[..a.len()];
        match self.vectors(a.len(), 1) {
            Some(mut sums) => sums.mul_each(a, table),
            None => a.iter_mut().zip(table).for_each(|(a, b)| *a = self.mul(a, b)),
        }
    }

    fn mul_by_index(self, a: &mut [Limbs], first: usize) {
        self.scale_by_words(a, first as u64);
    }

    fn fill_geometric(self, ratio: &Limbs, out: &mut [Limbs]) {
        let mut done = out.len().min(1);
        out[..done].fill(Limbs::ONE);
        // Each stretch is the terms before it, times its own first term.
        while done < out.len() {
            let (known, rest) = out.split_at_mut(done);
            let len = if done < LANES_MAX { 1 } else { done.min(rest.len()) };
            let step = if done == 1 { ratio.clone() } else { self.mul(&known[done - 1], ratio) };
            if len > 1 {
                rest[..len].clone_from_slice(&known[..len]);
                self.scale(&mut rest[..len], &step);
            }
            (rest[0], done) = (step, done + len);
        }
    }
}

impl Quadratic<Limbs> for BigRing {
    fn schoolbook(self, long: &[Limbs], short: &[Limbs], start: usize, out: &mut [Limbs]) {
        match self.vectors(out.len(), short.len()) {
            Some(sums) => sums.schoolbook([long, short], start, out, false),
            None => out.iter_mut().zip(start..).for_each(|(out, k): (_, usize)| {
                let terms = &short[(k + 1).saturating_sub(long.len())..short.len().min(k + 1)];
                *out = self.dot_reversed(
                    terms,
                    &long[..long.len().min(k + 1)][k + 1 - short.len().min(k + 1)..],
                );
            }),
        }
    }

    fn add_next_terms(self, factor: &[Limbs], known: &[Limbs], out: &mut [Limbs]) {
        if !known.is_empty() {
            Sums::new(self).schoolbook([factor, known], known.len(), out, true);
        }
    }

    fn recur<const N: usize>(
        self,
        mut series: [&mut [Limbs]; N],
        weights: &[Limbs],
        finish: impl Fn(usize, [Limbs; N]) -> [Limbs; N],
    ) {
        let mut within = |series: &mut [&mut [Limbs]], stretch: Range<usize>| {
            for i in stretch.start.max(1)..stretch.end {
                let weights = &weights[..weights.len().min(i - stretch.start)];
                let sum = |k: usize| {
                    self.reversed_onto(&series[k][i], &series[k][i - weights.len()..i], weights)
                };
                let terms = finish(i, std::array::from_fn(sum));
                series.iter_mut().zip(terms).for_each(|(series, term)| series[i] = term);
            }
        };
        let len = series[0].len();
        match self.vectors(len.saturating_sub(LANES_MAX), weights.len().saturating_sub(LANES_MAX)) {
            Some(sums) => sums.recur(&mut series, weights, &mut within),
            None => within(&mut series, 0..len),
        }
    }

    fn feed_back(self, terms: &mut [Limbs], weights: &[Limbs]) {
        let depth = weights.len().min(terms.len());
        let vectors = self.vectors(terms.len().saturating_sub(LANES_MAX), depth / 2);
        let Some(sums) = vectors.filter(|_| depth > 2 || self.0.len > INLINE) else {
            return self.recur([terms], weights, |_, sums| sums);
        };
        // Within a stretch, the division is a product by the first terms of the inverse.
        let mut head = [Limbs::ZERO; LANES_MAX];
        head[0] = Limbs::ONE;
        self.recur([&mut head], weights, |_, sums| sums);
        let mut multiply = Sums::new(self).multiplier(&head);
        sums.recur(&mut [terms], weights, &mut |series, stretch| multiply(&mut series[0][stretch]));
    }

    fn long_division(self, [a, b]: [&[Limbs]; 2], inverse: &Limbs, [q, r]: [&mut [Limbs]; 2]) {
        // The reversed quotient is one of series.
        let mut weights: Vec<_> = b.iter().rev().take(q.len()).skip(1).cloned().collect();
        self.scale(&mut weights, &self.neg(inverse));
        q.iter_mut().zip(a.iter().rev()).for_each(|(q, a)| q.clone_from(a));
        self.scale(q, inverse);
        self.feed_back(q, &weights);
        q.reverse();
        self.schoolbook(b, q, 0, r);
        self.sub_from(r, &a[..r.len()]);
    }

    fn evaluate_each(self, terms: &[Limbs], points: &mut [Limbs]) {
        match self.vectors(points.len(), terms.len()) {
            Some(sums) => sums.evaluate_each(terms, points),
            None => points.iter_mut().for_each(|point| *point = self.evaluate(terms, point)),
        }
    }

    fn add_combination(self, out: &mut [Limbs], factors: &[Limbs], rows: &[Limbs], stride: usize) {
        match self.vectors(out.len(), factors.len()) {
            Some(sums) => sums.add_combination(out, factors, rows, stride),
            None => out.iter_mut().enumerate().for_each(|(i, out)| {
                *out = self.sum_onto(
                    out,
                    factors.len(),
                    &mut factors.iter().zip(rows[i..].iter().step_by(stride)),
                );
            }),
        }
    }

    fn add_matrix_product(self, factors: &[Limbs], matrix: &Matrix<Limbs>, out: &mut [Limbs]) {
        match self.vectors(matrix.width(), factors.len()) {
            Some(sums) => sums.add_matrix_product(factors, matrix, out),
            None => matrix.for_columns(factors, out, |factors, column, out| {
                *out = self.sum_onto(out, factors.len(), &mut factors.iter().zip(column));
            }),
        }
    }

    fn eliminate(
        self,
        step: &Elimination<Limbs>,
        row: &mut [Limbs],
        other: &[Limbs],
        ranges: &[Range<usize>],
    ) {
        match self.vectors(ranges.iter().map(Range::len).sum(), 3) {
            Some(sums) => sums.eliminate(step, row, other, ranges),
            None => ranges.iter().cloned().flatten().for_each(|i| {
                let terms = [&row[i], &other[i - step.shift - 1], &other[i - step.shift]];
                row[i] = self.sum_of([&step.own, &step.upper, &step.lower].into_iter().zip(terms));
            }),
        }
    }

    fn sums_of_products<'a, const N: usize>(
        self,
        sums: impl Iterator<Item = [Product<'a, Limbs>; N]>,
        start: usize,
        len: usize,
        out: &mut [Across<Limbs>],
    ) {
        let mut vectors = Sums::new(self);
        out.chunks_exact_mut(len)
            .zip(sums)
            .for_each(|(out, products)| vectors.interleaved(&products, start, out));
    }
}
