//! Programs with known answers, and programs that must be refused.

mod common;

use std::ops::ControlFlow;

use common::{EXACT, P, assert_starts, run};
use fpseries_expr::{
    ErrorKind, Integer, Natural, Program, Query, Rational, constant, convolve, guess,
};

#[test]
fn notation() {
    assert_starts(&[
        ("-2^2 + 3x(1+x)", EXACT, "-4 3 3"),
        ("1/2x + 0.25 + 1e2x²", EXACT, "1/4 1/2 100"),
        ("2^-1^2 * t**3", EXACT, "0 0 0 1/2"),
        ("ArcTan(q) # a comment", EXACT, "0 1 0 -1/3"),
        ("f = g +\n 1\ng = (x\n+ x^k); k = 2; f", EXACT, "1 1 1 0"),
        ("Sin = int(Cos); Cos = 1 - int(Sin)", EXACT, "1 0 -1/2"),
        ("(1+x)^x", EXACT, "1 0 1 -1/2"),
    ]);
    assert_eq!(constant("2^61-1"), Ok(Rational::from((1u64 << 61) - 1)));
}

#[test]
fn polynomials_are_whole_and_anything_else_has_ten_terms() {
    for (text, expected) in [
        ("(1+x)^2/2", "1/2 1 1/2"),
        ("x-x", "0"),
        ("sqrt(9)", "3"),
        ("(1-x^2)/(1-x)", "1 1 0 0 0 0 0 0 0 0"),
    ] {
        assert_eq!(run(text, EXACT, &Query::default()).as_deref(), Ok(expected));
    }
}

#[test]
fn precision_follows_cancellation_and_poles() {
    assert_starts(&[
        ("(exp(x) - 1 - x)/x^2", EXACT, "1/2 1/6 1/24"),
        ("1/sin(x) - 1/x", EXACT, "0 1/6 0 7/360"),
        ("(exp(x^300) - 1)/x^300", P, "1 0"),
        ("x^70000/((1 + x^70000) - 1)", P, "1 0"),
        ("x^(10^30)/x^(10^30 - 1)", P, "0 1 0"),
        ("diff(1/x)*x^2 + int(1/x^2)*x", EXACT, "-2 0"),
        ("sqrt(sin(x)^2 + cos(x)^2 - 1)", P, "0 0"),
        ("f = 1/(1-x); f(x^2)/f(-x)", EXACT, "1 1 1 1"),
        ("f = (1+x)^100; f(x-1) + 1", P, "1 0"),
    ]);
}

#[test]
fn small_moduli_give_every_term_that_exists() {
    assert_starts(&[
        ("x*exp(x)", 5, "0 1 1 3 1 4"),
        ("exp(x^2)", 3, "1 0 1 0 2 0"),
        ("int(1 + x^2)", 2, "0 1 0 1 0"),
        ("sqrt(1 + 2x + x^2)", 2, "1 1 0 0"),
        ("T = x*exp(T)", 5, "0 1 1 4 1 0"),
        ("(2+x)^3", 4, "0 0 2 1"),
        ("rem(x^(2^70), x^2+x+1)", 2, "0 1 0"),
        ("gcd(x^(2^61-1) - x, x^2 - 1)", (1 << 61) - 1, "2305843009213693950 0 1"),
    ]);
}

#[test]
fn equations() {
    assert_starts(&[
        ("f = 1 + x*f(x/(1-x))/(1-x)", EXACT, "1 1 2 5 15 52 203"),
        ("p = exp(x); T = x*p(T)", EXACT, "0 1 1 3/2 8/3"),
        ("f = x + x^3*f*(1/x)", EXACT, "0 1 0 1 0 1"),
        ("f = 1 + f*(exp(x) - 1 - x)/x", EXACT, "1 1/2 5/12"),
        ("C = 1 + x*C^2; B = revert(x*C); D = 1 + B*D", EXACT, "1 1 0 -1 -1 0"),
        ("f = sqrt(1/4 + x*f)", EXACT, "1/2 1/2 1/4 0 -1/16"),
        ("f = x*(8 + f)^(1/3)", EXACT, "0 2 1/6 0"),
    ]);
}

#[test]
fn no_prime_changes_an_exact_answer() {
    // These are the first primes that carry an exact job.
    let unlucky = "754974721*595591169*645922817*880803841*897581057*998244353";
    let expected =
        |numerator: i32| (Rational::from(numerator) / constant(unlucky).unwrap()).to_string();
    assert_starts(&[
        (&format!("x^2/({unlucky}*x + x^2)"), EXACT, &format!("0 {}", expected(1))),
        (&format!("f = x^2/({unlucky}*x + x^2*(1+f))"), EXACT, &format!("0 {}", expected(1))),
        (&format!("gcd(x, x + {unlucky})"), EXACT, "1 0"),
        (&format!("sqrt((1 + {unlucky})^2 + x) - {unlucky}"), EXACT, "1"),
        ("sqrt(2 + sqrt(1/16 + x))", EXACT, "3/2 2/3"),
        ("sqrt(10^40 + x)", EXACT, "100000000000000000000 1/200000000000000000000"),
        ("(-8 + x)^(1/3)", EXACT, "-2 1/12"),
    ]);
}

#[test]
fn single_terms() {
    let nth = |text, modulus, index: &str, egf| {
        run(text, modulus, &Query::nth(index.parse::<Natural>().unwrap()).egf(egf))
    };
    assert_eq!(
        nth("diff(x/(1-x))", EXACT, &format!("1{}", "0".repeat(40)), false),
        Ok(format!("1{}1", "0".repeat(39)))
    );
    assert_eq!(nth("(1/x)*(x/(1+x))^1", EXACT, "1000000000001", false).as_deref(), Ok("-1"));
    assert_eq!(nth("x^(10^15)*exp(x)", EXACT, "1000000000000003", false).as_deref(), Ok("1/6"));
    assert_eq!(nth("(1+x)^3", P, "1000000000000", false).as_deref(), Ok("0"));
    assert_eq!(nth("1/(1-x)", EXACT, "20", true).as_deref(), Ok("2432902008176640000"));
    assert_eq!(
        nth("1/(3-2x)", EXACT, "60000", false),
        Ok(constant("2^60000/3^60001").unwrap().to_string())
    );
}

#[test]
fn refusals_have_a_kind_a_cause_and_a_place() {
    use ErrorKind::*;
    for (text, modulus, kind, cause, place) in [
        ("1 + (2", P, Syntax, "')'", ""),
        ("1 + 2 3", P, Syntax, "operator", "3"),
        ("x + v", P, Syntax, "unknown name v", "v"),
        ("x $ 2", P, Syntax, "'$'", "$"),
        ("f = 1; f = 2", P, Syntax, "already", "f"),
        ("quo(exp(x), x)", P, Syntax, "polynomials", "quo(exp(x), x)"),
        ("1 + 1/(exp(x)*exp(-x) - 1)", EXACT, Division, "zero", "1/(exp(x)*exp(-x) - 1)"),
        ("1 + exp(x)", 7, Division, "division by 7", "exp(x)"),
        ("x + 1/2", 10, Division, "not invertible", "1/2"),
        ("sqrt(1 + 2x)", 2, Division, "x^2 has no residue", "sqrt(1 + 2x)"),
        ("sqrt(1 + x^2)", 2, Division, "x^2 has no residue", "sqrt(1 + x^2)"),
        ("x/(998244353 + x)", P, Division, "x^1 has no residue", "x/(998244353 + x)"),
        ("7*log(1+x)*sqrt(2+x)", 7, Unsupported, "no exact result", "7*log(1+x)*sqrt(2+x)"),
        ("A = 1 + x*A; A(0) = 2", P, NoAnswer, "constant term", "A"),
        ("A = 1 + x; A(0) = 1", P, Syntax, "not recursive", "A(0) = 1"),
        ("A = A(x^2); A(0) = x", P, Syntax, "constant", "A(0) = x"),
        ("sqrt(x^2 + 8x)", 16, Unsupported, "not supported", "sqrt(x^2 + 8x)"),
        ("sqrt(-1 + x)", EXACT, NoAnswer, "irrational", "sqrt(-1 + x)"),
        ("exp(1/x)", P, NoAnswer, "pole", "exp(1/x)"),
        ("f = f + x", P, NoAnswer, "does not determine f", "f"),
        ("3^(10^12)", EXACT, Limit, "--mod", "3^(10^12)"),
        ("x^2^2^99", P, Limit, "too large", "2^2^99"),
    ] {
        let error = run(text, modulus, &Query::default()).expect_err(text);
        assert_eq!(
            (error.kind(), &text[error.span().expect(text)]),
            (kind, place),
            "{text}: {error}"
        );
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
    for (text, query) in [
        ("1/(1-x-x^2)", Query::nth(10u64.pow(18))),
        ("exp(x)", Query::first(1_000_000)),
        ("(1+x)^(10^7)", Query::default()),
    ] {
        assert_eq!(run(text, EXACT, &query).unwrap_err().kind(), Limit, "{text}");
    }
}

#[test]
fn long_programs_need_no_deep_stack() {
    let sum: Vec<String> = (0..50_000).map(|k| format!("x^{k}")).collect();
    assert_eq!(run(&sum.join("+"), P, &Query::default()), Ok(vec!["1"; 50_000].join(" ")));
    let chain: String = (0..30_000).map(|k| format!("a{k} = a{} + 1;", k + 1)).collect();
    assert_starts(&[(&format!("{chain} a30000 = x; a0"), P, "30000 1")]);
    let on_small_stack = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        for opening in ["(", "sin(", "-(1*", "x*1^("] {
            let text = format!("{}x{}", opening.repeat(120), ")".repeat(120));
            assert_starts(&[(&text, P, "0"), (&text, EXACT, "0")]);
        }
        assert_starts(&[(&format!("{}x{}", "(".repeat(255), ")".repeat(255)), P, "0 1")]);
        assert_eq!(Program::new(&"(".repeat(256)).unwrap_err().kind(), ErrorKind::Limit);
    });
    on_small_stack.unwrap().join().unwrap();
}

#[test]
fn an_exact_job_reports_progress_and_can_be_stopped() {
    let stop_midway = |progress: fpseries_expr::Progress| {
        if progress.done > 100 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let stopped =
        Program::new("exp(x)").unwrap().exact_with_progress(&Query::first(1000), stop_midway);
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn big_products_and_guesses() {
    let terms = |base: i32, len| -> Vec<Integer> {
        (0..len).map(|k| Integer::from(base).pow(7 * k) - 1).collect()
    };
    let (a, b) = (terms(-3, 70), terms(-256, 45));
    let mut expected = vec![Integer::ZERO; 114];
    (0..70)
        .flat_map(|i| (0..45).map(move |j| (i, j)))
        .for_each(|(i, j)| expected[i + j] += &a[i] * &b[j]);
    assert_eq!(convolve(&a, &b), Ok(expected));
    let sequence = Program::new("(1+x)/(1 - x/3 - 10^30*x^2)")
        .unwrap()
        .exact(&Query::first(5))
        .unwrap()
        .coefficients;
    let found = guess(&sequence.into_iter().collect()).unwrap().unwrap();
    assert_eq!(found.coefficients, ["1/3", "10^30"].map(|text| constant(text).unwrap()));
    assert_eq!(found.numerator, [Rational::ONE, Rational::ONE]);
}
