//! Formulas as people write them: notation, sums, equations and triangles.

mod common;

use std::ops::ControlFlow;

use common::{EXACT, P, assert_starts, run};
use fpseries::Ring;
use fpseries_expr::{Coefficients, ErrorKind, Program, Query};

const MODULI: [u128; 5] = [EXACT, P, 7, 12, 1 << 64];

/// Both give the same terms, exactly and for every kind of modulus.
fn assert_same(pairs: &[(&str, &str)], len: usize) {
    for (text, plain) in pairs {
        let exact = Program::new(plain).and_then(|plain| plain.exact(&Query::first(len))).unwrap();
        let shown = |terms: Vec<String>| terms.join(" ");
        let expected = |modulus| match modulus {
            EXACT => Some(shown(exact.coefficients.iter().map(ToString::to_string).collect())),
            _ => Coefficients::from_iter(exact.coefficients.clone())
                .residues(Ring::<u64>::new(modulus).unwrap())
                .ok()
                .map(|terms| shown(terms.iter().map(ToString::to_string).collect())),
        };
        for modulus in MODULI {
            let found = run(text, modulus, &Query::first(len));
            assert_eq!(found.clone().ok(), expected(modulus), "{text} mod {modulus}: {found:?}");
        }
    }
}

fn rows(program: &Program, modulus: u128, count: usize) -> String {
    let (query, go_on) = (Query::first(count), |_| ControlFlow::Continue(()));
    fn shown(rows: Vec<Vec<impl ToString>>) -> String {
        let row = |row: &Vec<_>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        rows.iter().map(row).collect::<Vec<_>>().join("; ")
    }
    match modulus {
        EXACT => shown(program.exact_rows(&query, go_on).unwrap().coefficients),
        _ => shown(
            program
                .modular_rows(Ring::<u64>::new(modulus).unwrap(), &query, go_on)
                .unwrap()
                .coefficients,
        ),
    }
}

#[test]
fn notation_means_what_the_plain_grammar_does() {
    assert_same(
        &[
            (
                "G.f.: c(x)^3/(1 - x*c(x)), where c(x) = (1-sqrt(1-4x))/(2x).",
                "c = 1 + x*c^2; c^3/(1 - x*c)",
            ),
            ("Empirical g.f.: x*(1+x)/(1-x)^m, m=4", "x*(1+x)/(1-x)^4"),
            ("Sqrt[1 - 4 x]/(1 - x)", "sqrt(1-4x)/(1-x)"),
            (r"\frac{1}{\sqrt{1-2x-3x^2}}", "1/sqrt(1-2x-3x^2)"),
            ("(1+x)/[(1-x)(1-x^2)^2]", "(1+x)/((1-x)*(1-x^2)^2)"),
            ("e^(x + x^2/2)", "exp(x + x^2/2)"),
            ("A(x) = 1/(1-x-x^2) = 1 + x + 2*x^2 + 3*x^3 + ...", "1/(1-x-x^2)"),
            ("Series_Reversion( 2*x - exp(x) + 1 )", "revert(2x - exp(x) + 1)"),
            ("g = 1 + x*f; f = f + g - 1 + x", "-1"),
            ("e = 1 + x; y = e^2; sum = y*e; eta = sum + 1; eta", "(1+x)^3 + 1"),
        ],
        12,
    );
    assert_starts(&[("E.g.f.: sec(x) + tan(x).", EXACT, "1 1 1 2 5 16 61")]);
}

#[test]
fn sums_and_products_are_their_terms_written_out() {
    const LEN: usize = 40;
    let bodies = [
        ("Product", "1/(1-x^#)"),
        ("Product", "(1+x^#)^#"),
        ("Product", "(1+x^#)^(1/#)"),
        ("Product", "(1 - #*x^#)^(-2)/(1 + x^# + 3*x^(2*#))"),
        ("Product", "exp(x^#/(1-x))"),
        ("Sum", "#*x^#/(1-x^#)"),
        ("Sum", "(-1)^#*x^(#^2)/(1+2*x^#)^3"),
        ("Sum", "x^((#-20)^2)"),
        ("Sum", "(exp(#*x)-1)^#"),
        ("Sum", "x^(#^2)/prod(i=1, #, 1-x^i)"),
        ("Sum", "prod(i=1, #, 1-(1-x)^i)"),
    ];
    for (fold, body) in bodies {
        let terms: Vec<_> =
            (1..=LEN).map(|k| format!("({})", body.replace('#', &k.to_string()))).collect();
        let looped = format!("{fold}_{{k>=1}} ({})", body.replace('#', "k"));
        assert_same(&[(&looped, &terms.join(if fold == "Sum" { "+" } else { "*" }))], LEN);
    }
}

#[test]
fn special_functions_keep_their_identities() {
    assert_same(
        &[
            ("Sum_{n=-oo..+oo} (-1)^n*x^(n*(3*n-1)/2)", "1/mset(x/(1-x))"),
            ("eta(q^2)^5/(eta(q)*eta(q^4))^2", "theta_3(x)"),
            ("theta_2(q)^4 + theta_4(q)^4", "theta_3(x)^4"),
            ("hypergeom([1/3, 2/3], [3/2], 27*x/4)", "A = 1 + x*A^3"),
            ("-LambertW(-x)", "T = x*exp(T)"),
            ("BesselI(0, 2*sqrt(x))", "Sum_{k>=0} x^k/k!^2"),
            ("Sum_{k>=1} mu(k)*x^k/(1-x^k)", "x + 0/(1-x)"),
            ("Sum_{n>=1} x^n * Sum_{d|n} d", "Sum_{n>=1} sigma(n)*x^n"),
        ],
        30,
    );
}

#[test]
fn a_solution_satisfies_its_equation() {
    for (left, right, start) in [
        ("x*A^3 - A^2 + 1", "0", "; A(0) = 1"),
        ("exp(A)", "2*A - x + 1", ""),
        ("A(A(x))", "x + 4x^2", "; A'(0) = 1"),
        ("A(A(x))", "x + 4x^2", ""),
        ("A(A(x))", "9x + x^2", "; A'(0) = -3"),
        ("A", "revert(x - x^2 - x^2*A)", ""),
        ("A(x - A^2)", "x", "; A'(0) = 1"),
        ("diff(diff(A))", "A^2 + x", "; A(0) = 1; A'(0) = 2"),
        ("A", "Sum_{n>=0} x^n*A^(n^2)", ""),
    ] {
        let equation = format!("{left} = {right}{start}");
        let solution = Program::new(&equation).and_then(|program| program.exact(&Query::first(26)));
        let inputs = [("A", Coefficients::from_iter(solution.expect(&equation).coefficients))];
        let residual = Program::with_inputs(&format!("({left}) - ({right})"), inputs).unwrap();
        let terms = residual.exact(&Query::first(24)).unwrap().coefficients;
        assert!(terms.iter().all(|term| term.is_zero()), "{equation}");
    }
}

#[test]
fn a_long_implicit_solution_is_the_explicit_one() {
    let solved = |text| run(text, P, &Query::first(3000)).unwrap();
    assert_eq!(solved("x*A^2 - A + 1 = 0"), solved("(1 - sqrt(1-4x))/(2x)"));
    assert_eq!(solved("A*exp(-A) = x"), solved("T = x*exp(T)"));
    assert_eq!(solved("(1 + x^2)*A' = 1; A(0) = 0"), solved("atan(x)"));
}

#[test]
fn two_variables_give_rows() {
    for (text, expected) in [
        ("E.g.f.: exp(y*(exp(x) - 1))", "1; 0 1; 0 1 1; 0 1 3 1; 0 1 7 6 1"),
        ("A = 1 + x*A*(A - 1 + y)", "1; 0 1; 0 1 1; 0 1 3 1; 0 1 6 6 1"),
        ("Product_{k>=1} 1/(1 - t*q^k)", "1; 0 1; 0 1 1; 0 1 1 1; 0 1 2 1 1"),
        ("1/(1 - x^2*y)", "1; ; 0 1; ; 0 0 1"),
    ] {
        for modulus in [EXACT, P, 12, 1 << 64] {
            assert_eq!(
                rows(&Program::new(text).unwrap(), modulus, 5),
                expected,
                "{text} mod {modulus}"
            );
        }
    }
    let by_y = Program::new("(1 + x + x*y)^2").and_then(|program| program.with_rows("y")).unwrap();
    assert_eq!(rows(&by_y, EXACT, 3), "1 2 1; 0 2 2; 0 0 1");
}

#[test]
fn a_start_may_be_negative() {
    let from = |degree: i32| Query::first(3).starting_at(degree);
    assert_eq!(run("cot(x)", EXACT, &from(-1)).as_deref(), Ok("1 0 -1/3"));
    assert_eq!(run("1/(1-2x)", P, &from(4)).as_deref(), Ok("16 32 64"));
}

#[test]
fn what_has_no_single_answer_is_refused() {
    for (text, cause) in [
        ("Sum_{k>=0} x", "upper limit"),
        ("A^2 = 1 + x", "A(0)"),
        ("A(A(x)) = 9x + x^2", "A'(0)"),
        ("A^2 = x^2 + x^3", "A'(0)"),
        ("1/(1-x) = 1 + 2*x + ...", "x^1"),
        ("sqrt(x) + x", "x"),
        ("G.f.: 1/(1-x) for even n", "for"),
    ] {
        for modulus in [EXACT, P] {
            let error = run(text, modulus, &Query::first(8)).expect_err(text);
            assert!(error.render(text).contains(cause), "{text}: {error}");
        }
    }
    for text in ["sum(k=1, 10^15, 1/k)", "(10^15)!*x"] {
        assert_eq!(
            run(text, EXACT, &Query::first(3)).map_err(|error| error.kind()),
            Err(ErrorKind::Limit),
            "{text}"
        );
    }
}
