//! Sums as one would write them by hand.

use std::fmt::Display;
use std::io::{self, Write};

/// Writes `Σ coefficient · symbol`, and tells whether any term was not zero.
///
/// # Errors
/// Those of `out`.
pub fn write_sum(
    out: &mut dyn Write,
    terms: impl Iterator<Item = (impl Display, String)>,
    is_latex: bool,
) -> io::Result<bool> {
    let (mut any, times) = (false, if is_latex { " " } else { "*" });
    let terms = terms.map(|(term, symbol)| (term.to_string(), symbol));
    for (text, symbol) in terms.filter(|(text, _)| text != "0") {
        let signs = if any { [" + ", " - "] } else { ["", "-"] };
        write!(out, "{}", signs[usize::from(text.starts_with('-'))])?;
        any = true;
        let magnitude = text.trim_start_matches('-');
        let times = if symbol.is_empty() { "" } else { times };
        match magnitude.split_once('/').filter(|_| is_latex && !magnitude.starts_with('(')) {
            Some((above, below)) => write!(out, "\\frac{{{above}}}{{{below}}}{times}{symbol}")?,
            None if magnitude == "1" && !symbol.is_empty() => write!(out, "{symbol}")?,
            None => write!(out, "{magnitude}{times}{symbol}")?,
        }
    }
    Ok(any)
}
