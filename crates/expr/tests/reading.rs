//! What is read is right, warned of or refused, and can be shown.

mod common;

use std::ops::ControlFlow::Continue;

use common::{EXACT, P, assert_starts, run};
use fpseries_expr::{Coefficients, ErrorKind, Program, Query, constant, guess, guess_program};

/// The variable that numbers the rows, the rows, and the warnings.
fn rows(program: &Program, count: usize) -> (String, String, Vec<String>) {
    let found = program.exact_rows(&Query::first(count), |_| Continue(())).unwrap();
    let row = |row: &Vec<_>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    let rows = found.coefficients.iter().map(row).collect::<Vec<_>>().join("; ");
    (found.variables[0].clone(), rows, found.warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn a_term_that_vanishes_as_a_residue_still_counts() {
    assert_starts(&[
        ("Sum_{k>=1} k*x^k/(k+x)", 7, "0 1 0 5 4 3 6 4"),
        ("Sum_{k>=1} (k+x)*x^k/k", 7, "0 1 2 5 6 3 4 0"),
    ]);
    let error = run("Sum_{k>=1} k*x^k/(k+x)", 7, &Query::first(10)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Division);
}

#[test]
fn limits_and_bodies_end_where_they_are_meant_to() {
    assert_starts(&[
        ("Sum_{n>=0} x^n*Sum_{k>n/2} binomial(n,k)", EXACT, "0 1 1 4 5 16 22"),
        ("Sum_{1/2<k<7/2} x^k", EXACT, "0 1 1 1 0"),
        ("Product_{k>=1} (1+x^k) / Product_{k>=1} (1-x^k)", EXACT, "1 2 4 8 14 24"),
        ("Product_{k>=1} (1+x^k) / Product_{j>=1} (1-x^j)", EXACT, "1 2 4 8 14 24"),
        ("Product_{k>=1} (1+x^k) / (prod(k=1, oo, 1-x^k))", EXACT, "1 2 4 8 14 24"),
        (r"\prod_{k\ge 1} (1+x^k) \frac{1}{\prod_{k\ge 1} (1-x^k)}", EXACT, "1 2 4 8 14 24"),
        ("1/Product_{k>=1} (1-x^k) * Product_{k>=1} (1+x^k)", EXACT, "1 2 4 8 14 24"),
        ("Product_{k=1..2} (1+x^k) * Product_{k=1..1} (1-x^k)", EXACT, "1 0 0 0 -1"),
        ("Sum_{k>=1} x^k * Sum_{k=1..k} k", EXACT, "0 1 3 6"),
        ("Sum_{n>=1} x^n*sigma[2](n)", EXACT, "0 1 5 10 21"),
        ("gcd(4, 6)*x", EXACT, "0 2"),
    ]);
}

#[test]
fn what_has_an_answer_gets_it() {
    assert_starts(&[
        ("x = A - A^2", EXACT, "0 1 1 2 5"),
        ("z = T*exp(-T)", EXACT, "0 1 1 3/2"),
        ("x = y - y^3", P, "0 1 0 1 0 3"),
        ("Sum_{k>=0} x^k/(k+1+x)", EXACT, "1 -1/2 13/12"),
        ("Sum_{i=-oo..oo} Sum_{j=-oo..oo} x^(i^2+i*j+j^2)", P, "1 6 0 6 6 0 0 12"),
        ("Sum_{i,j,k in Z} x^(i^2+j^2+k^2+i*j+j*k+k*i)", EXACT, "1 12 6 24 12 24"),
        ("eta(-q)^24", EXACT, "0 -1 -24 -252"),
        ("theta_2(-q)^4", EXACT, "0 -16 0 -64"),
        ("(1+x)^(4^(1/2)) + x^sqrt(9) + binomial(4, exp(0))", EXACT, "5 2 1 1"),
        ("a(n) = 4^(1/2)*a(n-1); a(0) = 3!", EXACT, "6 12 24"),
        ("Sum[q^(n^2)/QPochhammer[q, q, n], {n, 0, Infinity}]", P, "1 1 1 1 2 2 3"),
        ("QPochhammer[q]*QPochhammer[q^3, q, -2]", EXACT, "1 0 0 -1 -1"),
        ("compose(1/(1+x), exp(x)) + x^2*compose(1+x^2, 1/sin(x))", EXACT, "3/2 -1/4 4/3"),
        ("B = sin(sqrt(x))/sqrt(x); B(6x)", EXACT, "1 -1 3/10"),
        ("tan(x) = x + 2/3!*x^3...", EXACT, "0 1 0 1/3"),
        ("G.f. B = B(z) satisfies the equation B = 1 + z*B^2.", EXACT, "1 1 2 5"),
        (
            "G.f. (conjectured): 1/(1-2x) (proved by A. Author). [From _A. Author_, Jan 01 2020]",
            P,
            "1 2 4",
        ),
    ]);
    assert_eq!(constant("sqrt(49)"), Ok(7.into()));
    for (text, index, modulus, term) in [
        ("Sum_{n>=0} (2n-1)!!*x^n/n!/2^n", 1_000_000, P, "692458109"),
        ("1/sqrt(1-4x)", 100_000u32, 10, "4"),
        ("(n+1)*a(n) = (4n-2)*a(n-1); a(0) = 1", 4802, 7, "6"),
    ] {
        assert_eq!(run(text, modulus, &Query::nth(index)).as_deref(), Ok(term), "{text}");
    }
}

#[test]
fn the_second_variable_is_a_variable() {
    for (text, by, expected) in [
        ("mset(y*x/(1-x))", "x", "1; 0 1; 0 1 1; 0 1 1 1; 0 1 2 1 1"),
        ("pset(y*x/(1-x))", "x", "1; 0 1; 0 1; 0 1 1; 0 1 1"),
        ("cyc(x + x*y)", "x", "; 1 1; 1 1 1; 1 1 1 1; 1 1 2 1 1"),
        ("T = x*(y - 1 + mset(T))", "x", "; 0 1; 0 1; 0 1 1; 0 1 2 1; 0 1 4 3 1"),
        ("diff(1/(1-x-x*y), y)", "x", "; 1; 2 2; 3 6 3"),
        ("P(y) = 1/(1-x-x*y); P'(1)", "x", "; 1; 4; 12; 32"),
        ("F(u) = 1 + z*u*F(u) + z^2*u*F'(u)", "z", "1; 0 1; 0 0 1; 0 1 0 1; 0 0 3 0 1"),
        ("int(1/(1-x*y), y)", "x", "0 1; 0 0 1/2; 0 0 0 1/3"),
        ("A = 1/(1-x-x*y); A(x, 1)", "x", "1; 2; 4; 8"),
        (
            "A(x,y) = 1 + x*y*A(x,y) + x*(A(x,y) - A(x,0))/y",
            "x",
            "1; 0 1; 1 0 1; 0 2 0 1; 2 0 3 0 1",
        ),
        ("cosh(x*sqrt(y))", "x", "1; ; 0 1/2"),
        ("sqrt(1-y)/(sqrt(1-y) - tanh(x*sqrt(1-y)))", "x", "1; 1; 1; 2/3 1/3"),
        ("x^12/(1-y*(1+x))/x^11 + x^300*y^9/(1-y)", "y", "0 1; 0 1 1"),
        ("1 + x^300*y^9/(1-y)", "y", "1; "),
        ("1/sqrt(1 - 2x*t + t^2)", "t", "1; 0 1; -1/2 0 3/2"),
        ("1/(1-x*y^24)", "x", "1"),
        ("1/(1-x*y^2000)", "x", "1"),
    ] {
        let found = rows(&Program::new(text).unwrap(), expected.split(';').count());
        assert_eq!(found, (by.into(), expected.into(), vec![]), "{text}");
    }
    let with_input = |text| Program::with_inputs(text, [("f", vec![1, 2, 3].into())]).unwrap();
    assert!(rows(&with_input("f/(1-y-x*y)"), 2).2[0].contains("a series in y"));
    let (by, _, warnings) = rows(&Program::new("A(x,y) = 1/(1-x*y); A(x, x*y)").unwrap(), 3);
    assert!(by == "y" && warnings[0].contains("numbered by y"), "{warnings:?}");
}

/// The terms or the rows, and the number of warnings.
fn outcome(program: &Program, is_egf: bool) -> (String, usize) {
    let query = Query::first(9).egf(is_egf);
    if program.has_rows() {
        let found = program.exact_rows(&query, |_| Continue(())).unwrap();
        return (format!("{:?}", found.coefficients), found.warnings.len());
    }
    let found = program.exact(&query).unwrap();
    (format!("{:?}", found.coefficients), found.warnings.len())
}

#[test]
fn a_doubtful_reading_is_warned_of_and_explained() {
    for (text, words, plain) in [
        ("1/2x", "/(2x)", "1/2*x"),
        ("1/(1-x)\n+ x/(1-2x)", "next line", "x/(1 - 2*x)"),
        ("x + 1,000*x^2", "comma", "x + 1"),
        ("B = 1 + x; 1/(1-x)", "uses B", "1/(1 - x)"),
        ("m = 3; 1/(1 - m(x+x^2))", "m*(x+x^2)", "m = 3; 1/(1 - compose(m, x + x^2))"),
        ("G = 1 + xG + x^2G(G-1)", "G*(G-1)", "G = 1 + x*G + x^2*compose(G, G - 1)"),
        ("theta3(2*z)", "nome", "compose(theta_3(z), 2*z)"),
        ("x*eta(x)^24", "PARI", "x*dedekind_eta(x)^24"),
        ("sum(x^k, k=5..1)", "Maple", "sum(k=5, 1, x^k)"),
        ("add(x^n*product(k, k=3..n), n=0..9)", "Maple", "sum(n=0, 9, x^n*prod(k=3, n, k))"),
        ("Sum[x^k, {k, 1/2, 3}]", "Mathematica", "sum(k=1/2, 3, x^k)"),
        ("phi[2](1+x)", "subscript", "phi(2)*(1 + x)"),
        ("Prod_{k=1..2} k*Prod_{j=1..2} x", "brackets", "prod(k=1, 2, k*prod(j=1, 2, x))"),
        ("A = A(x^2)/(1-x)", "A(0) = 1", "A = A(x^2)/(1 - x); A(0) = 0"),
        ("diff(1/(1-y*(1+x)))", "acts on y", "diff(1/(1 - y*(1 + x)), y)\n--rows y"),
        ("x*rem(y^2+1, y-1)", "--rows", "x*rem(y^2 + 1, y - 1)\n--rows x"),
        (
            "a(n) = 2a(n-1); a(0) = 1; a(2) = 5",
            "stated a(2)",
            "a(n) = 2*a(n - 1); a(0) = 1; a(1) = 2; a(2) = 5",
        ),
        ("A(x) = 1 + x*A^2(x)", "A(x)^2", "A(x) = 1 + x*A^2*x"),
        ("f = x/(1-x); f^(-1)(x)", "revert(A)", "f = x/(1 - x); f^(-1)*x"),
        ("f = x/(1-x); revert(f)(-x^2)", "compose", "f = x/(1 - x); revert(f)*(-x^2)"),
        ("A = 1 + x*A^2(1+x)", "", "A = 1 + x*A^2*(1 + x)"),
        ("Sum_{n=1..3} x^2n", "x^(2n)", "sum(n=1, 3, x^2*n)"),
        ("(1-4x)^-1/2", "f^(1/2)", "(1 - 4*x)^(-1)/2"),
        ("(1+x)^1/2", "f^(1/2)", "(1 + x)^(1)/2"),
        ("(1+x)^(1)/2 + (1-x)^(-1)/2", "", "(1 + x)^(1)/2 + (1 - x)^(-1)/2"),
        ("(1+x)^3'", "prime", "(1 + x)^diff(3)"),
        ("Sum_{k=1..3} k!!!*x^k", "triple", "sum(k=1, 3, (k!!)!*x^k)"),
        ("Sum_{k=1..3} [k/2] x^k", "floor", "sum(k=1, 3, k/2*x^k)"),
        ("Sum_{k=1..3} Floor[k/2] x^k", "", "sum(k=1, 3, floor(k/2)*x^k)"),
        ("Sum_{n=1..3} (1 + n mod 2)*x^n", "mod(a, b)", "sum(n=1, 3, mod(1 + n, 2)*x^n)"),
        ("Sum_{p|6} x^p", "primes", "sum(p|6, x^p)"),
        (
            "Sum_{n=0..3} Product_{k=1..n} (2k-1) x^n",
            "brackets",
            "sum(n=0, 3, prod(k=1, n, (2*k - 1)*x^n))",
        ),
        (
            "Sum_{n=0..3} Product_{k=1..n} (1+k*x)^n/2",
            "",
            "sum(n=0, 3, prod(k=1, n, (1 + k*x)^n/2))",
        ),
        ("A(x) = 1/(1-y-x*y); A'(x)", "", "A(x) = 1/(1 - y - x*y); A'(x)\n--rows y"),
        ("E.g.f.: c(2x), where c(t) = e^t.", "", "c(x) = e^x; c(2*x)\n--egf"),
        ("G.f. A(x) satisfies B = x*A; A = 1 + B^2", "", "B = x*A; A = 1 + B^2; A"),
        ("sum = 2; Sum_{0<k<sum} -x^k", "", "sum = 2; Sum(k=0 + 1, ceiling(sum) - 1, -x^k)"),
        ("1/(1-x) = 1 + x + O(x^2)", "", "1/(1 - x) = 1 + x + O(x^2)"),
        ("A = x + A(x^2+x^3); A(0) = 0", "", "A = x + A(x^2 + x^3); A(0) = 0"),
        ("eta(q)^24*theta3(-q)", "", "eta(q)^24*theta_3(-q)"),
        ("Sum_{n>=0} x^n*Sum_{k=1..2} k", "", "sum(n=0, oo, x^n*sum(k=1, 2, k))"),
        ("add(x^k, k=5..1)", "", "sum(k=5, 1, x^k)"),
    ] {
        let program = Program::new(text).unwrap();
        let explanation = program.explain().unwrap();
        assert_eq!(explanation.to_string(), plain);
        let warnings: Vec<_> = explanation.warnings.iter().map(ToString::to_string).collect();
        assert_eq!(warnings.len(), usize::from(!words.is_empty()), "{text}: {warnings:?}");
        assert!(warnings.concat().contains(words), "{text}: {warnings:?}");
        let again = Program::new(&explanation.program).unwrap();
        let again = explanation
            .rows
            .iter()
            .try_fold(again, |program, name| program.with_rows(name))
            .unwrap();
        let (terms, count) = outcome(&program, false);
        assert_eq!(
            (outcome(&again, explanation.is_egf), count),
            ((terms, 0), warnings.len()),
            "{text}"
        );
    }
}

#[test]
fn a_refusal_names_its_real_cause() {
    use ErrorKind::*;
    for (text, count, kind, cause) in [
        ("a(n)/(n-2) = a(n-1); a(0) = 1", 3, NoAnswer, "divides by zero at n = 2"),
        ("a(n+1) = a(n)*(n-900)/(n-900); a(0) = 1", 902, NoAnswer, "a(901)"),
        ("Sum_{n>=0} x^n*sigma(n)", 5, NoAnswer, "not 0"),
        ("A^2 = 1 + x; A^3 = 1 + x", 5, Syntax, "too many equations"),
        ("Dirichlet g.f.: zeta(s)^2", 5, Unsupported, "not a power series"),
        ("Number of partitions of n into primes.", 5, Syntax, "prose"),
        ("1/eta(x)", 5, NoAnswer, "PARI"),
        ("Sum_{n>=0} x^n*2^(2^n)", 40, Limit, "too large"),
        ("Product_{k>=1} (1 + (2^k)!*x^k)", 40, Limit, "too large"),
        ("Sum_{i,j,k>=1} x^(i+j+k)", 100_000, Limit, "steps"),
    ] {
        let error = run(text, EXACT, &Query::first(count)).expect_err(text);
        assert!(error.kind() == kind && error.render(text).contains(cause), "{text}: {error}");
    }
    for (text, cause) in [
        ("exp(x+y)", "irrational"),
        ("1/(1-x-y)", "not polynomials"),
        ("Sum_{k>=1} x^k*mset(x*y*k)", "mset of the second variable"),
    ] {
        let error = Program::new(text)
            .and_then(|program| program.exact_rows(&Query::first(4), |_| Continue(())));
        assert!(error.unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn zeros_confirm_no_guess() {
    let terms = |text, count| {
        Coefficients::from_iter(
            Program::new(text).unwrap().exact(&Query::first(count)).unwrap().coefficients,
        )
    };
    for (text, count) in [("cos(x^3)", 30), ("1 + x + cos(x^3)", 30), ("Sum_{k>=0} x^(3^k)", 26)] {
        assert!(guess(&terms(text, count)).unwrap().unwrap().warning().is_some(), "{text}");
        assert!(
            guess_program(&terms(text, count), None).unwrap().unwrap().warning().is_some(),
            "{text}"
        );
    }
    let steps: Vec<i64> = (0..45).map(|n: i64| n + n.isqrt()).collect();
    assert!(guess_program(&steps.into(), None).unwrap().is_none_or(|it| it.warning().is_some()));
    assert_eq!(guess(&terms("(1+x)^3", 12)).unwrap().unwrap().warning(), None);
    let catalan = guess_program(&terms("C = 1 + x*C^2; x^5*C", 19), None).unwrap().unwrap();
    assert_eq!(catalan.program, "1 - A + x*A^2 = 0; A(0) = 1; x^5*A");
}
