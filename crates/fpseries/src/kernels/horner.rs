//! Values of a polynomial by quadratic code, and their transpose.

use super::slices::fill_geometric;
use super::sums::{Combination, Scaler, Sum};
use crate::modular::{Ring, Word};
use crate::simd::{Backend, Factor, Integers, IntegersOf, Reducer, dispatch};
use crate::support::local::Local;
use crate::support::tuned;
use crate::support::tuning::{
    HORNER_EIGHTS_MAX, HORNER_LAZY_MAX, HORNER_MAX, HORNER_TRIPLES_MAX, VECTOR_POINTS_MIN,
};

/// The value at `x`.
///
/// Horner's rule is a chain of reductions. So it is run in a power of `x`, on blocks of terms, and
/// each block is one sum of products with the lower powers.
#[inline]
pub(crate) fn evaluate<W: Word>(ring: Ring<W>, terms: &[W], x: W) -> W {
    let singly = |terms: &[W]| {
        terms
            .iter()
            .rev()
            .copied()
            .reduce(|value, term| ring.mul_add(x, value, term))
            .unwrap_or(W::ZERO)
    };
    if !tuned::short_operands() {
        return singly(terms);
    }
    if W::BITS == 64 && ring.minus_one().wide() >> 62 == 0 && terms.len() <= HORNER_LAZY_MAX.get() {
        // A product is below 2m, so a word has room for it and a term.
        let scaler = Scaler::new(ring, x);
        return ring.reduce(
            terms.iter().rev().fold(0, |value, term| scaler.mul_lazily(value) + term.wide()),
        );
    }
    if terms.len() <= HORNER_MAX.get() {
        return singly(terms);
    }
    if terms.len() > HORNER_TRIPLES_MAX.get() {
        return by_blocks(ring, terms, x);
    }
    let (square, (triples, top)) = (ring.mul(x, x), terms.as_chunks());
    let step = Combination::new(ring, [W::ONE, x, square, ring.mul(square, x)]);
    triples.iter().rev().fold(singly(top), |value, &[a, b, c]| step.apply([a, b, c, value]))
}

fn by_blocks<W: Word>(ring: Ring<W>, terms: &[W], x: W) -> W {
    if terms.len() <= HORNER_EIGHTS_MAX.get() {
        let mut powers = [W::ONE; 9];
        powers[1] = x;
        (2..9).for_each(|k| powers[k] = ring.mul(powers[k / 2], powers[k - k / 2]));
        let (blocks, top) = terms.as_chunks::<8>();
        return blocks.iter().rev().fold(ring.dot(top, &powers[..top.len()]), |value, block| {
            let mut sum = Sum::of_dot(ring, block, &powers[..8]);
            sum.add_product(value, powers[8]);
            sum.reduce(ring)
        });
    }
    // Narrow blocks are summed on vectors, which makes longer ones pay.
    let weight = if W::BITS == 32 { 4 } else { 1 };
    let block = (weight * terms.len()).isqrt().next_power_of_two().min(1024);
    let mut store = Local::new();
    let powers = store.zeros(block + 1);
    fill_geometric(ring, x, powers);
    terms.chunks(block).rev().fold(W::ZERO, |value, terms| {
        let mut sum = Sum::of_dot(ring, terms, &powers[..terms.len()]);
        sum.add_product(value, powers[block]);
        sum.reduce(ring)
    })
}

/// Replaces each point by the value there.
#[inline(never)]
pub(crate) fn evaluate_each<W: Word>(ring: Ring<W>, terms: &[W], points: &mut [W]) {
    if ring.fits_lanes() && points.len() >= VECTOR_POINTS_MIN.get() {
        return evaluate_lanes(ring.with_word(), W::narrow(terms), W::narrow_mut(points));
    }
    if tuned::short_operands() && W::BITS == 64 && terms.len() > HORNER_TRIPLES_MAX.get() / 2 {
        // With many points, the blocks' longer start is hidden behind the previous point's work.
        return points.iter_mut().for_each(|point| *point = by_blocks(ring, terms, *point));
    }
    if !tuned::short_operands() || terms.len() > HORNER_TRIPLES_MAX.get() / 4 {
        return points.iter_mut().for_each(|point| *point = evaluate(ring, terms, *point));
    }
    // The chains of several points overlap.
    let Some((&leading, terms)) = terms.split_last() else { return points.fill(W::ZERO) };
    let (pairs, last) = points.as_chunks_mut();
    for [x, y] in pairs {
        let step = |(u, v), &term| (ring.mul_add(*x, u, term), ring.mul_add(*y, v, term));
        (*x, *y) = terms.iter().rev().fold((leading, leading), step);
    }
    for x in last {
        *x = terms.iter().rev().fold(leading, |value, &term| ring.mul_add(*x, value, term));
    }
}

fn evaluate_lanes(ring: Ring<u32>, terms: &[u32], points: &mut [u32]) {
    /// A product is below `2p`. Only a small modulus has room to add a term to that.
    #[inline(always)]
    fn some<V: Integers, const N: usize>(ring: Ring<u32>, terms: &[u32], points: &mut [u32]) {
        let (reducer, reciprocal) = (Reducer::<V>::new(ring.size() as u32), ring.word_reciprocal());
        let (high, low) = (V::splat((reciprocal >> 32) as u32), V::splat(reciprocal as u32));
        let mut values = [V::splat(0); N];
        let mut factors = [Factor { value: 0, quotient: 0 }.splat::<V>(); N];
        for (factor, points) in factors.iter_mut().zip(points.chunks(V::WIDTH)) {
            let value = V::read_up_to(points);
            // The estimate of Shoup's quotient is short by one if it leaves a remainder of p or more.
            let estimate = value.mul_low(high).add(value.mul_high(low));
            let rest = V::splat(0).sub(estimate.mul_low(reducer.p));
            *factor = Factor {
                value,
                quotient: estimate.add(rest.sub(rest.fold(reducer.p)).min(V::splat(1))),
            };
        }
        for &term in terms.iter().rev() {
            for (value, &factor) in values.iter_mut().zip(&factors) {
                let product = reducer.mul(*value, factor);
                *value = if ring.is_small() { product } else { product.fold(reducer.p) }
                    .add(V::splat(term));
            }
        }
        for (value, points) in values.into_iter().zip(points.chunks_mut(V::WIDTH)) {
            reducer.reduce(value).write_up_to(points);
        }
    }
    #[inline(always)]
    fn all<V: Integers>(ring: Ring<u32>, terms: &[u32], points: &mut [u32]) {
        for points in points.chunks_mut(4 * V::WIDTH) {
            if points.len() <= 2 * V::WIDTH {
                some::<V, 2>(ring, terms, points)
            } else {
                some::<V, 4>(ring, terms, points)
            }
        }
    }
    dispatch!(Backend::for_len(points.len()), |S| all::<IntegersOf<S>>(ring, terms, points));
}
