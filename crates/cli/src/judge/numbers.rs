//! Library Checker's problems on factorials, sums and long integers.

use fpseries::sequence::{self, geometric_sum, geometric_sum_limit, powers};
use fpseries_expr::Integer;
use fpseries_expr::integers::{divide, multiply, to_decimal};

use super::{Answer, Input, Line, P, Problem, line};
use crate::failure::Result;

pub(super) const PROBLEMS: &[Problem] = &[
    ("factorial", factorials),
    ("many_factorials", factorials),
    ("sum_of_exponential_times_polynomial", |input| {
        let (r, d, n) = (input.word()?, input.count()?, input.index()?);
        line(vec![geometric_sum(P, r, &powers(P, d as u64, d + 1)?, n)?])
    }),
    ("sum_of_exponential_times_polynomial_limit", |input| {
        let (r, d) = (input.word()?, input.count()?);
        line(vec![geometric_sum_limit(P, r, &powers(P, d as u64, d + 1)?)?])
    }),
    ("multiplication_of_big_integers", |input| {
        each_pair(input, |a, b| Ok(to_decimal(&multiply(a, b))))
    }),
    ("division_of_big_integers", |input| {
        each_pair(input, |a, b| {
            Ok(<[_; 2]>::from(divide(a, b)?).map(|part| to_decimal(&part)).join(" "))
        })
    }),
];

fn factorials(input: &mut Input) -> Result<Answer> {
    let numbers = (0..input.count()?).map(|_| input.index()).collect::<Result<Vec<_>>>()?;
    Ok(Answer(sequence::factorials(P, &numbers)?.into_iter().map(Line::text).collect()))
}

fn each_pair(
    input: &mut Input,
    solve: impl Fn(&Integer, &Integer) -> Result<String>,
) -> Result<Answer> {
    let pairs = 0..input.count()?;
    let lines =
        pairs.map(|_| solve(&input.long_integer()?, &input.long_integer()?).map(Line::Text));
    lines.collect::<Result<_>>().map(Answer)
}
