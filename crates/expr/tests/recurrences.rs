//! Recurrences that are stated, derived or guessed.

mod common;

use common::{EXACT, P, assert_starts, run};
use fpseries::Mod998244353;
use fpseries_expr::{Coefficients, GuessKind, Program, Query, guess_program};

/// Each has a recurrence that can be derived.
const FORMULAS: [&str; 28] = [
    "(3 + x^40)/(1 - 2x - x^3)",
    "1/(3 - x)^2",
    "(1 - sqrt(1 - 4x))/(2x)",
    "1/(1 - x*sqrt(1 + 2x))",
    "sqrt(1 - 4x)*sqrt(1 - x) + (1 + 3x)^(-1/3)",
    "sqrt(4 + x) + x",
    "exp(-x)/(1 - x)",
    "exp(x/(1 - x)) + cos(2x)*sinh(x)",
    "log(1 + x)^2",
    "atan(x) + asin(x/(1 + x))",
    "asinh(x)*x^3 - atanh(x^2)",
    "int(exp(x^2)) + diff(sin(x)/(1 - x))",
    "x^700*exp(x)",
    "(1 + x)^1000",
    "A = 1 + x*A^3",
    "revert(x - x^2)^2 + revert(x/(1 - 2x))",
    "revert((x - 3x^2)/(1 + x)^3)",
    "x*A^3 - A^2 + 1 = 0; A(0) = 1",
    "M = 1/(1 - x - x^2*M); M^2/(1 + M)",
    "a = 1 + x*a + x*b; b = x*a + 2x*b; b",
    "A'' = x*A; A(0) = 1; A'(0) = 2",
    "(1 - x)*A' = 2A + x^3; A(0) = 1",
    "A = 1 + int(A*(1 + x)) + x*int(int(A)/(1 - x))",
    "A = 1 + x*A + x^2*diff(A)",
    "hypergeom([1/3, 2/3], [3/2], 27*x/4)",
    "exp(x)*BesselI(1, 2x)",
    "Sum_{k>=1} (k - 2)*binomial(2*k, k)^2*x^(2*k+1)/(k + 1)",
    "Sum_{k>=0} k!*(-2)^k*x^k",
];

fn exact_terms(text: &str, query: &Query) -> Coefficients {
    Program::new(text)
        .and_then(|program| program.exact(query))
        .expect(text)
        .coefficients
        .into_iter()
        .collect()
}

#[test]
fn a_far_residue_is_that_of_the_series() {
    const FAR: usize = 16_400;
    for (text, egf) in FORMULAS.into_iter().flat_map(|text| [(text, false), (text, true)]) {
        let all = run(text, P, &Query::first(FAR + 3).egf(egf)).unwrap();
        let last = all.split(' ').skip(FAR).collect::<Vec<_>>().join(" ");
        assert_eq!(run(text, P, &Query::first(3).starting_at(FAR).egf(egf)), Ok(last), "{text}");
        assert!(
            run(text, P, &Query::nth(200_000_000u32).egf(egf)).is_ok() || text.contains("700"),
            "{text}"
        );
    }
}

#[test]
fn exact_terms_have_the_residues_of_the_series() {
    for (text, egf) in FORMULAS.into_iter().flat_map(|text| [(text, false), (text, true)]) {
        let program = Program::new(text).unwrap();
        for query in [Query::first(520), Query::nth(1500u32), Query::first(9).starting_at(900)] {
            let (query, residues) =
                (query.egf(egf), |terms: Coefficients| terms.residues(Mod998244353).unwrap());
            assert_eq!(
                residues(exact_terms(text, &query)),
                program.modular(Mod998244353, &query).unwrap().coefficients,
                "{text}"
            );
        }
    }
}

#[test]
fn a_stated_recurrence_gives_its_terms() {
    assert_starts(&[
        ("a(n) = n*a(n-1) + (-1)^n; a(0) = 1", EXACT, "1 0 1 2 9 44 265 1854"),
        ("(n+2)*a(n) - (2n+1)*a(n-1) - 3(n-1)a(n-2) = 0, a(0) = 1", 10, "1 1 2 4 9 1 1 7 3"),
        ("F(n+2) = F(n+1) + F(n) with F(1) = F(2) = 1.", P, "0 1 1 2 3 5"),
        ("a(n+1) = 2*a(n) + n^2*3^n - 1; a(0) = 0", EXACT, "0 -1 0 35 312 1919 9912 46067"),
        ("a(n) = a(n-1) + 1/n for n > 0; a(0) = 0", EXACT, "0 1 3/2 11/6 25/12"),
        ("(n-2)*a(n) = a(n-1); a(0) = 1; a(2) = 6", EXACT, "1 -1 6 6 3 1"),
        ("a(n) = n^2", 7, "0 1 4 2 2 4 1 0 1"),
        ("E.g.f.: a(n) = a(n-1); a(0) = 1", EXACT, "1 1 2 6 24"),
        ("n = 2; a = 1 + x; a(n)", EXACT, "3"),
    ]);
    let derangements = "a(n) = n*a(n-1) + (-1)^n; a(0) = 1";
    for (modulus, index) in [(EXACT, 5000u64), (P, 10u64.pow(8))] {
        assert_eq!(
            run(derangements, modulus, &Query::nth(index)).unwrap(),
            run("E.g.f.: exp(-x)/(1-x)", modulus, &Query::nth(index)).unwrap()
        );
    }
    assert_eq!(run(derangements, 1000, &Query::nth(10u64.pow(18) + 6)).as_deref(), Ok("265"));
}

#[test]
fn a_recurrence_that_leaves_a_term_open_is_refused() {
    for (text, cause) in [
        ("a(n) = a(n-1) + a(n-2); a(0) = 1", "a(1)"),
        ("a(n) = 2a(n-1) for n >= 3; a(0) = 1", "a(1)"),
        ("(n-7)*a(n) = a(n-1); a(0) = 1", "term 7"),
        ("a(n) = a(n-1)^2; a(0) = 2", "linear"),
        ("a(n) = a(n/2); a(0) = 2", "index"),
        ("a(n) = a(n-1)/2n; a(0) = 2", "brackets"),
        ("a(n) = n^9999*a(n-1); a(0) = 2", "limit"),
    ] {
        for modulus in [EXACT, P] {
            let error = run(text, modulus, &Query::first(10)).expect_err(text);
            assert!(error.to_string().contains(cause), "{text}: {error}");
        }
    }
}

#[test]
fn a_guess_predicts_later_terms() {
    for (text, kind) in [
        ("(2 - x)/(1 - x - x^2)", GuessKind::Rational),
        ("M = 1 + x*M + x^2*M^2", GuessKind::Algebraic),
        ("x^3*sqrt(1 + 4x^2)", GuessKind::Algebraic),
        ("E.g.f.: exp(x + x^2/2)", GuessKind::Recurrence),
        ("log(1 - x)/(x - 1)", GuessKind::Recurrence),
        ("3x*Product_{k>=1} (1 + x^k)^k", GuessKind::Product),
        ("E.g.f.: Product_{k>=1} 1/(1 - x^k)", GuessKind::Product),
    ] {
        for modulus in [EXACT, P] {
            let guess = guess_program(
                &exact_terms(text, &Query::first(32)),
                Some(modulus).filter(|&m| m > 0),
            )
            .unwrap()
            .expect(text);
            assert_eq!(guess.kind, kind, "{text}");
            assert_eq!(
                run(&guess.program, modulus, &Query::first(60)).unwrap(),
                run(text, modulus, &Query::first(60)).unwrap(),
                "{text}"
            );
        }
    }
}

#[test]
fn a_weak_guess_gives_way_to_a_stronger_one() {
    for (text, fewest) in [("mset(x/(1 - x))", 10), ("pset(x/(1 - x))", 12)] {
        for len in fewest..50 {
            let guess =
                guess_program(&exact_terms(text, &Query::first(len)), None).unwrap().unwrap();
            assert_eq!(
                run(&guess.program, P, &Query::first(99)),
                run(text, P, &Query::first(99)),
                "{text} {len}"
            );
        }
    }
    // This product is the same series, so the rational function stays.
    let terms = exact_terms("1/((1 - x)*(1 - x^2)*(1 - x^3))", &Query::first(13));
    assert_eq!(guess_program(&terms, None).unwrap().unwrap().kind, GuessKind::Rational);
}

#[test]
fn a_recurrence_does_not_excuse_its_exceptions() {
    for len in 14..80 {
        let roots: Vec<i64> = (0..len).map(i64::isqrt).collect();
        let guess = guess_program(&roots.into(), None).unwrap();
        assert!(guess.is_none_or(|guess| guess.kind == GuessKind::Rational), "{len}");
    }
}

#[test]
fn a_heading_changes_nothing() {
    let motzkin = "(n+2)*a(n) = (2n+1)*a(n-1) + (3n-3)*a(n-2); a(0) = a(1) = 1";
    for heading in [
        "Conjecture:",
        "D-finite with recurrence",
        "Conjecture: D-finite with recurrence:",
        "polynomial recurrence:",
    ] {
        assert_eq!(run(&format!("{heading} {motzkin}"), P, &Query::first(5)).unwrap(), "1 1 2 4 9");
    }
    assert_eq!(run("infinite product: E.g.f.: mset(x)", P, &Query::first(4)).unwrap(), "1 1 2 6");
    assert_eq!(run("recurrence := 1 + x; 2*recurrence", P, &Query::first(2)).unwrap(), "2 2");
}

#[test]
fn a_stated_term_that_contradicts_the_recurrence_draws_a_warning() {
    for (text, count) in [
        ("a(n) = 2*a(n-1) for n >= 1; a(0) = 1; a(1) = 5", 1),
        ("a(n) = 2*a(n-1); a(0) = 1; a(3) = 5", 1),
        ("a(n) = 2*a(n-1); a(0) = 1; a(3) = 8", 0),
        ("a(n) = 2*a(n-1); a(0) = 1; a(1) = 5", 0),
    ] {
        let result = Program::new(text).unwrap().exact(&Query::first(5)).unwrap();
        assert_eq!(result.warnings.len(), count, "{text}");
    }
}

#[test]
fn a_linear_recurrence_is_guessed_modulo_a_composite() {
    for modulus in [12, 1_000_000_000, 1 << 64] {
        let text = "(2 + 6x)/(1 - 4x - 10x^2 - 3x^3)";
        let guess =
            guess_program(&exact_terms(text, &Query::first(16)), Some(modulus)).unwrap().unwrap();
        assert_eq!(
            run(&guess.program, modulus, &Query::first(50)).unwrap(),
            run(text, modulus, &Query::first(50)).unwrap()
        );
    }
}

#[test]
fn no_new_form_fits_the_primes_or_random_digits() {
    let primes: Vec<i64> = (2..400).filter(|&n| fpseries::is_prime(n as u64)).collect();
    let mut state = 1u64;
    let mut digit = || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as i64 % 10
    };
    let digits: Vec<Vec<i64>> =
        (0..300).map(|trial| (0..10 + trial % 30).map(|_| digit()).collect()).collect();
    let mut false_guesses = 0;
    for terms in (10..primes.len()).map(|len| primes[..len].to_vec()).chain(digits) {
        let guess = guess_program(&terms.clone().into(), None).unwrap();
        assert!(guess.as_ref().is_none_or(|guess| guess.kind == GuessKind::Rational), "{terms:?}");
        false_guesses += usize::from(guess.is_some());
    }
    assert!(false_guesses <= 1, "{false_guesses}");
}
