//! Linear-time arithmetic on slices of coefficients.

use std::borrow::Cow;

use super::algebra::Algebra;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::resized;

/// Each default takes the terms one at a time.
pub(crate) trait Linear<T: Term>: Algebra<T> {
    /// Terms from a user, copied only if one of them is not reduced.
    fn reduced(self, terms: &[T]) -> Cow<'_, [T]>;

    /// As [`Linear::reduced`], for terms that the library may keep.
    fn into_reduced(self, terms: Vec<T>) -> Vec<T> {
        terms.into_iter().map(|term| self.normalized(term)).collect()
    }

    /// `a += b`, where `b` is no longer.
    fn add_to(self, a: &mut [T], b: &[T]) {
        a[..b.len()].iter_mut().zip(b).for_each(|(a, b)| *a = self.add(a, b));
    }

    /// `a −= b`, where `b` is no longer.
    fn subtract(self, a: &mut [T], b: &[T]) {
        a[..b.len()].iter_mut().zip(b).for_each(|(a, b)| *a = self.sub(a, b));
    }

    /// `a = b − a`, for slices of one length.
    fn sub_from(self, a: &mut [T], b: &[T]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.sub(b, a));
    }

    fn negate(self, a: &mut [T]) {
        a.iter_mut().for_each(|a| *a = self.neg(a));
    }

    /// `a + b`, as long as the longer.
    fn sum(self, a: &[T], b: &[T]) -> Vec<T> {
        let mut out = resized(a, a.len().max(b.len()));
        self.add_to(&mut out, b);
        out
    }

    /// `a − b`, as long as the longer.
    fn difference(self, a: &[T], b: &[T]) -> Vec<T> {
        let mut out = resized(a, a.len().max(b.len()));
        self.subtract(&mut out, b);
        out
    }

    /// `a *= factor`.
    fn scale(self, a: &mut [T], factor: &T) {
        if *factor == self.minus_one() {
            self.negate(a);
        } else if *factor != T::ONE {
            a.iter_mut().for_each(|a| *a = self.mul(factor, a));
        }
    }

    /// `factor · a`.
    fn scaled(self, a: &[T], factor: &T) -> Vec<T> {
        let mut out = a.to_vec();
        self.scale(&mut out, factor);
        out
    }

    /// `a += factor · b`, where `b` is no longer.
    fn add_scaled(self, a: &mut [T], b: &[T], factor: &T) {
        a[..b.len()].iter_mut().zip(b).for_each(|(a, b)| *a = self.mul_add(factor, b, a));
    }

    /// `a[i] *= table[i]`, for a table that is at least as long.
    fn mul_each(self, a: &mut [T], table: &[T]) {
        let table = &table[..a.len()];
        a.iter_mut().zip(table).for_each(|(a, b)| *a = self.mul(a, b));
    }

    /// `a[i] *= first + i`.
    fn mul_by_index(self, a: &mut [T], first: usize) {
        a.iter_mut().zip(first as u64..).for_each(|(a, i)| *a = self.mul_integer(a, i));
    }

    fn derivative(self, terms: &[T]) -> Vec<T> {
        let mut out = part(terms, 1, terms.len()).to_vec();
        self.mul_by_index(&mut out, 1);
        out
    }

    /// `1, ratio, ratio², …`, for `len` terms.
    fn geometric(self, ratio: &T, len: usize) -> Vec<T> {
        let mut powers = zeros(len);
        self.fill_geometric(ratio, &mut powers);
        powers
    }

    /// Sets `out` to `1, ratio, ratio², …`.
    fn fill_geometric(self, ratio: &T, out: &mut [T]) {
        out.iter_mut().fold(T::ONE, |power, out| {
            *out = power;
            self.mul(out, ratio)
        });
    }
}
