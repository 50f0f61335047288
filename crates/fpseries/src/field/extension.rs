//! Any field, as polynomials over its prime field.

use std::panic::RefUnwindSafe;

use super::number::FieldNumber;
use super::radix::Digit;
use super::sums::{Pairs, Sums, by_columns, reaching};
use crate::domain::{Linear, Quadratic};
use crate::kernels::matrix::{Matrix, PANEL};
use crate::modular::Exponent;
use crate::poly::Quotient;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::{resized, trimmed};
use crate::{Poly, PolyModulus, Result, product};

/// Why work on a few elements gives no error.
const IS_SMALL: &str = "elements are far below the limits on length and memory";

/// The terms of each factor that go into one product over the prime field.
const PACKED_MAX: usize = 64;

/// Past this degree, transforms multiply two elements faster than a matrix does.
const MATRIX_DEGREE_MAX: usize = 256;

pub(super) struct Extension<T: Digit> {
    pub ring: T::Ring,
    pub degree: usize,
    pub radix: T::Radix,
    pub modulus: PolyModulus<T::Ring>,
    quotient: Quotient<T>,
}

/// What is seldom asked of an element, and so has no faster form.
pub(super) trait Coordinates: Send + Sync + RefUnwindSafe {
    /// Up to the last that is not zero.
    fn coordinates(&self, element: &FieldNumber) -> Vec<FieldNumber>;
    fn inverse(&self, unit: &FieldNumber) -> Result<FieldNumber>;
    fn trace(&self, element: &FieldNumber) -> FieldNumber;
    fn norm(&self, element: &FieldNumber) -> FieldNumber;
    fn minpoly(&self, element: &FieldNumber) -> Vec<FieldNumber>;
}

impl<T: Digit> Extension<T> {
    /// For a monic irreducible.
    pub(super) fn new(modulus: &Poly<T::Ring>) -> Result<Self> {
        Ok(Self {
            ring: modulus.modulus,
            degree: modulus.terms.len() - 1,
            radix: T::radix(modulus.modulus),
            modulus: PolyModulus::new(modulus)?,
            quotient: modulus.quotient()?,
        })
    }

    fn poly(&self, element: &FieldNumber) -> Poly<T::Ring> {
        let mut digits = zeros(self.degree);
        T::split(&self.radix, element, &mut digits);
        Poly::from_reduced(self.ring, digits)
    }

    /// Digits as elements of the prime field.
    pub(super) fn numbers(&self, digits: &[T]) -> Vec<FieldNumber> {
        digits.chunks(1).map(|digit| T::join(&self.radix, digit)).collect()
    }

    /// The element of a polynomial in `a`, of any degree.
    pub(super) fn reduce(&self, digits: Vec<T>) -> FieldNumber {
        T::join(&self.radix, &self.quotient.reduce(digits).expect(IS_SMALL))
    }
}

impl<T: Digit> Coordinates for Extension<T> {
    fn coordinates(&self, element: &FieldNumber) -> Vec<FieldNumber> {
        self.numbers(&self.poly(element).terms)
    }

    fn inverse(&self, unit: &FieldNumber) -> Result<FieldNumber> {
        Ok(T::join(&self.radix, &self.poly(unit).inv_mod(self.modulus.poly())?.terms))
    }

    fn trace(&self, element: &FieldNumber) -> FieldNumber {
        T::join(&self.radix, &[self.modulus.trace(&self.poly(element)).expect(IS_SMALL)])
    }

    fn norm(&self, element: &FieldNumber) -> FieldNumber {
        T::join(&self.radix, &[self.modulus.norm(&self.poly(element)).expect(IS_SMALL)])
    }

    fn minpoly(&self, element: &FieldNumber) -> Vec<FieldNumber> {
        self.numbers(&self.modulus.minpoly(&self.poly(element)).expect(IS_SMALL).terms)
    }
}

impl<T: Digit> Sums for Extension<T> {
    fn sum_onto(&self, first: &FieldNumber, pairs: Pairs) -> FieldNumber {
        let (k, mut store) = (self.degree, Local::new());
        let (mut sum, (factors, product)) =
            (zeros(2 * k - 1), store.zeros(4 * k - 1).split_at_mut(2 * k));
        T::split(&self.radix, first, &mut sum[..k]);
        for (a, b) in pairs {
            let (left, right) = factors.split_at_mut(k);
            T::split(&self.radix, a, left);
            T::split(&self.radix, b, right);
            product::middle_into(self.ring, trimmed(left), trimmed(right), 0, product)
                .expect(IS_SMALL);
            self.ring.add_to(&mut sum, product);
        }
        self.reduce(sum)
    }

    fn add_multiple(
        &self,
        first: &FieldNumber,
        factor: &FieldNumber,
        b: &FieldNumber,
    ) -> FieldNumber {
        let (mut store, mut digit) = (Local::new(), [T::ZERO]);
        let (sum, other) = store.zeros(2 * self.degree).split_at_mut(self.degree);
        T::split(&self.radix, factor, &mut digit);
        T::split(&self.radix, first, sum);
        T::split(&self.radix, b, other);
        self.ring.scale(other, &digit[0]);
        self.ring.add_to(sum, other);
        T::join(&self.radix, sum)
    }

    /// It stays a polynomial throughout, since finding the digits costs more than a product.
    fn power(&self, base: &FieldNumber, exponent: &Exponent) -> FieldNumber {
        match exponent.magnitude() {
            0 => FieldNumber::ONE,
            _ if *base == 0 => FieldNumber::ZERO,
            _ => T::join(
                &self.radix,
                &self.quotient.pow(&self.poly(base).terms, exponent).expect(IS_SMALL),
            ),
        }
    }

    /// By Kronecker's substitution `x = a^(2k − 1)`.
    fn add_product(
        &self,
        long: &[FieldNumber],
        short: &[FieldNumber],
        start: usize,
        out: &mut [FieldNumber],
    ) {
        let (k, stride) = (self.degree, 2 * self.degree - 1);
        let packed = |terms: &[FieldNumber]| {
            let mut digits = zeros(terms.len() * stride);
            terms
                .iter()
                .zip(digits.chunks_mut(stride))
                .for_each(|(term, digits)| T::split(&self.radix, term, &mut digits[..k]));
            digits
        };
        for (out, start) in out.chunks_mut(PACKED_MAX).zip((start..).step_by(PACKED_MAX)) {
            let (([long, short], start), mut sums) =
                (reaching([long, short], start, out.len()), packed(out));
            for (short, offset) in short.chunks(PACKED_MAX).zip((0..).step_by(PACKED_MAX)) {
                // A late part of the factor reaches only the later terms.
                let (late, start) =
                    (usize::saturating_sub(offset, start), start.saturating_sub(offset));
                let ([long, short], start) = reaching([long, short], start, out.len() - late);
                let range = start * stride..(start + out.len() - late) * stride;
                let product = product::middle(
                    self.ring,
                    trimmed(&packed(long)),
                    trimmed(&packed(short)),
                    range,
                );
                self.ring.add_to(&mut sums[late * stride..], &product.expect(IS_SMALL));
            }
            out.iter_mut()
                .zip(sums.chunks(stride))
                .for_each(|(out, sum)| *out = self.reduce(sum.to_vec()));
        }
    }

    /// As one over the prime field, in which each factor has a row for each digit, and each column `k` columns.
    fn add_matrix_product(
        &self,
        factors: &[FieldNumber],
        matrix: &Matrix<FieldNumber>,
        out: &mut [FieldNumber],
    ) {
        let (k, height) = (self.degree, matrix.height());
        if k > MATRIX_DEGREE_MAX {
            return by_columns(self, factors, matrix, out);
        }
        let mut left = zeros(factors.len().next_multiple_of(height) * k);
        for (factors, planes) in factors.chunks(height).zip(left.chunks_mut(height * k)) {
            T::split_all(&self.radix, &resized(factors, height), planes);
        }
        let (mut right, mut digits) = (Matrix::new(height, PANEL * k), zeros(PANEL * k));
        for (columns, panel) in matrix.panels() {
            for (i, row) in panel.chunks(PANEL).take(height).enumerate() {
                row.iter()
                    .zip(digits.chunks_mut(k))
                    .for_each(|(term, digits)| T::split(&self.radix, term, digits));
                right.set_row(i, &digits);
            }
            for (left, out) in left.chunks(height * k).zip(out.chunks_mut(matrix.width())) {
                let mut products = zeros(k * PANEL * k);
                self.ring.add_matrix_product(left, &right, &mut products);
                for (j, out) in out[columns.clone()].iter_mut().enumerate() {
                    let mut sum = zeros(2 * k - 1);
                    T::split(&self.radix, out, &mut sum[..k]);
                    products
                        .chunks(PANEL * k)
                        .enumerate()
                        .for_each(|(u, row)| self.ring.add_to(&mut sum[u..], &row[j * k..][..k]));
                    *out = self.reduce(sum);
                }
            }
        }
    }

    fn eliminate(
        &self,
        [own, upper, lower]: [&FieldNumber; 3],
        row: &mut [FieldNumber],
        other: &[FieldNumber],
    ) {
        let before: Vec<_> = row.iter_mut().map(std::mem::take).collect();
        self.add_product(&before, std::slice::from_ref(own), 0, row);
        self.add_product(other, &[lower.clone(), upper.clone()], 1, row);
    }
}
