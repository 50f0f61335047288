//! Programs, and the questions that they answer.

use std::ops::ControlFlow;

use fpseries::Modulus;

use crate::exact::Survey;
use crate::graph::{Graph, Id, Input, Kind, lower};
use crate::limits::{MAX_TERMS, too_many_terms};
use crate::modular::Roots;
use crate::syntax::parse;
use crate::{Coefficients, Natural, Progress, Rational, Result, Warning, exact, residues};

/// Terms of a series when no number is asked for.
const DEFAULT_TERMS: usize = 10;

/// A parsed program: statements, separated by `;` or new lines, of which the last gives the value.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) graph: Graph,
    pub(crate) root: Id,
    /// The numerator and denominator of the value, if its form is that of a fraction.
    pub(crate) fraction: Option<[Id; 2]>,
    pub(crate) inputs: Vec<Input>,
    /// What [`Query::default`] asks for.
    default_terms: Terms,
    /// Those that the text alone draws.
    warnings: Vec<Warning>,
}

/// Which terms to find. The default is the whole of a polynomial, and ten terms of anything else;
/// or as many of those as the inputs' precision determines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub(crate) terms: Terms,
    pub(crate) egf: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Terms {
    /// All those of a polynomial.
    #[default]
    Whole,
    First(usize),
    /// So many, or fewer if the precision of an input ends them.
    AtMost(usize),
    Nth(Natural),
}

impl Query {
    /// Exactly the first `count` terms.
    pub fn first(count: usize) -> Self {
        Self { terms: Terms::First(count), egf: false }
    }

    /// The term of `x^index` alone. For a fraction, that takes time logarithmic in the index.
    pub fn nth(index: impl Into<Natural>) -> Self {
        Self { terms: Terms::Nth(index.into()), egf: false }
    }

    /// Whether to multiply term `k` by `k!`, for an exponential generating function.
    pub fn egf(self, egf: bool) -> Self {
        Self { egf, ..self }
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
    /// Where the program may not say what was meant.
    pub warnings: Vec<Warning>,
}

impl Program {
    /// Parses a program.
    ///
    /// # Errors
    /// For a malformed program, or one past the [`limits`](crate::limits).
    pub fn new(text: &str) -> Result<Self> {
        Self::with_inputs(text, [])
    }

    /// Parses a program in which each of these names is a polynomial. Fails as [`new`](Self::new)
    /// does.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    ///
    /// let square = Program::with_inputs("f^2", [("f", vec![1, 1].into())])?;
    /// assert_eq!(square.modular(fpseries::Mod::<2>, &Query::default())?.coefficients, [1, 0, 1]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn with_inputs<'a>(
        text: &str,
        inputs: impl IntoIterator<Item = (&'a str, Coefficients)>,
    ) -> Result<Self> {
        let (names, inputs): (Vec<&str>, Vec<Input>) =
            inputs.into_iter().map(|(name, values)| (name, Input::new(name, values))).unzip();
        let syntax = parse(text, &names)?;
        let (mut graph, root) = lower(&syntax, &inputs)?;
        let shape = graph.shape(root);
        let fraction =
            (shape.kind == Kind::Fraction).then(|| graph.as_fraction(root)).transpose()?;
        let default_terms = match shape.degree_of_form {
            _ if shape.is_polynomial() => Terms::Whole,
            Some(degree) => Terms::AtMost(degree.min(MAX_TERMS as u64 - 1) as usize + 1),
            None => Terms::AtMost(DEFAULT_TERMS),
        };
        Ok(Self { graph, root, fraction, inputs, default_terms, warnings: syntax.warnings })
    }

    /// The query with its default made explicit.
    fn resolve(&self, query: &Query) -> Result<Query> {
        match query.terms {
            Terms::Whole => Ok(Query { terms: self.default_terms.clone(), ..*query }),
            Terms::First(count) if count > MAX_TERMS => Err(too_many_terms()),
            _ => Ok(query.clone()),
        }
    }

    /// The terms as residues. Every one is right: each part of the program is taken as far as the
    /// result needs, cancellation included.
    ///
    /// Where the program has an exact result, they are its residues; but a root starts from the
    /// smallest residue, with a warning if that differs, and a gcd is that of the residues.
    ///
    /// # Errors
    /// If there is no answer for this modulus, or the job is past the [`limits`](crate::limits).
    pub fn modular<M: Modulus>(&self, modulus: M, query: &Query) -> Result<Expansion<M::Word>> {
        self.modular_with_progress(modulus, query, |_| ControlFlow::Continue(()))
    }

    /// As [`modular`](Self::modular). Where that needs the exact result, `progress` is called as by
    /// [`exact_with_progress`](Self::exact_with_progress).
    pub fn modular_with_progress<M: Modulus>(
        &self,
        modulus: M,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<M::Word>> {
        let query = self.resolve(query)?;
        let (coefficients, warnings) = residues::evaluate(self, modulus, &query, &mut progress)?;
        Ok(self.expansion(coefficients, &query, warnings))
    }

    /// The terms as exact fractions.
    ///
    /// They are rebuilt from their residues modulo many primes, and confirmed modulo three random
    /// 62-bit primes that took no part in that. If no true coefficient has more than 2^32 bits, the
    /// chance that a wrong one passes is below 2^−64.
    ///
    /// # Errors
    /// If there is no rational answer, or the job is past the [`limits`](crate::limits).
    pub fn exact(&self, query: &Query) -> Result<Expansion<Rational>> {
        self.exact_with_progress(query, |_| ControlFlow::Continue(()))
    }

    /// As [`exact`](Self::exact), with frequent calls to `progress`, on this thread, which may stop
    /// the job.
    pub fn exact_with_progress(
        &self,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Rational>> {
        let query = self.resolve(query)?;
        let coefficients = exact::evaluate(self, &query, &mut Roots::new(), &mut progress)?;
        let survey = Survey::new(self, None, [].into_iter(), &mut progress)?;
        Ok(self.expansion(coefficients, &query, survey.sketch.warnings))
    }

    fn expansion<T>(
        &self,
        coefficients: Vec<T>,
        query: &Query,
        found: Vec<Warning>,
    ) -> Expansion<T> {
        let warnings = [self.warnings.clone(), found].concat();
        Expansion { coefficients, is_whole: query.terms == Terms::Whole, warnings }
    }
}

/// The value of plain arithmetic on numbers, such as `1e9+7` or `2^61-1`.
///
/// # Errors
/// For anything else, or a value past [`MAX_EXPONENT_BITS`](crate::limits::MAX_EXPONENT_BITS).
pub fn constant(text: &str) -> Result<Rational> {
    let program = Program::new(text)?;
    program.graph.constant(program.root)
}
