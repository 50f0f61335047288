//! Elements of a field as coefficients. Tables are read in line, and every other form is called.

use std::borrow::Cow;
use std::ops::Range;

use super::carrier::FieldCarrier;
use super::handle::Field;
use super::number::FieldNumber;
use super::sums::sum_of;
use crate::big::smallest_root;
use crate::domain::{
    Algebra, Domain, Element, Linear, Quadratic, divide_by_sums, evaluate_in_blocks,
};
use crate::kernels::matrix::Matrix;
use crate::kernels::rows::Elimination;
use crate::modular::Exponent;
use crate::modular::random::Rng;
use crate::ntt::Layout;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::tuning::{FIELD_MATRIX_MIN, FIELD_ROWS_MAX, FIELD_STRETCH};
use crate::{Error, Result, UBig};

type Number = FieldNumber;

impl Domain for Field {
    type Element = Number;

    #[inline]
    fn algebra(self) -> Self {
        self
    }
}

impl Element for Number {
    type Ring = Field;
    type Carrier = FieldCarrier;
    type Word = u64;

    fn carrier(field: Field, size: usize, terms: usize, layout: Layout) -> Result<FieldCarrier> {
        field.0.carried.carrier(size, terms, layout)
    }
}

impl Field {
    /// `first + Σ a·b`.
    #[inline(always)]
    fn sum_onto<'a>(
        self,
        first: &Number,
        pairs: impl Iterator<Item = (&'a Number, &'a Number)>,
    ) -> Number {
        match self.0.tables {
            Some(tables) => tables.sum_of(first.word(), pairs).into(),
            None => sum_of(self.0.sums, first, pairs),
        }
    }

    /// `first + factor·b`, for a factor in the prime field.
    #[inline(always)]
    fn add_multiple(self, first: &Number, factor: &Number, b: &Number) -> Number {
        match self.0.tables {
            Some(tables) => tables.add(first.word(), tables.mul(factor.word(), b.word())).into(),
            None => self.0.sums.add_multiple(first, factor, b),
        }
    }
}

impl Algebra<Number> for Field {
    #[inline(always)]
    fn add(self, a: &Number, b: &Number) -> Number {
        match (self.0.binary, self.0.tables) {
            (Some(_), _) => a.xor(b),
            (_, Some(tables)) => tables.add(a.word(), b.word()).into(),
            _ => self.0.sums.add_multiple(a, &Number::ONE, b),
        }
    }

    #[inline(always)]
    fn sub(self, a: &Number, b: &Number) -> Number {
        if self.0.binary.is_some() { a.xor(b) } else { self.add_multiple(a, &self.0.minus_one, b) }
    }

    #[inline]
    fn sum_of<'a>(self, pairs: impl Iterator<Item = (&'a Number, &'a Number)>) -> Number {
        self.sum_onto(&Number::ZERO, pairs)
    }

    fn inv(self, value: &Number) -> Result<Number> {
        match self.0.tables {
            _ if *value == 0 => Err(Error::DivisionByZero),
            _ if *value == 1 => Ok(Number::ONE),
            Some(tables) => Ok(tables.inv(value.word()).into()),
            None => self.0.coordinates.inverse(value),
        }
    }

    fn root(self, value: &Number, degree: u64) -> Result<Number> {
        if degree == 1 || *value <= Number::ONE {
            Ok(value.clone())
        } else {
            smallest_root(self, value, degree)
        }
    }

    #[inline]
    fn reduce(self, integer: u64) -> Number {
        self.0.word_prime.map_or(integer, |ring| ring.reduce(integer)).into()
    }

    #[inline]
    fn normalized(self, value: Number) -> Number {
        if value <= self.0.largest { value } else { (&(UBig::from(&value) % &self.0.order)).into() }
    }

    fn random(self, rng: &mut Rng) -> Number {
        let limbs: Vec<_> = (0..=self.0.largest.limbs().len()).map(|_| rng.word()).collect();
        self.normalized(Number::from_limbs(&limbs))
    }

    fn size(self) -> u128 {
        u128::try_from(&self.0.order).unwrap_or(u128::MAX)
    }

    fn order(self) -> Exponent {
        (&self.0.order).into()
    }

    fn units_over(self, shift: u32) -> Exponent {
        (UBig::from(&self.0.largest) >> shift as usize).into()
    }

    fn twos(self) -> u32 {
        self.0.largest.limbs()[0].trailing_zeros().min(63)
    }

    #[inline]
    fn is_prime(self) -> bool {
        true
    }

    #[inline]
    fn invertible_below(self, bound: usize) -> usize {
        self.characteristic().min(bound as u128) as usize
    }

    fn not_invertible(self, integer: u64) -> Error {
        self.0.word_prime.map_or(Error::DivisionByZero, |ring| ring.not_invertible(integer))
    }

    fn transform_cost(self, len: usize) -> usize {
        self.0.carried.cost(len)
    }

    #[inline]
    fn weighted(self, len: usize) -> usize {
        len.saturating_mul(self.0.weight) / 16
    }

    #[inline]
    fn characteristic(self) -> u128 {
        self.0
            .word_prime
            .map_or_else(|| u128::try_from(&self.0.prime).unwrap_or(u128::MAX), |ring| ring.size())
    }

    fn numbered(self, number: u64) -> Number {
        number.into()
    }

    #[cfg(feature = "rand")]
    fn of_limbs(self, limbs: &[u64]) -> Number {
        Number::from_limbs(limbs)
    }

    fn undo_frobenius(self, terms: &mut [Number]) {
        let exponent = (&self.0.order / &self.0.prime).into();
        terms
            .iter_mut()
            .filter(|term| **term > self.0.minus_one)
            .for_each(|term| *term = self.pow_magnitude(term, &exponent));
    }

    fn basis_root(self) -> Option<Number> {
        Some(self.generator().value())
    }

    fn coordinates(self, element: &Number) -> Option<Vec<Number>> {
        Some(self.0.coordinates.coordinates(element))
    }

    #[inline]
    fn element_bytes(self) -> usize {
        // A long number has its limbs on the heap, with two words of the allocator's.
        let limbs = self.0.largest.limbs().len();
        size_of::<Number>() + if limbs > 2 { 8 * (limbs + 2) } else { 0 }
    }

    #[inline]
    fn minus_one(self) -> Number {
        self.0.minus_one.clone()
    }

    #[inline(always)]
    fn neg(self, a: &Number) -> Number {
        self.sub(Number::STATIC_ZERO, a)
    }

    #[inline(always)]
    fn mul(self, a: &Number, b: &Number) -> Number {
        match self.0.tables {
            Some(tables) => tables.mul(a.word(), b.word()).into(),
            None => self.0.sums.sum_onto(&Number::ZERO, &[(a, b)]),
        }
    }

    #[inline(always)]
    fn mul_add(self, a: &Number, b: &Number, c: &Number) -> Number {
        match self.0.tables {
            Some(tables) => tables.add(c.word(), tables.mul(a.word(), b.word())).into(),
            None => self.0.sums.sum_onto(c, &[(a, b)]),
        }
    }

    #[inline(always)]
    fn mul_integer(self, a: &Number, integer: u64) -> Number {
        match self.0.tables {
            Some(_) => self.mul(&self.reduce(integer), a),
            None => self.add_multiple(&Number::ZERO, &self.reduce(integer), a),
        }
    }

    fn pow(self, base: &Number, exponent: u64) -> Number {
        let Some(top) = exponent.checked_ilog2() else { return Number::ONE };
        (0..top).rfold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    fn pow_magnitude(self, base: &Number, exponent: &Exponent) -> Number {
        self.0.sums.power(base, exponent)
    }

    fn of_magnitude(self, is_negative: bool, magnitude: u128) -> Number {
        let value = match self.0.word_prime {
            Some(ring) => return ring.of_magnitude(is_negative, magnitude).into(),
            None => (&(UBig::from(magnitude) % &self.0.prime)).into(),
        };
        if is_negative { self.neg(&value) } else { value }
    }

    fn add_dots_reversed(self, first: &Number, pairs: &[[&[Number]; 2]]) -> Number {
        pairs
            .iter()
            .fold(first.clone(), |sum, [a, b]| self.sum_onto(&sum, a.iter().zip(b.iter().rev())))
    }
}

impl Linear<Number> for Field {
    fn reduced(self, terms: &[Number]) -> Cow<'_, [Number]> {
        if terms.iter().all(|term| *term <= self.0.largest) {
            Cow::Borrowed(terms)
        } else {
            Cow::Owned(self.into_reduced(terms.to_vec()))
        }
    }

    fn add_to(self, a: &mut [Number], b: &[Number]) {
        self.add_scaled(a, b, &Number::ONE);
    }

    fn sum(self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let mut sum = match self.0.tables {
            Some(tables) => tables.sums(a, b),
            None => a.iter().zip(b).map(|(a, b)| self.add(a, b)).collect(),
        };
        let longer = if a.len() > b.len() { a } else { b };
        sum.extend_from_slice(&longer[sum.len()..]);
        sum
    }

    fn subtract(self, a: &mut [Number], b: &[Number]) {
        self.add_scaled(a, b, &self.0.minus_one);
    }

    fn sub_from(self, a: &mut [Number], b: &[Number]) {
        self.negate(a);
        self.add_to(a, b);
    }

    fn negate(self, a: &mut [Number]) {
        self.scale(a, &self.0.minus_one);
    }

    fn scale(self, a: &mut [Number], factor: &Number) {
        match self.0.tables {
            _ if *factor == 1 => {}
            Some(tables) => {
                a.iter_mut().for_each(|a| a.set_word(tables.mul(factor.word(), a.word())))
            }
            None => self.scaled(a, factor).swap_with_slice(a),
        }
    }

    fn scaled(self, a: &[Number], factor: &Number) -> Vec<Number> {
        if let Some(tables) = self.0.tables {
            return tables.scaled(a, factor.word());
        }
        if *factor <= self.0.minus_one {
            return a.iter().map(|a| self.add_multiple(&Number::ZERO, factor, a)).collect();
        }
        let mut products = zeros(a.len());
        self.add_scaled(&mut products, a, factor);
        products
    }

    fn add_scaled(self, a: &mut [Number], b: &[Number], factor: &Number) {
        let a = &mut a[..b.len()];
        if let Some(tables) = self.0.tables {
            tables.add_scaled(a, b, factor.word());
        } else if *factor == 1 {
            a.iter_mut().zip(b).for_each(|(a, b)| *a = self.add(a, b));
        } else if *factor <= self.0.minus_one {
            a.iter_mut().zip(b).for_each(|(a, b)| *a = self.add_multiple(a, factor, b));
        } else {
            self.0.sums.add_product(b, std::slice::from_ref(factor), 0, a);
        }
    }
}

impl Quadratic<Number> for Field {
    fn schoolbook(self, long: &[Number], short: &[Number], start: usize, out: &mut [Number]) {
        if let Some(tables) = self.0.tables.filter(|_| short.len() <= FIELD_ROWS_MAX.get()) {
            out.iter_mut().for_each(|term| term.set_word(0));
            for (shift, factor) in short.iter().enumerate().take(start + out.len()) {
                let row = part(long, start.saturating_sub(shift), long.len());
                tables.add_scaled(&mut out[shift.saturating_sub(start)..], row, factor.word());
            }
            return;
        }
        if let Some(binary) = self.0.binary.filter(|_| std::ptr::eq(long, short)) {
            return binary.square(long, (2 * long.len()).next_power_of_two(), start, out);
        }
        out.fill(Number::ZERO);
        self.0.sums.add_product(long, short, start, out);
    }

    /// With tables, by a multiple of the divisor at a time.
    fn long_division(self, [a, b]: [&[Number]; 2], inverse: &Number, [q, r]: [&mut [Number]; 2]) {
        if self.0.tables.is_none() {
            return divide_by_sums(self, [a, b], inverse, [q, r]);
        }
        let (degree, mut rest) = (r.len(), a.to_vec());
        for (k, term) in q.iter_mut().enumerate().rev() {
            *term = self.mul(inverse, &rest[k + degree]);
            self.add_scaled(&mut rest[k..], &b[..degree], &self.neg(term));
        }
        r.swap_with_slice(&mut rest[..degree]);
    }

    fn add_next_terms(self, factor: &[Number], known: &[Number], out: &mut [Number]) {
        self.0.sums.add_product(factor, known, known.len(), out);
    }

    /// What the earlier terms add to a stretch is a part of a product.
    fn recur<const N: usize>(
        self,
        mut series: [&mut [Number]; N],
        weights: &[Number],
        finish: impl Fn(usize, [Number; N]) -> [Number; N],
    ) {
        let len = series[0].len();
        let stretch =
            if weights.len() > FIELD_STRETCH.get() { FIELD_STRETCH.get() } else { len.max(1) };
        for start in (0..len).step_by(stretch) {
            for terms in series.iter_mut().filter(|_| start > 0) {
                let (known, rest) = terms[..len.min(start + stretch)].split_at_mut(start);
                self.0.sums.add_product(weights, known, start - 1, rest);
            }
            for i in start.max(1)..len.min(start + stretch) {
                let weights = part(weights, 0, i - start);
                let sum = |terms: &&mut [Number]| {
                    self.sum_onto(&terms[i], terms[..i].iter().rev().zip(weights))
                };
                let terms = finish(i, series.each_ref().map(sum));
                series.iter_mut().zip(terms).for_each(|(series, term)| series[i] = term);
            }
        }
    }

    fn evaluate(self, terms: &[Number], x: &Number) -> Number {
        match self.0.tables {
            _ if *x == 0 => terms.first().cloned().unwrap_or_default(),
            Some(tables) => tables.evaluate(terms, x.word()).into(),
            None => evaluate_in_blocks(self, terms, x),
        }
    }

    /// By Horner's rule in blocks, whose values at all the points are one product of matrices.
    fn evaluate_each(self, terms: &[Number], points: &mut [Number]) {
        let (block, count) = (terms.len().isqrt(), points.len());
        if self.0.tables.is_some() || block.min(count) < FIELD_MATRIX_MIN.get() {
            return points.iter_mut().for_each(|point| *point = self.evaluate(terms, point));
        }
        let (mut matrix, mut powers) = (Matrix::new(block, count), vec![Number::ONE; count]);
        for row in 0..block {
            matrix.set_row(row, &powers);
            self.mul_each(&mut powers, points);
        }
        let mut values = zeros(terms.len().div_ceil(block) * count);
        self.add_matrix_product(terms, &matrix, &mut values);
        points.fill(Number::ZERO);
        for values in values.chunks(count).rev() {
            for ((sum, power), value) in points.iter_mut().zip(&powers).zip(values) {
                *sum = self.mul_add(sum, power, value);
            }
        }
    }

    fn add_matrix_product(self, factors: &[Number], matrix: &Matrix<Number>, out: &mut [Number]) {
        self.0.sums.add_matrix_product(factors, matrix, out);
    }

    fn eliminate(
        self,
        step: &Elimination<Number>,
        row: &mut [Number],
        other: &[Number],
        ranges: &[Range<usize>],
    ) {
        for range in ranges.iter().filter(|range| !range.is_empty()) {
            let other = &other[range.start - step.shift - 1..range.end - step.shift];
            let (factors, row) = ([&step.own, &step.upper, &step.lower], &mut row[range.clone()]);
            match self.0.tables {
                Some(tables) => tables.eliminate_singly(factors, row, other),
                None => self.0.sums.eliminate(factors, row, other),
            }
        }
    }
}
