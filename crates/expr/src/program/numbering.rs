//! Which of two variables numbers the rows.

use super::compiled::Compiled;
use crate::certify::triangle::try_rows;
use crate::{ErrorKind, Result, Warning};

/// The preferred reading, unless its rows are no polynomials and the other's are. Where that could not be told
/// of the first, the second comes with a warning. No query has a say, so more rows never change earlier ones.
pub(crate) fn choose(readings: &[Result<Compiled>]) -> Result<(&Compiled, Option<Warning>)> {
    fn tried(reading: &Result<Compiled>) -> Result<&Compiled> {
        let compiled = reading.as_ref().map_err(Clone::clone)?;
        compiled.with_remedies(|compiled| try_rows(&compiled.formula)).map(|()| compiled)
    }
    if let [first, second] = readings
        && let Err(reason) = tried(first)
        && let Ok(compiled) = tried(second)
    {
        let (taken, other) = (&compiled.formula.variables[0], &compiled.formula.variables[1]);
        let is_unsure = matches!(
            reason.kind(),
            ErrorKind::Unsupported | ErrorKind::Limit | ErrorKind::OutOfMemory
        );
        let message = format!(
            "the rows are numbered by {taken}, since by {other} they cannot be found ({reason}); \
             to choose, use --rows {taken}"
        );
        return Ok((
            compiled,
            is_unsure.then(|| Warning::new(message, &reason.span().unwrap_or(0..0))),
        ));
    }
    Ok((readings[0].as_ref().map_err(Clone::clone)?, None))
}
