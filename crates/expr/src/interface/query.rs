//! The questions that a program answers.

use crate::{Integer, Natural, Warning};

/// Which terms to find. The default is the whole of a polynomial, and ten terms of anything else;
/// or as many of those as the inputs' precision determines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Query {
    pub(crate) terms: Terms,
    pub(crate) egf: bool,
    pub(crate) from: Option<Integer>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Terms {
    /// All those of a polynomial.
    #[default]
    Whole,
    First(usize),
    /// This number, or fewer if the precision of an input ends them.
    AtMost(usize),
    Nth(Natural),
}

impl Query {
    /// Exactly the first `count` terms.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries_expr::{Program, Query};
    ///
    /// assert_eq!(Program::new("1 + x")?.modular(P, &Query::first(3))?.coefficients, [1, 1, 0]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn first(count: usize) -> Self {
        Self { terms: Terms::First(count), ..Self::default() }
    }

    /// The term of `x^index` alone. For a fraction, that takes time logarithmic in the index.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries_expr::{Program, Query};
    ///
    /// assert_eq!(Program::new("x/(1 - x - x^2)")?.modular(P, &Query::nth(10u32))?.coefficients, [55]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn nth(index: impl Into<Natural>) -> Self {
        Self { terms: Terms::Nth(index.into()), ..Self::default() }
    }

    /// Whether to multiply term `k` by `k!`, for an exponential generating function.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries_expr::{Program, Query};
    ///
    /// assert_eq!(Program::new("exp(2x)")?.modular(P, &Query::first(3).egf(true))?.coefficients, [1, 2, 4]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn egf(self, egf: bool) -> Self {
        Self { egf, ..self }
    }

    /// Starts at the term of `x^degree`, and counts from there. The degree may be negative, and the
    /// series may then have a pole. It does not change [`nth`](Self::nth).
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    ///
    /// let laurent = Program::new("1/(x - 2x^2)")?.exact(&Query::first(3).starting_at(-1))?;
    /// assert_eq!(laurent.coefficients, [1, 2, 4].map(Into::into));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn starting_at(self, degree: impl Into<Integer>) -> Self {
        Self { from: Some(degree.into()), ..self }
    }

    pub(crate) fn first_degree(&self) -> Integer {
        match &self.terms {
            Terms::Nth(index) => index.clone().into(),
            _ => self.from.clone().unwrap_or_default(),
        }
    }

    /// One past the last degree, unless that is the whole of a polynomial. It saturates.
    pub(crate) fn end(&self) -> Option<i128> {
        let count = match self.terms {
            Terms::Whole => return None,
            Terms::First(count) | Terms::AtMost(count) => count,
            Terms::Nth(_) => 1,
        };
        Some(i128::try_from(self.first_degree() + count).unwrap_or(i128::MAX))
    }

    /// Some early terms of the same series.
    pub(crate) fn sample(&self, terms: Terms) -> Self {
        Self { terms, egf: self.egf, from: self.from.as_ref().map(|_| Integer::ZERO) }
    }
}

/// The answer to a [`Query`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion<T> {
    /// The terms asked for, lowest degree first. The whole of the zero polynomial is one zero.
    pub coefficients: Vec<T>,
    /// Whether they are the whole of a polynomial.
    pub is_whole: bool,
    /// Whether term `k` has been multiplied by `k!`, as the query or a label such as `E.g.f.` asked.
    pub is_egf: bool,
    /// The variable, and then the second one if the terms are rows.
    pub variables: Vec<String>,
    /// Where the program may not say what was meant.
    pub warnings: Vec<Warning>,
}

/// An [`Expansion`] whose terms are still in a form of their own.
pub(crate) struct Answer<T> {
    pub terms: T,
    /// All the rest.
    pub about: Expansion<()>,
}

impl<T> Answer<T> {
    pub(crate) fn finish<U>(self, coefficients: impl FnOnce(T) -> Vec<U>) -> Expansion<U> {
        let Expansion { is_whole, is_egf, variables, warnings, .. } = self.about;
        Expansion { coefficients: coefficients(self.terms), is_whole, is_egf, variables, warnings }
    }
}
