//! Seeded random programs. `PROPTEST_CASES` makes a longer fuzzing run of them.

use fpseries::{Mod, Mod64, Ring};
use fpseries_expr::{Coefficients, ErrorKind, Program, Query};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const FUNCTIONS: &[&str] = &[
    "exp", "sin", "cos", "tan", "asin", "atanh", "diff", "int", "revert", "mset", "pset", "cyc",
    "falling", "monomial", "-",
];

/// Expressions in the given leaves. Roots are taken only of series that start with 1, where every
/// modulus makes the same choice.
fn expression(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    select(leaves).prop_map(String::from).prop_recursive(4, 14, 2, |inner| {
        let pair = || (inner.clone(), inner.clone());
        prop_oneof![
            4 => (pair(), select(&["+", "-", "*", "/"][..])).prop_map(|((a, b), op)| format!("({a}){op}({b})")),
            1 => (pair(), select(&["compose", "quo", "rem", "gcd", "shift"][..])).prop_map(|((a, b), name)| format!("{name}({a}, {b})")),
            1 => (inner.clone(), select(FUNCTIONS)).prop_map(|(a, name)| format!("{name}({a})")),
            2 => (inner.clone(), select(FUNCTIONS)).prop_map(|(a, name)| format!("{name}(x*({a}))")),
            1 => (inner.clone(), -3..12).prop_map(|(a, k)| format!("({a})^{k}")),
            1 => (inner.clone(), select(&["log(", "sqrt("][..])).prop_map(|(a, name)| format!("{name}1 + x^9*({a}))")),
        ]
    })
}

fn program() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => expression(&["x", "x", "x^2", "0", "1", "2", "3/5", "1+x", "1-x^7"]),
        1 => expression(&["x", "f", "f", "1", "2", "1+f"]).prop_map(|body| format!("f = x + x^2*({body})")),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn an_exact_result_reduces_to_the_modular_one(text in program(), len in 0..20usize, egf: bool) {
        let Ok(program) = Program::new(&text) else { return Ok(()) };
        let (query, modulus) = (Query::first(len).egf(egf), Mod64::<{ (1 << 61) - 1 }>);
        let exact = program.exact(&query).map(|exact| Coefficients::from_iter(exact.coefficients));
        if exact.as_ref().is_err_and(|error| error.to_string().contains("root is irrational")) {
            return Ok(());
        }
        let modular = program.modular(modulus, &query).map(|modular| modular.coefficients);
        prop_assert_eq!(exact.and_then(|exact| exact.residues(modulus)).ok(), modular.ok(), "{}", text);
    }

    #[test]
    fn more_terms_never_change_the_earlier_ones(text in program(), len in 1..12usize, modulus in select(&[2, 5, 12, 97, 998_244_353][..])) {
        let Ok(program) = Program::new(&text) else { return Ok(()) };
        let terms = |query| program.modular(Ring::<u32>::new(modulus).unwrap(), &query).map(|found| found.coefficients);
        if let Ok(long) = terms(Query::first(90)) {
            prop_assert_eq!(terms(Query::first(len)), Ok(long[..len].to_vec()), "{}", text);
            prop_assert_eq!(terms(Query::nth(len)), Ok(vec![long[len]]), "{}", text);
        }
    }

    #[test]
    fn a_far_term_of_a_fraction_is_the_term_of_its_series(text in expression(&["x", "1-x", "2+x^3"])) {
        let Ok(program) = Program::new(&text) else { return Ok(()) };
        let term = |query| program.modular(Mod::<998_244_353>, &query).ok().and_then(|mut found| found.coefficients.pop());
        prop_assert_eq!(term(Query::nth(3000u32)), term(Query::first(3001)), "{}", text);
    }

    #[test]
    fn no_text_panics(text in "([-+*/^(),=;\n .#²⁻]|[0-9]{1,2}|x|f|z|e|exp\\(|sqrt\\(|rem\\(|f\\(|\\PC){0,12}") {
        match Program::new(&text).and_then(|program| program.modular(Mod::<10>, &Query::first(5))) {
            Ok(found) => prop_assert_eq!(found.coefficients.len(), 5),
            Err(error) => prop_assert!(!error.render(&text).is_empty() && error.kind() != ErrorKind::Interrupted),
        }
    }
}
