//! Small moduli, warnings and inputs: where a wrong answer would look right.

mod common;

use common::{EXACT, P, assert_starts, run};
use fpseries::Ring;
use fpseries_expr::{Coefficients, ErrorKind, Program, Query};

#[test]
fn a_residue_of_zero_is_not_taken_for_zero() {
    assert_starts(&[
        ("sqrt(1-4x)", 4, "1 2 2 0 2"),
        ("sqrt(49x^2)", 49, "0 7 0"),
        ("sqrt(9 + 15x)", 15, "3 10"),
        ("exp(5*log(1+x))", 5, "1 0 0 0 0 1 0"),
        ("(5 + x^3)*log(1+x)", 5, "0 0 0 0 1 3"),
        ("compose(1 + 5x, log(1+x))", 5, "1 0 0 0 0 1"),
        ("f = x + 5*x*log(1+f)", 5, "0 1 0 0 0 0 1"),
        ("(1-sqrt(1-4x))/(2x)", 2, "1 1 0 1 0 0 0 1"),
        ("5x/(5+x)", 5, "0 1"),
        ("998244353x/(998244353+x)", P, "0 1"),
        ("quo(2x, 2x+1)", 2, "1 0"),
        ("x/2*2", 2, "0 1"),
        ("mset(2x/(1-2x))", 2, "1 0 1 0 1 0 1 0 0 0"),
        ("mset(5x)", 5, "1 0 0 0 0 1"),
        ("cyc(2x)", 2, "0 0 1"),
        ("mset(x/(1-x))", 1 << 64, "1 1 2 3 5 7 11"),
        ("T = x*mset(T)", 10, "0 1 1 2 4 9 0 8 5"),
        ("int(3x^2)", 3, "0 0 0 1"),
    ]);
    let bell = run("exp(exp(x)-1)", 10, &Query::first(8).egf(true));
    assert_eq!(bell.as_deref(), Ok("1 1 2 5 5 2 3 7"));
    assert_eq!(run("int(x^2)", 3, &Query::first(4)).unwrap_err().kind(), ErrorKind::Division);
}

#[test]
fn long_results_are_right_or_refused() {
    let parity = run("(1-sqrt(1-4x))/(2x)", 2, &Query::first(4096)).unwrap();
    assert!(parity.split(' ').zip(1u32..).all(|(term, k)| (term == "1") == k.is_power_of_two()));
    assert_eq!(run("int(2x)/(1-x)", 2, &Query::nth(100_001u32)).as_deref(), Ok("1"));
    assert!(run("int(2x)/(1-x)", 2, &Query::first(5000)).unwrap().ends_with("1 1"));
    let refusal = run("1/sqrt(1-4x)", 4, &Query::first(200_000)).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Limit);
    // No term has vanished here, so no exact work limits the length.
    let far = Query::nth(10u64.pow(18));
    assert_eq!(run("int(1 + x^2)/(1-x-x^2)", 2, &far), run("(x + x^3)/(1-x-x^2)", 2, &far));
    assert!(run("int(1 + x^2)/(1-x-x^2)", 2, &far).is_ok());
}

#[test]
fn without_an_exact_result_residues_mean_themselves() {
    assert_starts(&[
        ("sqrt(2+x)", 7, "3 6 1 5"),
        ("sqrt(7 + x^2)", 7, "0 1 0"),
        ("exp(7 + x)", 7, "1 1 4"),
        ("gcd(x + 1, x + 3)", 2, "1 1"),
    ]);
}

fn warnings(text: &str, modulus: u128) -> Vec<(String, String)> {
    let (program, query) = (Program::new(text).unwrap(), Query::first(4));
    let warnings = match modulus {
        EXACT => program.exact(&query).unwrap().warnings,
        _ => program.modular(Ring::<u64>::new(modulus).unwrap(), &query).unwrap().warnings,
    };
    warnings.iter().map(|warning| (warning.to_string(), text[warning.span()].into())).collect()
}

#[test]
fn doubtful_input_keeps_its_value_and_gains_a_warning() {
    for (text, modulus, terms, words, place) in [
        ("1/(1-x)(1-x^2)", EXACT, "1 1 0 0", "write /((1-x)(1-x^2))", "(1-x)(1-x^2)"),
        ("(1+z)/2z", EXACT, "0 1/2 1/2", "read as /2*z", "2z"),
        ("x/2x exp(x) + 1", EXACT, "1 0 1/2", "write /(2x exp(x))", "2x exp(x)"),
        ("A = A(x^2)/(1-x)", P, "0 0 0", "A(0) = 1", "A"),
        ("A = x + A(x^2)", EXACT, "0 1 1 0 1", "any constant term", "A"),
        ("A = x*A^2", 2, "0 0 0", "zero in every term", "A"),
        ("A = x*A*B; B = 1 + x*A", EXACT, "1 0 0", "A is zero in every term", "A"),
        ("sqrt(1/4-x)", 1_000_000_007, "500000003 1", "exact one from 1/2", "sqrt(1/4-x)"),
        ("sqrt(4+x)", 3, "1 2", "negate", "sqrt(4+x)"),
        ("sqrt(4+x)*exp(3*log(1+x))", 3, "1 2 1 2", "negate", "sqrt(4+x)"),
        ("f = sqrt(1/4 + x*f)", 7, "3", "exact one from 1/2", "sqrt(1/4 + x*f)"),
        ("(125+x)^(1/3)", 7, "3", "out of the root", "(125+x)^(1/3)"),
    ] {
        assert_starts(&[(text, modulus, terms)]);
        let found = warnings(text, modulus);
        assert!(
            matches!(&found[..], [(message, at)] if message.contains(words) && at == place),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn plain_input_draws_no_warning() {
    for text in [
        "1/(1-x)*(1-x^2) + 1/2*x",
        "2x/(1-x) + 1/(2x+1) + 1/2*3x",
        "f = x + f^2",
        "f = x^100 + x*f^2",
        "f = 1 + int(f)",
        "A = A(x^2)/(1-x); A(0) = 1",
        "A = A(x^2)/(1-x); A(0) = 0",
        "sqrt(4-4x)",
    ] {
        for modulus in [EXACT, 1_000_000_007, 5] {
            assert_eq!(warnings(text, modulus), [], "{text}");
        }
    }
}

#[test]
fn a_stated_constant_term_chooses_the_solution() {
    assert_starts(&[
        ("A = A(x^2)/(1-x); A(0) = 1", EXACT, "1 1 2 2 4 4 6 6"),
        ("c = 1/2; A(0) = c; A = A(x^2)/(1-x); 2A", 7, "1 1 2 2 4 4 6 6"),
        ("A = x + x*A*diff(A)", EXACT, "0 1 1 3 14 85"),
    ]);
}

#[test]
fn an_input_is_known_only_to_its_precision() {
    let terms = |text, f: Coefficients, query| {
        let program = Program::with_inputs(text, [("f", f)])?;
        let exact = program.exact(&query).map(|exact| Coefficients::from_iter(exact.coefficients));
        let modular = program.modular(fpseries::Mod::<7>, &query).map(|found| found.coefficients);
        assert_eq!(exact.and_then(|exact| exact.residues(fpseries::Mod::<7>)), modular);
        modular
    };
    let f = || Coefficients::from(vec![1, 2]).with_precision(3);
    assert_eq!(terms("f", f(), Query::default()), Ok(vec![1, 2, 0]));
    assert_eq!(terms("x*f^2", f(), Query::default()), Ok(vec![0, 1, 4, 4]));
    assert_eq!(terms("1/f", f(), Query::default()), Ok(vec![1, 5, 4]));
    assert_eq!(terms("g = 1 + x*f*g", f(), Query::default()), Ok(vec![1, 1, 3, 5]));
    for query in [Query::first(4), Query::nth(3u8)] {
        assert!(terms("1/f", f(), query).unwrap_err().to_string().contains("O(x^3)"));
    }
    let laurent = Coefficients::from(vec![1, 2, 3]).with_pole(1);
    assert_eq!(terms("x*f", laurent.clone(), Query::first(4)), Ok(vec![1, 2, 3, 0]));
    assert!(terms("f", laurent, Query::first(4)).unwrap_err().to_string().contains("pole"));
}
