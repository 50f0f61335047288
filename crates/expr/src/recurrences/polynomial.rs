//! Short polynomials over the rationals, lowest degree first.

use crate::{Integer, Natural, Rational};

pub(super) fn sum(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    let term = |k: usize| {
        [a, b].iter().filter_map(|terms| terms.get(k)).fold(Rational::ZERO, |sum, term| sum + term)
    };
    let mut terms: Vec<_> = (0..a.len().max(b.len())).map(term).collect();
    while terms.pop_if(|last| last.is_zero()).is_some() {}
    terms
}

pub(super) fn product(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    a.iter().rev().fold(Vec::new(), |high, factor| {
        sum(
            &[vec![Rational::ZERO], high].concat(),
            &b.iter().map(|term| term * factor).collect::<Vec<_>>(),
        )
    })
}

/// `f(n + by)`.
pub(super) fn shifted(f: &[Rational], by: i64) -> Vec<Rational> {
    f.iter().rev().fold(Vec::new(), |high, term| {
        sum(&product(&[by.into(), Rational::ONE], &high), std::slice::from_ref(term))
    })
}

pub(crate) fn value(f: &[Rational], n: usize) -> Rational {
    f.iter().rev().fold(Rational::ZERO, |high, term| high * Integer::from(n) + term)
}

/// The numerators over the least common denominator, and that.
pub(crate) fn over_one_denominator(terms: &[Rational]) -> (Vec<Integer>, Natural) {
    let common =
        terms.iter().fold(Natural::ONE, |common, term| (term * &common).into_parts().1 * common);
    (terms.iter().map(|term| (term * &common).into_parts().0).collect(), common)
}
