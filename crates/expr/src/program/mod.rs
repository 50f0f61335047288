//! Programs.

mod compiled;
mod numbering;

use std::ops::ControlFlow;
use std::sync::Arc;

use fpseries::Domain;

use crate::certify::exact::Survey;
use crate::certify::triangle::Triangle;
use crate::graph::{Choices, Input};
use crate::interface::progress::Monitor;
use crate::interface::query::{Answer, Expansion, Query, Terms};
use crate::limits::MAX_PROGRAM_BYTES;
use crate::modulo::{Modulo, Residues};
use crate::recurrence::Stated;
use crate::text::notation::blame_prose;
use crate::{
    Coefficients, Error, ErrorKind, Explanation, Progress, Rational, Result, Warning, solve,
};
use compiled::Compiled;
#[cfg(test)]
pub(crate) use compiled::formula_of;

/// A parsed program: statements, separated by `;` or new lines, of which the last gives the value.
#[derive(Clone, Debug)]
pub struct Program(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Recurrence(Box<Stated>),
    Series(Box<Compiled>),
    /// A reading for each variable that may number the rows, the preferred one first. One at least is sound.
    Rows(Vec<Result<Compiled>>),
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
        let inputs = inputs.into_iter().map(|(name, values)| Input::new(name, values)).collect();
        Self::read(text, inputs).map(Self).map_err(|error| blame_prose(error, text))
    }

    fn read(text: &str, inputs: Arc<[Input]>) -> Result<Kind> {
        if inputs.is_empty()
            && text.len() <= MAX_PROGRAM_BYTES
            && let Some(stated) = Stated::read(text)
        {
            return Ok(Kind::Recurrence(stated?.into()));
        }
        let read = |rows| {
            Compiled::new(text.into(), inputs.clone(), Choices { rows, ..Choices::default() })
        };
        match read(0) {
            Ok(only) if only.formula.variables.len() == 1 => Ok(Kind::Series(only.into())),
            first => match (first, read(1)) {
                (Err(error), Err(_)) => Err(error),
                (first, second) => Ok(Kind::Rows(vec![first, second])),
            },
        }
    }

    /// The program as it was read. It finds no terms but the few that show which variable numbers the rows, and
    /// which constant terms are free.
    ///
    /// # Errors
    /// If it has two variables, and can be read by neither.
    ///
    /// # Examples
    /// ```
    /// let explanation = fpseries_expr::Program::new("E.g.f.: e^(2x)/2x.")?.explain()?;
    /// assert_eq!(explanation.to_string(), "e^(2*x)/2*x\n--egf");
    /// assert_eq!(explanation.warnings.len(), 1);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn explain(&self) -> Result<Explanation> {
        let (compiled, numbering) = match &self.0 {
            Kind::Recurrence(stated) => return Ok(stated.explanation.clone()),
            Kind::Series(compiled) => (&**compiled, None),
            Kind::Rows(readings) => numbering::choose(readings)?,
        };
        // Only a run shows whether a definition is to be solved as an implicit equation.
        let found = compiled.with_remedies(|compiled| {
            compiled.try_start()?;
            solution_warnings(compiled, &mut |_| ControlFlow::Continue(()))
        });
        let found = found.unwrap_or_default();
        let program =
            compiled.plain_text(found.iter().filter_map(|warning| warning.settlement.clone()))?;
        let plain = || Self::read(&program, compiled.formula.inputs.clone());
        let has_rows = self.has_rows() && matches!(plain(), Ok(Kind::Rows(_)));
        Ok(Explanation {
            is_egf: compiled.is_egf,
            rows: has_rows.then(|| compiled.formula.variables[0].clone()),
            warnings: compiled.warnings.iter().cloned().chain(numbering).chain(found).collect(),
            program,
        })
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
        matches!(self.0, Kind::Rows(_))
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
        let Kind::Rows(readings) = &self.0 else { return Err(wrong()) };
        let sound = readings.iter().flatten().next().ok_or_else(wrong)?;
        let position = sound.formula.variables.iter().position(|name| name == variable);
        let rows = sound.choices.rows ^ position.ok_or_else(wrong)?;
        let reading = sound.with(Choices { rows, are_rows_chosen: true, ..Choices::default() })?;
        Ok(Self(Kind::Rows(vec![Ok(reading)])))
    }

    /// The one reading of a formula in one variable.
    fn series(&self) -> Result<&Compiled> {
        match &self.0 {
            Kind::Series(compiled) => Ok(compiled),
            _ => {
                let message =
                    "the program has two variables, so its terms are the rows of a triangle";
                Err(Error::new(ErrorKind::Syntax, message))
            }
        }
    }

    fn expand_rows<T>(
        &self,
        query: &Query,
        monitor: Monitor,
        job: impl Fn(&Triangle, Monitor) -> Result<T>,
    ) -> Result<Answer<T>> {
        let (compiled, numbering) = match &self.0 {
            Kind::Rows(readings) => numbering::choose(readings)?,
            Kind::Series(compiled) => (&**compiled, None),
            Kind::Recurrence(_) => {
                let message = "a recurrence has one variable, so it has no rows";
                return Err(Error::new(ErrorKind::Syntax, message));
            }
        };
        expand(compiled, query, |compiled, query| {
            let rows = job(&Triangle { formula: &compiled.formula, query }, monitor)?;
            Ok((
                rows,
                numbering.iter().cloned().chain(solution_warnings(compiled, monitor)?).collect(),
            ))
        })
    }

    /// This and the next are not generic, so that no caller compiles the evaluator again.
    pub(crate) fn residues(
        &self,
        ring: Modulo,
        query: &Query,
        monitor: Monitor,
    ) -> Result<Answer<Residues>> {
        if let Kind::Recurrence(stated) = &self.0 {
            return stated.modular(ring, query, monitor);
        }
        expand(self.series()?, query, |compiled, query| {
            solve::modular(&compiled.formula, ring, query, monitor)
        })
    }

    fn residue_rows(
        &self,
        ring: Modulo,
        query: &Query,
        monitor: Monitor,
    ) -> Result<Answer<Vec<Residues>>> {
        self.expand_rows(query, monitor, |triangle, monitor| triangle.modular(ring, monitor))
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
        self.exact_triangle(query, &mut progress)
    }

    fn exact_triangle(&self, query: &Query, monitor: Monitor) -> Result<Expansion<Vec<Rational>>> {
        Ok(self
            .expand_rows(query, monitor, |triangle, monitor| triangle.exact(monitor))?
            .finish(|rows| rows))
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
    pub fn modular_rows<M: Domain>(
        &self,
        modulus: M,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Vec<M::Element>>> {
        let ring = Modulo::of(modulus)?;
        let answer = self.residue_rows(ring, query, &mut progress)?;
        Ok(answer
            .finish(|rows| rows.into_iter().map(|row| ring.own(row).into_elements()).collect()))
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
    pub fn modular<M: Domain>(&self, modulus: M, query: &Query) -> Result<Expansion<M::Element>> {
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
    pub fn modular_with_progress<M: Domain>(
        &self,
        modulus: M,
        query: &Query,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<M::Element>> {
        let ring = Modulo::of(modulus)?;
        Ok(self
            .residues(ring, query, &mut progress)?
            .finish(|terms| ring.own(terms).into_elements()))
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
        Ok(self.exact_terms(query, &mut progress)?.finish(|terms| terms))
    }

    fn exact_terms(&self, query: &Query, monitor: Monitor) -> Result<Answer<Vec<Rational>>> {
        if let Kind::Recurrence(stated) = &self.0 {
            return stated.exact(query, monitor);
        }
        expand(self.series()?, query, |compiled, query| {
            Ok((
                solve::exact(&compiled.formula, query, monitor)?,
                solution_warnings(compiled, monitor)?,
            ))
        })
    }
}

/// Those on the solutions that were taken for its definitions.
fn solution_warnings(compiled: &Compiled, monitor: Monitor) -> Result<Vec<Warning>> {
    Ok(Survey::new(&compiled.formula, None, [].into_iter(), monitor)?.sketch.warnings)
}

/// Runs a job, which gives the terms and the warnings that only evaluation shows.
fn expand<T>(
    compiled: &Compiled,
    query: &Query,
    mut job: impl FnMut(&Compiled, &Query) -> Result<(T, Vec<Warning>)>,
) -> Result<Answer<T>> {
    let outcome = compiled.with_remedies(|compiled| {
        let query = compiled.resolve(query)?;
        compiled.check(&query)?;
        let (terms, found) = job(compiled, &query)?;
        let about = Expansion {
            coefficients: Vec::new(),
            is_whole: query.terms == Terms::Whole,
            is_egf: query.egf,
            variables: compiled.formula.variables.clone(),
            warnings: [compiled.warnings.clone(), found].concat(),
        };
        Ok(Answer { terms, about })
    });
    outcome.map_err(|error| error.after(&compiled.warnings))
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
