//! The map `a ↦ a^p` modulo a polynomial, which is also `a ↦ a(x^p)`.

use crate::Result;
use crate::kernels::slices::resized;
use crate::modular::{Exponent, Modulus, Sealed, Word};
use crate::poly::Poly;
use crate::poly::modulus::{Composer, Quotient};

pub(super) enum Frobenius<W> {
    Power(Exponent),
    Composition(Composer<W>),
}

impl<W: Word> Frobenius<W> {
    /// The cheaper way for about `uses` applications. `image` is the remainder of `x^p`.
    pub(super) fn new(quotient: &Quotient<W>, image: &[W], uses: usize) -> Result<Self> {
        let (p, d) = (quotient.ring.size() as u64, quotient.degree());
        // In prepared products, of which a plain one costs two. That of matrices is the last term.
        let power = 2 * (p.ilog2() + p.count_ones() - 1) as usize;
        Ok(if power <= 2 * (d / uses).isqrt() + 1 + d / 256 {
            Self::Power(p.into())
        } else {
            Self::Composition(Composer::new(quotient, image, d, uses)?)
        })
    }

    pub(super) fn apply(&self, quotient: &Quotient<W>, a: &[W]) -> Result<Vec<W>> {
        match self {
            Self::Power(p) => quotient.pow(a, p),
            Self::Composition(composer) => composer.apply(quotient, a),
        }
    }
}

/// The remainder of `x^p`, by a polynomial of degree at least 2.
pub(super) fn image_of_x<W: Word>(quotient: &Quotient<W>) -> Result<Vec<W>> {
    quotient.pow(&[W::ZERO, W::ONE], &quotient.ring.size().into())
}

impl<M: Modulus> Poly<M> {
    /// `terms − c·x^power`, with this polynomial's modulus.
    pub(super) fn less_term(&self, terms: &[M::Word], c: M::Word, power: usize) -> Self {
        let mut terms = resized(terms, terms.len().max(power + 1));
        terms[power] = self.modulus.ring().sub(terms[power], c);
        self.with(terms)
    }

    /// `terms − x`.
    pub(super) fn less_x(&self, terms: &[M::Word]) -> Self {
        self.less_term(terms, M::Word::ONE, 1)
    }
}
