//! Errors, with their place in the program.

use std::fmt;
use std::ops::Range;

use crate::interface::span::{Span, render};
use crate::{Natural, Warning};

/// The result of parsing or evaluating a program.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program is malformed.
    Syntax,
    /// A divisor is zero, or is not invertible.
    Division,
    /// The question has no answer, for any other reason.
    NoAnswer,
    /// An answer may exist, but cannot be found in this case.
    Unsupported,
    /// The job is past one of the [`limits`](crate::limits).
    Limit,
    /// The system refused the memory that the job needs.
    OutOfMemory,
    /// The caller's progress function asked to stop.
    Interrupted,
}

/// Why a program gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
    pub(crate) cause: Option<Box<fpseries::Error>>,
    pub(crate) remedy: Option<Box<Remedy>>,
    warnings: Box<[Warning]>,
}

/// Another reading of the program, under which the error may not arise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// The step has powers of `x` with this denominator.
    Ramify(u64),
    /// The definitions whose first name is here are implicit equations.
    Solve(Span),
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            span: None,
            cause: None,
            remedy: None,
            warnings: [].into(),
        }
    }

    pub(crate) fn syntax(message: impl Into<String>, span: &Span) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn no_answer(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoAnswer, message)
    }

    pub(crate) fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "interrupted")
    }

    /// Whether no other way to the result is worth trying.
    pub(crate) fn is_final(&self) -> bool {
        matches!(self.kind, ErrorKind::Limit | ErrorKind::OutOfMemory | ErrorKind::Interrupted)
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(Box::new(remedy)), ..self }
    }

    /// Gives the error a place, unless it has one.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.span.get_or_insert(span.clone());
        self
    }

    pub(crate) fn reworded(self, message: String) -> Self {
        Self { message, ..self }
    }

    /// A residue modulo a random prime, or at a random point, would mean nothing to the user.
    pub(crate) fn without_residues(self) -> Self {
        match self.cause.as_deref() {
            Some(&fpseries::Error::ConstantTerm { function, expected, found }) if found > 0 => self
                .reworded(format!(
                    "{function} needs the constant term {expected}; \
                     with any other the result is irrational or no power series"
                )),
            _ => self,
        }
    }

    /// With the warnings on the text, one of which may be the cause.
    pub(crate) fn after(self, warnings: &[Warning]) -> Self {
        Self { warnings: warnings.into(), ..self }
    }

    /// What kind of thing went wrong.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{ErrorKind, Program};
    ///
    /// assert_eq!(Program::new("1 +").unwrap_err().kind(), ErrorKind::Syntax);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the program that it concerns, if any in particular.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Program;
    ///
    /// assert_eq!(Program::new("1 + expo(x)").unwrap_err().span(), Some(4..8));
    /// ```
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// A proper factor of the modulus, if a failed inverse found one.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    ///
    /// let error = Program::new("1/(6 + x)")?.modular(fpseries::Mod::<10>, &Query::first(3)).unwrap_err();
    /// assert_eq!(error.factor(), Some(2u8.into()));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn factor(&self) -> Option<Natural> {
        match self.cause.as_deref()? {
            fpseries::Error::NotInvertible { factor, modulus, .. } if factor < modulus => {
                Some((*factor).into())
            }
            fpseries::Error::SharedFactor { factor, .. } => Some(factor.clone()),
            _ => None,
        }
    }

    /// Says that the number `name` has no inverse mod `modulus`, with any factor that shows.
    pub(crate) fn without_inverse(self, name: &str, modulus: impl fmt::Display) -> Self {
        let shared = self.factor().map(|factor| format!(": they share the factor {factor}"));
        self.reworded(format!(
            "{name} is not invertible mod {modulus}{}",
            shared.unwrap_or_default()
        ))
    }

    /// The message, followed by the line of `program` with its place marked; and then any warnings on how the
    /// program was read.
    ///
    /// # Examples
    /// ```
    /// let error = fpseries_expr::Program::new("1 + expo(x)").unwrap_err();
    /// assert!(error.render("1 + expo(x)").ends_with("  1 + expo(x)\n      ^^^^"));
    /// ```
    #[must_use]
    pub fn render(&self, program: &str) -> String {
        let own = self
            .span
            .as_ref()
            .map_or_else(|| self.message.clone(), |span| render(&self.message, span, program));
        self.warnings
            .iter()
            .fold(own, |text, warning| format!("{text}\nnote: {}", warning.render(program)))
    }
}

impl From<fpseries::Error> for Error {
    fn from(cause: fpseries::Error) -> Self {
        use fpseries::Error::*;
        let kind = match cause {
            DivisionByZero
            | NotInvertible { .. }
            | SharedFactor { .. }
            | NoSuchTerm { .. }
            | NotCoprime => ErrorKind::Division,
            Unsupported(_) => ErrorKind::Unsupported,
            TooLong { .. } => ErrorKind::Limit,
            OutOfMemory { .. } => ErrorKind::OutOfMemory,
            _ => ErrorKind::NoAnswer,
        };
        let error = Self::new(kind, cause.to_string());
        Self { cause: Some(Box::new(cause)), ..error }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
