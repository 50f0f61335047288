//! Notes on a program that may not say what its author meant.

use std::fmt;
use std::ops::Range;

use crate::interface::span::{Span, render};

/// A result carries no more warnings of one kind than this.
pub(crate) const WARNINGS_MAX: usize = 8;

/// A reading of a program that people often do not intend, and how to write the other one.
///
/// # Examples
/// ```
/// use fpseries_expr::{Program, Query};
///
/// let result = Program::new("(1+x)/2x")?.exact(&Query::default())?;
/// assert!(result.warnings[0].to_string().contains("/(2x)"));
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    span: Span,
    /// A statement that makes the reading explicit, where the text as it is read does not.
    pub(crate) settlement: Option<String>,
}

impl Warning {
    pub(crate) fn new(message: String, span: &Span) -> Self {
        Self { message, span: span.clone(), settlement: None }
    }

    pub(crate) fn settled_by(self, statement: String) -> Self {
        Self { settlement: Some(statement), ..self }
    }

    /// The bytes of the program that it concerns, which are none if it concerns the whole.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    ///
    /// let result = Program::new("(1+x)/2x")?.exact(&Query::default())?;
    /// assert!(result.warnings[0].span().contains(&6));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The message, followed by the line of `program` with its place marked.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Program, Query};
    ///
    /// let result = Program::new("(1+x)/2x")?.exact(&Query::default())?;
    /// assert!(result.warnings[0].render("(1+x)/2x").ends_with('^'));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn render(&self, program: &str) -> String {
        if self.span.is_empty() {
            self.message.clone()
        } else {
            render(&self.message, &self.span, program)
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
