//! Transforms over a field, whichever kind lies beneath.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::number::FieldNumber;
use crate::Result;
use crate::domain::Carrier;
use crate::kernels::interleaved::WAYS;
use crate::ntt::Layout;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::transform::{Pair, Prepared, Spectrum};

/// The operations of a [`Carrier`] from which the others follow.
pub(super) trait Transforms: Send + Sync + RefUnwindSafe {
    fn forward(&self, terms: &[FieldNumber], size: usize) -> Spectrum;
    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum;
    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [FieldNumber]);

    fn square(&self, terms: &[FieldNumber], size: usize, start: usize, out: &mut [FieldNumber]) {
        let spectrum = self.forward(terms, size);
        self.sum_of_products(&[(&spectrum, &spectrum)], start, out);
    }
}

/// A form of a field that has transforms.
pub(super) trait Carried: Send + Sync + RefUnwindSafe {
    /// As [`Element::carrier`](crate::domain::Element::carrier).
    fn carrier(&'static self, size: usize, terms: usize, layout: Layout) -> Result<FieldCarrier>;

    /// As [`Algebra::transform_cost`](crate::domain::Algebra::transform_cost).
    fn cost(&self, len: usize) -> usize;
}

/// Kronecker's substitution, which gives each term `stride` places. Terms that are interleaved stay so.
#[derive(Clone, Copy)]
pub(super) struct Places {
    pub stride: usize,
    /// The polynomials that are interleaved: a power of two, and the distance between the places of one term.
    pub ways: usize,
}

impl Places {
    pub(super) fn new(stride: usize, layout: Layout) -> Self {
        Self { stride, ways: if layout == Layout::Interleaved { WAYS } else { 1 } }
    }

    /// The first place of a term.
    #[inline(always)]
    pub(super) fn of(self, index: usize) -> usize {
        let way = index & (self.ways - 1);
        (index - way) * self.stride + way
    }

    /// Those of so many terms.
    pub(super) fn count(self, len: usize) -> usize {
        len.next_multiple_of(self.ways) * self.stride
    }
}

#[derive(Clone)]
pub(crate) struct FieldCarrier(pub(super) Arc<dyn Transforms>);

impl Carrier<FieldNumber> for FieldCarrier {
    fn forward(&self, terms: &[FieldNumber], size: usize) -> Spectrum {
        self.0.forward(terms, size)
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        self.0.multiple(spectrum, factor)
    }

    fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        let (size, mut terms) = (spectrum.size(), zeros(spectrum.size()));
        self.sum_of_products(
            &[(spectrum, &self.forward(&[FieldNumber::ONE], size))],
            0,
            &mut terms,
        );
        terms.rotate_right(1);
        self.forward(&terms, size)
    }

    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [FieldNumber]) {
        self.0.sum_of_products(pairs, start, out);
    }

    fn multiply(
        &self,
        a: &[FieldNumber],
        b: &[FieldNumber],
        size: usize,
        start: usize,
        out: &mut [FieldNumber],
    ) {
        if std::ptr::eq(a, b) {
            self.0.square(a, size, start, out);
        } else {
            self.sum_of_products(&[(&self.forward(a, size), &self.forward(b, size))], start, out);
        }
    }

    fn prepare(&self, terms: &[FieldNumber], size: usize) -> Prepared {
        Prepared { rotations: self.forward(terms, size), size }
    }

    fn multiply_prepared(
        &self,
        a: &[FieldNumber],
        b: &Prepared,
        size: usize,
        start: usize,
        out: &mut [FieldNumber],
    ) {
        self.sum_of_products(&[(&self.forward(a, size), &b.rotations)], start, out);
    }
}
