//! The problems of Library Checker.

use fpseries::sequence::{self, Recurrence};
use fpseries::{
    Error, Mod64, Mod998244353, Mod1000000007, Modulus, Poly, Ring, Series, convolve, multivariate,
    shift_samples,
};

use super::{Answer, Input, Line, P, Problem, counted, line, padded};
use crate::failure::Result;

pub(super) const PROBLEMS: &[Problem] = &[
    ("convolution_mod", |input| convolution(input, P)),
    ("convolution_mod_large", |input| convolution(input, P)),
    ("convolution_mod_1000000007", |input| convolution(input, Mod1000000007)),
    ("convolution_mod_2_64", |input| convolution(input, Mod64::<{ 1 << 64 }>)),
    ("multivariate_convolution", |input| {
        let sizes = (0..input.count()?).map(|_| input.count()).collect::<Result<Vec<_>>>()?;
        let len = volume(&sizes)?;
        line(multivariate::convolve(P, &sizes, &input.words(len)?, &input.words(len)?)?)
    }),
    ("inv_of_formal_power_series", |input| line(input.counted_series()?.inv()?)),
    ("log_of_formal_power_series", |input| line(input.counted_series()?.log()?)),
    ("exp_of_formal_power_series", |input| line(input.counted_series()?.exp()?)),
    ("sqrt_of_formal_power_series", |input| any_root(input.counted_series()?)),
    ("pow_of_formal_power_series", power),
    ("inv_of_formal_power_series_sparse", |input| line(input.counted_sparse_series()?.inv()?)),
    ("log_of_formal_power_series_sparse", |input| line(input.counted_sparse_series()?.log()?)),
    ("exp_of_formal_power_series_sparse", |input| line(input.counted_sparse_series()?.exp()?)),
    ("sqrt_of_formal_power_series_sparse", |input| any_root(input.counted_sparse_series()?)),
    ("pow_of_formal_power_series_sparse", |input| {
        let ([n, k], exponent) = (input.counts()?, input.exponent()?);
        line(input.sparse_series(n, k)?.pow(exponent)?)
    }),
    ("inv_of_formal_power_series_2d", |input| {
        let [n, m] = input.counts()?;
        let inverse = multivariate::inv(P, &[m, n], &input.words(volume(&[m, n])?)?)?;
        Ok(Answer(inverse.chunks(m.max(1)).map(|row| row.to_vec().into()).collect()))
    }),
    ("composition_of_formal_power_series", composition),
    ("composition_of_formal_power_series_large", composition),
    ("compositional_inverse_of_formal_power_series", |input| {
        line(input.counted_series()?.revert()?)
    }),
    ("compositional_inverse_of_formal_power_series_large", |input| {
        line(input.counted_series()?.revert()?)
    }),
    ("division_of_polynomials", |input| {
        let [n, m] = input.counts()?;
        let [q, r] =
            <[_; 2]>::from(input.poly(n)?.quo_rem(&input.poly(m)?)?).map(Poly::into_coefficients);
        Ok(Answer(vec![Line::text(format!("{} {}", q.len(), r.len())), q.into(), r.into()]))
    }),
    ("inv_of_polynomials", |input| {
        let [n, m] = input.counts()?;
        match input.poly(n)?.inv_mod(&input.poly(m)?) {
            Err(Error::NotCoprime) => line(Line::text(-1)),
            inverse => counted(inverse?.into_coefficients()),
        }
    }),
    ("polynomial_taylor_shift", |input| {
        let (n, c) = (input.count()?, input.word()?);
        line(padded(input.poly(n)?.shift(c)?.into_coefficients(), n))
    }),
    ("shift_of_sampling_points_of_polynomial", |input| {
        let ([n, m], c) = (input.counts()?, input.word()?);
        line(shift_samples(P, &input.words(n)?, c, m)?)
    }),
    ("multipoint_evaluation", |input| {
        let [n, m] = input.counts()?;
        line(input.poly(n)?.eval_many(&input.words(m)?)?)
    }),
    ("multipoint_evaluation_on_geometric_sequence", |input| {
        let ([n, m], a, r) = (input.counts()?, input.word()?, input.word()?);
        line(input.poly(n)?.eval_geometric(a, r, m)?)
    }),
    ("polynomial_interpolation", |input| {
        let n = input.count()?;
        line(padded(
            Poly::interpolate(P, &input.words(n)?, &input.words(n)?)?.into_coefficients(),
            n,
        ))
    }),
    ("polynomial_interpolation_on_geometric_sequence", |input| {
        let (n, a, r) = (input.count()?, input.word()?, input.word()?);
        line(padded(Poly::interpolate_geometric(P, a, r, &input.words(n)?)?.into_coefficients(), n))
    }),
    ("conversion_from_monomial_basis_to_newton_basis", |input| {
        let n = input.count()?;
        line(padded(input.poly(n)?.to_newton_basis(&input.words(n)?)?, n))
    }),
    ("product_of_polynomial_sequence", |input| {
        let (mut factors, mut len) = (Vec::new(), 1);
        for _ in 0..input.count()? {
            let degree = input.count()?;
            factors.push(input.poly(degree + 1)?);
            len += degree;
        }
        line(padded(Poly::product(P, &factors)?.into_coefficients(), len))
    }),
    ("polynomial_root_finding", |input| {
        counted(input.count().and_then(|degree| input.poly(degree + 1))?.roots()?)
    }),
    ("factorization_of_polynomials", |input| {
        let (degree, field) = (input.count()?, Ring::<u32>::new(input.natural()?)?);
        let factors = Poly::new(field, input.residues(field, degree + 1)?).factor()?.factors;
        let rows = factors.iter().map(|(f, k)| {
            [&[*k as u32, f.coefficients().len() as u32 - 1], f.coefficients()].concat().into()
        });
        Ok(Answer([Line::text(factors.len())].into_iter().chain(rows).collect()))
    }),
    ("find_linear_recurrence", |input| {
        counted(
            Recurrence::guess(P, input.counted_series()?.coefficients())?.coefficients().to_vec(),
        )
    }),
    ("kth_term_of_linearly_recurrent_sequence", |input| {
        let (d, k) = (input.count()?, input.exponent()?);
        line(vec![Recurrence::new(P, &input.words(d)?, &input.words(d)?)?.nth(k)?])
    }),
    ("consecutive_terms_of_linear_recurrent_sequence", |input| {
        let (d, k, m) = (input.count()?, input.exponent()?, input.count()?);
        line(Recurrence::new(P, &input.words(d)?, &input.words(d)?)?.terms(k, m)?)
    }),
    ("bell_number", |input| line(sequence::bell(P, input.count()? + 1)?)),
    ("bernoulli_number", |input| line(sequence::bernoulli(P, input.count()? + 1)?)),
    ("partition_function", |input| line(sequence::partitions(P, input.count()? + 1)?)),
    ("stirling_number_of_the_first_kind", |input| {
        line(sequence::stirling1_row(P, input.count()?)?)
    }),
    ("stirling_number_of_the_second_kind", |input| {
        line(sequence::stirling2_row(P, input.count()?)?)
    }),
    ("stirling_number_of_the_first_kind_fixed_k", |input| {
        column(input, sequence::stirling1_column)
    }),
    ("stirling_number_of_the_second_kind_fixed_k", |input| {
        column(input, sequence::stirling2_column)
    }),
    ("sharp_p_subset_sum", |input| {
        let [n, total] = input.counts()?;
        let items = input.numbers(n, |item| item.try_into().ok(), |item| item.try_into().ok())?;
        line(sequence::subset_sums(P, &items, total + 1)?.split_off(1))
    }),
];

fn convolution<M: Modulus<Word: TryFrom<u64>>>(input: &mut Input, modulus: M) -> Result<Answer>
where
    Vec<M::Word>: Into<Line>,
{
    let [n, m] = input.counts()?;
    line(convolve(modulus, &input.residues(modulus, n)?, &input.residues(modulus, m)?)?)
}

pub(super) fn power(input: &mut Input) -> Result<Answer> {
    let (n, exponent) = (input.count()?, input.exponent()?);
    line(input.series(n)?.pow(exponent)?)
}

/// The last terms of a root are free where the series has leading zeros.
fn any_root(f: Series<Mod998244353>) -> Result<Answer> {
    match f.sqrt() {
        Err(Error::NotASquare) => line(Line::text(-1)),
        root => line(padded(root?.into_coefficients(), f.precision())),
    }
}

fn composition(input: &mut Input) -> Result<Answer> {
    let n = input.count()?;
    line(input.series(n)?.compose(&input.series(n)?)?)
}

fn column(
    input: &mut Input,
    numbers: fn(Mod998244353, usize, usize) -> fpseries::Result<Vec<u32>>,
) -> Result<Answer> {
    let [n, k] = input.counts()?;
    line(numbers(P, k, n + 1)?.split_off(k.min(n + 1)))
}

pub(super) fn volume(sizes: &[usize]) -> Result<usize> {
    match sizes.iter().fold(1usize, |volume, &size| volume.saturating_mul(size)) {
        len if len > fpseries::MAX_LEN => {
            Err(Error::TooLong { len, limit: fpseries::MAX_LEN }.into())
        }
        len => Ok(len),
    }
}
