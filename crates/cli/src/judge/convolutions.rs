//! Library Checker's problems on the other convolutions, and on set power series.

use fpseries::convolutions::{self, sets};
use fpseries::{Mod998244353, Ring, convolve_gf2_64};

use super::library_checker::volume;
use super::{Answer, Input, P, Problem, line};
use crate::failure::Result;

pub(super) const PROBLEMS: &[Problem] = &[
    ("bitwise_and_convolution", |input| product(sets_count(input)?, input, convolutions::and)),
    ("bitwise_xor_convolution", |input| product(sets_count(input)?, input, convolutions::xor)),
    ("convolution_F_2_64", |input| {
        // A word stands for its bits, so no other integer can be reduced to one.
        let [first, second] = input.counts()?;
        let mut words = |len| input.numbers(len, Some, |value| value.try_into().ok());
        line(convolve_gf2_64(&words(first)?, &words(second)?)?)
    }),
    ("gcd_convolution", |input| product(input.count()?, input, convolutions::gcd)),
    ("lcm_convolution", |input| product(input.count()?, input, convolutions::lcm)),
    ("mul_modp_convolution", |input| product(input.count()?, input, convolutions::multiplicative)),
    ("mul_mod2n_convolution", |input| {
        product(sets_count(input)?, input, convolutions::multiplicative)
    }),
    ("multivariate_convolution_cyclic", |input| {
        let ring = Ring::<u32>::new(input.natural()?)?;
        let sizes = (0..input.count()?).map(|_| input.count()).collect::<Result<Vec<_>>>()?;
        let len = volume(&sizes)?;
        line(convolutions::cyclic(
            ring,
            &sizes,
            &input.residues(ring, len)?,
            &input.residues(ring, len)?,
        )?)
    }),
    ("subset_convolution", |input| product(sets_count(input)?, input, sets::convolve)),
    ("exp_of_set_power_series", |input| {
        line(sets::exp(P, &sets_count(input).and_then(|len| input.words(len))?)?)
    }),
    ("log_of_set_power_series", |input| {
        line(sets::log(P, &sets_count(input).and_then(|len| input.words(len))?)?)
    }),
    ("polynomial_composite_set_power_series", |input| {
        let (terms, len) = (input.count()?, sets_count(input)?);
        line(sets::compose(P, &input.words(terms)?, &input.words(len)?)?)
    }),
    ("power_projection_of_set_power_series", |input| {
        let (len, count) = (sets_count(input)?, input.count()?);
        line(sets::power_projection(P, &input.words(len)?, &input.words(len)?, count)?)
    }),
];

/// Two to the next number.
fn sets_count(input: &mut Input) -> Result<usize> {
    volume(&vec![2; input.count()?.min(usize::BITS as usize)])
}

fn product(
    len: usize,
    input: &mut Input,
    convolve: impl Fn(Mod998244353, &[u32], &[u32]) -> fpseries::Result<Vec<u32>>,
) -> Result<Answer> {
    line(convolve(P, &input.words(len)?, &input.words(len)?)?)
}
