//! The first steps, while the degree in `y` is low. Each row has its own transforms, and the products in
//! `y` are quadratic.
//!
//! With `Q = 1 + y·q`, a product `A·Q(−x)` is `A + y·A·q(−x)`, so only `q` is transformed.

use super::classes::{Rotations, Terms, every_other, negate_odd, original};
use crate::Result;
use crate::domain::{Element, Linear, Plan};
use crate::support::terms::copy;
use crate::transform::Spectrum;

/// What one step knows of each row of `q(−x)`.
pub(super) struct RowStep<T: Element, Row = Rotations> {
    plan: Plan<T>,
    /// That of the classes that are transformed, and of those of the next `Q`.
    width: usize,
    rows: Vec<Row>,
}

impl<T: Element, Row> RowStep<T, Row> {
    /// The transforms of the classes of one row.
    fn forward(&self, terms: &Terms<T>, row: usize) -> Vec<Spectrum> {
        let (start, size) = (row * self.width, 2 * self.width);
        let forward = |j| self.plan.forward(&terms.class(j)[start..][..self.width], size);
        (0..terms.classes).map(forward).collect::<Vec<_>>()
    }

    /// Adds to `out` the rows from `first` on of one class of `a·b`.
    fn add_product(
        &self,
        (a, b): (&[Vec<&Spectrum>], &[Rotations]),
        class: usize,
        first: usize,
        out: &mut [T],
    ) {
        let mut sum = T::scratch(self.width);
        for (out, k) in out.chunks_mut(self.width).zip(first..) {
            let mut pairs = Vec::new();
            for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
                pairs.extend(b[k - i].pairs(&a[i], class));
            }
            self.plan.sum_of_products(&pairs, 0, &mut sum);
            self.plan.ring.add_to(out, &sum);
        }
    }
}

impl<T: Element> RowStep<T> {
    /// Replaces `Q` by the next, which is the even part of `Q + y·q(−x) + y²·q(x)·q(−x)`.
    pub(super) fn take(ring: T::Ring, q: &mut Terms<T>) -> Result<Self> {
        let (parts, degree, width) = (q.refined(), q.height - 1, q.width / 2);
        let plan = Plan::new(ring, q.width, degree * q.classes * q.width)?;
        let mut step = Self { plan, width, rows: Vec::new() };
        let mut odd = Vec::new();
        for row in 1..=degree {
            let mut classes = step.forward(&parts, row);
            odd.push(negate_odd(&step.plan, &mut classes));
            step.rows.push(Rotations::new(&step.plan, classes));
        }
        let rows = step.rows.iter().zip(&odd).map(|(row, odd)| original(row.classes(), odd));
        let rows = rows.collect::<Vec<_>>();
        *q = Terms::new([q.classes, 2 * degree + 1, width], &mut |j, class| {
            copy(class, parts.class(2 * j));
            ring.add_to(&mut class[width..], &parts.class(2 * j)[width..]);
            step.add_product((&rows, &step.rows), 2 * j, 0, &mut class[2 * width..]);
        });
        Ok(step)
    }

    /// The odd part of `P·Q(−x)`.
    pub(super) fn project(&self, p: &Terms<T>) -> Terms<T> {
        let (parts, width) = (p.refined(), self.width);
        let spectra = (0..p.height).map(|row| self.forward(&parts, row)).collect::<Vec<_>>();
        let rows = spectra.iter().map(|row| row.iter().collect()).collect::<Vec<_>>();
        Terms::new([p.classes, 2 * p.height, width], &mut |j, class| {
            copy(class, parts.class(2 * j + 1));
            self.add_product((&rows, &self.rows), 2 * j + 1, 0, &mut class[width..]);
        })
    }

    /// Only what the way back needs.
    pub(super) fn without_rotations(self) -> RowStep<T, Vec<Spectrum>> {
        let Self { plan, width, rows } = self;
        RowStep { plan, width, rows: rows.into_iter().map(Rotations::into_classes).collect() }
    }
}

impl<T: Element> RowStep<T, Vec<Spectrum>> {
    /// The upper half of the rows of `U(x²)·Q(−x)`.
    pub(super) fn lift(&self, u: &Terms<T>) -> Terms<T> {
        let (degree, width) = (self.rows.len(), self.width);
        let rotations = |row| Rotations::new(&self.plan, self.forward(u, row));
        let rows = (0..2 * degree - 1).map(rotations).collect::<Vec<_>>();
        let parts = Terms::new([2 * u.classes, degree, width], &mut |k, class| {
            if k.is_multiple_of(2) {
                copy(class, &u.class(k / 2)[degree * width..]);
            }
            let q = self.rows.iter().map(|row| every_other(row, k % 2)).collect::<Vec<_>>();
            self.add_product((&q, &rows), k / 2, degree - 1, class);
        });
        parts.merged()
    }
}
