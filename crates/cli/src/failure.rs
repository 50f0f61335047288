//! Failures, with the exit status of each.

use std::fmt::Display;
use std::io::Write;

use fpseries_expr::ErrorKind;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug, PartialEq)]
pub struct Failure {
    pub status: u8,
    pub message: String,
}

impl Failure {
    /// There is no answer, or a limit or I/O stopped the search for it.
    pub fn stopped(message: impl Into<String>) -> Self {
        Self { status: 1, message: message.into() }
    }

    /// The call or its input is malformed.
    pub fn malformed(message: impl Into<String>) -> Self {
        Self { status: 2, message: message.into() }
    }

    /// A file that cannot be read or written, with the system's reason less its number.
    pub fn of_file(action: &str, name: impl Display, error: &std::io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::stopped(format!("cannot {action} {name}: {reason}"))
    }

    /// An error in a program, with its place marked.
    pub fn in_program(error: &fpseries_expr::Error, program: &str) -> Self {
        Self {
            status: if error.kind() == ErrorKind::Syntax { 2 } else { 1 },
            message: error.render(program),
        }
    }

    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<fpseries::Error> for Failure {
    fn from(error: fpseries::Error) -> Self {
        match error {
            fpseries::Error::InvalidModulus { .. } => Self::malformed(error.to_string()),
            _ => Self::stopped(error.to_string()),
        }
    }
}

impl From<fpseries_expr::Error> for Failure {
    fn from(error: fpseries_expr::Error) -> Self {
        Self::in_program(&error, "")
    }
}

/// Writes a line on standard error, whose reader may have gone away.
pub fn tell(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    tell(format_args!("fps: warning: {message}"));
}

/// A token in quotes, cut short and made safe for a terminal.
pub fn quoted(token: &str) -> String {
    let shown: String =
        token.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("'{shown}{}'", if token.chars().nth(40).is_some() { "…" } else { "" })
}
