//! Linear and quadratic work on slices, a vector of terms at a time.

use std::iter::repeat_n;
use std::ops::Range;

use super::limbs::Limbs;
use super::planes::LANES_MAX;
use super::sums::Sums;
use crate::kernels::interleaved::{Across, Product, WAYS};
use crate::kernels::matrix::{Matrix, PANEL};
use crate::kernels::rows::Elimination;
use crate::support::parts::part;
use crate::support::term::Term;

/// Terms that are split into digits together.
const TILE: usize = 64;

/// Completes a stretch of each series of a recurrence.
type Finish<'a> = &'a mut dyn FnMut(&mut [&mut [Limbs]], Range<usize>);

impl Sums {
    /// `first + Σ a·b`.
    pub(super) fn dot<'a>(
        mut self,
        first: &Limbs,
        pairs: &mut dyn Iterator<Item = (&'a Limbs, &'a Limbs)>,
    ) -> Limbs {
        let ([mut a, mut b], width) = ([self.planes(TILE), self.planes(TILE)], self.width());
        self.start(std::slice::from_ref(first));
        let mut tile = [(first, first); TILE];
        loop {
            let len = tile.iter_mut().zip(&mut *pairs).map(|(slot, pair)| *slot = pair).count();
            a.fill(tile[..len].iter().map(|pair| pair.0));
            b.fill(tile[..len].iter().map(|pair| pair.1));
            self.add_products(
                a.walk(0, width as isize),
                b.walk(0, width as isize),
                len.div_ceil(width),
            );
            if len < TILE {
                return self.total();
            }
        }
    }

    /// `out *= factor`, or with an `other` that is as long, `out += factor · other`.
    pub(super) fn scale(mut self, out: &mut [Limbs], other: Option<&[Limbs]>, factor: &Limbs) {
        let (factor, mut planes, width) =
            (self.planes_of(std::slice::from_ref(factor)), self.planes(TILE), self.width());
        for (out, first) in out.chunks_mut(TILE).zip((0..).step_by(TILE)) {
            planes.fill(other.map_or(&*out, |other| part(other, first, TILE)));
            for (out, at) in out.chunks_mut(width).zip((0..).step_by(width)) {
                self.start(if other.is_some() { out } else { &[] });
                self.add_multiples(planes.walk(at, 0), factor.walk(0, 0), 1);
                self.finish(out);
            }
        }
    }

    /// `out[i] *= table[i]`.
    pub(super) fn mul_each(&mut self, out: &mut [Limbs], table: &[Limbs]) {
        let ([mut a, mut b], width) = ([self.planes(TILE), self.planes(TILE)], self.width());
        for (out, table) in out.chunks_mut(TILE).zip(table.chunks(TILE)) {
            a.fill(&*out);
            b.fill(table);
            for (out, at) in out.chunks_mut(width).zip((0..).step_by(width)) {
                self.start(&[]);
                self.add_products(a.walk(at, 0), b.walk(at, 0), 1);
                self.finish(out);
            }
        }
    }

    /// Sets `out` to the terms from `start` on of the product, which all exist, or else adds those to it.
    pub(super) fn schoolbook(
        mut self,
        [long, short]: [&[Limbs]; 2],
        start: usize,
        out: &mut [Limbs],
        is_added: bool,
    ) {
        let (short, width) = (part(short, 0, start + out.len()), self.width());
        let tile = (4 * TILE).max(2 * short.len()).next_multiple_of(LANES_MAX);
        let factors = self.planes_of(short);
        let mut window = self.planes(tile.min(out.len()) + short.len() + 2 * width);
        for (out, first) in out.chunks_mut(tile).zip((start..).step_by(tile)) {
            // The window holds the longer factor from term `low` on, with a vector of zeros on each side.
            let low = (first + 1).saturating_sub(short.len());
            let terms = part(long, low, first + out.len() - low);
            let zeros = || repeat_n(Limbs::STATIC_ZERO, width);
            window.fill(zeros().chain(terms).chain(zeros()));
            for (out, k) in out.chunks_mut(width).zip((first..).step_by(width)) {
                let reach = (k + 1).saturating_sub(long.len())..short.len().min(k + out.len());
                self.start(if is_added { out } else { &[] });
                let terms = window.walk(width + k - reach.start - low, -1);
                self.add_multiples(terms, factors.walk(reach.start, 1), reach.len());
                self.finish(out);
            }
        }
    }

    /// For each stretch of [`LANES_MAX`] terms in turn, adds `Σ weights[j] · terms[i − 1 − j]` over the terms before the
    /// stretch to each term `i` in it, and then calls `finish(series, stretch)`. The series have one length.
    pub(super) fn recur(mut self, series: &mut [&mut [Limbs]], weights: &[Limbs], finish: Finish) {
        let (len, width) = (series[0].len(), self.width());
        let weights = part(weights, 0, len);
        let mut window = self.planes(weights.len() + 2 * LANES_MAX);
        window.fill(weights.iter().chain(repeat_n(Limbs::STATIC_ZERO, 2 * LANES_MAX)));
        // The planes hold the terms from `base` on, and start afresh when they are full.
        let reach = weights.len().next_multiple_of(LANES_MAX);
        let (room, mut base) = (len.min(2 * reach + TILE), 0);
        let mut known: Vec<_> = series.iter().map(|_| self.planes(room)).collect();
        for start in (0..len).step_by(LANES_MAX) {
            let (end, depth) = (len.min(start + LANES_MAX), weights.len().min(start));
            for (terms, known) in series.iter_mut().zip(&known).filter(|_| depth > 0) {
                for (out, lane) in terms[start..end].chunks_mut(width).zip((0..).step_by(width)) {
                    self.start(out);
                    self.add_multiples(
                        window.walk(lane, 1),
                        known.walk(start - 1 - base, -1),
                        depth,
                    );
                    self.finish(out);
                }
            }
            finish(series, start..end);
            if end < len {
                let is_full = end - base > room;
                base = if is_full { end - reach } else { base };
                let first = if is_full { base } else { start };
                for (terms, known) in series.iter().zip(&mut known) {
                    known.fill_at(first - base, &terms[first..end]);
                }
            }
        }
    }

    /// A function that multiplies up to [`LANES_MAX`] terms in place by a series that starts with `head`.
    pub(super) fn multiplier(
        mut self,
        head: &[Limbs; LANES_MAX],
    ) -> impl FnMut(&mut [Limbs]) + use<> {
        let ([mut window, mut factors], width) =
            ([2, 1].map(|len| self.planes(len * LANES_MAX)), self.width());
        window.fill(repeat_n(Limbs::STATIC_ZERO, LANES_MAX).chain(head));
        move |terms| {
            factors.fill(&*terms);
            for (out, first) in terms.chunks_mut(width).zip((0..).step_by(width)) {
                self.start(&[]);
                self.add_multiples(
                    window.walk(LANES_MAX + first, -1),
                    factors.walk(0, 1),
                    first + out.len(),
                );
                self.finish(out);
            }
        }
    }

    /// `out[i] += Σ factors[j] · rows[j·stride + i]`.
    pub(super) fn add_combination(
        mut self,
        out: &mut [Limbs],
        factors: &[Limbs],
        rows: &[Limbs],
        stride: usize,
    ) {
        let (count, factors, width) = (factors.len(), self.planes_of(factors), self.width());
        let mut columns = self.planes(count * width);
        for (out, at) in out.chunks_mut(width).zip((0..).step_by(width)) {
            columns.fill((0..count).flat_map(|j| &rows[j * stride + at..][..width]));
            self.start(out);
            self.add_multiples(columns.walk(0, width as isize), factors.walk(0, 1), count);
            self.finish(out);
        }
    }

    /// Adds `factors · matrix` to `out`. The last row of `factors` may be cut short.
    pub(super) fn add_matrix_product(
        mut self,
        factors: &[Limbs],
        matrix: &Matrix<Limbs>,
        out: &mut [Limbs],
    ) {
        let (total, height, width) = (factors.len(), matrix.height(), self.width());
        let (factors, used) = (self.planes_of(factors), height.min(total) * PANEL);
        let mut planes = self.planes(used);
        for (columns, panel) in matrix.panels() {
            planes.fill(&panel[..used]);
            for (row, first) in (0..total).step_by(height).enumerate() {
                let out = &mut out[row * matrix.width()..][columns.clone()];
                for (out, at) in out.chunks_mut(width).zip((0..).step_by(width)) {
                    self.start(out);
                    self.add_multiples(
                        planes.walk(at, PANEL as isize),
                        factors.walk(first, 1),
                        height.min(total - first),
                    );
                    self.finish(out);
                }
            }
        }
    }

    /// Takes a step of Euclid's algorithm on these ranges of `row`, each of which starts past its shift.
    pub(super) fn eliminate(
        mut self,
        step: &Elimination<Limbs>,
        row: &mut [Limbs],
        other: &[Limbs],
        ranges: &[Range<usize>],
    ) {
        let (mut factors, width) = (self.planes(3), self.width());
        factors.fill([&step.own, &step.upper, &step.lower]);
        let [mut own, mut others] = [self.planes(TILE), self.planes(TILE + 1)];
        for range in ranges.iter().filter(|range| !range.is_empty()) {
            let starts = (range.start - step.shift - 1..).step_by(TILE);
            for (row, first) in row[range.clone()].chunks_mut(TILE).zip(starts) {
                own.fill(&*row);
                others.fill(
                    other[first..=first + row.len()]
                        .iter()
                        .chain(repeat_n(Limbs::STATIC_ZERO, row.len().wrapping_neg() % width)),
                );
                for (out, at) in row.chunks_mut(width).zip((0..).step_by(width)) {
                    self.start(&[]);
                    self.add_multiples(own.walk(at, 0), factors.walk(0, 0), 1);
                    self.add_multiples(others.walk(at, 1), factors.walk(1, 1), 2);
                    self.finish(out);
                }
            }
        }
    }

    /// Sets `out` to the terms from `start` on of a sum of interleaved products.
    pub(super) fn interleaved(
        &mut self,
        products: &[Product<Limbs>],
        start: usize,
        out: &mut [Across<Limbs>],
    ) {
        let planes = |terms: &[Across<Limbs>]| {
            self.planes_of(part(terms, 0, start + out.len()).as_flattened())
        };
        let planes: Vec<_> =
            products.iter().map(|product| [product.q, product.other].map(planes)).collect();
        let (one, width) = (self.planes_of(&[Limbs::ONE]), self.width());
        for (out, k) in out.iter_mut().zip(start..) {
            for (out, way) in out.chunks_mut(width).zip((0..).step_by(width)) {
                self.start(products[0].other.get(k).map_or(&[], |terms| &terms[way..][..width]));
                for (i, (product, [q, other])) in products.iter().zip(&planes).enumerate() {
                    let reach = k.saturating_sub(product.other.len())..product.q.len().min(k);
                    if !reach.is_empty() {
                        let others =
                            other.walk((k - 1 - reach.start) * WAYS + way, -(WAYS as isize));
                        self.add_products(
                            q.walk(reach.start * WAYS + way, WAYS as isize),
                            others,
                            reach.len(),
                        );
                    }
                    if i > 0 && k < product.other.len() {
                        self.add_multiples(other.walk(k * WAYS + way, 0), one.walk(0, 0), 1);
                    }
                }
                self.finish(out);
            }
        }
    }

    /// Replaces each point by the value there: by Horner's rule in a power of it, whose digits are sums of products.
    pub(super) fn evaluate_each(mut self, terms: &[Limbs], points: &mut [Limbs]) {
        let (block, width) = (terms.len().isqrt().max(1), self.width());
        let (len, terms) = (terms.len(), self.planes_of(terms));
        let (mut planes, mut values) = (self.planes((block + 1) * width), self.planes(width));
        let mut powers = vec![Limbs::ONE; (block + 1) * width];
        for points in points.chunks_mut(width) {
            powers[width..][..points.len()].clone_from_slice(points);
            for at in (2 * width..powers.len()).step_by(width) {
                let (lower, higher) = powers.split_at_mut(at);
                higher[..width].clone_from_slice(&lower[at - width..]);
                self.mul_each(&mut higher[..width], &lower[width..2 * width]);
            }
            planes.fill(&powers);
            points.fill(Limbs::ZERO);
            for first in (0..len).step_by(block).rev() {
                values.fill(&*points);
                self.start(&[]);
                self.add_products(values.walk(0, 0), planes.walk(block * width, 0), 1);
                self.add_multiples(
                    planes.walk(0, width as isize),
                    terms.walk(first, 1),
                    block.min(len - first),
                );
                self.finish(points);
            }
        }
    }
}
