//! Short polynomials over the rationals, lowest degree first.

use std::collections::BTreeSet;

use fpseries::{Poly, Ring};

use crate::modulo::Modulo;
use crate::numbers::witness;
use crate::{Integer, Rational, Result};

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

/// The natural numbers below 2^61 at which any of these is zero. They are among its roots modulo a prime.
pub(super) fn natural_roots(
    polynomials: impl Iterator<Item = Vec<Rational>>,
) -> Result<BTreeSet<usize>> {
    let (ring, mut found) = (Ring::<u64>::new(witness().into())?, BTreeSet::new());
    for f in polynomials.filter(|f| f.len() > 1) {
        let roots =
            Poly::new(ring, Modulo::Wide(ring).rationals(&f)?.into_words()).roots()?.into_iter();
        found.extend(
            roots.filter_map(|n| usize::try_from(n).ok()).filter(|&n| value(&f, n).is_zero()),
        );
    }
    Ok(found)
}
