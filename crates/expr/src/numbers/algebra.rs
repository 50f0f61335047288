//! Sums and products of any kind of value, and quotients of two such.

use fpseries::{Poly, Ring};

/// A value that adds and multiplies, unless the result is past some limit of its kind.
pub(crate) trait Algebra: Sized {
    fn plus(&self, other: &Self) -> Option<Self>;
    fn times(&self, other: &Self) -> Option<Self>;
}

impl Algebra for i64 {
    #[inline]
    fn plus(&self, other: &Self) -> Option<Self> {
        self.checked_add(*other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Option<Self> {
        self.checked_mul(*other)
    }
}

impl Algebra for Poly<Ring> {
    fn plus(&self, other: &Self) -> Option<Self> {
        self.checked_add(other).ok()
    }

    fn times(&self, other: &Self) -> Option<Self> {
        self.checked_mul(other).ok()
    }
}

/// A quotient in which nothing is cancelled.
#[derive(Clone, Copy)]
pub(crate) struct Fraction<T> {
    pub above: T,
    pub below: T,
}

impl<T> Fraction<T> {
    pub(crate) fn inverse(self) -> Self {
        Self { above: self.below, below: self.above }
    }
}

impl<T: Algebra> Algebra for Fraction<T> {
    #[inline]
    fn plus(&self, other: &Self) -> Option<Self> {
        let above = self.above.times(&other.below)?.plus(&other.above.times(&self.below)?)?;
        Some(Self { above, below: self.below.times(&other.below)? })
    }

    #[inline]
    fn times(&self, other: &Self) -> Option<Self> {
        Some(Self {
            above: self.above.times(&other.above)?,
            below: self.below.times(&other.below)?,
        })
    }
}
