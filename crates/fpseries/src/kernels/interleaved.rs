//! Quadratic products of [`WAYS`] short polynomials at once.
//!
//! The polynomials are independent, and are interleaved term by term, so that even the shortest
//! fills its vectors.

use super::schoolbook::wide_reducer;
use super::sums::Sum;
use crate::modular::{Ring, Word};
use crate::simd::{Backend, Integers, IntegersOf, MAX_WIDTH, Sums, dispatch};
use crate::support::parts::part;

/// The number of polynomials. Each vector's width divides it.
pub(crate) const WAYS: usize = MAX_WIDTH;

/// The most products in one term of a sum, which are each below 2^60 in a 64-bit lane.
pub(crate) const PRODUCTS_MAX: usize = 16;

/// One term of each polynomial.
pub(crate) type Across<W> = [W; WAYS];

/// `(1 + x·q) · other`.
pub(crate) struct Product<'a, W> {
    pub q: &'a [Across<W>],
    pub other: &'a [Across<W>],
}

impl<'a, W> Product<'a, W> {
    /// The pairs whose products make up term `k` of `x·q·other`.
    #[inline(always)]
    pub(crate) fn factors(&self, k: usize) -> impl Iterator<Item = (&'a Across<W>, &'a Across<W>)> {
        part(self.q, k.saturating_sub(self.other.len()), k)
            .iter()
            .zip(part(self.other, 0, k).iter().rev())
    }
}

/// Sets each `len` terms of `out` to those from `start` on of the next sum of products.
pub(crate) fn sums_of_products<'a, W: Word, const N: usize>(
    ring: Ring<W>,
    sums: impl Iterator<Item = [Product<'a, W>; N]>,
    start: usize,
    len: usize,
    out: &mut [Across<W>],
) {
    let sums = out.chunks_exact_mut(len).zip(sums);
    if ring.is_small() {
        return dispatch!(Backend::best(), |S| by_vectors::<IntegersOf<S>, W, N>(
            ring, sums, start
        ));
    }
    for (out, products) in sums {
        for (out, k) in out.iter_mut().zip(start..) {
            for (way, out) in out.iter_mut().enumerate() {
                let mut sum = Sum::default();
                for product in &products {
                    sum.add_product(product.other.get(k).map_or(W::ZERO, |term| term[way]), W::ONE);
                    product.factors(k).for_each(|(a, b)| sum.add_product(a[way], b[way]));
                }
                *out = sum.reduce(ring);
            }
        }
    }
}

#[inline(always)]
fn by_vectors<'a, 'b, V: Integers, W: Word, const N: usize>(
    ring: Ring<W>,
    sums: impl Iterator<Item = (&'b mut [Across<W>], [Product<'a, W>; N])>,
    start: usize,
) {
    let reducer = wide_reducer::<V>(ring.with_word());
    for (out, products) in sums {
        for (out, k) in out.iter_mut().zip(start..) {
            debug_assert!(
                products.iter().map(|product| product.factors(k).count()).sum::<usize>()
                    <= PRODUCTS_MAX
            );
            for way in (0..WAYS / V::WIDTH).map(|vector| vector * V::WIDTH) {
                let (mut sums, mut terms) = (V::Sums::zero(), V::splat(0));
                for product in &products {
                    if let Some(term) = product.other.get(k) {
                        terms = terms.add(V::read(&W::narrow(term)[way..]));
                    }
                    for (a, b) in product.factors(k) {
                        sums = sums
                            .mul_add(V::read(&W::narrow(a)[way..]), V::read(&W::narrow(b)[way..]));
                    }
                }
                reducer
                    .reducer
                    .reduce(reducer.reduce(sums).add(terms))
                    .write_up_to(&mut W::narrow_mut(out)[way..]);
            }
        }
    }
}
