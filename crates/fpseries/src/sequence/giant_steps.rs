//! Products of a matrix of polynomials at many consecutive points.

use crate::domain::{Algebra, Element, Linear};
use crate::support::limits::{check_limit, check_room};
use crate::{Poly, Result, shift_samples};

/// The most values in all the entries together.
const VALUES_MAX: usize = 1 << 26;

/// A square matrix `M(n)`, row by row.
pub(super) struct Step<E: Element> {
    pub ring: E::Ring,
    pub entries: Vec<Poly<E::Ring>>,
}

impl<E: Element> Step<E> {
    fn degree(&self) -> usize {
        self.entries.iter().filter_map(Poly::degree).fold(1, usize::max)
    }

    /// The stride, a power of two, that makes `steps` cheapest.
    pub(super) fn best_stride(&self, steps: u64) -> u64 {
        1 << ((steps / self.degree() as u64).max(1).ilog2() / 2)
    }

    /// For each entry, its `count` values in `S(n) = M(n + stride − 1) ⋯ M(n)` at `n = start + i·stride`. The
    /// stride is a power of two.
    #[inline(never)]
    pub(super) fn giant_steps(&self, start: u64, stride: u64, count: u64) -> Result<Vec<Vec<E>>> {
        let samples = (self.degree() as u64).saturating_mul(stride).max(count);
        let values =
            usize::try_from(samples).unwrap_or(usize::MAX).saturating_mul(self.entries.len());
        check_limit(values, VALUES_MAX)?;
        check_room(values, 8 * self.ring.element_bytes())?;
        let (ring, count) = (self.ring, count as usize);
        let (start, step) = (ring.reduce(start), ring.reduce(stride));
        let points = |len| {
            std::iter::successors(Some(start), |n| Some(ring.add(n, &step)))
                .take(len)
                .collect::<Vec<_>>()
        };
        if ring.has_factor_below(self.degree() * stride as usize + 2) {
            let points = points(count);
            return self
                .by_coefficients(stride)?
                .iter()
                .map(|entry| entry.eval_many(&points))
                .collect();
        }
        let samples = self.by_samples(&points(self.degree() + 1), stride)?;
        samples.iter().map(|samples| extended(ring, samples, count)).collect()
    }

    /// Bostan, Gaudry and Schost, "Linear recurrences with polynomial coefficients and application to
    /// integer factorization and Cartier–Manin operator" (2007).
    ///
    /// The product `Sₘ` of `m` steps has degree `m·d` in `i`, and `S₂ₘ(i) = Sₘ(i + m/stride)·Sₘ(i)`. Before each turn,
    /// `samples` holds `Sₘ(0) … Sₘ(m·d)`.
    fn by_samples(&self, points: &[E], stride: u64) -> Result<Vec<Vec<E>>> {
        let ring = self.ring;
        let mut samples =
            self.entries.iter().map(|entry| entry.eval_many(points)).collect::<Result<Vec<_>>>()?;
        for level in 0..stride.ilog2() {
            let (len, offset) = (2 * samples[0].len() - 1, ring.inv_integer(stride >> level)?);
            let later = samples
                .iter()
                .map(|entry| shift_samples(ring, entry, offset.clone(), len))
                .collect::<Result<Vec<_>>>()?;
            let earlier = samples
                .iter()
                .map(|entry| extended(ring, entry, len))
                .collect::<Result<Vec<_>>>()?;
            samples = product(&later, &earlier, vec![E::ZERO; len], |sum, a, b| {
                let mut values = a.clone();
                ring.mul_each(&mut values, b);
                ring.add_to(sum, &values);
            });
        }
        Ok(samples)
    }

    /// The same doubling on coefficients, which needs no division.
    fn by_coefficients(&self, stride: u64) -> Result<Vec<Poly<E::Ring>>> {
        let mut entries = self.entries.clone();
        for level in 0..stride.ilog2() {
            let later = entries
                .iter()
                .map(|entry| entry.shift(self.ring.reduce(1 << level)))
                .collect::<Result<Vec<_>>>()?;
            entries = product(&later, &entries, Poly::new(self.ring, []), |sum, a, b| {
                *sum = &*sum + &(a * b)
            });
        }
        Ok(entries)
    }
}

/// The first `len` values of the polynomial with these first values.
fn extended<E: Element>(ring: E::Ring, samples: &[E], len: usize) -> Result<Vec<E>> {
    let known = &samples[..samples.len().min(len)];
    Ok([known, &shift_samples(ring, samples, ring.integer(known.len()), len - known.len())?]
        .concat())
}

/// The product of two square matrices, row by row.
pub(super) fn product<T: Clone>(
    a: &[T],
    b: &[T],
    zero: T,
    add_product: impl Fn(&mut T, &T, &T),
) -> Vec<T> {
    let (size, mut entries) = (a.len().isqrt(), vec![zero; a.len()]);
    for (at, entry) in entries.iter_mut().enumerate() {
        let (row, column) = (at / size, at % size);
        (0..size).for_each(|k| add_product(entry, &a[row * size + k], &b[k * size + column]));
    }
    entries
}
