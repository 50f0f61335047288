//! Seeded random programs. `PROPTEST_CASES` makes a longer fuzzing run of them.

use fpseries::{Mod, Mod64, Ring};
use fpseries_expr::{Coefficients, ErrorKind, Expansion, Program, Query};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const FUNCTIONS: &[&str] = &[
    "exp", "sin", "cos", "tan", "asin", "atanh", "diff", "int", "revert", "mset", "pset", "cyc",
    "-",
];

const SMALL_MODULI: &[u128] = &[2, 3, 4, 5, 7, 8, 9, 10, 12, 13, 100];

/// Expressions in the given leaves. Most roots are of series that start with 1, where every
/// modulus makes the same choice.
fn expression(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    select(leaves).prop_map(String::from).prop_recursive(4, 14, 2, |inner| {
        let pair = || (inner.clone(), inner.clone());
        let of_unit = select(&["log(1 + x*(@))", "sqrt(1 + x*(@))", "sqrt(1 + 4x^2*(@))", "(1 + x^9*(@))^(-2/3)"][..]);
        prop_oneof![
            5 => (pair(), select(&["+", "-", "*", "*", "/"][..])).prop_map(|((a, b), op)| format!("({a}){op}({b})")),
            1 => pair().prop_map(|(a, b)| format!("compose({a}, x*({b}))")),
            1 => (inner.clone(), select(FUNCTIONS)).prop_map(|(a, name)| format!("{name}({a})")),
            2 => (inner.clone(), select(FUNCTIONS)).prop_map(|(a, name)| format!("{name}(x*({a}))")),
            1 => (inner.clone(), -3..12).prop_map(|(a, k)| format!("({a})^{k}")),
            2 => (inner.clone(), of_unit).prop_map(|(a, form)| form.replace('@', &a)),
        ]
    })
}

fn polynomial() -> impl Strategy<Value = String> {
    select(&["x", "2x", "3", "1+x", "2+5x^2", "1-6x^3"][..]).prop_map(String::from).prop_recursive(
        3,
        8,
        2,
        |inner| {
            let forms = [
                "(@)*(#)",
                "@+#",
                "quo(@, #)",
                "rem(@, #)",
                "compose(@, #)",
                "shift(@, 2)",
                "int(@)",
                "falling(@)",
                "monomial(@)",
            ];
            (inner.clone(), inner, select(forms.to_vec()))
                .prop_map(|(a, b, form)| form.replace('@', &a).replace('#', &b))
        },
    )
}

/// Infinite sums and products.
fn looped() -> impl Strategy<Value = String> {
    let weight = select(&["1", "k", "(-1)^k", "2^k", "mu(k)", "1/k", "binomial(2*k, k)"][..]);
    let degree = select(&["k", "2*k-1", "k^2", "k*(k+1)/2", "2^k"][..]);
    let forms = [
        "Sum_{k>=1} @*x^(#)",
        "Sum_{k>=1} @*x^(#)/(1 - x^k)",
        "Sum_{k>=1} @*x^(#)*prod(i=1, k, 1 + x^i)",
        "Product_{k>=1} (1 + @*x^(#))",
        "Product_{k>=1} (1 - x^(#))^(@)",
    ];
    (weight, degree, select(forms.to_vec()))
        .prop_map(|(weight, degree, form)| form.replace('@', weight).replace('#', degree))
}

/// Programs that are all well formed.
fn program() -> impl Strategy<Value = String> {
    prop_oneof![
        5 => expression(&["x", "x", "x^2", "0", "1", "2", "5", "6x", "3/5", "1+x", "3+x^2", "1-x^7"]),
        1 => polynomial(),
        1 => looped(),
        2 => expression(&["x", "f", "f", "1", "2", "3", "1+f"]).prop_map(|body| format!("f = x + x^2*({})", body.replace("revert", "tan"))),
    ]
}

/// The only fault that the text of a generated program can have is a constant divided by zero.
fn parse(text: &str) -> Result<Program, TestCaseError> {
    Program::new(text).map_err(|error| match error.kind() {
        ErrorKind::Division => TestCaseError::reject("a division by zero"),
        _ => TestCaseError::fail(format!("{text}: {error}")),
    })
}

fn takes_another_root<T>(found: &Expansion<T>) -> bool {
    found.warnings.iter().any(|warning| warning.to_string().contains("smallest residue"))
}

// A case that compares nothing is rejected, and does not count towards those that must pass.
proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 4 * ProptestConfig::default().cases,
        ..Default::default()
    })]

    #[test]
    fn a_large_prime_answers_just_when_there_is_an_exact_result(text in program(), len in 0..20usize, egf: bool) {
        let (program, query, modulus) = (parse(&text)?, Query::first(len).egf(egf), Mod64::<{ (1 << 61) - 1 }>);
        let (exact, modular) = (program.exact(&query), program.modular(modulus, &query));
        prop_assume!(!exact.as_ref().is_err_and(|error| error.to_string().contains("root is irrational")));
        prop_assume!(!modular.as_ref().is_ok_and(takes_another_root));
        prop_assert_eq!(exact.is_ok(), modular.is_ok(), "{}", text);
        prop_assume!(exact.is_ok());
        prop_assert_eq!(Coefficients::from_iter(exact?.coefficients).residues(modulus)?, modular?.coefficients, "{}", text);
    }

    #[test]
    fn a_small_modulus_gives_the_exact_result_reduced(text in program(), len in 1..24usize, egf: bool, is_single: bool) {
        let query = if is_single { Query::nth(len) } else { Query::first(len) }.egf(egf);
        let program = parse(&text)?;
        let Ok(exact) = program.exact(&query) else { return Err(TestCaseError::reject("no exact result")) };
        let exact = Coefficients::from_iter(exact.coefficients);
        for &modulus in SMALL_MODULI {
            let ring = Ring::<u32>::new(modulus)?;
            let modular = program.modular(ring, &query).ok();
            if !modular.as_ref().is_some_and(takes_another_root) {
                prop_assert_eq!(exact.residues(ring).ok(), modular.map(|found| found.coefficients), "{} mod {}", text, modulus);
            }
        }
    }

    #[test]
    fn more_terms_never_change_the_earlier_ones(text in program(), len in 1..12usize, modulus in select(&[2, 5, 12, 97, 998_244_353][..])) {
        let program = parse(&text)?;
        let terms = |query| program.modular(Ring::<u32>::new(modulus).unwrap(), &query).map(|found| found.coefficients);
        let Ok(long) = terms(Query::first(90)) else { return Err(TestCaseError::reject("no answer")) };
        prop_assert_eq!(terms(Query::first(len)), Ok(long[..len].to_vec()), "{}", text);
        prop_assert_eq!(terms(Query::nth(len)), Ok(vec![long[len]]), "{}", text);
    }

    #[test]
    fn a_far_term_of_a_fraction_is_the_term_of_its_series(a in polynomial(), b in polynomial(), c in polynomial()) {
        let text = format!("diff(({a})/(1 - x*({b})))/(1 + x*({c}))^2");
        let program = parse(&text)?;
        let term = |query| program.modular(Mod::<998_244_353>, &query).map(|mut found| found.coefficients.pop());
        let Ok(expected) = term(Query::first(3001)) else { return Err(TestCaseError::reject("no answer")) };
        prop_assert_eq!(term(Query::nth(3000u32)), Ok(expected), "{}", text);
    }

    #[test]
    fn no_notation_panics(text in r"([-+*/^(),=;'!|_{}\[\]]|[0-9]|x|y|k|A|oo|\.\.|>=|G\.f\.:| where |Sum_\{k>=1\}|prod\(k=1,|\\frac|\\sum|eta\(|hypergeom\(\[|Integral | dx|A\(x\)){0,12}") {
        if let Err(error) = Program::new(&text).and_then(|program| program.modular(Mod::<998_244_353>, &Query::first(5))) {
            prop_assert!(!error.render(&text).is_empty() && error.kind() != ErrorKind::Interrupted);
        }
    }

    #[test]
    fn no_text_panics(text in "([-+*/^(),=;\n .#²⁻]|[0-9]{1,2}|x|f|z|e|exp\\(|sqrt\\(|rem\\(|f\\(|f\\(0\\)=|\\PC){0,12}") {
        match Program::new(&text).and_then(|program| program.modular(Mod::<10>, &Query::first(5))) {
            Ok(found) => prop_assert_eq!(found.coefficients.len(), 5),
            Err(error) => prop_assert!(!error.render(&text).is_empty() && error.kind() != ErrorKind::Interrupted),
        }
    }
}
