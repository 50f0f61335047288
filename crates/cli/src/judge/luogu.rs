//! Luogu's template problems.

use fpseries::{Poly, Ring, SemiOnlineConvolution, convolve, convolve_falling, convolve_i64};

use super::library_checker::power;
use super::{Answer, Input, Line, P, Problem, line, padded};
use crate::failure::Result;

pub(super) const PROBLEMS: &[Problem] = &[
    ("p3803", |input| {
        let [n, m] = input.counts()?;
        let product = convolve_i64(&input.integers(n + 1)?, &input.integers(m + 1)?)?;
        match product
            .iter()
            .map(|&term| u64::try_from(term))
            .collect::<std::result::Result<Vec<_>, _>>()
        {
            Ok(words) => line(words),
            Err(_) => {
                line(Line::text(product.iter().map(i128::to_string).collect::<Vec<_>>().join(" ")))
            }
        }
    }),
    ("p4238", |input| line(input.counted_series()?.inv()?)),
    ("p4245", |input| {
        let ([n, m], ring) = (input.counts()?, Ring::<u64>::new(input.natural()?)?);
        line(convolve(ring, &input.residues(ring, n + 1)?, &input.residues(ring, m + 1)?)?)
    }),
    ("p4512", |input| {
        let [n, m] = input.counts()?;
        let [q, r] = <[_; 2]>::from(input.poly(n + 1)?.quo_rem(&input.poly(m + 1)?)?)
            .map(Poly::into_coefficients);
        let quotient_len = q.len().max((n + 1).saturating_sub(m));
        Ok(Answer(vec![padded(q, quotient_len).into(), padded(r, m).into()]))
    }),
    ("p4721", |input| {
        let n = input.count()?;
        let mut product = SemiOnlineConvolution::new(P, &input.words(n.saturating_sub(1))?);
        let mut f = vec![1];
        for i in 1..n {
            f.push(product.push(f[i - 1])?);
        }
        line(padded(f, n))
    }),
    ("p4725", |input| line(input.counted_series()?.log()?)),
    ("p4726", |input| line(input.counted_series()?.exp()?)),
    ("p5205", smaller_root),
    ("p5245", power),
    ("p5273", power),
    ("p5277", smaller_root),
    ("p5394", |input| {
        let [n, m] = input.counts()?;
        line(convolve_falling(P, &input.words(n + 1)?, &input.words(m + 1)?)?)
    }),
];

fn smaller_root(input: &mut Input) -> Result<Answer> {
    let f = input.counted_series()?;
    line(padded(f.sqrt()?.into_coefficients(), f.precision()))
}
