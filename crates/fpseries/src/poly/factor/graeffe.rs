//! Roots by the tangent Graeffe method, where `p − 1` is a small number times a power of two.
//!
//! See Grenet, van der Hoeven and Lecerf, "Randomized root finding over finite FFT-fields using
//! tangent Graeffe transforms" (2015). For `K = 2^k`, the `K`-th powers of the roots `α` in the field,
//! and of no others, lie in the subgroup of order `(p − 1)/K`, which is small enough to search.
//! With `ε² = 0`, the roots of `f + ε·f′` are `α − ε`, whose powers `α^K − K·α^(K−1)·ε` give back `α`.

use crate::domain::Plan;
use crate::kernels::slices::{mul_by_index, mul_each, sub};
use crate::kernels::subgroup::Subgroup;
use crate::modular::random::Rng;
use crate::modular::{Ring, Word};
use crate::product::full;
use crate::scalar::invert_all;
use crate::support::limits::MAX_TRANSFORM;
use crate::support::terms::{by_parity, resized};
use crate::support::tuned;
use crate::support::tuning::{
    COSET_FOLDS_MAX, COSETS_MIN, GRAEFFE_MIN, GRAEFFE_POINTS, GRAEFFE_POINTS_MAX,
    GRAEFFE_SCHOOLBOOK_MAX,
};
use crate::transform::transform_size;
use crate::{Poly, Result};

pub(super) struct Graeffe<W> {
    ring: Ring<W>,
    /// `k`, and the order of the subgroup.
    steps: u32,
    order: usize,
}

impl<W: Word> Graeffe<W> {
    /// If the method suits the prime and this degree.
    pub(super) fn new(ring: Ring<W>, degree: usize) -> Option<Self> {
        let units = ring.minus_one().wide();
        let spare = units / (GRAEFFE_POINTS.get() as u64 * degree.max(1) as u64);
        let steps = spare.checked_ilog2().unwrap_or(0).min(units.trailing_zeros());
        let order = usize::try_from(units >> steps).ok()?;
        let suits = degree >= GRAEFFE_MIN.get() && order <= GRAEFFE_POINTS_MAX * degree;
        (suits && order <= 4 * MAX_TRANSFORM).then_some(Self { ring, steps, order })
    }

    /// Some roots of a monic polynomial, and the number of points at which others were missed. With
    /// no steps, zero is not sought.
    pub(super) fn roots(&self, f: &Poly<Ring<W>>, rng: &mut Rng) -> Result<(Vec<W>, usize)> {
        let (ring, points) = (self.ring, Points::new(self, f.terms.len()));
        if self.steps == 0 {
            return Ok((points.values_at(&[W::ZERO, W::ONE], &points.zeros(&f.terms)?)?, 0));
        }
        // A random shift keeps the powers apart. It must not move a root to zero.
        let (shift, g) = loop {
            let shift = ring.reduce(rng.word());
            let g = f.shift(shift)?;
            if g.terms[0] != W::ZERO {
                break (shift, g);
            }
        };
        let [mut a, b] = self.transform([g.terms.clone(), g.diff().terms])?;
        let places = points.zeros(&a)?;
        if places.is_empty() {
            return Ok((Vec::new(), 0));
        }
        // At a simple zero z of A, the root is z·A′(z)/B(z).
        mul_by_index(ring, &mut a, 0);
        let pairs = points.values_at(&a, &places)?.into_iter().zip(points.values_at(&b, &places)?);
        let (mut roots, tangents): (Vec<W>, Vec<W>) =
            pairs.filter(|&(slope, _)| slope != W::ZERO).unzip();
        mul_each(ring, &mut roots, &invert_all(ring, &tangents)?);
        roots.iter_mut().for_each(|root| *root = ring.add(*root, shift));
        let missed = places.len() - roots.len();
        Ok((roots, missed))
    }

    /// Takes each step `A ← A₀² − x·A₁²`, `B ← A₀·B₀ − x·A₁·B₁`, on the even and odd parts. That squares
    /// the roots of `A + 2^i·ε·B`, where `i` counts the steps.
    fn transform(&self, pair: [Vec<W>; 2]) -> Result<[Vec<W>; 2]> {
        let (ring, len) = (self.ring, pair[0].len());
        let (mut pair, size) = (pair.map(|f| resized(&f, len + len % 2)), transform_size(len));
        let plan = (len > GRAEFFE_SCHOOLBOOK_MAX.get() && size <= MAX_TRANSFORM)
            .then(|| Plan::new(ring, size, len + 1))
            .transpose()?;
        for _ in 0..self.steps {
            let parts = pair.each_ref().map(|f| by_parity(f));
            if let Some(plan) = &plan {
                let spectra = parts.map(|parts| parts.map(|part| plan.forward(&part, size)));
                let twisted = plan.shifted(&plan.negated(&spectra[0][1]));
                for (out, [even, odd]) in pair.iter_mut().zip(&spectra) {
                    plan.sum_of_products(
                        &[(&spectra[0][0], even), (&twisted, odd)],
                        0,
                        &mut out[..len],
                    );
                }
            } else {
                for (out, [even, odd]) in pair.iter_mut().zip(&parts) {
                    *out = resized(&full(ring, &parts[0][0], even)?, out.len());
                    sub(ring, &mut out[1..], &full(ring, &parts[0][1], odd)?);
                }
            }
        }
        Ok(pair.map(|f| resized(&f, len)))
    }
}

/// The subgroup that is searched.
enum Points<W: Word> {
    Cosets(Subgroup<W>),
    /// A generator and its order.
    Powers(Ring<W>, W, usize),
}

impl<W: Word> Points<W> {
    /// For polynomials of at most `len` terms.
    fn new(&Graeffe { ring, steps, order }: &Graeffe<W>, len: usize) -> Self {
        let generates = |&g: &W| {
            let small = (1..=order.isqrt()).filter(|d| order.is_multiple_of(*d));
            small
                .flat_map(|d| [d, order / d])
                .all(|d| d == order || ring.pow(g, d as u64) != W::ONE)
        };
        let generator = (1..)
            .map(|x| ring.pow(ring.reduce(x), 1 << steps))
            .find(generates)
            .expect("the subgroup is cyclic");
        let levels = (order / COSETS_MIN.get()).max(1).ilog2().min(order.trailing_zeros());
        if tuned::cosets() && len >> levels <= COSET_FOLDS_MAX.get() {
            Self::Cosets(Subgroup::new(ring, generator, order >> levels, 1 << levels, len))
        } else {
            Self::Powers(ring, generator, order)
        }
    }

    /// The places of the points at which a polynomial vanishes.
    fn zeros(&self, terms: &[W]) -> Result<Vec<usize>> {
        match *self {
            Self::Cosets(ref subgroup) => Ok(subgroup.zeros(terms)),
            Self::Powers(ring, generator, order) => {
                let values = Poly::new(ring, terms).eval_geometric(W::ONE, generator, order)?;
                Ok((0..order).filter(|&i| values[i] == W::ZERO).collect::<Vec<_>>())
            }
        }
    }

    fn values_at(&self, terms: &[W], places: &[usize]) -> Result<Vec<W>> {
        match *self {
            Self::Cosets(ref subgroup) => Ok(subgroup.values_at(terms, places)),
            Self::Powers(ring, generator, order) => {
                let values = Poly::new(ring, terms).eval_geometric(W::ONE, generator, order)?;
                Ok(places.iter().map(|&i| values[i]).collect::<Vec<_>>())
            }
        }
    }
}
