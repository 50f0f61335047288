//! The map `a ↦ a^p` modulo a polynomial over a field of `p` elements, which is also `a ↦ a(x^p)`.

use crate::Result;
use crate::domain::{Algebra, Domain, Element};
use crate::modular::Exponent;
use crate::poly::Poly;
use crate::poly::modulus::{Composer, Quotient};
use crate::support::term::Term;
use crate::support::terms::resized;

pub(super) enum Frobenius<T: Element> {
    Power(Exponent),
    Composition(Composer<T>),
}

impl<T: Element> Frobenius<T> {
    /// The cheaper way for about `uses` applications. `image` is the remainder of `x^p`.
    pub(super) fn new(quotient: &Quotient<T>, image: &[T], uses: usize) -> Result<Self> {
        let (p, d) = (quotient.ring.order(), quotient.degree());
        // In prepared products, of which a plain one costs two. That of matrices is the last term.
        let power = 2 * (p.bits().len() + p.bits().filter(|&bit| bit).count() - 2);
        Ok(if power <= 2 * (d / uses).isqrt() + 1 + d / 256 {
            Self::Power(p)
        } else {
            Self::Composition(Composer::new(quotient, image, d, uses)?)
        })
    }

    pub(super) fn apply(&self, quotient: &Quotient<T>, a: &[T]) -> Result<Vec<T>> {
        match self {
            Self::Power(p) => quotient.pow(a, p),
            Self::Composition(composer) => composer.apply(quotient, a),
        }
    }
}

/// The remainder of `x^p`, by a polynomial of degree at least 2.
pub(super) fn image_of_x<T: Element>(quotient: &Quotient<T>) -> Result<Vec<T>> {
    quotient.pow(&[T::ZERO, T::ONE], &quotient.ring.order())
}

impl<M: Domain> Poly<M> {
    /// `terms − c·x^power`, with this polynomial's modulus.
    pub(super) fn less_term(&self, terms: &[M::Element], c: M::Element, power: usize) -> Self {
        let mut terms = resized(terms, terms.len().max(power + 1));
        terms[power] = self.modulus.algebra().sub(&terms[power], &c);
        self.with(terms)
    }

    /// `terms − x`.
    pub(super) fn less_x(&self, terms: &[M::Element]) -> Self {
        self.less_term(terms, M::Element::ONE, 1)
    }
}
