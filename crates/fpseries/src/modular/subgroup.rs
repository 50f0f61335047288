//! The values of a polynomial on a multiplicative subgroup whose order is not a power of two.
//!
//! For a generator `g` of order `width · height`, with `height` a power of two, the points are
//! `g^c · ω^r` for `ω = g^width`. Column `c` holds `f(g^c·y)` modulo `y^height − 1`, whose term `i` is
//! `g^(ci) · Σ f[i + j·height] · g^(cj·height)`. One transform, of whole rows, then does every column.

use super::matrix::Matrix;
use super::slices::{geometric, mul_each, resized, scale, transposed};
use super::{Ring, Word};
use crate::simd::{Backend, Factor, Integers, IntegersOf, Reducer, Vector, dispatch};
use crate::support::memory::zeros;
use crate::support::parts::halves;

pub(crate) struct Subgroup<W> {
    ring: Ring<W>,
    height: usize,
    /// `g^(cj·height)` in row `j`, and `g^(ci)` in row `i`.
    folds: Matrix<W>,
    twists: Vec<W>,
    /// The powers of `ω`, in bit-reversed order.
    roots: Vec<W>,
}

impl<W: Word> Subgroup<W> {
    /// For polynomials of at most `len > 0` terms.
    pub(crate) fn new(ring: Ring<W>, g: W, width: usize, height: usize, len: usize) -> Self {
        let mut folds = Matrix::new(ring, len.div_ceil(height), width);
        let (mut row, step) =
            (vec![W::ONE; width], geometric(ring, ring.pow(g, height as u64), width));
        for j in 0..folds.height() {
            folds.set_row(j, &row);
            mul_each(ring, &mut row, &step);
        }
        let (mut twists, mut step) =
            (Vec::with_capacity(width * height), geometric(ring, g, width));
        twists.resize(width, W::ONE);
        // `step` is as long as the rows so far, and each of its rows is the one after them.
        while twists.len() < width * height {
            let known = twists.len();
            twists.extend_from_within(..);
            mul_each(ring, &mut twists[known..], &step);
            if 2 * known < width * height {
                let mut square = step[..width].to_vec();
                mul_each(ring, &mut square, &step);
                step = square.repeat(2 * known / width);
            }
        }
        let mut roots = vec![W::ONE];
        while 2 * roots.len() < height {
            let known = roots.len();
            roots.extend_from_within(..);
            scale(ring, &mut roots[known..], ring.pow(g, (width * height / 4 / known) as u64));
        }
        Self { ring, height, folds, twists, roots }
    }

    /// The values, in an order that is the same for every polynomial.
    pub(crate) fn values(&self, terms: &[W]) -> Vec<W> {
        let factors = transposed(&resized(terms, self.height * self.folds.height()), self.height);
        let mut values = zeros(self.twists.len());
        self.folds.add_product(&factors, &mut values);
        mul_each(self.ring, &mut values, &self.twists);
        self.transform(&mut values, self.height, 0);
        values
    }

    /// From the remainder by `y^height − w²` to those by `y^(height/2) ∓ w`, and so on down.
    fn transform(&self, rows: &mut [W], height: usize, node: usize) {
        if height > 1 {
            let [low, high] = halves(rows);
            butterflies(self.ring, low, high, self.roots[node]);
            self.transform(low, height / 2, 2 * node);
            self.transform(high, height / 2, 2 * node + 1);
        }
    }
}

/// `(a, b) ← (a + w·b, a − w·b)`.
fn butterflies<W: Word>(ring: Ring<W>, a: &mut [W], b: &mut [W], w: W) {
    if !ring.is_small() {
        scale(ring, b, w);
        let pairs = a.iter_mut().zip(b.iter_mut());
        return dispatch!(Backend::best(), |S| pairs
            .for_each(move |(a, b)| (*a, *b) = (ring.add(*a, *b), ring.sub(*a, *b))));
    }
    let (p, a, b) = (ring.size() as u32, W::narrow_mut(a), W::narrow_mut(b));
    let w = Factor::new(w.wide() as u32, p);
    dispatch!(Backend::best(), |S| {
        let (r, w, width) = (Reducer::<IntegersOf<S>>::new(p), w.splat(), IntegersOf::<S>::WIDTH);
        for (a, b) in a.chunks_mut(width).zip(b.chunks_mut(width)) {
            let x = IntegersOf::<S>::read_up_to(a);
            let y = r.mul(Vector::read_up_to(b), w).fold(r.p);
            x.add(y).fold(r.p).write_up_to(a);
            x.sub(y).lift(r.p).write_up_to(b);
        }
    });
}
