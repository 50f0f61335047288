//! A lower bound on a quadratic in several indices, such as `i² + i·j + j²`, whose terms have none by
//! themselves.
//!
//! For `a > 0`, the least of `a·j² + b·j + c` over all `j` is `c − b²/4a`. That removes in turn each index
//! which is not a function of `u`.

use std::collections::BTreeMap;

use super::bounds::{Growth, Tail};
use super::indices::Indices;
use super::term::{Form, Term};
use crate::Rational;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    One,
    U,
    Index(usize),
}

/// The coefficient of each product of two factors, which are in order.
#[derive(Clone, Default)]
struct Quadratic(BTreeMap<[Factor; 2], Rational>);

pub(super) fn least_of_quadratic(
    tail: &Tail,
    indices: &mut Indices,
    term: &Term,
) -> Option<Growth> {
    let mut form = Quadratic::of(tail, indices, term)?;
    while let Some(j) = form.0.keys().map(|pair| pair[1]).find(|&factor| factor > Factor::U) {
        let a = form.0.remove(&[j, j]).filter(|a| *a > Rational::ZERO)?;
        let (mixed, rest): (BTreeMap<_, _>, _) =
            form.0.into_iter().partition(|(pair, _)| pair.contains(&j));
        let other = |pair: [Factor; 2]| pair[usize::from(pair[0] == j)];
        let b =
            Quadratic(mixed.into_iter().map(|(pair, c)| ([Factor::One, other(pair)], c)).collect());
        let scale = Quadratic::linear(Factor::One, Rational::NEG_ONE / (a * Rational::from(4)));
        form = Quadratic(rest).plus(b.times(&b)?.times(&scale)?);
    }
    let pairs = [[Factor::One; 2], [Factor::One, Factor::U], [Factor::U; 2]];
    Growth::with_coefficients(&pairs.map(|pair| form.0.remove(&pair).unwrap_or_default()))
}

impl Quadratic {
    fn linear(factor: Factor, coefficient: Rational) -> Self {
        Self::default().plus(Self([([Factor::One, factor], coefficient)].into()))
    }

    fn of(tail: &Tail, indices: &mut Indices, term: &Term) -> Option<Self> {
        if tail.is_fixed(term) {
            let (a, b) = indices.quick(term)?;
            return Some(Self::linear(Factor::One, Rational::from(a) / Rational::from(b)));
        }
        let mut of = |term: &Term| Self::of(tail, indices, term);
        match term.form() {
            &Form::Index(level) => {
                Some(match tail.index(level).point().map(Growth::coefficients) {
                    Some([start, slope, higher @ ..]) if higher.iter().all(Rational::is_zero) => {
                        Self::linear(Factor::One, start).plus(Self::linear(Factor::U, slope))
                    }
                    _ => Self::linear(Factor::Index(level), Rational::ONE),
                })
            }
            Form::Sum(terms) => {
                terms.iter().try_fold(Self::default(), |sum, term| Some(sum.plus(of(term)?)))
            }
            Form::Product(terms) => terms[1..]
                .iter()
                .try_fold(of(&terms[0])?, |product, term| product.times(&of(term)?)),
            Form::Power(base, exponent) if exponent.is(2) => {
                of(base).and_then(|base| base.times(&base))
            }
            _ => None,
        }
    }

    fn plus(mut self, other: Self) -> Self {
        for (pair, coefficient) in other.0 {
            *self.0.entry(pair).or_default() += coefficient;
        }
        self.0.retain(|_, coefficient| !coefficient.is_zero());
        self
    }

    /// `None` past degree 2.
    fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for ((first, a), (second, b)) in
            self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)))
        {
            let mut factors = [first[0], first[1], second[0], second[1]];
            factors.sort_unstable();
            let [_, Factor::One, low, high] = factors else { return None };
            product = product.plus(Self([([low, high], a * b)].into()));
        }
        Some(product)
    }
}
