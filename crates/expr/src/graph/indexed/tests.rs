//! The bounds on a scalar, against its values.

use super::{Domain, Form, Growth, Indices, Interval, Loop, Tail, Term};
use crate::Rational;
use crate::random_programs::Random;
use crate::text::syntax::{Arithmetic, Fold};

/// In the indices below this level.
fn scalar(random: &mut Random, levels: usize, depth: usize) -> Term {
    use Arithmetic::*;
    let kind = random.below(if depth == 0 { 3 } else { 12 });
    let mut operand = |levels| scalar(random, levels, depth.saturating_sub(1));
    let [a, b] = if kind < 3 { [0, 0].map(Term::from) } else { [operand(levels), operand(levels)] };
    match kind {
        0 => (Rational::from(random.below(13) as i64 - 5)
            / Rational::from(random.pick(&[1, 1, 1, 2, 3])))
        .into(),
        1 | 2 => Term::new(Form::Index(random.below(levels))),
        3..=5 => a.plus(&b),
        6 | 7 => a.times(&b),
        8 if random.one_in(2) => a.power(&b),
        8 => a.power(&random.pick(&[-1, 2, 2, 3]).into()),
        9 => {
            let functions = [
                Factorial,
                DoubleFactorial,
                Floor,
                Ceiling,
                Abs,
                Moebius,
                Totient,
                Sigma(0),
                Sigma(2),
                Prime,
                Fibonacci,
                Lucas,
            ];
            Term::new(Form::Arithmetic(random.pick(&functions), vec![a]))
        }
        10 => Term::new(Form::Arithmetic(
            random.pick(&[Binomial, Mod, Gcd, Lcm, Sigma(1)]),
            vec![a, b],
        )),
        _ => {
            let domain = if random.one_in(4) {
                Domain::Divisors(a)
            } else {
                Domain::Between([Some(a), Some(b)])
            };
            let fold = random.pick(&[Fold::Sum, Fold::Product]);
            let body = scalar(random, levels + 1, depth - 1);
            Term::new(Form::Loop(Loop { fold, level: levels, domain, body }))
        }
    }
}

fn at(growth: Growth, u: i64) -> Rational {
    let step = |high: Rational, term| high * Rational::from(u) + term;
    growth.coefficients().into_iter().rev().fold(Rational::ZERO, step)
}

#[test]
fn every_value_in_a_tail_lies_within_its_bounds() {
    let (random, mut indices, mut bounded) = (&mut Random(1), Indices::default(), 0);
    for _ in 0..20_000 {
        let depth = 1 + random.below(3);
        let term = scalar(random, 2, depth);
        let start = random.below(9) as i64 - 2;
        let direction = random.pick(&[1, 1, -1]);
        // The second index is free, or at least 1, or runs from 0 to 3.
        let at_least_one = Interval::at_least(Growth::constant(1));
        let (second, values) = random.pick(&[
            (Interval::default(), [-4, 0, 3]),
            (at_least_one, [1, 2, 5]),
            (Interval::between(0, 3), [0, 1, 3]),
        ]);
        let tail = Tail::from(0, start, direction).with(1, second);
        let Interval { low, high } = tail.interval(&mut indices, &term);
        let is_nonzero = tail.is_nonzero(&mut indices, &term);
        for (u, j) in [0, 1, 2, 5].into_iter().flat_map(|u| values.map(|j| (u, j))) {
            (indices.values[0], indices.values[1]) = (start + direction * u, j);
            if term.any(&mut |form| is_vast(&mut indices, form)) {
                continue;
            }
            let Ok(value) = indices.exact(&term) else { continue };
            let place = || {
                format!("{term:?} at {} and {j}, from {start}, is {value}", start + direction * u)
            };
            assert!(low.is_none_or(|low| at(low, u) <= value), "{} and not {low:?}", place());
            assert!(high.is_none_or(|high| at(high, u) >= value), "{} and not {high:?}", place());
            assert!(!is_nonzero || !value.is_zero(), "{}", place());
            bounded += usize::from(low.is_some());
        }
    }
    assert!(bounded > 100_000, "{bounded}");
}

/// Whether an operand is so large that the value would take long.
fn is_vast(indices: &mut Indices, form: &Form) -> bool {
    let is_large = |term: &&Term| indices.quick(term).is_some_and(|(a, b)| (a / b).abs() > 200);
    form.children().iter().any(is_large)
}

#[test]
fn a_positive_quadratic_form_grows_in_each_index() {
    let [i, j, k] = [0, 1, 2].map(|level| Term::new(Form::Index(level)));
    let form = |cross: i64| i.times(&i).plus(&i.times(&j).times(&cross.into())).plus(&j.times(&j));
    let tail = Tail::from(0, 10, 1).with(1, Interval::default()).with(2, Interval::default());
    let least =
        |term: Term| tail.interval(&mut Indices::default(), &term).low.and_then(Growth::least);
    assert_eq!([1, -1, 2, 3].map(|cross| least(form(cross))), [Some(75), Some(75), Some(0), None]);
    assert_eq!(least(form(1).plus(&k.times(&k.plus(&i).plus(&j)))), Some(66));
}
