//! Long products in an odd characteristic, by the transforms of the prime field.
//!
//! For a low degree `k`, each coordinate is a polynomial of its own: a plane. A product has `2k − 1`, of which plane
//! `s` is the sum of the products of planes `u` and `s − u`. For a high degree there is one plane, by Kronecker's
//! substitution.

use std::sync::Arc;

use super::carrier::{Carried, FieldCarrier, Places, Transforms};
use super::extension::Extension;
use super::number::FieldNumber;
use super::radix::Digit;
use crate::Result;
use crate::domain::{Algebra, Linear, Plan};
use crate::ntt::Layout;
use crate::support::limits::{MAX_TRANSFORM, check_limit};

use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::tuning::PLANES_MAX;
use crate::transform::{Pair, Spectrum, common_size};

struct Planes<T: Digit> {
    field: &'static Extension<T>,
    plan: Plan<T>,
    /// With a stride of 1, each coordinate has a plane.
    places: Places,
}

impl<T: Digit> Extension<T> {
    fn stride(&self) -> usize {
        if self.degree <= PLANES_MAX.get() { 1 } else { (2 * self.degree - 1).next_power_of_two() }
    }
}

impl<T: Digit> Carried for Extension<T> {
    fn carrier(&'static self, size: usize, terms: usize, layout: Layout) -> Result<FieldCarrier> {
        let places = Places::new(self.stride(), layout);
        check_limit(size, MAX_TRANSFORM / places.stride)?;
        // Each plane is in many products, so it is always worth its last levels.
        let plan = if places.ways > 1 { Plan::interleaved } else { Plan::new };
        let plan = plan(self.ring, size * places.stride, terms * self.degree)?;
        Ok(FieldCarrier(Arc::new(Planes { field: self, plan, places })))
    }

    fn cost(&self, len: usize) -> usize {
        self.stride().max(2 * self.degree - 1) * self.ring.transform_cost(len)
    }
}

impl<T: Digit> Planes<T> {
    /// Sets `out` from the `2k − 1` planes of a product, each as long.
    fn gather(&self, planes: &mut [T], out: &mut [FieldNumber]) {
        let (ring, k, len) = (self.field.ring, self.field.degree, out.len());
        let tail = &self.field.modulus.poly().terms[..k];
        for high in (k..2 * k - 1).rev() {
            let (lower, plane) = planes[(high - k) * len..(high + 1) * len].split_at_mut(k * len);
            for (lower, factor) in
                lower.chunks_mut(len).zip(tail).filter(|(_, factor)| **factor != T::ZERO)
            {
                ring.add_scaled(lower, plane, &ring.neg(factor));
            }
        }
        T::join_all(&self.field.radix, &planes[..k * len], out);
    }
}

fn planes_of(spectrum: &Spectrum) -> &[Spectrum] {
    spectrum.held::<Vec<Spectrum>>()
}

impl<T: Digit> Transforms for Planes<T> {
    fn forward(&self, terms: &[FieldNumber], size: usize) -> Spectrum {
        let (places, terms) =
            (self.places, if terms.is_empty() { &[FieldNumber::ZERO] } else { terms });
        let mut planes = T::scratch(self.field.degree * terms.len());
        T::split_all(&self.field.radix, terms, &mut planes);
        if places.stride == 1 {
            let spectra = planes.chunks(terms.len()).map(|plane| self.plan.forward(plane, size));
            return Spectrum::holding(size, spectra.collect::<Vec<_>>());
        }
        let mut packed = zeros(places.count(terms.len()));
        for (j, plane) in planes.chunks_mut(terms.len()).enumerate() {
            plane.iter_mut().enumerate().for_each(|(i, digit)| {
                std::mem::swap(digit, &mut packed[places.of(i) + j * places.ways])
            });
        }
        Spectrum::holding(size, vec![self.plan.forward(&packed, size * places.stride)])
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        let planes = planes_of(spectrum).iter().map(|plane| self.plan.multiple(plane, factor));
        Spectrum::holding(spectrum.size(), planes.collect::<Vec<_>>())
    }

    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [FieldNumber]) {
        debug_assert!(
            start + out.len() <= common_size(pairs) && start.is_multiple_of(self.places.ways)
        );
        if out.is_empty() {
            return;
        }
        let (places, count) = (self.places, planes_of(pairs[0].0).len());
        let len = if places.stride > 1 { places.count(out.len()) } else { out.len() };
        let (mut planes, mut products) =
            (T::scratch((2 * count - 1) * len), Vec::with_capacity(count * pairs.len()));
        for (s, plane) in planes.chunks_mut(len).enumerate() {
            products.clear();
            for (a, b) in pairs.iter().map(|(a, b)| (planes_of(a), planes_of(b))) {
                products.extend(
                    ((s + 1).saturating_sub(count)..count.min(s + 1)).map(|u| (&a[u], &b[s - u])),
                );
            }
            self.plan.sum_of_products(&products, places.of(start), plane);
        }
        if places.stride == 1 {
            return self.gather(&mut planes, out);
        }
        for (i, out) in out.iter_mut().enumerate() {
            let digits =
                planes[places.of(i)..].iter().step_by(places.ways).take(2 * self.field.degree - 1);
            *out = self.field.reduce(digits.cloned().collect());
        }
    }
}
