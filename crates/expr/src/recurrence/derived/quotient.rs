//! Rational functions of `x` modulo a prime, and linear algebra over them.

use std::ops::{Add, Mul, Neg, Sub};

use fpseries::{Poly, Ring};

use crate::Rational;
use crate::interface::coefficients::rational_residue;
use crate::numbers::{Algebra, Elimination, Entry};

/// Past this degree, a derivation is no longer cheap.
pub(super) const DEGREE_MAX: usize = 512;

/// In lowest terms, with a monic denominator.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Quotient {
    pub above: Poly<Ring>,
    pub below: Poly<Ring>,
}

impl From<Poly<Ring>> for Quotient {
    fn from(above: Poly<Ring>) -> Self {
        Self { below: Poly::new(above.modulus(), [1]), above }
    }
}

impl Quotient {
    /// The denominator is monic, so that Euclid's algorithm has nothing to fail on.
    fn new(above: Poly<Ring>, below: Poly<Ring>) -> Self {
        let lowest = above
            .gcd(&below)
            .and_then(|common| Ok(Self { above: above.quo(&common)?, below: below.quo(&common)? }));
        lowest.unwrap_or(Self { above, below })
    }

    pub(super) fn polynomial(ring: Ring, terms: &[i64]) -> Self {
        Poly::from_signed(ring, terms).into()
    }

    pub(super) fn number(ring: Ring, value: &Rational) -> Option<Self> {
        Some(Poly::new(ring, [rational_residue(ring, value).ok()?]).into())
    }

    pub(super) fn ring(&self) -> Ring {
        self.above.modulus()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    pub(super) fn starts_with_one(&self) -> bool {
        self.above.coefficient(0) == self.below.coefficient(0)
    }

    pub(super) fn degree(&self) -> usize {
        self.above.degree().max(self.below.degree()).unwrap_or(0)
    }

    pub(super) fn inverse(&self) -> Option<Self> {
        let leading = fpseries::Residue::new(self.ring(), *self.above.coefficients().last()?)
            .inv()
            .ok()?
            .value();
        Some(Self { above: self.below.scale(leading), below: self.above.scale(leading) })
    }

    pub(super) fn power(&self, exponent: i64) -> Option<Self> {
        if exponent.unsigned_abs().checked_mul(self.degree() as u64)? > DEGREE_MAX as u64 {
            return None;
        }
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        let count = exponent.unsigned_abs();
        Some(Self { above: base.above.pow(count).ok()?, below: base.below.pow(count).ok()? })
    }

    pub(super) fn derivative(&self) -> Self {
        Self::new(
            self.above.diff() * &self.below - &self.above * self.below.diff(),
            &self.below * &self.below,
        )
    }

    pub(super) fn compose(&self, inner: &Self) -> Option<Self> {
        if self.degree() * inner.degree() > DEGREE_MAX {
            return None;
        }
        let ring = self.ring();
        let step = |high: Self, &term: &u64| &(&high * inner) + &Poly::new(ring, [term]).into();
        let value =
            |f: &Poly<Ring>| f.coefficients().iter().rev().fold(Self::polynomial(ring, &[]), step);
        Some(&value(&self.above) * &value(&self.below).inverse()?)
    }
}

impl Add for &Quotient {
    type Output = Quotient;

    fn add(self, other: Self) -> Quotient {
        Quotient::new(
            &self.above * &other.below + &other.above * &self.below,
            &self.below * &other.below,
        )
    }
}

impl Neg for &Quotient {
    type Output = Quotient;

    fn neg(self) -> Quotient {
        Quotient { above: -&self.above, below: self.below.clone() }
    }
}

impl Sub for &Quotient {
    type Output = Quotient;

    fn sub(self, other: Self) -> Quotient {
        self + &-other
    }
}

impl Mul for &Quotient {
    type Output = Quotient;

    fn mul(self, other: Self) -> Quotient {
        Quotient::new(&self.above * &other.above, &self.below * &other.below)
    }
}

impl Algebra for Quotient {
    fn plus(&self, other: &Self) -> Option<Self> {
        Some(self + other).filter(|sum| sum.degree() <= DEGREE_MAX)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Some(self * other).filter(|product| product.degree() <= DEGREE_MAX)
    }
}

impl Entry for Quotient {
    fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    fn reciprocal(&self) -> Option<Self> {
        self.inverse()
    }

    fn product(&self, other: &Self) -> Self {
        self * other
    }

    fn difference(&self, other: &Self) -> Self {
        self - other
    }
}

/// Adds `factor·part` to the entries of `total` from `at` on. It grows to hold them.
pub(super) fn add_multiple(
    total: &mut Vec<Quotient>,
    at: usize,
    factor: &Quotient,
    part: &[Quotient],
) {
    total.resize(total.len().max(at + part.len()), Quotient::polynomial(factor.ring(), &[]));
    for (total, part) in
        total[at..].iter_mut().zip(part).filter(|(_, part)| !part.is_zero() && !factor.is_zero())
    {
        *total = &*total + &(factor * part);
    }
}

/// The product of two polynomials in a second variable.
pub(super) fn product(a: &[Quotient], b: &[Quotient]) -> Vec<Quotient> {
    let mut total = Vec::new();
    a.iter().enumerate().for_each(|(at, factor)| add_multiple(&mut total, at, factor, b));
    total
}

pub(super) fn are_short(entries: &[Quotient]) -> bool {
    entries.iter().all(|entry| entry.degree() <= DEGREE_MAX)
}

/// The weights, the last of them 1, with which the fewest of the first vectors add up to zero.
pub(super) fn first_dependency(
    ring: Ring,
    vectors: impl Iterator<Item = Vec<Quotient>>,
) -> Option<Vec<Quotient>> {
    let (mut elimination, mut len) = (Elimination::new(), 0);
    for mut column in vectors {
        len = len.max(column.len());
        column.resize(len, Quotient::polynomial(ring, &[]));
        elimination.reduce(&mut column);
        are_short(&column).then_some(())?;
        if elimination.pivot(&column).is_none() {
            let weights = elimination.pivots().map(|row| -&column[row]);
            return Some(weights.chain([Quotient::polynomial(ring, &[1])]).collect());
        }
    }
    None
}
