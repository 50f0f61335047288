//! Running a program, for the tests that compare its terms as text.

use fpseries::Ring;
use fpseries_expr::{Program, Query, Result};

pub const P: u128 = 998_244_353;
pub const EXACT: u128 = 0;

pub fn run(text: &str, modulus: u128, query: &Query) -> Result<String> {
    let program = Program::new(text)?;
    let terms: Vec<String> = match modulus {
        EXACT => program.exact(query)?.coefficients.iter().map(ToString::to_string).collect(),
        _ => program
            .modular(Ring::<u64>::new(modulus)?, query)?
            .coefficients
            .iter()
            .map(ToString::to_string)
            .collect(),
    };
    Ok(terms.join(" "))
}

pub fn assert_starts(cases: &[(&str, u128, &str)]) {
    for &(text, modulus, expected) in cases {
        assert_eq!(
            run(text, modulus, &Query::first(expected.split(' ').count())).as_deref(),
            Ok(expected),
            "{text}"
        );
    }
}
