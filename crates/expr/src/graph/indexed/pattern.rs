//! A body as a monomial times powers of short polynomials, whose terms can be found without any
//! product of series.

use super::term::{Form, Loop, Term};
use crate::text::syntax::Fold;

/// `coefficient · x^degree`.
pub(crate) struct Monomial {
    pub coefficient: Term,
    pub degree: Term,
}

/// A sum of monomials, to a power.
pub(crate) struct Factor {
    pub monomials: Vec<Monomial>,
    pub exponent: Term,
}

/// `leading · Π factors · rest`.
pub(crate) struct Pattern {
    pub leading: Monomial,
    pub factors: Vec<Factor>,
    pub rest: Option<Term>,
}

impl Monomial {
    fn one() -> Self {
        Self { coefficient: 1.into(), degree: 0.into() }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            coefficient: self.coefficient.times(&other.coefficient),
            degree: self.degree.plus(&other.degree),
        }
    }

    fn of(term: &Term) -> Option<Self> {
        match term.form() {
            _ if term.is_scalar() => Some(Self { coefficient: term.clone(), degree: 0.into() }),
            Form::X => Some(Self { coefficient: 1.into(), degree: 1.into() }),
            Form::Product(factors) => factors
                .iter()
                .try_fold(Self::one(), |product, factor| Some(product.times(&Self::of(factor)?))),
            Form::Power(base, exponent) => {
                let Self { coefficient, degree } = Self::of(base)?;
                Some(Self {
                    coefficient: coefficient.power(exponent),
                    degree: degree.times(exponent),
                })
            }
            _ => None,
        }
    }
}

impl Pattern {
    /// The rest, if that is a loop of this kind.
    pub(crate) fn inner(&self, fold: Fold) -> Option<&Loop> {
        match self.rest.as_ref()?.form() {
            Form::Loop(inner) if inner.fold == fold => Some(inner),
            _ => None,
        }
    }

    pub(crate) fn of(body: &Term) -> Self {
        let mut pattern = Self { leading: Monomial::one(), factors: Vec::new(), rest: None };
        pattern.include(body, &1.into());
        pattern
    }

    fn include(&mut self, term: &Term, exponent: &Term) {
        let monomials = |terms: &[Term]| terms.iter().map(Monomial::of).collect::<Option<Vec<_>>>();
        let is_plain =
            |term: &Term| matches!(term.form(), Form::Sum(terms) if monomials(terms).is_some());
        match (Monomial::of(&term.power(exponent)), term.form()) {
            (Some(monomial), _) => self.leading = self.leading.times(&monomial),
            (_, Form::Product(factors)) => {
                factors.iter().for_each(|factor| self.include(factor, exponent))
            }
            // Only an integer power surely goes through another.
            (_, Form::Power(base, inner))
                if exponent.is(1) || matches!(inner.form(), Form::Integer(-1)) =>
            {
                self.include(base, &inner.times(exponent));
            }
            (_, Form::Sum(terms)) if is_plain(term) => {
                self.factors.extend(
                    monomials(terms)
                        .map(|monomials| Factor { monomials, exponent: exponent.clone() }),
                );
            }
            _ => {
                self.rest =
                    Some(self.rest.take().unwrap_or_else(|| 1.into()).times(&term.power(exponent)))
            }
        }
    }
}
