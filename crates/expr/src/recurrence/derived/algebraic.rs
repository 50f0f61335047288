//! Rational functions of `x` and of one algebraic series `y`.

use std::rc::Rc;

use fpseries::Poly;
use fpseries::internal::negative;

use super::equation::Equation;
use super::quotient::{Quotient, add_multiple, are_short, first_dependency, product};

/// The highest degree of the equation for `y`.
pub(super) const RELATION_DEGREE_MAX: usize = 8;

/// Which series `y` is. Two may have the same equation, and be different roots of it.
#[derive(Debug, PartialEq)]
pub(super) enum Origin {
    Root,
    Inverse,
    System(usize),
}

#[derive(Debug, PartialEq)]
struct Generator {
    origin: Origin,
    /// The monic polynomial that `y` is a root of.
    relation: Vec<Quotient>,
}

/// A polynomial in `y`, of lower degree than the relation.
#[derive(Clone, Debug)]
pub(super) struct Algebraic {
    generator: Rc<Generator>,
    weights: Vec<Quotient>,
}

impl Algebraic {
    /// `y` itself.
    pub(super) fn root_of(relation: &[Quotient], origin: Origin) -> Option<Self> {
        let (leading, ring) = (relation.last()?.inverse()?, relation[0].ring());
        let generator = Rc::new(Generator { origin, relation: product(&[leading], relation) });
        Self { generator, weights: Vec::new() }
            .with([0, 1].map(|weight| Quotient::polynomial(ring, &[weight])).into())
    }

    /// The inverse of `f = above/below` under composition, which solves `above(y) − x·below(y) = 0`.
    pub(super) fn reversion(f: &Quotient) -> Option<Self> {
        let ring = f.ring();
        let coefficient = |k| {
            Poly::new(ring, [f.above.coefficient(k), negative(ring, &f.below.coefficient(k))])
                .into()
        };
        let degree =
            Some(f.degree()).filter(|degree| (1..=RELATION_DEGREE_MAX).contains(degree))?;
        Self::root_of(&(0..=degree).map(coefficient).collect::<Vec<_>>(), Origin::Inverse)
    }

    /// Another polynomial in the same `y`.
    pub(super) fn with(&self, mut weights: Vec<Quotient>) -> Option<Self> {
        let (relation, degree) = (&self.generator.relation, self.degree());
        while weights.len() > degree {
            let (top, at) = (weights.pop()?, weights.len() - degree);
            add_multiple(&mut weights, at, &-&top, &relation[..degree]);
        }
        are_short(&weights).then(|| Self { generator: self.generator.clone(), weights })
    }

    fn degree(&self) -> usize {
        self.generator.relation.len() - 1
    }

    fn integer(&self, value: i64) -> Quotient {
        Quotient::polynomial(self.generator.relation[0].ring(), &[value])
    }

    /// `factor·y^k`.
    fn monomial(&self, factor: i64, k: usize) -> Vec<Quotient> {
        (0..=k).map(|i| self.integer(if i == k { factor } else { 0 })).collect()
    }

    pub(super) fn shares_generator(&self, other: &Self) -> bool {
        self.generator == other.generator
    }

    pub(super) fn negated(&self) -> Option<Self> {
        self.with(self.weights.iter().map(|weight| -weight).collect())
    }

    pub(super) fn sum(&self, other: &Self) -> Option<Self> {
        let mut weights = self.weights.clone();
        add_multiple(&mut weights, 0, &self.integer(1), &other.weights);
        self.with(weights)
    }

    pub(super) fn product(&self, other: &Self) -> Option<Self> {
        self.with(product(&self.weights, &other.weights))
    }

    /// The combination of `self·y^k` that is 1.
    pub(super) fn inverse(&self) -> Option<Self> {
        let multiple = |k| Some(self.with(product(&self.weights, &self.monomial(1, k)))?.weights);
        let multiples = (0..self.degree()).map(multiple).collect::<Option<Vec<_>>>()?;
        let mut weights = first_dependency(
            self.integer(0).ring(),
            multiples.into_iter().chain([self.monomial(-1, 0)]),
        )?;
        weights.pop();
        if weights.len() == self.degree() { self.with(weights) } else { None }
    }

    /// From `P(x, y) = 0`, `y′` is `−Pₓ/P_y`.
    pub(super) fn equation(&self) -> Option<Equation> {
        let relation = &self.generator.relation;
        let by_x = self.with(relation.iter().map(|c| -&c.derivative()).collect())?;
        let by_y = self
            .with(relation.iter().zip(0..).skip(1).map(|(c, k)| c * &self.integer(k)).collect())?;
        let speed = by_x.product(&by_y.inverse()?)?;
        let slope = |k: usize| {
            Some(
                self.with(product(&speed.weights, &self.monomial(k as i64, k.saturating_sub(1))))?
                    .weights,
            )
        };
        let slopes = (0..self.degree()).map(slope).collect::<Option<Vec<_>>>()?;
        Equation::of_combination(self.integer(0).ring(), &slopes, self.weights.clone())
    }
}
