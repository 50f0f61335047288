//! Polynomials as text.

use std::fmt;

use crate::modular::Word;

/// Writes the non-zero terms as `1 + x + 2*x^2`, and tells whether there were any.
pub(crate) fn write_terms<W: Word>(
    f: &mut fmt::Formatter<'_>,
    terms: &[W],
) -> std::result::Result<bool, fmt::Error> {
    let mut any = false;
    for (degree, &term) in terms.iter().enumerate().filter(|&(_, &term)| term != W::ZERO) {
        f.write_str(if any { " + " } else { "" })?;
        any = true;
        match degree {
            0 => write!(f, "{term}")?,
            _ if term == W::ONE => f.write_str("x")?,
            _ => write!(f, "{term}*x")?,
        }
        if degree > 1 {
            write!(f, "^{degree}")?;
        }
    }
    Ok(any)
}
