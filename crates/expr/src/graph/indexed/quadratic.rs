//! The least value of a quadratic in several indices, such as `i² + i·j + j²`, whose terms have no lower bounds
//! by themselves.
//!
//! For `a > 0`, the least of `a·j² + b·j + c` over all `j` is `c − b²/4a`. That removes in turn each index
//! which is not a function of `u`.

use std::collections::BTreeMap;

use crate::Rational;
use crate::numbers::Algebra;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    One,
    U,
    Index(usize),
}

/// The coefficient of each product of two factors, which are in order.
#[derive(Clone, Default)]
pub(super) struct Quadratic(BTreeMap<[Factor; 2], Rational>);

impl Quadratic {
    pub(super) fn linear(terms: impl IntoIterator<Item = (Factor, Rational)>) -> Self {
        Self::of(
            terms.into_iter().map(|(factor, coefficient)| ([Factor::One, factor], coefficient)),
        )
    }

    fn of(terms: impl Iterator<Item = ([Factor; 2], Rational)>) -> Self {
        let mut sums = BTreeMap::<_, Rational>::new();
        terms.for_each(|(pair, coefficient)| *sums.entry(pair).or_default() += coefficient);
        sums.retain(|_, coefficient| !coefficient.is_zero());
        Self(sums)
    }

    /// The coefficients of its least value, as a polynomial in `u`.
    pub(super) fn least(mut self) -> Option<[Rational; 3]> {
        while let Some(j) = self.0.keys().map(|pair| pair[1]).find(|&factor| factor > Factor::U) {
            let a = self.0.remove(&[j, j]).filter(|a| *a > Rational::ZERO)?;
            let (mixed, rest): (BTreeMap<_, _>, _) =
                self.0.into_iter().partition(|(pair, _)| pair.contains(&j));
            let b = Self::linear(
                mixed.into_iter().map(|(pair, c)| (pair[usize::from(pair[0] == j)], c)),
            );
            let scale = Self::linear([(Factor::One, Rational::NEG_ONE / (a * Rational::from(4)))]);
            self = Self(rest).plus(&b.times(&b)?.times(&scale)?)?;
        }
        let pairs = [[Factor::One; 2], [Factor::One, Factor::U], [Factor::U; 2]];
        Some(pairs.map(|pair| self.0.remove(&pair).unwrap_or_default()))
    }
}

impl Algebra for Quadratic {
    fn plus(&self, other: &Self) -> Option<Self> {
        Some(Self::of(self.0.clone().into_iter().chain(other.0.clone())))
    }

    /// `None` past degree 2.
    fn times(&self, other: &Self) -> Option<Self> {
        let mut terms = Vec::new();
        for ((first, a), (second, b)) in
            self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)))
        {
            let mut factors = [first[0], first[1], second[0], second[1]];
            factors.sort_unstable();
            let [_, Factor::One, low, high] = factors else { return None };
            terms.push(([low, high], a * b));
        }
        Some(Self::of(terms.into_iter()))
    }
}
