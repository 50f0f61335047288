//! Which work goes to vectors, and which to transforms. No result depends on it.

use super::columns::UNROLLED_DIGITS;
use super::limbs::INLINE;
use super::ring::BigRing;
use super::sums::Sums;
use crate::simd::digits::digit_lanes;
use crate::simd::{Backend, Kind};
use crate::support::tuning::{
    BIG_DOT_MIN, BIG_DOUBLES_DEPTH_MIN, BIG_DOUBLES_DOT_MIN, BIG_VECTOR_PRODUCTS_MIN,
};

/// `None` if the back end has no real vectors.
fn has_doubles() -> Option<bool> {
    let backend = Backend::best();
    (backend.kind() != Kind::Portable).then(|| digit_lanes(backend).1)
}

impl BigRing {
    /// The modulus's place in a list of crossovers.
    fn class(self) -> usize {
        [2, INLINE, 9].iter().filter(|&&limbs| limbs < self.0.len).count()
    }

    /// Sums on vectors, if those are the faster way to `count` sums of `depth` products.
    #[inline]
    pub(super) fn vectors(self, count: usize, depth: usize) -> Option<Sums> {
        let pays = count.saturating_mul(depth.min(2))
            >= BIG_VECTOR_PRODUCTS_MIN[self.class()].get()
            && count > 1 + usize::from(self.class() < 3)
            && (!has_doubles()?
                || (count > 2 && depth >= BIG_DOUBLES_DEPTH_MIN[self.class()].get()));
        pays.then(|| Sums::new(self))
    }

    /// The same, for one sum. Both factors of each product must be split, and the lanes added up.
    #[inline]
    pub(super) fn vectors_for_dot(self, products: usize) -> Option<Sums> {
        let pays = products >= BIG_DOT_MIN[self.class()].get()
            && (!has_doubles()? || products >= BIG_DOUBLES_DOT_MIN[self.class()].get());
        pays.then(|| Sums::new(self))
    }

    /// [`Algebra::weighted`](crate::domain::Algebra::weighted), as measured. A pair of terms costs the square of the
    /// digits, and a term of a transform their number, until its conversions, which are quadratic too, take over.
    pub(super) fn weighted_len(self, len: usize) -> usize {
        let digits = self.0.reduction.digits;
        let weight = if digits <= UNROLLED_DIGITS {
            digits + 1
        } else {
            (3 * digits / 2).min(9 * digits.isqrt())
        };
        len.saturating_mul(weight) / if has_doubles() == Some(true) { 4 } else { 6 }
    }
}
