//! The values of a polynomial on a multiplicative subgroup whose order is not a power of two.
//!
//! For a generator `g` of order `width · height`, with `height` a power of two, the points are
//! `g^c · ω^r` for `ω = g^width`. Column `c` holds `f(g^c·y)` modulo `y^height − 1`, whose term `i` is
//! `g^(ci) · Σ f[i + j·height] · g^(cj·height)`. One transform, of whole rows, then does every column.

use super::matrix::Matrix;
use super::slices::{geometric, mul_each, scale};
use crate::modular::{Ring, Word};
use crate::simd::{Backend, Factor, Integers, IntegersOf, MAX_WIDTH, Reducer, Row, dispatch};
use crate::support::parts::halves;
use crate::support::scratch::Scratch;
use crate::support::terms::{resized, transposed};

pub(crate) struct Subgroup<W: Word> {
    ring: Ring<W>,
    width: usize,
    height: usize,
    /// `g^(cj·height)` in row `j`, and `g^(ci)` in row `i`. Rows are padded to whole vectors.
    folds: Matrix<W>,
    twists: Scratch<W>,
    /// The powers of `ω`, in bit-reversed order.
    roots: Vec<W>,
}

impl<W: Word> Subgroup<W> {
    /// For polynomials of at most `len > 0` terms.
    pub(crate) fn new(ring: Ring<W>, g: W, width: usize, height: usize, len: usize) -> Self {
        let stride = width.next_multiple_of(MAX_WIDTH);
        let mut folds = Matrix::new(len.div_ceil(height), stride);
        let mut row = vec![W::ONE; width];
        let step = geometric(ring, ring.pow(g, height as u64), width);
        for j in 0..folds.height() {
            folds.set_row(j, &row);
            mul_each(ring, &mut row, &step);
        }
        let (mut twists, mut step) = (Scratch::new(stride * height), geometric(ring, g, stride));
        twists[..stride].fill(W::ONE);
        // `step` is the row after those that are known, whose number doubles.
        for known in (0..height.ilog2()).map(|level| stride << level) {
            twists.copy_within(..known, known);
            twists[known..2 * known].chunks_mut(stride).for_each(|row| mul_each(ring, row, &step));
            let row = step.clone();
            mul_each(ring, &mut step, &row);
        }
        let mut roots = vec![W::ONE];
        while 2 * roots.len() < height {
            let known = roots.len();
            roots.extend_from_within(..);
            scale(ring, &mut roots[known..], ring.pow(g, (width * height / 4 / known) as u64));
        }
        Self { ring, width, height, folds, twists, roots }
    }

    /// The places of the points at which a polynomial vanishes.
    pub(crate) fn zeros(&self, terms: &[W]) -> Vec<usize> {
        let (values, stride) = (self.values(terms), self.twists.len() / self.height);
        let (mut places, mut count) = (Vec::new(), 0);
        for start in (0..values.len()).step_by(stride) {
            // Every place is written and only some are kept, since a branch would often be missed.
            places.resize(places.len().max(count + self.width), 0);
            for (&value, place) in values[start..][..self.width].iter().zip(start..) {
                places[count] = place;
                count += usize::from(value == W::ZERO);
            }
        }
        places.truncate(count);
        places
    }

    /// The values at the points in these places.
    pub(crate) fn values_at(&self, terms: &[W], places: &[usize]) -> Vec<W> {
        let values = self.values(terms);
        places.iter().map(|&place| values[place]).collect::<Vec<_>>()
    }

    fn values(&self, terms: &[W]) -> Scratch<W> {
        let factors = transposed(&resized(terms, self.height * self.folds.height()), self.height);
        let mut values = Scratch::new(self.twists.len());
        values.fill(W::ZERO);
        self.folds.add_product(self.ring, &factors, &mut values);
        mul_each(self.ring, &mut values, &self.twists);
        self.transform(&mut values, self.height, 0);
        values
    }

    /// From the remainder by `y^height − w²` to those by `y^(height/2) ∓ w`, and so on down.
    fn transform(&self, rows: &mut [W], height: usize, node: usize) {
        let ring = self.ring;
        if height > 1 {
            let [low, high] = halves(rows);
            if ring.is_small() {
                let (p, w) = (ring.size() as u32, self.roots[node].wide() as u32);
                let (a, b, w) = (W::narrow_mut(low), W::narrow_mut(high), Factor::new(w, p));
                dispatch!(Backend::best(), |S| butterflies::<IntegersOf<S>>(p, a, b, w));
            } else {
                scale(ring, high, self.roots[node]);
                let pairs = low.iter_mut().zip(high.iter_mut());
                dispatch!(Backend::best(), |S| pairs
                    .for_each(move |(a, b)| (*a, *b) = (ring.add(*a, *b), ring.sub(*a, *b))));
            }
            self.transform(low, height / 2, 2 * node);
            self.transform(high, height / 2, 2 * node + 1);
        }
    }
}

/// `(a, b) ← (a + w·b, a − w·b)`, on whole vectors.
#[inline(always)]
fn butterflies<V: Integers>(p: u32, a: &mut [u32], b: &mut [u32], w: Factor<u32>) {
    let (r, w) = (Reducer::<V>::new(p), w.splat());
    for (a, b) in V::Row::split_mut(a).iter_mut().zip(V::Row::split_mut(b)) {
        let (x, y) = (V::load(a), r.mul(V::load(b), w).fold(r.p));
        (*a, *b) = (x.add(y).fold(r.p).row(), x.sub(y).lift(r.p).row());
    }
}
