//! How a run ends without a value.

use crate::graph::Id;
use crate::interface::span::Span;
use crate::modulo::Number;
use crate::{Error, ErrorKind};

/// Why a run ended without a value.
pub(crate) enum Stop {
    Fail(Error),
    /// The operation here needs a non-zero term of an operand, and none has been seen.
    Unresolved(Span),
    /// This polynomial is needed in full.
    NeedWhole(Id),
    /// This power's base starts with this residue, which must be known exactly first.
    NeedRoot(Id, Number),
    /// Each operation must keep at least this number of terms.
    NeedTerms(usize),
}

impl Stop {
    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::Fail(error) => error,
            Self::Unresolved(span) => Error::from(fpseries::Error::DivisionByZero).at(&span),
            _ => Error::new(ErrorKind::Unsupported, "the evaluation did not finish"),
        }
    }

    /// Gives it a place, unless it has one.
    pub(super) fn at(self, span: &Span) -> Self {
        match self {
            Self::Fail(error) => Self::Fail(error.at(span)),
            Self::Unresolved(_) => Self::Unresolved(span.clone()),
            other => other,
        }
    }
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fail(error.into())
    }
}

pub(super) type Run<T> = Result<T, Stop>;
