//! Linear differential equations, and how those of a sum or a product follow from their operands'.

use fpseries::Ring;

use super::quotient::{Quotient, add_multiple, are_short, first_dependency};

/// The most functions that a derivation works with at once.
pub(super) const DIMENSION_MAX: usize = 12;

/// `Σ cⱼ·f⁽ʲ⁾ = 0`, where the last `c` is 1.
#[derive(Clone, Debug)]
pub(super) struct Equation(pub Vec<Quotient>);

impl Equation {
    /// That of `Σ weightsᵢ·bᵢ`, where `bᵢ′ = Σ slopesᵢⱼ·bⱼ`. Its derivatives lie in the span of the `b`, so some of
    /// them are dependent.
    pub(super) fn of_combination(
        ring: Ring,
        slopes: &[Vec<Quotient>],
        weights: Vec<Quotient>,
    ) -> Option<Self> {
        if slopes.len() > DIMENSION_MAX {
            return None;
        }
        let derivative = |weights: &Vec<Quotient>| {
            let mut next = weights.iter().map(Quotient::derivative).collect();
            weights
                .iter()
                .zip(slopes)
                .for_each(|(weight, row)| add_multiple(&mut next, 0, weight, row));
            are_short(&next).then_some(next)
        };
        first_dependency(ring, std::iter::successors(Some(weights), derivative))
            .filter(|c| are_short(c))
            .map(Self)
    }

    /// `f′ = rate·f`.
    pub(super) fn with_rate(rate: &Quotient) -> Self {
        Self(vec![-rate, Quotient::polynomial(rate.ring(), &[1])])
    }

    pub(super) fn of_quotient(f: &Quotient) -> Self {
        f.inverse().map_or_else(
            || Self::with_rate(f),
            |inverse| Self::with_rate(&(&f.derivative() * &inverse)),
        )
    }

    /// `f′/f`, if that is rational.
    pub(super) fn rate(&self) -> Option<Quotient> {
        (self.order() == 1).then(|| -&self.0[0])
    }

    fn ring(&self) -> Ring {
        self.0[0].ring()
    }

    fn order(&self) -> usize {
        self.0.len() - 1
    }

    /// `f⁽ʲ⁾` as a combination of those below the order.
    fn derivative_weights(&self, j: usize) -> Vec<Quotient> {
        let weight = |i: usize| {
            if j == self.order() {
                -&self.0[i]
            } else {
                Quotient::polynomial(self.ring(), &[(i == j).into()])
            }
        };
        (0..self.order()).map(weight).collect()
    }

    fn slopes(&self) -> Vec<Vec<Quotient>> {
        (1..=self.order()).map(|j| self.derivative_weights(j)).collect()
    }

    pub(super) fn sum(&self, other: &Self) -> Option<Self> {
        let zeros = vec![Quotient::polynomial(self.ring(), &[]); self.order()];
        let mut slopes = self.slopes();
        slopes.extend(other.slopes().into_iter().map(|row| [zeros.clone(), row].concat()));
        Self::of_combination(
            self.ring(),
            &slopes,
            [self.derivative_weights(0), other.derivative_weights(0)].concat(),
        )
    }

    /// By Leibniz's rule, on the products `f⁽ⁱ⁾·g⁽ʲ⁾`.
    pub(super) fn product(&self, other: &Self) -> Option<Self> {
        let one = Quotient::polynomial(self.ring(), &[1]);
        let width = other.order();
        let mut slopes = Vec::new();
        for (i, first) in self.slopes().iter().enumerate() {
            for (j, second) in other.slopes().iter().enumerate() {
                let mut row = Vec::new();
                add_multiple(&mut row, i * width, &one, second);
                first.iter().enumerate().for_each(|(k, slope)| {
                    add_multiple(&mut row, k * width + j, &one, std::slice::from_ref(slope))
                });
                slopes.push(row);
            }
        }
        Self::of_combination(
            self.ring(),
            &slopes,
            slopes.first().map(|_| one).into_iter().collect(),
        )
    }

    pub(super) fn derivative(&self) -> Option<Self> {
        Self::of_combination(self.ring(), &self.slopes(), self.derivative_weights(1))
    }

    pub(super) fn integral(&self) -> Self {
        Self([&[Quotient::polynomial(self.ring(), &[])], &self.0[..]].concat())
    }

    /// By the chain rule.
    pub(super) fn compose(&self, inner: &Quotient) -> Option<Self> {
        let speed = inner.derivative();
        let row = |row: &Vec<Quotient>| {
            row.iter().map(|slope| Some(&slope.compose(inner)? * &speed)).collect()
        };
        Self::of_combination(
            self.ring(),
            &self.slopes().iter().map(row).collect::<Option<Vec<_>>>()?,
            self.derivative_weights(0),
        )
    }
}
