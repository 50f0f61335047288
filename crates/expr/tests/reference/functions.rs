//! Each function, by its definition.

use dashu_base::Abs;

use super::series::{Series, UNIT, binomial, horizon, spend, whole};
use crate::Rational;

fn ratio(above: i64, below: i64) -> Rational {
    Rational::from(above) / Rational::from(below)
}

fn factorial(n: i64) -> Rational {
    (1..=n).fold(Rational::ONE, |product, k| product * Rational::from(k))
}

fn sign(k: i64) -> Rational {
    (1 - 2 * (k & 1)).into()
}

pub(super) fn x() -> Series {
    Series::monomial(Rational::ONE, [UNIT, 0])
}

pub(super) fn y() -> Series {
    Series::monomial(Rational::ONE, [0, UNIT])
}

pub(super) fn divisors(n: i64) -> Option<Vec<i64>> {
    spend(usize::try_from(n).ok().filter(|&n| n > 0)?)?;
    Some((1..=n).filter(|d| n % d == 0).collect())
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

fn totient(n: i64) -> i64 {
    (1..=n).filter(|&k| gcd(n, k) == 1).count() as i64
}

fn is_prime(n: &i64) -> bool {
    *n > 1 && (2..*n).all(|d| n % d != 0)
}

/// `None` also for any other name.
pub(super) fn of_numbers(name: &str, arguments: &[Rational]) -> Option<Rational> {
    let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
    let n = || whole(a).filter(|&n| spend(n.unsigned_abs() as usize).is_some());
    let recurrent = |first: i64| {
        let pair = [first, 1].map(Rational::from);
        let steps = 0..usize::try_from(n()?).ok()?;
        Some(steps.fold(pair, |[a, b], _| [b.clone(), a + b])[0].clone())
    };
    let power_sum = |power: isize| {
        Some(
            divisors(n()?)?
                .into_iter()
                .fold(Rational::ZERO, |sum, d| sum + Rational::from(d).pow(power)),
        )
    };
    Some(match name {
        "factorial" => factorial(n().filter(|&n| n >= 0)?),
        "double_factorial" => (1..=n().filter(|&n| n >= -1)?)
            .rev()
            .step_by(2)
            .fold(Rational::ONE, |all, k| all * Rational::from(k)),
        "binomial" => binomial(a, whole(b)?)?,
        "floor" => a.floor().into(),
        "ceiling" => (-(-a).floor()).into(),
        "abs" => a.clone().abs(),
        "mod" if !b.is_zero() => a - b * (a / b).floor(),
        "gcd" => gcd(whole(a)?, whole(b)?).into(),
        "lcm" => {
            (whole(a)?.checked_mul(whole(b)?)?.abs() / gcd(whole(a)?, whole(b)?).max(1)).into()
        }
        "mu" => {
            let (n, primes) = (n()?, divisors(n()?)?.into_iter().filter(is_prime));
            primes.map(|p| if n % (p * p) == 0 { 0 } else { -1 }).product::<i64>().into()
        }
        "phi" => totient(n().filter(|&n| n > 0)?).into(),
        "tau" => power_sum(0)?,
        "sigma" if arguments.len() == 2 => power_sum(whole(b)? as isize)?,
        "sigma" => power_sum(1)?,
        "sigma_2" => power_sum(2)?,
        "sigma_3" => power_sum(3)?,
        "prime" => (2..2000).filter(is_prime).nth(usize::try_from(n()? - 1).ok()?)?.into(),
        "fibonacci" => recurrent(0)?,
        "lucas" => recurrent(2)?,
        _ => return None,
    })
}

/// `Σ coefficient(j)·f^(2j + first)`.
fn every_other(f: &Series, first: i64, coefficient: impl Fn(i64) -> Rational) -> Option<Series> {
    f.put_into(|k| Some(if k % 2 == first { coefficient(k / 2) } else { Rational::ZERO }))
}

/// `Σ sign^n·f^degree(n)` over all the integers.
fn theta(f: &Series, sign: i64, degree: impl Fn(i64) -> i64) -> Option<Series> {
    f.put_into(|k| {
        Some(
            (-k - 1..=k)
                .filter(|&n| degree(n) == k)
                .map(|n| sign.pow(n.unsigned_abs() as u32))
                .sum::<i64>()
                .into(),
        )
    })
}

/// `Π (1 + sign·m)^(sign·c)` over the terms `c·m` of `f`.
fn sets(f: &Series, sign: i64) -> Option<Series> {
    (f.valuation() > 0).then_some(())?;
    let all = f.terms.iter().try_fold(Series::from(1), |all, (&exponents, c)| {
        let factor = Series::monomial(sign.into(), exponents).plus(&1.into());
        all.times(&factor.power(&(c * Rational::from(sign)))?)
    });
    Some(all?.below(f.known))
}

fn q_pochhammer(a: &Series, q: &Series, n: Option<i64>) -> Option<Series> {
    let factor = |k: i64| Some(Series::from(1).minus(&a.times(&q.power(&k.into())?)?));
    let product = |range: std::ops::Range<i64>| {
        range.into_iter().try_fold(Series::from(1), |all, k| all.times(&factor(k)?))
    };
    match n {
        Some(n) => product(0..n)?.over(&product(n..0)?),
        None if q.valuation() >= UNIT && a.valuation() >= 0 => {
            Some(product(0..horizon() / UNIT)?.below(horizon()))
        }
        None => None,
    }
}

pub(super) fn hypergeom(upper: &[Rational], lower: &[Rational], f: &Series) -> Option<Series> {
    let rising = |parameters: &[Rational], k: i64| {
        let factors = parameters.iter().flat_map(|a| (0..k).map(move |i| a + Rational::from(i)));
        factors.fold(Rational::ONE, |all, factor| all * factor)
    };
    f.put_into(|k| {
        Some(
            rising(upper, k)
                / Some(rising(lower, k) * factorial(k)).filter(|below| !below.is_zero())?,
        )
    })
}

/// `variable` is 0 for `x`, and 1 for `y`.
pub(super) fn calculus(f: &Series, variable: usize, is_derivative: bool) -> Option<Series> {
    let step = if is_derivative { -UNIT } else { UNIT };
    f.map(if variable == 0 { step } else { 0 }, |mut exponents, c| {
        let before = ratio(exponents[variable], UNIT);
        exponents[variable] += step;
        let after = ratio(exponents[variable], UNIT);
        if is_derivative {
            Some((exponents, c * before))
        } else {
            (!after.is_zero()).then(|| (exponents, c / after))
        }
    })
    .filter(|_| is_derivative || variable == 1 || f.known > -UNIT)
}

fn revert(f: &Series) -> Option<Series> {
    let slope = f.terms.get(&[UNIT, 0]).filter(|_| f.valuation() == UNIT)?;
    let mut g = x().scaled(&(Rational::ONE / slope));
    for _ in 0..horizon() / UNIT {
        g = g.minus(&f.at(&g, &y())?.minus(&x()).scaled(&(Rational::ONE / slope))).below(horizon());
    }
    f.at(&g, &y())?.minus(&x()).terms.is_empty().then_some(g)
}

/// The coefficients of a polynomial in `x` alone.
fn dense(f: &Series) -> Option<Vec<Rational>> {
    f.terms.keys().all(|&[x, y]| x >= 0 && x % UNIT == 0 && y == 0 && f.is_exact()).then_some(())?;
    let len = f.terms.keys().last().map_or(0, |&[x, _]| x / UNIT + 1);
    spend(len as usize)?;
    Some((0..len).map(|k| f.terms.get(&[k * UNIT, 0]).cloned().unwrap_or_default()).collect())
}

fn quotient_and_remainder(f: &Series, g: &Series) -> Option<[Series; 2]> {
    let (below, mut quotient, mut rest) = (dense(g)?, Series::from(0), f.clone());
    while let Some(above) = Some(dense(&rest)?).filter(|above| above.len() >= below.len()) {
        let degree = (above.len() - below.len()) as i64;
        let term = Series::monomial(
            below.last().map(|leading| &above[above.len() - 1] / leading)?,
            [degree * UNIT, 0],
        );
        (quotient, rest) = (quotient.plus(&term), rest.minus(&term.times(g)?));
    }
    Some([quotient, rest]).filter(|pair| pair.iter().all(Series::is_exact))
}

fn falling_power(k: usize) -> Option<Series> {
    (0..k as i64).try_fold(Series::from(1), |all, i| all.times(&x().minus(&i.into())))
}

fn of_polynomials(name: &str, f: &Series, g: &Series) -> Option<Series> {
    let mut total = Series::from(0);
    match name {
        "shift" => return dense(f).and(f.at(&x().plus(g), &y())),
        "quo" | "rem" => {
            return Some(quotient_and_remainder(f, g)?[usize::from(name == "rem")].clone());
        }
        "gcd" if dense(g)?.is_empty() => {
            return Some(f.scaled(&(Rational::ONE / dense(f)?.last()?)));
        }
        "gcd" => return of_polynomials(name, g, &quotient_and_remainder(f, g)?[1]),
        "monomial" => {
            for (k, c) in dense(f)?.iter().enumerate() {
                total = total.plus(&falling_power(k)?.scaled(c));
            }
        }
        "falling" => {
            let mut rest = f.clone();
            for k in (0..dense(f)?.len()).rev() {
                let [c, lower] = quotient_and_remainder(&rest, &falling_power(k)?)?;
                (total, rest) = (total.plus(&c.times(&x().power(&k.into())?)?), lower);
            }
        }
        _ => return None,
    }
    Some(total)
}

pub(super) fn of_series(name: &str, arguments: &[Series]) -> Option<Series> {
    let (f, g, one) = (&arguments[0], &arguments[arguments.len() - 1], Series::from(1));
    let of = |name: &str| of_series(name, arguments);
    match name {
        "exp" => f.put_into(|k| Some(Rational::ONE / factorial(k))),
        "log" => f
            .minus(&one)
            .put_into(|k| Some(if k == 0 { Rational::ZERO } else { -sign(k) / Rational::from(k) })),
        "sqrt" => f.power(&ratio(1, 2)),
        "sin" => every_other(f, 1, |j| sign(j) / factorial(2 * j + 1)),
        "cos" => every_other(f, 0, |j| sign(j) / factorial(2 * j)),
        "sinh" => every_other(f, 1, |j| Rational::ONE / factorial(2 * j + 1)),
        "cosh" => every_other(f, 0, |j| Rational::ONE / factorial(2 * j)),
        "tan" => of("sin")?.over(&of("cos")?),
        "tanh" => of("sinh")?.over(&of("cosh")?),
        "sec" => one.over(&of("cos")?),
        "csc" => one.over(&of("sin")?),
        "cot" => of("cos")?.over(&of("sin")?),
        "sech" => one.over(&of("cosh")?),
        "csch" => one.over(&of("sinh")?),
        "coth" => of("cosh")?.over(&of("sinh")?),
        "atan" => every_other(f, 1, |j| sign(j) * ratio(1, 2 * j + 1)),
        "atanh" => every_other(f, 1, |j| ratio(1, 2 * j + 1)),
        "asin" | "asinh" => every_other(f, 1, |j| {
            let central =
                factorial(2 * j) / (factorial(j) * Rational::from(2).pow(j as isize)).pow(2);
            central * ratio(1, 2 * j + 1) * sign(if name == "asin" { 0 } else { j })
        }),
        "lambertw" => f.put_into(|k| {
            Some(if k == 0 {
                Rational::ZERO
            } else {
                Rational::from(-k).pow(k as isize - 1) / factorial(k)
            })
        }),
        "besseli" | "besselj" => {
            let (n, half) = (whole(&f.number()?)?, g.scaled(&ratio(1, 2)));
            half.put_into(|k| {
                let j = (k - n) / 2;
                let is_present = (k - n) % 2 == 0 && j >= 0 && j + n >= 0;
                let sign = sign(if name == "besselj" { j } else { 0 });
                Some(if is_present {
                    sign / factorial(j) / factorial(j + n)
                } else {
                    Rational::ZERO
                })
            })
        }
        "theta_2" => theta(f, 1, |n| n * n + n)?.times(&f.power(&ratio(1, 4))?),
        "theta_3" => theta(f, 1, |n| n * n),
        "theta_4" => theta(f, -1, |n| n * n),
        "eta" => q_pochhammer(f, f, None)?.times(&f.power(&ratio(1, 24))?),
        "qpochhammer" => match arguments {
            [a, q, n] => q_pochhammer(a, q, Some(whole(&n.number()?)?)),
            _ => q_pochhammer(f, g, None),
        },
        "compose" => f.at(g, &y()),
        "revert" => revert(f),
        "mset" => sets(f, -1),
        "pset" => sets(f, 1),
        "cyc" => {
            (1..=horizon() / UNIT).try_fold(Series::new([], horizon()), |sum, k| {
                let inflated = f.at(&x().power(&k.into())?, &y().power(&k.into())?)?;
                Some(sum.plus(
                    &of_series("log", &[one.minus(&inflated)])?.scaled(&ratio(-totient(k), k)),
                ))
            })
        }
        _ => of_polynomials(name, f, g),
    }
}
