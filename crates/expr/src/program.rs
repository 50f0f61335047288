//! Programs.

use std::ops::ControlFlow;

use fpseries::Modulus;

use crate::compiled::Compiled;
use crate::exact::Survey;
use crate::graph::{Choices, Input};
use crate::limits::{MAX_PROGRAM_BYTES, MAX_ROW_DEGREE};
use crate::progress::Monitor;
use crate::query::{Expansion, Query, Terms};
use crate::recurrences::Stated;
use crate::triangle::Triangle;
use crate::{Coefficients, Error, ErrorKind, Progress, Rational, Result, Warning, holonomic};

/// Each variable is first tried for rows of at most this degree, since a series shows no end.
const LOW_ROW_DEGREE: usize = 256;

/// A parsed program: statements, separated by `;` or new lines, of which the last gives the value.
#[derive(Clone, Debug)]
pub struct Program {
    /// With two variables, one for each that may number the rows, the preferred one first.
    /// A recurrence has none.
    readings: Vec<Compiled>,
    recurrence: Option<Stated>,
}

impl Program {
    /// Parses a program.
    ///
    /// # Errors
    /// For a malformed program, or one past the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Program;
    ///
    /// assert!(Program::new("A = 1 + x*A^2").is_ok() && Program::new("1 +").is_err());
    /// ```
    pub fn new(text: &str) -> Result<Self> {
        Self::with_inputs(text, [])
    }

    /// Parses a program in which each of these names is a polynomial.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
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
        let inputs: std::sync::Arc<[_]> =
            inputs.into_iter().map(|(name, values)| Input::new(name, values)).collect();
        let read = |rows| {
            Compiled::new(text.into(), inputs.clone(), Choices { rows, ..Choices::default() })
        };
        let stated = (inputs.is_empty() && text.len() <= MAX_PROGRAM_BYTES)
            .then(|| Stated::read(text))
            .flatten();
        if let Some(stated) = stated {
            return Ok(Self { readings: Vec::new(), recurrence: Some(stated?) });
        }
        let readings = match read(0) {
            Ok(first) if first.variables.len() == 1 => vec![first],
            Ok(first) => [Some(first), read(1).ok()].into_iter().flatten().collect(),
            Err(error) => vec![read(1).map_err(|_| error)?],
        };
        Ok(Self { readings, recurrence: None })
    }

    /// Whether it has two variables, so that its terms are [rows](Self::exact_rows).
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Program;
    ///
    /// assert!(Program::new("1/(1 - x - x*y)")?.has_rows());
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn has_rows(&self) -> bool {
        self.readings.first().is_some_and(|first| first.variables.len() > 1)
    }

    /// The same program, with this one of its two variables numbering the rows.
    ///
    /// # Errors
    /// If it has no such variable, or only one.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    /// use std::ops::ControlFlow::Continue;
    ///
    /// let by_y = Program::new("(1 + 2x)*y")?.with_rows("y")?;
    /// let rows = by_y.exact_rows(&Query::first(2), |_| Continue(()))?;
    /// assert_eq!(rows.coefficients[1], [1, 2].map(Into::into));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn with_rows(self, variable: &str) -> Result<Self> {
        let wrong = || {
            Error::new(
                ErrorKind::Syntax,
                format!("{variable} is not one of two variables in the program"),
            )
        };
        let first = self.readings.first().filter(|_| self.has_rows()).ok_or_else(wrong)?;
        let position =
            first.variables.iter().position(|name| name == variable).ok_or_else(wrong)?;
        let reading =
            first.with(Choices { rows: first.choices.rows ^ position, ..Choices::default() })?;
        Ok(Self { readings: vec![reading], recurrence: None })
    }

    /// Runs a job on a program in one variable.
    fn expand<T>(
        &self,
        query: &Query,
        mut job: impl FnMut(&Compiled, &Query) -> Result<(Vec<T>, Vec<Warning>)>,
    ) -> Result<Expansion<T>> {
        if let [first, second] = &self.readings[0].variables[..] {
            let message = format!(
                "the program has two variables, {first} and {second}, so its terms are the rows of a triangle"
            );
            return Err(Error::new(ErrorKind::Syntax, message));
        }
        self.readings[0].with_remedies(|compiled| {
            let query = compiled.resolve(query)?;
            compiled.check(&query)?;
            job(compiled, &query)
                .map(|(terms, warnings)| expansion(compiled, &query, terms, warnings))
        })
    }

    /// Runs a job on the first reading whose rows are polynomials.
    fn expand_rows<T>(
        &self,
        query: &Query,
        monitor: Monitor,
        job: impl Fn(&Triangle, Monitor) -> Result<Vec<T>>,
    ) -> Result<Expansion<T>> {
        if self.recurrence.is_some() {
            return Err(Error::new(
                ErrorKind::Syntax,
                "a recurrence has one variable, so it has no rows",
            ));
        }
        let mut failure = None;
        for (max_degree, reading) in [LOW_ROW_DEGREE, MAX_ROW_DEGREE / 4]
            .into_iter()
            .flat_map(|max| self.readings.iter().map(move |reading| (max, reading)))
        {
            let mut is_chosen = false;
            let outcome = reading.with_remedies(|compiled| {
                let query = compiled.resolve(query)?;
                let Some(triangle) = Triangle::new(&compiled.formula, &query, max_degree)? else {
                    return Ok(None);
                };
                is_chosen = true;
                compiled.check(&query)?;
                let survey = Survey::new(&compiled.formula, None, [].into_iter(), monitor)?;
                Ok(Some(expansion(
                    compiled,
                    &query,
                    job(&triangle, monitor)?,
                    survey.sketch.warnings,
                )))
            });
            match outcome {
                Ok(Some(rows)) => return Ok(rows),
                Err(error) if is_chosen || error.is_final() => return Err(error),
                other => failure = failure.or(other.err()),
            }
        }
        let names = |at: usize| {
            self.readings
                .iter()
                .filter_map(|reading| reading.variables.get(at).map(String::as_str))
                .collect::<Vec<_>>()
                .join(" or ")
        };
        let message = || {
            format!(
                "the coefficients of {} are not polynomials in {}, so there is no triangle",
                names(0),
                names(1)
            )
        };
        Err(failure.unwrap_or_else(|| Error::no_answer(message())))
    }

    /// The terms as polynomials in the second variable, lowest degree first, with no zeros at the end.
    ///
    /// The rows are numbered by the variable whose coefficients are polynomials in the other; if both
    /// will do, by `x`, `z` or `t`, in that order. `progress` is called as by
    /// [`exact_with_progress`](Self::exact_with_progress).
    ///
    /// # Errors
    /// Those of [`exact`](Self::exact), and if the rows are not polynomials.
    ///
    /// # Examples
    /// ```
    /// use std::ops::ControlFlow;
    /// use fpseries_expr::{Program, Query};
    ///
    /// let pascal = Program::new("1/(1 - x - x*y)")?;
    /// let rows = pascal.exact_rows(&Query::first(3), |_| ControlFlow::Continue(()))?;
    /// assert_eq!(rows.coefficients[2], [1, 2, 1].map(Into::into));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn exact_rows(
        &self,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Vec<Rational>>> {
        self.expand_rows(query, &mut progress, |triangle, monitor| triangle.exact(monitor))
    }

    /// The residues of the [`exact_rows`](Self::exact_rows). For a prime above 2^28 they are found
    /// directly, by one run for each term of the longest row.
    ///
    /// # Errors
    /// Those of [`exact_rows`](Self::exact_rows), and if a term has no residue.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries_expr::{Program, Query};
    /// use std::ops::ControlFlow::Continue;
    ///
    /// let rows = Program::new("1/(1 - x - x*y)")?.modular_rows(P, &Query::first(4), |_| Continue(()))?;
    /// assert_eq!(rows.coefficients[3], [1, 3, 3, 1]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn modular_rows<M: Modulus>(
        &self,
        modulus: M,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Vec<M::Word>>> {
        self.expand_rows(query, &mut progress, |triangle, monitor| {
            triangle.modular(modulus.ring(), monitor)
        })
    }

    /// The terms as residues. Every one is right: each part of the program is taken as far as the
    /// result needs, cancellation included.
    ///
    /// Where the program has an exact result, they are its residues; but a root starts from the
    /// smallest residue, with a warning if that differs, and a gcd is that of the residues.
    ///
    /// # Errors
    /// If there is no answer for this modulus, or the job is past the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries_expr::{Program, Query};
    ///
    /// assert_eq!(Program::new("1/(1 - 2x)")?.modular(P, &Query::first(4))?.coefficients, [1, 2, 4, 8]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn modular<M: Modulus>(&self, modulus: M, query: &Query) -> Result<Expansion<M::Word>> {
        self.modular_with_progress(modulus, query, |_| ControlFlow::Continue(()))
    }

    /// As [`modular`](Self::modular). Where that needs the exact result, `progress` is called as by
    /// [`exact_with_progress`](Self::exact_with_progress).
    ///
    /// # Errors
    /// Those of [`modular`](Self::modular), and
    /// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) if `progress` breaks.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    /// use std::ops::ControlFlow::Continue;
    ///
    /// let (bell, query) = (Program::new("exp(exp(x) - 1)")?, Query::first(6).egf(true));
    /// let residues = bell.modular_with_progress(fpseries::Mod::<10>, &query, |_| Continue(()))?;
    /// assert_eq!(residues.coefficients, [1, 1, 2, 5, 5, 2]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn modular_with_progress<M: Modulus>(
        &self,
        modulus: M,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<M::Word>> {
        if let Some(recurrence) = &self.recurrence {
            return recurrence.modular(modulus, query, &mut progress);
        }
        self.expand(query, |compiled, query| {
            holonomic::modular(&compiled.formula, modulus, query, &mut progress)
        })
    }

    /// The terms as exact fractions.
    ///
    /// They are rebuilt from their residues modulo many primes, and confirmed modulo three random
    /// 62-bit primes that took no part in that. If no true coefficient has more than 2^32 bits, the
    /// chance that a wrong one passes is below 2^−64.
    ///
    /// # Errors
    /// If there is no rational answer, or the job is past the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    ///
    /// let terms = Program::new("log(1 + x)")?.exact(&Query::first(4))?.coefficients;
    /// assert_eq!(terms[2].to_string(), "-1/2");
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn exact(&self, query: &Query) -> Result<Expansion<Rational>> {
        self.exact_with_progress(query, |_| ControlFlow::Continue(()))
    }

    /// As [`exact`](Self::exact), with frequent calls to `progress`, on this thread, which may stop
    /// the job.
    ///
    /// # Errors
    /// Those of [`exact`](Self::exact), and
    /// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) if `progress` breaks.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{ErrorKind, Program, Query};
    /// use std::ops::ControlFlow::Break;
    ///
    /// let stopped = Program::new("tan(x)")?.exact_with_progress(&Query::first(2000), |_| Break(()));
    /// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn exact_with_progress(
        &self,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Rational>> {
        if let Some(recurrence) = &self.recurrence {
            return recurrence.exact(query, &mut progress);
        }
        self.expand(query, |Compiled { formula, .. }, query| {
            let coefficients = holonomic::exact(formula, query, &mut progress)?;
            Ok((
                coefficients,
                Survey::new(formula, None, [].into_iter(), &mut progress)?.sketch.warnings,
            ))
        })
    }
}

fn expansion<T>(
    compiled: &Compiled,
    query: &Query,
    coefficients: Vec<T>,
    found: Vec<Warning>,
) -> Expansion<T> {
    let (warnings, variables) =
        ([compiled.warnings.clone(), found].concat(), compiled.variables.clone());
    Expansion {
        coefficients,
        is_whole: query.terms == Terms::Whole,
        is_egf: query.egf,
        variables,
        warnings,
    }
}

/// The value of plain arithmetic on numbers, such as `1e9+7` or `2^61-1`.
///
/// # Errors
/// For anything else, or a value past [`MAX_EXPONENT_BITS`](crate::limits::MAX_EXPONENT_BITS).
///
/// # Examples
/// ```
/// assert_eq!(fpseries_expr::constant("1e9+7")?, 1_000_000_007.into());
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn constant(text: &str) -> Result<Rational> {
    let formula = Compiled::new(text.into(), [].into(), Choices::default())?.formula;
    formula.graph.constant(formula.root)
}
