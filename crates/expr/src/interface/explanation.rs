//! How a program was read.

use std::fmt;

use crate::Warning;

/// A program as it was read, from [`Program::explain`](crate::Program::explain).
///
/// It is displayed as that text and then, on a line of their own, any options of `fps` that it needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// One line in the plain grammar, with every `*` and every bracket that matters. It gives the same terms,
    /// with no warning on how it is read.
    pub program: String,
    /// Whether a label called it an exponential generating function, which the text no longer says.
    pub is_egf: bool,
    /// Of two variables, the one that numbers the rows.
    pub rows: Option<String>,
    /// Those that the text drew as it was written.
    pub warnings: Vec<Warning>,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.program)?;
        match (self.is_egf, &self.rows) {
            (false, None) => Ok(()),
            (false, Some(variable)) => write!(f, "\n--rows {variable}"),
            (true, None) => write!(f, "\n--egf"),
            (true, Some(variable)) => write!(f, "\n--egf --rows {variable}"),
        }
    }
}
