//! What the generator draws. A construct of the language that is missing here fails a test.
//!
//! `<rule>` is replaced by one of that rule's forms, and `{a|b}` by one of those names or numbers. A loop is
//! `sum(lower, upper, body)` or `sum(n, body)` over divisors, with `!` before a strict limit. In its body `k` is
//! its index. `j` is any index in scope, and `y` the second variable; each is a number where there is none.

/// The number of first forms of a rule that are all that is drawn at the greatest depth.
pub(crate) struct Rule {
    pub name: &'static str,
    pub shallow: usize,
    pub forms: &'static [&'static str],
}

const fn rule(name: &'static str, shallow: usize, forms: &'static [&'static str]) -> Rule {
    Rule { name, shallow, forms }
}

#[rustfmt::skip]
pub(crate) const RULES: &[Rule] = &[
    rule("any", 8, &[
        "x", "<c>", "<c>+x", "1-x^{2|3|7}", "y", "x*y+j", "B", "<c>*x^{1|2}+x^3",
        "<any>+<any>", "<any>-<any>", "<any>*<any>", "<any>*<any>", "-<any>", "<any>/<unit>", "<any>/<any>",
        "<any>^{0|2|3|5|11}", "<any>^(-{1|2})", "<small>", "<small>", "<unit>", "<unit>", "<poly>",
        "diff(<any>)", "int(<any>)", "compose(<any>, <small>)", "compose(<poly>, <any>)", "B(<small>)", "<special>", "<special>", "<loop>",
        "<loop>", "<loop>", "<loop>", "<across>", "<scalar>*<any>",
    ]),
    // With no constant term.
    rule("small", 5, &[
        "x", "<c>*x", "x^2", "x*y", "x+<c>*x^2",
        "x*<any>", "x*<any>", "x^{2|3}*<any>", "<small>+<small>", "x/<unit>", "log(<unit>)", "<unit>-1",
        "{sin|tan|asin|atan|sinh|tanh|asinh|atanh|lambertw|cyc}(<small>)", "revert({1|2|-3}*x*<unit>)",
    ]),
    // With the constant term 1.
    rule("unit", 3, &[
        "1+x", "1-<c>*x", "1-x*y-x^2",
        "1+<small>", "1-<small>", "{exp|cos|cosh|sec|sech|theta_3|theta_4}(<small>)", "exp(<small>)",
        "{mset|pset}(<small>)", "sqrt(<unit>)", "<unit>^<c>", "<unit>^(1/{2|3})", "<unit>^<any>", "<unit>*<unit>",
    ]),
    rule("special", 0, &[
        "x*{csc|cot|csch|coth}(x*<unit>)", "{besseli|besselj}({0|1|2|-1|-2}, <small>)",
        "hypergeom([<c>, <c>], [{1|2|3}/{1|2}], <small>)", "hypergeom([], [j+1], <small>)", "hypergeom([<c>], [], <small>)",
        "eta(x^{1|2})^24", "eta(x^2)^2/eta(x)*x^(-1/8)", "eta(x)^2/eta(x^2)", "theta_2(x^{1|2})^4",
        "qpochhammer(<small>)", "qpochhammer(<any>, x^{1|2})", "qpochhammer(<c>*x^{0|1|3}, x, j-{0|0|2})",
        "{cos|cosh}(sqrt(x)*<unit>)", "sin(sqrt(x^{1|3}))/sqrt(x)", "sqrt({4|9}*x^{0|2}*<unit>)", "({8|-27}*<unit>)^({1|2}/3)",
        "(x+x^2)^(1/2)*x^(3/2)", "<any>^({4|9}^(1/2))", "x^sqrt({4|9})",
    ]),
    // What acts on the second variable.
    rule("across", 0, &[
        "{diff|int}(<any>, y)", "{diff|int}(<any>, y)", "B(x, {0|1|-1|2})+y", "B(<small>, y^2)", "B(x, 1+y)",
        "{mset|pset|cyc}(x*y*<any>)", "{cosh|cos}(sqrt(y)*<small>)", "sinh(sqrt(y)*<small>)/sqrt(y)", "<unit>^y",
    ]),
    rule("poly", 4, &[
        "x", "<c>+x", "2+5*x^2", "1-<c>*x^3",
        "<poly>*<poly>", "<poly>+<poly>", "{quo|rem}(<poly>*<poly>, <poly>)", "polynomial_gcd(<poly>*(1+x), <poly>*(1+x))",
        "compose(<poly>, <poly>)", "shift(<poly>, <c>)", "{falling|monomial|int|diff}(<poly>)", "<poly>^{2|3}",
    ]),
    rule("c", 3, &["{1|2|3|5|6|7|10}", "-{1|2|4}", "{1|3|7}/{2|3|5}", "{0|1|998244353|998244354|1000000007}", "<scalar>"]),
    // A positive integer.
    rule("n", 3, &[
        "abs(j)+1", "{1|2|3|4|6|12}", "j^2+1",
        "<n>+<n>", "<n>*<n>", "{phi|tau|sigma|prime|lucas}(<n>)", "{gcd|lcm}(<n>, <n>)", "ceiling(<n>/{2|3})",
    ]),
    rule("scalar", 4, &[
        "j", "j+{1|2|-3}", "(-1)^j", "{2|3|7}",
        "<n>", "1/<n>", "<scalar>*<scalar>", "<scalar>-<scalar>", "{2|3|-2}^j", "(abs(j)+1)^j", "factorial(abs(j))",
        "1/factorial(abs(j))", "double_factorial(<n>)", "binomial(<scalar>, j)", "binomial(2*j, j)", "binomial(<n>, {1|2|3})",
        "{mu|sigma_2|sigma_3|fibonacci}(<n>)", "sigma(<n>, {0|2|-1})", "{floor|ceiling|abs}(<scalar>/{1|2|3})",
        "mod(<scalar>, {2|3|-5})", "gcd(j, {4|6})", "{sum|prod}(<from>, <to>, <scalar>)", "{sum|prod}(<n>, <scalar>)",
    ]),
    rule("from", 3, &["{0|1}", "1", "{2|-2}", "!{0|-1}", "!j/2", "j/{2|3}", "j", "!j"]),
    rule("to", 3, &["j", "{3|5}", "j-1", "!j", "!(j+3)/2", "j/2", "2*j", "40"]),
    // It is positive for a positive index, and grows.
    rule("degree", 3, &[
        "k", "k", "k^2", "2*k-1", "k*(k+1)/2", "2^k", "(k-5)^2+1", "abs(k-7)+1", "ceiling(k/2)", "floor(3*k/2)",
        "binomial(k+1, 2)", "{prime|lucas|sigma|factorial}(k)", "fibonacci(k+1)", "k+mod(k, 3)", "lcm(k, 2)", "k+abs(j)",
    ]),
    rule("loop", 3, &[
        "sum(1, oo, <scalar>*x^<degree>)", "prod(1, oo, 1+<scalar>*x^<degree>)", "prod(1, oo, 1/(1-y*x^<degree>))",
        "sum(<from>, oo, x^abs(k)*<any>)", "sum(1, oo, <scalar>*x^<degree>*<any>)", "sum(!0, oo, <small>^<degree>*<scalar>)",
        "sum(1, oo, <scalar>*x^<degree>/(<n>+<small>))", "sum(1, oo, (<scalar>+x)*x^k/<n>)", "sum(1, oo, k*x^k/(k+{0|1|2}+x))",
        "sum(1, oo, <scalar>*x^<degree>/(1-<c>*x^k)^{1|2})", "sum(0, oo, x^(2*k)*(<unit>^k-1)/(k+1))",
        "sum(0, oo, x^(k^{1|2})/prod(1, k, 1-<c>*x^k))", "sum(0, oo, prod(1, k, 1-<unit>^k))",
        "sum(0, oo, x^k*sum(<from>, <to>, <scalar>))", "sum(0, oo, x^k*sum(!k/2, oo, binomial(j, k)*x^k))",
        "sum(-oo, oo, <scalar>*x^(k^2+{0|1}*k))", "sum(-oo, {0|2}, x^(k^2)*y)", "sum(1, oo, sum(1, oo, x^(k*j+j+k)))",
        "sum(-oo, oo, sum(-oo, oo, x^(k^2+{1|-1|0}*k*outer+{1|2}*outer^2)))",
        "prod(1, oo, (1-<c>*x^<degree>)^<scalar>)", "prod(1, oo, 1+x^<degree>*<any>)", "prod(1, oo, compose(<unit>, x^k))",
        "prod(1, oo, 1+x^k)/prod(1, oo, 1-<c>*x^<degree>)", "prod(1, <to>, <unit>)*prod(1, <to>, <unit>)",
        "sum(1, oo, x^<degree>*(<any>+<scalar>)/(<any>+<n>))", "prod(1, oo, 1+x^k*<any>/(<n>+x))",
        "sum(1, oo, <scalar>*x^k*sum(1, oo, x^(k*j)/(<n>+x)))", "sum(0, oo, (<small>*<scalar>)^k/(<n>-x^k*x))",
        "sum(0, oo, x^k)*sum(1, oo, <scalar>*x^k)", "{sum|prod}(<from>, <to>, <any>)", "{sum|prod}(<n>, <any>)",
    ]),
    // Of the unknown, whose constant term is 1.
    rule("of_a", 4, &[
        "A", "A^{2|3}", "A(x^2)", "y*A+<c>",
        "<of_a>*<of_a>", "<of_a>+<any>", "<of_a>/A", "A({-1|2}*x)", "A(x/(1-x))", "x*diff(A)", "int(<of_a>)", "sqrt(A)", "log(A)",
        "{exp|sin|atanh|mset|pset|cyc}(x*<of_a>)", "A(x*A)", "sum(1, oo, x^k*A^k/k)", "prod(1, oo, 1+x^k*A(x^k))",
        "A(x, {0|1})*y", "diff(A, y)", "{mset|cyc}(A-1)",
    ]),
];

/// Equations in `A`, or in `A` and `C`, and its derivatives at zero that they need stated.
#[rustfmt::skip]
pub(crate) const EQUATIONS: &[(&str, &[i64])] = &[
    ("A = 1+x*<of_a>", &[]), ("A = 1+x*<of_a>", &[]), ("A = 1/(1-x*<of_a>)", &[]), ("A = exp(x*<of_a>)", &[]),
    ("A = 1+int(<of_a>)", &[]), ("A = 1+x*<of_a>*C; C = <unit>+x*C*<of_a>", &[]),
    ("A^{2|3} = 1+x*<of_a>", &[1]), ("x = (A-1)*(1+(A-1)*<c>)", &[1]), ("log(A) = x*<of_a>", &[1]),
    ("diff(A) = <of_a>", &[1]), ("diff(diff(A)) = <of_a>", &[1, 2]), ("A(A) = x+x^2*<unit>", &[0, 1]),
];

/// Recurrences, and the number of their first terms.
#[rustfmt::skip]
pub(crate) const RECURRENCES: &[(&str, usize)] = &[
    ("a(n) = <weight>*a(n-1)+<added>", 1), ("<weight>*a(n) = <weight>*a(n-1)+<weight>*a(n-2)", 2),
    ("a(n)/<weight> = a(n-1)-<added>", 1), ("a(n+1)-<weight>*a(n) = a(n-2)/<weight>+<added>", 3),
];

#[rustfmt::skip]
pub(crate) const OF_RECURRENCES: &[Rule] = &[
    rule("weight", 4, &["{1|2|-3|7}", "n", "n-{2|4|9}", "2*n+1", "<weight>*<weight>", "<weight>/<weight>", "4^(1/2)", "factorial(3)"]),
    rule("added", 3, &["0", "{2|-1|3}^n", "1/n", "<weight>*{2|-1}^(n+1)", "<weight>", "<added>+<added>"]),
];
